"""The stage that proves genus at least 3 from symmetry."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import compress, count
from random import Random

import regina

from heegaard_genus.certificates.cusped.symmetry import Symmetry, Witness
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.topology.covers.permutations import monodromy
from heegaard_genus.topology.covers.twisted import image
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.involutions import strong_inversions
from heegaard_genus.topology.hyperbolic.refutations import (
    cover_refutes,
    lifted_genus,
    modules_refute,
)
from heegaard_genus.topology.hyperbolic.ways import Way, ways_of
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .actions import actions
from .generators import Generators, generators
from .reflections import reflections

_GUESSES = 3  # at the canonical triangulation
_TREES = 4
# Degrees of covers, and primes for reflections, in the order of their cost.
_TESTS = (range(1, 4), 5, 7, range(4, 6), 11, 13, range(6, 7))
_EFFORT = 2 * 10**6  # choices for the generators, in one test


@cusped_only
def symmetry(attempt: Attempt, refute: bool = True) -> Bounds:
    """Refute every involution; failing that, for the splittings with all cusps on one side.

    Without `refute`, the bound comes only where no involution needs a witness.
    """
    interval = attempt.interval
    tests = _TESTS if interval.cusps == 1 else (range(1, 4), range(4, 5))
    for cusps_together, part in ((False, interval), (True, interval.together_if_distinct)):
        if part is None or not part.is_open_at(2):
            continue
        if (signature := canonical_signature(attempt.route.triangulation(), _GUESSES)) is None:
            return
        witnesses = []
        for quotient in strong_inversions(regina.Triangulation3(signature)):
            if ways := ways_of(quotient, cusps_together):
                found = refute and witness(quotient.complex, quotient.meridians, ways, tests)
                if not found:
                    break
                witnesses.append(found(involution=quotient.name))
        else:
            certificate = Symmetry(
                canonical=signature, witnesses=witnesses, cusps_together=cusps_together
            )
            yield Lower(3, attempt.route.attach(certificate), cusps_together)


def witness(
    complex: TwoComplex,
    meridians: list[Word],
    ways: list[Way],
    tests: Sequence[range | int],
    effort: int = _EFFORT,
) -> partial[Witness] | None:
    """A cover or a module that refutes each of the ways."""
    rng = Random(0)
    group = generators(complex, meridians, rng, beam=1)
    for number, test in enumerate(tests):
        if 1 <= number <= _TREES and group.dimension > 7:  # the dearer tests repay a better tree
            group = min(
                group, generators(complex, meridians, rng, beam=6), key=lambda g: g.dimension
            )
        if isinstance(test, range):
            found = _cover(group, ways, test, 8 * effort)
        else:
            found = _module(group, ways, test) if test ** (group.dimension - 3) <= effort else None
        if found:
            return found
    return None


def _cover(
    group: Generators, ways: list[Way], degrees: range, effort: int
) -> partial[Witness] | None:
    for action in actions(group, degrees, effort):
        # A small cover's H1 seldom needs three generators.
        if all(lifted_genus(way, group.meridians, action) <= 1 for way in ways):
            complex, meridians, words = group.short
            if cover_refutes(ways, complex, meridians, [monodromy(word, action) for word in words]):
                return partial(Witness, permutations=[monodromy(w, action) for w in group.edges])
    return None


def _module(group: Generators, ways: list[Way], p: int) -> partial[Witness] | None:
    if modules := reflections(group, p):
        complex, meridians, words = group.short
        short = {
            s * g: image(w, modules, p)
            for g, word in enumerate(words, 1)
            for s, w in ((1, word), (-1, inverse(word)))
        }
        for i in compress(count(), modules_refute(ways, complex, meridians, short, p)):
            chosen = {letter: matrices[i : i + 1] for letter, matrices in modules.items()}
            matrices = [image(word, chosen, p)[0].tolist() for word in group.edges]
            return partial(Witness, prime=p, matrices=matrices)
    return None
