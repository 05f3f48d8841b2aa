"""The modules of docs/cusped.md exclude no known splitting."""

from collections import Counter
from functools import cache
from itertools import islice

import pandas as pd
import pytest

from controls.known_sharings import known_sharings
from genus.tools import alone, space_of
from heegaard_census import read_table
from heegaard_genus.certificates.data import checked_module
from heegaard_genus.methods.lower.modules import images, stages
from heegaard_genus.methods.lower.modules.counting import greatest_counts
from heegaard_genus.methods.lower.modules.group import CuspedGroup
from heegaard_genus.topology.covers.twisted import SideCounts
from heegaard_genus.topology.triangulations.ideal import cusp_loops, cusps_of, dual_spine
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


def through(target):
    """The first hundred homomorphisms to the target at most, each times every character."""

    def family(group, _):
        for batch in islice(images.modules_through(target, group, effort=2**22), 1):
            yield batch._replace(matrices=batch.matrices[:100], inverses=batch.inverses[:100])

    return family


def induced(group, _):
    """The first two batches from covers of degree 2 or 3, whether or not they are of any use."""
    degree = 2 + len(group.edges) // 2 % 2
    return islice(stages.induced(group, lambda: 1, least_degree=degree), 2)


# Each sort of module, and on how many rows it is tried. A row counts only if it has such a module.
FAMILIES = {
    "characters": (stages.characters, 7000),
    "GL(2, 2)": (stages.through_s3, 7000),
    "SL(2, 4)": (through(images.SL_2_4), 500),
    "GL(2, 3)": (through(images.GL_2_3), 500),
    "SO(3, 3)": (through(images.SO_3_3), 500),
    "induced": (induced, 500),
}


@cache
def table(folder):
    return read_table(PUBLISHED / folder)


@cache
def sample():
    """5,000 links and 2,000 rows of the cusped census, half with several cusps; shuffled."""
    links = table("links").dropna(subset="genus_certified").sample(5000, random_state=0)
    census = table("cusped")
    census = census.groupby(census.cusps > 1).sample(1000, random_state=0)
    return pd.concat([links, census]).sample(frac=1, random_state=0)


def test_the_small_modules_alone_exclude_no_splitting():
    reached = Counter()
    for row in sample().itertuples():
        interval = alone(stages.small_modules, row.isosig)
        assert interval.lower.genus <= row.genus_upper_bound, row.name
        assert interval.together.lower.genus <= row.tunnel_upper_bound + 1, row.name
        for bound in (interval.lower, interval.together.lower):
            if bound.cusps_together:
                proved = bound.certificate.bound_on_tunnels(row.isosig, replay=None) + 1
            else:
                proved = bound.certificate.bound_on_genus(row.isosig, replay=None)
            assert proved == bound.genus, row.name
        reached["genus"] += interval.lower.genus == row.genus_upper_bound
        reached["tunnels"] += interval.together.lower.genus == row.tunnel_upper_bound + 1
    assert reached == {"genus": 4321, "tunnels": 4316}


def known_sides(row, space):
    """The least genus that is known for a side, by the cusps that it holds."""
    every_cusp = tuple(range(space.cusps))
    genus_of = dict.fromkeys([(), every_cusp], row.tunnel_upper_bound + 1)
    if space.cusps > 1 and row.genus_certified <= 3:  # three edges would be too many to try
        for vertices in known_sharings(space, row):
            side = tuple(k for k, vertex in enumerate(cusps_of(space.tri)) if vertex in vertices)
            other = tuple(cusp for cusp in every_cusp if cusp not in side)
            genus_of |= dict.fromkeys([side, other], row.genus_certified)
    return genus_of


def test_the_inequality_holds_on_both_sides_of_each_known_splitting():
    """The finder counts every module. The checker counts again some that reach the limit."""
    rows_tried, equalities, splittings = Counter(), Counter(), 0
    for row in sample().itertuples():
        space = space_of(row.isosig)
        group, genus_of = CuspedGroup(space.tri), known_sides(row, space)
        sides, genera = list(genus_of), list(genus_of.values())
        splittings += len(sides) // 2
        for name, (family, most_rows) in FAMILIES.items():
            if rows_tried[name] == most_rows:
                continue
            has_a_module, is_equal = False, False
            for batch in family(group, None):
                has_a_module = True
                allowed = [genus * batch.dimension for genus in genera]
                found = greatest_counts(group, batch, sides, [most - 1 for most in allowed])
                for place, (count, best) in found.items():
                    assert count == allowed[place], (row.name, name, sides[place])
                    if not is_equal and equalities[name] < 500:
                        assert least_genus(space.tri, group, best, sides[place]) == genera[place]
                    is_equal = True
            rows_tried[name] += has_a_module
            equalities[name] += is_equal
    assert splittings == 16_082
    assert [rows_tried[name] for name in FAMILIES] == [7000, 5753, 500, 500, 500, 500]
    assert all(equalities[name] > 0 for name in FAMILIES)  # so a count one too high would show


def least_genus(tri, group, module, side):
    """The checker's count, over the dimension."""
    spine, p = dual_spine(tri), module.field.prime
    matrices = [module.field.over_prime_field(module.image(edge)) for edge in group.edges]
    counts = SideCounts(spine, cusp_loops(tri), checked_module(spine, p, matrices), p)
    return counts.of(side) / len(matrices[0])
