"""Whether the name and the code in one row of a user's table are of the same manifold.

The answer is a note for the reader. No bound rests on it. Mirror images count as the same.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs import grammar
from heegaard_genus.inputs.grammar.expressions import (
    Code,
    Expression,
    Surgery,
    is_link,
    link_and_slopes,
)
from heegaard_genus.inputs.grammar.parsing import parsed, parsed_name
from heegaard_genus.inputs.links import codes, planar, tables
from heegaard_genus.runtime import loading

from .reading import build, diagram_of, load

DIFFERENT = "its name and its code are different manifolds"
UNDECIDED = "its name and its code could not be shown to agree"

# Higher degrees and levels would tell more manifolds apart, but the cost grows exponentially.
_COVER_DEGREES = range(2, 6)
_TURAEV_VIRO_LEVELS = range(3, 8)
_FIRST_ROUNDS = 10  # of the search for a common triangulation
_QUOTED_LETTERS = 40


class Pair(NamedTuple):
    """The text that was read, the triangulation that it gave, and the text that stood beside it."""

    taken: str
    isosig: str
    rival: str

    def note(self, verdict: str, reason: str) -> str:
        """The verdict in words, with which of the two was read."""
        taken, rival = _shortened(self.taken), _shortened(self.rival)
        return f"{verdict} ({reason}): the row is about {taken}, and not about {rival}"


def compare(pair: Pair) -> Iterator[str]:
    """A job for a supervised child. It yields the note, which is empty if the two agree."""
    with loading.off_the_clock():
        import regina

        from .matching import mismatch
    try:
        ours, theirs = map(regina.Triangulation3.fromIsoSig, _signatures(pair))
    except InvalidManifold:  # what is no manifold contradicts nothing
        yield ""
        return
    # Most rows agree, and a short search shows it sooner than the invariants could be computed.
    if mismatch(ours, theirs, _FIRST_ROUNDS) is None:
        yield ""
    elif reason := _difference(ours, theirs):
        yield ". ".join(filter(None, [pair.note(DIFFERENT, reason), _advice(pair)]))
    elif _have_one_diagram(pair) or (obstacle := mismatch(ours, theirs)) is None:
        yield ""
    else:
        yield pair.note(UNDECIDED, obstacle)


def _shortened(text: str) -> str:
    """The text on one line, and cut off if it is long."""
    text = " ".join(text.split())
    return text if len(text) <= _QUOTED_LETTERS else text[:_QUOTED_LETTERS] + "…"


def _signatures(pair: Pair) -> tuple[str, str]:
    """The signatures of the two manifolds to compare.

    A diagram beside a filling, such as DT[4,6,2] beside 3_1(5,1), stands for the unfilled link.
    """
    for text, code in ((pair.taken, pair.rival), (pair.rival, pair.taken)):
        expression = parsed(text) if codes.is_diagram(code) else None
        if expression is not None and link_and_slopes(expression)[1]:
            return _surgeries(grammar.read(text), code)
    return pair.isosig, load(pair.rival, with_cusps=True).isosig


def _surgeries(filling: Expression, code: str) -> tuple[str, str]:
    """The signatures to compare for a filling, and a diagram of the link that was filled.

    They are of the same filling of both, if the slope has a definite meaning on the diagram.
    Otherwise they are of the two exteriors.
    """
    unfilled, slopes = link_and_slopes(filling)
    is_knot = planar.count_components(codes.pd_code(code)) == 1 and len(slopes) == 1
    ours: Expression = unfilled
    theirs: Expression = Code(code)
    if is_knot and is_link(unfilled) and codes.fixes_handedness(code):
        ours, theirs = filling, Surgery(theirs, slopes)
    return build(ours, with_cusps=True).isosig, build(theirs, with_cusps=True).isosig


def _difference(ours: Any, theirs: Any) -> str | None:
    """Name an invariant that proves the manifolds different. None proves nothing.

    Each invariant is computed exactly, and does not depend on the orientation.
    """
    from heegaard_genus.topology.triangulations.homology import first_homology  # which loads Regina

    if ours.countBoundaryComponents() != theirs.countBoundaryComponents():
        return "their numbers of cusps differ"
    if first_homology(ours) != first_homology(theirs):
        return "their homology groups differ"
    groups = ours.group(), theirs.group()
    for degree in _COVER_DEGREES:
        first, second = (homology_of_covers(group, degree) for group in groups)
        if first != second:
            return f"their covers of degree {degree} differ"
    if ours.isClosed():
        for level in _TURAEV_VIRO_LEVELS:
            if ours.turaevViro(level) != theirs.turaevViro(level):
                return "their Turaev–Viro invariants differ"
    return None


def homology_of_covers(group: Any, degree: int) -> Counter[str]:
    """How many connected covers of this degree have each first homology group."""
    if not group.countGenerators():
        return Counter()
    return Counter(subgroup.abelianisation().str() for subgroup in group.enumerateCovers(degree))


def _have_one_diagram(pair: Pair) -> bool:
    """Whether both texts give the same link diagram, and so the same exterior."""
    diagram = _diagram(pair.taken)
    return diagram is not None and diagram == _diagram(pair.rival)


def _diagram(text: str) -> str | None:
    """Regina's signature of the text's diagram, or None if the text gives no link.

    It is the same for mirror images, and for either direction of a component.
    """
    with suppress(InvalidManifold, KeyError, ValueError):
        if code := diagram_of(text):
            return planar.link_of(code).sig()
    return None


def _advice(pair: Pair) -> str:
    """Any advice on the usual causes: a table with another numbering, or another handedness."""
    if pair.rival in tables.KNOTINFO:
        return f"SnapPy's {pair.rival} is not KnotInfo's, which is KnotInfo:{pair.rival}"
    name = parsed_name(pair.taken)
    if name and name.slopes and not name.in_knotinfo and tables.crossings_in(name.base):
        return "For a knot with KnotInfo's handedness, write KnotInfo: before its name"
    return ""
