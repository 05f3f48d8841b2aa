"""A text that cannot be read is refused with its place, its cause, and a text that would work."""

import re

import pytest

from heegaard_genus import InvalidManifold
from heegaard_genus.inputs import grammar
from heegaard_genus.inputs.grammar.parsing import MAX_DEPTH, parse


def refusal(text):
    with pytest.raises(InvalidManifold) as error:
        grammar.read(text)
    return str(error.value)


@pytest.mark.parametrize(
    ("text", "character", "nearest"),
    [
        ("T(2,5)(1)", 9, "T(2,5)(1,1)"),
        ("4_1(∞)", 5, "4_1(1,0)"),
        ("m004[5,1]", 5, "m004(5,1)"),
        ("m004(5;1)", 7, "m004(5,1)"),
        ("m004(5,1", 8, "m004(5,1)"),
        ("m004(5,1))", 10, "m004(5,1)"),
        ("Cable(2,7 3_1)", 11, "Cable(2,7,3_1)"),
        ("Cable(2,7,mirorr(3_1))", 11, "Cable(2,7,mirror(3_1))"),
        ("BranchedCover(2,k11n34)", 17, "BranchedCover(2,K11n34)"),
        ("PD[[1,1,2,2]", 12, "PD[[1,1,2,2]]"),
        ("P(–2,3,7)", 3, "P(-2,3,7)"),
        ("3_1♯4_1", 4, "3_1#4_1"),
        ("3_1#-3_1", 5, "3_1#mirror(3_1)"),
        ("3_1!", 4, "mirror(3_1)"),
        ("T x I / [[2,1],[1,1]]", 10, "T x I / [ 2,1 | 1,1 ]"),
        ("SFS [S2: (2,1) (3,1) (5,-4)", 27, "SFS [S2: (2,1) (3,1) (5,-4)]"),
        ("cable(2,7,3_1", None, "Cable(2,7,3_1)"),
        ("Brieskorn(2,3,7)", None, "Sigma(2,3,7)"),
        ("branched_cover(2,4_1)", None, "BranchedCover(2,4_1)"),
        ("M004(5,1)", None, "m004(5,1)"),
        ("T_{2,3}", None, "T(2,3)"),
        ("mT(2,3)(5)", None, "mirror(T(2,3))(5,1)"),
        ("10_{124}", 4, "10_124"),
        ("3.1", None, "3_1"),
        (r"\overline{3_1}", None, "mirror(3_1)"),
    ],
)
def test_a_slip_is_shown_at_its_place_with_the_nearest_text(text, character, nearest):
    message = refusal(text)
    place = re.search(r"\(character (\d+)\)", message)
    assert place is None or int(place[1]) == character
    assert place or message.startswith(repr(text))  # which is wrong from its start
    assert message.endswith(f"did you mean {nearest}?")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("DT[4,6,2](1,1)", "DT code does not tell a knot from its mirror image"),
        ("mirror(Gauss[-1,3,-2,1,-3,2])(1,1)", "Gauss code does not tell"),
        ("(3_1#DT:bca)(1,1)", "their surgeries differ"),
        ("Cable(2,1,DT[4,6,2])", "their cables differ"),
        ("dabcabcv-(1,1)", "signature of a diagram does not tell"),
        ("dabcabcv-#3_1", "their sums differ"),
        ("3_1#4_1(0,1)", r"ambiguous.*\(3_1#4_1\)\(0,1\)"),
        ("T(2,3)#T(2,5)(1,1)", "ambiguous"),
        ("L6a4{0,1}(1,1)(1,1)(1,1)", "write LinkInfo:L6a4"),
        ("mirror(L6a4{0,1})(1,1)", "write LinkInfo:L6a4"),
        ("mirror(m004)", "knot or link"),
        ("3_1(5,1)*", "orientation"),
        ("Cable(2,1,m004)", "knot or link"),
        ("Cable(0,1,3_1)", "must be positive"),
        ("BranchedCover(1,3_1)", "at least 2"),
        ("BranchedCover(2,L(7,2))", "knot or link"),
        ("Sigma(2,3,7)(1,1)", "knot or link"),
        ("Sigma(2,3)", "three or more"),
        ("Sigma(2,3,-7)", "positive"),
        ("M(2/4,1/3)", "lowest terms"),
        ("M(1/0,1/3)", "finite"),
        ("M(5,1)", "denominator"),
        ("T x I", "T x S1 or A x S1"),
        ("T x I / [ 2,0 | 0,1 ]", "determinant 2"),
        ("T x I / [ 0,1 | 1,0 ]", "non-orientable"),
        ("SFS [A: (2,1)] / [ 1,1 | 0,1 ]", "non-orientable"),
        ("SFS [RP2: (2,1)]", "non-orientable"),
        ("T/o2 x~ S1", "non-orientable"),
        ("SFS [D: (2,1)] / [ 0,1 | 1,0 ]", "two punctures"),
        ("SFS [A: (2,1)] U/m SFS [D: (2,1)], m = [ 0,1 | 1,0 ]", "one puncture"),
        ("S3/Q8 x Z2", "calls no manifold"),
        ("S3/P60", "calls no manifold"),
        ("braiding", "neither"),
    ],
)
def test_what_has_no_one_meaning_is_refused_with_the_reason(text, cause):
    assert re.search(cause, refusal(text))


def nested(opening, depth, closing=")"):
    return opening * depth + "3_1" + closing * depth


@pytest.mark.parametrize(
    ("within", "past"),
    [
        (nested("mirror(", MAX_DEPTH), nested("mirror(", MAX_DEPTH + 1)),
        (nested("(", MAX_DEPTH), nested("(", 100_000)),
        (nested("", MAX_DEPTH, "*"), nested("", 100_000, "*")),
        ("Cable(2,982,3_1)", "Cable(2,983,3_1)"),
        (nested("Cable(2,1,", 3), nested("Cable(2,1,", 4)),
        ("BranchedCover(333,3_1)", "BranchedCover(334,3_1)"),
        ("BranchedCover(2,T(2,499))", "BranchedCover(2,T(2,501))"),
        ("BranchedCover(300,3_1)#S3", "BranchedCover(300,3_1)#BranchedCover(300,3_1)"),
        ("M(1/500,1/500)", "M(1/500,1/501)"),
        ("T(2,3)(4000,1)", "T(2,3)(6000,1)"),
        ("T(2,999)(1,1)", "T(2,1001)(1,1)"),
        ("Sigma(2,3,1001)", "Sigma(2,3,100000000000001)"),
        ("Sigma(20,20,20)", "Sigma(1000000,1000000,1000000)"),
        ("Or, g=300 x S1", "Or, g=999999999 x S1"),
        ("T x I / [ 1,4000 | 0,1 ]", "T x I / [ 1,6000 | 0,1 ]"),
        ("#".join(["3_1"] * 333), "#".join(["3_1"] * 334)),
        ("#".join(["S3"] * 100), "#".join(["S3"] * 6000)),
    ],
    ids=range(17),
)
def test_a_size_is_refused_by_the_grammar_which_builds_nothing(within, past):
    grammar.read(within)
    assert refusal(past).startswith("too large")


@pytest.mark.parametrize(
    "spellings",
    [
        ("mirror(3_1)", "m3_1", "3_1*", "Mirror[3_1]", "( 3_1 )*"),
        ("mirror(3_1)(5,1)", "m3_1(5,1)", "3_1*(5/1)"),
        ("M(1/3,-1/2)", "K(1/3, −1/2)", "Montesinos[1/3,-1/2]"),
        ("Sigma(2,3,7)", "Σ(2, 3, 7)"),
        ("3_1(5,1)", "(3_1)(5,1)"),
    ],
)
def test_spellings_of_one_expression(spellings):
    assert all(parse(text) == parse(spellings[0]) for text in spellings)
