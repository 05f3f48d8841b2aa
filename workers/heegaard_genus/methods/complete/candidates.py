"""A finite list that holds a Heegaard surface of genus 1, 2 or 3, if the manifold has one.

docs/proof.md gives the argument, under the names used here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, product

from heegaard_genus.certificates.closed.search import TwistedTorus
from heegaard_genus.topology.surfaces.coordinates import Surface, SurfaceSpace, octagons
from heegaard_genus.topology.surfaces.sums import Footprint, footprints, pair_sums, sums

from .almost_normal import Candidate, closed, tubed
from .sides import Undecided
from .tori import bounds_solid_torus, families, obstruction, twist_bounds


class Candidates:
    """The candidates in one triangulation, which must be 0-efficient.

    Where `fault` names a failed hypothesis they may still hold a splitting, but need not.
    `surfaces` must be all its fundamental surfaces with χ ≥ 2 − 2·genus, octagonal ones too.
    """

    GENERA = (1, 2, 3)  # for which the list is proved complete
    FORMS = ("normal", "octagon", "twisted", "tube")
    BESIDE_A_TUBE = 1  # further copies of a torus, since a twist must leave the tube alone

    def __init__(self, space: SurfaceSpace, surfaces: list[Surface], genus: int) -> None:
        if genus not in self.GENERA or space.cusps:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        eulers = space.eulers(surfaces).tolist()
        if max(eulers, default=0) > 0:
            raise Undecided("it holds a normal sphere, so may be reducible, or the 3-sphere")
        self.space, self.surfaces, self.genus = space, surfaces, genus
        flat = [surface for surface, euler in zip(surfaces, eulers, strict=True) if euler == 0]
        self.tori = [surface for surface in flat if not octagons(surface)]
        self.octagon_tori = [surface for surface in flat if octagons(surface)]
        self.families, disjoint = families(space, self.tori)
        self.fault = None
        if failing := [torus for torus in self.tori if not bounds_solid_torus(space, torus)]:
            self.fault = obstruction(space, failing)
        elif not disjoint:
            self.fault = "its normal tori cross each other, as is usual in a Seifert fibred space"
        # The greatest bound on the copies of each torus, over the bases so far.
        self.multiplicity = [0] * len(self.tori)

    def __iter__(self) -> Iterator[Candidate]:
        return iter({(c.surface.tobytes(), c.tube): c for c in chain(*self.batches())}.values())

    def batches(self) -> list[Iterable[Candidate]]:
        """All the candidates, some more than once. A batch costs nothing until it is read."""
        space, bases = self.space, self.bases()
        batches = self._tubed() + [closed(space, [base]) for base in bases]
        if not self.fault:  # without the hypotheses these are legion, and prove nothing
            seen = {base.tobytes() for base in bases}
            batches += [closed(space, _new(each, seen), "twisted") for each in self._twisted(bases)]
        return batches

    def twisted_tori(self) -> list[TwistedTorus]:
        """What a certificate keeps of the tori, once the candidates have all been listed."""
        return [
            TwistedTorus(weights=self.space.weights(torus).tolist(), multiplicity=multiplicity)
            for torus, multiplicity in zip(self.tori, self.multiplicity, strict=True)
        ]

    def bases(self) -> list[Surface]:
        """What can be left of a normal or octagonal splitting when its normal tori are gone.

        Those tori separate, so the base must too.
        """
        if self.genus == 1:
            found = self.octagon_tori
        else:
            found = list(sums(self.space, self.surfaces, 2 - 2 * self.genus))
            found += pair_sums(self.space, found, self.octagon_tori)
        return self._separating(found)

    def _twisted(self, bases: list[Surface], spare: int = 0) -> list[Iterator[Surface]]:
        """Each base's sums with each family, with up to `spare` copies past each torus's bound."""

        def sums_with(base: Surface, footprint: Footprint) -> Iterator[Surface]:
            for family in [f for f in self.families if footprint.fits(f.footprint)]:
                bounds = [bound + spare for bound in twist_bounds(self.space, base, family)]
                for member, bound in zip(family.members, bounds, strict=True):
                    self.multiplicity[member] = max(self.multiplicity[member], bound)
                for further in product(*map(range, bounds)):
                    surface = base + family.union
                    for member, copies in zip(family.members, further, strict=True):
                        if copies:
                            surface += copies * self.tori[member]
                    yield surface

        return list(map(sums_with, bases, footprints(self.space, bases)))

    def _tubed(self) -> list[Iterable[Candidate]]:
        """The splittings with a tube, and at genus 1 the normal tori that a link is tubed to.

        Two copies of one torus, tubed, are left out: they would make the genus at most 1.
        """
        space = self.space
        if self.genus == 1:
            return [closed(space, filter(space.separates, self.tori)), tubed(space, [space.link])]
        if self.genus == 2:
            return [tubed(space, [f.union]) for f in self.families if len(f.members) <= 2]
        bases = self._separating(sums(space, [s for s in self.surfaces if not octagons(s)], -2))
        twisted = [] if self.fault else self._twisted(bases, self.BESIDE_A_TUBE)
        return [tubed(space, each) for each in (*([base] for base in bases), *twisted)]

    def _separating(self, surfaces: Iterable[Surface]) -> list[Surface]:
        return self.space.separating(list(_new(surfaces, set())))


def _new(surfaces: Iterable[Surface], seen: set[bytes]) -> Iterator[Surface]:
    for surface in surfaces:
        if (key := surface.tobytes()) not in seen:
            seen.add(key)
            yield surface
