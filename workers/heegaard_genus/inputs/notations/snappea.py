"""SnapPea's triangulation files.

The SnapPea kernel trusts a file: damage makes it abort, or fill along some other curve. So it
only sees a copy that we write from data that we have checked.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from heegaard_genus.errors import InvalidManifold

from .names import MAX_COEFFICIENT, Slopes
from .refusals import require_manifold, require_size

if TYPE_CHECKING:
    from regina import Triangulation3

_HEADER = re.compile(
    r"(?<!\S)(oriented_manifold|nonorientable_manifold|unknown_orientability)"
    r"\s+CS_(?:unknown|known\s+\S+)\s"
)
_SOLUTION = r"(not_attempted|\w+_solution|externally_computed)\s+\S+"  # the line after the name
_MERIDIAN, _LONGITUDE = 0, 1
# Around each vertex, the three faces in an order that is coherent with the tetrahedron's labels.
_FACES_AROUND = ((1, 2, 3), (0, 3, 2), (0, 1, 3), (0, 2, 1))


@dataclass(frozen=True)
class _Tetrahedron:
    neighbours: list[int]
    gluings: list[str]
    cusps: list[int]
    curves: list[int]

    def flow(self, curve: int, sheet: int, vertex: int, face: int) -> int:
        """How often a curve enters this corner through this face, on a sheet of the cusp."""
        return self.curves[32 * curve + 16 * sheet + 4 * vertex + face]

    def __str__(self) -> str:
        rows: list[list[Any]] = [self.neighbours, self.gluings, self.cusps, self.curves, [0, 0]]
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
    name = "" if re.fullmatch(_SOLUTION, name := next(lines, "")) else name
    slopes = re.findall(r"^[ \t]*(?:torus|Klein)[ \t]+(\S+)[ \t]+(\S+)", text, re.MULTILINE)
    return (name or "untitled") + re.sub(r"\.0*\b", "", "".join(f"({p},{q})" for p, q in slopes))


def parse(text: str) -> File:
    """Read and check the contents of a file, or raise InvalidManifold."""
    if re.match(r"%\s*Link Projection", text):
        raise InvalidManifold(
            "this is a link projection: open it in SnapPy, and save its exterior as a manifold"
        )
    header = _HEADER.search(text)
    if not re.match(r"%\s*Triangulation", text, re.IGNORECASE) or not header:
        raise _damaged("its header is incomplete")
    words = iter(text[header.end() :].split())
    slopes = [_read_slope(words) for _ in range(sum(_integers(words, 2)))]
    (size,) = _integers(words, 1)
    require_size(size)
    tetrahedra = [_read_tetrahedron(words) for _ in range(size)]
    if next(words, None) is not None:
        raise _damaged("there is more text after its last tetrahedron")

    triangulation = _glue(tetrahedra)
    require_manifold(triangulation)
    if slopes:
        if header[1] == "nonorientable_manifold" or (
            header[1] == "oriented_manifold" and not triangulation.isOriented()
        ):
            raise _damaged(f"its gluings contradict the line {header[1]}")
        _check_cusps(triangulation, tetrahedra, len(slopes))
        _check_curves(triangulation, tetrahedra, len(slopes))
    lines = ["% Triangulation", "checked", "not_attempted 0.0", header[1], "CS_unknown"]
    lines += [f"{len(slopes)} 0", *(f"torus {p:f} {q:f}" for p, q in slopes), str(size)]
    return File(triangulation, slopes, "\n".join([*lines, *map(str, tetrahedra), ""]))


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
        if not re.fullmatch(r"[+-]?[0-9]{1,8}", word):
            raise _damaged(f"{word[:40]!r} stands where an integer of at most 8 digits belongs")
    return [int(word) for word in taken]


def _read_slope(words: Iterator[str]) -> tuple[Decimal, Decimal]:
    kind, *coefficients = _take(words, 3)
    try:
        p, q = map(Decimal, coefficients)
        if kind in ("torus", "Klein") and all(
            x == 0 or 1e-60 < x.copy_abs() <= MAX_COEFFICIENT for x in (p, q)
        ):
            return p.normalize(), q.normalize()
    except InvalidOperation:
        pass
    raise _damaged(f"{' '.join([kind, *coefficients])[:80]!r} is not a cusp with a usable filling")


def _read_tetrahedron(words: Iterator[str]) -> _Tetrahedron:
    neighbours, gluings = _integers(words, 4), _take(words, 4)
    tetrahedron = _Tetrahedron(neighbours, gluings, _integers(words, 4), _integers(words, 64))
    _take(words, 2)  # the shape, which SnapPy finds again
    return tetrahedron


def _glue(tetrahedra: list[_Tetrahedron]) -> Triangulation3:
    import regina

    gluings = {}
    for (i, tetrahedron), face in product(enumerate(tetrahedra), range(4)):
        if sorted(tetrahedron.gluings[face]) != list("0123"):
            raise _damaged(f"a gluing of tetrahedron {i} is not a permutation of 0123")
        permutation = regina.Perm4(*map(int, tetrahedron.gluings[face]))
        gluings[i, face] = tetrahedron.neighbours[face], permutation
    once = []
    for (i, face), (j, permutation) in gluings.items():
        other = j, permutation[face]
        if other == (i, face) or gluings.get(other) != (i, permutation.inverse()):
            raise _damaged(f"face {face} of tetrahedron {i} is not glued to a face that agrees")
        if (i, face) < other:
            once.append((i, face, j, permutation))
    return regina.Triangulation3.fromGluings(len(tetrahedra), once)


def _check_cusps(triangulation: Triangulation3, tetrahedra: list[_Tetrahedron], count: int) -> None:
    """Each ideal vertex must carry one cusp's number, and each other vertex a negative one."""
    numbers: list[int] = []
    for vertex in triangulation.vertices():
        labels = {tetrahedra[e.simplex().index()].cusps[e.face()] for e in vertex.embeddings()}
        if vertex.isIdeal() and len(labels) == 1:
            numbers += labels
        elif vertex.isIdeal() or max(labels) >= 0:
            raise _damaged("its cusp numbers do not match its vertices")
    if sorted(numbers) != list(range(count)):
        raise _damaged("its cusp numbers do not match its list of cusps")


def _check_curves(
    triangulation: Triangulation3, tetrahedra: list[_Tetrahedron], count: int
) -> None:
    """On each cusp the meridian and the longitude must close up, and cross once."""
    twice_crossings: Counter[int] = Counter()
    for (i, here), sheet, vertex in product(enumerate(tetrahedra), range(2), range(4)):
        faces = _FACES_AROUND[vertex]
        for curve in (_MERIDIAN, _LONGITUDE):
            closes = sum(here.flow(curve, sheet, vertex, face) for face in faces) == 0
            for face in faces:
                gluing = triangulation.tetrahedron(i).adjacentGluing(face)
                # An even gluing reverses the orientation, and so swaps the sheets.
                onward = tetrahedra[here.neighbours[face]].flow(
                    curve, sheet ^ (gluing.sign() > 0), gluing[vertex], gluing[face]
                )
                closes = closes and onward == -here.flow(curve, sheet, vertex, face)
            if not closes:
                raise _damaged(f"a peripheral curve breaks off in tetrahedron {i}")
        # The cup product of the two flows on this triangle of the cusp.
        (a, b), (c, d) = (
            [here.flow(curve, sheet, vertex, face) for face in faces[:2]]
            for curve in (_MERIDIAN, _LONGITUDE)
        )
        twice_crossings[here.cusps[vertex]] += (a * d - b * c) * (-1 if sheet else 1)
    for cusp in range(count):
        if abs(twice_crossings[cusp]) != 2:
            raise _damaged(
                f"cusp {cusp} has no meridian and longitude that cross once, so its filling "
                "names no curve"
            )
