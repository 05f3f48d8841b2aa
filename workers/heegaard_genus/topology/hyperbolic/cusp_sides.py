"""A test of a module that also refutes a splitting of genus 2 with cusps on both sides.

This is section 5 of docs/symmetry.md. It extends `refutations.modules_refute`, whose words it uses.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import regina

from heegaard_genus.topology.covers.twisted import Modules, image, nullity
from heegaard_genus.topology.triangulations.ideal import cusp_loops

from .involutions import Quotient
from .ways import Way

# With no more cusps than this, a splitting of genus 2 has a side that holds at most one.
MOST_CUSPS = 3


def as_if_together(ways: Sequence[Way]) -> list[Way]:
    """The ways, marked so that `modules_refute` holds each to the bound B.

    That is sound only for a module of which `moves_every_cusp` is true.
    """
    return [replace(way, cusps_together=True) for way in ways]


def moves_every_cusp(
    tri: regina.Triangulation3, quotient: Quotient, module: Modules, p: int
) -> bool:
    """Whether the module is proved to have at most B dimensions of cocycles in every way.

    `module` is a batch of one, for the quotient of `tri`, and the caller must have checked it.

    A side with one cusp has five arcs, whose meridians generate the orbifold's group. Four end at
    the cusp, and have the product 1. Let r be the dimension of the sum of the spaces (x − 1)V over
    the cusp's loops x. Then that relation puts at least r equations on a cocycle's four values. So
    if r is at least half the weight of those four arcs, the cocycles have at most the other half of
    it, and the weight of the fifth arc. That is half the weight of the six points.

    We ask this of every cusp, so it does not matter which one is alone on its side.
    """
    if quotient.cusps > MOST_CUSPS:
        return False
    identity = image([], module, p)[0]
    weights = [nullity((identity + image(x, module, p)[0]) % p, p) for x in quotient.meridians]
    for cusp, loops in enumerate(cusp_loops(tri)):
        weight_at_cusp = sum(
            strand.ends.count(cusp) * weight
            for strand, weight in zip(quotient.strands, weights, strict=True)
        )
        spanning_columns = np.hstack([(image(x, module, p)[0] - identity) % p for x in loops])
        moved_dimensions = len(identity) - nullity(spanning_columns.T, p)
        if 2 * moved_dimensions < weight_at_cusp:
            return False
    return True
