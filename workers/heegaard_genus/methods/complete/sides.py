"""Is a candidate a Heegaard surface? And if it is, what is its certificate?

The triangulation is that of a `SurfaceSpace`. So it is orientable, and either closed with just one
vertex, or ideal with a cusp at every vertex. `almost_normal` defines a candidate and its tube.

A candidate cuts the manifold into two *sides*, numbered 0 and 1. Side 0 holds the triangulation's
first vertex. The candidate is a Heegaard surface exactly when both sides are compression bodies,
which for a side with no cusp means a handlebody.

A side of genus g with k cusps is a compression body exactly when its group is a free product of k
copies of Z² and g − k of Z (see docs/cusped.md). So the test is of the groups. Regina cuts along
the surface only where the groups do not tell.

The glossary in `methods/__init__.py` defines *route*.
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
from heegaard_genus.topology.groups.free_groups import (
    REFUTED,
    Recognition,
    recognition_of_simplified,
    simplified_once,
)
from heegaard_genus.topology.structures.compression_bodies import (
    leaves_compression_bodies,
    sides_in_doubt,
)
from heegaard_genus.topology.surfaces import cells
from heegaard_genus.topology.surfaces.coordinates import Segment, Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.tubing import in_gadget, non_parallel
from heegaard_genus.topology.triangulations.complement import pieces_of_complement

from .almost_normal import NO_TUBE, Candidate, genus_of, is_connected, isotopy_classes
from .hypotheses import Undecided

# What it costs to present a second side's group, in the units of `groups.costs`. The first
# side's tests that cost less are run before that, as they may spare it.
_COST_OF_SECOND_SIDE = 3e5
# Roughly how many tubes on one surface share the test of the side that gains them.
_TUBES_SHARING_A_SIDE = 20
_MOST_RECOGNISED = 25  # tetrahedra in a side, past which Regina's recognition may never return


def _side_of_each_vertex(space: SurfaceSpace, surface: Surface) -> list[int]:
    """For each vertex of the triangulation, the side of this separating surface that holds it."""
    return space.colours(space.weights(surface)).tolist()


def side_group(space: SurfaceSpace, candidate: Candidate, side: int) -> tuple[int, Array]:
    """A presentation of one side's fundamental group: the number of generators, and the relators.

    The relators are in one array, with a 0 after each.
    """
    surface = candidate.surface
    outside = space.outside(surface, side)  # for each corner: 0 if on this side, and else 1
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
        side_of_cusp = _side_of_each_vertex(space, candidate.surface)
        cusps = side_of_cusp.count(side)
    else:
        cusps = space.cusps if side == 0 else 0
    group = simplified_once(*side_group(space, candidate, side))
    if cusps == 0 and group.is_plainly_not_free():  # as most are, so this saves the time below
        return REFUTED
    # The number of Z's matters: a handlebody summed with S²×S¹ has a free group too.
    free_rank = genus_of(space, candidate) - cusps
    return recognition_of_simplified(group, free_rank, cusps)


def is_compression_body(space: SurfaceSpace, candidate: Candidate, side: int) -> bool | None:
    """Test the side by its group. True and False are proofs, and None means undecided."""
    return recognition(space, candidate, side).finish()


def is_splitting(space: SurfaceSpace, candidate: Candidate) -> bool:
    """`Sides.is_splitting`, for a single candidate."""
    return Sides(space).is_splitting(candidate)


@dataclass
class _TubedSurface:
    """A normal surface whose tubes are being tested, and what those tests share."""

    surface: Surface
    side_of_vertex: list[int]
    has_euler_zero: bool
    isotopy_class: dict[Segment, int]  # of the tube along each segment
    refuted_classes: set[int] = field(default_factory=set)
    # A tube is drilled out of one side, and the other side *gains* it as a 1-handle. The handle
    # adds a Z to that side's group, or else joins that side's two regions, and so gives the free
    # product of their groups. Neither depends on where the tube runs. So one test of a side serves
    # for all the tubes that the side gains.
    test_when_gaining: dict[int, Recognition] = field(default_factory=dict)

    @classmethod
    def of(cls, space: SurfaceSpace, surface: Surface) -> _TubedSurface:
        return cls(
            surface,
            side_of_vertex=_side_of_each_vertex(space, surface),
            has_euler_zero=space.euler(surface) == 0,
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
            # The order is only tuning: side 1 tends to fail more often, which spares side 0.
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
        # From the edge's first vertex to the tube, we cross the surface `depth` times.
        side_at_start = tubed.side_of_vertex[space.ends[edge][0]]
        drilled = side_at_start if depth % 2 == 0 else 1 - side_at_start
        gaining = 1 - drilled
        if tubed.has_euler_zero:  # then the side that gains the tube is nearly always a handlebody
            return self._decide(candidate, drilled, recognition(space, candidate, drilled))
        if gaining not in tubed.test_when_gaining:
            tubed.test_when_gaining[gaining] = recognition(space, candidate, gaining)
        shared_test = tubed.test_when_gaining[gaining]
        return self._decide(candidate, gaining, shared_test, _TUBES_SHARING_A_SIDE)

    def _decide(
        self, candidate: Candidate, first_side: int, first: Recognition, shared_by: int = 1
    ) -> bool:
        """Run both sides' tests, the cheapest step first, until one refutes or both have ended.

        `first` is the test of `first_side`, and `shared_by` candidates share its cost.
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
        """Accept a candidate whose sides have both been shown to be compression bodies.

        The checker simplifies the groups by code of its own, which may fail. In a closed manifold
        it then falls back on Regina's exact recognition, so this returns True with no further test.
        A side with cusps has no such fallback. So in a cusped manifold this builds the certificate,
        runs the checker's test of the groups, and raises Undecided if that leaves a side in doubt.
        Another candidate may then do better.
        """
        if self._space.cusps:
            surface = _in_regina(self._space, candidate)
            if sides_in_doubt(surface, pieces_of_complement(surface)):
                raise Undecided("a splitting was found, but the checker cannot confirm it")
        return True

    def _by_cutting(self, candidate: Candidate) -> bool:
        """Decide by the checker's test, which has Regina cut along the surface; or raise Undecided.

        That test always decides if the sides are small and have no cusps.
        """
        surface = _in_regina(self._space, candidate)
        sides = pieces_of_complement(surface)
        verdict = leaves_compression_bodies(surface, sides, self._most_recognised)
        if verdict is None:
            raise Undecided("a side of one surface could be neither recognised nor refuted")
        return verdict


def splitting_bound(route: Route, space: SurfaceSpace, candidate: Candidate) -> Upper:
    """The upper bound from a candidate at the end of this route that is a Heegaard surface."""
    certificate = route.attach(certificate_of(space, candidate))
    together = space.cusps > 1 and space.keeps_together(candidate.surface)
    return Upper(genus_of(space, candidate), certificate, cusps_together=together)


def certificate_of(space: SurfaceSpace, candidate: Candidate) -> BySurface:
    """The certificate that claims that this candidate is a Heegaard surface. Nothing is tested.

    A tube between two copies of one surface has no certificate, and raises Undecided.
    """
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

    # Otherwise the tube joins parallel discs wherever it is slid, so the region between the discs
    # is an I-bundle over a closed surface. If our surface is connected then the bundle is twisted,
    # and halving the coordinates gives its one-sided core. If not, the bundle is a product.
    if is_connected(space, surface):
        kind = CuspedOneSidedSplitting if space.cusps else OneSidedSplitting
        return kind(surface=(surface // 2).ravel().tolist())
    raise Undecided("a tube between two copies of one surface has no normal form")


def _in_regina(space: SurfaceSpace, candidate: Candidate) -> regina.NormalSurface:
    """The surface that the candidate's certificate would show to the checker."""
    return certificate_of(space, candidate).surface_in(space.tri)


def cut_along(space: SurfaceSpace, candidate: Candidate) -> list[regina.Triangulation3]:
    """The candidate's sides, as Regina triangulates them.

    For the tubed double of a one-sided surface there is just one piece, the complement of that
    surface. The candidate is a Heegaard surface exactly when that piece is a compression body.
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
