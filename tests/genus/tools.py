"""Triangulations, and independent ways to look at them, for the tests of the mathematics."""

import math
from functools import cache
from random import Random

import numpy as np
import regina
from hypothesis import settings

from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.attempt import Attempt, nothing_known
from heegaard_genus.methods.complete.sides import side_group
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.lower.symmetry.witnesses import symmetry
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.methods.walk import Route
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task
from heegaard_genus.topology.groups.finite import finite_group
from heegaard_genus.topology.groups.free_groups import (
    GROUPS,
    Recognition,
    Simplified,
    holds_a_wrong_subgroup,
)
from heegaard_genus.topology.groups.words import joined, simplify, split
from heegaard_genus.topology.surfaces.coordinates import SurfaceSpace, admissible, from_regina

WEEKS = "jLvAMPQadfgghhiiijaqgjqxims"
POINCARE = regina.Example3.poincare().isoSig()
GENUS_3 = "m207(-1,3)"  # among the first whose homology says 2 and whose edge closure says 3

S3 = ((1, 0, 2), (1, 2, 0))
S4 = ((1, 0, 2, 3), (1, 2, 3, 0))
F20 = ((1, 2, 3, 4, 0), (0, 2, 4, 1, 3))


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


def answer(manifold, method="auto", seed=0):
    *_, result = run(Task(manifold=manifold, name=manifold, method=method, seed=seed, cusped=True))
    return result


def space_of(isosig):
    return SurfaceSpace(regina.Triangulation3(isosig))


@cache
def ideal_space(name):
    return space_of(load(name, with_cusps=True).isosig)


def seifert(*fibres):
    """The Seifert fibred space over the sphere with these fibres."""
    space = regina.SFSpace()
    for alpha, beta in fibres:
        space.insertFibre(alpha, beta)
    return small(space.construct())


def small(tri):
    tri = regina.Triangulation3(tri)
    regina.RandomEngine.reseedWithDefault()
    tri.simplify()
    return tri


def scrambled(isosig, seed, moves):
    """The same manifold after some 2-3 moves, with random labels."""
    rng, tri = Random(seed), regina.Triangulation3(isosig)
    for _ in range(moves):
        tri.pachner(tri.triangle(rng.randrange(tri.countTriangles())))
    relabel = regina.Isomorphism3(tri.size())
    for t, image in enumerate(rng.sample(range(tri.size()), tri.size())):
        relabel.setSimpImage(t, image)
        relabel.setFacetPerm(t, regina.Perm4(*rng.sample(range(4), 4)))
    return relabel(tri)


def has_link(surface):
    """Whether the link of a closed triangulation's one vertex is a component."""
    return bool(surface[:, :4].all())


def standard_basis(space):
    """Regina's standard almost normal Hilbert basis, less the link and those with two octagons."""
    surfaces = regina.NormalSurfaces(
        space.tri, regina.NormalCoords.AlmostNormal, regina.NormalList.Fundamental
    )
    return [s for s in map(from_regina, surfaces) if admissible(s) and not has_link(s)]


def is_0_efficient(tri):
    """For one vertex, by Regina's quad vertex surfaces: far quicker than `isZeroEfficient`."""
    return all(s.eulerChar() <= 0 for s in regina.NormalSurfaces(tri, regina.NormalCoords.Quad))


def as_set(surfaces):
    return {tuple(surface.ravel().tolist()) for surface in surfaces}


def homomorphisms(generators, words, groups=(S3, F20, S4)):
    """Isomorphism invariants of a presented group."""
    generators, _, words, _ = simplify(generators, np.array(words, dtype=np.int64))
    tables = map(finite_group, groups)
    return tuple(table.homomorphisms(generators, split(words)) for table in tables)


def is_refuted_as_it_stands(generators, relators, rank, tori):
    """By peeling in each basis, or by counting: the tests that a simplification would forestall."""
    question = Recognition(Simplified(generators, generators, joined(relators), False), rank, tori)
    question._rebase()
    affordable = list(GROUPS)[: 3 if question._breadth <= 4 else 1 * (question._breadth <= 6)]
    return (
        question.verdict is False
        or holds_a_wrong_subgroup(relators, tori)
        or any(question.by_finite_group(group) for group in affordable)
    )


class Unknown:
    """A side on which every test has been run in vain."""

    verdict = None
    next_step_cost = math.inf
    finished = True


def invariants(space, candidate):
    """Isotopy invariants of a separating surface."""
    return tuple(sorted(homomorphisms(*side_group(space, candidate, side)) for side in (0, 1)))


def alone(stage, isosig, given=0):
    """The interval that this one stage gives, from homology and a lower bound that is given."""
    interval = nothing_known(isosig)
    interval.tighten(Lower(given, interval.lower.certificate))  # nothing checks this certificate
    for bound in stage(Attempt(Route(isosig), interval, Random(0), Strategy("auto", 0).tighten)):
        interval.tighten(bound)
    return interval


def by_symmetry(isosig):
    """The lower bounds on the genus and on the tunnel number."""
    interval = alone(symmetry, isosig)
    return interval.lower.genus, interval.together.lower.genus - 1
