"""A Heegaard diagram, as a user sees it."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike
from string import ascii_lowercase
from typing import NamedTuple

import regina

from heegaard_genus.certificates.kinds import read_splitting
from heegaard_genus.errors import CertificateError
from heegaard_genus.runtime.files import picture_format, replacing

from .curves import Curves, Holes
from .finding import shortest_curves


class Crossing(NamedTuple):
    """A point at which a curve of a Heegaard diagram crosses the rim of a meridian disc.

    Attributes:
        disc: The disc's number, from 0.
        place: The point's place round that disc's rim, from 0.
        sign: 1 if the curve passes through the disc forwards, and -1 if backwards.

    >>> from heegaard_genus import genus
    >>> genus("L(7,2)").diagram().curves[0][0]
    Crossing(disc=0, place=0, sign=1)
    """

    disc: int
    place: int
    sign: int


@dataclass(frozen=True, repr=False)
class Diagram:
    """Curves on the boundary of a handlebody, along which 2-handles make the manifold.

    Seen from the front, the places on every meridian disc's rim count from 0 in the same direction.
    A curve that meets no disc runs beside a disc that meets no curve.

    Attributes:
        genus: The number of the handlebody's meridian discs.
        curves: For each curve, its crossings with the discs, in order. A closed manifold has
            `genus` curves, and a cusped one has one fewer.

    >>> from heegaard_genus import tunnel_number
    >>> diagram = tunnel_number("4_1").diagram()
    >>> diagram.genus, len(diagram.curves)
    (2, 1)
    """

    genus: int
    curves: tuple[tuple[Crossing, ...], ...]

    @property
    def relators(self) -> list[str]:
        """The curves as words, with capitals for inverses. They present the fundamental group.

        >>> from heegaard_genus import genus
        >>> genus("L(7,2)").diagram().relators
        ['aaaaaaa']
        """
        letters = {1: ascii_lowercase, -1: ascii_lowercase.upper()}
        return ["".join(letters[c.sign][c.disc] for c in curve) for curve in self.curves]

    def __repr__(self) -> str:
        return f"A Heegaard diagram of genus {self.genus}, with relators {self.relators}"

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture. docs/diagrams.md says how to read it.

        Args:
            path: The file. Its name ends in .svg, .pdf or .png, which chooses the format.

        Raises:
            ValueError: The name has another ending, or the curves cannot be drawn.
            OSError: The file cannot be written.

        >>> from heegaard_genus import genus
        >>> lens = genus("L(7,2)").diagram()
        >>> lens.save("lens.svg")
        >>> lens.save("lens.gif")
        Traceback (most recent call last):
        ValueError: a picture's file must end in .svg, .pdf or .png, not '.gif'
        """
        picture = self._image(picture_format(path))
        with replacing(path) as file:
            file.write(picture)

    def _repr_svg_(self) -> str:
        return self._image("svg").decode()

    def _image(self, file_format: str) -> bytes:
        from .drawing import image  # Matplotlib is slow to import

        return image(self._as_curves(), self.relators, file_format)

    def _as_curves(self) -> Curves:
        """The diagram in the form that `curves.py` works with, where a crossing is a number."""
        crossings = sorted(crossing for curve in self.curves for crossing in curve)
        number = {crossing: i for i, crossing in enumerate(crossings)}
        discs = [[number[c] for c in crossings if c.disc == disc] for disc in range(self.genus)]
        curves = [[number[c] for c in curve] for curve in self.curves]
        return Curves(discs, curves, [c.sign for c in crossings])


def of_certificate(isosig: str, certificate: str, genus: int) -> Diagram:
    """A diagram of this genus from an upper certificate; or raise ValueError.

    It can take hours, so it is called only in a supervised child. In the `Curves` that it works
    with, the first system is the rims of the discs, and the second is the diagram's curves.
    """
    try:
        curves = shortest_curves(*read_splitting(isosig, certificate), genus)
    except (
        CertificateError,
        LookupError,
        RecursionError,
        TypeError,
        regina.InvalidArgument,
    ) as error:
        raise ValueError(f"the row is damaged: {error!r}") from error
    has_cusps = len(curves.second) < len(curves.first)
    if has_cusps and _falls_apart(curves):
        raise ValueError("the manifold has cusps and seems reducible: no diagram is drawn for that")
    while len(curves.first) < genus:  # the search did better than the row's bound
        _stabilise(curves)
    _orient_positively(curves)
    _start_rims_at_bands(curves)
    return _as_diagram(curves)


def _stabilise(curves: Curves) -> None:
    """Add a trivial handle: a disc and a curve that cross each other once, and nothing else."""
    crossing = len(curves.sign)
    curves.first.append([crossing])
    curves.second.append([crossing])
    curves.sign.append(1)


def _falls_apart(curves: Curves) -> bool:
    """Whether the diagram has separate parts, so that it may not determine a cusped manifold.

    With cusps it matters in which region of one part another part lies, and we keep no record of
    that. Two cases are harmless. A trivial handle, whose one arc has two ends, can lie anywhere.
    And the diagram of a solid torus is the two holes of one disc, with no arcs.
    """
    if not all(curves.second):  # a curve that meets no disc is a part on its own
        return True
    holes = Holes(curves)
    ends_in_parts = [sum(len(holes.ends[hole]) for hole in part) for part in holes.components()]
    without_trivial_handles = [ends for ends in ends_in_parts if ends != 2]
    is_solid_torus = without_trivial_handles == [0, 0]
    return len(without_trivial_handles) > 1 and not is_solid_torus


def _orient_positively(curves: Curves) -> None:
    """Reverse each disc, and then each curve, that has more negative crossings than positive."""
    for system in (curves.first, curves.second):
        for curve in system:
            if sum(curves.sign[crossing] for crossing in curve) < 0:
                curve.reverse()
                for crossing in curve:
                    curves.sign[crossing] = -curves.sign[crossing]


def _start_rims_at_bands(curves: Curves) -> None:
    """Rotate each rim so that its places count from the first arc of a band of parallel arcs."""
    holes = Holes(curves)
    for disc, rim in enumerate(curves.first):
        band_starts = (i for i, point in enumerate(rim) if not holes.continues_a_band((point, 1)))
        start = next(band_starts, 0)
        curves.first[disc] = rim[start:] + rim[:start]


def _as_diagram(curves: Curves) -> Diagram:
    """The diagram, with the shortest curve first, and each curve begun at its least crossing."""
    crossing_at = {
        point: Crossing(disc, place, curves.sign[point])
        for disc, rim in enumerate(curves.first)
        for place, point in enumerate(rim)
    }
    words = []
    for curve in curves.second:
        word = [crossing_at[point] for point in curve]
        start = word.index(min(word)) if word else 0
        words.append(tuple(word[start:] + word[:start]))
    return Diagram(len(curves.first), tuple(sorted(words, key=len)))
