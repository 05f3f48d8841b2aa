"""Constructions and Regina's longer names, in lists and tables."""

import pytest

from genus.tools import answer
from heegaard_census.sources import Entry, read_file
from heegaard_genus.inputs.grammar.parsing import parse
from heegaard_genus.inputs.manifolds import comparing, load

CONSTRUCTIONS = [
    "m3_1",
    "3_1#T(2,3)*",
    "P(-2,3,7)(18,1)",
    "Cable(2, 7, mirror(T(2,3)))",
    "(3_1#4_1)(0,1)",
    "BranchedCover(2,DT[4,6,8,2])",
    "M(1/3,1/3,1/2)",
    "Sigma(2,3,7)",
]


@pytest.fixture
def read(tmp_path):
    def read(text, cusped=True):
        (tmp_path / "input").write_text(text)
        return list(read_file(tmp_path / "input", cusped=cusped))

    return read


@pytest.mark.parametrize("text", CONSTRUCTIONS)
@pytest.mark.parametrize(
    "layout",
    ["mine {}", "{} mine # a remark", "name,manifold\nmine,{}", "name\tx\tknot\nmine\t1\t{}"],
)
def test_a_construction_beside_its_label(read, text, layout):
    (entry,) = read(layout.format(text))
    assert (entry.name, parse(entry.manifold)) == ("mine", parse(text))


def test_a_matrix_is_not_cut_at_its_bar_or_its_commas(read):
    name = "T x I / [ 2,1 | 1,1 ]"
    for text in (name, f"manifold,genus\n{name},2", f"| manifold | g |\n|---|---|\n| {name} | 2 |"):
        assert [parse(entry.manifold) for entry in read(text)] == [parse(name)]


@pytest.mark.parametrize("text", ["{} 3_1", "name,companion\n{},3_1"])
def test_a_construction_beside_a_name_is_its_label_and_the_two_are_compared(read, text):
    cable = "Cable(2,7,3_1)"
    (entry,) = read(text.format(cable))
    assert (entry, entry.rival) == (Entry(cable, "3_1"), cable)
    pair = comparing.Pair("3_1", load("3_1", with_cusps=True).isosig, cable)
    assert next(comparing.compare(pair)).startswith(comparing.DIFFERENT)


@pytest.mark.parametrize(
    ("table", "manifold"),
    [
        ('knot,slope\n"T(2,3)",5', "T(2,3)(5,1)"),
        ("knot,slope\n3_1#4_1,1/2", "(3_1#4_1)(1,2)"),
        ("braid,p,q\n1 1 1,5,1", "Braid[1 1 1](5,1)"),
        ("knotinfo_name,slope\nm3_1,5", "mirror(KnotInfo:3_1)(5,1)"),
        ("knotinfo_name,slope\n3_1#3_1*,5", "(KnotInfo:3_1#KnotInfo:3_1*)(5,1)"),
        ("knotinfo_name\nBranchedCover(2,10_162)", "BranchedCover(2,KnotInfo:10_162)"),
        ("knotinfo_name\n10_162*", "KnotInfo:10_162*"),
    ],
)
def test_a_heading_applies_to_the_whole_construction(read, table, manifold):
    assert [entry.manifold for entry in read(table, cusped=False)] == [manifold]


@pytest.mark.parametrize("line", ["3_1 # m3_1", "3_1 # 3_1*", "mine 3_1 # 4_1", "K3a1 #4_1 # ok"])
def test_a_spaced_sign_between_two_knots_is_a_sum_and_the_row_says_so(read, line):
    (entry,) = read(line)
    assert answer(entry.manifold).tunnel_certified == 2 and "for a connected sum" in entry.note


@pytest.mark.parametrize("line", ["K4a1 # 4_1", "m004 # 4_1", "DT[4,6,8,2] # 4_1", "4_1 # m004"])
def test_a_comment_that_may_be_another_name_stays_a_comment(read, line):
    (entry,) = read(line)
    assert entry.manifold == line.split()[0] and "for a comment" in entry.note
