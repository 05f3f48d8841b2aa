"""What a stage is, and what the stages share while a method works on one manifold.

A stage is a function that is handed an `Attempt`, and yields the bounds that it can prove. It tests
its own preconditions, and does nothing where they fail. So it is safe at any place in any list.

The glossary in `methods/__init__.py` defines *route* and *together*.
"""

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
    """One method at work on one manifold.

    A stage never sets a bound in `interval` itself. The strategy tightens it with each bound that
    the stage yields, before the stage goes on. So a stage always sees the best bounds so far.
    """

    route: Route  # to the triangulation to work in; a stage may replace it by a better one
    interval: Interval
    rng: Random
    # Runs the same method on another manifold, such as a summand or a Dehn filling. It takes that
    # manifold's signature and interval, and tightens the interval as it is iterated.
    tighten: Callable[[str, Interval], Iterator[None]]

    # The rest are notes from one stage to the later ones. They say what is worth trying, and no
    # certificate rests on them.
    finished: bool = False  # the later stages have nothing to do, and are not run
    hypothesis_failed: bool = False  # the complete search gave no proof in some triangulation
    toroidal: bool = False  # the manifold is toroidal, so that search fails in every triangulation
    seems_hyperbolic: bool = False  # a hyperbolic structure was found, so it is likely prime
    regina_name: str = ""  # Regina's name for the manifold, once it recognises a triangulation

    @cached_property
    def is_cusped(self) -> bool:
        """Whether the manifold has cusps. If not, it is closed."""
        return bool(self.route.triangulation().isIdeal())


# What a stage yields: each bound as it is proved, and perhaps None after a try that proved nothing.
Bounds = Iterator[Bound | None]

Stage = Callable[[Attempt], Bounds]

# A stage may have further parameters, which the strategy's lists fill in with `partial`.
_Options = ParamSpec("_Options")
_StageWithOptions = Callable[Concatenate[Attempt, _Options], Bounds]


def closed_only(stage: _StageWithOptions[_Options]) -> _StageWithOptions[_Options]:
    """Make a stage do nothing on a cusped manifold."""
    return _guarded(stage, for_cusped=False)


def cusped_only(stage: _StageWithOptions[_Options]) -> _StageWithOptions[_Options]:
    """Make a stage do nothing on a closed manifold."""
    return _guarded(stage, for_cusped=True)


def _guarded(stage: _StageWithOptions[_Options], for_cusped: bool) -> _StageWithOptions[_Options]:
    @wraps(stage)
    def guarded(attempt: Attempt, /, *args: _Options.args, **kwargs: _Options.kwargs) -> Bounds:
        if attempt.is_cusped != for_cusped:
            return iter(())
        return stage(attempt, *args, **kwargs)

    return guarded


def nothing_known(isosig: str) -> Interval:
    """The interval that every manifold starts from: the bound from homology, and no splitting.

    A splitting with the cusps together, if there are any, has a handlebody for one side. That
    side's group maps onto the manifold's, so the splitting's genus is at least the number of
    generators that H1 needs.
    """
    tri = regina.Triangulation3(isosig)
    rank = homology_rank(tri)
    if not tri.isIdeal():
        return Interval(Lower(rank, Homology()))
    cusps = tri.countVertices()
    on_tunnels = Lower(rank, CuspedHomology(), cusps_together=True)
    return Interval(
        on_tunnels.on_genus(cusps),
        cusps=cusps,
        together_if_distinct=Interval(on_tunnels) if cusps > 1 else None,
    )
