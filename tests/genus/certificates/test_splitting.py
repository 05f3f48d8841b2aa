"""Splittings as Regina objects and files."""

import pytest
import regina
from IPython.lib.pretty import pretty

from genus.known import KNOWN_CLOSED
from genus.tools import GENUS_3, WEEKS, answer
from heegaard_genus import Result, splitting
from heegaard_genus.methods.complete.sides import handlebody_genera


@pytest.mark.parametrize(
    ("manifold", "method", "kind", "genera"),
    [
        (KNOWN_CLOSED["S3"][0], "auto", "sphere", [0, 0]),
        (KNOWN_CLOSED["L(8,3)"][0], "auto", "edge-closure", [1, 1]),
        (WEEKS, "quick", "edge-closure", [2, 2]),
        (GENUS_3, "quick", "edge-closure", [3, 3]),
        (WEEKS, "paper", "tube", [2, 2]),
        ("hLALAkbcceffgglpkktucs", "exhaustive", "octagon", [2, 2]),
    ],
)
def test_a_saved_splitting_opens_in_regina_and_cuts_out_handlebodies(
    manifold, method, kind, genera, tmp_path
):
    result = answer(manifold, method)
    assert result.upper_method == kind
    rebuilt = splitting(result.isosig, result.upper_certificate)
    assert rebuilt.kind == "heegaard" and rebuilt.triangulation.homology().str() == result.homology
    result.save(tmp_path / "splitting.rga")
    packet = regina.open(str(tmp_path / "splitting.rga"))
    (surface,) = packet.firstChild()
    assert packet.label() == manifold and surface == rebuilt.surface
    assert handlebody_genera(surface) == genera


def test_a_connected_sum_is_saved_with_its_summands_and_its_name_as_text(tmp_path):
    rebuilt = answer(KNOWN_CLOSED["mixed sum"][0], "paper").splitting()
    assert rebuilt.kind == "connected-sum" and rebuilt.surface.eulerChar() == 2
    rebuilt.save(tmp_path / "sum.rga", '<script>"é&\x00')
    packet = regina.open(str(tmp_path / "sum.rga"))
    assert packet.label() == '<script>"é& '
    lists = [p for p in packet.subtree() if p.label() == "Heegaard surface"]
    genera = [handlebody_genera(surfaces[0]) for surfaces in lists]
    assert [pair for pair in genera if pair != [0, 0]] == [[2, 2], [2, 2]]  # crushing leaves S³ too


def test_a_notebook_shows_the_sentence():
    assert pretty(answer(WEEKS)).startswith(f"{WEEKS} has Heegaard genus 2: at least 2 because")
    assert pretty(answer("m004(1,0)")) == "m004(1,0) has Heegaard genus 0: it is the 3-sphere."


def test_no_upper_bound_is_no_splitting():
    with pytest.raises(ValueError, match="no splitting is known"):
        Result(name="x", status="invalid", message="it is empty").splitting()


def test_a_splitting_shows_as_a_sentence():
    shown = repr(answer(WEEKS, "quick").splitting())
    assert shown.startswith("A Heegaard surface of genus 2") and len(shown) < 100
