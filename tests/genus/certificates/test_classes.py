"""What holds of every kind's class: its JSON, its family, and its typed fields."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from genus.forging import edited, rejected, row
from genus.tools import POINCARE
from heegaard_genus import Result
from heegaard_genus.certificates.claims import Direction, Genus
from heegaard_genus.certificates.closed.algebra import Homology
from heegaard_genus.certificates.cusped.algebra import CuspedHomology
from heegaard_genus.certificates.kinds import all_kinds, read
from heegaard_genus.certificates.row import check, stated_bounds
from heegaard_genus.certificates.storage import to_json
from heegaard_genus.errors import CertificateError

ROOT = Path(__file__).parents[3]
FIGURE_EIGHT = "cPcbbbiht"


def stored_certificates():
    for file in sorted(ROOT.glob("tests/genus/certificates-*.jsonl")):
        for line in file.read_text().splitlines():
            result = Result(**json.loads(line))
            for bound in (b for direction in Direction for b in stated_bounds(result, direction)):
                if bound.certificate:
                    yield (
                        bound.certificate,
                        read(bound.certificate, bound.direction, bool(result.cusps)),
                    )


def test_every_kind_is_stored_and_is_written_back_as_it_was_read():
    stored = list(stored_certificates())
    assert {type(certificate) for _, certificate in stored} == set(all_kinds())
    for text, certificate in stored:
        assert to_json(certificate) == text


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.__name__)
def test_every_kind_has_a_proof_and_words_for_a_reader(kind):
    proof = vars(kind)["__doc__"]
    assert proof and not proof.startswith(f"{kind.__name__}(")  # as `dataclass` would make it up
    assert isinstance(kind.because, str) and isinstance(kind.trusts, tuple)


@pytest.mark.parametrize(
    "changes",
    [
        {"edges": lambda edges: [float(edge) for edge in edges]},
        {"edges": [True, False]},
        {"edges": "01"},
        {"edges": None},
        {"version": True},
        {"moves": [["2-3", 0]]},
        {"moves": {}},
    ],
)
def test_a_field_of_another_type_is_refused(changes):
    rejected(edited(row(POINCARE), "upper", **changes), "malformed")


def test_a_module_is_given_in_one_way_only():
    rejected(edited(row("3_1#3_1"), "lower", matrices=[[[1]]]), "both matrices and values")


def test_a_gadget_in_a_locked_tetrahedron_is_refused_like_any_forgery():
    locked = f"{FIGURE_EIGHT}.aq"
    forged = replace(row("4_1"), isosig=locked)
    forged = edited(forged, "lower", isosig=locked)
    fields = {"kind": "tube", "gadget": [1, [0, 1, 2, 3]], "surface": [1]}
    with pytest.raises(CertificateError, match="LockViolation"):
        check(edited(forged, "upper", isosig=locked, **fields))


def test_a_kind_is_refused_on_a_manifold_of_the_other_family():
    with pytest.raises(CertificateError, match="for closed manifolds"):
        Homology().bound_on_genus(FIGURE_EIGHT, replay=None)
    with pytest.raises(CertificateError, match="for cusped manifolds"):
        CuspedHomology().bound_on_genus(POINCARE, replay=None)


def test_a_check_may_return_only_what_its_kind_claims(monkeypatch):
    monkeypatch.setattr(CuspedHomology, "check", lambda *_: Genus(1))
    with pytest.raises(CertificateError, match="cannot prove"):
        CuspedHomology().bound_on_genus(FIGURE_EIGHT, replay=None)


def test_two_kinds_of_a_family_cannot_share_a_name():
    with pytest.raises(TypeError, match="already of kind"):
        type("Again", (Homology,), {"kind": "homology"})


def test_a_certificate_is_no_dictionary():
    with pytest.raises(TypeError):
        Homology()["kind"]
    with pytest.raises(TypeError):
        replace(Homology(), mooves=())


@pytest.mark.slow
def test_mypy_rejects_a_misspelt_field(tmp_path):
    (script := tmp_path / "misspelt.py").write_text(
        "from heegaard_genus.certificates.cusped.splittings import Drilling\n"
        "Drilling(edges=[0]).edges\n"
        "Drilling(edges=[0]).egdes\n"
        "Drilling(egdes=[0])\n"
    )
    done = subprocess.run(
        [sys.executable, "-m", "mypy", script], cwd=ROOT, capture_output=True, text=True
    )
    errors = [line for line in done.stdout.splitlines() if "error:" in line]
    assert [line.split(":")[1] for line in errors] == ["3", "4"]
    assert all("egdes" in line for line in errors)
