"""Peeling relators off a presentation, to find a one-relator group inside its group."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from flint import fmpz_mat

from heegaard_genus.topology.triangulations.skeleton import Word

_MOST_RELATORS = 8  # every subset of them may be tried


def embedded_relators(relators: list[Word]) -> Iterator[Word]:
    """Words whose own one-relator groups are subgroups of this group, if it has no torsion.

    Let A be locally indicable, and r in A ∗ ⟨t⟩ not conjugate into A. Then A embeds in the quotient
    by r, which is locally indicable too unless r is a proper power (Brodskii; Howie). The first
    relator's root gives the first A (Brodskii). Each later relator must bring a generator t of its
    own, and its other new generators join A as free factors. A proper power does no harm: with no
    torsion its root in A ∗ ⟨t⟩ is a relator too, and gives the same rational homology, which is all
    that we look at. The relators must be cyclically reduced, and none empty.
    """
    count = max((abs(x) for word in relators for x in word), default=0)

    def sums(word: Word) -> list[int]:
        return [word.count(g) - word.count(-g) for g in range(1, count + 1)]

    def extends(below: frozenset[int], word: Word) -> bool:
        rows = [sums(relators[i]) for i in below]
        rank = fmpz_mat(rows).rank()
        for t in {*map(abs, word)} - {abs(x) for i in below for x in relators[i]}:
            # With no t u t⁻¹ or t⁻¹ u t in which u is trivial, it is not conjugate into A.
            places = [i for i, x in enumerate(word) if abs(x) == t]
            pairs = zip(places, [*places[1:], places[0] + len(word)], strict=True)
            pinched = ((2 * word)[i + 1 : j] for i, j in pairs if word[i] == -word[j % len(word)])
            if sums(word)[t - 1] or all(fmpz_mat([*rows, sums(u)]).rank() > rank for u in pinched):
                return True
        return False

    @cache
    def completes(below: frozenset[int]) -> bool:
        rest = [i for i in range(len(relators)) if i not in below]
        return not rest or any(extends(below, relators[i]) and completes(below | {i}) for i in rest)

    for i, word in enumerate(relators if len(relators) <= _MOST_RELATORS else ()):
        if completes(frozenset([i])):
            yield next(
                word[:n] for n in range(1, len(word) + 1) if word[:n] * (len(word) // n) == word
            )
