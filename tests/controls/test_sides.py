"""Peeling and counting on the sides of true splittings, at each stage of Tietze moves."""

from itertools import islice
from random import Random

import pytest

from genus.tools import is_refuted_as_it_stands, space_of
from heegaard_census import read_table
from heegaard_genus.methods.complete.search import candidates_in
from heegaard_genus.methods.complete.sides import recognition, side_group
from heegaard_genus.topology.groups.peeling import embedded_relators
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.groups.words import split
from heegaard_genus.topology.surfaces.enumeration.fundamental import fundamental_surfaces
from published_tables import PUBLISHED

pytestmark = pytest.mark.slow


def on_the_way(generators, relators, rng):
    """The last few presentations, as generators are eliminated in a random order."""
    while relators := [word for word in map(cyclically_reduced, relators) if word]:
        if len(relators) <= 5:
            used = sorted({abs(x) for word in relators for x in word})
            yield (
                generators,
                [[x // abs(x) * (used.index(abs(x)) + 1) for x in w] for w in relators],
            )
        short = sorted(relators, key=lambda word: len(word) * (1 + rng.random()))
        once = ((w, i) for w in short for i, x in enumerate(w) if w.count(x) + w.count(-x) == 1)
        if (choice := next(once, None)) is None:
            return
        (word, i), generators = choice, generators - 1
        images = {-word[i]: (rest := word[i + 1 :] + word[:i]), word[i]: inverse(rest)}
        relators = [[y for x in w for y in images.get(x, [x])] for w in relators]


def sides_that_pass(folder):
    """How many sides of this table's splittings were tested. None may be refuted."""
    table = read_table(PUBLISHED / folder)
    rng, sides, peeled = Random(0), 0, 0
    for isosig in table.query("genus_certified == 3").isosig[::7]:
        space = space_of(isosig)
        splittings = (
            candidate
            for candidate in islice(candidates_in(space, fundamental_surfaces(space, -4), 3), 300)
            if all(recognition(space, candidate, side).verdict for side in (0, 1))
        )
        for candidate in islice(splittings, 20):
            for side in (0, 1):
                (generators, words), sides = side_group(space, candidate, side), sides + 1
                tori = space.colours(space.weights(candidate.surface)).tolist().count(side) * bool(
                    space.cusps
                )
                for count, relators in on_the_way(generators, split(words), rng):
                    assert not is_refuted_as_it_stands(count, relators, 3 - tori, tori), isosig
                    peeled += len(relators) > 1 and any(embedded_relators(relators))
        if sides >= 2500:
            break
    assert peeled > 1000
    return sides


def test_no_side_of_a_splitting_is_refuted():
    assert sides_that_pass("") + sides_that_pass("cusped") == 5062
