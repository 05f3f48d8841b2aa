"""Whatever the text, it gives a manifold or a refusal, and any text that is suggested is read."""

import re
from collections import Counter
from random import Random

import pytest
import regina

from heegaard_census.sources.formats.lists import read_list
from heegaard_genus import InvalidManifold
from heegaard_genus.inputs import grammar
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.inputs.manifolds.recognising import portray
from heegaard_genus.runtime.supervision.supervisor import Limits, limits_by_cpu, supervise

LINKS = [
    *("3_1", "m5_2", "4_1*", "0_1", "08_05", "K8n1", "11n_34", "KnotInfo:6_2", "Knot[5,1]"),
    *("L2a1", "L6a4", "LinkInfo:L4a1{1}", "L5a1{0}", "6^2_3", "DT[4,6,2]", "DT:cacbca.001"),
    *("Gauss[-1,3,-2,1,-3,2]", "PD[X[4,1,3,2],X[2,3,1,4]]", "pd[[1,1,2,2]]", "PD[]", "dabcabcv-"),
    *("X_1,5,2,4 X_3,1,4,6 X_5,3,6,2", "braidaBaB", "BR[3,{1,1}]", "{2,{1,1,1}}"),
]
OTHERS = [
    *("m004", "m125", "cPcbbbiht", "cPcbbbiht_BaCB", "cMcabbgqw", "fapaadecedenbokbo", "S3"),
    *("RP3", "T x S1", "S3/Q8 x Z3", "S3/P'72", "L(7,2) : #1", "% Triangulation"),
]
BASES = ["S2", "T", "RP2/n2", "KB/n2", "D", "A", "M/n2", "RP2", "Or, g=2", "Or, g=0 + 3 punctures"]
MATRICES = ["[ 0,1 | 1,0 ]", "[ 2,1 | 1,1 ]", "[ 1,0 | 0,-1 ]", "[ -1,0 | 0,-1 ]", "[ 1,3 | 0,1 ]"]
LARGE_NUMBER = re.compile(r"(?<![\w.])(\d{3}|[4-9]\d)")
CHARACTERS = " ,;:|/#*()[]{}_^+-.01279mMKTX\n\\'−∞²٣\0"


def number(rng):
    if rng.random() < 0.02:
        return rng.choice([10**6, -(10**9), 10**15, 10**40])
    return rng.choice([1, 2, 2, 3, 3, rng.randint(-7, 7)])


def numbers(rng, least, most, each="{}"):
    count = rng.randint(least, most)
    return ",".join(each.format(number(rng), number(rng)) for _ in range(count))


def link(rng, depth=0):
    makers = [
        lambda: rng.choice(LINKS),
        lambda: rng.choice(LINKS),
        lambda: f"T({numbers(rng, 2, 2)})",
        lambda: f"P({numbers(rng, 1, 3)})",
        lambda: f"M({numbers(rng, 1, 3, '{}/{}')})",
        lambda: f"Braid[{numbers(rng, 0, 5)}]",
        lambda: f"mirror({link(rng, depth + 1)})",
        lambda: f"Cable({rng.choice([0, 1, 2, 2])},{number(rng)},{link(rng, depth + 2)})",
        lambda: f"({link(rng, depth + 1)}#{link(rng, depth + 1)})",
    ]
    return rng.choice(makers if depth < 2 else makers[:6])()


def space(rng, bases=BASES):
    if rng.random() < 0.2:
        return f"{rng.choice(bases)} x{rng.choice(['', '~'])} S1"
    return f"SFS [{rng.choice(bases)}: {numbers(rng, 1, 3, '({},{})')}]"


def manifold(rng):
    one_hole, matrix = ["D", "M/n2"], rng.choice(MATRICES)
    return rng.choice(
        [
            lambda: link(rng),
            lambda: link(rng) + f"({numbers(rng, 2, 2)})" * rng.choice([1, 1, 2]),
            lambda: rng.choice(OTHERS) + f"({numbers(rng, 2, 2)})" * rng.randint(0, 2),
            lambda: f"BranchedCover({number(rng)},{link(rng, 1)})",
            lambda: f"Sigma({numbers(rng, 2, 4)})",
            lambda: space(rng),
            lambda: f"{rng.choice(['T x I', space(rng, ['A'])])} / {matrix}",
            lambda: f"{space(rng, one_hole)} U/m {space(rng, one_hole)}, m = {matrix}",
            lambda: f"{manifold(rng)} # {manifold(rng)}",
        ]
    )()


def damaged(rng, text):
    start = rng.randrange(len(text) + 1)
    end = start + rng.choice([0, 1, 1, rng.randrange(9)])
    insert = rng.choice(["", rng.choice(CHARACTERS), rng.choice(CHARACTERS), manifold(rng)])
    return text[:start] + insert + text[end:]


def outcome_in_a_child(text):
    """For a text that may be large, and so is built as the product builds it, under a limit."""
    with limits_by_cpu():
        done = supervise(portray, text, Limits(seconds=1))
    assert done.status != "error", done.message
    if done.status == "timeout":
        return "timed out"
    return "refused" if isinstance(done.value, InvalidManifold) else "built"


def outcome(text, with_cusps):
    try:
        grammar.read(text)
        if LARGE_NUMBER.search(text):
            return outcome_in_a_child(text)
        triangulation = regina.Triangulation3(load(text, with_cusps=with_cusps).isosig)
    except InvalidManifold as error:
        if suggestion := re.search(r"; did you mean (.*)\?$", str(error)):
            grammar.read(suggestion[1])
            return "suggested"
        assert str(error)
        return "refused"
    assert triangulation.isValid() and triangulation.isOrientable() and triangulation.isConnected()
    assert triangulation.isClosed() or with_cusps
    return "built"


@pytest.mark.parametrize("count", [300, pytest.param(100_000, marks=pytest.mark.slow)])
def test_no_text_gives_a_traceback(count):
    rng, outcomes, failures = Random(count), Counter(), []
    for _ in range(count):
        text = manifold(rng)
        for _ in range(rng.choice([0, 0, 1, 1, 1, 2, 3])):
            text = damaged(rng, text)
        with_cusps = rng.random() < 0.8
        try:
            outcomes[outcome(text, with_cusps)] += 1
            list(read_list([text, f"mine {text}"], with_cusps))
        except Exception as error:
            failures.append((text, repr(error)))
    print(outcomes)
    assert failures == []
    assert min(outcomes[each] for each in ("built", "refused", "suggested")) > count / 50
