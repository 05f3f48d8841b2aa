"""A `sharings` certificate must refute every sharing of the cusps, with modules that are such."""

import json
from dataclasses import asdict, replace
from functools import cache

import pytest
import regina

from controls import second_checker
from genus.forging import as_stored, claiming, edited, rejected, row
from genus.tools import alone
from heegaard_genus.certificates.cusped.sharings import sharings
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.lower.modules.stages import small_modules


@cache
def true_row():
    """A link of four components and genus 3, with a trivial module and two that it needs."""
    result = row("L12n2185")
    certificate = as_stored(alone(small_modules, result.isosig).lower.certificate)
    assert len(certificate["modules"]) == 3
    text = json.dumps(certificate | {"version": 1, "isosig": result.isosig})
    return replace(result, lower_method="sharings", lower_certificate=text)


@pytest.mark.parametrize("cusps", range(1, 8))
def test_each_set_of_cusps_is_a_side_of_just_one_sharing(cusps):
    sides = [side for sharing in sharings(cusps) for side in sharing]
    assert len(sides) == len(set(sides)) == 2**cusps
    assert all(sorted(side + other) == list(range(cusps)) for side, other in sharings(cusps))
    assert sharings(cusps)[0][0] == ()


@pytest.mark.parametrize("left_out", [1, 2])
def test_a_certificate_that_leaves_a_sharing_unrefuted_fails(left_out):
    assert check(true_row())
    assert second_checker.check_row(asdict(true_row())) == (4, 0)
    forged = edited(true_row(), "lower", modules=lambda m: m[:left_out] + m[left_out + 1 :])
    rejected(forged, "no module refutes the sharing")


def test_refuting_the_cusps_together_does_not_bound_the_genus():
    """The chain of three rings needs three generators, and has genus 2."""
    chain = row("s776")
    trivial = {
        "prime": 2,
        "matrices": [[[1]]] * regina.Triangulation3(chain.isosig).countTriangles(),
    }
    assert check(edited(chain, "lower", kind="sharings", excluded=1, modules=[trivial]))
    forged = edited(chain, "lower", kind="sharings", excluded=2, modules=[trivial])
    rejected(replace(forged, **claiming("genus", 3)), r"as \[0\], \[1, 2\]")


def _with_first(**changes):
    return lambda modules: [modules[0] | changes, *modules[1:]]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"excluded": 3}, "no module refutes"),
        ({"excluded": 1}, "proves 2, not 3"),
        ({"excluded": -1}, "in range"),
        ({"modules": []}, "no module refutes"),
        ({"modules": _with_first(prime=4)}, "not prime"),
        ({"modules": _with_first(matrices=[])}, "one square matrix"),
        ({"modules": _with_first(prime=3, matrices=[[[2]]] * 34)}, "not trivial"),
        ({"modules": _with_first(matrices=[[[0]]] * 34)}, "no inverse"),
    ],
)
def test_a_changed_certificate(changes, fault):
    rejected(edited(true_row(), "lower", **changes), fault)
