"""PD codes: from codes that do not place a diagram in the plane, and to Regina's links."""

from __future__ import annotations

from collections import Counter
from itertools import count
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.runtime import loading

MAX_CROSSINGS = 1000

PD = list[list[int]]
End = tuple[int, int]  # of an arc: a crossing, and a place there


def require_crossings(crossings: int) -> None:
    if crossings > MAX_CROSSINGS:
        raise InvalidManifold(f"too large: a diagram may have at most {MAX_CROSSINGS:,} crossings")


def from_gauss(components: list[list[int]]) -> PD:
    """Each crossing comes once with each sign. Regina reads such a code only for a knot.

    A wheel stands for each crossing, so that its strands alternate in any embedding in the plane.
    """
    import networkx as nx

    passes = [x for component in components for x in component]
    require_crossings(len(passes) // 2)
    if 0 in passes or len(set(passes)) < len(passes) or set(passes) != {-x for x in passes}:
        raise InvalidManifold("a Gauss code names each crossing twice, once with a minus sign")
    graph, label, arcs = nx.Graph(), {}, count(1)
    for component in components:
        for x, y in zip(component, component[1:] + component[:1], strict=True):
            label[x, "out"] = label[y, "in"] = arc = next(arcs)
            nx.add_path(graph, [(x, "out"), ("arc", arc), (y, "in")])
    crossings = sorted(x for x in passes if x > 0)
    for x in crossings:
        nx.add_cycle(graph, rim := [(-x, "in"), (x, "in"), (-x, "out"), (x, "out")])
        nx.add_star(graph, [x, *rim])
    planar, embedding = nx.check_planarity(graph)
    if not planar:
        raise InvalidManifold("the code is not of a diagram that can be drawn in the plane")
    code = []
    for x in crossings:
        ends = list(embedding.neighbors_cw_order(x))
        under = ends.index((-x, "in"))
        code.append([label[end] for end in ends[under:] + ends[:under]])
    return with_unknots(code, components.count([]))


def from_dt(components: list[list[int]]) -> PD:
    """Spherogram's reader loops for ever on some codes, and refuses others that are sound."""
    evens = [x for component in components for x in component]
    require_crossings(len(evens))
    if sorted(map(abs, evens)) != list(range(2, 2 * len(evens) + 1, 2)) or (
        evens and not all(components)
    ):
        raise InvalidManifold("a DT code lists each of 2, 4, 6, … once, with a sign")
    at = {}
    for crossing, even in enumerate(evens, 1):
        at[2 * crossing - 1] = crossing if even > 0 else -crossing
        at[abs(even)] = -at[2 * crossing - 1]
    places = count(1)
    return from_gauss([[at[next(places)] for _ in 2 * row] for row in components if row])


def from_braid(word: list[int], strands: int = 0) -> PD:
    needed = max(map(abs, word), default=0) + 1
    if 0 in word or 0 < strands < needed:
        raise InvalidManifold("a braid's letters run from 1 to one less than its strands")
    require_crossings(max(len(word), strands, needed))
    top = list(range(max(strands, needed)))
    arcs, fresh, code = list(top), count(len(top)), []
    for letter in word:
        i = abs(letter) - 1
        a, b, c, d = arcs[i], arcs[i + 1], next(fresh), next(fresh)
        code.append([b, d, c, a] if letter > 0 else [a, b, d, c])
        arcs[i : i + 2] = c, d
    closing = dict(zip(arcs, top, strict=True))
    code = [[closing.get(label, label) for label in crossing] for crossing in code]
    untouched = [(arc, next(fresh)) for arc in top if arcs[arc] == arc]
    return code + [[a, a, b, b] for a, b in untouched]


def from_columns(twists: list[int]) -> PD:
    """A pretzel link. Arcs 0 to n − 1 join its columns at the top, and the next n at the bottom."""
    require_crossings(sum(map(abs, twists)))
    if 0 in twists or not twists:
        raise InvalidManifold("each column of a pretzel link needs a crossing")
    n, code = len(twists), []
    fresh = count(2 * n)
    for i, twist in enumerate(twists):
        a, b = i, (i + 1) % n
        for left in reversed(range(abs(twist))):
            c, d = (next(fresh), next(fresh)) if left else (n + i, n + (i + 1) % n)
            code.append([b, d, c, a] if twist > 0 else [a, b, d, c])
            a, b = c, d
    return code


def with_unknots(code: PD, unlinked: int) -> PD:
    """Each component without a crossing gets a kink, so that it is not lost."""
    first = max((label for crossing in code for label in crossing), default=0) + 1
    return code + [[a, a, a + 1, a + 1] for a in range(first, first + 2 * unlinked, 2)]


def _ends(code: PD) -> dict[int, list[End]]:
    """Of each arc."""
    ends: dict[int, list[End]] = {}
    for c, crossing in enumerate(code):
        for place, label in enumerate(crossing):
            ends.setdefault(label, []).append((c, place))
    return ends


def regions(code: PD) -> dict[End, int]:
    """For each end, the region just before it as we go round its crossing. They count from 1."""
    other = {a: b for pair in _ends(code).values() for a, b in (pair, pair[::-1])}
    region, number = dict[End, int](), 0
    for end in other:
        number += end not in region
        while end not in region:
            region[end], (c, place) = number, other[end]
            end = c, (place + 1) % 4
    return region


def is_composite(code: PD) -> bool:
    """Whether two arcs lie between the same two regions, so that a circle meets just those."""
    ends, region = _ends(code), regions(code)
    return len({frozenset(map(region.get, pair)) for pair in ends.values()}) < len(ends)


def link_of(code: PD) -> Any:
    """Regina's link. It wants the arcs numbered along each component, as not all sources do."""
    import regina

    if not code:
        return regina.Link(1)
    require_crossings(len(code))
    uses = Counter(label for crossing in code for label in crossing)
    if any(len(crossing) != 4 for crossing in code) or set(uses.values()) != {2}:
        raise InvalidManifold(
            "a PD code has four arcs at each crossing, and names each arc twice; for another kind "
            "of code, write DT[4,6,2] or Braid[1,1,1]"
        )
    ends = _ends(code)
    number: dict[int, int] = {}
    enters = set()
    for label, (end, _) in ends.items():
        while label not in number:
            number[label] = len(number) + 1
            enters.add(end)
            leaves = end[0], end[1] ^ 2
            label = code[leaves[0]][leaves[1]]
            (end,) = set(ends[label]) - {leaves}
    # The complement does not depend on directions, so a crossing may be turned half way round.
    turned = [row if (c, 0) in enters else row[2:] + row[:2] for c, row in enumerate(code)]
    return regina.Link.fromPD([[number[label] for label in row] for row in turned])


def exterior(code: PD) -> Any:
    """SnapPy's triangulation, with the diagram's meridians, longitudes and handedness.

    If the arcs are numbered along each component in turn, the cusps come in that order.
    """
    return loading.snappy().Link(code).exterior(with_hyperbolic_structure=False)
