"""Is a finitely presented group a free product of so many copies of Z and of Z²?

Only a presentation that shows it says yes. Invariants can only say no, and running out of them
says nothing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import regina

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.triangulations.skeleton import Word

from .affine import cocycle_dimensions, maps_to_z
from .finite import Generators, breadth, finite_group
from .peeling import embedded_relators
from .presentations import from_regina, to_regina
from .words import joined, rebased, simplify, split

# The groups that are not affine, with their orders and their numbers of pairs up to conjugacy.
GROUPS: dict[Generators, tuple[int, int]] = {
    ((1, 2, 0, 3), (1, 0, 3, 2)): (12, 22),  # A4
    ((1, 0, 2, 3), (1, 2, 3, 0)): (24, 43),  # S4
    ((1, 2, 0, 3, 4), (1, 2, 3, 4, 0)): (60, 77),  # A5
    ((1, 0, 2, 3, 4), (1, 2, 3, 4, 0)): (120, 161),  # S5
    ((1, 2, 3, 4, 5, 6, 0), (0, 1, 4, 3, 2, 6, 5)): (168, 197),  # PSL(2, 7)
}
_PRIMES = [p for p in range(3, 72) if all(p % d for d in range(2, p))]

# Costs are rough nanoseconds. They decide the order of the tests, and never a verdict.
_REGINAS_TURN, _REBASING, _DEAREST = 1e6, 5e6, 3e9
_LONGEST = 4000  # letters, past which shortening relators against each other has no known bound
_MOST_REBASED = 7  # relators, since every set of them has its turn


Simplified = tuple[int, int, Array, bool]  # as `simplify` returns it


def recognition_of(generators: int, words: Array, rank: int, tori: int) -> Recognition:
    """The question for this group. Isotopic surfaces often share it, and so the work on it."""
    return _simplified(generators, words.tobytes(), rank, tori)


def plain_verdict(generators: int, words: Array, rank: int, tori: int) -> tuple[bool | None, int]:
    """What simplifying alone tells, and how many letters it leaves."""
    simplified = simplify(generators, words)
    return Recognition(simplified, rank, tori).verdict, len(simplified[2])


@lru_cache(maxsize=1024)
def _simplified(generators: int, words: bytes, rank: int, tori: int) -> Recognition:
    generators, used, simple, shortest = simplify(generators, np.frombuffer(words, np.int64).copy())
    return _recognition(generators, used, simple.tobytes(), shortest, rank, tori)


@lru_cache(maxsize=1024)
def _recognition(
    generators: int, used: int, words: bytes, shortest: bool, rank: int, tori: int
) -> Recognition:
    simplified = generators, used, np.frombuffer(words, np.int64).copy(), shortest
    return Recognition(simplified, rank, tori)


class Recognition:
    """The question for one presentation, answered a step at a time, the cheapest first.

    `verdict` is None until there is a proof. `cost` is the next step's, and infinite at the end.
    """

    def __init__(self, simplified: Simplified, rank: int, tori: int) -> None:
        self.verdict: bool | None = None
        self._rank, self._tori, self._tried = rank, tori, set[object]()
        self._adopt(simplified)
        self.cost = 0.0 if self.verdict is None else math.inf
        self._steps = self._plan()

    def step(self) -> None:
        """Run the next test."""
        self.cost = next(self._steps, math.inf)

    def finish(self) -> bool | None:
        """The verdict, after every step that it takes. None means undecided, never "no"."""
        while self.cost < math.inf:
            self.step()
        return self.verdict

    def _adopt(self, simplified: Simplified) -> None:
        """Take a presentation, and see whether the answer is plain.

        Free factors are unique (Kurosh), so each Z² that shows can be struck from both groups.
        One relator gives a free group only if it is primitive, and Z² * free only if it is a
        commutator in some basis (Magnus); Whitehead moves would shorten it to that form.
        """
        generators, self._used, self._words, shortest = simplified
        self._spare, self._breadth = generators - self._used, self._used
        if self._tori and (rest := _without_a_torus(self._words.tolist())) is not None:
            self._tori -= 1
            return self._adopt(simplify(generators - 2, _renumbered(rest)))
        relators = len(self._words) - np.count_nonzero(self._words)
        if relators == 0 or self._rank < 0:
            self.verdict = not relators and not self._tori and self._spare == self._rank
        elif relators == 1 and shortest and len(self._words) > 2:
            self.verdict = False

    def _plan(self) -> Iterator[float]:
        yield from self._refute(_REGINAS_TURN)
        if self.verdict is None and len(self._words) <= _LONGEST:
            yield _REGINAS_TURN
            # Regina also shortens relators against each other, which often leaves just one.
            group = self._for_regina()
            group.simplify()
            words = joined(map(from_regina, group.relations()))
            self._adopt(simplify(group.countGenerators() + self._spare, words))
            self._tried.discard((Recognition.by_peeling, None))  # it depends on the presentation
        if self.verdict is None and len(self._words) <= _LONGEST:
            yield from self._refute(_REBASING)
        if self.verdict is None and len(self._words) <= _LONGEST:
            yield _REBASING
            self._rebase()
        if self.verdict is None:
            yield from self._refute(_DEAREST)

    def _rebase(self) -> None:
        """Shorten each set of relators at the others' cost, which may then be peeled off.

        Failing that, keep the basis in which counting is quickest.
        """
        count = len(relators := self._relators())
        sets = range(1, 2**count - 1) if count <= _MOST_REBASED else ()
        bases = [(breadth(relators), len(self._words), self._words)]
        for words in (rebased(self._used, self._words, only) for only in sets):
            if len(words) <= _LONGEST:
                if holds_a_wrong_subgroup(relators := split(words), self._tori):
                    self.verdict = False
                    return
                bases.append((breadth(relators), len(words), words))
        self._breadth, _, self._words = min(bases, key=lambda basis: basis[:2])

    def _refute(self, dearest: float) -> Iterator[float]:
        maps, torsion = maps_to_z(self._used, self._words)
        betti = len(maps) + self._spare
        if torsion == 1 or (torsion == 0 and betti != self._rank + 2 * self._tori):
            self.verdict = False
            return
        tests = _schedule(
            self._used, self._breadth, len(self._words) // 16, len(maps), torsion == 0
        )
        for cost, test, parameter in tests:
            if cost <= dearest and (test, parameter) not in self._tried:
                yield cost
                self._tried.add((test, parameter))
                if test(self, parameter, maps):
                    self.verdict = False
                    return

    def _miscounts(self, count: int, order: int, classes: int) -> bool:
        """Z has |Q| homomorphisms to a finite group Q, and Z² has |Q| for each class of Q."""
        return count * order**self._spare != order**self._rank * (order * classes) ** self._tori

    def by_peeling(self, _: None, maps: Array) -> bool:
        return holds_a_wrong_subgroup(self._relators(), self._tori)

    def by_affine_group(self, p: int, maps: Array) -> bool:
        characters = cocycle_dimensions(maps, self._words, p).tolist()
        return self._miscounts(sum(n * p**d for d, n in enumerate(characters)), p * (p - 1), p)

    def by_finite_group(self, generators: Generators, maps: Array) -> bool:
        group = finite_group(generators)
        count = group.homomorphisms(self._used, self._relators(), int(_DEAREST))
        return count is not None and self._miscounts(count, group.order, group.classes)

    def by_torsion(self, index: int, maps: Array) -> bool:
        """A subgroup of such a free product is one again (Kurosh), so its H1 has no torsion."""
        subgroups = self._for_regina().enumerateCovers(index)
        return any(subgroup.abelianisation().countInvariantFactors() for subgroup in subgroups)

    def _for_regina(self) -> regina.GroupPresentation:
        return to_regina(self._used, self._relators())

    def _relators(self) -> list[Word]:
        return split(self._words)


def holds_a_wrong_subgroup(relators: list[Word], tori: int) -> bool:
    """True proves that the group is no free product of copies of Z and, if there are `tori`, Z².

    Such a product has no torsion, and each subgroup is one again (Kurosh). So a one-relator
    subgroup's relator is primitive, or a commutator in some basis, and Whitehead moves would show
    that.
    """
    for word in embedded_relators(relators):
        _, _, short, shortest = simplify(len({*map(abs, word)}), _renumbered([*word, 0]))
        if shortest and len(short) and (not tori or _without_a_torus(short.tolist()) is None):
            return True
    return False


def _without_a_torus(words: list[int]) -> list[int] | None:
    """The relators but for a commutator whose generators occur nowhere else, if there is one."""
    for i in range(len(words) - 4):
        a, b, c, d, end = words[i : i + 5]
        if end == words[i - 1] == 0 and a and b and (c, d) == (-a, -b):
            rest = words[:i] + words[i + 5 :]
            if not {a, b, c, d} & set(rest):
                return rest
    return None


def _renumbered(words: list[int]) -> Array:
    number = {g: i for i, g in enumerate(sorted({0, *map(abs, words)}))}
    return np.array([number[x] if x >= 0 else -number[-x] for x in words], np.int64)


@lru_cache(maxsize=1024)
def _schedule(
    used: int, broad: int, length: int, betti: int, free_h1: bool
) -> list[tuple[float, Any, Any]]:
    """The refutations for a presentation of this size, the cheapest first."""
    used, broad, betti = (min(number, 30) for number in (used, broad, betti))
    letters = 16 * length + 8
    tests: list[tuple[float, Any, Any]] = []
    tests.append((3e5 + 500 * letters, Recognition.by_peeling, None))
    for p in _PRIMES if free_h1 else ():  # each prime that fails makes the next less likely
        tests.append(
            ((p - 1) ** betti * (4 * letters + 100) * p * p / 50, Recognition.by_affine_group, p)
        )
    for generators, (order, pairs) in GROUPS.items():
        cost = pairs * order ** max(0, broad - 3) * (2 * letters + 12 * order)
        tests.append((cost, Recognition.by_finite_group, generators))
    for index in range(3, 7):
        actions = math.factorial(index)
        cost = 60 * letters * actions ** (used - 1) + 1e6 * actions ** max(1, betti - 1)
        tests.append((cost, Recognition.by_torsion, index))
    return sorted(tests, key=lambda test: test[0])
