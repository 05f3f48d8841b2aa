"""A finite list that holds a Heegaard surface of genus 1, 2 or 3, if the manifold has one.

docs/proof.md gives the argument, under the names used here.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, product

import numpy as np

from ...bound import Certificate
from ...surfaces.coordinates import Complex, Surface, octagons
from ...surfaces.fundamental import compatible, compatible_with, sums
from ..sides import Candidate, Undecided, is_connected, tube_segments
from .tori import bounds_solid_torus, families, obstruction, twist_bounds


class Candidates:
    """The candidates in one triangulation, which must be 0-efficient.

    Where `fault` names a failed hypothesis they may still hold a splitting, but need not.
    `surfaces` must be all its fundamental surfaces with χ ≥ 2 − 2·genus, octagonal ones too.
    """

    GENERA = (1, 2, 3)  # for which the list is proved complete
    KINDS = ("normal", "octagon", "twisted", "tube")
    BESIDE_A_TUBE = 1  # further copies of a torus, since a twist must leave the tube alone

    def __init__(self, cx: Complex, surfaces: list[Surface], genus: int) -> None:
        if genus not in self.GENERA or cx.cusps:
            raise ValueError(f"no list of candidates is known to be complete at genus {genus}")
        if any(cx.euler(surface) > 0 for surface in surfaces):
            raise Undecided("it holds a normal sphere, so may be reducible, or the 3-sphere")
        self.cx, self.surfaces, self.genus = cx, surfaces, genus
        flat = [surface for surface in surfaces if cx.euler(surface) == 0]
        self.tori = [surface for surface in flat if not octagons(surface)]
        self.octagon_tori = [surface for surface in flat if octagons(surface)]
        self.families, disjoint = families(cx, self.tori)
        self._unions = np.array([f.union for f in self.families], np.int64).reshape(-1, cx.size, 10)
        self.fault = None
        if failing := [torus for torus in self.tori if not bounds_solid_torus(cx, torus)]:
            self.fault = obstruction(cx, failing)
        elif not disjoint:
            self.fault = "its normal tori cross each other, as is usual in a Seifert fibred space"
        # The greatest bound on the copies of each torus, over the bases so far.
        self.multiplicity = [0] * len(self.tori)

    def __iter__(self) -> Iterator[Candidate]:
        yield from self._tubed()
        bases, seen = self.bases(), set()
        for base in bases:
            seen.add(base.tobytes())
            if is_connected(self.cx, base):
                yield Candidate("octagon" if octagons(base) else "normal", base)
        if self.fault:
            return  # without the hypotheses these are legion, and prove nothing
        for base in bases:
            for surface in self._twisted(base):
                if (key := surface.tobytes()) not in seen:
                    seen.add(key)
                    if is_connected(self.cx, surface):
                        yield Candidate("twisted", surface)

    def record(self) -> Certificate:
        """What a certificate keeps, beside the candidates, once they have all been listed."""
        tori = zip(self.tori, self.multiplicity, strict=True)
        return {
            "triangulation": self.cx.tri.isoSig(),
            "tori": [{"weights": self.cx.weights(t).tolist(), "multiplicity": m} for t, m in tori],
        }

    def bases(self) -> list[Surface]:
        """What can be left of a normal or octagonal splitting when its normal tori are gone.

        Those tori separate, so the base must too.
        """
        if self.genus == 1:
            found = self.octagon_tori
        else:
            found = list(sums(self.cx, self.surfaces, 2 - 2 * self.genus))
            found += filter(compatible, [s + torus for s in found for torus in self.octagon_tori])
        return list(filter(self.cx.separates, _distinct(found)))

    def _twisted(self, base: Surface, spare: int = 0) -> Iterator[Surface]:
        """The base with each family, and with up to `spare` copies past each torus's bound."""
        for place in compatible_with(base, self._unions):
            family = self.families[place]
            bounds = [bound + spare for bound in twist_bounds(self.cx, base, family)]
            for member, bound in zip(family.members, bounds, strict=True):
                self.multiplicity[member] = max(self.multiplicity[member], bound)
            tori = np.stack([self.tori[member] for member in family.members], axis=-1)
            for copies in product(*(range(1, bound + 1) for bound in bounds)):
                yield base + tori @ copies

    def _tubed(self) -> Iterator[Candidate]:
        """The splittings with a tube, and at genus 1 the normal tori that a link is tubed to.

        Two copies of one torus, tubed, are left out: they would make the genus at most 1.
        """
        if self.genus == 1:
            yield from (Candidate("normal", t) for t in self.tori if self.cx.separates(t))
            compressed = [self.cx.link]
        elif self.genus == 2:
            compressed = [family.union for family in self.families if len(family.members) <= 2]
        else:
            normal = sums(self.cx, [s for s in self.surfaces if not octagons(s)], -2)
            compressed = bases = list(filter(self.cx.separates, _distinct(normal)))
            if not self.fault:
                twisted = (s for base in bases for s in self._twisted(base, self.BESIDE_A_TUBE))
                compressed = _distinct(chain(bases, twisted))
        for surface in compressed:
            for segment in tube_segments(self.cx, surface):
                yield Candidate("tube", surface, segment)


def _distinct(surfaces: Iterable[Surface]) -> list[Surface]:
    return list({surface.tobytes(): surface for surface in surfaces}.values())
