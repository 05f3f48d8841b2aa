"""A child that is killed leaves no temporary file behind."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from census.running import heegaard, wait_for

pytestmark = pytest.mark.recovery


def test_not_even_if_its_parent_is_killed(tmp_path):
    path_file = tmp_path / "path"
    script = (
        "import sys; sys.path.append(sys.argv[1]);"
        "from heegaard_genus.runtime.supervision.supervisor import *;"
        "from census import jobs;"
        "supervise(jobs.litter, sys.argv[2], Limits())"
    )
    tests = Path(__file__).parents[3]
    with subprocess.Popen([sys.executable, "-c", script, tests, path_file]) as parent:
        try:
            litter = Path(wait_for(lambda: path_file.exists() and path_file.read_text()))
            assert litter.is_dir()
        finally:
            parent.kill()
    wait_for(lambda: not litter.parent.exists())


@pytest.mark.parametrize("option", ["--tunnels", "--diagram"])
def test_a_picture_leaves_nothing_when_the_home_cannot_be_written(tmp_path, option):
    temporary, picture = tmp_path / "tmp", tmp_path / "knot.svg"
    temporary.mkdir()
    (home := tmp_path / "home").touch()  # not even root can make a folder in a file
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("MPLCONFIGDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME")
    }
    environment |= {"HOME": str(home), "TMPDIR": str(temporary)}
    done = heegaard("tunnel", "4_1", "--method", "quick", option, picture, env=environment)
    assert done.returncode == 0, done.stderr
    assert "<svg" in picture.read_text()
    assert list(temporary.iterdir()) == []
