"""The complete search alone, on each sharing of the cusps that is known to have a splitting.

A sharing says which cusps lie on the same side. A search that overlooked the splittings of some
sharing would raise a lower bound wrongly, on a manifold that has no others.
"""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import chain

import pytest

from controls.known_sharings import known_sharings
from genus.tools import space_of
from heegaard_census import read_table
from heegaard_genus.methods.complete.almost_normal import Candidate
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.ideal import IdealCandidates
from heegaard_genus.methods.complete.refutation import refute
from heegaard_genus.methods.complete.sides import Sides
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


class Narrowed(IdealCandidates):
    """Those of the search's own candidates that have one sharing, and are of one kind."""

    def __init__(self, space, surfaces, genus, sharing, kind):
        super().__init__(space, surfaces, genus, cusps_together=len(sharing) == space.cusps)
        self.sharing, self.kind = sharing, kind

    def batches(self):
        return [filter(self.is_wanted, chain(*super().batches()))]

    def is_wanted(self, candidate):
        if candidate.form != self.kind:
            return False
        sides = self.space.colours(self.space.weights(candidate.surface)).tolist()
        return {cusp for cusp, side in enumerate(sides) if side == sides[0]} == self.sharing


def first_kind_that_splits(space, surfaces, genus, sharing):
    """Octagons come last, so they are named only where the search could not do without them."""
    for kind in ("tube", "normal", "octagon"):
        with suppress(Undecided):
            outcome = refute(Narrowed(space, surfaces, genus, sharing, kind), Sides(space))
            if isinstance(outcome, Candidate):
                return kind
    return None


def kinds_found(rows):
    """How many of these rows' known sharings each kind of surface gives. None may be missed."""
    found, missed = Counter(), []
    for row in rows.itertuples():
        space, genus = space_of(row.isosig), row.genus_certified
        sharings = known_sharings(space, row)
        surfaces = fundamental_surfaces(space, 2 - 2 * genus) if sharings else []
        for sharing in sharings:
            if kind := first_kind_that_splits(space, surfaces, genus, sharing):
                found[kind] += 1
            else:
                missed.append((row.name, sorted(sharing)))
    assert missed == []
    return found


@cache
def searchable_rows(folder):
    """The hyperbolic rows whose genus the search can reach."""
    rows = read_table(PUBLISHED / folder).dropna(subset=["volume", "genus_certified"])
    return rows.query("genus_certified <= 3")


def test_it_finds_each_sharing_of_random_links():
    rows = searchable_rows("links").sample(100, random_state=0)
    assert kinds_found(rows) == {"tube": 271}


def test_it_finds_each_sharing_of_two_links_whose_sides_are_hard_to_recognise():
    rows = searchable_rows("links").query("name in ('L14n62775', 'L14n63726')")
    assert kinds_found(rows) == {"tube": 5}


@pytest.mark.parametrize(
    ("folder", "expected"),
    [
        ("cusped", {"tube": 63, "normal": 10, "octagon": 7}),
        ("knots", {"tube": 3, "octagon": 2}),
        ("links", {"tube": 32, "normal": 8, "octagon": 4}),
    ],
)
def test_it_finds_each_sharing_where_the_tables_splitting_is_not_made_of_its_edges(
    folder, expected
):
    """Edges that give a splitting give it as a tube. So only elsewhere are octagons needed."""
    rows = searchable_rows(folder).query("cusps <= 2")
    by_edges = rows.upper_method.isin(["edge-closure", "drilling"])
    in_another_triangulation = rows.upper_certificate.str.contains('"moves"')
    assert kinds_found(rows[~by_edges | in_another_triangulation]) == expected
