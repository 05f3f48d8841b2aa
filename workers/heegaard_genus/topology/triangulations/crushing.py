"""Splitting a connected sum by crushing a normal sphere."""

from __future__ import annotations

import regina

from heegaard_genus.errors import IllegalConstruction

from .homology import first_homology


def crush(sphere: regina.NormalSurface) -> tuple[list[str], int]:
    """The pieces left by crushing a normal sphere, and the genus that the crushing loses.

    By Jaco and Rubinstein the manifold is the connected sum of the pieces and some copies of
    S²×S¹, RP³ and L(3,1). Each copy has genus 1 and adds one Z, Z/2 or Z/3 to the homology,
    which therefore counts them.
    """
    if not (sphere.normal() and sphere.isConnected() and sphere.eulerChar() == 2):
        raise IllegalConstruction("the surface is no normal sphere")

    def count(tri: regina.Triangulation3) -> int:
        group = first_homology(tri)
        return group.rank() + group.torsionRank(2) + group.torsionRank(3)

    pieces = sphere.crush().triangulateComponents()
    lost = count(sphere.triangulation()) - sum(map(count, pieces))
    return sorted(piece.isoSig() for piece in pieces), lost
