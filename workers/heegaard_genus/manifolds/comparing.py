"""Whether the name and the code in one row of a user's table are of the same manifold.

The answer is a note for the reader. No bound rests on it. Mirror images count as the same.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from ..errors import InvalidManifold
from ..links import codes, planar, tables
from ..notations import names
from ..runtime import loading
from .reading import diagram_of, load

DIFFERENT = "its name and its code are different manifolds"
UNDECIDED = "its name and its code could not be shown to agree"

_COVER_DEGREES = range(2, 6)
_TURAEV_VIRO_LEVELS = range(3, 8)
_ISOMETRY_TRIES = 4
_RETRIANGULATIONS = 30
_QUOTED_LETTERS = 40


class Pair(NamedTuple):
    """The text that was read, the triangulation that it gave, and the text that stood beside it."""

    taken: str
    isosig: str
    rival: str

    def note(self, verdict: str, reason: str) -> str:
        """The verdict in words, with which of the two was read."""
        taken, rival = (
            text if len(text) <= _QUOTED_LETTERS else text[:_QUOTED_LETTERS] + "…"
            for text in (" ".join(self.taken.split()), " ".join(self.rival.split()))
        )
        return f"{verdict} ({reason}): the row is about {taken}, and not about {rival}"


def compare(pair: Pair) -> Iterator[str]:
    """A job for a supervised child. It yields the note, which is empty if the two agree."""
    import regina

    try:
        ours, theirs = map(regina.Triangulation3.fromIsoSig, _signatures(pair))
    except InvalidManifold:  # what is no manifold contradicts nothing
        yield ""
        return
    reason = _difference_in_homology(ours, theirs)
    if not reason and (ours.isIsomorphicTo(theirs) or _are_shown_alike(pair, ours, theirs)):
        yield ""
    elif (
        reason := reason
        or _difference_in_covers(ours, theirs)
        or _difference_in_turaev_viro(ours, theirs)
    ):
        yield ". ".join(filter(None, [pair.note(DIFFERENT, reason), _advice(pair)]))
    else:
        yield pair.note(UNDECIDED, "no homeomorphism was found, and no difference")


def _signatures(pair: Pair) -> tuple[str, str]:
    """The two to compare. A diagram beside a surgery stands for the link that was filled."""
    for name_text, code in ((pair.taken, pair.rival), (pair.rival, pair.taken)):
        if codes.is_diagram(code) and (name := _name(name_text)) and name.slopes:
            return _surgeries(name_text, name, code)
    return pair.isosig, load(pair.rival, with_cusps=True).isosig


def _name(text: str) -> names.Name | None:
    with suppress(InvalidManifold):
        return names.parse(text)
    return None


def _surgeries(name_text: str, name: names.Name, code: str) -> tuple[str, str]:
    """The same surgery on both, if that has one meaning; or else both exteriors."""
    from .fillings import fill

    diagram = planar.link_of(codes.pd_code(code))
    is_knot = diagram.countComponents() == 1 and len(name.slopes) == 1
    has_a_knots_basis = tables.crossings_in(name.base) is not None
    if is_knot and has_a_knots_basis and codes.fixes_handedness(code) and diagram.size():
        filled = fill(planar.exterior(diagram.pdData()), name.slopes, with_cusps=True)
        return load(name_text, with_cusps=True).isosig, filled
    return load(name.base, with_cusps=True).isosig, load(code, with_cusps=True).isosig


def _difference_in_homology(ours: Any, theirs: Any) -> str:
    from ..triangulations.homology import first_homology  # which loads Regina

    if ours.countBoundaryComponents() != theirs.countBoundaryComponents():
        return "their numbers of cusps differ"
    if first_homology(ours) != first_homology(theirs):
        return "their homology groups differ"
    return ""


def _difference_in_covers(ours: Any, theirs: Any) -> str:
    """A proof if it finds one: the covers of each degree depend on the fundamental group alone."""
    groups = ours.group(), theirs.group()
    for degree in _COVER_DEGREES:
        first, second = (_homology_of_covers(group, degree) for group in groups)
        if first != second:
            return f"their covers of degree {degree} differ"
    return ""


def _difference_in_turaev_viro(ours: Any, theirs: Any) -> str:
    """Regina computes these exactly, and they do not depend on orientation."""
    if ours.isClosed() and any(
        ours.turaevViro(r) != theirs.turaevViro(r) for r in _TURAEV_VIRO_LEVELS
    ):
        return "their Turaev–Viro invariants differ"
    return ""


def _homology_of_covers(group: Any, degree: int) -> Counter[str]:
    if not group.countGenerators():
        return Counter()
    return Counter(subgroup.abelianisation().str() for subgroup in group.enumerateCovers(degree))


def _are_shown_alike(pair: Pair, ours: Any, theirs: Any) -> bool:
    """By one diagram, by one name of Regina's, or by their triangulations. False proves nothing."""
    if ours.isClosed():
        if (name := _reginas_name(ours)) and name == _reginas_name(theirs):
            return True
    elif (diagram := _diagram(pair.taken)) and diagram == _diagram(pair.rival):
        return True
    return are_shown_homeomorphic(ours, theirs)


def are_shown_homeomorphic(ours: Any, theirs: Any) -> bool:
    """For Regina's triangulations: by an isometry, or by moves that lead both to one triangulation.

    SnapPy reports an isometry only when it has found such moves, so True is a proof.
    """
    first, second = (loading.snappy().Manifold(each.snapPea()) for each in (ours, theirs))
    for _ in range(_ISOMETRY_TRIES):
        with suppress(RuntimeError, ValueError):  # SnapPy found no hyperbolic structure
            if first.is_isometric_to(second):
                return True
        first.randomize()
        second.randomize()
    # SnapPy holds a closed manifold as a filling, which a bare signature would leave out.
    return ours.isIdeal() and theirs.isIdeal() and not _nearby(first).isdisjoint(_nearby(second))


def _nearby(cusped: Any) -> set[str]:
    """The signatures of some triangulations of this manifold."""
    moved, found = cusped.without_hyperbolic_structure(), set()
    for _ in range(_RETRIANGULATIONS):
        found.add(moved.triangulation_isosig(decorated=False))
        moved.randomize()
    return found


def _reginas_name(triangulation: Any) -> str | None:
    import regina

    standard = regina.StandardTriangulation.recognise(triangulation)
    manifold = standard and standard.manifold()
    return manifold.name() if manifold else None


def _diagram(text: str) -> str | None:
    """A signature that is the same for mirror images, and for either direction of a component."""
    with suppress(InvalidManifold, KeyError, ValueError):
        if code := diagram_of(text):
            return planar.link_of(code).sig()
    return None


def _advice(pair: Pair) -> str:
    """The usual causes: the name is from a table with another numbering, or another handedness."""
    if pair.rival in tables.KNOTINFO:
        return f"SnapPy's {pair.rival} is not KnotInfo's, which is KnotInfo:{pair.rival}"
    name = _name(pair.taken)
    if name and name.slopes and not name.in_knotinfo and tables.crossings_in(name.base):
        return "For a knot with KnotInfo's handedness, write KnotInfo: before its name"
    return ""
