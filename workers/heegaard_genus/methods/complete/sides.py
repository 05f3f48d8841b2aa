"""Is a candidate surface a Heegaard surface?"""

from __future__ import annotations

import math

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
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.tubing import in_gadget, non_parallel

from .almost_normal import Candidate, genus_of, is_connected, isotopy_classes

_ANOTHER_SIDE = 3e5  # the cost of presenting a side, as `Recognition` counts it
_RECOGNISED = 25  # tetrahedra in a side, past which Regina's recognition may never return
_TUBES = 20  # about how many candidates share the side that gains a tube


class Undecided(Exception):
    """The search cannot give a proof on this triangulation. The message says why."""


def side_group(space: SurfaceSpace, candidate: Candidate, side: int) -> tuple[int, Array]:
    """A presentation of one side's fundamental group. Side 0 holds the first vertex."""
    surface, tube = candidate.surface, candidate.tube or (-1, -1)
    outside, ball = space.outside(surface, side), not space.cusps and side == 0
    return cells.presentation(
        space.faces, space.around, space.on_edges, surface, outside, ball, *tube
    )


def recognition(space: SurfaceSpace, candidate: Candidate, side: int) -> Recognition:
    """The question whether the side is a compression body, with its cusps for inner boundary.

    Its group must be a free product of a Z² for each cusp and enough Z's to make up the genus.
    With fewer Z's it is not, and with more there are S²×S¹ summands (Kneser, Poincaré).
    """
    cusps = space.cusps * (side == 0)
    if space.cusps > 1:
        cusps = space.colours(space.weights(candidate.surface)).tolist().count(side)
    return recognition_of(
        *side_group(space, candidate, side), genus_of(space, candidate) - cusps, cusps
    )


def is_compression_body(space: SurfaceSpace, candidate: Candidate, side: int) -> bool | None:
    """Whether the side is one, or None if its group does not tell."""
    return recognition(space, candidate, side).finish()


class Sides:
    """Tests the candidates of one triangulation, which come surface by surface."""

    def __init__(self, space: SurfaceSpace, recognised: float = _RECOGNISED) -> None:
        self._space, self._recognised = space, recognised
        self._surface: Surface | None = None
        self._gaining: dict[int, Recognition] = {}
        self._refuted: set[int] = set()  # isotopy classes of that surface's tubes

    def is_splitting(self, candidate: Candidate) -> bool:
        """Whether both sides are compression bodies. Both answers are proofs; else Undecided."""
        space, surface = self._space, candidate.surface
        if candidate.tube is None:
            return self._decide(candidate)
        if surface is not self._surface:
            self._surface, self._gaining, self._refuted = surface, {}, set()
            self._colours = space.colours(space.weights(surface)).tolist()
            self._classes, self._around_tori = (
                isotopy_classes(space, surface),
                not space.euler(surface),
            )
        if (isotopy := self._classes[candidate.tube]) in self._refuted:
            return False
        if not (verdict := self._decide(candidate)):
            self._refuted.add(isotopy)
        return verdict

    def _decide(self, candidate: Candidate) -> bool:
        space = self._space
        side, first = self._first(candidate)
        while first.cost < _ANOTHER_SIDE:
            first.step()
        if first.verdict is False:
            return False
        both = [first, recognition(space, candidate, 1 - side)]
        shares = {first: _TUBES if first in self._gaining.values() else 1}
        while first.verdict is not False and both[1].verdict is not False:
            cheaper = min(both, key=lambda each: each.cost / shares.get(each, 1))
            if cheaper.cost == math.inf:
                accepted = all(each.verdict for each in both)
                return (accepted and not space.cusps) or _by_cutting(
                    space, candidate, accepted, self._recognised
                )
            cheaper.step()
        return False

    def _first(self, candidate: Candidate) -> tuple[int, Recognition]:
        """The side to try first, and the question for it."""
        space = self._space
        if candidate.tube is None:
            return 1, recognition(space, candidate, 1)  # the likelier to fail
        # The side that gains the tube as a 1-handle has one group, wherever the tube runs.
        edge, depth = candidate.tube
        side = (self._colours[space.ends[edge][0]] + depth + 1) % 2
        if self._around_tori:  # then that side is nearly always a handlebody
            return 1 - side, recognition(space, candidate, 1 - side)
        if side not in self._gaining:
            self._gaining[side] = recognition(space, candidate, side)
        return side, self._gaining[side]


def _by_cutting(
    space: SurfaceSpace, candidate: Candidate, accepted: bool, recognised: float
) -> bool:
    """The fallback, which is exact for a small side without cusps.

    A splitting that our groups have `accepted` is of use only if the checker can confirm it
    quickly. If not, another candidate will do better.
    """
    surface = certificate_of(space, candidate).surface_in(space.tri)
    if accepted:
        if sides_in_doubt(surface):
            raise Undecided("a splitting was found, but the checker cannot confirm it")
        return True
    if (verdict := leaves_compression_bodies(surface, recognised)) is None:
        raise Undecided("a side of one surface could be neither recognised nor refuted")
    return verdict


def is_splitting(space: SurfaceSpace, candidate: Candidate) -> bool:
    """Whether one candidate is a Heegaard surface."""
    return Sides(space).is_splitting(candidate)


def cut_along(space: SurfaceSpace, candidate: Candidate) -> list[regina.Triangulation3]:
    """Its sides, by Regina. For a one-sided surface's tubed double, only the side in doubt."""
    surface = certificate_of(space, candidate).surface_in(space.tri)
    return list(surface.cutAlong().triangulateComponents())


def regina_genera(space: SurfaceSpace, candidate: Candidate) -> list[int]:
    """For a closed manifold: cut along the surface, and recognise handlebodies."""
    return handlebody_genera(certificate_of(space, candidate).surface_in(space.tri))


def handlebody_genera(cut: regina.NormalSurface) -> list[int]:
    """For each piece left by cutting along the surface: its genus, or -1 if no handlebody."""
    genera = []
    for piece in cut.cutAlong().triangulateComponents():
        piece.simplify()
        genera.append(piece.recogniseHandlebody())
    return genera


def certificate_of(space: SurfaceSpace, candidate: Candidate) -> BySurface:
    """The certificate that says that this candidate is a Heegaard surface."""
    surface = candidate.surface
    kind: type[BySurface]
    if candidate.tube is None:
        if octagons(surface):
            kind = CuspedOctagonSplitting if space.cusps else OctagonSplitting
        else:
            kind = CuspedNormalSplitting if space.cusps else NormalSplitting
        return kind(surface=surface.ravel().tolist())
    if place := non_parallel(space, surface, candidate.tube):
        position, normal = in_gadget(surface, *place)
        kind = CuspedTubeSplitting if space.cusps else TubeSplitting
        return kind(gadget=(place[0], tuple(position)), surface=normal.ravel().tolist())
    if is_connected(space, surface):
        kind = CuspedOneSidedSplitting if space.cusps else OneSidedSplitting
        return kind(surface=(surface // 2).ravel().tolist())
    raise Undecided("a tube between two copies of one surface has no normal form")


def splitting_bound(route: Route, space: SurfaceSpace, candidate: Candidate) -> Upper:
    """The upper bound that a Heegaard surface gives."""
    certificate = route.attach(certificate_of(space, candidate))
    together = space.cusps > 1 and space.keeps_together(candidate.surface)
    return Upper(genus_of(space, candidate), certificate, cusps_together=together)
