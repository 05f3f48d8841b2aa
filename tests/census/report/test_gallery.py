"""A busy machine costs a report no picture."""

from click.testing import CliRunner

from census.running import encode
from genus.tools import answer
from heegaard_census.cli import main
from heegaard_census.report import gallery
from heegaard_genus.runtime.supervision.clock import Clock


def test_a_picture_may_take_longer_by_the_clock_than_its_limit(tmp_path, monkeypatch):
    (tmp_path / "genus.parquet").write_bytes(encode([answer("m003(-3,1)")], {}))
    start = Clock.start

    def start_after_a_wait_for_a_core(clock, cpu):
        start(clock, cpu)
        clock.wall += 2 * gallery._SECONDS_EACH

    monkeypatch.setattr(Clock, "start", start_after_a_wait_for_a_core)
    page = tmp_path / "report.html"
    done = CliRunner().invoke(main, ["report", str(tmp_path), "--out", str(page)])
    assert done.exit_code == 0
    assert "left out" not in done.stderr
    assert "m003(-3,1), of genus 2" in page.read_text("utf-8")
