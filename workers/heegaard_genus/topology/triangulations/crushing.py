"""Splitting a closed orientable manifold into summands, by crushing a normal sphere."""

from __future__ import annotations

import regina

from heegaard_genus.errors import IllegalConstruction

from .homology import first_homology


def crush(sphere: regina.NormalSurface) -> tuple[list[str], int]:
    """The signatures of the pieces left by crushing a normal sphere, and the genus that is lost.

    The triangulation must be closed, connected and orientable. That is not checked here.

    By Jaco and Rubinstein the manifold is the connected sum of the pieces and some copies of S²×S¹,
    RP³ and L(3,1). Each copy has genus 1 and adds one Z, Z/2 or Z/3 to H1. So the number of copies
    is the number of such factors that the manifold has and the pieces lack. Genus adds under
    connected sum (Haken), so the manifold's genus is that number plus the genera of the pieces.
    """
    if not (sphere.normal() and sphere.isConnected() and sphere.eulerChar() == 2):
        raise IllegalConstruction("the surface is no normal sphere")
    pieces = sphere.crush().triangulateComponents()
    before = _count_factors(sphere.triangulation())
    after = sum(_count_factors(piece) for piece in pieces)
    return sorted(piece.isoSig() for piece in pieces), before - after


def _count_factors(tri: regina.Triangulation3) -> int:
    """How many factors of H1 are Z, Z/2ᵏ or Z/3ᵏ. This adds under connected sum."""
    homology = first_homology(tri)
    return homology.rank() + homology.torsionRank(2) + homology.torsionRank(3)
