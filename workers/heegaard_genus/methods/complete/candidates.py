"""A finite list that holds a closed manifold's Heegaard surface of genus n, under four hypotheses.

Here n is 1, 2 or 3. If the manifold has such a surface, the list holds one, provided that:

    H0  The manifold has no splitting of genus below n. This is not tested here.
    H1  No fundamental surface, but for the vertex link, has χ > 0.
    H2  Each normal fundamental surface with χ = 0 is a torus that bounds a solid torus.
    H3  Any sum of distinct such tori has just them for components, or else holds a vertex link.

docs/proof.md gives the argument, under the names used here. In short, an almost normal surface is
a sum of fundamental ones, perhaps with a tube. Its summands that are normal tori are copies of the
members of a *family* of disjoint tori, and the sum of the rest is its *base*. The genus allows
finitely many bases, and the twist lemma bounds the number of copies of each torus.

The glossary in `methods/__init__.py` defines *candidate*.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, product

from heegaard_genus.certificates.closed.search import TwistedTorus
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.sums import Footprint, footprints, pair_sums, sums

from .almost_normal import Candidate, Form, plain_forms, tubed, untubed
from .hypotheses import Fault, HypothesisFailed
from .tori import (
    Family,
    bounds_solid_torus,
    discs_barred,
    discs_used,
    families,
    obstruction,
    twist_bounds,
)


class Candidates:
    """The candidates of one genus in a closed triangulation with one vertex.

    `surfaces` must be all its fundamental surfaces with χ ≥ 2 − 2·genus, those with an octagon
    too, but not the vertex link. If H1 fails (see `hypotheses`), this raises HypothesisFailed. If
    H2 or H3 does, `fault` says so: the list may then still hold a splitting, but proves nothing by
    holding none. Nor does it unless the caller has proved that the manifold's genus is at least
    `genus` (H0).
    """

    GENERA = (1, 2, 3)  # for which the list is proved complete
    FORMS: tuple[Form, ...] = ("normal", "octagon", "twisted", "tube")
    BESIDE_A_TUBE = 1  # further copies of a torus, since a twist must leave the tube alone

    def __init__(self, space: SurfaceSpace, surfaces: list[Surface], genus: int) -> None:
        if genus not in self.GENERA:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        if space.cusps:
            raise ValueError("this list of candidates is for a closed triangulation")
        eulers = space.eulers(surfaces).tolist()
        if max(eulers, default=0) > 0:
            raise HypothesisFailed(Fault.SPHERE)
        self.space = space
        self.surfaces = surfaces
        self.genus = genus

        flat = [surface for surface, euler in zip(surfaces, eulers, strict=True) if euler == 0]
        self.tori = [surface for surface in flat if not octagons(surface)]  # tori if H2 holds
        self.octagon_tori = [surface for surface in flat if octagons(surface)]  # or Klein bottles
        self.families, h3_holds = families(space, self.tori)
        failing_h2 = [torus for torus in self.tori if not bounds_solid_torus(space, torus)]
        self.fault: Fault | None = None
        if failing_h2:
            self.fault = obstruction(space, failing_h2)
        elif not h3_holds:
            self.fault = Fault.TORI_CROSS
        # For each torus, the greatest bound on its copies. It grows as the batches are read.
        self.multiplicity = [0] * len(self.tori)

    def __iter__(self) -> Iterator[Candidate]:
        """Each candidate, once."""
        distinct = {(each.surface.tobytes(), each.tube): each for each in chain(*self.batches())}
        return iter(distinct.values())

    def batches(self) -> list[Iterable[Candidate]]:
        """All the candidates, some more than once, in batches that processes can share out.

        A batch costs nothing until it is read.
        """
        space = self.space
        bases = self.bases()
        batches = self._batches_with_tubes()
        batches += self._batches_of_one_base(bases)
        if self.fault is None:  # without the hypotheses these are very many, and prove nothing
            seen = {base.tobytes() for base in bases}
            for its_sums in self._sums_with_tori(bases):
                batches.append(untubed(space, _unseen(its_sums, seen), "twisted"))
        return batches

    def twisted_tori(self) -> list[TwistedTorus]:
        """What a certificate keeps of the tori. Every batch must have been read."""
        return [
            TwistedTorus(weights=self.space.weights(torus).tolist(), multiplicity=multiplicity)
            for torus, multiplicity in zip(self.tori, self.multiplicity, strict=True)
        ]

    def bases(self) -> list[Surface]:
        """The possible bases of a Heegaard surface with no tube.

        A base is a sum of surfaces with χ < 0, and at most one with χ = 0 that has an octagon. A
        surface separates just if its edge weights are all even, and weights add under sums. The
        Heegaard surface and the normal tori all separate, so the base must too.
        """
        if self.genus == 1:
            return self._separating(self.octagon_tori)
        negative = list(sums(self.space, self.surfaces, 2 - 2 * self.genus))
        return self._separating(negative + pair_sums(self.space, negative, self.octagon_tori))

    def _batches_of_one_base(self, bases: list[Surface]) -> list[Iterable[Candidate]]:
        """Each base as a candidate, if it is connected.

        Most bases are fundamental. Those need no test, as a surface is the sum of its components.
        """
        fundamental = {surface.tobytes() for surface in self.surfaces}
        return [
            [Candidate(form, base)]
            if base.tobytes() in fundamental
            else untubed(self.space, [base])
            for base, form in zip(bases, plain_forms(self.space, bases), strict=True)
        ]

    def _batches_with_tubes(self) -> list[Iterable[Candidate]]:
        """The candidates with a tube. Without it, such a surface is normal with χ = 4 − 2·genus.

        A tube between the vertex link and another component changes nothing, so is left out.
        """
        space = self.space
        if self.genus == 1:
            # The normal tori come with these, since they are candidates that have no base.
            return [untubed(space, filter(space.separates, self.tori)), tubed(space, [space.link])]
        if self.genus == 2:
            # One torus, or two disjoint ones. Two copies of one torus are left out: if they made a
            # Heegaard surface then both its sides would be solid tori, against H0.
            return [tubed(space, [each.union]) for each in self.families if len(each.members) <= 2]
        normal = [surface for surface in self.surfaces if not octagons(surface)]
        bases = self._separating(sums(space, normal, -2))
        batches: list[Iterable[Candidate]] = [tubed(space, [base]) for base in bases]
        if self.fault is None:
            for its_sums in self._sums_with_tori(bases, spare=self.BESIDE_A_TUBE):
                batches.append(tubed(space, its_sums))
        return batches

    def _sums_with_tori(self, bases: list[Surface], spare: int = 0) -> list[Iterator[Surface]]:
        """For each base, its sums with each family.

        Each torus of the family is taken from once up to its twist bound, and `spare` times more.
        """
        space = self.space
        family_prints = [family.footprint for family in self.families]
        barred = discs_barred(space, self.families)

        def sums_with(base: Surface, footprint: Footprint, used: int) -> Iterator[Surface]:
            for place in footprint.places_that_fit(family_prints):
                family = self.families[place]
                if used & barred[place]:
                    bounds = [bound + spare for bound in twist_bounds(space, base, family)]
                    yield from self._sums_up_to(base, family, bounds)
                elif spare > 0:  # the family misses the base, so its twist bounds are 0
                    yield from self._sums_up_to(base, family, [spare] * len(family.members))

        return list(map(sums_with, bases, footprints(space, bases), discs_used(bases)))

    def _sums_up_to(self, base: Surface, family: Family, bounds: list[int]) -> Iterator[Surface]:
        """The sums of the base with each torus of the family, taken from once up to its bound."""
        for member, bound in zip(family.members, bounds, strict=True):
            self.multiplicity[member] = max(self.multiplicity[member], bound)
        # The union holds one copy of each torus, so the further ones number below `bound`.
        for further_copies in product(*map(range, bounds)):
            surface = base + family.union
            for member, copies in zip(family.members, further_copies, strict=True):
                if copies > 0:
                    surface += copies * self.tori[member]
            yield surface

    def _separating(self, surfaces: Iterable[Surface]) -> list[Surface]:
        """Those of the surfaces that separate, each once."""
        return self.space.separating(list(_unseen(surfaces, set())))


def _unseen(surfaces: Iterable[Surface], seen: set[bytes]) -> Iterator[Surface]:
    """Those of the surfaces whose coordinates are not yet in `seen`, which gains them."""
    for surface in surfaces:
        coordinates = surface.tobytes()
        if coordinates not in seen:
            seen.add(coordinates)
            yield surface
