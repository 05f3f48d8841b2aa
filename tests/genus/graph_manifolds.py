"""Random Seifert fibred spaces, torus bundles and graph manifolds, glued from prisms.

A boundary torus is two triangles, each a tetrahedron and the roles of its vertices. A half-turn
takes one to the other. On a prism, edge 01 is a fibre.
"""

from functools import partial
from math import gcd
from random import Random

import regina
from regina import Perm4

from genus.tools import small
from heegaard_genus.methods import strategy
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.complete.search import complete_search
from heegaard_genus.methods.exact.spheres import split_or_shrink
from heegaard_genus.methods.upper.closure import more_closures
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.structures.graphs import genus_by_structure

TURNS = [
    Perm4(*order, 3) for order in ((0, 1, 2), (1, 2, 0), (2, 0, 1), (1, 0, 2), (0, 2, 1), (2, 1, 0))
]


def prism(tri):
    """A pair of pants times a circle: its three tori."""
    a, b, c = (tri.newTetrahedron() for _ in range(3))
    a.join(2, b, Perm4())
    b.join(1, c, Perm4())
    c.join(0, a, Perm4(3, 0, 1, 2))
    return [
        [(b, Perm4(1, 2, 0, 3)), (c, Perm4(1, 0, 2, 3))],
        [(a, Perm4(2, 3, 1, 0)), (b, Perm4(2, 1, 3, 0))],
        [(a, Perm4(2, 3, 0, 1)), (c, Perm4(1, 0, 3, 2))],
    ]


def glue(torus, other, turn):
    for (tet, roles), (onto, theirs) in zip(torus, other, strict=True):
        tet.join(roles[3], onto, theirs * turn * roles.inverse())


def layered(tri, torus, layers, rng):
    for _ in range(layers):
        new = tri.newTetrahedron()
        glue(torus, [(new, Perm4()), (new, Perm4(3, 2, 1, 0))], rng.choice(TURNS))
        torus = [(new, Perm4(0, 1, 3, 2)), (new, Perm4(3, 2, 0, 1))]
    return torus


def glued(rng):
    """One to four prisms, joined in a row, with any tori left over paired or filled.

    It may be no manifold.
    """
    tri = regina.Triangulation3()
    tori = prism(tri)

    def join(torus, other):
        turn = rng.choice(TURNS + [TURNS[0], TURNS[3]] * 2)  # those two keep the fibres
        glue(
            layered(tri, torus, rng.choice((0, 0, 0, 1, 2, 3)), rng),
            other[:: rng.choice((1, -1))],
            turn,
        )

    for _ in range(rng.choice((0, 1, 1, 1, 1, 2, 2, 3))):
        first, *rest = prism(tri)
        join(tori.pop(rng.randrange(len(tori))), first)
        tori += rest
    rng.shuffle(tori)
    if len(tori) == 3 or rng.random() < 0.15:
        for end in thickened(tri):
            join(tori.pop(), end)
    for torus in tori:
        alpha = rng.choice((2, 2, 2, 2, 3, 3, 3, 4, 5, 7))
        beta = rng.choice([b for b in range(-2 * alpha, alpha + 1) if gcd(alpha, b) == 1])
        regina.SatAnnulus.attachLST(*torus[0], *torus[1], alpha, beta)
    return tri


def thickened(tri):
    """The two ends of a thickened torus.

    A loop of prisms needs one, or a vertex would be pinched.
    """
    core, first = regina.TxIDiagonalCore(6, 1), tri.size()
    tri.insertTriangulation(core.core())
    return (
        [(tri.tetrahedron(first + core.bdryTet(end, i)), core.bdryRoles(end, i)) for i in (0, 1)]
        for end in (0, 1)
    )


def bundle(rng):
    top, bottom = thickened(tri := regina.Triangulation3())
    glue(
        layered(tri, top, rng.randint(0, 7), rng), bottom[:: rng.choice((1, -1))], rng.choice(TURNS)
    )
    return tri


def recognised(count, seed, largest=18):
    """Different manifolds, each as a triangulation, the theorems' lower bound, and its name."""
    rng, names = Random(seed), set()
    while len(names) < count:
        tri = (bundle if rng.random() < 0.1 else glued)(rng)
        if tri.isValid() and tri.isClosed() and tri.isOrientable():
            for each in (tri, small(tri)) if small(tri).size() <= largest else ():
                if (found := genus_by_structure(each)) and found[0] and found[1] not in names:
                    names.add(found[1])
                    yield each.isoSig(), *found
                    break


def least_splitting(isosig, enough):
    """The least genus found by closures and the search at genus 2, with no lower bound to stop
    them.
    """
    interval = nothing_known(isosig := small(regina.Triangulation3(isosig)).isoSig())
    attempt = Attempt(Route(isosig), interval, Random(0), strategy.Strategy("quick", 0).tighten)
    for stage in (
        *strategy.STAGES["quick"],
        split_or_shrink,
        partial(complete_search, last=2),
        more_closures,
    ):
        for bound in stage(attempt):
            interval.tighten(bound)
            if interval.upper and interval.upper.genus <= enough:
                return interval.upper.genus
    return interval.upper.genus
