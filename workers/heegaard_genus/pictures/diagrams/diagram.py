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
    """A curve passes through a disc at this place on its rim, forwards (1) or backwards (-1)."""

    disc: int
    place: int
    sign: int


@dataclass(frozen=True, repr=False)
class Diagram:
    """Curves on the boundary of a handlebody, along which 2-handles make the manifold.

    The handlebody has `genus` meridian discs. Seen from the front, the places on each one's rim
    count from 0 in the same direction. A closed manifold has as many `curves`, and a cusped one
    has one fewer. A curve that meets no disc runs beside a disc that meets no curve.
    """

    genus: int
    curves: tuple[tuple[Crossing, ...], ...]

    @property
    def relators(self) -> list[str]:
        """The curves as words, with capitals for inverses. They present the fundamental group."""
        letters = {1: ascii_lowercase, -1: ascii_lowercase.upper()}
        return ["".join(letters[c.sign][c.disc] for c in curve) for curve in self.curves]

    def __repr__(self) -> str:
        return f"A Heegaard diagram of genus {self.genus}, with relators {self.relators}"

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture as SVG, PDF or PNG, by the name's ending."""
        picture = self._image(picture_format(path))
        with replacing(path) as file:
            file.write(picture)

    def _repr_svg_(self) -> str:
        return self._image("svg").decode()

    def _image(self, file_format: str) -> bytes:
        from .drawing import image  # Matplotlib is slow to import

        return image(self._as_curves(), self.relators, file_format)

    def _as_curves(self) -> Curves:
        crossings = sorted(crossing for curve in self.curves for crossing in curve)
        number = {crossing: i for i, crossing in enumerate(crossings)}
        discs = [[number[c] for c in crossings if c.disc == disc] for disc in range(self.genus)]
        curves = [[number[c] for c in curve] for curve in self.curves]
        return Curves(discs, curves, [c.sign for c in crossings])


def of_certificate(isosig: str, certificate: str, genus: int) -> Diagram:
    """The diagram for an upper bound, or raise ValueError. It can take hours: supervise it."""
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
    if len(curves.second) < len(curves.first) and _falls_apart(curves):
        raise ValueError("the manifold has cusps and seems reducible: no diagram is drawn for that")
    while len(curves.first) < genus:  # the search did better than the row's bound
        curves.first.append([len(curves.sign)])
        curves.second.append([len(curves.sign)])
        curves.sign.append(1)
    return _tidied(curves)


def _falls_apart(curves: Curves) -> bool:
    """With cusps it matters in which region of one part another lies, and we keep no record.

    A trivial handle can lie anywhere, and a solid torus has two bare holes.
    """
    holes = Holes(curves)
    ends = [sum(len(holes.ends[hole]) for hole in part) for part in holes.components()]
    ends = [count for count in ends if count != 2]
    return not all(curves.second) or (len(ends) > 1 and ends != [0, 0])


def _tidied(curves: Curves) -> Diagram:
    """Turn the discs and curves so that most letters are small, and start each at its least."""
    sign = curves.sign
    for system in (curves.first, curves.second):
        for curve in system:
            if sum(sign[p] for p in curve) < 0:
                curve.reverse()
                for p in curve:
                    sign[p] = -sign[p]
    holes = Holes(curves)
    for i, disc in enumerate(curves.first):  # places then count from the start of a band
        start = disc.index(min(disc, key=lambda p: holes.continues_a_band((p, 1)))) if disc else 0
        curves.first[i] = disc[start:] + disc[:start]
    where = {
        p: Crossing(i, j, sign[p])
        for i, disc in enumerate(curves.first)
        for j, p in enumerate(disc)
    }
    words = [[where[p] for p in curve] for curve in curves.second]
    starts = [word.index(min(word)) if word else 0 for word in words]
    turned = (tuple(word[i:] + word[:i]) for word, i in zip(words, starts, strict=True))
    return Diagram(len(curves.first), tuple(sorted(turned, key=len)))
