"""A cover of hyperbolic space by round charts, in which every overlap is provably known.

This is section 4 of docs/half-turns.md. A few *base charts* are open round balls of one radius,
each with a frame at its centre. A *chart* is the image of base chart k under an element g of G, and
has the frame g·F_k. Two charts count as the same only if both g and k agree.
"""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import dataclass
from typing import NamedTuple

from flint import acb_mat, arb, arb_mat

from heegaard_genus.topology.groups.tietze import freely_reduced, inverse
from heegaard_genus.topology.triangulations.skeleton import Word

from .caps import covering_caps
from .equality import is_identity, is_surely_identity, require_isolated_identity
from .group import Group
from .matrices import IDENTITY, Point, cosh_distance, inverted, position

_MOST_NEIGHBOURS = 1000  # of one chart. About 40 are usual.
_KEYS_PER_UNIT = 10**6  # in `Charts`


class Join(NamedTuple):
    """A claim that base chart `first` meets the image of base chart `second` under the word."""

    first: int
    word: Word
    second: int


@dataclass(slots=True)
class Chart:
    """The chart g·(base chart), as seen from some frame V."""

    base: int
    word: Word  # spells g
    frame: acb_mat  # V⁻¹·g·F_base
    inverse: acb_mat  # of that

    @classmethod
    def of(cls, base: int, word: Word, frame: acb_mat) -> Chart:
        """The chart with this frame, whose balls must be narrow enough to prove it itself."""
        chart = cls(base, freely_reduced(word), frame, inverted(frame))
        if not is_surely_identity(chart.inverse * frame):
            raise ArithmeticError("there are too few bits to tell the charts apart")
        return chart


class Charts:
    """A set of charts that are seen from one frame.

    A rounded number suggests which of them a new one might equal, and the balls must prove it. So
    at worst a chart is held twice, and none is ever lost.
    """

    def __init__(self) -> None:
        self._by_key: dict[tuple[int, int], list[Chart]] = defaultdict(list)

    def holds(self, base: int, frame: acb_mat) -> bool:
        """True proves that this chart is in the set."""
        for chart in self._by_key[self._key(base, frame)]:
            if is_surely_identity(chart.inverse * frame):
                return True
        return False

    def add(self, chart: Chart) -> None:
        """Put a chart in the set."""
        self._by_key[self._key(chart.base, chart.frame)].append(chart)

    @staticmethod
    def _key(base: int, frame: acb_mat) -> tuple[int, int]:
        return base, round(_KEYS_PER_UNIT * abs(complex(frame[0, 0])))  # which ignores the sign


class Neighbour(NamedTuple):
    """A chart that is known to meet a base chart, and its centre, in that base chart's frame."""

    chart: Chart
    centre: Point


class Steps:
    """Some neighbours of a base chart, arranged to be measured against a point all at once."""

    def __init__(self, neighbours: list[Neighbour]) -> None:
        self.charts = [chart for chart, _ in neighbours]
        self._rows = arb_mat([[t, -x, -y, -z] for _, (t, x, y, z) in neighbours])

    def cosh_distances(self, point: Point) -> list[arb]:
        """From each one's centre to a point, which is seen from the base chart."""
        return (self._rows * arb_mat(4, 1, point)).entries() if self.charts else []


def walk_towards(view: acb_mat, first_frame: acb_mat, steps: list[Steps]) -> Chart:
    """The chart at which a walk towards the point with the frame `view` ends, seen from there.

    The walk starts at base chart 0, and takes the best of its `steps` for as long as that is
    nearer.
    """
    here = Chart.of(0, [], inverted(view) * first_frame)
    while True:
        point = position(here.inverse)
        distances = steps[here.base].cosh_distances(point)
        nearest = min(range(len(distances)), key=lambda place: float(distances[place]))
        if not distances[nearest] < point[0]:
            return here
        step = steps[here.base].charts[nearest]
        here = Chart.of(step.base, here.word + step.word, here.frame * step.frame)


class Overlaps:
    """Base charts, and the *neighbours* of each: the charts that are known to meet it.

    Each chart is its own neighbour. The neighbours of g·(base chart) are the images under g of the
    base chart's. This class keeps to one rule: **two neighbours of a chart that meet are
    neighbours**.
    """

    def __init__(self, group: Group, radius: arb) -> None:
        self.group = group
        self.radius = radius
        self.cosh_diameter = (2 * radius).cosh()  # charts meet if their centres are nearer
        self.frames: list[acb_mat] = []
        self.neighbours: list[list[Neighbour]] = []
        self._known: list[Charts] = []

    def add_base(self, frame: acb_mat) -> None:
        """Add a base chart with this frame."""
        require_isolated_identity(self.group, [frame])
        itself = Chart.of(len(self.frames), [], IDENTITY)
        self.frames.append(frame)
        self.neighbours.append([Neighbour(itself, position(IDENTITY))])
        self._known.append(Charts())
        self._known[-1].add(itself)

    def join(self, join: Join) -> bool:
        """Make two charts neighbours, and apply the rule. Returns False if they already were."""
        first, word, second = join
        frame = inverted(self.frames[first]) * self.group.matrix(word) * self.frames[second]
        if not position(frame)[0] < self.cosh_diameter:
            raise ArithmeticError("two charts that are joined are not shown to meet")
        if self._known[first].holds(second, frame):
            return False
        waiting = deque([(first, Chart.of(second, word, frame))])
        self._known[first].add(waiting[0][1])
        while waiting:
            waiting += self._add_neighbour(*waiting.popleft())
        return True

    def _add_neighbour(self, base: int, new: Chart) -> list[tuple[int, Chart]]:
        """Record a neighbour of a base chart, and return the new pairs that the rule then asks for.

        The base chart is among its own neighbours, so the rule also makes the relation symmetric.
        """
        neighbours = self.neighbours[base]
        if len(neighbours) > _MOST_NEIGHBOURS:
            raise ArithmeticError("a chart has too many neighbours to check")
        centre, known = position(new.frame), self._known[new.base]
        consequences = []
        for old, old_centre in neighbours:
            apart = cosh_distance(centre, old_centre)
            if apart > self.cosh_diameter:
                continue
            if not apart < self.cosh_diameter:
                raise ArithmeticError("it is undecided whether two charts meet")
            old_from_new = new.inverse * old.frame
            if not known.holds(old.base, old_from_new):
                chart = Chart.of(old.base, inverse(new.word) + old.word, old_from_new)
                known.add(chart)
                consequences.append((new.base, chart))
        neighbours.append(Neighbour(new, centre))
        return consequences

    def covering_neighbours(self, base: int) -> list[Neighbour] | None:
        """Some neighbours that provably cover the base chart's sphere; or None."""
        others = sorted(self.neighbours[base][1:], key=lambda each: float(each.centre[0]))
        places = covering_caps([each.centre for each in others], self.radius)
        return None if places is None else [others[place] for place in places]


class Atlas:
    """Charts that provably cover hyperbolic space, where any two that meet are neighbours.

    Take a separate copy of each chart, and glue neighbours together along their overlap. The rule
    of `Overlaps` makes that a manifold, with a local isometry to hyperbolic space. It is complete,
    because each chart's sphere is covered by its neighbours. So it is a covering space. It is
    connected too, and so the map is an isometry. Two charts that meet in hyperbolic space therefore
    met already in the glued manifold, which means that they are neighbours.
    """

    def __init__(self, overlaps: Overlaps) -> None:
        """Prove that the spheres are covered, and that the charts are connected."""
        self.group, self.radius, self.frames = overlaps.group, overlaps.radius, overlaps.frames
        self.neighbours = overlaps.neighbours
        self.inwards: list[Steps] = []  # for each base chart, neighbours that cover its sphere
        ways_back: list[list[Neighbour]] = [[] for _ in self.frames]
        for base in range(len(self.frames)):
            covering = overlaps.covering_neighbours(base)
            if covering is None:
                raise ArithmeticError(f"the neighbours of chart {base} leave a gap")
            self.inwards.append(Steps(covering))
            for chart, _ in covering:
                way_back = Chart.of(base, inverse(chart.word), chart.inverse)
                ways_back[chart.base].append(Neighbour(way_back, position(way_back.frame)))
        self.outwards = list(map(Steps, ways_back))  # the same steps, from their other ends

        # G keeps the neighbours. So a walk reaches every chart, if it reaches each base chart and
        # each generator's image of base chart 0.
        images = [(0, self.group.matrices[g] * self.frames[0]) for g in self.group.generators]
        if any(self.word_to(*chart) is None for chart in [*enumerate(self.frames), *images]):
            raise ArithmeticError("the charts are not connected: a join is missing")

    def chart_at(self, view: acb_mat) -> Chart:
        """A chart that provably holds the point with this frame, as seen from there."""
        chart = walk_towards(view, self.frames[0], self.inwards)
        if not position(chart.frame)[0] < self.radius.cosh():
            raise ArithmeticError("there are too few bits to walk to a point")
        return chart

    def word_to(self, base: int, frame: acb_mat) -> Word | None:
        """A word for g, if the frame is g·F_base; or None, if it is provably no such frame.

        A word is proved right only if frame·F_base⁻¹ lies in the normaliser of G.

        A chart with that frame would meet any chart which holds its centre. So it would be one of
        that chart's neighbours.
        """
        near = self.chart_at(frame)
        cosh_from_near = position(near.frame)[0]
        for step, centre in self.neighbours[near.base]:
            may_fit = step.base == base and centre[0].overlaps(cosh_from_near)
            if may_fit and is_identity(near.frame * step.frame):
                return freely_reduced(near.word + step.word)
        return None

    def spelling(self, matrix: acb_mat) -> Word | None:
        """A word for the isometry, or None if it is provably not in G. See `word_to`."""
        return self.word_to(0, matrix * self.frames[0])
