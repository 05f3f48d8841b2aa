"""Stages that look further for a proof from involutions than `witnesses.symmetry` does.

They cost more than the complete search at genus 2, so they serve only to replace that search by a
short certificate. docs/symmetry.md has the arguments, and `witnesses` defines a witness and a way.

The glossary in `methods/__init__.py` defines *stage*, *attempt* and *together*.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice

import regina

from heegaard_genus.certificates.cusped.link_symmetry import (
    ArcCover,
    FixedArcs,
    SymmetrySides,
    possible_tunnels,
    refutes_on_both_sides,
)
from heegaard_genus.certificates.cusped.symmetry import Symmetry, Witness
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.topology.covers.permutations import (
    Permutation,
    cover_homology,
    genus_from_cover,
)
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.hyperbolic.cusp_sides import MOST_CUSPS, as_if_together
from heegaard_genus.topology.hyperbolic.fixed_arcs import FixedArc
from heegaard_genus.topology.hyperbolic.involutions import Quotient
from heegaard_genus.topology.hyperbolic.ways import Way
from heegaard_genus.topology.triangulations.homology import least_generators

from .witnesses import (
    Covers,
    Reflections,
    Search,
    Tensors,
    canonical_triangulation,
    refutations,
    witness_by,
    witnesses_by,
)

# With four meridians for seeds this allows `Reflections` up to 31, and `Tensors` up to 17.
_EFFORT = 3 * 10**7

# Roughly in the order of their cost.
_SEARCHES_WITH_ONE_CUSP: Sequence[Search] = (
    Covers(range(1, 6)),
    *map(Reflections, (3, 5, 7, 11, 13)),
    *map(Tensors, (5, 7, 11)),
    *map(Reflections, (17, 19)),
    Tensors(13),
    Covers(range(6, 7)),
    *map(Reflections, (23, 29, 31)),
    Tensors(17),
    Covers(range(7, 8)),
)
# More cusps give the group more maps to PGL(2, p), so small primes nearly always serve.
_MODULES_WITH_MORE_CUSPS: Sequence[Search] = (
    *map(Reflections, (3, 5, 7)),
    Tensors(7),
    Reflections(11),
)
_COVERS_WITH_MORE_CUSPS: Sequence[Search] = (Covers(range(1, 5)),)

_ARC_COVER_DEGREES = range(1, 7)
_MOST_ARC_COVERS = 1000  # a free group of rank 2 has 758 of those degrees


@cusped_only
def larger_witnesses(attempt: Attempt) -> Bounds:
    """With one cusp, yield genus at least 3 if larger searches refute every involution."""
    if attempt.interval.cusps > 1 or not attempt.interval.is_open_at(2):
        return
    canonical = canonical_triangulation(attempt)
    if canonical is None:
        return
    find = partial(witness_by, _SEARCHES_WITH_ONE_CUSP, _EFFORT)
    witnesses = witnesses_by(find, canonical, cusps_together=False)
    if witnesses is not None:
        certificate = Symmetry(canonical=canonical.isoSig(), witnesses=witnesses)
        yield Lower(3, attempt.route.attach(certificate))


@cusped_only
def witnesses_on_both_sides(attempt: Attempt) -> Bounds:
    """With several cusps, yield genus at least 3 if modules or covers refute every involution."""
    if attempt.interval.cusps == 1 or not attempt.interval.is_open_at(2):
        return
    canonical = canonical_triangulation(attempt)
    if canonical is None:
        return
    find = partial(_witness_on_both_sides, canonical)
    witnesses = witnesses_by(find, canonical, cusps_together=False)
    if witnesses is not None:
        certificate = SymmetrySides(canonical=canonical.isoSig(), witnesses=witnesses)
        yield Lower(3, attempt.route.attach(certificate))


def _witness_on_both_sides(
    canonical: regina.Triangulation3, quotient: Quotient, ways: list[Way]
) -> Witness | None:
    """The first module with too many cocycles that also moves every cusp, or else a cover."""
    search = partial(refutations, quotient.complex, quotient.meridians, effort=_EFFORT)
    module_searches = _MODULES_WITH_MORE_CUSPS if quotient.cusps <= MOST_CUSPS else ()
    modules = search(as_if_together(ways), module_searches)
    for found in chain(modules, search(ways, _COVERS_WITH_MORE_CUSPS)):
        witness = found.against(quotient)
        if refutes_on_both_sides(witness, canonical, quotient, ways):
            return witness
    return None


@cusped_only
def fixed_arcs(attempt: Attempt) -> Bounds:
    """With two cusps, yield tunnel number at least 2 if no arc of an involution is a tunnel."""
    if attempt.interval.cusps != 2 or not attempt.interval.together.is_open_at(2):
        return
    canonical = canonical_triangulation(attempt)
    if canonical is None:
        return
    covers = []
    for arc in possible_tunnels(canonical):
        cover = _cover_against(arc)
        if cover is None:
            return
        covers.append(cover)
    certificate = FixedArcs(canonical=canonical.isoSig(), covers=covers)
    yield Lower(3, attempt.route.attach(certificate), cusps_together=True)


def _cover_against(arc: FixedArc) -> ArcCover | None:
    """A cover of the arc's complement with too much homology for a handlebody of genus 2."""
    group = ShortPresentation(arc.complement)
    if group.generators <= 2:  # then there is none
        return None
    loops_at_one_vertex = [(0, 0)] * group.generators
    for action in islice(group.actions(_ARC_COVER_DEGREES), _MOST_ARC_COVERS):
        degree = len(action[0])
        homology = cover_homology(loops_at_one_vertex, group.relators, action)
        if homology is not None and genus_from_cover(least_generators(homology), degree) > 2:
            edges_by_permutation = defaultdict(list)
            for edge, permutation in enumerate(group.on_edges(action)):
                if list(permutation) != list(range(degree)):
                    edges_by_permutation[tuple(permutation)].append(edge)
            moving: list[tuple[Permutation, list[int]]] = [
                (list(each), edges) for each, edges in edges_by_permutation.items()
            ]
            return ArcCover(edge=arc.edge, degree=degree, moving=moving)
    return None
