"""`--save` is under `--timeout`."""

from click.testing import CliRunner

from genus.tools import answer
from heegaard_census.cli import answers, main


def test_a_splitting_that_takes_too_long_leaves_the_earlier_file(tmp_path, monkeypatch):
    # The answer is in hand, so that only the saving meets the limit.
    monkeypatch.setattr(answers, "_result", lambda *_: answer("m003(-3,1)"))
    (path := tmp_path / "weeks.rga").write_text("earlier")
    done = CliRunner().invoke(main, ["genus", "x", "--save", str(path), "--timeout", "1e-9"])
    assert done.exit_code == 1
    assert "longer than the limit of 1e-09 s" in done.stderr
    assert path.read_text() == "earlier"
