"""Montesinos knots, and which have tunnel number 1; a link's exterior with arcs drilled out."""

from collections import defaultdict
from fractions import Fraction
from functools import reduce
from itertools import combinations_with_replacement, permutations, product
from math import prod
from operator import add

import regina
from spherogram import RationalTangle


def montesinos(fractions):
    tangles = [RationalTangle(f.numerator, f.denominator) for f in map(Fraction, fractions)]
    return reduce(add, tangles).numerator_closure()


def has_one_tunnel(fractions):
    """For a knot, by Klimenko and Sakuma, and Morimoto, Sakuma and Yokota."""
    fractions = list(map(Fraction, fractions))
    if len(fractions) != 3:
        return len(fractions) < 3
    for a, b, c in permutations(fractions):
        if a.denominator == 2 and b.denominator % 2 == c.denominator % 2 == 1:
            return True
        if b.denominator == 3 and b % 1 == c % 1 and abs(a + b + c) * 3 * a.denominator == 1:
            return True
    return False


def tangles(crossings):
    """The rational tangles between 0 and 1 with so many crossings."""
    level = [Fraction(1, 2)]
    for _ in range(crossings - 2):
        level = [g for f in level for g in (f / (1 + f), 1 / (1 + f))]
    return level


def montesinos_knots(most):
    """Each two-bridge or Montesinos knot with up to so many crossings, but for mutation."""
    sizes = {f: n for n in range(2, most + 1) for f in tangles(n)}
    yield from ([1 / f] for f in sizes if f.denominator % 2 and 2 * f < 1)
    for length in range(3, most // 2 + 1):
        for counts in combinations_with_replacement(range(2, most), length):
            spare = most - sum(counts)
            choices = product(*map(tangles, counts)) if spare >= 0 else ()
            for first, *rest in {tuple(sorted(choice)) for choice in choices}:
                for twist in range(-(length // 2), spare + 1):
                    fractions = [first + twist, *rest]
                    determinant = sum(fractions) * prod(f.denominator for f in fractions)
                    if determinant % 2:
                        yield fractions


def drilled_genus(code, crossings):
    """The genus of the handlebody that is left when these crossings' arcs are drilled, or -1.

    An octahedron lies in each crossing, in four tetrahedra round its vertical arc. Its equator runs
    alternately through a point above the diagram and one below (Thurston, Weeks).
    """
    tri = regina.Triangulation3()
    tets = {(c, i): tri.newTetrahedron() for c in range(len(code)) for i in range(4)}
    ends = defaultdict(list)
    for c, i in tets:
        ends[code[c][i]].append((c, i))
    # Tetrahedron (c, i) lies in the corner after end i. Its vertices are the points above and
    # below, and the strands at ends i and i + 1.
    for c, i in tets:
        # Neighbours meet in a triangle on the arc: above an upper strand, or below a lower.
        face = 1 - (i + 1) % 2
        tets[c, i].join(face, tets[c, (i + 1) % 4], regina.Perm4(0, 1, 3, 2))
    for (c, i), (d, j) in ends.values():
        for (e, k), (f, m) in (((c, i), (d, j)), ((d, j), (c, i))):
            tets[e, k].join(3, tets[f, (m - 1) % 4], regina.Perm4(0, 1, 3, 2))
    for c in crossings:
        tri.pinchEdge(tets[c, 0].edge(2, 3))
    tri.simplify()
    if any(not vertex.isIdeal() for vertex in tri.vertices()):
        tri.truncateIdeal()
        tri.simplify()
    return tri.recogniseHandlebody()
