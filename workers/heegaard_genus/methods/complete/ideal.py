"""A finite list that holds a cusped manifold's Heegaard surface of genus 2 or 3, if it has one.

docs/cusped.md gives the argument. In short, under the hypothesis C1 (see `hypotheses`) the only
normal tori in an ideal triangulation are the *links* of its cusps. Every other connected surface is
a sum of fundamental ones with χ < 0, with any links taken off. So each genus has finitely many.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, combinations

from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.sums import sums

from .almost_normal import Candidate, Form, is_connected, tubed, untubed
from .hypotheses import Fault, HypothesisFailed


class IdealCandidates:
    """The candidates of one genus in an ideal triangulation.

    With `cusps_together`, it lists only those that have every cusp on one side.

    `surfaces` must be all its fundamental surfaces with χ ≥ 2 − 2·genus, those with an octagon
    too, but not the links. If one has χ > 0, this raises HypothesisFailed. If one has χ = 0,
    `fault` says so: the list may then still hold a splitting, but proves nothing by holding none.
    """

    GENERA = (2, 3)  # for which the list is proved complete
    FORMS: tuple[Form, ...] = ("normal", "octagon", "tube")

    def __init__(
        self, space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool
    ) -> None:
        if genus not in self.GENERA or not space.cusps:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        greatest_euler = max(map(space.euler, surfaces), default=-1)
        if greatest_euler > 0:
            raise HypothesisFailed(Fault.SPHERE_WITH_CUSPS)
        self.space = space
        self.surfaces = surfaces
        self.genus = genus
        self.cusps_together = cusps_together
        self.fault = Fault.TORUS_WITH_CUSPS if greatest_euler == 0 else None
        self.multiplicity: list[int] = []  # as in `Candidates`, but there are no tori to add

    def __iter__(self) -> Iterator[Candidate]:
        """Each candidate."""
        return chain(*self.batches())

    def batches(self) -> list[Iterable[Candidate]]:
        """All the candidates, in batches that processes can share out.

        A batch costs nothing until it is read.
        """
        to_tube = filter(self._has_cusps_as_wanted, self._surfaces_to_tube())
        whole = self._separating_sums(self.surfaces, 2 - 2 * self.genus)
        return [
            *(tubed(self.space, [surface]) for surface in to_tube),
            *(untubed(self.space, [each]) for each in filter(self._has_cusps_as_wanted, whole)),
        ]

    def _surfaces_to_tube(self) -> list[Surface]:
        """What a Heegaard surface with a tube can be without it.

        That is a normal surface with χ = 4 − 2·genus, and one or two components.
        """
        links = list(self.space.links)
        if self.genus == 2:
            # Two copies of one link are left out: if they made a Heegaard surface then the manifold
            # would be a compression body, and have genus 1, against the premise.
            return links + [first + second for first, second in combinations(links, 2)]
        normal = [surface for surface in self.surfaces if not octagons(surface)]
        found = []
        for surface in self._separating_sums(normal, -2):
            if is_connected(self.space, surface):
                found.append(surface)
                found += [surface + link for link in links]
        return found

    def _separating_sums(self, surfaces: list[Surface], euler: int) -> list[Surface]:
        """The distinct sums with this χ that separate, with any links taken off them."""
        space = self.space
        link_free = map(space.without_links, sums(space, surfaces, euler))
        distinct = {surface.tobytes(): surface for surface in link_free}
        return space.separating(list(distinct.values()))

    def _has_cusps_as_wanted(self, surface: Surface) -> bool:
        return not self.cusps_together or self.space.keeps_together(surface)
