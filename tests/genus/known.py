"""Manifolds whose genus and tunnel number are theorems."""

from functools import reduce

import regina

from genus.tools import POINCARE, WEEKS, seifert, small

lens = regina.Example3.lens


def connected_sum(*parts):
    def join(total, part):
        total.connectedSumWith(part)
        return total

    return small(reduce(join, map(regina.Triangulation3, parts))).isoSig()


HORIZONTAL = seifert((2, 1), (2, 1), (2, 1), (3, -5)).isoSig()
# Seifert fibred spaces are by Boileau and Zieschang; sums by Haken; 4_1 has tunnel number 1.
SETTLED_CLOSED = {
    "S3": (regina.Example3.threeSphere().isoSig(), 0),
    "RP3": (lens(2, 1).isoSig(), 1),
    "L(3,1)": (lens(3, 1).isoSig(), 1),
    "L(8,3)": (lens(8, 3).isoSig(), 1),
    "L(101,37)": (lens(101, 37).isoSig(), 1),
    "S2xS1": (regina.Example3.s2xs1().isoSig(), 1),
    "Poincare": (POINCARE, 2),
    "Weeks": (WEEKS, 2),
    "T3": (regina.Example3.threeTorus().isoSig(), 3),
    "prism": (seifert((2, 1), (2, 1), (3, -2)).isoSig(), 2),
    "Brieskorn": (seifert((2, 1), (3, 1), (7, -6)).isoSig(), 2),
    "horizontal": (HORIZONTAL, 2),
    "five fibres": (seifert(*[(3, 1)] * 4, (3, -2)).isoSig(), 4),
    "two lens spaces": (connected_sum(lens(2, 1), lens(3, 1)), 2),
    "three lens spaces": (connected_sum(lens(2, 1), lens(3, 1), lens(5, 2)), 3),
    "mixed sum": (connected_sum(POINCARE, WEEKS, regina.Example3.s2xs1()), 5),
    "4_1(5,1)": ("4_1(5,1)", 2),
    "4_1(0,1)": ("4_1(0,1)", 2),
    "4_1(1,0)": ("4_1(1,0)", 0),
}
TOROIDAL = {
    "rank 2, genus 3": (seifert((2, 1), (2, 1), (2, 1), (3, 1)).isoSig(), 3),
    "four fibres": (seifert((2, 1), (3, 1), (5, 1), (7, -6)).isoSig(), 3),
}
KNOWN_CLOSED = SETTLED_CLOSED | TOROIDAL

# Tunnel number and genus. Bridge number bounds them above; rank, or a filling, below.
SETTLED_CUSPED = {
    "Braid[1]": (0, 1),  # the unknot
    "Braid[1,1]": (1, 1),  # the Hopf link
    "Braid[1,-1]": (1, 2),  # the unlink
    "3_1": (1, 2),
    "4_1": (1, 2),
    "Braid[1,2,1,2,1,2,1,2,1,2]": (1, 2),  # T(3,5)
    "L5a1": (1, 2),  # the Whitehead link
    "L6a4": (2, 3),  # the Borromean rings, which fill to the 3-torus
    "s776": (2, 2),  # the chain of three rings
    "t12047": (3, 2),
    "8_16": (2, 3),
    "Braid[1,1,1,2,2,2]": (2, 3),  # the granny knot
    "Braid[1,1,1,2,2,2,3,3,3]": (3, 4),  # three trefoils
    "m125(1,2)": (1, 2),
}
# Composite knots have no single tunnel (Norwood), nor have these cables (Morimoto and Sakuma).
OPEN_CUSPED = {
    "Braid[1,1,1,2,-3,2,-3]": (2, 3),
    "K13n4587": (2, 3),
    "Braid[1,1,1,3,3,3]": (3, 4),  # two trefoils, split
}
KNOWN_CUSPED = SETTLED_CUSPED | OPEN_CUSPED
