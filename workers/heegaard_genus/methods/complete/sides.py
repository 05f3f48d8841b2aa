"""Is a candidate a Heegaard surface? And if it is, what is its certificate?

A candidate cuts the manifold into two *sides*, numbered 0 and 1. Side 0 holds the triangulation's
first vertex. The candidate is a Heegaard surface exactly when both sides are compression bodies,
which for a side with no cusp means a handlebody.

A side of genus g with k cusps is one exactly when its group is a free product of k copies of Z² and
g − k of Z (see docs/cusped.md). So the test is of the groups. Regina cuts along the surface only
where they do not tell.
"""

from __future__ import annotations

from dataclasses import dataclass, field

import regina

from heegaard_genus.certificates.by_surface import BySurface
from heegaard_genus.certificates.closed.splittings import (
    NormalSplitting,
    OctagonSplitting,
    OneSidedSplitting,
    TubeSplitting,
)
from heegaard_genus.certificates.cusped.splittings import (
    CuspedNormalSplitting,
    CuspedOctagonSplitting,
    CuspedOneSidedSplitting,
    CuspedTubeSplitting,
)
from heegaard_genus.methods.interval import Upper
from heegaard_genus.methods.walk import Route
from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.groups.free_groups import Recognition, recognition_of
from heegaard_genus.topology.structures.compression_bodies import (
    leaves_compression_bodies,
    sides_in_doubt,
)
from heegaard_genus.topology.surfaces import cells
from heegaard_genus.topology.surfaces.coordinates import Segment, Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.tubing import in_gadget, non_parallel

from .almost_normal import NO_TUBE, Candidate, genus_of, is_connected, isotopy_classes
from .hypotheses import Undecided

# What it costs to present a second side's group, in the units of `groups.costs`. The first
# side's tests that cost less are run before that, as they may spare it.
_COST_OF_SECOND_SIDE = 3e5
# About so many tubes on one surface share the side that gains them, and so the cost of its tests.
_TUBES_SHARING_A_SIDE = 20
_MOST_RECOGNISED = 25  # tetrahedra in a side, past which Regina's recognition may never return


def side_group(space: SurfaceSpace, candidate: Candidate, side: int) -> tuple[int, Array]:
    """A presentation of one side's fundamental group: the number of generators, and the relators.

    The relators are in one array, with a 0 after each.
    """
    surface = candidate.surface
    outside = space.outside(surface, side)
    holds_a_finite_vertex = not space.cusps and side == 0
    edge, depth = candidate.tube or NO_TUBE
    return cells.presentation(
        space.faces,
        space.around,
        space.on_edges,
        surface,
        outside,
        holds_a_finite_vertex,
        edge,
        depth,
    )


def recognition(space: SurfaceSpace, candidate: Candidate, side: int) -> Recognition:
    """The test, to be run a step at a time, of whether the side has a compression body's group."""
    if space.cusps > 1:
        side_of_cusp = space.colours(space.weights(candidate.surface)).tolist()
        cusps = side_of_cusp.count(side)
    else:
        cusps = space.cusps if side == 0 else 0
    generators, relators = side_group(space, candidate, side)
    # The number of Z's matters: a handlebody summed with S²×S¹ has a free group too.
    free_rank = genus_of(space, candidate) - cusps
    return recognition_of(generators, relators, free_rank, cusps)


def is_compression_body(space: SurfaceSpace, candidate: Candidate, side: int) -> bool | None:
    """Whether the side is one. True and False are proofs; None means its group did not tell."""
    return recognition(space, candidate, side).finish()


def is_splitting(space: SurfaceSpace, candidate: Candidate) -> bool:
    """`Sides.is_splitting`, for a single candidate."""
    return Sides(space).is_splitting(candidate)


@dataclass
class _TubedSurface:
    """A normal surface whose tubes are being tested, and what those tests share."""

    surface: Surface
    side_of_vertex: list[int]
    is_tori: bool  # whether its χ is 0
    isotopy_class: dict[Segment, int]  # of the tube along each segment
    refuted_classes: set[int] = field(default_factory=set)
    # A tube is drilled out of one side, and the other *gains* it as a 1-handle. That adds a Z to
    # its group wherever the tube runs, so each side needs only one test for all that it gains.
    test_when_gaining: dict[int, Recognition] = field(default_factory=dict)

    @classmethod
    def of(cls, space: SurfaceSpace, surface: Surface) -> _TubedSurface:
        return cls(
            surface,
            side_of_vertex=space.colours(space.weights(surface)).tolist(),
            is_tori=space.euler(surface) == 0,
            isotopy_class=isotopy_classes(space, surface),
        )


class Sides:
    """Tests the candidates of one triangulation.

    Tubes on one surface share work, so it is quickest to give them one after another. Where the
    groups do not tell, Regina is asked about sides of up to `most_recognised` tetrahedra.
    """

    def __init__(self, space: SurfaceSpace, most_recognised: float = _MOST_RECOGNISED) -> None:
        self._space = space
        self._most_recognised = most_recognised
        self._tubed: _TubedSurface | None = None  # that of the latest candidate with a tube

    def is_splitting(self, candidate: Candidate) -> bool:
        """Whether the candidate is a Heegaard surface.

        True and False are both proofs. Where there is neither, this raises Undecided.
        """
        if candidate.tube is None:
            # Side 1 is the likelier to fail.
            return self._decide(candidate, 1, recognition(self._space, candidate, 1))
        if self._tubed is None or self._tubed.surface is not candidate.surface:
            self._tubed = _TubedSurface.of(self._space, candidate.surface)
        isotopy_class = self._tubed.isotopy_class[candidate.tube]
        if isotopy_class in self._tubed.refuted_classes:
            return False
        verdict = self._decide_with_tube(candidate, candidate.tube, self._tubed)
        if not verdict:
            self._tubed.refuted_classes.add(isotopy_class)
        return verdict

    def _decide_with_tube(self, candidate: Candidate, tube: Segment, tubed: _TubedSurface) -> bool:
        """Choose which side to test first, and decide."""
        space = self._space
        edge, depth = tube
        # Along the edge from its first vertex, each point of the surface leads to the other side.
        drilled = (tubed.side_of_vertex[space.ends[edge][0]] + depth) % 2
        gaining = 1 - drilled
        if tubed.is_tori:  # then the side that gains the tube is nearly always a handlebody
            return self._decide(candidate, drilled, recognition(space, candidate, drilled))
        if gaining not in tubed.test_when_gaining:
            tubed.test_when_gaining[gaining] = recognition(space, candidate, gaining)
        shared_test = tubed.test_when_gaining[gaining]
        return self._decide(candidate, gaining, shared_test, _TUBES_SHARING_A_SIDE)

    def _decide(
        self, candidate: Candidate, first_side: int, first: Recognition, shared_by: int = 1
    ) -> bool:
        """Run both sides' tests, the cheapest step first, until one refutes or both have ended.

        `first` is the test of `first_side`, and its cost is shared by so many candidates.
        """
        while first.next_step_cost < _COST_OF_SECOND_SIDE:
            first.step()
        if first.verdict is False:
            return False
        second = recognition(self._space, candidate, 1 - first_side)
        while first.verdict is not False and second.verdict is not False:
            cheaper = first if first.next_step_cost / shared_by <= second.next_step_cost else second
            if cheaper.finished:  # neither has a step left
                if first.verdict and second.verdict:
                    return self._confirm(candidate)
                return self._by_cutting(candidate)
            cheaper.step()
        return False

    def _confirm(self, candidate: Candidate) -> bool:
        """Return True for a Heegaard surface, or raise Undecided if the checker would refuse it.

        The checker simplifies the groups by code of its own. Where that fails it can fall back on
        Regina, but not for a side with cusps. Another candidate will then do better.
        """
        if self._space.cusps and sides_in_doubt(_in_regina(self._space, candidate)):
            raise Undecided("a splitting was found, but the checker cannot confirm it")
        return True

    def _by_cutting(self, candidate: Candidate) -> bool:
        """The fallback, which always decides for small sides with no cusps; or Undecided."""
        surface = _in_regina(self._space, candidate)
        verdict = leaves_compression_bodies(surface, self._most_recognised)
        if verdict is None:
            raise Undecided("a side of one surface could be neither recognised nor refuted")
        return verdict


def splitting_bound(route: Route, space: SurfaceSpace, candidate: Candidate) -> Upper:
    """The upper bound from a candidate at the end of this route that is a Heegaard surface."""
    certificate = route.attach(certificate_of(space, candidate))
    together = space.cusps > 1 and space.keeps_together(candidate.surface)
    return Upper(genus_of(space, candidate), certificate, cusps_together=together)


def certificate_of(space: SurfaceSpace, candidate: Candidate) -> BySurface:
    """The certificate that claims that this candidate is a Heegaard surface."""
    surface = candidate.surface
    kind: type[BySurface]
    if candidate.tube is None:
        if octagons(surface):
            kind = CuspedOctagonSplitting if space.cusps else OctagonSplitting
        else:
            kind = CuspedNormalSplitting if space.cusps else NormalSplitting
        return kind(surface=surface.ravel().tolist())

    # A tube between discs that are not parallel is a normal surface once their tetrahedron is
    # replaced by Burton and Thompson's gadget (see `topology.triangulations.gadget`).
    place = non_parallel(space, surface, candidate.tube)
    if place is not None:
        tet, discs = place
        position, normal = in_gadget(surface, tet, discs)
        kind = CuspedTubeSplitting if space.cusps else TubeSplitting
        return kind(gadget=(tet, tuple(position)), surface=normal.ravel().tolist())

    # Otherwise the tube joins parallel discs wherever it is slid. So the surface is the double of a
    # one-sided surface if it is connected, and else two copies of a two-sided one.
    if is_connected(space, surface):
        kind = CuspedOneSidedSplitting if space.cusps else OneSidedSplitting
        return kind(surface=(surface // 2).ravel().tolist())
    raise Undecided("a tube between two copies of one surface has no normal form")


def _in_regina(space: SurfaceSpace, candidate: Candidate) -> regina.NormalSurface:
    """The surface that the candidate's certificate would show to the checker."""
    return certificate_of(space, candidate).surface_in(space.tri)


def cut_along(space: SurfaceSpace, candidate: Candidate) -> list[regina.Triangulation3]:
    """The candidate's sides, as Regina triangulates them.

    For the tubed double of a one-sided surface there is just one, the complement of that surface.
    The candidate is a Heegaard surface exactly when that is a compression body.
    """
    return list(_in_regina(space, candidate).cutAlong().triangulateComponents())


def regina_genera(space: SurfaceSpace, candidate: Candidate) -> list[int]:
    """In a closed manifold, the `handlebody_genera` of the pieces that `cut_along` gives."""
    return handlebody_genera(_in_regina(space, candidate))


def handlebody_genera(surface: regina.NormalSurface) -> list[int]:
    """For each piece left by cutting along the surface: its genus if it is a handlebody, else -1.

    Regina's recognition is exact, and may be very slow.
    """
    genera = []
    for piece in surface.cutAlong().triangulateComponents():
        piece.simplify()
        genera.append(piece.recogniseHandlebody())
    return genera
