"""The proof of the canonical triangulation and its involutions, against SnapPy's numerical ones."""

import pytest
import regina
import snappy
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import scrambled, seeded
from heegaard_genus.topology.covers.permutations import cover_homology
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature, is_canonical, tilts
from heegaard_genus.topology.hyperbolic.involutions import involutions, strong_inversions
from heegaard_genus.topology.hyperbolic.shapes import gluings_of, proved_shapes

NAMES = ["m003", "m004", "m007", "m125", "m202", "v3372", "8_16", "8_17", "9_32", "L7a1", "K11n34"]


def with_shapes(manifold):
    tri = regina.Triangulation3.fromSnapPea(manifold._to_string())
    return tri, list(map(complex, manifold.tetrahedra_shapes("rect")))


def triangulation(name):
    return with_shapes(snappy.Manifold(name))[0]


@seeded(30)
@given(st.sampled_from(NAMES), st.integers(0, 99), st.integers(0, 6))
def test_the_signature_is_snappys_from_any_triangulation(name, seed, moves):
    tri = scrambled(triangulation(name).isoSig(), seed, moves)
    assert canonical_signature(tri, 9) == snappy.Manifold(name).isometry_signature()


@pytest.mark.parametrize("name", NAMES)
def test_no_other_geometric_triangulation_is_taken_for_canonical(name):
    manifold, verdicts = snappy.Manifold(name), []
    manifold.canonize()
    canonical = with_shapes(manifold)[0]
    for index in range(canonical.countTriangles()):
        if (moved := canonical.withPachner(canonical.triangle(index))) is not None:
            verdicts.append(is_canonical(*with_shapes(snappy.Manifold(moved.snapPea()))))
    assert is_canonical(*with_shapes(manifold)) and verdicts and not any(verdicts)


@pytest.mark.parametrize("name", ["m412", "s776", "K12a1019", "3_1", "K13n4587", "L2a1"])
def test_a_tilt_of_zero_or_no_structure_gives_no_proof(name):
    assert canonical_signature(triangulation(name), 4) is None


def test_a_tiny_tilt_is_proved_negative():
    manifold = snappy.ManifoldHP("K14a17738")
    manifold.canonize()
    tri, guess = with_shapes(manifold)
    with ctx.workprec(64):
        greatest = max(
            map(float, tilts(gluings_of(tri), proved_shapes(tri, gluings_of(tri), guess)))
        )
    assert (
        -1e-6 < greatest < 0 and canonical_signature(triangulation("K14a17738"), 3) == tri.isoSig()
    )


def test_the_balls_hold_the_true_shapes_or_there_are_none():
    tri, guess = with_shapes(snappy.Manifold("m004"))
    for error in (0, 1e-6):
        balls = proved_shapes(tri, gluings_of(tri), [z + error for z in guess])
        assert all((z * z - z + 1).contains(0) for z in balls)
    _, incomplete = with_shapes(snappy.Manifold("m004(5,1)"))
    for wrong in (incomplete, [z.conjugate() for z in guess], [2j, 3j], [complex("nan")] * 2):
        assert not is_canonical(tri, wrong)


@pytest.mark.parametrize("name", NAMES)
def test_the_strong_inversions_are_snappys(name):
    manifold = snappy.Manifold(name)
    tri = regina.Triangulation3(canonical_signature(triangulation(name), 3))
    group = manifold.symmetry_group()
    inversions = [
        f
        for i, f in enumerate(group.isometries())
        if group.multiply_elements(i, i) == 0
        and f.cusp_images() == list(range(manifold.num_cusps()))
        and all([m[0, 0], m[0, 1], m[1, 0], m[1, 1]] == [-1, 0, 0, -1] for m in f.cusp_maps())
    ]
    assert len(strong_inversions(tri)) == len(inversions)
    for quotient in strong_inversions(tri):
        ends = sorted(end for strand in quotient.strands for end in strand.ends)
        assert ends == sorted([*range(manifold.num_cusps())] * 4)
    for quotient in involutions(tri):  # its double cover is the manifold
        complex = quotient.complex
        double = [[0, 1]] * (2 * tri.size()) + [[1, 0]] * tri.size()
        assert (
            cover_homology(complex.ends, complex.cells + quotient.meridians, double)
            == tri.homology()
        )
