"""Peeling relators off a presentation, to find a one-relator group inside its group.

A group is *locally indicable* if each of its non-trivial, finitely generated subgroups maps onto Z.
A one-relator group is, unless the relator is a proper power (Brodskii). Let A be locally indicable,
and let r in A ∗ ⟨t⟩ not be conjugate into A. Then A embeds in the quotient by r, which is locally
indicable too unless r is a proper power (Brodskii; Howie).

So we build the group up one relator at a time. The first relator's root gives the first A. Each
later relator must bring a new generator t, and its other new generators join A as free factors.
Each group then embeds in the next, and so the first embeds in the whole.

A relator r may turn out to be a proper power in A ∗ ⟨t⟩. That does no harm if the whole group has
no torsion: replace r by its root. The root has finite order in the whole group, so is trivial there
already, and the whole group is unchanged. So is the rational homology of each stage, which is all
that `_can_add` looks at.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from flint import fmpz_mat

from heegaard_genus.topology.triangulations.skeleton import Word

_MOST_RELATORS = 8  # past this nothing is tried, since every subset of them may have to be


def embedded_relators(relators: list[Word]) -> Iterator[Word]:
    """Words w whose one-relator groups embed in the presented group, if that has no torsion.

    The one-relator group of w has the relator w, and just the generators that occur in w. Each w is
    the root of a relator to which the other relators can be added in some order, as described
    above. The relators must be cyclically reduced, and none empty.
    """
    if len(relators) > _MOST_RELATORS:
        return
    generators = max((abs(letter) for word in relators for letter in word), default=0)

    @cache
    def can_add_the_rest(added: frozenset[int]) -> bool:
        rest = [i for i in range(len(relators)) if i not in added]
        if not rest:
            return True
        earlier = [relators[i] for i in added]
        return any(
            _can_add(relators[i], earlier, generators) and can_add_the_rest(added | {i})
            for i in rest
        )

    for first, word in enumerate(relators):
        if can_add_the_rest(frozenset([first])):
            yield _root(word)


def _can_add(relator: Word, earlier: list[Word], generators: int) -> bool:
    """True proves that, for some new generator t, the relator is not conjugate into A.

    A is the group of the earlier relators, on all the generators but t. The relator is not
    conjugate into it if the exponent sum of t is not zero. Nor is it if no t can cancel: that is,
    if u is not trivial in A wherever the relator holds t·u·t⁻¹ or t⁻¹·u·t. We show that u is not
    trivial in rational homology, where its exponent sums are independent of the earlier relators'.
    """
    rows = [_exponent_sums(word, generators) for word in earlier]
    rank = fmpz_mat(rows).rank()

    def is_non_trivial(word: Word) -> bool:
        return fmpz_mat([*rows, _exponent_sums(word, generators)]).rank() > rank

    old_generators = {abs(letter) for word in earlier for letter in word}
    for t in set(map(abs, relator)) - old_generators:
        if relator.count(t) != relator.count(-t):
            return True
        if all(map(is_non_trivial, _between_inverse_letters(relator, t))):
            return True
    return False


def _between_inverse_letters(word: Word, t: int) -> Iterator[Word]:
    """Each u without t for which the word, read round in a circle, holds t·u·t⁻¹ or t⁻¹·u·t."""
    places = [place for place, letter in enumerate(word) if abs(letter) == t]
    twice_round = word * 2
    for start, stop in pairwise([*places, places[0] + len(word)]):
        if twice_round[start] == -twice_round[stop]:
            yield twice_round[start + 1 : stop]


def _exponent_sums(word: Word, generators: int) -> list[int]:
    return [word.count(g) - word.count(-g) for g in range(1, generators + 1)]


def _root(word: Word) -> Word:
    """The shortest word of which this one is a power."""
    beginnings = (word[:length] for length in range(1, len(word) + 1))
    return next(part for part in beginnings if part * (len(word) // len(part)) == word)
