"""Regina's name for a manifold builds that manifold."""

from math import gcd
from random import Random

import pytest
import regina

from genus.graph_manifolds import bundle, glued
from genus.tools import answer, small
from heegaard_genus import InvalidManifold
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.matching import mismatch

Class = regina.SFSpace.Class


def built(text):
    return regina.Triangulation3(load(text, with_cusps=True).isosig)


def recognised(count):
    """Triangulations glued at random, under the different names that Regina gives them."""
    rng, found = Random(0), {}
    while len(found) < count:
        tri = (bundle if rng.random() < 0.1 else glued)(rng)
        if tri.isValid() and tri.isClosed() and tri.isOrientable() and small(tri).size() <= 14:
            for each in (tri, small(tri)):
                standard = regina.StandardTriangulation.recognise(each)
                if standard and (manifold := standard.manifold()) and manifold.name() != "T x I":
                    found.setdefault(manifold.name(), small(tri))
    return found


@pytest.mark.parametrize("count", [30, pytest.param(1000, marks=pytest.mark.slow)])
def test_a_recognised_triangulation_and_its_name_are_one_manifold(count):
    found = recognised(count)
    for name, tri in found.items():
        ours = built(name)
        assert ours.homology() == tri.homology(), name
        if "#" not in name:  # a sum's summands may be oriented otherwise
            assert mismatch(ours, tri) is None, name
    assert all(any(mark in name for name in found) for mark in ("U/m", "] / [", "T x I /", "SFS"))


def random_space(rng, punctures):
    genus = rng.randint(0, 3)
    if genus and rng.random() < 0.5:
        kind = Class.bn2 if punctures else Class.n2
    else:
        kind = Class.bo1 if punctures else Class.o1
    space = regina.SFSpace(kind, genus, punctures, 0, 0, 0)
    for _ in range(rng.randint(0, 3)):
        alpha, beta = rng.randint(1, 7), rng.randint(-9, 9)
        if gcd(alpha, beta) == 1:
            space.insertFibre(alpha, beta)
    return space


def random_matrix(rng):
    """One of determinant −1."""
    matrix = regina.Matrix2(0, 1, 1, 0)
    for _ in range(rng.randint(0, 3)):
        matrix = matrix * regina.Matrix2(rng.randint(-2, 2), 1, -1, 0)
    return matrix


@pytest.mark.parametrize("count", [4, pytest.param(300, marks=pytest.mark.slow)])
def test_any_base_and_any_gluing_give_the_homology_that_regina_computes(count):
    """Regina has it from a presentation, for manifolds that it cannot triangulate."""
    rng = Random(1)
    for _ in range(count):
        ends = [random_space(rng, 1) for _ in range(2)]
        matrices = [random_matrix(rng) for _ in range(2)]
        for manifold in (
            random_space(rng, 0),
            regina.GraphLoop(random_space(rng, 2), matrices[0]),
            regina.GraphTriple(ends[0], random_space(rng, 2), ends[1], *matrices),
        ):
            assert built(manifold.name()).homology() == manifold.homology(), manifold.name()
        # Regina 7.4 gives some pairs of positive genus a rank too many. So we ask it about the same
        # manifold as a triple, with a thickened torus in the middle.
        name = regina.GraphPair(*ends, matrices[0]).name()
        middle, straight = regina.SFSpace(Class.bo1, 0, 2, 0, 0, 0), regina.Matrix2(1, 0, 0, -1)
        triple = regina.GraphTriple(ends[0], middle, ends[1], straight, matrices[0])
        assert built(name).homology() == triple.homology(), name


def test_each_spherical_name_is_its_seifert_space():
    names = set()
    for second, third in [(2, 2), (2, 3), (2, 4), (2, 9), (3, 3), (3, 4), (3, 5)]:
        for beta in (beta for beta in range(-4, 9) if gcd(beta, third) == 1):
            space = regina.SFSpace()
            for fibre in ((2, 1), (second, 1), (third, beta)):
                space.insertFibre(*fibre)
            names.add(space.name().split()[0].rstrip("0123456789"))
            assert mismatch(built(space.name()), space.construct()) is None, space.name()
    assert names >= {"S3/Q", "S3/D", "S3/P", "S3/P'"}


@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("T x I / [ 2,1 | 1,1 ]", "4_1(0,1)"),
        ("T x I / [ 1,1 | -1,0 ]", "3_1(0,1)"),
        ("SFS [A: (2,1)] / [ -1,3 | 1,-2 ]", "K9n5(0,1)"),
        ("SFS [RP2/n2: (2,1) (2,-1)]", "BranchedCover(3,4_1)"),
        ("SFS [T: (1,1)]", "Sigma(2,3,6)"),
        ("Sigma(2,3,7)", "4_1(1,1)"),
        ("Sigma(2,3,5)", "S3/P120"),
        ("Sigma(1,3,5)", "S3"),
        ("Sigma(2,3,5,7)", "SFS [S2: (2,1) (3,1) (5,3) (7,-10)]"),
        ("SFS [D: (2,1) (3,1)]", "3_1"),
        ("A x S1", "L2a1"),
        ("B2 x S1", "0_1"),
        ("M/n2 x~ S1", "SFS [D: (2,1) (2,1)]"),
        ("Or, g=0 + 3 punctures x S1", "T(3,3)"),
    ],
)
def test_two_names_of_one_manifold(name, same):
    assert mismatch(built(name), built(same)) is None


@pytest.mark.parametrize(
    ("name", "genus"),
    [
        ("T x I / [ 2,1 | 1,1 ]", 2),
        ("SFS [A: (2,1)] / [ -1,3 | 1,-2 ]", 3),
        ("Sigma(2,3,7)", 2),
        ("SFS [RP2/n2: (2,1) (3,1)] : #2", 2),
        ("SFS [D: (2,1) (2,1)] U/m SFS [D: (2,1) (3,1)], m = [ 0,1 | 1,0 ]", 2),
        ("Or, g=2 x S1", 5),
    ],
)
def test_a_known_genus(name, genus):
    assert answer(name).genus_certified == genus


def test_a_space_with_boundary_is_no_closed_manifold():
    with pytest.raises(InvalidManifold, match="heegaard tunnel"):
        load("SFS [D: (2,1) (3,1)]")
