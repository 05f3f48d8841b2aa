"""Files as people save them give the same entries as clean ones."""

import gzip
import subprocess
import sys

import pandas as pd
import pytest
import regina
import snappy

from heegaard_census.sources import Entry, SourceError, read_census, read_file
from heegaard_genus.inputs.manifolds import load

RP3, POINCARE = "cMcabbgqw", "fvPQcdecedekrsnrs"
LARGE = regina.Example3.lens(70, 1).isoSig()
ENTRIES = [Entry("L(2,1)", RP3), Entry("Poincaré sphere", POINCARE), Entry("=1+1", LARGE)]
CSV = f'name,isosig\n"L(2,1)",{RP3}\nPoincaré sphere,{POINCARE}\n=1+1,{LARGE}\n'
TSV = f"name\tisosig\nL(2,1)\t{RP3}\nPoincaré sphere\t{POINCARE}\n=1+1\t{LARGE}\n"
LIST = f"# mine\n{RP3} L(2,1)\n\n  Poincaré sphere\t{POINCARE}  # famous\n{LARGE} =1+1"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_file(path, **options))

    return read


@pytest.mark.parametrize("text", [CSV, TSV, LIST], ids=["csv", "tsv", "list"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(read, text, newline, encoding):
    assert read(text.replace("\n", newline).encode(encoding)) == ENTRIES


LAYOUTS = {
    "semicolons": TSV.replace("\t", ";"),
    "declared separator": "sep=;\n" + TSV.replace("\t", ";"),
    "unquoted comma": CSV.replace('"', ""),
    "header case": CSV.replace("name,isosig", " NAME , Iso Sig"),
    "title": "Fillings of m004, and others,\n,\n" + CSV,
    "title like a heading": "Manifolds\n\n" + CSV,
    "empty rows": CSV.replace("\n", "\n,\n\n"),
    "trailing separators": CSV.replace("\n", ",\n"),
    "comments": "# made today\n" + CSV + f"# old,{RP3}\n",
    "repeated header": CSV.replace("=1+1", "\ufeffname,isosig\n=1+1"),
    "no header": CSV.partition("\n")[2],
    "list with a header": "name isosig\n" + LIST,
    "pasted spaces": LIST.replace(" ", "\xa0"),
    "compressed": gzip.compress(CSV.encode()),
    "parquet": pd.DataFrame(
        [(entry.name, 1.5, entry.manifold) for entry in ENTRIES], columns=["Name", "x", "IsoSig"]
    ).to_parquet(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    assert read(LAYOUTS[layout]) == ENTRIES


@pytest.mark.parametrize(
    "text",
    [
        "m003(-3,1)\nm125(1,2)(3,4)\n",
        'Name\n"m003(-3,1)"\nm125(1,2)(3,4)\n',
        "manifold,volume\nm003(-3,1),0.9\nm125(1,2)(3,4),1.8\n",
        "volume;name\n0,9;m003(-3,1)\n1,8;m125(1,2)(3,4)\n",
    ],
)
def test_names_keep_their_commas(read, text):
    assert read(text) == [Entry(name, name) for name in ("m003(-3,1)", "m125(1,2)(3,4)")]


@pytest.mark.parametrize(
    ("line", "entry"),
    [
        ("Weeks m003(-3 1)", Entry("Weeks", "m003(-3 1)")),
        ("m125 (1, 2) (3, 4) mine", Entry("mine", "m125 (1, 2) (3, 4)")),
        (f"m003(-3,1) {RP3}", Entry("m003(-3,1)", RP3)),
        (f"{RP3} # m003(-3,1)", Entry(RP3, RP3)),
        (f"{RP3} M'", Entry("M'", RP3)),
        (f"RP3#S3 {RP3}", Entry("RP3#S3", RP3)),
        (f"{RP3} a lens space", Entry("a lens space", RP3)),
        (f"{RP3} <script>alert(1)</script>", Entry("<script>alert(1)</script>", RP3)),
        ("m004(5,1)#m004(6,1)", Entry("m004(5,1)#m004(6,1)", "m004(5,1)#m004(6,1)")),
        ("4_1(5,1) DT[4,6,8,2]", Entry("DT[4,6,8,2]", "4_1(5,1)")),
        (f"{RP3} DT[4,6,2]", Entry("DT[4,6,2]", RP3)),
        (f"[[2,1],[1,1]] {RP3}", Entry("[[2,1],[1,1]]", RP3)),
        ("m004(5,1) [(5,1)]", Entry("[(5,1)]", "m004(5,1)")),
        (f"SFS[(2,1),(3,1),(5,-4)] {POINCARE}", Entry("SFS[(2,1),(3,1),(5,-4)]", POINCARE)),
        (f"{RP3} # [[2,1],[1,1]]", Entry(RP3, RP3)),
        ("11n_34 K11n34(1,1)", Entry("11n_34", "K11n34(1,1)")),
        ("DT[4, 6, 2]", Entry("DT[4, 6, 2]", "DT[4, 6, 2]")),
        pytest.param("[" * 10**5, Entry("[" * 10**5, "[" * 10**5), id="brackets"),
        ("not a manifold", Entry("not a manifold", "not a manifold")),
    ],
)
def test_lines_of_a_list(read, line, entry):
    assert read(line) == [entry]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (f"{RP3} {POINCARE}", "line 1 has more than one manifold"),
        ("4_1 5 1", "slope apart"),
        ("4_1 5/2", "slope apart"),
        ("ododecld01_00000, (2,1)", "slope apart"),
        (f"m003(-3,1) {POINCARE[:-1]}", "mistyped signature"),
        (f"mine {RP3} yours", "both sides"),
        ("#NAME?", "spreadsheet"),
        ("name,isosig\nbig,#NAME?", "line 2: a spreadsheet"),
        ('name,isosig\n"m003(-3,1)",', "line 2 has nothing under 'isosig'"),
        (f"name,isosig\nlens,space,{RP3}", "line 2 has more cells"),
    ],
)
def test_a_bad_row_is_marked_and_the_others_go_on(read, text, problem):
    bad, good = read(f"{text}\ngood,{RP3}\n")
    assert problem in bad.problem
    assert good == Entry("good", RP3)


def test_other_columns_may_hold_slopes_or_long_notes(read):
    text = f'name,fillings,notes\n"m003(-3,1)","[(-3,1)]",{"x" * 200_000}'
    assert read(text) == [Entry("m003(-3,1)", "m003(-3,1)")]


def test_a_large_parquet_file_is_read_as_a_small_one(read):
    notes = [f"{i} " + "x" * 900_000 for i in range(20)]
    table = pd.DataFrame({"name": "m003(-3,1)", "regina_sig": RP3, "notes": notes})
    with pytest.raises(SourceError, match="--column"):
        read(table.to_parquet())
    table.loc[3, ["name", "regina_sig"]] = None
    entries = read(table.to_parquet(), column="regina_sig")
    assert [entry.problem is None for entry in entries] == [i != 3 for i in range(20)]


def test_a_name_may_begin_with_a_hash(read):
    assert read(f"name,isosig\n#1,{RP3}\n#2,typo") == [Entry("#1", RP3), Entry("#2", "typo")]


def test_column_settles_an_ambiguous_table(read):
    text = f"name,before,After\nx,{RP3},{POINCARE}\n"
    with pytest.raises(SourceError, match=r"'before' or 'After'.*--column"):
        read(text)
    assert read(text, column="after") == [Entry("x", POINCARE)]
    with pytest.raises(SourceError, match="no column 'later'"):
        read(text, column="later")


def test_a_code_page_is_never_guessed_in_silence(read, caplog):
    data = f"{RP3} Матвеев\n".encode("cp1251")
    assert read(data, encoding="cp1251") == [Entry("Матвеев", RP3)]
    assert not caplog.text
    assert read(data)[0].manifold == RP3
    assert "line 1" in caplog.text and "--encoding" in caplog.text


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "no manifolds"),
        ("name,isosig\n", {}, "no manifolds"),
        (f"isosig,signature\n{RP3},{POINCARE}\n", {}, "--column"),
        (f'name,isosig\n"open,{RP3}\nnext,{RP3}\n', {}, "line 2.*quotation"),
        (f'name,isosig\n"open,{RP3}\nshut",{RP3}\n', {}, "line 2.*quotation"),
        (RP3, {"column": "isosig"}, "no header"),
        (RP3, {"encoding": "klingon"}, "klingon"),
        (b"x\n\x81", {}, "line 2.*--encoding"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not a text"),
        (b"PK\x03\x04", {}, "save the list as CSV"),
        (b"PAR1 and no more", {}, "Parquet file is damaged"),
        (gzip.compress(CSV.encode())[:-9], {}, "damaged"),
        ('<?xml version="1.0"?><regina><container>', {}, "damaged"),
        ('<?xml version="1.0"?><svg/>', {}, "not a Regina"),
    ],
)
def test_unreadable_files_say_why(read, content, options, cause):
    with pytest.raises(SourceError, match=cause):
        read(content, **options)


def test_missing_file_and_folder(tmp_path):
    for path, cause in ((tmp_path / "none", "No such file"), (tmp_path, "directory")):
        with pytest.raises(SourceError, match=cause):
            list(read_file(path))


@pytest.mark.parametrize("compressed", [True, False])
@pytest.mark.parametrize("generation", ["XmlGen2", "XmlGen3"])
def test_regina_files(tmp_path, compressed, generation):
    weeks = regina.SnapPeaTriangulation(snappy.Manifold("m003(-3,1)")._to_string())
    parent = regina.make_packet(regina.Triangulation3(POINCARE), "Poincaré <&>")
    parent.append(regina.make_packet(regina.NormalSurfaces(parent, regina.NormalCoords.Quad)))
    parent.append(regina.PacketOfSnapPeaTriangulation(weeks))
    parent.append(regina.Text("a note"))
    parent.append(regina.make_packet(regina.ExampleLink.trefoil(), "knot"))
    parent.append(regina.make_packet(regina.Example4.sphere(), "S4"))
    parent.append(regina.make_packet(regina.Triangulation3(RP3)))
    parent.save(str(tmp_path / "mine.rga"), compressed, getattr(regina.FileFormat, generation))

    poincare, filled, knot, sphere, unlabelled = read_file(tmp_path / "mine.rga")
    assert (poincare, unlabelled) == (Entry("Poincaré <&>", POINCARE), Entry(RP3, RP3))
    assert filled.name == "m003(-3,1)"
    assert regina.Triangulation3(load(filled.manifold).isosig).homology().str() == "2 Z_5"
    assert knot.manifold.startswith("PD[") and "dimension" in sphere.problem


def test_snappea_files(read):
    text = "".join(snappy.Manifold(name)._to_string() for name in ("m004(5,1)", "m004(7,2)"))
    entries = read(text.replace("\n", "\r\n").encode("utf-16"))
    assert [entry.name for entry in entries] == ["m004(5,1)", "m004(7,2)"]
    groups = [regina.Triangulation3(load(entry.manifold).isosig).homology() for entry in entries]
    assert [group.str() for group in groups] == ["Z_5", "Z_7"]


def test_censuses():
    assert len(list(read_census())) == 11031
    assert list(read_census(limit=2)) == [
        Entry(name, name) for name in ("m003(-3,1)", "m003(-2,3)")
    ]
    names = [entry.name for entry in read_census("IcosahedralOrientableClosedCensus")]
    assert names == [repr(manifold) for manifold in snappy.IcosahedralOrientableClosedCensus]
    with pytest.raises(SourceError, match="DodecahedralOrientableClosedCensus"):
        read_census("NonorientableCuspedCensus")


def test_reading_never_imports_snappy(tmp_path):
    (tmp_path / "list").write_text(LIST + "\nWeeks m003(-3,1)", encoding="utf-8")
    script = (
        "import sys; from heegaard_census.sources import read_census, read_file;"
        "read_census(); list(read_file(sys.argv[1])); print('snappy' in sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "list"]
    assert subprocess.check_output(command, text=True) == "False\n"
