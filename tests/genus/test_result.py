"""A result in words: its explanation and its repr. And the limit on saving it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from heegaard_genus import CertificateError, Result, explain, genus
from heegaard_genus.certificates import trust
from heegaard_genus.certificates.claims import Direction
from heegaard_genus.certificates.kinds import all_kinds, read

STORED = [
    json.loads(line)
    for file in sorted(Path(__file__).parent.glob("certificates-*.jsonl"))
    for line in file.read_text().splitlines()
]


def on_one_line(text):
    return " ".join(text.split())


def certificates_within(stored):
    """The JSON object of each certificate in this JSON value, at any depth."""
    if isinstance(stored, dict):
        if "kind" in stored:
            yield stored
        stored = list(stored.values())
    for item in stored if isinstance(stored, list) else ():
        yield from certificates_within(item)


@pytest.mark.parametrize("row", STORED, ids=lambda row: row["name"][:30])
def test_an_explanation_has_each_bound_with_its_kind_its_data_and_its_trust(row):
    argument, trusted = on_one_line(explain(row)).split("Taken on trust:")
    assert row["isosig"] in argument
    for what, number, prefix in (("genus", "genus", ""), ("tunnel number", "tunnel", "tunnel_")):
        for direction, relation in ((Direction.LOWER, "least"), (Direction.UPPER, "most")):
            text = row.get(f"{prefix}{direction}_certificate")
            if text is None:
                continue
            bound, kind = row[f"{number}_{direction}_bound"], row[f"{prefix}{direction}_method"]
            claim = f"The {what} is at {relation} {bound}, by"
            assert (
                f"{claim} a certificate of kind `{kind}`" in argument
                or f"{claim} the same `{kind}` certificate" in argument
            )
            certificate = read(text, direction, has_cusps=bool(row.get("cusps")))
            assert on_one_line(certificate.evidence()) in argument
            assert all(item in trusted for item in (*certificate.trusts, *trust.COMMON))
            for inner in certificates_within(json.loads(text)):
                assert f"`{inner['kind']}`" in argument
                if inner.get("moves"):
                    assert inner["triangulation"] in argument
                if inner["kind"] == "exhaustive":
                    assert f"{sum(inner['candidates'].values()):,} candidates" in argument
                    assert trust.NOT_REPLAYED in trusted


def test_the_stored_rows_have_every_kind():
    explained = {
        (kind, bool(row.get("cusps")))
        for row in STORED
        for kind in re.findall(r"of kind `(.+?)`", on_one_line(explain(row)))
    }
    assert explained >= {(each.kind, each.cusped) for each in all_kinds()}


def test_there_is_no_explanation_without_a_readable_certificate():
    with pytest.raises(ValueError, match="no certificates to explain"):
        Result(status="timeout").explain()
    with pytest.raises(CertificateError, match="malformed"):
        explain(STORED[0] | {"upper_certificate": "{"})


def test_a_repr_is_one_short_line():
    link = Result(name="L", cusps=2, genus_lower_bound=2, genus_upper_bound=2)
    link = replace(link, tunnel_lower_bound=1, tunnel_upper_bound=2, status="timeout")
    assert repr(link) == "<Result for 'L': tunnel number 1 to 2, genus 2, status 'timeout'>"
    assert repr(Result()) == "<Result for '': no bounds>"
    huge = replace(link, name="PD\n" + 10_000 * "1", message=10_000 * "m")
    for result in (huge, *(Result(**row) for row in STORED)):
        assert len(repr(result)) < 160 and "\n" not in repr(result)


def test_a_splitting_that_takes_too_long_to_save_leaves_the_earlier_file(tmp_path):
    (path := tmp_path / "weeks.rga").write_text("earlier")
    with pytest.raises(ValueError, match="longer than the limit of 1e-09 s"):
        genus("m003(-3,1)").save(path, timeout=1e-9)
    assert path.read_text() == "earlier"
