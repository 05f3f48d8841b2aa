"""PD codes: making them from Gauss and DT codes, and handing them to the libraries.

The crossings cut a link diagram into *arcs*, and each arc has a number as its label. A *PD code*
(planar diagram code) lists for each crossing the labels of its four arcs, anticlockwise from the
one that comes in underneath. Those are the crossing's *places* 0 to 3, so the lower strand joins
places 0 and 2, and the upper strand joins 1 and 3.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from itertools import chain, count
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.runtime import loading

MAX_CROSSINGS = 1000
ARCS_AT_A_CROSSING = 4

PD = list[list[int]]
End = tuple[int, int]  # one end of an arc: the index of a crossing, and a place at that crossing


def too_many_crossings() -> InvalidManifold:
    """The error for a diagram past the size limit."""
    return InvalidManifold(f"too large: a diagram may have at most {MAX_CROSSINGS:,} crossings")


def require_crossings(crossings: int) -> None:
    """Refuse a diagram past the size limit, before any work is spent on it."""
    if crossings > MAX_CROSSINGS:
        raise too_many_crossings()


def from_gauss(components: list[list[int]]) -> PD:
    """The diagram of a Gauss code, which lists the crossings that each component passes in turn.

    A pass over crossing x is written x, and the pass under it −x. The code does not say how the
    diagram lies in the plane, and Regina finds that only for knots. So we embed a graph that has a
    wheel for each crossing, with the four ends on its rim. A wheel lies in the plane in only one
    way up to reflection, so in any embedding the two strands really cross.
    """
    import networkx as nx

    passes = [x for component in components for x in component]
    require_crossings(len(passes) // 2)
    if 0 in passes or len(set(passes)) < len(passes) or set(passes) != {-x for x in passes}:
        raise InvalidManifold("a Gauss code names each crossing twice, once with a minus sign")

    graph = nx.Graph()
    arc_at = {}  # for the nodes (pass, "in") and (pass, "out"), the label of the arc that is there
    labels = count(1)
    for component in components:
        for here, following in zip(component, component[1:] + component[:1], strict=True):
            arc = next(labels)
            arc_at[here, "out"] = arc_at[following, "in"] = arc
            nx.add_path(graph, [(here, "out"), ("arc", arc), (following, "in")])
    crossings = sorted(x for x in passes if x > 0)
    for hub in crossings:
        rim = [(-hub, "in"), (hub, "in"), (-hub, "out"), (hub, "out")]
        nx.add_cycle(graph, rim)
        nx.add_star(graph, [hub, *rim])

    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        raise InvalidManifold("the code is not of a diagram that can be drawn in the plane")
    code = []
    for hub in crossings:
        # Clockwise will do, since a Gauss code does not tell a diagram from its mirror image.
        rim = list(embedding.neighbors_cw_order(hub))
        under = rim.index((-hub, "in"))
        code.append([arc_at[end] for end in rim[under:] + rim[:under]])
    return with_unknots(code, components.count([]))


def from_dt(components: list[list[int]]) -> PD:
    """The diagram of a Dowker–Thistlethwaite code, by way of its Gauss code.

    The passes through crossings are numbered 1, 2, 3, … along the components. The code lists the
    even number that shares a crossing with each of 1, 3, 5, …, with a minus sign if that even pass
    is the upper one. Spherogram's reader loops for ever on some codes, and refuses sound ones.
    """
    evens = [even for component in components for even in component]
    require_crossings(len(evens))
    has_each_even_once = sorted(map(abs, evens)) == list(range(2, 2 * len(evens) + 1, 2))
    if not has_each_even_once or (evens and [] in components):
        raise InvalidManifold("a DT code lists each of 2, 4, 6, … once, with a sign")

    in_gauss_code = {}  # for the number of each pass
    for crossing, even in enumerate(evens, 1):
        odd = 2 * crossing - 1
        in_gauss_code[odd] = crossing if even > 0 else -crossing
        in_gauss_code[abs(even)] = -in_gauss_code[odd]
    passes = count(1)
    gauss_code = []
    for component in components:
        if component:
            gauss_code.append([in_gauss_code[next(passes)] for _ in range(2 * len(component))])
    return from_gauss(gauss_code)


def kink(arc: int, loop: int) -> list[int]:
    """An unknot with one crossing. A PD code cannot describe a component that has none."""
    return [arc, arc, loop, loop]


def with_unknots(code: PD, unlinked: int) -> PD:
    """The code with `unlinked` more components, each an unknot that is split from the rest."""
    first = max((label for crossing in code for label in crossing), default=0) + 1
    return code + [kink(arc, arc + 1) for arc in range(first, first + 2 * unlinked, 2)]


def _ends(code: PD) -> dict[int, list[End]]:
    """The two ends of each arc, under its label."""
    ends: dict[int, list[End]] = {}
    for index, crossing in enumerate(code):
        for place, label in enumerate(crossing):
            ends.setdefault(label, []).append((index, place))
    return ends


def regions(code: PD) -> dict[End, int]:
    """Number the regions into which the diagram cuts the plane, from 1.

    Each end is mapped to the region that lies between it and the previous place at its crossing.
    """
    other_end = {}
    for first, second in _ends(code).values():
        other_end[first] = second
        other_end[second] = first
    region: dict[End, int] = {}
    numbers = count(1)
    for end in other_end:
        if end in region:
            continue
        number = next(numbers)
        while end not in region:  # walk round the region: along an arc, and then turn the corner
            region[end] = number
            crossing, place = other_end[end]
            end = crossing, (place + 1) % ARCS_AT_A_CROSSING
    return region


def is_composite(code: PD) -> bool:
    """Whether the diagram is visibly a connected sum.

    It is if two arcs lie between the same two regions, for then a circle meets just those arcs.
    """
    ends, region = _ends(code), regions(code)
    pairs_of_regions = {frozenset((region[one], region[other])) for one, other in ends.values()}
    return len(pairs_of_regions) < len(ends)


def link_of(code: PD) -> Any:
    """Regina's link for a PD code with any labels, or the unknot for an empty code.

    Regina wants the arcs numbered 1, 2, 3, … along each component, so we walk along each and
    number them again. That may reverse a component, which does not change the exterior.
    """
    import regina

    if not code:
        return regina.Link(1)
    require_crossings(len(code))
    uses = Counter(label for crossing in code for label in crossing)
    if any(len(crossing) != ARCS_AT_A_CROSSING for crossing in code) or set(uses.values()) != {2}:
        raise InvalidManifold(
            "a PD code has four arcs at each crossing, and names each arc twice; for another kind "
            "of code, write DT[4,6,2] or Braid[1,1,1]"
        )
    ends = _ends(code)
    first_ends = (first for first, _ in ends.values())
    return regina.Link.fromPD(_renumbered(code, _walks(code, first_ends)))


def _walks(code: PD, starts: Iterable[End]) -> list[list[End]]:
    """For each component, the ends at which a walk along it enters a crossing.

    Each walk begins at the first of `starts` that lies on no earlier component.
    """
    ends = _ends(code)
    walked: set[int] = set()  # the arcs so far
    walks = []
    for crossing, place in starts:
        walk = []
        while code[crossing][place] not in walked:
            walked.add(code[crossing][place])
            walk.append((crossing, place))
            way_out = crossing, _opposite(place)
            ((crossing, place),) = set(ends[code[crossing][_opposite(place)]]) - {way_out}
        if walk:
            walks.append(walk)
    return walks


def _opposite(place: int) -> int:
    return (place + 2) % ARCS_AT_A_CROSSING


def _renumbered(code: PD, walks: list[list[End]]) -> PD:
    """The same diagram, directed as these walks are, with its arcs numbered 1, 2, 3, … by them."""
    entrances = [end for walk in walks for end in walk]
    new_label = {code[crossing][place]: n for n, (crossing, place) in enumerate(entrances, 1)}
    entered_backwards = {crossing for crossing, place in entrances if place == 2}
    renumbered = []
    for crossing, labels in enumerate(code):
        if crossing in entered_backwards:
            labels = labels[2:] + labels[:2]
        renumbered.append([new_label[label] for label in labels])
    return renumbered


def _directed_walks(code: PD) -> list[list[End]]:
    """A walk along each component, in the direction in which it first passes under a crossing."""
    coming_in_underneath = ((crossing, 0) for crossing in range(len(code)))
    any_ends = (first for first, _ in _ends(code).values())  # for a component that lies on top
    return _walks(code, chain(coming_in_underneath, any_ends))


def is_directed(code: PD) -> bool:
    """Whether all the crossings under which a component passes agree on its direction."""
    return all(place != 2 for walk in _directed_walks(code) for _, place in walk)


def in_order(code: PD) -> PD:
    """The same diagram, with its arcs numbered along each component in turn.

    The components come in the order of their least labels, and keep their directions.
    """
    walks = _directed_walks(code)
    walks.sort(key=lambda walk: min(code[crossing][place] for crossing, place in walk))
    return _renumbered(code, walks)


def count_components(code: PD) -> int:
    """How many components the diagram has."""
    return len(_directed_walks(code))


def mirrored(code: PD) -> PD:
    """The diagram as seen in a mirror beside it. Each arc keeps its label and its direction."""
    return [[a, d, c, b] for a, b, c, d in code]


def code_of(link: Any) -> PD:
    """The PD code of Regina's link, which has a kink in each component that crosses nothing."""
    return with_unknots(link.pdData(), link.countTrivialComponents())


def exterior(code: PD) -> Any:
    """SnapPy's triangulation, with the diagram's meridians, longitudes and handedness.

    If the arcs are numbered along each component in turn, the cusps come in that order.
    """
    return loading.snappy().Link(code).exterior(with_hyperbolic_structure=False)
