"""The surface searches, each run until it has nothing more to say about an interval."""

from __future__ import annotations

from itertools import count
from random import Random

from ..bound import Bounds, Interval
from ..walk import Route, shrunk
from .coordinates import Complex
from .exhaustive import decide
from .fundamental import Fundamentals
from .paper import method_1, method_2
from .sides import Undecided

_TRIANGULATIONS = 6  # tried before we accept that the hypotheses of the complete search fail


def complete_search(route: Route, interval: Interval, rng: Random) -> Bounds:
    """Decide genus 1 and then genus 2, retriangulating where a hypothesis fails."""
    for attempt in range(_TRIANGULATIONS):
        if interval.lower.genus not in (1, 2):
            break
        route = shrunk(route, rng, elsewhere=True) if attempt else route
        fundamentals = Fundamentals(Complex(route.triangulation()))
        try:
            while interval.lower.genus in (1, 2):
                surfaces = fundamentals.down_to(2 - 2 * interval.lower.genus)
                interval.search_tetrahedra, interval.surfaces = fundamentals.cx.size, len(surfaces)
                yield decide(route, fundamentals.cx, surfaces, interval.lower)
        except Undecided as reason:
            interval.message = f"the complete search does not apply: {reason}"
    if interval.lower.genus > 2:
        interval.message = "the complete search stops at genus 2"


def paper_search(route: Route, interval: Interval, gadget: bool) -> Bounds:
    """Look for a splitting of each genus in the interval, the least first."""
    fundamentals = Fundamentals(Complex(route.triangulation()))
    interval.search_tetrahedra = fundamentals.cx.size
    for genus in count(max(1, interval.lower.genus)):
        if not interval.allows_below(genus) or genus > fundamentals.cx.size + 1:
            return
        if gadget:
            yield method_1(route, genus)
        else:
            bound = method_2(route, fundamentals, genus)
            interval.surfaces = len(fundamentals.found)
            yield bound
