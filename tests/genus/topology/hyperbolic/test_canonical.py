"""The proof of the canonical triangulation and its involutions, against SnapPy's numerical ones."""

import pytest
import regina
import snappy
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

from genus.tools import scrambled, seeded
from heegaard_genus.topology.covers.permutations import cover_homology
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature, is_canonical
from heegaard_genus.topology.hyperbolic.involutions import involutions, strong_inversions
from heegaard_genus.topology.hyperbolic.shapes import proved_shapes
from heegaard_genus.topology.hyperbolic.tilts import tilts
from heegaard_genus.topology.triangulations.cusps import gluings_of

NAMES = ["m003", "m004", "m007", "m125", "m202", "v3372", "8_16", "8_17", "9_32", "L7a1", "K11n34"]


def with_shapes(manifold):
    """SnapPy's triangulation as Regina's, and SnapPy's guess at its shapes."""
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
    assert is_canonical(*with_shapes(manifold))
    assert verdicts and not any(verdicts)


@pytest.mark.parametrize("name", ["m412", "s776", "K12a1019", "3_1", "K13n4587", "L2a1"])
def test_a_tilt_of_zero_or_no_structure_gives_no_proof(name):
    assert canonical_signature(triangulation(name), 4) is None


def test_a_tiny_tilt_is_proved_negative():
    manifold = snappy.ManifoldHP("K14a17738")
    manifold.canonize()
    tri, guess = with_shapes(manifold)
    gluings = gluings_of(tri)
    with ctx.workprec(64):
        greatest = max(map(float, tilts(gluings, proved_shapes(tri, gluings, guess))))
    assert -1e-6 < greatest < 0
    assert canonical_signature(triangulation("K14a17738"), 3) == tri.isoSig()


def test_the_balls_hold_the_true_shapes_or_there_are_none():
    tri, guess = with_shapes(snappy.Manifold("m004"))
    for error in (0, 1e-6):
        balls = proved_shapes(tri, gluings_of(tri), [z + error for z in guess])
        assert all((z * z - z + 1).contains(0) for z in balls)  # both tetrahedra are regular
    _, incomplete = with_shapes(snappy.Manifold("m004(5,1)"))
    for wrong in (incomplete, [z.conjugate() for z in guess], [2j, 3j], [complex("nan")] * 2):
        assert not is_canonical(tri, wrong)


def turns_every_cusp_over(isometry):
    images = isometry.cusp_images()
    matrices = [[m[0, 0], m[0, 1], m[1, 0], m[1, 1]] for m in isometry.cusp_maps()]
    return images == sorted(images) and all(matrix == [-1, 0, 0, -1] for matrix in matrices)


@pytest.mark.parametrize("name", NAMES)
def test_the_strong_inversions_are_snappys(name):
    manifold = snappy.Manifold(name)
    tri = regina.Triangulation3(canonical_signature(triangulation(name), 3))
    group = manifold.symmetry_group()
    inversions = [
        isometry
        for i, isometry in enumerate(group.isometries())
        if group.multiply_elements(i, i) == 0 and turns_every_cusp_over(isometry)
    ]
    assert len(strong_inversions(tri)) == len(inversions)
    for quotient in strong_inversions(tri):  # each cusp has four fixed points
        ends = sorted(end for strand in quotient.strands for end in strand.ends)
        assert ends == sorted([*range(manifold.num_cusps())] * 4)


@pytest.mark.parametrize("name", NAMES)
def test_the_double_branched_cover_of_a_quotient_has_the_manifolds_homology(name):
    tri = regina.Triangulation3(canonical_signature(triangulation(name), 3))
    keep_sheets, swap_sheets = [0, 1], [1, 0]
    only_jumps_swap = [keep_sheets] * tri.countTriangles() + [swap_sheets] * tri.size()
    for quotient in involutions(tri):
        loops = quotient.complex.cells + quotient.meridians
        assert cover_homology(quotient.complex.ends, loops, only_jumps_swap) == tri.homology()
