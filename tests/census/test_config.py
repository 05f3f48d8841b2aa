import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from heegaard_census.cli import main
from heegaard_census.config import load

CONFIGS = Path(__file__).parents[2] / "configs"
SLURM = {"scheduler": "slurm", "memory": "4GB", "cores": 2}


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))


@pytest.fixture
def census(tmp_path):
    def run(keys, *arguments):
        path = tmp_path / "cluster.toml"
        path.write_text("".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))
        return CliRunner().invoke(main, ["census", "--config", str(path), *arguments])

    return run


@pytest.mark.parametrize("name", ["laptop", "slurm", "pbs"])
def test_the_shipped_files_load_with_their_examples_switched_on(name, tmp_path):
    lines = (CONFIGS / f"{name}.toml").read_text().splitlines()
    switched_on = [line.removeprefix("# ") for line in lines if " = " in line]
    (tmp_path / "all.toml").write_text("\n".join(switched_on))
    plain, full = load(CONFIGS / f"{name}.toml"), load(tmp_path / "all.toml")
    assert plain.model_fields_set < full.model_fields_set


@pytest.mark.parametrize(
    ("scheduler", "expected"),
    [
        ("slurm", ["#SBATCH -p short", "#SBATCH -A maths", "#SBATCH -t 01:30:00", "--mem=4G"]),
        ("pbs", ["#PBS -q short", "#PBS -A maths", "walltime=01:30:00", "ncpus=2:mem=3815MB"]),
        ("moab", ["#PBS -q short", "#PBS -A maths", "walltime=01:30:00"]),
        ("sge", ["#$ -q short", "#$ -P maths", "h_rt=01:30:00"]),
        ("lsf", ["#BSUB -q short", '#BSUB -P "maths"', "#BSUB -W 90", "#BSUB -n 2"]),
        ("oar", ["#OAR -q short", "#OAR --project maths", "core=2,walltime=01:30:00"]),
        ("htcondor", ["MY.DaskWorkerCores = 2"]),
    ],
)
def test_the_same_settings_reach_every_scheduler(census, scheduler, expected):
    keys = {**SLURM, "scheduler": scheduler, "interface": "ib0", "setup": ["module load python"]}
    if scheduler != "htcondor":
        keys |= {"queue": "short", "account": "maths", "walltime": "01:30:00"}
    script = census(keys, "--dry-run").stdout
    common = ["module load python", "--interface ib0", "--nthreads 2", "tls://", "--tls-key"]
    assert [text for text in expected + common if text not in script] == []


def test_values_stay_text_in_the_script(census, tmp_path):
    odd = "a b; $(c) `d`"
    keys = {"queue": odd, "interface": odd, "python": f"/{odd}'s/python"}
    folders = dict.fromkeys(("key_directory", "log_directory"), str(tmp_path / odd))
    script = census(SLURM | keys | folders, "--dry-run").stdout
    lines = [shlex.split(line) for line in script.strip().splitlines()]
    assert ["#SBATCH", "-p", odd] in lines
    assert ["#SBATCH", "-o", f"{tmp_path / odd}/heegaard-%J.out"] in lines
    assert lines[-1][:2] == ["exec", keys["python"]]
    assert {odd, f"{tmp_path / odd}/keys-XXXXXXXX/key.pem"} <= set(lines[-1])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"qeueu": "short"}, "unknown key 'qeueu' for scheduler = 'slurm' (did you mean 'queue'?)"),
        ({"cores": "8"}, "cores: input should be a valid integer"),
        ({"jobs": 0}, "jobs: input should be greater than 0"),
        ({"memory": 4000}, "memory must be a size with its unit"),
        ({"cores": 64}, "memory is for the whole job"),
        ({"walltime": "1 hour"}, "walltime must be hours, minutes and seconds"),
        ({"account": "a\nb"}, "account must be one line"),
        ({"setup": "module load python"}, "setup: input should be a valid list"),
        ({"scheduler": "slum"}, "scheduler must be one of"),
        ({"scheduler": "htcondor", "queue": "short"}, "htcondor has no use for queue"),
    ],
)
def test_a_bad_key_is_refused_by_name(census, change, cause):
    result = census(SLURM | change, "--dry-run")
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_missing_batch_system_is_named_and_no_keys_stay_behind(census, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = census(SLURM | {"interface": "lo"}, "--out", str(tmp_path / "out"), "--limit", "1")
    assert result.exit_code == 2
    assert "sbatch is not found" in result.stderr
    assert not list(tmp_path.rglob("*.pem"))
