"""The report's numbers are the table's, and the table's text stays text."""

import csv
import errno
import os
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from census.report.pages import Page
from census.running import encode
from genus.tools import answer
from heegaard_census.cli import main
from heegaard_census.report import digest, gallery
from heegaard_census.sources import read_file
from heegaard_genus.result import Result

HOSTILE = ["<script>alert(1)</script>", "=1+1", r"$\frac{$", '"><img src=x>', "{{ 7 * 7 }}"]


def row(lower, upper, **fields):
    return Result(
        genus_lower_bound=lower,
        genus_upper_bound=upper,
        genus_certified=lower if lower == upper else None,
        **{"lower_method": "homology", "upper_method": "edge-closure", **fields},
    )


@pytest.fixture
def report(tmp_path):
    def report(rows, out="report.html", **metadata):
        numbered = [replace(row, index=index) for index, row in enumerate(rows)]
        (tmp_path / "genus.parquet").write_bytes(encode(numbered, metadata))
        return CliRunner().invoke(main, ["report", str(tmp_path), "--out", str(tmp_path / out)])

    return report


@pytest.fixture
def page(report, tmp_path):
    def page(rows, **metadata):
        result = report(rows, **metadata)
        assert result.exit_code == 0, result.output
        return Page((tmp_path / "report.html").read_text("utf-8"))

    return page


def test_pieces_that_overlap_get_a_warning(tmp_path):
    arguments = ["report", str(tmp_path), "--out", str(tmp_path / "report.html")]
    for indices, warned in (([0, 1], False), ([0, 1, 1], True)):
        rows = [row(2, 2, name="a", index=index) for index in indices]
        (tmp_path / "genus.parquet").write_bytes(encode(rows, {}))
        assert ("counted again" in CliRunner().invoke(main, arguments).stderr) == warned


def test_counts_plots_and_growth(page):
    quick = [row(2, 2, name=f"quick {i}", volume=1 + i / 50, seconds=0.01) for i in range(150)]
    searched = [
        row(
            3,
            3,
            name=f"searched {n}",
            lower_method="search",
            volume=n / 4,
            search_tetrahedra=n,
            seconds=0.002 * 1.7**n,
            surfaces=3 * 2**n,
        )
        for n in range(10, 20)
    ]
    cut_off = row(2, 3, name="slow", status="timeout", search_tetrahedra=30, seconds=1.0)
    found = page([*quick, *searched, cut_off], seed=5, input_rows=200)

    assert found.tables["by-genus"] == [
        ["genus 2", "150", "93.2%", "1.000000", "quick 0"],
        ["genus 2 to 3", "1", "0.6%", "", ""],
        ["genus 3", "10", "6.2%", "2.500000", "searched 10"],
    ]
    assert ["genus 3", "search", "edge-closure", "10"] in found.tables["by-method"]
    assert [cells[1:] for cells in found.tables["growth"]] == [
        ["10", "10 to 19", "0.002 × 1.700n (R² = 1.00)", "5.9e-05 × 1.934n (R² = 0.84)"],
        ["10", "10 to 19", "3 × 2.000n (R² = 1.00)", "0.41 × 1.503n (R² = 0.84)"],
    ]
    assert found.tables["unsettled"] == [["160", "slow", "genus 2 to 3", "", "timeout", ""]]
    assert "160 of 161 certified" in found.html and "its input had 200 rows" in found.html
    assert [address[:22] for address in found.addresses] == ["data:image/png;base64,"] * 3


def test_text_stays_text(page):
    rows = [row(2, 3, name=text, message=text, lower_method=text, volume=1.0) for text in HOSTILE]
    found = page(rows, note=HOSTILE[0])
    assert "script" not in found.tags
    assert all(address.startswith("data:") for address in found.addresses)
    assert [(cells[1], cells[5]) for cells in found.tables["unsettled"]] == [
        (text, text) for text in HOSTILE
    ]
    assert {cells[1] for cells in found.tables["by-method"]} == set(HOSTILE)


def test_an_empty_table(page):
    assert "The table has no rows" in page([]).html


def test_an_all_invalid_table(page):
    found = page([Result(name="m004", status="invalid", message="cusped")])
    assert found.tables["unsettled"] == [["0", "m004", "no bounds", "", "invalid", "cusped"]]
    assert not found.addresses


def test_one_search_is_plotted_but_not_fitted(page):
    found = page([row(3, None, volume=2.5, search_tetrahedra=12, seconds=0.5, surfaces=0)])
    assert [cells[1:4] for cells in found.tables["growth"]] == [["1", "12", "too few sizes to fit"]]
    assert found.tables["by-genus"][0][0] == "genus at least 3"


def test_the_plot_alone(report, tmp_path):
    assert report([row(2, 2, volume=1.0)], out="new/plot.png").exit_code == 0
    assert (tmp_path / "new/plot.png").read_bytes().startswith(b"\x89PNG")
    refused = report([row(2, 2)], out="plot.png")
    assert refused.exit_code == 2 and "volume" in refused.output


def test_wrong_calls(report, tmp_path):
    assert report([], out="genus.parquet").exit_code == 2
    assert "cannot write" in report([], out="genus.parquet/report.html").output
    missing = CliRunner().invoke(main, ["report", str(tmp_path / "none"), "--out", "r.html"])
    assert missing.exit_code == 2 and "cannot read" in missing.output


def test_the_csv_has_no_certificate_and_no_formula_and_reads_back(tmp_path):
    names = ["=1+1", "@x", " +1", "Poincaré, the", "-2"]
    rows = [
        Result(index=i, name=name, isosig="-cab", lower_certificate="{}")
        for i, name in enumerate(names)
    ]
    (tmp_path / "genus.parquet").write_bytes(encode(rows, {}))
    out = tmp_path / "rows.csv"
    assert CliRunner().invoke(main, ["report", str(tmp_path), "--out", str(out)]).exit_code == 0
    read = list(csv.DictReader(out.read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in read] == ["'=1+1", "'@x", "' +1", "Poincaré, the", "'-2"]
    assert not any("certificate" in column for column in read[0]) and read[0]["volume"] == ""
    assert [entry.manifold for entry in read_file(out)] == ["-cab"] * 5


def test_the_passes_are_in_words(tmp_path):
    passes = [{"method": "auto", "timeout": None, "cusped": False}] * 2
    (tmp_path / "genus.parquet").write_bytes(encode([Result()], {"passes": passes}))
    CliRunner().invoke(main, ["report", str(tmp_path), "--out", str(tmp_path / "r.html")])
    assert "timeout none, cusped no; then method auto" in (tmp_path / "r.html").read_text("utf-8")


def test_the_smallest_manifold_of_each_genus_has_its_diagram(tmp_path):
    table = Path(__file__).parents[1] / "format-1"
    CliRunner().invoke(main, ["report", str(table), "--out", str(tmp_path / "r.html")])
    found = Page((tmp_path / "r.html").read_text("utf-8"))
    assert sum(address.startswith("data:image/svg") for address in found.addresses) == 3
    assert "m003(-3,1), of genus 2" in found.html


def test_a_picture_that_takes_too_long_or_is_damaged_is_left_out_with_a_line(page, monkeypatch):
    monkeypatch.setattr(gallery, "_SECONDS_EACH", 1)
    slow = answer("m004(987,610)")
    nested = row(3, 3, index=1, isosig=slow.isosig, upper_certificate="[" * 100_000)
    text = page([slow, nested]).html
    assert "left out: the diagram takes longer than the limit of 1 s" in text
    assert "left out: the row is damaged: CertificateError" in text and "maximum recursion" in text


@pytest.mark.parametrize("name", ["rows.csv", "page.html", "plot.png"])
def test_a_full_disk_leaves_the_earlier_report(report, tmp_path, monkeypatch, name):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    result = report([row(2, 2, volume=1.5)], name)
    assert result.exit_code == 2 and "No space left" in result.stderr
    assert (tmp_path / name).read_text() == "earlier" and not list(tmp_path.glob(".*"))


def test_a_table_of_countless_genera_is_refused(report):
    assert "limit of 1,000" in report([row(n, n, index=n) for n in range(1001)]).stderr


def linked(name, tunnels, cusps=1, upper=None, **fields):
    bounds = {"tunnel_lower_bound": tunnels, "tunnel_upper_bound": upper or tunnels}
    return row(tunnels + 1, (upper or tunnels) + 1, name=name, cusps=cusps, **bounds, **fields)


def test_a_report_on_knots_speaks_of_knots(page):
    names = ["K4a1", "K8a12", "K5a1", "K8a11", "K12n642"]
    found = page([replace(answer(name), name=name) for name in names])
    assert "Tunnel number of 5 knots" in found.html and "by-genus" not in found.tables
    assert found.tables["by-crossings"] == [
        ["4", "1", "", "", "1"],
        ["5", "1", "", "", "1"],
        ["8", "1", "1", "", "2"],
        ["12", "", "", "1", "1"],
    ]
    assert found.tables["by-tunnel"][1][-1] == "8_18 (K8a12)"
    assert sum(address.startswith("data:image/svg") for address in found.addresses) == 3
    assert "4_1 (K4a1), of tunnel number 1" in found.html and "Burton" not in found.html


def test_links_are_counted_by_components_and_a_mere_label_gets_no_familiar_name(page):
    searched = {"search_tetrahedra": 9, "surfaces": 5}
    rows = [
        linked("K8a12", 2, volume=1.0),
        linked("L6a4", 2, 3, **searched),
        linked("L9a1", 1, 2, 2),
    ]
    found = page(rows)
    assert found.tables["by-components"] == [
        ["1", "1", "", "1"],
        ["2", "", "1", "1"],
        ["3", "1", "", "1"],
    ]
    assert "8_18" not in found.html and "Burton" not in found.html and "by-genus" in found.tables
    assert found.tables["unsettled"][0][1:3] == ["L9a1", "tunnel number 1 to 2"]


def test_a_search_counts_however_deep_in_a_certificate_it_lies(page):
    rows = [answer(text) for text in ("m003(-3,1)", "m207(-1,3)", "m207(-1,3) # L(3,1)")]
    assert [row.lower_method for row in rows] == ["homology", "exhaustive", "connected-sum"]
    text = " ".join(page(rows).html.split())
    assert (
        "Of those, 1 has short certificates" in text and "and 2 rest on a complete search" in text
    )


def test_small_chunks_and_a_thin_sample_change_no_count(page, monkeypatch):
    rows = [row(2, 2 + (i % 7 == 3), name=f"m{i}", volume=1 + i * 37 % 101) for i in range(60)]
    whole = page(rows)
    monkeypatch.setattr("heegaard_census.tables.table.CHUNK_ROWS", 7)
    monkeypatch.setattr(digest, "_MOST_PLOTTED", 10)
    thin = page(rows)
    assert thin.tables == whole.tables and "one row in 7" in thin.html
