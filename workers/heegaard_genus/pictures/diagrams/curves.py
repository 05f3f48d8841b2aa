"""Two systems of curves on a closed surface, and the moves that keep their manifold.

The crossings between the two systems are numbered, and each has a sign. A curve is the cyclic list
of its crossings. Nothing else is recorded, and this is symmetric in the two systems, so each move
serves either.

A curve has two *banks*, 1 and −1. Cutting the surface along the first system leaves a *hole* for
each bank of each of its curves. The second system falls into *arcs* from hole to hole. An *end* of
an arc is a crossing and a bank. The ends come round the hole of bank 1 in the curve's order, and
round the other in reverse. A second curve leaves each crossing on the bank of that crossing's sign.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, product
from random import Random
from typing import NamedTuple

import numpy as np

Curve = list[int]
End = tuple[int, int]  # a crossing and a bank

BANKS = (1, -1)  # in the order of a curve's two holes


@dataclass
class Curves:
    """A Heegaard diagram. `first` bounds discs on one side, and `second` on the other.

    The moves change the lists in place, so that a curve stays the same object throughout.
    """

    first: list[Curve]
    second: list[Curve]
    sign: list[int]  # by crossing; the number of one that has been removed is not used again

    def __len__(self) -> int:
        """The number of crossings."""
        return sum(map(len, self.first))

    def swapped(self) -> Curves:
        """The same curves with the systems' roles exchanged. A move on either changes both."""
        return Curves(self.second, self.first, self.sign)

    def remove(self, curve: Curve) -> None:
        """Take a curve out of the first system, with its crossings."""
        gone = set(curve)
        self.first[:] = [other for other in self.first if other is not curve]
        for other in self.second:
            other[:] = [crossing for crossing in other if crossing not in gone]

    def cancelling_pairs(self) -> Iterator[tuple[Curve, Curve]]:
        """Each first curve and second curve that cross just once."""
        return ((a, b) for a in self.first for b in self.second if len(set(a) & set(b)) == 1)

    def destabilise(self, a: Curve, b: Curve) -> None:
        """Remove a first curve `a` and a second curve `b` that cross just once.

        Each strand that crosses `a` is first slid over `b`, and so gains a crossing with each
        strand that crosses `b`. So the other crossings of the two give way to a grid of new ones.
        """
        (pivot,) = set(a) & set(b)
        on_a, on_b = _after(a, pivot), _after(b, pivot)
        sign = self.sign
        grid = dict(zip(product(on_a, on_b), count(len(sign)), strict=False))
        sign += [-sign[pivot] * sign[x] * sign[y] for x, y in grid]
        lines = {x: [grid[x, y] for y in on_b] for x in on_a}
        lines |= {y: [grid[x, y] for x in on_a] for y in on_b}
        for crossing, line in lines.items():
            if sign[crossing] == sign[pivot]:  # then the strand runs round the curve backwards
                line.reverse()
        for system, gone in ((self.first, a), (self.second, b)):
            system[:] = [curve for curve in system if curve is not gone]
            for curve in system:
                curve[:] = [new for old in curve for new in lines.get(old, (old,))]

    def cancel(self, curve: Curve) -> None:
        """Slide first curves until one crosses this second curve just once, and destabilise there.

        That succeeds if the curve is primitive (Whitehead). Otherwise only the slides are made.
        """
        while True:
            partners = [a for a, b in self.cancelling_pairs() if b is curve]
            if partners:
                self.destabilise(min(partners, key=len), curve)
                return
            if not self._slide_first(only=curve):
                return

    def shorten(self, rng: Random | None = None) -> None:
        """Slide handles until no slide of either system lowers the number of crossings.

        With `rng`, first make a random slide in each system that does not raise that number, since
        it may open a way down.
        """
        if rng:
            self._slide_first(rng)
            self._slide_second(rng)
        while self._slide_first() or self._slide_second():
            pass

    def _slide_second(self, rng: Random | None = None) -> bool:
        """Make a slide in the second system if we can, and say whether we did.

        With cusps that system has fewer curves, and cutting along it leaves tori, not a sphere. A
        curve that separates a torus still bounds a disc. We can tell that it separates if every
        region of the diagram is a disc, which holds if the arcs join all the holes.
        """
        if len(self.first) == len(self.second):
            return self.swapped()._slide_first(rng)
        if not self.second or len(Holes(self).components()) != 1:
            return False
        return self.swapped()._slide_first(rng, planar=False)

    def _slide_first(
        self, rng: Random | None = None, only: Curve | None = None, planar: bool = True
    ) -> bool:
        """Replace a first curve by a shorter one that separates its two holes; say whether we did.

        `planar` says that cutting along the first system leaves a sphere with holes. `rng` and
        `only` are as in `Holes.shortcuts`.
        """
        holes = Holes(self)
        for place, inside in holes.shortcuts(rng, only):
            ends = holes.around(inside)
            # If one curve crosses every arc that leaves those holes, then it separates.
            if planar or (ends and len(ends) == holes.arcs_leaving(inside)):
                self._replace(place, ends)
                return True
        return False

    def _replace(self, place: int, ends: list[End]) -> None:
        """Replace first curve number `place` by one that crosses the arcs next to these ends."""
        new = {end: crossing for crossing, end in enumerate(ends, len(self.sign))}
        self.sign += [self.sign[crossing] * bank for crossing, bank in ends]
        for curve in self.second:
            crossings = []
            for crossing in curve:
                arriving = (crossing, -self.sign[crossing])
                leaving = (crossing, self.sign[crossing])
                if arriving in new:
                    crossings.append(new[arriving])
                crossings.append(crossing)
                if leaving in new:
                    crossings.append(new[leaving])
            curve[:] = crossings
        old = self.first[place]
        self.first.insert(place, list(new.values()))
        self.remove(old)


def _after(curve: Curve, crossing: int) -> list[int]:
    """The curve's other crossings, in order from this one."""
    at = curve.index(crossing)
    return curve[at + 1 :] + curve[:at]


class _Cut(NamedTuple):
    """A set of holes that holds a curve's hole of bank 1, but not its other."""

    change: int  # the arcs that leave the set, less the curve's crossings
    hole: int
    subset: int  # a row of `_subsets`


class Holes:
    """The surface cut along the first system. Curve i leaves hole 2i on bank 1, and 2i + 1 on −1.

    `ends` lists the ends in order round each hole. For each end, `hole` is its hole, `next` is the
    following end round that hole, and `across` is the other end of its arc.
    """

    def __init__(self, curves: Curves) -> None:
        self.ends: list[list[End]] = []
        for curve in curves.first:
            self.ends.append([(crossing, 1) for crossing in curve])
            self.ends.append([(crossing, -1) for crossing in reversed(curve)])
        self.hole = {end: hole for hole, ends in enumerate(self.ends) for end in ends}
        self.next: dict[End, End] = {}
        for ends in self.ends:
            self.next.update(zip(ends, ends[1:] + ends[:1], strict=True))
        self.across: dict[End, End] = {}
        for curve in curves.second:
            for crossing, following in zip(curve, curve[1:] + curve[:1], strict=True):
                start = (crossing, curves.sign[crossing])
                stop = (following, -curves.sign[following])
                self.across[start], self.across[stop] = stop, start
        self._arcs = self._count_arcs(self.across)

    def _count_arcs(self, ends: Iterable[End]) -> np.ndarray:
        """A table of how many of these ends are on hole i, and have an arc that goes to hole j."""
        arcs = np.zeros((len(self.ends), len(self.ends)), np.int64)
        for end in ends:
            arcs[self.hole[end], self.hole[self.across[end]]] += 1
        return arcs

    def _reached(self, start: int, among: set[int]) -> set[int]:
        """The holes that chains of arcs join to `start`, passing only through those `among`."""
        reached = [start]
        for hole in reached:
            reached += [h for h in among if self._arcs[hole, h] and h not in reached]
        return set(reached)

    def continues_a_band(self, end: End) -> bool:
        """Whether its arc is parallel to that of the end before it: the two bound a rectangle."""
        return self.next[self.across[self.next[self.across[end]]]] == end

    def components(self) -> list[list[int]]:
        """The sets of holes that arcs join."""
        holes = set(range(len(self.ends)))
        return sorted(map(sorted, {frozenset(self._reached(hole, holes)) for hole in holes}))

    def _leaves(self, inside: set[int]) -> dict[End, bool]:
        """For each end on these holes, whether its arc goes to a hole that is not among them."""
        ends = (end for hole in inside for end in self.ends[hole])
        return {end: self.hole[self.across[end]] not in inside for end in ends}

    def arcs_leaving(self, inside: set[int]) -> int:
        """How many arcs go from these holes to others."""
        return sum(self._leaves(inside).values())

    def shortcuts(self, rng: Random | None, only: Curve | None) -> Iterator[tuple[int, set[int]]]:
        """Possible slides, the best first: a first curve's number, and a set of holes.

        The set holds just one of that curve's holes, and fewer arcs leave it than the curve has
        crossings. Arcs join up the set, and also the rest of its component, so in a sphere one
        closed curve runs between the two (Whitehead; Zieschang). That can replace the first curve.

        With `rng`, the order is random, and equally many arcs will do. With `only`, just the arcs
        of that second curve are counted.
        """
        holes = set(range(len(self.ends)))
        subsets = _subsets(len(holes))
        arcs = self._arcs if only is None else self._count_arcs(product(only, BANKS))
        leaving = ((subsets @ arcs) * (1 - subsets)).sum(axis=1)  # for each subset
        cuts = []
        for hole in range(0, len(holes), 2):
            separating = np.flatnonzero(subsets[:, hole] > subsets[:, hole + 1])
            cheapest = separating[leaving[separating] == leaving[separating].min()]
            subset = rng.choice(cheapest.tolist()) if rng else cheapest[0]
            cuts.append(_Cut(leaving[subset] - arcs[hole].sum(), hole, subset))
        for cut in rng.sample(cuts, len(cuts)) if rng else sorted(cuts):
            if cut.change < 0 or (rng and self.ends[cut.hole]):
                chosen = set(np.flatnonzero(subsets[cut.subset]).tolist())
                near = self._reached(cut.hole, chosen)
                yield cut.hole // 2, self._reached(cut.hole + 1, holes - near)

    def around(self, inside: set[int]) -> list[End]:
        """The ends of the arcs that leave these holes, in order along one curve round them.

        The curve bounds a neighbourhood of the holes and of the arcs between them. If that has
        several boundary curves, the ends on the others are left out.
        """
        leaves = self._leaves(inside)
        start = next((end for end in leaves if leaves[end]), None)
        if start is None:
            return []
        found = [start]
        while True:
            end = self.next[found[-1]]
            while not leaves[end]:
                end = self.next[self.across[end]]
            if end == start:
                return found
            found.append(end)


@cache
def _subsets(size: int) -> np.ndarray:
    """A row for each subset of so many things, with 1 for each member and 0 for the others."""
    return (np.arange(2**size)[:, None] >> np.arange(size)) & 1
