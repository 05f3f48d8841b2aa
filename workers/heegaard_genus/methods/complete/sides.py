"""Is a candidate surface a Heegaard surface?"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import regina

from ...bound import Certificate, Upper
from ...check.closed.upper import certified_surface
from ...groups.free_groups import Recognition, recognition_of
from ...runtime.jit import Array
from ...structures.compression_bodies import leaves_compression_bodies, sides_in_doubt
from ...surfaces import cells
from ...surfaces.coordinates import Complex, Segment, Surface, octagons
from ...surfaces.tubing import in_gadget, non_parallel
from ..walk import Route

_ANOTHER_SIDE = 3e5  # the cost of presenting a side, as `Recognition` counts it
_RECOGNISED = 25  # tetrahedra in a side, past which Regina's recognition may never return
_TUBES = 20  # about how many candidates share the side that gains a tube


class Undecided(Exception):
    """The search cannot give a proof on this triangulation. The message says why."""


@dataclass(eq=False, slots=True)
class Candidate:
    """A normal or octagonal surface, perhaps with a tube, that is connected and separates."""

    kind: str
    surface: Surface
    tube: Segment | None = None


def components(cx: Complex, surface: Surface) -> Array:
    """The component of each point on the edges, edge after edge."""
    return cells.components(cx.faces, cx.letter, cx.on_edges, surface, False)


def isotopy_classes(cx: Complex, surface: Surface) -> dict[Segment, int]:
    """A class for each tube. Across a rectangle between parallel arcs, one slides to another."""
    weights = cx.weights(surface).tolist()
    segments = ((edge, depth) for edge, weight in enumerate(weights) for depth in range(1, weight))
    labels = cells.components(cx.faces, cx.letter, cx.on_edges, surface, True).tolist()
    return dict(zip(segments, labels, strict=True))


def is_connected(cx: Complex, surface: Surface) -> bool:
    return not np.count_nonzero(components(cx, surface))


def tube_segments(cx: Complex, surface: Surface) -> list[Segment]:
    """The segments along which a tube makes the surface connected and separating."""
    labels = components(cx, surface).tolist()
    if not cx.separates(surface) or max(labels) > 1:
        return []
    connected, segments, start = max(labels) == 0, [], 0
    for edge, weight in enumerate(cx.weights(surface).tolist()):
        for depth in range(1, weight):
            if connected or labels[start + depth - 1] != labels[start + depth]:
                segments.append((edge, depth))
        start += weight
    return segments


def closed(cx: Complex, surfaces: Iterable[Surface], kind: str = "") -> Iterator[Candidate]:
    """The connected ones among these surfaces, which separate."""
    for surface in surfaces:
        if is_connected(cx, surface):
            yield Candidate(kind or ("octagon" if octagons(surface) else "normal"), surface)


def tubed(cx: Complex, surfaces: Iterable[Surface]) -> Iterator[Candidate]:
    """Each of these normal surfaces with each tube that makes it connected and separating."""
    for surface in surfaces:
        for segment in tube_segments(cx, surface):
            yield Candidate("tube", surface, segment)


def genus_of(cx: Complex, candidate: Candidate) -> int:
    return 1 - cx.euler(candidate.surface) // 2 + (candidate.tube is not None)


def side_group(cx: Complex, candidate: Candidate, side: int) -> tuple[int, Array]:
    """A presentation of one side's fundamental group. Side 0 holds the first vertex."""
    surface, tube = candidate.surface, candidate.tube or (-1, -1)
    outside, ball = cx.outside(surface, side), not cx.cusps and side == 0
    return cells.presentation(cx.faces, cx.around, cx.on_edges, surface, outside, ball, *tube)


def recognition(cx: Complex, candidate: Candidate, side: int) -> Recognition:
    """The question whether the side is a compression body, with its cusps for inner boundary.

    Its group must be a free product of a Z² for each cusp and enough Z's to make up the genus.
    With fewer Z's it is not, and with more there are S²×S¹ summands (Kneser, Poincaré).
    """
    cusps = cx.cusps * (side == 0)
    if cx.cusps > 1:
        cusps = cx.colours(cx.weights(candidate.surface)).tolist().count(side)
    return recognition_of(*side_group(cx, candidate, side), genus_of(cx, candidate) - cusps, cusps)


def is_compression_body(cx: Complex, candidate: Candidate, side: int) -> bool | None:
    """Whether the side is one, or None if its group does not tell."""
    return recognition(cx, candidate, side).finish()


class Sides:
    """Tests the candidates of one triangulation, which come surface by surface."""

    def __init__(self, cx: Complex, recognised: float = _RECOGNISED) -> None:
        self._cx, self._recognised = cx, recognised
        self._surface: Surface | None = None
        self._gaining: dict[int, Recognition] = {}
        self._refuted: set[int] = set()  # isotopy classes of that surface's tubes

    def is_splitting(self, candidate: Candidate) -> bool:
        """Whether both sides are compression bodies. Both answers are proofs; else Undecided."""
        cx, surface = self._cx, candidate.surface
        if candidate.tube is None:
            return self._decide(candidate)
        if surface is not self._surface:
            self._surface, self._gaining, self._refuted = surface, {}, set()
            self._colours = cx.colours(cx.weights(surface)).tolist()
            self._classes, self._around_tori = isotopy_classes(cx, surface), not cx.euler(surface)
        if (isotopy := self._classes[candidate.tube]) in self._refuted:
            return False
        if not (verdict := self._decide(candidate)):
            self._refuted.add(isotopy)
        return verdict

    def _decide(self, candidate: Candidate) -> bool:
        cx = self._cx
        side, first = self._first(candidate)
        while first.cost < _ANOTHER_SIDE:
            first.step()
        if first.verdict is False:
            return False
        both = [first, recognition(cx, candidate, 1 - side)]
        shares = {first: _TUBES if first in self._gaining.values() else 1}
        while first.verdict is not False and both[1].verdict is not False:
            cheaper = min(both, key=lambda each: each.cost / shares.get(each, 1))
            if cheaper.cost == math.inf:
                accepted = all(each.verdict for each in both)
                return (accepted and not cx.cusps) or _by_cutting(
                    cx, candidate, accepted, self._recognised
                )
            cheaper.step()
        return False

    def _first(self, candidate: Candidate) -> tuple[int, Recognition]:
        """The side to try first, and the question for it."""
        cx = self._cx
        if candidate.tube is None:
            return 1, recognition(cx, candidate, 1)  # the likelier to fail
        # The side that gains the tube as a 1-handle has one group, wherever the tube runs.
        edge, depth = candidate.tube
        side = (self._colours[cx.ends[edge][0]] + depth + 1) % 2
        if self._around_tori:  # then that side is nearly always a handlebody
            return 1 - side, recognition(cx, candidate, 1 - side)
        if side not in self._gaining:
            self._gaining[side] = recognition(cx, candidate, side)
        return side, self._gaining[side]


def _by_cutting(cx: Complex, candidate: Candidate, accepted: bool, recognised: float) -> bool:
    """The fallback, which is exact for a small side without cusps.

    A splitting that our groups have `accepted` is of use only if the checker can confirm it
    quickly. If not, another candidate will do better.
    """
    surface = certified_surface(cx.tri, _fields(cx, candidate))
    if accepted:
        if sides_in_doubt(surface):
            raise Undecided("a splitting was found, but the checker cannot confirm it")
        return True
    if (verdict := leaves_compression_bodies(surface, recognised)) is None:
        raise Undecided("a side of one surface could be neither recognised nor refuted")
    return verdict


def is_splitting(cx: Complex, candidate: Candidate) -> bool:
    """Whether one candidate is a Heegaard surface."""
    return Sides(cx).is_splitting(candidate)


def cut_along(cx: Complex, candidate: Candidate) -> list[regina.Triangulation3]:
    """Its sides, by Regina. For a one-sided surface's tubed double, only the side in doubt."""
    surface = certified_surface(cx.tri, _fields(cx, candidate))
    return list(surface.cutAlong().triangulateComponents())


def regina_genera(cx: Complex, candidate: Candidate) -> list[int]:
    """For a closed manifold: cut along the surface, and recognise handlebodies."""
    return handlebody_genera(certified_surface(cx.tri, _fields(cx, candidate)))


def handlebody_genera(cut: regina.NormalSurface) -> list[int]:
    """For each piece left by cutting along the surface: its genus, or -1 if no handlebody."""
    genera = []
    for piece in cut.cutAlong().triangulateComponents():
        piece.simplify()
        genera.append(piece.recogniseHandlebody())
    return genera


def _fields(cx: Complex, candidate: Candidate) -> Certificate:
    surface = candidate.surface
    if candidate.tube is None:
        kind = "octagon" if octagons(surface) else "normal-surface"
        return {"kind": kind, "surface": surface.ravel().tolist()}
    if place := non_parallel(cx, surface, candidate.tube):
        position, normal = in_gadget(surface, *place)
        return {"kind": "tube", "gadget": [place[0], position], "surface": normal.ravel().tolist()}
    if is_connected(cx, surface):
        return {"kind": "one-sided", "surface": (surface // 2).ravel().tolist()}
    raise Undecided("a tube between two copies of one surface has no normal form")


def splitting_bound(route: Route, cx: Complex, candidate: Candidate) -> Upper:
    """The upper bound that a Heegaard surface gives."""
    certificate = route.certificate(**_fields(cx, candidate))
    together = cx.cusps > 1 and cx.keeps_together(candidate.surface)
    return Upper(genus_of(cx, candidate), certificate, one_side=together)
