"""Short certificates take the place of searches, and nothing else in a row changes."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from genus.tools import answer
from heegaard_genus import api
from heegaard_genus.certificates.by_search import BySearch
from heegaard_genus.certificates.cusped.algebra import CuspedHomology
from heegaard_genus.certificates.kinds import all_kinds
from heegaard_genus.certificates.row import check
from heegaard_genus.certificates.searches import SEARCH_KIND, rests_on_a_search
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods import shortening
from heegaard_genus.methods.interval import Lower
from heegaard_genus.result import Result
from heegaard_genus.runtime.supervision.supervisor import Limits, Outcome
from heegaard_genus.tasks import bounding
from heegaard_genus.tasks.columns import bounds_of
from heegaard_genus.tasks.shortening import run
from heegaard_genus.tasks.task import RowToShorten, Shortened

GENUS_COLUMNS = {"lower_method", "lower_certificate"}
RANK_COLUMNS = {"rank_lower_bound", "rank_certified"}  # a search proves nothing of the rank
TUNNEL_COLUMNS = {"tunnel_lower_method", "tunnel_lower_certificate"}


@cache
def searched(name):
    row = answer(name, "exhaustive")
    assert not check(row)
    return row


def answers(row):
    return list(run(RowToShorten(row)))


def changed_columns(before, after):
    return {column for column, value in vars(before).items() if value != getattr(after, column)}


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("m305(-1,2)", GENUS_COLUMNS),
        ("8_16", GENUS_COLUMNS),
        ("L7a1", GENUS_COLUMNS | TUNNEL_COLUMNS),
    ],
)
def test_only_the_searches_are_replaced(name, columns):
    row = answers(searched(name))[-1].row
    assert changed_columns(searched(name), row) == columns | RANK_COLUMNS
    assert check(row)
    assert answers(row) == []


def test_a_short_bound_on_the_genus_serves_for_the_tunnel_number(monkeypatch):
    short = answers(searched("L7a1"))[-1].row
    half = replace(searched("L7a1"), **{name: getattr(short, name) for name in GENUS_COLUMNS})
    monkeypatch.setattr(shortening, "CUSPED_STAGES", [])
    (found,) = answers(half)
    assert found.row.tunnel_lower_certificate == short.lower_certificate


def test_a_stage_sees_the_splittings_but_not_the_search(monkeypatch):
    seen = []

    def look(attempt):
        seen.append((attempt.interval.lower.certificate.kind, attempt.interval.upper.genus))
        yield None

    stages = [shortening.OnlyFor(4, look), shortening.OnlyFor(3, look)]
    monkeypatch.setattr(shortening, "CUSPED_STAGES", stages)
    assert answers(searched("8_16")) == []
    assert seen == [("homology", 3)]


def with_a_stage_that_yields(monkeypatch, bound):
    monkeypatch.setattr(shortening, "CUSPED_STAGES", [lambda attempt: iter([bound])])


def test_no_other_bound_and_no_search_is_taken(monkeypatch):
    row = replace(searched("8_16"), genus_upper_bound=None, tunnel_upper_bound=None)
    for bound in (Lower(2, CuspedHomology()), Lower(4, CuspedHomology()), bounds_of(row)[0]):
        with_a_stage_that_yields(monkeypatch, bound)
        assert answers(row) == []


def test_a_false_certificate_is_not_stored(monkeypatch):
    with_a_stage_that_yields(monkeypatch, Lower(3, CuspedHomology()))
    with pytest.raises(CertificateError, match="proves 1, not 3"):
        answers(searched("8_16"))


def test_a_bound_above_the_splitting_is_a_contradiction(monkeypatch):
    with_a_stage_that_yields(monkeypatch, Lower(4, CuspedHomology()))
    (only,) = answers(searched("8_16"))
    assert only.row == searched("8_16")
    assert "at least 4" in only.contradiction


@pytest.mark.parametrize("status", ["timeout", "error"])
def test_a_limit_or_a_crash_only_adds_to_the_seconds(monkeypatch, status):
    monkeypatch.setattr(bounding, "supervise", lambda *_: Outcome(None, status, "why", 2.0))
    row = searched("8_16")
    assert bounding.shorten(row, 0, Limits()) == Shortened(
        replace(row, seconds=2.0),
        timed_out=status == "timeout",
        failure="why" if status == "error" else None,
    )


def test_the_function_warns_of_a_crash_and_raises_a_contradiction(monkeypatch):
    row = searched("8_16")
    monkeypatch.setattr(api, "bound", lambda *_: replace(row))
    monkeypatch.setattr(api, "shorten", lambda row, *_: Shortened(row, failure="it crashed"))
    with pytest.warns(RuntimeWarning, match="it crashed"):
        assert api.tunnel_number("8_16", short_certificates=True) == row
    monkeypatch.setattr(api, "shorten", lambda row, *_: Shortened(row, contradiction="4 > 3"))
    assert api.tunnel_number("8_16") == row
    with pytest.raises(ArithmeticError, match="4 > 3"):
        api.tunnel_number("8_16", short_certificates=True)


def test_the_searches_are_the_kinds_of_that_name():
    assert all(issubclass(kind, BySearch) == (kind.kind == SEARCH_KIND) for kind in all_kinds())


def test_a_stored_row_rests_on_a_search_just_if_the_checker_takes_one_on_trust():
    lines = (Path(__file__).parents[1] / "certificates-1.jsonl").read_text().splitlines()
    verdicts = set()
    for row in [*(Result(**json.loads(line)) for line in lines), searched("L7a1")]:
        certificates = row.lower_certificate, row.tunnel_lower_certificate
        verdicts.add((any(map(rests_on_a_search, certificates)), check(row)))
    assert verdicts == {(True, False), (False, True)}
