"""The stages of docs/half-turns.md alone, and what they list on the way."""

from functools import cache
from random import Random

import regina
import snappy

from heegaard_genus.certificates.closed.half_turns import ball_arithmetic
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.interval import Interval, Lower
from heegaard_genus.methods.lower.half_turns.centres import covering_charts
from heegaard_genus.methods.lower.half_turns.pairs import good_choice
from heegaard_genus.methods.lower.half_turns.stages import half_turns, hyperbolic_group
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.kleinian.matrices import frame_at
from heegaard_genus.topology.kleinian.normaliser import Normaliser


def certificate_from(stage, isosig):
    """What the stage proves with no other bound to stop it, not even homology's; or None."""
    regina.RandomEngine.reseedWithDefault()
    interval = Interval(Lower(0, nothing_known(isosig).lower.certificate))
    bounds = list(stage(Attempt(Route(isosig), interval, Random(0), None)))
    return bounds[0].certificate if bounds else None


def needs_three_generators(isosig):
    return certificate_from(half_turns, isosig) is not None


@cache
def hyperbolic(name):
    return certificate_from(hyperbolic_group, load(name).isosig)


def isometries(atlas):
    _, pair, viewpoint = good_choice(atlas)
    return Normaliser(atlas, pair, frame_at(viewpoint)).cosets()


def count_isometries(certificate):
    """How many cosets we list, for the group of a `hyperbolic` certificate."""
    with ball_arithmetic(certificate.bits):
        return len(isometries(covering_charts(certificate.structure.group())[1]))


def snappys_isometries(name):
    """How many isometries keep the orientation, by SnapPy's numerical drillings; or None."""
    snappy.SnapPy.set_rand_seed(0)
    try:
        group = snappy.Manifold(name).symmetry_group()
    except (RuntimeError, ValueError):
        return None
    if not group.is_full_group():
        return None
    return group.order() // 2 if group.is_amphicheiral() else group.order()
