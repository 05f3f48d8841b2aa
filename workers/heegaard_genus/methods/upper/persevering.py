"""How long to go on looking for a smaller splitting, once the quick ways have failed.

No look can tell that there is nothing to find, since it may be the lower bound that is not sharp.
So each has an end. That end grows with the triangulation: a small one's neighbourhood is soon
exhausted, while for a large one the time limit comes first.
"""

from __future__ import annotations

from functools import lru_cache

import regina

from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.topology.groups.words import briefly_simplified, joined
from heegaard_genus.topology.triangulations.ideal import edge_relators

from .exploring import explore
from .parents import parents

# In each *round* a closed manifold is explored, and then its parents are tried. Rounds get longer.
_SHAKES_PER_ROUND = 30  # times the round's number, which starts at 1
_PASSES_BEFORE_ROUND_1 = 4
_MORE_PASSES_PER_ROUND = 2
_HEIGHT_FOR_OTHER_EDGES = 20
# An unwieldy manifold has one round for so many, before the slow proofs of a lower bound.
_TETRAHEDRA_PER_FIRST_ROUND = 35
_TETRAHEDRA_PER_ROUND = 8  # the long look has one round for so many

_SHAKES_PER_TETRAHEDRON = 100  # in the long look at a cusped manifold, which is only explored

# With more tetrahedra and letters than these, Regina often takes minutes to simplify a group.
_MOST_WIELDY_TETRAHEDRA = 70
_MOST_WIELDY_LETTERS = 1000
_LETTERS_TO_GIVE_UP_AT = 5000


@closed_only
def first_rounds(attempt: Attempt) -> Bounds:
    """Look for a smaller splitting for some seconds."""
    size = attempt.route.triangulation().size()
    rounds = size // _TETRAHEDRA_PER_FIRST_ROUND if is_unwieldy(attempt.route.isosig) else 1
    return _rounds(attempt, rounds)


def long_look(attempt: Attempt) -> Bounds:
    """Look for a smaller splitting for as long as there is a fair chance of one."""
    size = attempt.route.triangulation().size()
    attempt.interval.in_long_look = True
    yield None  # so that the row says so before a time-out
    if attempt.is_cusped:
        yield from explore(attempt, _SHAKES_PER_TETRAHEDRON * size)
    else:
        yield from _rounds(attempt, max(1, size // _TETRAHEDRA_PER_ROUND))
    attempt.interval.in_long_look = False
    yield None


def _rounds(attempt: Attempt, rounds: int) -> Bounds:
    for number in range(1, rounds + 1):
        yield from explore(attempt, _SHAKES_PER_ROUND * number)
        passes = _PASSES_BEFORE_ROUND_1 + _MORE_PASSES_PER_ROUND * number
        yield from parents(attempt, passes, 0 if number == 1 else _HEIGHT_FOR_OTHER_EDGES)


@lru_cache(maxsize=1)  # several stages ask in a row
def is_unwieldy(isosig: str) -> bool:
    """Whether the triangulation is large, and we find no short presentation of its group."""
    tri = regina.Triangulation3(isosig)
    if tri.size() <= _MOST_WIELDY_TETRAHEDRA:
        return False
    generators, relators = edge_relators(tri)
    most_letters = max(_LETTERS_TO_GIVE_UP_AT, 2 * sum(map(len, relators)))
    _, words = briefly_simplified(generators, joined(relators), most_letters)
    return len(words) > _MOST_WIELDY_LETTERS
