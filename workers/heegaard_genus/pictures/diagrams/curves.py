"""Two systems of curves on a closed surface, and the moves that keep their manifold.

A curve is the cyclic list of its crossings with the other system, and a crossing has a sign. That
is all: it is symmetric in the two systems, so each move serves either.

Cut along the first system, the surface has two holes for each of its curves, one on each side. An
*end* is a crossing and a side, ±1. The second system falls into arcs, which pair off the ends. They
come round the hole on side 1 in the curve's order, and round the other in reverse.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, product
from random import Random

import numpy as np

Curve = list[int]
End = tuple[int, int]


@dataclass
class Curves:
    """`first` bounds discs on one side, and `second` on the other."""

    first: list[Curve]
    second: list[Curve]
    sign: list[int]  # of every crossing that there has been

    def __len__(self) -> int:
        return sum(map(len, self.first))

    def swapped(self) -> Curves:
        """The same curves, not a copy, seen from the other side."""
        return Curves(self.second, self.first, self.sign)

    def remove(self, curve: Curve) -> None:
        """Take a curve out of the first system."""
        gone = set(curve)
        self.first[:] = [other for other in self.first if other is not curve]
        for other in self.second:
            other[:] = [p for p in other if p not in gone]

    def destabilise(self, a: Curve, b: Curve) -> None:
        """Cancel a curve of each system that cross just once. The others first slide off them."""
        (p,) = set(a) & set(b)
        rows, columns = (c[c.index(p) + 1 :] + c[: c.index(p)] for c in (a, b))
        sign, new = self.sign, count(len(self.sign))
        grid = {(r, q): next(new) for r in rows for q in columns}
        sign += [-sign[p] * sign[r] * sign[q] for r, q in grid]
        lines = {r: [grid[r, q] for q in columns][:: -sign[p] * sign[r]] for r in rows}
        lines |= {q: [grid[r, q] for r in rows][:: -sign[p] * sign[q]] for q in columns}
        for system, gone in ((self.first, a), (self.second, b)):
            system[:] = [curve for curve in system if curve is not gone]
            for curve in system:
                curve[:] = [y for x in curve for y in lines.get(x, (x,))]

    def cancelling_pairs(self) -> Iterator[tuple[Curve, Curve]]:
        return ((a, b) for a in self.first for b in self.second if len(set(a) & set(b)) == 1)

    def cancel(self, curve: Curve) -> None:
        """Destabilise at this second curve if it is primitive: slides then show it (Whitehead)."""
        while not (once := [a for a, b in self.cancelling_pairs() if b is curve]):
            if not self._slide(True, only=curve):
                return
        self.destabilise(min(once, key=len), curve)

    def shorten(self, rng: Random | None = None) -> None:
        """Slide handles until no slide of either system lowers the number of crossings.

        With `rng`, first make a slide of each that leaves it as it is, and may open a way down.
        """
        if rng:
            self._slide(True, rng)
            self._slide_second(rng)
        while self._slide(True) or self._slide_second():
            pass

    def _slide_second(self, rng: Random | None = None) -> bool:
        """With cusps, cutting along the second system leaves tori, not a sphere.

        A curve that separates a torus still bounds a disc. We can tell that it separates if every
        region of the diagram is a disc, which holds if the arcs join all the holes.
        """
        if len(self.first) == len(self.second):
            return self.swapped()._slide(True, rng)
        fills = bool(self.second) and len(Holes(self).components()) == 1
        return fills and self.swapped()._slide(False, rng)

    def _slide(self, planar: bool, rng: Random | None = None, only: Curve | None = None) -> bool:
        """Replace a first curve by a shorter one that parts its two holes, if there is one.

        With `only`, just the crossings with that second curve count.
        """
        cut = Holes(self)
        for place, inside in cut.shortcuts(rng, only):
            ends = cut.around(inside)
            if planar or (ends and len(ends) == cut.leaving(inside)):
                new = {end: len(self.sign) + i for i, end in enumerate(ends)}
                self.sign += [1 if self.sign[p] == side else -1 for p, side in ends]
                for curve in self.second:
                    stops = (
                        (new.get((p, -self.sign[p])), p, new.get((p, self.sign[p]))) for p in curve
                    )
                    curve[:] = [p for stop in stops for p in stop if p is not None]
                self.first.insert(place, list(new.values()))
                self.remove(self.first[place + 1])
                return True
        return False


class Holes:
    """The surface cut along the first system. Curve i leaves holes 2i, on side 1, and 2i + 1."""

    def __init__(self, curves: Curves) -> None:
        self.ends: list[list[End]] = []  # in order round each hole
        for curve in curves.first:
            self.ends += [[(p, 1) for p in curve], [(p, -1) for p in reversed(curve)]]
        self.hole = {end: hole for hole, ends in enumerate(self.ends) for end in ends}
        self.next = {
            a: b for ends in self.ends for a, b in zip(ends, ends[1:] + ends[:1], strict=True)
        }
        self.across: dict[End, End] = {}
        for curve in curves.second:
            for p, q in zip(curve, curve[1:] + curve[:1], strict=True):
                out, back = (p, curves.sign[p]), (q, -curves.sign[q])
                self.across[out], self.across[back] = back, out
        self._arcs = self._arcs_from(self.across)

    def _arcs_from(self, ends: Iterable[End]) -> np.ndarray:
        arcs = np.zeros((len(self.ends),) * 2, np.int64)
        for end in ends:
            arcs[self.hole[end], self.hole[self.across[end]]] += 1
        return arcs

    def _reached(self, start: int, among: set[int]) -> set[int]:
        reached = [start]
        for hole in reached:
            reached += [h for h in among if self._arcs[hole, h] and h not in reached]
        return set(reached)

    def continues_a_band(self, end: End) -> bool:
        """Whether its arc is parallel to that of the end before it."""
        return self.next[self.across[self.next[self.across[end]]]] == end

    def components(self) -> list[list[int]]:
        """The sets of holes that arcs join."""
        holes = set(range(len(self.ends)))
        return sorted(map(sorted, {frozenset(self._reached(hole, holes)) for hole in holes}))

    def leaving(self, inside: set[int]) -> int:
        return sum(
            self.hole[self.across[end]] not in inside for h in inside for end in self.ends[h]
        )

    def shortcuts(self, rng: Random | None, only: Curve | None) -> Iterator[tuple[int, set[int]]]:
        """A curve, and holes with one of its own that fewer arcs leave than it has crossings.

        The best comes first. Arcs join those holes, and also the others of their component, so in
        a sphere one closed curve runs between (Whitehead; Zieschang). With `rng`, as many
        arcs will do.
        """
        subsets, holes = _subsets(len(self.ends)), set(range(len(self.ends)))
        arcs = self._arcs if only is None else self._arcs_from(product(only, (1, -1)))
        cuts = ((subsets @ arcs) * (1 - subsets)).sum(axis=1)
        found = []
        for hole in range(0, len(self.ends), 2):
            parting = np.flatnonzero(subsets[:, hole] > subsets[:, hole + 1])
            least = parting[cuts[parting] == cuts[parting].min()]
            best = rng.choice(least.tolist()) if rng else least[0]
            found.append((cuts[best] - arcs[hole].sum(), hole, best))
        for change, hole, best in rng.sample(found, len(found)) if rng else sorted(found):
            if change < 0 or (rng and self.ends[hole]):
                near = self._reached(hole, set(np.flatnonzero(subsets[best]).tolist()))
                yield hole // 2, self._reached(hole + 1, holes - near)

    def around(self, inside: set[int]) -> list[End]:
        """The ends of the arcs that leave these holes, in order along one curve around them."""
        leaves = {
            end: self.hole[self.across[end]] not in inside for h in inside for end in self.ends[h]
        }
        found = [end for end in leaves if leaves[end]][:1]
        while found:
            end = self.next[found[-1]]
            while not leaves[end]:
                end = self.next[self.across[end]]
            if end == found[0]:
                break
            found.append(end)
        return found


@cache
def _subsets(size: int) -> np.ndarray:
    return np.arange(2**size)[:, None] >> np.arange(size) & 1
