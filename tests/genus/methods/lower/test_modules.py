"""The finder's fields, homomorphisms and counts, against the checker's and the second checker's."""

from itertools import chain, product

import numpy as np
import pytest

from controls import second_checker
from genus.known import KNOWN_CUSPED
from genus.tools import alone, answer, ideal_space
from heegaard_genus.certificates.cusped.sharings import sharings
from heegaard_genus.certificates.data import checked_module
from heegaard_genus.methods.lower.modules import images, stages
from heegaard_genus.methods.lower.modules.counting import greatest_counts
from heegaard_genus.methods.lower.modules.fields import field_of_order
from heegaard_genus.methods.lower.modules.group import CuspedGroup
from heegaard_genus.topology.covers.twisted import SideCounts
from heegaard_genus.topology.triangulations.ideal import cusp_loops, cusps_of, dual_spine


@pytest.mark.parametrize("order", [2, 3, 4, 5, 9])
def test_a_field_acts_on_itself_by_its_matrices(order):
    field = field_of_order(order)
    matrix, p = field.as_matrix, field.prime
    assert sorted(field.units) == list(range(1, order))
    for a, b in product(range(order), repeat=2):
        assert (matrix[field.times[a, b]] == matrix[a] @ matrix[b] % p).all()
        assert (matrix[field.plus[a, b]] == (matrix[a] + matrix[b]) % p).all()
        assert field.plus[field.minus[a, b], b] == a
        assert b == 0 or field.times[field.over[a, b], b] == a


@pytest.mark.parametrize(
    ("target", "order"),
    [(images.GL_2_2, 6), (images.SL_2_4, 60), (images.GL_2_3, 48), (images.SO_3_3, 24)],
)
def test_the_homomorphisms_are_as_many_as_another_count_finds(target, order):
    table, _, _ = images._elements(target)
    group = CuspedGroup(ideal_space("L6a4").tri)
    first, second = (generator - 1 for generator in images._turns(group)[:2])
    conjugates = {(g, h): size for g, h, size in table.pairs.tolist()}
    found = np.vstack(list(images._homomorphisms(group, table)))
    total = sum(conjugates[row[first], row[second]] for row in found)
    assert (table.order, total) == (order, table.homomorphisms(group.generators, group.relators))


@pytest.mark.parametrize("name", ["m129", "L6a4", "t12047"])
def test_three_counts_agree_and_are_dual(name):
    """Each family's best module for a side is counted again, for that side and its dual's other."""
    tri = ideal_space(name).tri
    group, spine, loops = CuspedGroup(tri), dual_spine(tri), cusp_loops(tri)
    skeleton = second_checker.Skeleton(tri)
    ways = sharings(len(loops))
    families = (stages.characters, stages.through_s3, stages.through_larger_groups)
    dimensions = set()
    for number, batch in enumerate(chain(*(family(group, None) for family in families))):
        side, other = ways[number % len(ways)]
        ((count, best),) = greatest_counts(group, batch, [side], [0]).values()
        p = batch.field.prime
        matrices = [batch.field.over_prime_field(best.image(edge)) for edge in group.edges]
        count = count * len(matrices[0]) // batch.dimension

        module = checked_module(spine, p, matrices)
        assert SideCounts(spine, loops, module, p).of(side) == count
        dual = {letter: module[-letter].swapaxes(1, 2) for letter in module}
        assert SideCounts(spine, loops, dual, p).of(other) == count
        theirs = second_checker.Module(skeleton.spine(), p, matrices)
        vertices = {cusps_of(tri)[cusp] for cusp in side}
        assert second_checker.count_for(skeleton, theirs, vertices) == count
        dimensions.add(batch.dimension)
    assert dimensions == {1, 2, 3}


@pytest.mark.parametrize(
    "name", ["Braid[1]", "Braid[1,1]", "Braid[1,-1]", "3_1", "L5a1", "L6a4", "s776", "t12047"]
)
def test_no_module_excludes_a_known_splitting(name):
    interval = alone(stages.all_modules, ideal_space(name).tri.isoSig())
    tunnels, genus = KNOWN_CUSPED[name]
    assert interval.together.lower.genus <= tunnels + 1
    assert interval.lower.genus <= genus


def test_the_borromean_rings_have_the_genus_of_the_3_torus():
    assert alone(stages.small_modules, ideal_space("L6a4").tri.isoSig()).lower.genus == 3


@pytest.mark.parametrize(
    ("name", "tunnels", "genus"), [("L9n27", 2, 3), ("L12n1040", 2, 3), ("L13n8956", 3, 4)]
)
def test_cocycles_settle_links_that_the_search_cannot(name, tunnels, genus):
    result = answer(name)
    assert (result.tunnel_certified, result.genus_certified) == (tunnels, genus)
    assert result.lower_method == "sharings"
