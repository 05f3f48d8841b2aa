"""The published tables."""

import json
from contextlib import suppress
from dataclasses import fields
from functools import cache
from pathlib import Path
from random import Random

import pytest
import regina
import snappy
from database_knotinfo import link_list

from genus.tools import answer, space_of
from heegaard_census import published, read_table
from heegaard_census.catalogue import packing, reading
from heegaard_census.tables.rows import RANK
from heegaard_genus import Result
from heegaard_genus.certificates.rank import rank_of
from heegaard_genus.certificates.row import check
from heegaard_genus.inputs.links.tables import KNOTINFO
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.refutation import Record
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces

ROOT = Path(__file__).parents[1]
TABLE = read_table(ROOT / "results" / "published")
SEARCHED = TABLE.query("lower_method == 'exhaustive'")


def records(table):
    return table.astype(object).where(table.notna(), None).to_dict("records")


def results(table):
    return [Result(**row) for row in records(table)]


def test_every_manifold_is_certified():
    assert list(TABLE.columns) == [field.name for field in fields(Result)]
    assert TABLE["index"].tolist() == list(range(11_031)) and TABLE.name.is_unique
    assert TABLE.genus_certified.dtype == "Int64" and TABLE.genus_certified.notna().all()


def test_the_tables_are_of_one_version_and_nearly_all_certified():
    versions = set()
    for name, folder in reading.FOLDERS.items():
        table = read_table(ROOT / "results" / "published" / folder)
        versions |= {done["release"] for done in table.attrs["passes"]}
        assert table.genus_certified.notna().mean() >= (0.999 if name == "links" else 1)
    assert len(versions) == 1
    assert sum(path.stat().st_size for path in (ROOT / "results/published").rglob("*")) < 90e6


def test_a_sample_verifies_and_is_the_manifold_that_it_names():
    for row in results(TABLE[::100]):
        assert check(row) == (row.lower_method != "exhaustive")
        assert load(row.name).volume == row.volume
        tri = regina.Triangulation3(load(row.name).isosig)
        assert tri.homology().str() == row.homology


def test_a_sample_of_the_complete_searches_replays():
    assert [check(row, replay=replay) for row in results(SEARCHED[::300])] == [True] * 9


@pytest.mark.parametrize(
    ("folder", "rows", "step"),
    [("knots", 59_937, 2000), ("links", 120_574, 4000), ("cusped", 212_641, 4000)],
)
def test_a_sample_of_each_cusped_table_replays_and_is_what_it_names(folder, rows, step):
    path = ROOT / "results" / "published" / folder / "genus.parquet"
    table = read_table(path)
    assert table["index"].tolist() == list(range(rows))
    assert path.stat().st_size < (45 if folder == "links" else 25) * 10**6
    for row in results(table[::step]):
        assert check(row, replay)
        assert snappy.Manifold(row.name).triangulation_isosig(decorated=False) == row.isosig


@pytest.mark.parametrize(("table", "folder"), reading.FOLDERS.items())
def test_the_packaged_tables_are_the_published_ones(table, folder):
    """If this fails, run `make catalogue`."""
    whole, packaged = read_table(ROOT / "results" / "published" / folder), published(table)
    stored = [name for name in packing.COLUMNS if whole[name].notna().any() or name not in RANK]
    assert packaged.columns.drop(["knotinfo_name", "crossings"]).tolist() == packing.COLUMNS
    assert packaged[stored].equals(whole[stored])
    # A table from before version 4 has no rank, so the packaged one has had it worked out.
    step = len(whole) // 200
    ranks = [rank_of(row) for row in results(whole[::step])]
    assert ranks == [
        (row["rank_lower_bound"], row["rank_certified"]) for row in records(packaged[::step])
    ]


def test_knotinfos_names_are_on_the_right_knots():
    knots = published("knots").set_index("name")
    names = knots.knotinfo_name.dropna()
    assert names.is_unique and names.index.equals(knots.query("crossings <= 13").index)
    assert names[["K8a12", "K11n34", "K3a1", "K8n3"]].tolist() == ["8_18", "11n_34", "3_1", "8_19"]
    assert {names[name]: name for name in KNOTINFO.values()} == KNOTINFO
    for name, familiar in names[::400].items():
        ours = snappy.Manifold(name)
        if knots.volume.notna()[name]:
            code = json.loads(knotinfo()[familiar])
            assert snappy.Link(code).exterior().is_isometric_to(ours)
    links = published("links").set_index("name")
    assert links.loc["L6a4", ["knotinfo_name", "crossings"]].tolist() == ["L6a4", 6]
    assert links.knotinfo_name.dropna().index.equals(links.query("crossings <= 11").index)
    census = published("cusped").set_index("name")
    assert census.loc["m004", ["knotinfo_name", "crossings"]].tolist() == ["4_1", 4]
    assert census.loc["m003", ["knotinfo_name", "crossings"]].isna().all()


@cache
def knotinfo():
    return {knot["name"]: knot["pd_notation"] for knot in link_list()}


@pytest.mark.parametrize("table", ["Knots", "../tables", None, ["knots"]])
def test_another_table_is_refused_with_the_choices(table):
    with pytest.raises(ValueError, match="one of closed, knots, links, cusped"):
        published(table)


def assert_the_same_elsewhere(row, certificate, steps):
    """The complete search, in a triangulation that a walk of so many steps or more reaches."""
    first, genus = certificate.get("triangulation", row.isosig), certificate["excluded"]
    rng, walk = Random(row.index), Walk.begin(Route(first))
    for step in range(2000):
        walk = walk.shaken(rng, 12)
        if step < steps or walk.tri.size() > row.search_tetrahedra + 2:
            continue
        if (other := walk.tri.isoSig()) != first:
            with suppress(Undecided):
                space = space_of(other)
                surfaces = fundamental_surfaces(space, 2 - 2 * genus)
                record = search(space, surfaces, genus, certificate.get("one_side", False))
                assert isinstance(record, Record), f"{row.name} has a splitting of genus {genus}"
                assert record.digest != certificate["digest"]
                return
    pytest.fail(f"no other triangulation of {row.name} meets the hypotheses")


@pytest.mark.slow
def test_a_second_triangulation_gives_the_same_answer():
    rows = results(SEARCHED[::25])
    assert len(rows) == 97
    for row in rows:
        assert_the_same_elsewhere(row, json.loads(row.lower_certificate), 20)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "part", "parts"),
    [(f, i, n) for f, n in (("knots", 2), ("links", 12), ("cusped", 1)) for i in range(n)],
)
def test_a_second_triangulation_excludes_genus_3_wherever_the_first_does(folder, part, parts):
    table = read_table(ROOT / "results" / "published" / folder).query("tunnel_lower_bound > 2")
    searches = [
        (row, json.loads(text))
        for row in results(table)
        for text in sorted({row.lower_certificate, row.tunnel_lower_certificate or ""})
        if '"excluded":3' in text
    ]
    assert len(searches) == {"knots": 940, "links": 5838, "cusped": 13}[folder]
    for row, certificate in searches[part::parts]:
        assert_the_same_elsewhere(row, certificate, 4)


@pytest.mark.slow
def test_the_complete_search_finds_genus_2_where_edge_closure_does():
    for row in results(TABLE.query("genus_certified == 2")[::80]):
        found = answer(row.isosig, "exhaustive")
        assert found.genus_certified == 2 and found.upper_method != "edge-closure"
