"""The published tables."""

import json
from contextlib import suppress
from dataclasses import fields
from functools import cache
from random import Random

import pytest
import regina
import snappy
from database_knotinfo import link_list

from genus.tools import answer, space_of
from heegaard_census import census, published, read_table
from heegaard_census.catalogue import packing, reading
from heegaard_genus import Result
from heegaard_genus.certificates.row import check
from heegaard_genus.inputs.links.tables import KNOTINFO
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.refutation import Record
from heegaard_genus.methods.complete.replay import replay
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.walk import Route, Walk
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from published_tables import PUBLISHED

TABLE = read_table(PUBLISHED)
SEARCHED = TABLE.query("lower_method == 'exhaustive'")


def results(table):
    records = table.astype(object).where(table.notna(), None).to_dict("records")
    return [Result(**row) for row in records]


def test_every_manifold_is_certified():
    assert list(TABLE.columns) == [field.name for field in fields(Result)]
    assert TABLE["index"].tolist() == list(range(11_031)) and TABLE.name.is_unique
    assert TABLE.genus_certified.dtype == "Int64" and TABLE.genus_certified.notna().all()


def test_the_tables_were_shortened_by_one_version_and_are_nearly_all_certified():
    versions = set()
    for name, folder in reading.FOLDERS.items():
        table = read_table(PUBLISHED / folder)
        (short,) = (
            done for done in table.attrs["passes"] if done["method"] == "short-certificates"
        )
        versions.add(short["release"])
        assert table.genus_certified.notna().mean() >= (0.999 if name == "links" else 1)
        assert table.rank_lower_bound.notna().all()
    assert len(versions) == 1
    assert sum(path.stat().st_size for path in PUBLISHED.rglob("*")) < 90e6


def test_the_open_links_are_as_the_page_of_results_says():
    links = published("links").query("genus_certified.isna() or tunnel_certified.isna()")
    assert len(links) == 48 and links.name.iloc[0] == "L13n9067"
    assert links.name.str.match("L1[34]n").all() and links.volume.isna().all()
    genus, tunnels = links[links.genus_certified.isna()], links[links.tunnel_certified.isna()]
    assert set(zip(genus.genus_lower_bound, genus.genus_upper_bound, strict=True)) == {(3, 4)}
    assert set(zip(tunnels.tunnel_lower_bound, tunnels.tunnel_upper_bound, strict=True)) == {(2, 3)}


def test_a_sample_verifies_and_is_the_manifold_that_it_names():
    for row in results(TABLE[::100]):
        assert check(row) == (row.lower_method != "exhaustive")
        assert load(row.name).volume == row.volume
        tri = regina.Triangulation3(load(row.name).isosig)
        assert tri.homology().str() == row.homology


def test_a_sample_of_the_complete_searches_replays():
    assert [check(row, replay=replay) for row in results(SEARCHED[::6])] == [True] * 9


@pytest.mark.parametrize(
    ("folder", "rows", "step"),
    [("knots", 59_937, 2000), ("links", 120_574, 4000), ("cusped", 212_641, 4000)],
)
def test_a_sample_of_each_cusped_table_replays_and_is_what_it_names(folder, rows, step):
    path = PUBLISHED / folder / "genus.parquet"
    table = read_table(path)
    assert table["index"].tolist() == list(range(rows))
    assert path.stat().st_size < (45 if folder == "links" else 25) * 10**6
    for row in results(table[::step]):
        assert check(row, replay)
        assert snappy.Manifold(row.name).triangulation_isosig(decorated=False) == row.isosig


@pytest.mark.parametrize(("table", "folder"), reading.FOLDERS.items())
def test_the_packaged_tables_are_the_published_ones(table, folder):
    """If this fails, run `make catalogue`."""
    whole, packaged = read_table(PUBLISHED / folder), published(table)
    assert packaged.columns.drop(["knotinfo_name", "crossings"]).tolist() == packing.COLUMNS
    assert packaged[packing.COLUMNS].equals(whole[packing.COLUMNS])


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
    assert len(SEARCHED) == 53
    for row in results(SEARCHED):
        assert_the_same_elsewhere(row, json.loads(row.lower_certificate), 20)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "part", "parts"),
    [(f, i, n) for f, n in (("knots", 2), ("links", 12), ("cusped", 1)) for i in range(n)],
)
def test_a_second_triangulation_excludes_genus_3_wherever_the_first_does(folder, part, parts):
    table = read_table(PUBLISHED / folder).query("tunnel_lower_bound > 2")
    searches = [
        (row, json.loads(text))
        for row in results(table)
        for text in sorted({row.lower_certificate, row.tunnel_lower_certificate or ""})
        if '"excluded":3' in text and json.loads(text)["kind"] == "exhaustive"
    ]
    assert len(searches) == {"knots": 770, "links": 3454, "cusped": 3}[folder]
    for row, certificate in searches[part::parts]:
        assert_the_same_elsewhere(row, certificate, 4)


@pytest.mark.slow
def test_the_complete_search_finds_genus_2_where_edge_closure_does():
    for row in results(TABLE.query("genus_certified == 2")[::80]):
        found = answer(row.isosig, "exhaustive")
        assert found.genus_certified == 2 and found.upper_method != "edge-closure"


@pytest.mark.slow
@pytest.mark.parametrize("folder", reading.FOLDERS.values())
def test_a_fresh_run_gives_the_published_values(folder, tmp_path):
    """On certified rows that needed the search, and so had the pass for short certificates."""
    rows = read_table(PUBLISHED / folder).dropna(subset=["search_tetrahedra", "genus_certified"])
    rows = rows.query("cusps == 0 or tunnel_certified.notna()").sample(50, random_state=0)
    fresh = census(tmp_path, list(rows.name), cusped=True, short_certificates=True, workers=1)
    columns = ["isosig", "genus_certified", "tunnel_certified"]
    if folder == reading.FOLDERS["closed"]:  # the others keep what an earlier version found
        columns += ["lower_certificate", "upper_certificate"]
    assert fresh[columns].equals(rows[columns].reset_index(drop=True))
