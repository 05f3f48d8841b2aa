"""The stage that proves genus at least 3 from a hyperbolic manifold's symmetries.

A splitting of genus 2 would give an isometry of order 2 that turns every cusp over. A *way* is a
pattern in which the splitting could meet that involution's axes. A *witness* is a cover of the
quotient orbifold with more homology, or a module for its group with more cocycles, than any way
allows. If each such involution has no way, or has a witness, there is no splitting of genus 2.
docs/symmetry.md has the argument.

This module only looks for witnesses. `topology.hyperbolic.refutations` decides whether one refutes.

The glossary in `methods/__init__.py` defines *stage*, *attempt* and *route*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

import regina

from heegaard_genus.certificates.cusped.symmetry import Symmetry, Witness
from heegaard_genus.certificates.data import Matrix
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.topology.covers.permutations import Permutation, monodromy
from heegaard_genus.topology.covers.twisted import Modules, image
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.involutions import Quotient, strong_inversions
from heegaard_genus.topology.hyperbolic.refutations import (
    cover_refutes,
    lifted_genus,
    modules_refute,
)
from heegaard_genus.topology.hyperbolic.ways import Way, ways_of
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .actions import actions
from .generators import ELEMENT_EXPONENT, Generators, generators
from .reflections import reflections
from .tensors import double_covers, tensors

_GUESSES = 3  # at the canonical triangulation; where that is not simplicial, all are in vain

# The work allowed to one search. More would find more witnesses, and waste more where none exists.
_EFFORT = 2 * 10**6  # choices of matrices for the seeds (see `generators`)
_LETTERS_PER_CHOICE = 8  # a search for covers may read this many letters in place of one choice

# A better presentation takes time to find, which only the dearer searches repay.
_SMALL_EXPONENT = 7  # a presentation with no greater `cost_exponent` is good enough
_MOST_RETRIES = 4  # at finding a presentation: one retry before each search but the first
_WIDE_BEAM = 6  # in those retries


@dataclass(frozen=True)
class Refutation:
    """What a `Witness` holds besides its involution: an action, or else a module over F_prime.

    There is a permutation, or a matrix, for each edge of the orbifold's complex.
    """

    permutations: list[Permutation] | None = None
    prime: int | None = None
    matrices: list[Matrix] | None = None

    def against(self, quotient: Quotient) -> Witness:
        """The witness against the involution that has this quotient."""
        return Witness(
            involution=quotient.name,
            permutations=self.permutations,
            prime=self.prime,
            matrices=self.matrices,
        )


@dataclass(frozen=True)
class Covers:
    """A search among the orbifold's branched covers of these degrees."""

    degrees: range

    def refute(self, group: Generators, ways: list[Way], effort: int) -> Iterator[Refutation]:
        """Each cover found that has too much homology for every way."""
        for action in actions(group, self.degrees, _LETTERS_PER_CHOICE * effort):
            # Against a lift of genus 2, H1 must need three generators, which is rare here.
            if any(lifted_genus(way, group.meridians, action) > 1 for way in ways):
                continue
            short = group.simplified
            short_action = [monodromy(word, action) for word in short.generators]
            if cover_refutes(ways, short.complex, short.meridians, short_action):
                yield Refutation(permutations=[monodromy(edge, action) for edge in group.edges])


@dataclass(frozen=True)
class Reflections:
    """A search among the modules over F_prime on which the meridians act as reflections."""

    prime: int

    def refute(self, group: Generators, ways: list[Way], effort: int) -> Iterator[Refutation]:
        """Each module found that has too many cocycles for every way."""
        p = self.prime
        if _choices_up_to_conjugacy(group, p) <= effort:
            yield from _refuting(group, ways, reflections(group, p), p)


@dataclass(frozen=True)
class Tensors:
    """A search among the modules ρ ⊗ ρ∘f of dimension 4 over F_prime, which `tensors` describes.

    It has about prime⁶ choices to try where the manifold's group has three seeds.
    """

    prime: int

    def refute(self, group: Generators, ways: list[Way], effort: int) -> Iterator[Refutation]:
        """Each module found that has too many cocycles for every way."""
        p = self.prime
        for cover in double_covers(group):
            if _choices_up_to_conjugacy(cover.group, p) <= effort:
                yield from _refuting(group, ways, tensors(group, cover, p), p)


def _choices_up_to_conjugacy(group: Generators, p: int) -> int:
    return p ** (group.cost_exponent - ELEMENT_EXPONENT)


def _refuting(
    group: Generators, ways: list[Way], modules: Modules | None, p: int
) -> Iterator[Refutation]:
    """Those of these modules that have too many cocycles for every way."""
    if modules is None:
        return
    short = group.simplified
    short_modules = {}
    for generator, word in enumerate(short.generators, 1):
        short_modules[generator] = image(word, modules, p)
        short_modules[-generator] = image(inverse(word), modules, p)
    verdicts = modules_refute(ways, short.complex, short.meridians, short_modules, p)
    for i, refutes in enumerate(verdicts):
        if refutes:
            module = {letter: matrices[i : i + 1] for letter, matrices in modules.items()}
            on_edges = [image(edge, module, p)[0].tolist() for edge in group.edges]
            yield Refutation(prime=p, matrices=on_edges)


Search = Covers | Reflections | Tensors

# In the order of their cost.
_SEARCHES_WITH_ONE_CUSP: Sequence[Search] = (
    Covers(range(1, 4)),
    Reflections(5),
    Reflections(7),
    Covers(range(4, 6)),
    Reflections(11),
    Reflections(13),
    Covers(range(6, 7)),
)
_SEARCHES_WITH_MORE_CUSPS: Sequence[Search] = (Covers(range(1, 4)), Covers(range(4, 5)))


@cusped_only
def symmetry(attempt: Attempt, refute: bool = True) -> Bounds:
    """Yield genus at least 3, if every involution is refuted.

    Failing that, with several cusps, try to refute just the splittings that have all the cusps on
    one side. Without `refute` it looks for no witness, and succeeds only where none is needed.
    """
    interval = attempt.interval
    searches: Sequence[Search] = ()
    if refute:
        searches = _SEARCHES_WITH_ONE_CUSP if interval.cusps == 1 else _SEARCHES_WITH_MORE_CUSPS
    for cusps_together, bounds in ((False, interval), (True, interval.together_if_distinct)):
        if bounds is None or not bounds.is_open_at(2):
            continue
        canonical = canonical_triangulation(attempt)
        if canonical is None:  # then the involutions cannot be listed
            return
        witnesses = witnesses_by(partial(witness_by, searches, _EFFORT), canonical, cusps_together)
        if witnesses is not None:
            certificate = Symmetry(
                canonical=canonical.isoSig(), witnesses=witnesses, cusps_together=cusps_together
            )
            yield Lower(3, attempt.route.attach(certificate), cusps_together)


def canonical_triangulation(attempt: Attempt) -> regina.Triangulation3 | None:
    """The canonical triangulation, labelled as by its signature; or None if none is proved so."""
    signature = canonical_signature(attempt.route.triangulation(), _GUESSES)
    return None if signature is None else regina.Triangulation3(signature)


def witnesses_by(
    find: Callable[[Quotient, list[Way]], Witness | None],
    canonical: regina.Triangulation3,
    cusps_together: bool,
) -> list[Witness] | None:
    """A witness for each involution that has a way; or None, if `find` leaves one without."""
    witnesses = []
    for quotient in strong_inversions(canonical):
        if ways := ways_of(quotient, cusps_together):
            witness = find(quotient, ways)
            if witness is None:
                return None
            witnesses.append(witness)
    return witnesses


def witness_by(
    searches: Sequence[Search], effort: int, quotient: Quotient, ways: list[Way]
) -> Witness | None:
    """The first witness that these searches find against the involution, or None."""
    found = refutation(quotient.complex, quotient.meridians, ways, searches, effort)
    return None if found is None else found.against(quotient)


def refutation(
    complex: TwoComplex,
    meridians: list[Word],
    ways: list[Way],
    searches: Sequence[Search],
    effort: int = _EFFORT,
) -> Refutation | None:
    """One cover or module of this orbifold that refutes all the ways, from the first of these
    searches that finds one. None proves nothing.
    """
    return next(refutations(complex, meridians, ways, searches, effort), None)


def refutations(
    complex: TwoComplex,
    meridians: list[Word],
    ways: list[Way],
    searches: Sequence[Search],
    effort: int,
) -> Iterator[Refutation]:
    """Every cover or module that these searches find, in turn, which refutes all the ways."""
    if not searches:
        return
    rng = Random(0)
    group = generators(complex, meridians, rng, beam=1)
    for failures, search in enumerate(searches):
        if 1 <= failures <= _MOST_RETRIES and group.cost_exponent > _SMALL_EXPONENT:
            other = generators(complex, meridians, rng, beam=_WIDE_BEAM)
            if other.cost_exponent < group.cost_exponent:
                group = other
        yield from search.refute(group, ways, effort)
