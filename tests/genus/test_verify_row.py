"""`heegaard_genus.verify`, on rows in each form in which a user has them."""

import json
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from heegaard_census import published, read_table
from heegaard_genus import CertificateError, Result, api, explain, genus, tunnel_number, verify
from heegaard_genus.runtime.supervision.supervisor import Outcome

TESTS = Path(__file__).parents[1]
CLOSED = TESTS.parent / "results" / "published" / "genus.parquet"


@pytest.fixture(scope="module")
def weeks():
    return genus("m003(-3,1)")


@pytest.fixture(scope="module")
def searched():
    """A published row whose lower bound is from the complete search."""
    return pd.read_parquet(CLOSED, filters=[("name", "=", "s942(-2,1)")]).iloc[0]


def forms_of_rows(table):
    yield from (row for _, row in table.iterrows())
    yield from table.itertuples()
    yield from table.itertuples(index=False)
    yield from table.to_dict("records")


def refused(row, words):
    """Assert that the row is refused as one that cannot be checked, and not as a false one."""
    for function in (verify, explain):
        with pytest.raises(ValueError, match=words) as error:
            function(row)
        assert not isinstance(error.value, CertificateError)


@pytest.mark.parametrize("nullable", [False, True], ids=["NaN and floats", "NA and Int64"])
def test_every_form_of_a_row_passes_and_fails_alike(weeks, nullable):
    results = [weeks, tunnel_number("4_1"), tunnel_number("L5a1")]
    table = pd.DataFrame(map(asdict, results)).assign(mine=[[1], [2], [3]])
    table = table.convert_dtypes() if nullable else table
    for row, result in zip(forms_of_rows(table), 4 * results, strict=True):
        assert verify(row) is True
        assert explain(row) == result.explain()
    for row in forms_of_rows(table.assign(genus_upper_bound=3, genus_certified=np.nan)):
        with pytest.raises(CertificateError, match="upper certificate proves 2, not 3"):
            verify(row)


@pytest.mark.parametrize("folder", ["format-1", "format-2", "store/half-done/format-3", "format-4"])
@pytest.mark.parametrize("read", [pd.read_parquet, read_table])
def test_a_row_of_any_format_is_checked(folder, read):
    table = read(TESTS / "census" / folder / "genus.parquet").dropna(subset="lower_certificate")
    assert len(table)
    for row in table.itertuples():
        assert verify(row) is ('"exhaustive"' not in row.lower_certificate)


def test_a_search_is_taken_at_its_word_until_it_is_replayed(searched):
    assert verify(searched) is False
    assert verify(searched, replay=True) is True
    certificate = json.loads(searched.lower_certificate)
    certificate["candidates"]["tube"] += 1
    forged = dict(searched, lower_certificate=json.dumps(certificate))
    assert verify(forged) is False
    with pytest.raises(CertificateError):
        verify(forged, replay=True)


def test_a_name_is_checked_only_on_request(weeks):
    misnamed = pd.Series(asdict(replace(weeks, name="m003(-2,3)")), name="m003(-3,1)")
    assert verify(misnamed) is True
    with pytest.raises(CertificateError, match="not shown to be one manifold"):
        verify(misnamed, names=True)
    assert verify(weeks, names=True) is True
    assert verify(replace(weeks, name="my manifold"), names=True) is False


def test_what_cannot_be_checked_is_refused_with_advice(weeks):
    table = pd.DataFrame([asdict(weeks)])
    refused(table, "whole table: give one row")
    for row in forms_of_rows(published().head(1)):
        refused(row, "no certificates, as in published")
    refused(replace(weeks, lower_certificate=None, upper_certificate=None), "no certificates")
    refused(Result(), "no bounds")
    refused(Result(status="timeout", message="too slow"), "no bounds.*'timeout': too slow")
    refused(table.drop(columns="homology").iloc[0], "lacks the columns homology")
    refused(table.drop(columns="cusps").iloc[0], "lacks the columns cusps")
    for other in (None, "m003(-3,1)", {}, [weeks], table["name"], next(table.iterrows())):
        refused(other, "give one whole row")


@pytest.mark.parametrize("value", [2.5, np.inf, "2", True, [2]])
def test_a_bound_is_never_rounded(weeks, value):
    refused(replace(weeks, genus_lower_bound=value), "genus_lower_bound must hold a whole number")


def test_one_bound_without_its_certificate_fails(weeks):
    with pytest.raises(CertificateError, match="a lower bound needs a certificate"):
        verify(replace(weeks, lower_certificate=None))


def test_a_check_that_is_cut_short_returns_nothing(searched, monkeypatch):
    with pytest.raises(TimeoutError, match="not verified: stopped at the time limit"):
        verify(searched, replay=True, timeout=1e-9)
    crash = Outcome(None, "error", "the computation was killed by signal 11", 0.0)
    monkeypatch.setattr(api, "supervise", lambda *_: crash)
    with pytest.raises(RuntimeError, match="not verified: the computation was killed"):
        verify(searched)
