"""SnapPea's triangulation files.

The SnapPea kernel trusts a file: damage makes it abort, or fill along some other curve. So it
only sees a copy that we write from data that we have checked.

After its header, a file has the numbers of torus and Klein bottle cusps, a filling slope for each
cusp, the number of tetrahedra, and then the data of each `_Tetrahedron`. A cusp's cross-section is
made of one triangle at each corner of a tetrahedron that lies at that cusp. The file's meridians
and longitudes run on the cross-section's orientation double cover, which has two *sheets* over each
triangle.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from heegaard_genus.errors import InvalidManifold

from .names import MAX_COEFFICIENT, Slopes
from .refusals import require_manifold, require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_TRIANGULATION_FILE = re.compile(r"%\s*Triangulation", re.IGNORECASE)  # % Triangulation
_PROJECTION_FILE = re.compile(r"%\s*Link Projection")  # % Link Projection
# The end of the header, such as "oriented_manifold CS_known 0.25".
_HEADER_END = re.compile(
    r"(?<!\S)(?P<orientability>oriented_manifold|nonorientable_manifold|unknown_orientability)"
    r"\s+CS_(?:unknown|known\s+\S+)\s"
)
# The line after the name, such as "geometric_solution 2.02988321".
_SOLUTION_LINE = re.compile(r"(not_attempted|\w+_solution|externally_computed)\s+\S+")
_CUSP_LINE = re.compile(r"^[ \t]*(?:torus|Klein)[ \t]+(\S+)[ \t]+(\S+)", re.MULTILINE)  # torus 5 1
_ZERO_DECIMALS = re.compile(r"\.0*\b")  # the .000 of 5.000
_INTEGER = re.compile(r"[+-]?[0-9]{1,8}")  # -12

_SMALLEST_COEFFICIENT = 1e-60  # a slope is written out in full, so its exponent must be bounded
_MERIDIAN, _LONGITUDE = 0, 1
_RIGHT_HANDED, _LEFT_HANDED = 0, 1  # the sheets
_OTHER_SHEET = {_RIGHT_HANDED: _LEFT_HANDED, _LEFT_HANDED: _RIGHT_HANDED}
_FLOWS_PER_VERTEX = 4  # one for each face
_FLOWS_PER_SHEET = 4 * _FLOWS_PER_VERTEX
_FLOWS_PER_CURVE = 2 * _FLOWS_PER_SHEET
# Around each vertex, the three faces in an order that is coherent with the tetrahedron's labels.
_FACES_AROUND = ((1, 2, 3), (0, 3, 2), (0, 1, 3), (0, 2, 1))


@dataclass(frozen=True)
class _Tetrahedron:
    """What a file says of one tetrahedron."""

    neighbours: list[int]  # the tetrahedron that is glued to each face
    gluings: list[str]  # the permutation by which each face is glued, such as "0132"
    cusps: list[int]  # the cusp at each vertex, or a negative number if the vertex is finite
    flows: list[int]  # the meridians and longitudes, in the order that `flow` decodes

    def flow(self, curve: int, sheet: int, vertex: int, face: int) -> int:
        """How often a curve enters the triangle at `vertex` through `face`, on this sheet.

        A curve that leaves counts as negative.
        """
        start = _FLOWS_PER_CURVE * curve + _FLOWS_PER_SHEET * sheet + _FLOWS_PER_VERTEX * vertex
        return self.flows[start + face]

    def __str__(self) -> str:
        no_shape = [0, 0]
        rows: list[list[Any]] = [self.neighbours, self.gluings, self.cusps, self.flows, no_shape]
        return "\n".join(" ".join(map(str, row)) for row in rows)


@dataclass(frozen=True)
class File:
    """A checked file: its triangulation before any filling, its slopes, and a clean copy."""

    triangulation: Triangulation3
    slopes: Slopes
    text: str

    def open(self) -> tuple[Any, Slopes]:
        """Return the cusped SnapPy triangulation, and the slopes to fill it along."""
        import snappy

        return snappy.Triangulation(self.text), self.slopes


def title(text: str) -> str:
    """Return the name in a file with its fillings, such as m004(5,1). The file may be damaged."""
    lines = (line.strip() for line in text.splitlines()[1:] if line.strip())
    name = next(lines, "")
    if not name or _SOLUTION_LINE.fullmatch(name):
        name = "untitled"
    slopes = "".join(f"({p},{q})" for p, q in _CUSP_LINE.findall(text))
    return name + _ZERO_DECIMALS.sub("", slopes)


def parse(text: str) -> File:
    """Read and check the contents of a file, or raise InvalidManifold."""
    if _PROJECTION_FILE.match(text):
        raise InvalidManifold(
            "this is a link projection: open it in SnapPy, and save its exterior as a manifold"
        )
    header = _HEADER_END.search(text)
    if not _TRIANGULATION_FILE.match(text) or not header:
        raise _damaged("its header is incomplete")
    words = iter(text[header.end() :].split())
    tori, klein_bottles = _integers(words, 2)
    slopes = [_read_slope(words) for _ in range(tori + klein_bottles)]
    (size,) = _integers(words, 1)
    require_size(size)
    tetrahedra = [_read_tetrahedron(words) for _ in range(size)]
    if next(words, None) is not None:
        raise _damaged("there is more text after its last tetrahedron")

    triangulation = _glue(tetrahedra)
    require_manifold(triangulation)
    orientability = header["orientability"]
    if slopes:  # a file that lists no cusps never reaches the kernel
        _check_orientability(triangulation, orientability)
        _check_cusps(triangulation, tetrahedra, len(slopes))
        _check_curves(triangulation, tetrahedra, len(slopes))
    return File(triangulation, slopes, _clean_copy(orientability, slopes, tetrahedra))


def _clean_copy(orientability: str, slopes: Slopes, tetrahedra: list[_Tetrahedron]) -> str:
    """The text of a file that has only the checked data."""
    header = ["% Triangulation", "checked", "not_attempted 0.0", orientability, "CS_unknown"]
    cusps = [f"{len(slopes)} 0", *(f"torus {p:f} {q:f}" for p, q in slopes)]
    return "\n".join([*header, *cusps, str(len(tetrahedra)), *map(str, tetrahedra), ""])


def _damaged(cause: str) -> InvalidManifold:
    return InvalidManifold(f"the SnapPea triangulation is invalid: {cause}")


def _take(words: Iterator[str], count: int) -> list[str]:
    taken = list(islice(words, count))
    if len(taken) < count:
        raise _damaged("it ends too soon")
    return taken


def _integers(words: Iterator[str], count: int) -> list[int]:
    taken = _take(words, count)
    for word in taken:
        if not _INTEGER.fullmatch(word):
            raise _damaged(f"{word[:40]!r} stands where an integer of at most 8 digits belongs")
    return [int(word) for word in taken]


def _read_slope(words: Iterator[str]) -> tuple[Decimal, Decimal]:
    """Read a cusp's line, such as "torus 5.0 1.0"."""
    line = _take(words, 3)
    surface, *coefficients = line
    with suppress(InvalidOperation):  # from a word that is no number, or is NaN
        p, q = map(Decimal, coefficients)
        if surface in ("torus", "Klein") and _is_usable(p) and _is_usable(q):
            return p.normalize(), q.normalize()
    raise _damaged(f"{' '.join(line)[:80]!r} is not a cusp with a usable filling")


def _is_usable(coefficient: Decimal) -> bool:
    return coefficient == 0 or _SMALLEST_COEFFICIENT < coefficient.copy_abs() <= MAX_COEFFICIENT


def _read_tetrahedron(words: Iterator[str]) -> _Tetrahedron:
    neighbours = _integers(words, 4)
    gluings = _take(words, 4)
    cusps = _integers(words, 4)
    flows = _integers(words, 2 * _FLOWS_PER_CURVE)
    _take(words, 2)  # the shape, which SnapPy finds again
    return _Tetrahedron(neighbours, gluings, cusps, flows)


def _glue(tetrahedra: list[_Tetrahedron]) -> Triangulation3:
    """Regina's triangulation. A file states each gluing from both faces, and the two must agree."""
    import regina

    gluings = {}
    for (i, tetrahedron), face in product(enumerate(tetrahedra), range(4)):
        if sorted(tetrahedron.gluings[face]) != list("0123"):
            raise _damaged(f"a gluing of tetrahedron {i} is not a permutation of 0123")
        permutation = regina.Perm4(*map(int, tetrahedron.gluings[face]))
        gluings[i, face] = tetrahedron.neighbours[face], permutation
    each_once = []
    for (i, face), (neighbour, permutation) in gluings.items():
        partner = neighbour, permutation[face]
        if partner == (i, face) or gluings.get(partner) != (i, permutation.inverse()):
            raise _damaged(f"face {face} of tetrahedron {i} is not glued to a face that agrees")
        if (i, face) < partner:
            each_once.append((i, face, neighbour, permutation))
    return regina.Triangulation3.fromGluings(len(tetrahedra), each_once)


def _check_orientability(triangulation: Triangulation3, claim: str) -> None:
    """The header's claim must be true of the triangulation, which is known to be orientable."""
    is_falsely_oriented = claim == "oriented_manifold" and not triangulation.isOriented()
    if claim == "nonorientable_manifold" or is_falsely_oriented:
        raise _damaged(f"its gluings contradict the line {claim}")


def _check_cusps(triangulation: Triangulation3, tetrahedra: list[_Tetrahedron], cusps: int) -> None:
    """Each ideal vertex must carry one cusp's number, and each other vertex negative ones."""
    numbers: list[int] = []
    for vertex in triangulation.vertices():
        labels = {
            tetrahedra[corner.simplex().index()].cusps[corner.face()]
            for corner in vertex.embeddings()
        }
        if vertex.isIdeal() and len(labels) == 1:
            numbers.extend(labels)
        elif vertex.isIdeal() or max(labels) >= 0:
            raise _damaged("its cusp numbers do not match its vertices")
    if sorted(numbers) != list(range(cusps)):
        raise _damaged("its cusp numbers do not match its list of cusps")


def _check_curves(
    triangulation: Triangulation3, tetrahedra: list[_Tetrahedron], cusps: int
) -> None:
    """On each cusp the meridian and longitude must close up, and have intersection number ±1.

    Then they are a basis of the torus's homology, so coprime (p,q) name a simple closed curve.
    """
    twice_intersection: Counter[int] = Counter()
    sheets = _RIGHT_HANDED, _LEFT_HANDED
    for (i, tetrahedron), sheet, vertex in product(enumerate(tetrahedra), sheets, range(4)):
        if not _curves_continue(triangulation, tetrahedra, i, sheet, vertex):
            raise _damaged(f"a peripheral curve breaks off in tetrahedron {i}")
        twice_intersection[tetrahedron.cusps[vertex]] += _twice_wedge(tetrahedron, sheet, vertex)
    for cusp in range(cusps):
        if abs(twice_intersection[cusp]) != 2:
            raise _damaged(
                f"cusp {cusp} has no meridian and longitude that cross once, so its filling "
                "names no curve"
            )


def _curves_continue(
    triangulation: Triangulation3, tetrahedra: list[_Tetrahedron], i: int, sheet: int, vertex: int
) -> bool:
    """Whether neither curve ends in the triangle at this vertex of tetrahedron i.

    A curve must leave the triangle as often as it enters, and what leaves through a face must
    enter the triangle beyond that face.
    """
    here, faces = tetrahedra[i], _FACES_AROUND[vertex]
    for curve in (_MERIDIAN, _LONGITUDE):
        if sum(here.flow(curve, sheet, vertex, face) for face in faces) != 0:
            return False
        for face in faces:
            gluing = triangulation.tetrahedron(i).adjacentGluing(face)
            # An even gluing reverses the orientation, and so swaps the sheets.
            next_sheet = _OTHER_SHEET[sheet] if gluing.sign() > 0 else sheet
            beyond = tetrahedra[here.neighbours[face]]
            entering = beyond.flow(curve, next_sheet, gluing[vertex], gluing[face])
            if entering != -here.flow(curve, sheet, vertex, face):
                return False
    return True


def _twice_wedge(tetrahedron: _Tetrahedron, sheet: int, vertex: int) -> int:
    """Twice what one triangle adds to the intersection number of the meridian and the longitude.

    A curve's flows are the integrals, along the triangle's sides, of a constant 1-form that is
    dual to the curve. The wedge of two such forms integrates over the triangle to half the
    determinant of their flows through two sides.
    """
    first, second, _ = _FACES_AROUND[vertex]
    meridian = [tetrahedron.flow(_MERIDIAN, sheet, vertex, face) for face in (first, second)]
    longitude = [tetrahedron.flow(_LONGITUDE, sheet, vertex, face) for face in (first, second)]
    determinant = meridian[0] * longitude[1] - meridian[1] * longitude[0]
    return determinant if sheet == _RIGHT_HANDED else -determinant
