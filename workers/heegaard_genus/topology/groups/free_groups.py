"""Whether a finitely presented group is a free product of `rank` copies of Z and `tori` of Z².

We call that product the *target*. It is the group of a compression body with `tori` cusps.

The answer is yes only when a presentation is simplified to the target's own. It is no when the
group is *refuted*: an invariant differs from the target's. Running out of invariants says nothing.

Relators lie end to end in one array, each ended by 0, as in `words`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import regina

from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.triangulations.skeleton import Word

from . import costs
from .affine import HAS_TORSION, NO_TORSION, characters_by_dimension, maps_to_z
from .finite import Generators, breadth, finite_group
from .peeling import embedded_relators
from .presentations import from_regina, to_regina
from .words import joined, rebased, simplify, split


class GroupSize(NamedTuple):
    """What the cost of a count depends on. It is known before the group's tables are made."""

    order: int
    pairs: int  # of elements, up to conjugacy


# We count homomorphisms to these groups, and to the affine groups of F_p for these odd primes.
GROUPS: dict[Generators, GroupSize] = {
    ((1, 2, 0, 3), (1, 0, 3, 2)): GroupSize(12, 22),  # A4
    ((1, 0, 2, 3), (1, 2, 3, 0)): GroupSize(24, 43),  # S4
    ((1, 2, 0, 3, 4), (1, 2, 3, 4, 0)): GroupSize(60, 77),  # A5
    ((1, 0, 2, 3, 4), (1, 2, 3, 4, 0)): GroupSize(120, 161),  # S5
    ((1, 2, 3, 4, 5, 6, 0), (0, 1, 4, 3, 2, 6, 5)): GroupSize(168, 197),  # PSL(2, 7)
}
_PRIMES = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71)
_INDICES = (3, 4, 5, 6)  # of the subgroups in whose homology we look for torsion

_MOST_LETTERS = 4000  # past which shortening relators against each other has no known bound
_MOST_REBASED = 7  # relators, since every set of them has its turn
_REMEMBERED = 1024  # answers in each cache, which trades memory for repeated work
_LENGTH_STEP = 16  # letters. Lengths are rounded to this, so that presentations share a schedule.
_GREATEST_EXPONENT = 30  # in a cost, which is then far too dear, but still fits in a float


class Simplified(NamedTuple):
    """A presentation, as `words.simplify` returns it."""

    generators: int
    used: int  # how many of the generators, the first ones, may occur in relators
    words: Array
    is_shortest: bool  # whether no Whitehead move shortens the relators

    @staticmethod
    def of(generators: int, words: Array) -> Simplified:
        return Simplified(*simplify(generators, words))

    def is_plainly_not_free(self) -> bool:
        """True proves that the group is not free, since it has just one relator. See `_adopt`."""
        letters = int(np.count_nonzero(self.words))
        return self.is_shortest and letters > 1 and len(self.words) == letters + 1


_simplified_lately: dict[tuple[int, bytes], Simplified] = {}


def simplified_once(generators: int, words: Array) -> Simplified:
    """`Simplified.of`, but remembered, since isotopic surfaces often give the same presentation.

    The result is shared between callers, who must not change it.
    """
    key = (generators, words.tobytes())
    found = _simplified_lately.get(key)
    if found is None:
        if len(_simplified_lately) >= _REMEMBERED:
            _simplified_lately.clear()
        found = _simplified_lately[key] = Simplified.of(generators, words)
    return found


def recognition_of(generators: int, words: Array, rank: int, tori: int) -> Recognition:
    """The question for this presentation, with whatever work has been done on it already."""
    return recognition_of_simplified(simplified_once(generators, words), rank, tori)


def recognition_of_simplified(simplified: Simplified, rank: int, tori: int) -> Recognition:
    """The same. Presentations that differ often become equal when they are simplified."""
    generators, used, words, is_shortest = simplified
    return _shared_as_simplified(generators, used, words.tobytes(), is_shortest, rank, tori)


@lru_cache(maxsize=_REMEMBERED)
def _shared_as_simplified(
    generators: int, used: int, words: bytes, is_shortest: bool, rank: int, tori: int
) -> Recognition:
    return Recognition(Simplified(generators, used, _array_of(words), is_shortest), rank, tori)


def _array_of(words: bytes) -> Array:
    """An array cannot be the key of a cache, so it goes through as bytes."""
    return np.frombuffer(words, np.int64).copy()


def plain_verdict(generators: int, words: Array, rank: int, tori: int) -> tuple[bool | None, int]:
    """The verdict from simplifying alone, or None; and the length of the array that is left."""
    simplified = Simplified.of(generators, words)
    return Recognition(simplified, rank, tori).verdict, len(simplified.words)


class Recognition:
    """The question whether one group is the target, answered a step at a time, the cheapest first.

    `verdict` is None until there is a proof either way. `next_step_cost` estimates the time that
    the next step will take, in the units of `costs`, and is infinite when no step is left. So a
    caller can take turns between two questions.

    Each method `by_…` is a test, and its True refutes the group. Its False proves nothing.
    """

    def __init__(self, simplified: Simplified, rank: int, tori: int) -> None:
        self.verdict: bool | None = None
        self._rank = rank
        self._tori = tori
        self._tried: set[_Test] = set()
        self._adopt(simplified)
        self.next_step_cost = 0.0 if self.verdict is None else math.inf
        self._steps = self._plan()

    @property
    def finished(self) -> bool:
        """Whether no step is left. The verdict may still be None."""
        return self.next_step_cost == math.inf

    def step(self) -> None:
        """Take the next step."""
        self.next_step_cost = next(self._steps, math.inf)

    def finish(self) -> bool | None:
        """The verdict, after every step that it takes. None means undecided, never "no"."""
        while not self.finished:
            self.step()
        return self.verdict

    def _adopt(self, simplified: Simplified) -> None:
        """Go on with this presentation of the group, and give the verdict if that is now plain."""
        generators, self._used, self._words, _ = simplified
        self._unused = generators - self._used  # each is a free factor Z, which the tests leave out
        self._breadth = self._used  # a bound on `finite.breadth`, until `_rebase` works that out
        if self._tori:
            rest = _without_a_torus(self._words.tolist())
            if rest is not None:
                # Free factors are unique (Kurosh), so a Z² can be struck from both groups.
                self._tori -= 1
                self._adopt(Simplified.of(generators - 2, _renumbered(rest)))
                return
        if self._rank < 0:  # there is no such target
            self.verdict = False
        elif len(self._words) == 0:  # the group is free
            self.verdict = self._tori == 0 and self._unused == self._rank
        elif simplified.is_plainly_not_free():
            # One relator gives a free group only if it is primitive, and Z² ∗ free only if it is a
            # commutator in some basis (Magnus). Whitehead moves would have shortened it to that.
            self.verdict = False

    def _plan(self) -> Iterator[float]:
        """Take the steps, and pause before each to yield its cost.

        Two steps look for a better presentation. Before each come the tests that cost no more.
        """
        yield from self._refute(up_to=costs.REGINAS_SIMPLIFIER)
        if self._is_open_and_short():
            yield costs.REGINAS_SIMPLIFIER
            self._simplify_with_regina()
        if self._is_open_and_short():
            yield from self._refute(up_to=costs.REBASING)
        if self._is_open_and_short():
            yield costs.REBASING
            self._rebase()
        if self.verdict is None:
            yield from self._refute(up_to=costs.DEAREST)

    def _is_open_and_short(self) -> bool:
        return self.verdict is None and len(self._words) <= _MOST_LETTERS

    def _simplify_with_regina(self) -> None:
        """Regina also shortens relators against each other, which often leaves just one."""
        group = self._for_regina()
        group.simplify()
        words = joined(map(from_regina, group.relations()))
        self._adopt(Simplified.of(group.countGenerators() + self._unused, words))
        self._tried.discard(_PEELING)  # unlike the other tests, it depends on the presentation

    def _rebase(self) -> None:
        """Shorten each set of relators, though the others may grow, in case `peeling` then works.

        If that refutes nothing, keep the basis of the free group in which counting is quickest.
        """
        relators = self._relators()
        bases = [_Basis(breadth(relators), self._words)]
        if len(relators) <= _MOST_REBASED:
            for subset in range(1, 2 ** len(relators) - 1):  # as bits; all but none and the whole
                words = rebased(self._used, self._words, subset)
                if len(words) > _MOST_LETTERS:
                    continue
                in_new_basis = split(words)
                if holds_a_wrong_subgroup(in_new_basis, self._tori):
                    self.verdict = False
                    return
                bases.append(_Basis(breadth(in_new_basis), words))
        self._breadth, self._words = min(bases, key=lambda basis: (basis.breadth, len(basis.words)))

    def _refute(self, up_to: float) -> Iterator[float]:
        """Compare H1 with the target's. Then run each new test that costs no more than `up_to`."""
        self._maps_to_z, torsion = maps_to_z(self._used, self._words)
        betti = len(self._maps_to_z)
        h1_is_free = torsion == NO_TORSION
        has_wrong_rank = h1_is_free and betti + self._unused != self._rank + 2 * self._tori
        if torsion == HAS_TORSION or has_wrong_rank:
            self.verdict = False
            return
        letters = len(self._words) // _LENGTH_STEP * _LENGTH_STEP + _LENGTH_STEP // 2
        for cost, test in _schedule(letters, self._used, self._breadth, betti, h1_is_free):
            if cost <= up_to and test not in self._tried:
                yield cost
                self._tried.add(test)
                if test.method(self, *test.arguments):
                    self.verdict = False
                    return

    def by_peeling(self) -> bool:
        """Whether the group is shown to have a one-relator subgroup that the target cannot have."""
        return holds_a_wrong_subgroup(self._relators(), self._tori)

    def by_affine_group(self, p: int) -> bool:
        """Whether the group has the wrong number of homomorphisms to the affine group of F_p.

        This is run only after `_refute` has found that H1 has no torsion.
        """
        characters = characters_by_dimension(self._maps_to_z, self._words, p).tolist()
        count = sum(number * p**dimension for dimension, number in enumerate(characters))
        return self._is_wrong_count(count, order=p * (p - 1), classes=p)

    def by_finite_group(self, generators: Generators) -> bool:
        """Whether the group is shown to have the wrong number of maps to this finite group."""
        group = finite_group(generators)
        count = group.homomorphisms(self._used, self._relators(), effort=int(costs.DEAREST))
        return count is not None and self._is_wrong_count(count, group.order, group.classes)

    def by_torsion(self, index: int) -> bool:
        """Whether a subgroup of this index has torsion in its H1.

        No subgroup of the target has, since each is again a free product of Z's and Z²'s (Kurosh).
        """
        subgroups = self._for_regina().enumerateCovers(index)
        return any(subgroup.abelianisation().countInvariantFactors() for subgroup in subgroups)

    def _is_wrong_count(self, count: int, order: int, classes: int) -> bool:
        """`count` is the number of homomorphisms from the used generators to a finite group Q.

        Z has |Q| homomorphisms to Q, and Z² has |Q| for each conjugacy class of Q. Those of a free
        product are the product of its factors'.
        """
        from_group = count * order**self._unused
        from_target = order**self._rank * (order * classes) ** self._tori
        return from_group != from_target

    def _for_regina(self) -> regina.GroupPresentation:
        return to_regina(self._used, self._relators())

    def _relators(self) -> list[Word]:
        return split(self._words)


# Stands for any question that is answered "no" before its target is worked out.
REFUTED = Recognition(Simplified(0, 0, joined([]), is_shortest=True), rank=-1, tori=0)


class _Basis(NamedTuple):
    """The relators in one basis of the free group, and their `finite.breadth` there."""

    breadth: int
    words: Array


class _Test(NamedTuple):
    """One of the methods `Recognition.by_…`, and what to call it with."""

    method: Callable[..., bool]
    arguments: tuple[Hashable, ...] = ()


_PEELING = _Test(Recognition.by_peeling)


@lru_cache(maxsize=_REMEMBERED)
def _schedule(
    letters: int, used: int, breadth: int, betti: int, h1_is_free: bool
) -> list[tuple[float, _Test]]:
    """The tests for a presentation of this size, each with its cost, the cheapest first."""
    used, breadth, betti = (min(number, _GREATEST_EXPONENT) for number in (used, breadth, betti))
    tests = [(costs.of_peeling(letters), _PEELING)]
    if h1_is_free:
        for p in _PRIMES:
            cost = costs.of_affine_count(letters, betti, p)
            tests.append((cost, _Test(Recognition.by_affine_group, (p,))))
    for generators, size in GROUPS.items():
        cost = costs.of_finite_count(letters, breadth, size.order, size.pairs)
        tests.append((cost, _Test(Recognition.by_finite_group, (generators,))))
    for index in _INDICES:
        cost = costs.of_subgroups(letters, used, betti, index)
        tests.append((cost, _Test(Recognition.by_torsion, (index,))))
    return sorted(tests, key=lambda cost_and_test: cost_and_test[0])


def holds_a_wrong_subgroup(relators: list[Word], tori: int) -> bool:
    """True proves that the group is no free product of copies of Z and, if there are `tori`, Z².

    Such a product has no torsion, so the one-relator groups that `peeling` finds would be subgroups
    of it. Each subgroup is such a product again (Kurosh). So the one relator would be primitive, or
    a commutator in some basis, and Whitehead moves would show that. False proves nothing.

    The relators must be cyclically reduced, and none empty.
    """
    for relator in embedded_relators(relators):
        generators = len(set(map(abs, relator)))
        subgroup = Simplified.of(generators, _renumbered([*relator, 0]))
        words = subgroup.words.tolist()
        is_free = not words
        is_allowed_torus = tori > 0 and _without_a_torus(words) is not None
        if subgroup.is_shortest and not is_free and not is_allowed_torus:
            return True
    return False


def _without_a_torus(words: list[int]) -> list[int] | None:
    """The relators but for a commutator whose generators occur nowhere else; None if there is none.

    Those two generators give a free factor Z².
    """
    span = 5  # a commutator's four letters, and the 0 that ends it
    for i in range(len(words) - span + 1):
        a, b, c, d, end = words[i : i + span]
        is_whole_relator = end == 0 and (i == 0 or words[i - 1] == 0) and a != 0 and b != 0
        if is_whole_relator and (c, d) == (-a, -b):
            rest = words[:i] + words[i + span :]
            if {a, b, c, d}.isdisjoint(rest):
                return rest
    return None


def _renumbered(words: list[int]) -> Array:
    """With the generators that occur numbered 1, 2, … in their present order."""
    number = {g: i for i, g in enumerate(sorted({0, *map(abs, words)}))}
    return np.array([number[x] if x >= 0 else -number[-x] for x in words], np.int64)
