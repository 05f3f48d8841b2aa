"""The complete list of the charts near a point.

This is section 5 of docs/half-turns.md. `atlas.py` defines charts and neighbours.
"""

from __future__ import annotations

from flint import acb_mat, arb

from .atlas import Atlas, Chart, Charts
from .matrices import cosh_distance, position

_MOST_CHARTS = 200_000  # in one list, which limits the memory


def charts_near(atlas: Atlas, view: acb_mat, cosh_reach: arb) -> list[Chart]:
    """Every chart whose centre is within reach of the point at which `view` is a frame.

    They are seen from that frame. The list may hold some farther charts too, and repeats.

    We start with the neighbours of one chart that holds the point. Those include all the charts
    that hold it. If a chart misses the point, then the segment from its centre to the point crosses
    its sphere inside one of the covering caps, and the centre of that cap's chart is nearer to the
    point. So each chart within reach is found from a nearer one, by a step outwards.
    """
    if not cosh_reach.is_finite():
        raise ArithmeticError("there are too few bits to bound a distance")
    start = atlas.chart_at(view)
    found: list[Chart] = []
    known = Charts()

    def step_from(here: Chart, step: Chart) -> None:
        frame = here.frame * step.frame
        if not known.holds(step.base, frame):
            found.append(Chart.of(step.base, here.word + step.word, frame))
            known.add(found[-1])

    point = position(start.inverse)
    for step, centre in atlas.neighbours[start.base]:
        if not cosh_distance(centre, point) > cosh_reach:
            step_from(start, step)
    for here in found:  # which grows meanwhile
        if len(found) > _MOST_CHARTS:
            raise ArithmeticError("there are too many charts to list")
        point = position(here.inverse)
        so_far, steps = point[0], atlas.outwards[here.base]
        for step, distance in zip(steps.charts, steps.cosh_distances(point), strict=True):
            if not (distance > cosh_reach or distance < so_far):
                step_from(here, step)
    return found
