"""Lens space or not."""

import json
from dataclasses import replace

import pytest
import regina
from hypothesis import given
from hypothesis import strategies as st

from genus.known import KNOWN_CLOSED, connected_sum, lens
from genus.tools import POINCARE, answer, scrambled, seeded, seifert
from heegaard_genus.certificates.closed.low_genus import Torus
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.lower import structure
from heegaard_genus.topology.covers.cyclic import _may_hold_a_sphere, has_cyclic_group
from heegaard_genus.topology.surfaces.coordinates import from_regina

HIDDEN = [
    "BLAwwMzLvwwMvPQQQPPcbbdfgijkmoqqtustyuvvvyxxzAAqhrxrhriaracwvtkrpeeegwojuhw",  # o9_00520(0,1)
    "zLALzwvwvvAPQQQwQkbcbefhlpmrnspswutrwvuvxxyyxxnnxnainlwvfcnngsognchirw",  # o9_02213(1,0)
]
NO_SMALL_IMAGE = [
    "qLAMLLPzAMzkcbbdeghjiklkmnoppqqnqqjqfsqxjxhhhs",  # Σ(5,7,11)
    "mLAMzwMMPcbbdefgijjkllqqnqqxhwttsxn",  # its fibres have orders 2, 5 and 13
]


@pytest.fixture
def unnamed(monkeypatch):
    """As for a triangulation that Regina does not recognise."""
    monkeypatch.setattr(structure, "genus_by_structure", lambda _: None)


@pytest.fixture
def no_short_presentation(monkeypatch):
    """Regina's presentations each gain two generators that are trivial."""
    group = regina.Triangulation3.group

    def padded(tri):
        longer = regina.GroupPresentation(group(tri))
        for _ in range(2):
            longer.addRelation(regina.GroupExpression(f"g{longer.addGenerator() - 1}"))
        return longer

    monkeypatch.setattr(regina.Triangulation3, "group", padded)


@pytest.mark.parametrize("name", [name for name in KNOWN_CLOSED if not name.startswith("4_1")])
def test_the_covers_alone_tell_genus_1_from_more(name, no_short_presentation):
    isosig, genus = KNOWN_CLOSED[name]
    assert has_cyclic_group.__wrapped__(regina.Triangulation3(isosig)) == (genus <= 1)


@pytest.mark.parametrize(
    "isosig",
    [
        connected_sum(regina.Example3.s2xs1(), POINCARE),
        seifert((2, 1), (3, 1), (5, 1)).isoSig(),  # the Poincaré sphere is its cyclic cover
        seifert((2, 1), (3, 1), (6, -5)).isoSig(),  # the trefoil's 0-surgery
    ],
)
def test_a_cyclic_homology_is_not_enough(isosig):
    assert not has_cyclic_group(regina.Triangulation3(isosig))


@seeded(20)
@given(st.sampled_from(["bkaagj", "cMcabbgqs", "bkaagb"]), st.integers(0, 999), st.integers(0, 6))
def test_the_quick_refutation_passes_every_3_sphere(isosig, seed, moves):
    tri = scrambled(isosig, seed, moves)
    assert _may_hold_a_sphere(tri) and tri.isSphere()


@pytest.mark.parametrize(
    ("name", "direction"), [(HIDDEN[0], "upper"), (NO_SMALL_IMAGE[1], "lower")]
)
def test_neither_certificate_passes_for_the_other_manifold(name, direction, unnamed):
    result = answer(name)
    assert check(result)
    other = answer(POINCARE if direction == "upper" else lens(7, 2).isoSig())
    method, genus = ("cyclic", 1) if direction == "upper" else ("not-lens", 2)
    assert (getattr(result, f"{direction}_method"), result.genus_certified) == (method, genus)
    forged = json.loads(getattr(other, f"{direction}_certificate")) | {"kind": method}
    changes = {f"{direction}_method": method, f"{direction}_certificate": json.dumps(forged)}
    with pytest.raises(CertificateError, match="cyclic"):
        check(replace(other, **changes))


def test_a_torus_shows_that_a_graph_manifold_is_no_lens_space(unnamed):
    result = answer("kLLAwPPkcdecegihijjqsmjqmfrnus")
    assert (result.genus_certified, result.lower_method) == (2, "torus") and check(result)


@seeded(10)
@given(st.sampled_from([(1, 0), (8, 3), (19, 7), (0, 1)]), st.integers(0, 999), st.integers(1, 4))
def test_no_surface_in_a_lens_space_passes_for_such_a_torus(pq, seed, moves):
    tri = scrambled(lens(*pq).isoSig(), seed, moves)
    for surface in regina.NormalSurfaces(tri, regina.NormalCoords.Standard):
        for multiple in (1, 2):
            forged = Torus(surface=(multiple * from_regina(surface)).ravel().tolist())
            with pytest.raises(CertificateError):
                forged.check(tri, None)


def test_the_other_hard_cases():
    result = answer(HIDDEN[1])
    splitting = result.splitting()
    assert (result.genus_certified, splitting.kind) == (1, "stabilised")
    assert splitting.surface.eulerChar() == -2
    assert answer(NO_SMALL_IMAGE[0]).genus_certified == 2
