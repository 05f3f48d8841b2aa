"""The published table of knots, and the search behind it, against independent evidence."""

import ast
from collections import defaultdict
from contextlib import suppress
from functools import cache
from itertools import islice
from random import Random

import pytest
import snappy
from database_knotinfo import link_list

from genus.knots import has_one_tunnel, montesinos, montesinos_knots
from genus.tools import space_of
from heegaard_census import read_table
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.refutation import Record
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.upper.closure import closures_down_to
from heegaard_genus.methods.walk import Route, shrunk
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow

LARGEST_FILLING = 42  # tetrahedra; a larger one counts as not confirmed


@cache
def table():
    return read_table(PUBLISHED / "knots").set_index("name")


@cache
def by_volume():
    names = defaultdict(list)
    for name, volume in table().volume.dropna().items():
        names[round(volume * 1e5)].append(name)
    return names


def rows_of(link):
    """The names in the table of the hyperbolic knots with this one's volume: it and its mutants."""
    exterior = link.exterior()
    for _ in range(20):
        if exterior.solution_type(enum=True) in (1, 2):
            break
        exterior.randomize()
    volume = float(exterior.volume())
    near = [name for step in (-1, 0, 1) for name in by_volume().get(round(volume * 1e5) + step, ())]
    near = [name for name in near if abs(table().volume[name] - volume) < 1e-7]
    if len(near) > 1:
        near = [name for name in near if exterior.is_isometric_to(snappy.Manifold(name))]
    return near


@cache
def knotinfo():
    """KnotInfo's knots. Its names are SnapPy's from 11 crossings on; below, PD codes match them."""
    knots = {}
    for knot in link_list()[2:]:
        if int(knot["crossing_number"]) > 10:
            knots["K" + knot["name"].replace("_", "")] = knot
        elif knot["geometric_type"] == "hyperbolic":
            (name,) = rows_of(snappy.Link(ast.literal_eval(knot["pd_notation"])))
            knots[name] = knot
    return knots


def listed_as(value):
    return [
        name
        for name, knot in knotinfo().items()
        if knot["tunnel_number"] == value and knot["geometric_type"] == "hyperbolic"
    ]


def test_every_value_in_knotinfo_agrees():
    known = {name: int(value) for value in "123" for name in listed_as(value)}
    assert len(known) > 2700
    assert {name: table().tunnel_certified[name] for name in known} == known
    for name, knot in knotinfo().items():
        if knot["bridge_index"].isdigit():
            assert table().tunnel_lower_bound[name] < int(knot["bridge_index"]), name


def test_no_value_contradicts_the_classification_of_montesinos_knots():
    met = set()
    for knot in montesinos_knots(14):
        for name in rows_of(montesinos(knot)):  # none, for a torus knot
            low, high = table().tunnel_lower_bound[name], table().tunnel_upper_bound[name]
            assert low == 1 if has_one_tunnel(knot) else (high > 1 and low < len(knot)), knot
            met.add(name)
    assert len(met) == 6425


@pytest.mark.parametrize(("value", "count"), [("1", 749), ("2", 200)])
def test_with_no_edge_closure_the_search_finds_a_splitting(value, count):
    names = listed_as(value)
    names = names if value == "1" else Random(0).sample(names, count)
    assert len(names) == count
    genus = int(value) + 1
    for name in names:
        space = space_of(table().isosig[name])
        assert isinstance(
            search(space, fundamental_surfaces(space, 2 - 2 * genus), genus), Candidate
        ), name


def small_fillings(name):
    """Short fillings in which edge closure finds no genus 2 splitting, the least volume first."""
    manifold, volumes = snappy.Manifold(name), {}
    for p in range(-14, 15):
        manifold.dehn_fill((p, 1))
        if manifold.solution_type(enum=True) in (1, 2):
            volumes[p] = float(manifold.volume())
    for p in sorted(volumes, key=volumes.get)[:8]:
        route = Route(load(f"{name}({p},1)").isosig)
        *_, (_, closure) = closures_down_to(route, Random(0), enough=2, shakes=12)
        if len(closure.loops) > 2:
            yield route


def closed_search_excludes_genus_2(name):
    """In a filling, which has no greater genus. It is not S³, or the search would be undecided."""
    routes = sorted(islice(small_fillings(name), 3), key=lambda route: len(route.isosig))
    for route in routes:
        space = space_of(shrunk(route, Random(0)).isosig)
        if space.size > LARGEST_FILLING:
            continue
        surfaces = fundamental_surfaces(space, -2)
        tori = [surface for surface in surfaces if space.euler(surface) >= 0]
        with suppress(Undecided):
            if isinstance(search(space, tori, 1), Record) and isinstance(
                search(space, surfaces, 2), Record
            ):
                return True
    return False


def left_blank():
    return [name for name in listed_as("") if name[:3] in ("K11", "K12")]


def test_fillings_confirm_what_knotinfo_leaves_blank():
    blank = left_blank()
    assert len(blank) == 192 and (table().tunnel_certified[blank] == 2).all()
    assert [name for name in blank if not closed_search_excludes_genus_2(name)] == []
