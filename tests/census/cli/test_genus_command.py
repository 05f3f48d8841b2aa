"""`heegaard genus`, as a user calls it."""

import json
import subprocess
import sys
from dataclasses import fields

import pytest
import regina
from click.testing import CliRunner

from heegaard_census.cli import main
from heegaard_genus import Result, genus, tunnel_number

RP3 = "cMcabbgqw"


def run(*args):
    return CliRunner().invoke(main, ["genus", *map(str, args)])


def test_the_answer_is_the_results_sentence():
    result = run("m003(-3,1)")
    assert result.exit_code == 0
    assert result.stdout == f"{genus('m003(-3,1)')}\n"
    assert "m003(-3,1)" in result.stdout and "genus 2" in result.stdout


def test_json_has_one_row_for_each_manifold_and_goes_on_after_a_bad_one():
    result = run("--json", "4_1(5,1)", "=1+1", "", RP3)
    rows = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == 1
    assert all(list(row) == [field.name for field in fields(Result)] for row in rows)
    assert [(row["index"], row["name"], row["status"], row["genus_certified"]) for row in rows] == [
        (0, "4_1(5,1)", "ok", 2),
        (1, "=1+1", "invalid", None),
        (2, "", "invalid", None),
        (3, RP3, "ok", 1),
    ]


def test_a_refusal_goes_to_standard_error_without_control_characters():
    result = run("m004", "\x1b[2J")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "m004: the manifold is cusped" in result.stderr and "\x1b" not in result.stderr


@pytest.mark.parametrize(
    ("command", "compute", "name"), [("genus", genus, RP3), ("tunnel", tunnel_number, "L5a1")]
)
def test_explain_puts_the_proof_after_the_answer(command, compute, name):
    done, result = CliRunner().invoke(main, [command, "--explain", name, "\x1b[2J"]), compute(name)
    assert (done.exit_code, done.stdout) == (1, f"{result}\n\n{result.explain()}\n\n")
    assert "\x1b" not in done.stderr


def test_explain_adds_one_key_to_json():
    good, bad = map(json.loads, run("--json", "--explain", RP3, "typo").stdout.splitlines())
    assert list(good) == list(bad) == [*(field.name for field in fields(Result)), "explanation"]
    assert (good["explanation"], bad["explanation"]) == (genus(RP3).explain(), None)


def test_a_signature_may_begin_with_a_dash():
    triangulation = regina.Example3.poincare()
    triangulation.subdivide()
    signature = triangulation.isoSig()
    assert signature.startswith("-") and "h" in signature
    for args in ([signature, "--json"], ["--json", "--", signature]):
        row = json.loads(run("--method", "quick", *args).stdout)
        assert (row["name"], row["genus_upper_bound"]) == (signature, 2)


def test_save_writes_a_file_that_regina_opens(tmp_path):
    assert run("m003(-3,1)", "--save", tmp_path / "weeks.rga").exit_code == 0
    tree = regina.open(str(tmp_path / "weeks.rga"))
    found = [packet for packet in tree.subtree() if isinstance(packet, regina.Triangulation3)]
    assert "2 Z_5" in [packet.homology().str() for packet in found if packet.isClosed()]


def test_nothing_is_saved_without_a_splitting(tmp_path):
    assert run("m004", "--save", tmp_path / "none.rga").exit_code == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "args",
    [
        [],
        [RP3, "--jsno"],
        [RP3, "-json"],
        [RP3, "--method", "guess"],
        [RP3, "--timeout", "0"],
        [RP3, "--timeout", "nan"],
        [RP3, "--seed", "-1"],
        [RP3, RP3, "--save", "both.rga"],
        [RP3, "--save", "no/such/folder.rga"],
    ],
)
def test_a_wrong_call_exits_with_2(args):
    result = run(*args)
    assert (result.exit_code, result.stdout) == (2, "")


def test_short_help():
    assert "--save" in run("-h").stdout


def test_start_up_imports_nothing_heavy():
    script = (
        "import sys, heegaard_census.cli.commands.genus, heegaard_census.cli.commands.report;"
        "print({'dask', 'pandas', 'matplotlib', 'snappy', 'regina'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_a_diagram_is_drawn(tmp_path):
    result = run("m003(-3,1)", "--diagram", str(path := tmp_path / "weeks.svg"))
    assert result.exit_code == 0 and "<svg" in path.read_text()
    assert run("m003(-3,1)", "--diagram", str(tmp_path / "weeks.gif")).exit_code == 2
    assert run("typo", "--diagram", str(tmp_path / "none.svg")).exit_code == 1


def test_a_diagram_is_under_the_time_limit(tmp_path):
    call = ["genus", "m004(987,610)", "--timeout", "2", "--diagram", str(tmp_path / "a.svg")]
    result = CliRunner().invoke(main, call)
    assert "genus 2" in result.stdout and "longer than the limit of 2 s" in result.stderr
    assert result.exit_code == 1 and not list(tmp_path.iterdir())


def test_the_tunnels_are_drawn_and_named(tmp_path):
    def tunnel(*arguments):
        return CliRunner().invoke(main, ["tunnel", *map(str, arguments)])

    file = tmp_path / "knot.svg"
    drawn = tunnel("8_18", "--tunnels", file)
    assert drawn.exit_code == 0 and file.read_text().startswith("<?xml")
    assert "2 tunnels at crossings" in drawn.stderr and "PD: [[" in drawn.stderr
    no_knot = tunnel("m003", "--tunnels", tmp_path / "none.svg")
    assert no_knot.exit_code == 1 and "no diagram of it is known" in no_knot.stderr
    assert "tunnel number 1" in no_knot.stdout and not (tmp_path / "none.svg").exists()
    assert "must end in" in tunnel("4_1", "--tunnels", tmp_path / "knot.txt").stderr
    assert "a file each" in tunnel("4_1", "--tunnels", file, "--diagram", file).stderr
