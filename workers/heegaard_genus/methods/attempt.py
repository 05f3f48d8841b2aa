"""One method at work on one manifold: what its stages share."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, wraps
from random import Random
from typing import Concatenate, ParamSpec

import regina

from heegaard_genus.certificates.closed.algebra import Homology
from heegaard_genus.certificates.cusped.algebra import CuspedHomology
from heegaard_genus.methods.interval import Bound, Interval, Lower
from heegaard_genus.topology.triangulations.homology import homology_rank

from .walk import Route


@dataclass
class Attempt:
    """The strategy tightens `interval` with each bound before it asks a stage for the next."""

    route: Route  # to the best triangulation so far
    interval: Interval
    rng: Random
    tighten: Callable[[str, Interval], Iterator[None]]  # the same method, on another manifold
    finished: bool = False  # set by a stage that leaves the later ones nothing to do
    hypothesis_failed: bool = False  # whether the complete search has met a failed hypothesis
    toroidal: bool = False  # once proved, no triangulation is fit for it
    regina_name: str = ""  # Regina's, once a triangulation is recognised

    @cached_property
    def is_cusped(self) -> bool:
        """Read from the triangulation, since an interval on the tunnel number counts no cusps."""
        return bool(self.route.triangulation().isIdeal())


# Bounds as they are proved, and None where a try proved nothing.
Bounds = Iterator[Bound | None]

# A stage does nothing where its preconditions fail, so it is safe at any place in any list.
# One that is not for both closed and cusped manifolds says so with a decorator from below.
Stage = Callable[[Attempt], Bounds]

_Options = ParamSpec("_Options")
_StageWithOptions = Callable[Concatenate[Attempt, _Options], Bounds]


def closed_only(stage: _StageWithOptions[_Options]) -> _StageWithOptions[_Options]:
    """Make a stage do nothing on a cusped manifold."""
    return _for_one_kind(stage, cusped=False)


def cusped_only(stage: _StageWithOptions[_Options]) -> _StageWithOptions[_Options]:
    """Make a stage do nothing on a closed manifold."""
    return _for_one_kind(stage, cusped=True)


def _for_one_kind(stage: _StageWithOptions[_Options], cusped: bool) -> _StageWithOptions[_Options]:
    @wraps(stage)
    def guarded(attempt: Attempt, /, *args: _Options.args, **kwargs: _Options.kwargs) -> Bounds:
        return stage(attempt, *args, **kwargs) if attempt.is_cusped == cusped else iter(())

    return guarded


def nothing_known(isosig: str) -> Interval:
    """The interval that every manifold starts from: its homology's rank, and no splitting."""
    tri = regina.Triangulation3(isosig)
    rank, certificate = homology_rank(tri), CuspedHomology() if tri.isIdeal() else Homology()
    cusps = tri.countVertices() if tri.isIdeal() else 0
    tunnels = Interval(Lower(rank, certificate, cusps_together=True)) if cusps > 1 else None
    return Interval(
        Lower(rank - cusps // 2, certificate), cusps=cusps, together_if_distinct=tunnels
    )
