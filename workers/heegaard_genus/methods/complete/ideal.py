"""A finite list that holds a cusped manifold's Heegaard surface of genus n, under two hypotheses.

Here n is 2 or 3. If the manifold has such a surface, the list holds one, provided that:

    C0  The manifold has no splitting of genus below n. This is not tested here.
    C1  Each fundamental surface of the ideal triangulation, but for the cusps' links, has χ < 0.

docs/cusped.md gives the argument. In short, under C1 the only normal tori are the *links* of the
cusps. Every other connected surface is a sum of fundamental ones with χ < 0, with any links taken
off. So each genus has finitely many.

The glossary in `methods/__init__.py` defines *candidate*.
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
    Nor does it unless the caller has proved that the manifold's genus is at least `genus` (C0).
    """

    GENERA = (2, 3)  # for which the list is proved complete
    FORMS: tuple[Form, ...] = ("normal", "octagon", "tube")

    def __init__(
        self, space: SurfaceSpace, surfaces: list[Surface], genus: int, cusps_together: bool
    ) -> None:
        if genus not in self.GENERA:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        if not space.cusps:
            raise ValueError("this list of candidates is for a triangulation with cusps")
        greatest_euler = max(map(space.euler, surfaces), default=-1)
        if greatest_euler > 0:
            raise HypothesisFailed(Fault.SPHERE_WITH_CUSPS)
        self.space = space
        self.surfaces = surfaces
        self.genus = genus
        self.cusps_together = cusps_together
        self.fault = Fault.TORUS_WITH_CUSPS if greatest_euler == 0 else None
        # `refutation` reads this of either list of candidates. In `Candidates` it has an entry for
        # each torus that is added to surfaces. Here no torus is, so it stays empty.
        self.multiplicity: list[int] = []

    def __iter__(self) -> Iterator[Candidate]:
        """Each candidate."""
        return chain(*self.batches())

    def batches(self) -> list[Iterable[Candidate]]:
        """All the candidates, in batches that processes can share out.

        A batch costs nothing until it is read.
        """
        to_tube = filter(self._has_cusps_as_wanted, self._surfaces_to_tube())
        sums_of_this_genus = self._separating_sums(self.surfaces, 2 - 2 * self.genus)
        without_tube = filter(self._has_cusps_as_wanted, sums_of_this_genus)
        return [
            *(tubed(self.space, [surface]) for surface in to_tube),
            *(untubed(self.space, [surface]) for surface in without_tube),
        ]

    def _surfaces_to_tube(self) -> list[Surface]:
        """What a Heegaard surface with a tube can be without it.

        That is a normal surface with χ = 4 − 2·genus, and one or two components.
        """
        links = list(self.space.links)
        if self.genus == 2:
            # Two copies of one link are left out: if they made a Heegaard surface then the manifold
            # would be a compression body, and have genus 1, against C0.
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
