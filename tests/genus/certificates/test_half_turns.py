"""Certificates from a closed manifold's hyperbolic group: true ones, and forged ones."""

import json
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
import regina
from flint import ctx

from genus.closed_hyperbolic import hyperbolic
from genus.forging import as_stored, claiming, edited, rejected, row
from genus.tools import GENUS_3
from heegaard_genus.certificates.closed.half_turns import HalfTurns
from heegaard_genus.certificates.row import check
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.lower.half_turns import stages
from heegaard_genus.methods.lower.half_turns.centres import FIRST_CENTRE, Builder
from heegaard_genus.result import Result
from heegaard_genus.topology.covers.permutations import cover
from heegaard_genus.topology.kleinian.degree import require_onto
from heegaard_genus.topology.triangulations.skeleton import Skeleton

WEEKS = regina.Example3.weeks()
FILE = Path(__file__).parents[1] / "certificates-1-half-turns.jsonl"
STORED = {each["name"]: Result(**each) for each in map(json.loads, FILE.read_text().splitlines())}
COVERS, MODULE, RANK_2 = STORED["m136(5,1)"], STORED["m305(-4,1)"], STORED["s928(1,3)"]


def within(**changes):
    """A function that changes some keys of a JSON object, by a function of each."""
    return lambda record: record | {key: change(record[key]) for key, change in changes.items()}


def each(**changes):
    return lambda records: list(map(within(**changes), records))


def modules(**changes):
    return lambda records: [within(**changes)(w) if "prime" in w else w for w in records]


def test_the_stored_rows_are_checked_whole():
    assert [r.lower_method for r in (COVERS, MODULE, RANK_2)] == [*["half-turns"] * 2, "hyperbolic"]
    assert all(map(check, STORED.values()))


def test_the_check_leaves_the_precision_as_it_was():
    before = ctx.prec
    rejected(edited(COVERS, "lower", bits=40), "bits")
    assert ctx.prec == before


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        # The structure.
        ({"structure": within(slope=lambda s: [s[0] + s[1], s[1]])}, "Krawczyk|too few bits"),
        ({"structure": within(slope=lambda s: [-s[0], -s[1]])}, "Krawczyk"),
        ({"structure": within(slope=lambda s: [2 * s[0], 2 * s[1]])}, "not primitive"),
        ({"structure": within(slope=lambda s: [10**30, 1])}, "too long"),
        ({"structure": within(curves=lambda c: [c[0], c[0]])}, "no basis"),
        ({"structure": within(curves=lambda c: [c[0] * 2, c[1]])}, "not simple"),
        ({"structure": within(curves=lambda c: [c[0][:-1], c[1]])}, "not simple"),
        ({"structure": within(curves=lambda c: [[], c[1]])}, "not simple"),
        ({"structure": within(curves=lambda c: [c[0][1:] + c[0][:1], c[1]])}, "start together"),
        ({"structure": within(curves=lambda c: [[[-1, 0, 1]], c[1]])}, "in range"),
        ({"structure": within(shapes=lambda z: [[x, -y] for x, y in z])}, "inside out"),
        ({"structure": within(shapes=lambda z: z[1:])}, "one shape"),
        ({"structure": within(shapes=lambda z: [[10**400, 1]] * len(z))}, "too large"),
        ({"structure": within(ideal=lambda text: text[:-1])}, "no triangulation"),
        (
            {
                "structure": within(
                    ideal=lambda _: WEEKS.tightEncoding(), shapes=lambda z: z[:1] * 9
                )
            },
            "torus cusp",
        ),
        # Too few bits.
        ({"bits": 40}, "too few bits"),
        ({"bits": 0}, "precision"),
        ({"bits": 10**9}, "precision"),
        # The map from the row's group.
        ({"edges": lambda words: [[] for _ in words]}, "not shown to be onto"),
        ({"edges": lambda words: [w and [*w, 1] for w in words]}, "round each triangle"),
        ({"edges": lambda words: [None] * len(words)}, "do not generate"),
        ({"edges": lambda words: words[1:]}, "one entry for each edge"),
        ({"edges": lambda words: [w and [0] for w in words]}, "malformed"),
        # The charts.
        ({"charts": within(joins=lambda joins: joins[:-1])}, "leave a gap|join is missing"),
        ({"charts": within(joins=lambda joins: [])}, "leave a gap"),
        ({"charts": within(joins=lambda j: [*j, [0, 9 * j[0][1], 0]])}, "not shown to meet"),
        ({"charts": within(joins=lambda joins: [*joins, [-1, [], 0]])}, "in range"),
        ({"charts": within(radius=lambda r: r - 100)}, "leave a gap"),
        ({"charts": within(radius=lambda r: -r)}, "out of range"),
        ({"charts": within(centres=lambda c: [*c, [0, 0, 1, 1]])}, "leave a gap"),
        ({"charts": within(centres=lambda c: [[0, 0, -1, 1]])}, "upper half space"),
        # The pair, and the witnesses.
        ({"pair": lambda pair: [pair[0], 2 * pair[0]]}, "common fixed point"),
        ({"pair": lambda pair: [[], pair[1]]}, "common fixed point"),
        ({"witnesses": []}, "has no witness"),
        ({"witnesses": lambda w: [*w, w[0]]}, "two witnesses"),
        ({"witnesses": lambda w: [*w, {"image": [[], []], "permutations": []}]}, "no isometry"),
        ({"structure": within(ideal=lambda _: "{zzzzz}")}, "too large"),
        ({"witnesses": each(image=lambda image: [image[0], 2 * image[1]])}, "has no witness"),
        ({"witnesses": each(permutations=lambda p: [[0]] * len(p))}, "does not refute"),
        ({"witnesses": each(permutations=lambda p: [[0, 1]] * len(p))}, "does not refute"),
        ({"witnesses": each(permutations=lambda p: [[1, 2, 0]] * len(p))}, "trivially"),
    ],
)
def test_a_forgery_fails(changes, fault):
    rejected(edited(COVERS, "lower", **changes), fault)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        (modules(prime=lambda p: 101), "not trivial"),
        (modules(matrices=lambda m: [[[1]]] * len(m)), "does not refute"),
    ],
)
def test_a_forged_module_fails(changes, fault):
    rejected(edited(MODULE, "lower", witnesses=changes), fault)


def test_a_wrong_slope_fails_even_with_its_own_true_shapes():
    structure = HalfTurns.read(json.loads(COVERS.lower_certificate)).structure
    p, q = structure.slope
    wrong = replace(structure, slope=(p + q, q))
    for _ in range(3):  # each time, Newton's method comes nearer
        with ctx.workprec(192):
            shapes = [10**12 * complex(z) for z in wrong.group().shapes]
        wrong = replace(wrong, shapes=[(round(z.real), round(z.imag)) for z in shapes])
    rejected(edited(COVERS, "lower", structure=as_stored(wrong)), "round each triangle")


def test_every_witness_is_needed():
    for left_out in range(len(json.loads(COVERS.lower_certificate)["witnesses"])):
        fewer = edited(COVERS, "lower", witnesses=lambda w, i=left_out: w[:i] + w[i + 1 :])
        rejected(fewer, "has no witness")


def test_a_certificate_moved_to_another_row_fails():
    other = row(GENUS_3)
    moved = replace(other, lower_method="half-turns", lower_certificate=COVERS.lower_certificate)
    rejected(moved, "another triangulation")
    edges = regina.Triangulation3(other.isosig).countEdges()
    relabelled = edited(
        moved,
        "lower",
        isosig=other.isosig,
        edges=lambda words: [w or [] for w in words * 2][:edges],
    )
    rejected(relabelled, "round each triangle")


def test_a_structure_alone_does_not_prove_genus_3():
    rejected(replace(RANK_2, **claiming("genus", 3)), "proves 2, not 3")


def test_a_manifold_of_genus_2_fails_for_want_of_a_witness(monkeypatch):
    weeks = row("m003(-3,1)")
    monkeypatch.setattr(stages, "witnesses_against", lambda atlas, orbifolds: [])
    forged = stages._half_turns(hyperbolic("m003(-3,1)"), 192)
    with pytest.raises(CertificateError, match="has no witness"):
        forged.require_rank_3(forged.triangulation_from(weeks.isosig))


def test_a_double_cover_does_not_map_onto_the_group():
    """Its words are those of the inclusion, which is a homomorphism of degree 2."""
    certificate = HalfTurns.read(json.loads(COVERS.lower_certificate))
    tri = certificate.triangulation_from(COVERS.isosig)
    below, rng = Skeleton.of(tri), Random(0)
    flips = [False]
    while not any(flips) or any(sum(flips[abs(x) - 1] for x in c) % 2 for c in below.cells):
        flips = _flips_by_triangles(below, certificate.edges, rng)
    lifted = cover(tri, [[1, 0] if flip else [0, 1] for flip in flips])
    above = Skeleton.of(lifted)
    edges = [None] * len(above.ends)
    for t, letters in enumerate(above.letters):
        for ours, theirs in zip(letters, below.letters[t // 2], strict=True):
            word = certificate.edges[abs(theirs) - 1]
            if word is not None:
                edges[abs(ours) - 1] = word if ours * theirs > 0 else [-x for x in word[::-1]]
    with ctx.workprec(192), pytest.raises(ArithmeticError, match="degree is not ±1"):
        require_onto(lifted, certificate.structure.group(), edges)


def _flips_by_triangles(skeleton, words, rng):
    """A random value in Z/2 on each edge that has a word. The triangles give the rest."""
    flips = {edge: rng.random() < 0.5 for edge, word in enumerate(words, 1) if word is not None}
    while len(flips) < len(words):
        for cell in skeleton.cells:
            if len(new := [abs(x) for x in cell if abs(x) not in flips]) == 1:
                flips[new[0]] = sum(flips.get(abs(x), False) for x in cell) % 2 == 1
    return [flips[edge] for edge in sorted(flips)]


def test_charts_that_are_covered_but_not_joined_to_each_other_fail():
    """Each of two atlases is complete by itself, but neither knows of the other's charts."""
    certificate = HalfTurns.read(json.loads(COVERS.lower_certificate))
    with ctx.workprec(192):
        second, _ = Builder(certificate.structure.group(), 1.6, FIRST_CENTRE).finish()
    first = as_stored(certificate.charts)
    shift = len(first["centres"])
    both = {
        "radius": second.radius,
        "centres": first["centres"] + second.centres,
        "joins": first["joins"] + [[i + shift, word, k + shift] for i, word, k in second.joins],
    }
    rejected(edited(COVERS, "lower", charts=both), "join is missing")
