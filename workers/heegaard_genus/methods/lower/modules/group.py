"""A cusped manifold's group in a short presentation, with its cusps and its characters."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from math import gcd, prod
from random import Random

import numpy as np
import regina

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.groups.tietze import freely_reduced
from heegaard_genus.topology.structures.filling import End, Step, ends
from heegaard_genus.topology.triangulations.homology import invariant_factors
from heegaard_genus.topology.triangulations.ideal import cusp_loops_by_step, dual_spine
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .fields import Field

_MOST_CHARACTERS = 1024  # to one field, which is all of them for five cusps and F_5


class CuspedGroup(ShortPresentation):
    """The group of the dual spine of an ideal triangulation."""

    def __init__(self, tri: regina.Triangulation3) -> None:
        super().__init__(dual_spine(tri))
        self._tri = tri

    @cached_property
    def cusps(self) -> list[list[Word]]:
        """For each cusp, two words that generate its group."""
        return [
            [freely_reduced(self.word(loop)) for loop in basis] for basis in _cusp_bases(self._tri)
        ]

    def characters(self, field: Field) -> Array:
        """Homomorphisms to the field's units, each as a row of its values on the generators.

        If there are too many, these are the trivial one and a fixed sample.
        """
        orders, classes = self._homology
        units = len(field.units)
        # The logarithms that a generator of each cyclic factor of H1 can have.
        choices = [range(0, units, units // gcd(order, units)) for order in orders]
        if prod(map(len, choices)) <= _MOST_CHARACTERS:
            logarithms = list(product(*choices))
        else:
            rng = Random(0)
            sample = (tuple(map(rng.choice, choices)) for _ in range(_MOST_CHARACTERS))
            logarithms = [(0,) * len(orders), *sample]
        coordinates = np.array([[x % units for x in row] for row in classes])
        values: Array = field.units[np.array(logarithms) @ coordinates.T % units]
        return values

    @cached_property
    def _homology(self) -> tuple[list[int], list[list[int]]]:
        """The orders of H1's cyclic factors, with 0 for Z; and each generator's coordinates."""
        homology = self.group.markedAbelianisation()
        unit_vectors = np.eye(self.generators, dtype=int).tolist()
        classes = [[x.pythonValue() for x in homology.snfRep(vector)] for vector in unit_vectors]
        return invariant_factors(homology) + [0] * homology.rank(), classes


def _cusp_bases(tri: regina.Triangulation3) -> list[list[Word]]:
    """For each cusp, two of the loops that `cusp_loops` lists, which generate its group.

    A search of the cusp's triangles leaves some of their sides uncrossed, and each of those closes
    a loop. Those sides form a graph on the cusp's vertices. All but two lie in a spanning tree of
    it, and the loops across those two are a basis.
    """
    bases = []
    for loop_through in cusp_loops_by_step(tri):
        loop_across: dict[Step, Word] = {}
        for ((t, vertex), face), loop in loop_through.items():
            if reduced := freely_reduced(loop):
                loop_across[t, vertex, face] = reduced
        # The tree takes the longest loops' sides if it can, so that short loops are left.
        sides = sorted(loop_across, key=lambda side: len(loop_across[side]), reverse=True)
        tree = _spanning_tree([ends(tri, side) for side in sides])
        bases.append([loop_across[side] for i, side in enumerate(sides) if i not in tree])
    return bases


def _spanning_tree(sides: list[list[End]]) -> set[int]:
    """The places in the list of some sides that form a spanning tree."""
    vertices = dict.fromkeys(end for side in sides for end in side)
    number = {vertex: i for i, vertex in enumerate(vertices)}
    graph = TwoComplex(len(number), [(number[start], number[stop]) for start, stop in sides], [])
    return set(graph.spanning_tree(list(range(len(sides)))) or [])
