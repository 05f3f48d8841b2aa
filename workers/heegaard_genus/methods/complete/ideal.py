"""A finite list that holds a Heegaard surface of genus 2 or 3, in an ideal triangulation.

docs/cusped.md gives the argument.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, combinations

from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.sums import sums

from .almost_normal import Candidate, closed, is_connected, tubed
from .sides import Undecided


class IdealCandidates:
    """The candidates in one triangulation; with `cusps_together`, only those that keep them so.

    Where `fault` names a failed hypothesis they may still hold a splitting, but need not.
    `surfaces` must be all its fundamental surfaces with χ ≥ 2 − 2·genus, octagonal ones too.
    """

    GENERA = (2, 3)  # for which the list is proved complete
    FORMS = ("normal", "octagon", "tube")

    def __init__(
        self, space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool
    ) -> None:
        if genus not in self.GENERA or not space.cusps:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        highest = max(map(space.euler, surfaces), default=-1)
        if highest > 0:
            raise Undecided("it holds a normal sphere, so may be reducible, as a split link is")
        self.space, self.surfaces, self.genus, self.cusps_together = (
            space,
            surfaces,
            genus,
            cusps_together,
        )
        self.multiplicity: list[int] = []  # there are no tori to twist along
        self.fault = None
        if highest == 0:
            self.fault = "it holds a normal torus that is no cusp, so may not be hyperbolic"

    def __iter__(self) -> Iterator[Candidate]:
        return chain(*self.batches())

    def batches(self) -> list[Iterable[Candidate]]:
        """All the candidates. A batch costs nothing until it is read."""
        space, links = self.space, list(self.space.links)
        if self.genus == 2:
            # Two copies of one link, tubed, are left out: they would make the genus 1.
            compressed = links + [a + b for a, b in combinations(links, 2)]
        else:
            normal = self._separating([s for s in self.surfaces if not octagons(s)], -2)
            connected = [surface for surface in normal if is_connected(space, surface)]
            compressed = [surface + link for surface in connected for link in (0, *links)]
        whole = self._separating(self.surfaces, 2 - 2 * self.genus)
        return [
            *(tubed(space, [surface]) for surface in filter(self._parts_the_cusps, compressed)),
            *(closed(space, [surface]) for surface in filter(self._parts_the_cusps, whole)),
        ]

    def _separating(self, surfaces: list[Surface], euler: int) -> list[Surface]:
        """The link-free sums with this χ that meet each loop evenly."""
        space = self.space
        distinct = {s.tobytes(): s for s in map(space.without_links, sums(space, surfaces, euler))}
        return space.separating(list(distinct.values()))

    def _parts_the_cusps(self, surface: Surface) -> bool:
        """Whether the cusps lie as this search wants them."""
        return not self.cusps_together or self.space.keeps_together(surface)
