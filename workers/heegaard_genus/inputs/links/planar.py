"""PD codes: making them from other descriptions of a diagram, and handing them to the libraries.

The crossings cut a link diagram into *arcs*, and each arc has a number as its label. A *PD code*
(planar diagram code) lists for each crossing the labels of its four arcs, anticlockwise from the
one that comes in underneath. Those are the crossing's *places* 0 to 3, so the lower strand joins
places 0 and 2, and the upper strand joins 1 and 3.
"""

from __future__ import annotations

from collections import Counter
from itertools import count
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


def _half_twist(top: tuple[int, int], bottom: tuple[int, int], sign: int) -> list[int]:
    """The crossing of two neighbouring strands, from the (left, right) arcs above and below it."""
    top_left, top_right = top
    bottom_left, bottom_right = bottom
    if sign > 0:
        return [top_right, bottom_right, bottom_left, top_left]
    return [top_left, top_right, bottom_right, bottom_left]


def _kink(arc: int, loop: int) -> list[int]:
    """An unknot with one crossing. A PD code cannot describe a component that has none."""
    return [arc, arc, loop, loop]


def from_braid(word: list[int], strands: int = 0) -> PD:
    """The closure of a braid, in which the letter i stands for σᵢ, and −i for its inverse.

    If `strands` is 0, the braid has as few strands as its letters need.
    """
    needed = max(map(abs, word), default=0) + 1
    if 0 in word or 0 < strands < needed:
        raise InvalidManifold("a braid's letters run from 1 to one less than its strands")
    strands = max(strands, needed)
    require_crossings(max(len(word), strands))

    top = list(range(strands))  # the arc at the top of each strand
    bottom = list(top)  # and at the bottom of the braid so far
    fresh = count(strands)
    code = []
    for letter in word:
        left, right = abs(letter) - 1, abs(letter)
        below = next(fresh), next(fresh)
        code.append(_half_twist((bottom[left], bottom[right]), below, letter))
        bottom[left], bottom[right] = below
    closing = dict(zip(bottom, top, strict=True))
    code = [[closing.get(label, label) for label in crossing] for crossing in code]
    uncrossed = [arc for arc in top if bottom[arc] == arc]
    return code + [_kink(arc, next(fresh)) for arc in uncrossed]


def from_pretzel(twists: list[int]) -> PD:
    """The pretzel link whose n columns have these signed numbers of half twists.

    Arcs 0 to n − 1 join neighbouring columns at the top, and the next n join them at the bottom.
    """
    require_crossings(sum(map(abs, twists)))
    if 0 in twists or not twists:
        raise InvalidManifold("each column of a pretzel link needs a crossing")
    n = len(twists)
    fresh = count(2 * n)
    code = []
    for column, twist in enumerate(twists):
        next_column = (column + 1) % n
        above = column, next_column
        for _ in range(abs(twist) - 1):
            below = next(fresh), next(fresh)
            code.append(_half_twist(above, below, twist))
            above = below
        code.append(_half_twist(above, (n + column, n + next_column), twist))
    return code


def with_unknots(code: PD, unlinked: int) -> PD:
    """The code with `unlinked` more components, each an unknot that is split from the rest."""
    first = max((label for crossing in code for label in crossing), default=0) + 1
    return code + [_kink(arc, arc + 1) for arc in range(first, first + 2 * unlinked, 2)]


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
    new_label: dict[int, int] = {}
    entrances = set()  # the ends at which the walk enters a crossing
    for label, (entrance, _) in ends.items():
        while label not in new_label:
            new_label[label] = len(new_label) + 1
            entrances.add(entrance)
            crossing, place = entrance
            opposite = (place + 2) % ARCS_AT_A_CROSSING
            label = code[crossing][opposite]
            (entrance,) = set(ends[label]) - {(crossing, opposite)}

    renumbered = []
    for crossing, labels in enumerate(code):
        if (crossing, 0) not in entrances:  # the walk came in underneath at place 2: start there
            labels = labels[2:] + labels[:2]
        renumbered.append([new_label[label] for label in labels])
    return regina.Link.fromPD(renumbered)


def exterior(code: PD) -> Any:
    """SnapPy's triangulation, with the diagram's meridians, longitudes and handedness.

    If the arcs are numbered along each component in turn, the cusps come in that order.
    """
    return loading.snappy().Link(code).exterior(with_hyperbolic_structure=False)
