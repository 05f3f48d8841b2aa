"""The search in an ideal triangulation, against brute force on Regina's standard surfaces."""

from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest
import regina

from genus.methods.complete.brute_force import component_labels, tube_connects
from genus.tools import Unknown, as_set, homomorphisms, ideal_space, invariants
from heegaard_genus.methods.complete import sides
from heegaard_genus.methods.complete.hypotheses import Undecided
from heegaard_genus.methods.complete.ideal import IdealCandidates
from heegaard_genus.methods.complete.refutation import Record
from heegaard_genus.methods.complete.search import search
from heegaard_genus.methods.complete.sides import is_splitting
from heegaard_genus.topology.groups.presentations import from_regina as word_of
from heegaard_genus.topology.surfaces.coordinates import admissible, from_regina, octagons
from heegaard_genus.topology.surfaces.enumeration import tableau
from heegaard_genus.topology.surfaces.enumeration.fundamental import (
    fundamental_surfaces,
    tree_surfaces,
)

# With one, two and three cusps; some hold one-sided surfaces.
MANIFOLDS = """
    m003 m004 m006 m009 m015 m032 m125 m129 m136 m137 m202 m203 m295 m412 s596 s776 s780
""".split()  # noqa: SIM905


@cache
def brute_force(name, genus):
    """Every connected, separating almost normal surface of this genus, as (coordinates, tube)."""
    space = ideal_space(name)
    listed = regina.NormalSurfaces(
        space.tri, regina.NormalCoords.AlmostNormal, regina.NormalList.Fundamental
    )
    basis = [(s.eulerChar().pythonValue(), from_regina(s)) for s in listed]
    links = [s for euler, s in basis if euler == 0]
    assert len(links) == space.cusps
    parts = [(euler, s) for euler, s in basis if euler < 0]

    def sums(total, euler, first):
        if euler == 0:
            yield total
        for i, (chi, part) in enumerate(parts[first:], first):
            if chi >= euler and admissible(total + part):
                yield from sums(total + part, euler - chi, i)

    def separates(surface):
        normal = space.to_regina(surface)
        return any(
            all(
                (
                    normal.edgeWeight(e.index()).pythonValue()
                    + colours[e.vertex(0).index()]
                    + colours[e.vertex(1).index()]
                )
                % 2
                == 0
                for e in space.tri.edges()
            )
            for colours in product((0, 1), repeat=space.cusps)
        )

    found = set()
    for surface in sums(0 * links[0], 2 - 2 * genus, 0):
        if space.to_regina(surface).isConnected() and separates(surface):
            found.add((surface.tobytes(), None))
    for total, a, b in product(sums(0 * links[0], 4 - 2 * genus, 0), [0, *links], [0, *links]):
        surface = total + a + b
        if octagons(surface) or not surface.any() or not separates(surface):
            continue
        if a is b and not total.any():
            continue  # two copies of one link, which the proof rules out
        labels = component_labels(space, surface)
        count = len(set(labels.values()))
        for edge, depth in labels:
            if depth > 0 and tube_connects(labels, count, edge, depth):
                found.add((surface.tobytes(), (edge, depth)))
    return found


@cache
def ours(name, genus, cusps_together=False):
    space = ideal_space(name)
    return list(
        IdealCandidates(space, fundamental_surfaces(space, 2 - 2 * genus), genus, cusps_together)
    )


def keys(candidates):
    return {(c.surface.tobytes(), c.tube) for c in candidates}


@pytest.mark.parametrize(("name", "genus"), list(product(MANIFOLDS, (2, 3))))
def test_the_candidates_are_all_the_almost_normal_surfaces(name, genus):
    assert keys(ours(name, genus)) == brute_force(name, genus)


def parts_of(name, candidate):
    return ideal_space(name).to_regina(candidate.surface).components()


CLASSES = {
    "normal": lambda name, c: c.form == "normal",
    "octagon": lambda name, c: c.form == "octagon",
    "one link": lambda name, c: (
        c.tube and [p.isVertexLinking() for p in parts_of(name, c)] == [True]
    ),
    "two links": lambda name, c: [p.isVertexLinking() for p in parts_of(name, c)] == [True, True],
    "tube on a surface": lambda name, c: (
        c.tube and [p.isVertexLinking() for p in parts_of(name, c)] == [False]
    ),
    "beside a link": lambda name, c: (
        {p.isVertexLinking() for p in parts_of(name, c)} == {True, False}
    ),
    "double of a one-sided surface": lambda name, c: c.tube and not (c.surface % 2).any(),
    "not fundamental": lambda name, c: not c.tube and not as_set([c.surface]) <= fundamental(name),
    "cusps on both sides": lambda name, c: (ideal_space(name).weights(c.surface) % 2).any(),
}


@cache
def fundamental(name):
    return as_set(fundamental_surfaces(ideal_space(name), -4))


@pytest.mark.parametrize("left_out", CLASSES)
def test_no_class_of_candidates_can_go(left_out):
    assert any(
        keys(c for c in ours(name, genus) if not CLASSES[left_out](name, c))
        != brute_force(name, genus)
        for name, genus in product(MANIFOLDS, (2, 3))
    )


def pieces(space, candidate):
    """The two sides by Regina; or None, if the certificate's surface is one-sided."""
    cut = sides.certificate_of(space, candidate).surface_in(space.tri)
    return cut.cutAlong().triangulateComponents() if cut.isTwoSided() else None


@pytest.mark.parametrize(("name", "genus"), [("m137", 2), ("m129", 3), ("s776", 2), ("8_16", 3)])
def test_each_sides_group_and_cusps_agree_with_cutting(name, genus):
    space, outcomes = ideal_space(name), Counter()
    together = keys(ours(name, genus, True))
    for candidate in Random(0).sample(ours(name, genus), min(8, len(ours(name, genus)))):
        if not (cut := pieces(space, candidate)):
            continue
        groups = []
        for piece in cut:
            piece.simplify()
            words = [x for r in piece.group().relations() for x in (*word_of(r), 0)]
            groups.append(homomorphisms(piece.group().countGenerators(), words))
        assert invariants(space, candidate) == tuple(sorted(groups))
        assert (keys([candidate]) <= together) == (not all(piece.isIdeal() for piece in cut))
        outcomes[is_splitting(space, candidate)] += 1
    assert outcomes


@pytest.mark.parametrize("name", ["m137", "m129", "s776"])
def test_an_overflow_falls_back_on_reginas_basis(name, monkeypatch):
    space = ideal_space(name)
    whole = as_set(fundamental_surfaces(space, -4))
    monkeypatch.setattr(tableau, "ENTRY_LIMITS", (2,))
    with pytest.raises(OverflowError):
        tree_surfaces(space, -4, True, limit=2)
    assert as_set(fundamental_surfaces(space, -4)) == whole


def test_a_normal_torus_is_a_failed_hypothesis():
    space = ideal_space("K13n4587")  # a cable of the trefoil
    with pytest.raises(Undecided, match="normal torus"):
        search(space, fundamental_surfaces(space, -2), 2)


def test_an_undecided_side_raises_no_bound(monkeypatch):
    space = ideal_space("8_16")
    surfaces = fundamental_surfaces(space, -2)
    assert isinstance(search(space, surfaces, 2), Record)
    monkeypatch.setattr(sides, "recognition", lambda *_: Unknown())
    monkeypatch.setattr(sides, "leaves_compression_bodies", lambda *_: None)
    with pytest.raises(Undecided, match="neither recognised nor refuted"):
        search(space, surfaces, 2)
