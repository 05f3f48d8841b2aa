"""What each kind proves of the rank of the fundamental group, and forgeries of those columns."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
import regina

from genus.forging import row
from genus.known import KNOWN_CLOSED, connected_sum, lens
from genus.tools import POINCARE, answer
from heegaard_genus import Result
from heegaard_genus.certificates.base import LowerCertificate
from heegaard_genus.certificates.kinds import all_kinds
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.tasks import shortening
from heegaard_genus.tasks.columns import with_rank
from heegaard_genus.tasks.task import RowToShorten

RANK_2_GENUS_3, _ = KNOWN_CLOSED["rank 2, genus 3"]
STORED = [
    Result(**json.loads(line))
    for file in sorted(Path(__file__).parents[1].glob("certificates-*.jsonl"))
    for line in file.read_text().splitlines()
]


@pytest.mark.parametrize(
    ("manifold", "lower", "certified"),
    [
        (KNOWN_CLOSED["S3"][0], 0, 0),
        (KNOWN_CLOSED["L(8,3)"][0], 1, 1),
        (POINCARE, 2, 2),
        (KNOWN_CLOSED["T3"][0], 3, 3),
        (KNOWN_CLOSED["three lens spaces"][0], 3, 3),  # by Grushko, though H1 is cyclic
        (RANK_2_GENUS_3, 2, None),
        (connected_sum(RANK_2_GENUS_3, lens(5, 2)), 3, None),  # its genus is 4
        ("Braid[1]", 1, 1),
        ("Braid[1,1]", 2, 2),  # the Hopf link, of genus 1
        ("3_1", 2, 2),
        ("8_16", 3, 3),
        ("s776", 3, 3),  # of genus 2
        ("K13n4639", 3, 3),  # by the twisted homology of a filling
        ("3_1#7_1", 2, None),  # its genus is 3, by a theorem on tunnels alone
    ],
)
def test_the_rank_of_a_known_group(manifold, lower, certified):
    result = row(manifold)
    assert (result.rank_lower_bound, result.rank_certified) == (lower, certified)
    assert with_rank(result) == result
    check(result)


def test_a_search_gives_only_its_premise_until_a_short_certificate_replaces_it():
    searched = row("8_16", "exhaustive")
    assert (searched.lower_method, searched.genus_certified) == ("exhaustive", 3)
    assert (searched.rank_lower_bound, searched.rank_certified) == (2, None)
    assert str(searched).count("Its fundamental group has rank 2 or 3.") == 1
    *_, short = shortening.run(RowToShorten(searched))
    assert short.row.rank_certified == 3
    assert "The rank of the fundamental group is at least 3" in short.row.explain()


def test_no_stored_certificate_proves_more_generators_than_regina_needs():
    regina.RandomEngine.reseedWithDefault()
    for stored in map(with_rank, STORED):
        generators = regina.Triangulation3(stored.isosig).group().countGenerators()
        assert stored.rank_lower_bound <= generators, stored.name


def test_a_kind_proves_nothing_of_the_rank_unless_it_says_what():
    for kind in filter(lambda kind: issubclass(kind, LowerCertificate), all_kinds()):
        proves = kind.rank_at_least > 0 or kind.least_rank is not LowerCertificate.least_rank
        assert not proves or kind.on_rank != LowerCertificate.on_rank, kind
    assert LowerCertificate.rank_at_least == 0


@pytest.mark.parametrize(
    ("manifold", "lower", "certified", "fault"),
    [
        (RANK_2_GENUS_3, 3, 3, "at least 2, not 3"),
        (RANK_2_GENUS_3, 2, 2, "rank_certified is not"),
        (RANK_2_GENUS_3, 2, 3, "rank_certified is not"),
        (RANK_2_GENUS_3, None, 3, "at least 2, not None"),
        ("3_1", 1, None, "at least 2, not 1"),
        ("3_1", 2, None, "rank_certified is not"),
        ("s776", 3, 2, "rank_certified is not"),
    ],
)
def test_a_changed_column(manifold, lower, certified, fault):
    with pytest.raises(CertificateError, match=fault):
        check(replace(row(manifold), rank_lower_bound=lower, rank_certified=certified))


def test_the_columns_may_be_empty_but_may_not_stand_alone():
    assert check(replace(row("3_1"), rank_lower_bound=None, rank_certified=None))
    with pytest.raises(CertificateError, match="needs a lower certificate"):
        check(Result(status="timeout", rank_lower_bound=2))


def test_the_sentence_gives_the_rank_and_the_components_of_a_link():
    assert "has rank 3. (3 components; 6 crossings; volume" in str(answer("L6a4"))
    assert "component" not in str(row("3_1")) + str(row("s776"))
