"""The four published tables against each other.

Each row was computed on its own. But a manifold can be in several rows, and one row's manifold can
be a Dehn filling of another's. Their bounds must then fit together.
"""

from collections import Counter, defaultdict
from contextlib import suppress
from functools import cache
from itertools import combinations
from random import Random
from typing import NamedTuple

import pandas as pd
import pytest
import snappy

from heegaard_census import published
from heegaard_census.catalogue.reading import FOLDERS
from heegaard_genus.inputs.manifolds import volume
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow

TRIES = 20  # triangulations, in search of one from which SnapPy finds the canonical one
GREATEST_DEGREE = 7  # of the covers that tell closed manifolds apart
SHORT_SLOPES = [(1, 0), (0, 1), (1, 1), (-1, 1)]


class Row(NamedTuple):
    """A row's manifold, and its bounds. A closed one has the genus less 1 for its tunnels."""

    name: str
    isosig: str
    cusps: int
    homology: str
    volume: float
    least_genus: int
    most_genus: int
    least_tunnels: int
    most_tunnels: int
    least_rank: int


@cache
def rows_of(table):
    """The rows that have a volume, by name."""
    isosigs = pd.read_parquet(PUBLISHED / FOLDERS[table] / "genus.parquet", columns=["isosig"])
    frame = published(table).assign(isosig=isosigs.isosig).dropna(subset="volume")
    columns = [
        *(frame[name] for name in ("name", "isosig", "cusps", "homology", "volume")),
        frame.genus_lower_bound,
        frame.genus_upper_bound,
        frame.tunnel_lower_bound.fillna(frame.genus_lower_bound - 1),
        frame.tunnel_upper_bound.fillna(frame.genus_upper_bound - 1),
        frame.rank_lower_bound,
    ]
    rows = map(Row, *(column.tolist() for column in columns))
    return {row.name: row for row in rows}


def exceeds(row, other):
    """Whether a lower bound of the row is above the other's upper bound on the same number."""
    return (
        row.least_genus > other.most_genus
        or row.least_tunnels > other.most_tunnels
        or row.least_rank > other.most_tunnels + 1  # so many elements generate the group
    )


def similar_pairs(rows):
    """Each two rows with the same number of cusps, the same homology and the same volume."""
    alike = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.volume):
        runs = alike[row.cusps, row.homology]  # each of which has no gap in its volumes
        if not runs or row.volume - runs[-1][-1].volume > volume.TOLERANCE:
            runs.append([])
        runs[-1].append(row)
    return [pair for runs in alike.values() for run in runs for pair in combinations(run, 2)]


def isometry_signature(manifold):
    """SnapPy's complete invariant of a cusped hyperbolic manifold, or None if it finds none."""
    for _ in range(TRIES):
        with suppress(RuntimeError, ValueError):
            return manifold.isometry_signature()
        manifold.randomize()
    return None


@cache
def signature_of(isosig):
    return isometry_signature(snappy.Manifold(isosig))


@cache
def homology_of_covers(name, degree):
    return Counter(str(cover.homology()) for cover in snappy.Triangulation(name).covers(degree))


def are_told_apart(one, other):
    if one.cusps == 0:  # where SnapPy's signature can take minutes
        return any(
            homology_of_covers(one.name, degree) != homology_of_covers(other.name, degree)
            for degree in range(2, GREATEST_DEGREE + 1)
        )
    signatures = {signature_of(one.isosig), signature_of(other.isosig)}
    return len(signatures) == 2 and None not in signatures


def conflicting(pairs):
    """The pairs that cannot both be right if they are one manifold."""
    return [(one, other) for one, other in pairs if exceeds(one, other) or exceeds(other, one)]


def disagreements(pairs):
    """The names of the pairs whose bounds conflict, and which may be one manifold."""
    return [{a.name, b.name} for a, b in conflicting(pairs) if not are_told_apart(a, b)]


@cache
def published_pairs():
    return similar_pairs(row for table in FOLDERS for row in rows_of(table).values())


def test_isometric_rows_agree():
    """To spare time, we look for an isometry only where the bounds conflict."""
    pairs = published_pairs()
    assert disagreements(pairs) == []
    assert (len(pairs), len(conflicting(pairs))) == (123_518, 17_590)


def test_many_of_the_pairs_are_isometric():
    sample = Random(0).sample([pair for pair in published_pairs() if pair[0].cusps > 0], 300)
    signatures = [(signature_of(one.isosig), signature_of(other.isosig)) for one, other in sample]
    assert sum(one is not None and one == other for one, other in signatures) >= 50


@pytest.mark.parametrize(
    "change",
    [{"least_genus": 3}, {"most_genus": 1}, {"least_tunnels": 2}, {"least_rank": 3}],
    ids=str,
)
def test_a_doctored_row_disagrees_with_its_twin(change):
    knot, twin = rows_of("knots")["K4a1"], rows_of("cusped")["m004"]
    assert disagreements(similar_pairs([knot, twin])) == []
    assert disagreements(similar_pairs([knot._replace(**change), twin])) == [{"K4a1", "m004"}]


def test_a_doctored_closed_row_disagrees_with_its_twin():
    weeks = rows_of("closed")["m003(-3,1)"]
    twin = weeks._replace(name="m003(2,1)", least_genus=3, most_genus=3)
    assert disagreements(similar_pairs([weeks, twin])) == [{weeks.name, twin.name}]


def closed_fillings(closed):
    """Each closed row, with the parent that its name gives."""
    return [(row, rows_of("cusped")[row.name.partition("(")[0]]) for row in closed.values()]


def above_their_parents(fillings):
    return [(row.name, parent.name) for row, parent in fillings if exceeds(row, parent)]


def as_great_as_their_parents(fillings):
    """How many there are. For those, a lower bound that was one too high would show."""
    return sum(row.least_genus == parent.most_genus for row, parent in fillings)


def test_no_closed_row_exceeds_its_parent():
    fillings = closed_fillings(rows_of("closed"))
    assert above_their_parents(fillings) == []
    assert (len(fillings), as_great_as_their_parents(fillings)) == (11_031, 10_461)


def test_a_doctored_row_exceeds_its_parent():
    weeks = rows_of("closed")["m003(-3,1)"]
    fillings = closed_fillings({weeks.name: weeks._replace(least_genus=3)})
    assert above_their_parents(fillings) == [("m003(-3,1)", "m003")]


def cusped_fillings(parent):
    """The rows of the cusped census that are short fillings of one cusp, each with the parent."""
    for cusp in range(parent.cusps):
        for slope in SHORT_SLOPES:
            manifold = snappy.Manifold(parent.name)
            manifold.dehn_fill(slope, cusp)
            filled = manifold.filled_triangulation()
            if volume.if_geometric(filled) and (found := in_the_census(filled)):
                yield found, parent


def in_the_census(manifold):
    volumes = census_volumes()
    its_volume = float(manifold.volume())
    near = volumes.loc[its_volume - volume.TOLERANCE : its_volume + volume.TOLERANCE]
    signature = isometry_signature(manifold)
    rows = (rows_of("cusped")[name] for name in near)
    return next((row for row in rows if signature and signature_of(row.isosig) == signature), None)


@cache
def census_volumes():
    """The names in the cusped census, indexed by volume."""
    return published("cusped").set_index("volume").name.sort_index()


def test_no_cusped_row_exceeds_a_parent_with_more_cusps():
    several_cusps = [row for row in rows_of("cusped").values() if row.cusps > 1]
    parents = Random(0).sample(several_cusps, 100)
    fillings = {pair for parent in parents for pair in cusped_fillings(parent)}
    assert above_their_parents(fillings) == []
    assert len(fillings) >= 170 and as_great_as_their_parents(fillings) >= 120
