"""A diagram's curves alone give back the manifold, and its picture is embedded."""

from dataclasses import asdict
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import regina
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.patches import Polygon

from genus.known import KNOWN_CLOSED
from genus.pictures.rebuilding import is_isometric, rebuilt
from genus.tools import GENUS_3, POINCARE, WEEKS, answer
from heegaard_genus import Result, diagram
from heegaard_genus.pictures.diagrams import drawing, finding, layout
from heegaard_genus.pictures.diagrams.curves import Holes
from heegaard_genus.pictures.diagrams.diagram import of_certificate
from heegaard_genus.pictures.diagrams.layout import lay_out
from heegaard_genus.pictures.plane import offsets_from_segments

PUBLISHED = Path(__file__).parents[4] / "results" / "published"


def turn(a, b, c):
    """1 if the path through these points turns left, and -1 if it turns right."""
    return np.sign(((b - a).conjugate() * (c - a)).imag)


def assert_embedded(found):
    """No two arcs cross, none enters a disc, and round each disc they come in the right order."""
    holes = Holes(found._as_curves())
    centres, bands = lay_out(holes)
    assert all(abs(a - b) > 2 for a, b in combinations(centres, 2))
    paths = [path for band in bands for path in band.paths]
    for p, q in combinations(paths, 2):
        a, b, c, d = p[:-1, None], p[1:, None], q[:-1], q[1:]
        assert not ((turn(a, b, c) * turn(a, b, d) < 0) & (turn(c, d, a) * turn(c, d, b) < 0)).any()
    assert all(abs(path[:, None] - centres).min() > 0.99 for path in paths)
    rim = {}
    for band in bands:
        for end, path in band.arcs():
            rim[end], rim[holes.across[end]] = path[0], path[-1]
    assert sum(2 * len(band.ends) for band in bands) == len(holes.hole)
    for centre, ends in zip(centres, holes.ends, strict=True):
        angles = np.angle([rim[end] - centre for end in ends if end in rim])
        assert (np.roll(angles, -1) < angles).sum() <= 1


@pytest.mark.parametrize(
    ("table", "count"),
    [
        (".", 8),
        ("knots", 6),
        ("cusped", 6),
        pytest.param(".", 500, marks=pytest.mark.slow),
        pytest.param("knots", 200, marks=pytest.mark.slow),
    ],
)
def test_the_curves_of_a_published_row_give_back_its_manifold(table, count):
    rows = pd.read_parquet(PUBLISHED / table / "genus.parquet").dropna(subset="volume")
    for _, row in rows.sample(count, random_state=0).iterrows():
        found = diagram(row)
        tunnels = row.tunnel_upper_bound
        assert found.genus == (row.genus_upper_bound if pd.isna(tunnels) else tunnels + 1)
        assert is_isometric(rebuilt(found.curves), row["name"]), row["name"]
        assert_embedded(found)


@pytest.mark.parametrize(
    "name",
    ["K13a4877", "K14a5236", "o10_137270", "o10_150690", "ododecld01_00007", "Braid[1,1,2,2,3,3]"],
)
def test_a_crowded_picture_is_embedded(name):
    assert_embedded(answer(name, "quick").diagram())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "crowded"),
    [("knots", "tunnel_certified > 2"), ("cusped", "cusps > 1 and tunnel_certified > 1")],
)
def test_the_most_crowded_rows_are_right_and_embedded(table, crowded):
    rows = pd.read_parquet(PUBLISHED / table / "genus.parquet").query(crowded)
    for _, row in rows.dropna(subset="volume").sample(100, random_state=0).iterrows():
        found = diagram(row)
        assert is_isometric(rebuilt(found.curves), row["name"]), row["name"]
        assert_embedded(found)


def drawn(name):
    """The manifold's diagram, and the axes that hold its picture."""
    found = answer(name, "quick").diagram()
    return found, drawing._figure(found._as_curves(), found.relators).axes[0]


def points(pairs):
    """Coordinates (x, y) as complex numbers."""
    return np.asarray(pairs) @ [1, 1j]


@pytest.mark.parametrize("name", [WEEKS, "L(7,2)", "m207(-1,3)", "K11n34", "ododecld01_00007"])
def test_following_the_arrows_reads_the_relators(name):
    """As a reader would: from the lines, arrowheads and labels alone."""
    found, axes = drawn(name)
    texts = [(text.get_text(), points(text.get_position())) for text in axes.texts]
    discs = [(label[1] + label[3], at) for label, at in texts if label.startswith("$")]
    numbers = [(label, at) for label, at in texts if label.isdigit()]
    heads = [points(patch.get_xy()[:4]) for patch in axes.patches if isinstance(patch, Polygon)]

    def read(at):
        """The labels of the nearest disc and the nearest number."""
        return tuple(min(some, key=lambda x: abs(x[1] - at))[0] for some in (discs, numbers))

    words = []
    # Only the samples of the pens, in the caption, are lines of two points.
    for key in (line for line in axes.lines if len(line.get_xydata()) == 2):
        leads = {}
        for line in axes.lines:
            if line is not key and to_hex(line.get_color()) == to_hex(key.get_color()):
                assert line._unscaled_dash_pattern == key._unscaled_dash_pattern
                path = points(line.get_xydata())
                ((tip, _, notch, _),) = (h for h in heads if abs(path - h.mean()).min() < 0.05)
                at = abs(path - notch).argmin()
                forwards = ((tip - notch) / (path[at + 1] - path[at])).real > 0
                start, end = path[[0, -1] if forwards else [-1, 0]]
                leads[read(start)] = read(end)
        word, here = "", next(iter(leads))
        while here in leads:
            (letter, side), number = leads.pop(here)
            word += letter if side == "-" else letter.upper()
            here = letter + ("+" if side == "-" else "-"), number
        words.append(word)
    for word, relator in zip(words, found.relators, strict=True):
        assert len(word) == len(relator) and word in 2 * relator


def test_each_curve_has_its_own_dashes():
    _, axes = drawn("#".join(["RP3"] * 7))
    keys = [line for line in axes.lines if len(line.get_xydata()) == 2]
    assert len({str(key._unscaled_dash_pattern) for key in keys}) == 7


@pytest.mark.parametrize("name", ["K11n34", "ododecld01_00007", "K14a5236", "L(101,37)"])
def test_labels_are_upright_and_apart_and_bundles_do_not_kink_or_pinch(name):
    found, axes = drawn(name)
    renderer = FigureCanvasAgg(axes.figure).get_renderer()
    assert not any(text.get_rotation() for text in axes.texts)
    # A text's box has room above and below that digits do not fill.
    boxes = [text.get_window_extent(renderer).expanded(1, 0.7) for text in axes.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    for band in lay_out(Holes(found._as_curves()))[1]:
        for run in map(np.diff, band.paths):
            assert abs(np.angle(run[1:] / run[:-1], deg=True)).max() < 15
        for p, q in pairwise(band.paths):
            gaps = abs(offsets_from_segments(p[12:-12], q[:-1], q[1:])[0]).min(axis=1)
            assert gaps.min() > 0.95 * gaps.max()


def test_a_tangled_layout_is_not_drawn(monkeypatch):
    found = answer(WEEKS).diagram()
    relaxed = layout.relaxed

    def two_bands_swap_their_middles(*arguments):
        places, lines = relaxed(*arguments)
        lines[0][3], lines[-1][3] = lines[-1][3], lines[0][3]
        return places, lines

    monkeypatch.setattr(layout, "relaxed", two_bands_swap_their_middles)
    with pytest.raises(ValueError, match="without crossings"):
        found._repr_svg_()


@pytest.mark.parametrize("name", ["Braid[1,1,3,3]", "Braid[1,-1]", "Braid[1,1,1,3,3,3]"])
def test_a_split_link_gets_no_diagram_of_another_manifold(name):
    with pytest.raises(ValueError, match="reducible"):
        answer(name, "quick").diagram()


def test_the_unknot_is_a_disc_and_no_curve():
    found = answer("Braid[1]").diagram()
    assert (found.genus, found.curves) == (1, ())
    assert_embedded(found)


def test_the_identification_can_fail():
    assert not is_isometric(rebuilt(answer("m003(-2,3)").diagram().curves), "m003(-3,1)")


@pytest.mark.parametrize("name", ["m129", "s776", "t12047"])
def test_several_cusps_are_all_on_one_side(name):
    result = answer(name)
    found = result.diagram()
    assert found.genus == len(found.curves) + 1 == result.tunnel_certified + 1
    assert is_isometric(rebuilt(found.curves), name)


def test_the_classical_diagrams():
    assert sum(map(len, answer(WEEKS).diagram().relators)) <= 20
    assert sorted(map(len, answer(POINCARE).diagram().relators)) == [5, 7]  # as in Poincaré's own
    (curve,) = (lens := answer("L(7,2)").diagram()).curves
    steps = {(b.place - a.place) % 7 for a, b in pairwise(curve)}
    assert lens.relators == ["a" * 7] and steps in ({2}, {3}, {4}, {5})


@pytest.mark.parametrize(
    ("name", "method"),
    [
        *((name, "auto") for name in KNOWN_CLOSED if name != "mixed sum"),
        ("Weeks", "paper"),
        ("prism", "exhaustive"),
    ],
)
def test_each_kind_of_certificate_gives_a_presentation_and_a_picture(name, method):
    result = answer(KNOWN_CLOSED[name][0], "quick" if KNOWN_CLOSED[name][1] > 2 else method)
    found = result.diagram()
    group = regina.GroupPresentation(found.genus, found.relators)
    assert (found.genus, group.abelianisation().str()) == (
        result.genus_upper_bound,
        result.homology,
    )
    assert_embedded(found)


def test_a_lens_space_that_hides_its_torus_gets_one_by_slides():
    assert answer("o9_00520(0,1)").diagram().relators == ["a" * 215]


@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("PDF", b"%PDF"), ("png", b"\x89PNG")]
)
def test_pictures(tmp_path, ending, start):
    answer(GENUS_3, "quick").diagram().save(path := tmp_path / f"d.{ending}")
    assert path.read_bytes().startswith(start)


@pytest.mark.parametrize("name", ["S3", "S2xS1", "L(101,37)"])
def test_a_notebook_shows_even_the_plainest(name):
    assert "<svg" in answer(KNOWN_CLOSED[name][0]).diagram()._repr_svg_()


def test_a_candidate_with_too_many_crossings_does_not_end_the_search(monkeypatch):
    # This knot's first candidate has 41 crossings, and its second has 38.
    knot = "lLvALMPQccdegigkkjijkdrawjkpqdcdg", '{"kind":"drilling","edges":[0]}'
    monkeypatch.setattr(finding, "_MOST_CROSSINGS", 40)
    assert is_isometric(rebuilt(of_certificate(*knot, genus=2).curves), "K9a25")
    monkeypatch.setattr(finding, "_MOST_CROSSINGS", 5)
    with pytest.raises(ValueError, match="would cross more than 5 times"):
        of_certificate(*knot, genus=2)


def test_where_there_is_none_it_says_why():
    with pytest.raises(ValueError, match="no splitting is known"):
        Result(name="x", status="invalid").diagram()
    row = asdict(answer(WEEKS))
    for wrong in (WEEKS, pd.DataFrame([row])):
        with pytest.raises(ValueError, match="one whole row"):
            diagram(wrong)
    with pytest.raises(ValueError, match="has no certificates"):
        diagram({name: value for name, value in row.items() if "certificate" not in name})
    for change in ({"isosig": "!"}, {"genus_upper_bound": None}, {"upper_certificate": "{}"}):
        with pytest.raises(ValueError, match=r"damaged|signature"):
            diagram(row | change)
    no_edges = {"tunnel_upper_certificate": '{"kind":"drilling","edges":[]}'}
    with pytest.raises(ValueError, match="there are no edges"):
        diagram(asdict(answer("L5a1")) | no_edges)
    with pytest.raises(ValueError, match="stop at genus 7"):
        answer("#".join(["RP3"] * 8), "quick").diagram()
    with pytest.raises(ValueError, match="must end in"):
        answer("RP3").diagram().save("d.gif")
