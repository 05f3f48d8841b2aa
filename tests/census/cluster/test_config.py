"""A configuration's keys, and the job script that each batch system gets from them."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import dask
import pytest
from click.testing import CliRunner

from heegaard_census.cli import main
from heegaard_census.cluster.config import load

CONFIGS = Path(__file__).parents[3] / "configs"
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
        ("sge", ["#$ -q short", "#$ -P maths", "h_rt=01:30:00", "#$ -S /bin/bash"]),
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


@pytest.mark.parametrize(
    ("scheduler", "key", "value", "line"),
    [
        ("slurm", "walltime", "2-00:00:00", "#SBATCH -t 48:00:00"),
        ("slurm", "walltime", "1-12", "#SBATCH -t 36:00:00"),
        ("slurm", "walltime", "30:15", "#SBATCH -t 00:30:15"),
        ("slurm", "walltime", 90, "#SBATCH -t 01:30:00"),
        ("slurm", "walltime", "UNLIMITED", "#SBATCH -t UNLIMITED"),
        ("pbs", "walltime", "5400", "#PBS -l walltime=01:30:00"),
        ("moab", "walltime", "1:02:00:00", "#PBS -l walltime=26:00:00"),
        ("sge", "walltime", "2::", "#$ -l h_rt=02:00:00"),
        ("lsf", "walltime", "1:30", "#BSUB -W 90"),
        ("oar", "walltime", "2", "#OAR -l /nodes=1/core=2,walltime=02:00:00"),
        ("slurm", "memory", "16G", "#SBATCH --mem=16G"),
        ("slurm", "memory", "16GiB", "#SBATCH --mem=16G"),
        ("slurm", "memory", "1500M", "#SBATCH --mem=1500M"),
        ("slurm", "memory", 4000, "#SBATCH --mem=4000M"),
        ("pbs", "memory", "16gb", "#PBS -l select=1:ncpus=2:mem=16GB"),
        ("htcondor", "memory", "2048", f"MY.DaskWorkerMemory = {2**31}"),
    ],
)
def test_each_system_is_understood_in_its_own_spelling(census, scheduler, key, value, line):
    result = census(SLURM | {"scheduler": scheduler, key: value}, "--dry-run")
    assert line in result.stdout.splitlines(), result.output


@pytest.mark.parametrize("scheduler", ["slurm", "pbs", "sge", "lsf", "oar", "moab", "htcondor"])
def test_any_generated_directive_can_be_dropped(census, scheduler):
    keys = SLURM | {"scheduler": scheduler}
    script = census(keys, "--dry-run").stdout.splitlines()
    directives = [line for line in script if re.match(r"#[A-Z$]|(?!Argum|Execu)[\w.]+ = ", line)]
    assert len(directives) >= 2
    for line in directives:
        fewer = census(keys | {"skip_directives": [line]}, "--dry-run").stdout.splitlines()
        assert fewer == [other for other in script if other != line]


@pytest.mark.parametrize("skip", [["--mem"], []])
def test_memory_can_be_asked_for_by_the_core(census, skip):
    keys = {"directives": ["--mem-per-cpu=2G"]} | ({"skip_directives": skip} if skip else {})
    script = census(SLURM | keys, "--dry-run").stdout
    assert "#SBATCH --mem-per-cpu=2G" in script and "--mem=" not in script


def test_no_manifold_may_outgrow_its_job(tmp_path, capsys):
    (tmp_path / "job.toml").write_text('scheduler = "slurm"\nmemory = "2GB"')
    assert load(tmp_path / "job.toml", memory_limit="8GB").memory_per_manifold == 1800 * 10**6
    assert "memory_limit is lowered to 1800 MB" in capsys.readouterr().err


def test_htcondor_runs_the_worker_after_any_setup(census):
    setup = ["A='$(x)'  # a comment", "if true; then", "B=$(echo 'b\\n')", "fi\nprintf %s $A"]
    keys = {"scheduler": "htcondor", "setup": setup, "python": "/bin/echo", "interface": "$(y)"}
    script = census(SLURM | keys, "--dry-run").stdout
    (quoted,) = re.findall(r"""^Arguments = "-c '(.*)'"$""", script, re.MULTILINE)
    # As condor_submit reads it: macros are expanded, and doubled quotation marks halved.
    expanded = re.sub(r"\$\((\w+)\)", lambda macro: "$" * (macro[1] == "DOLLAR"), quoted)
    command = expanded.replace("''", "'").replace('""', '"')
    printed = subprocess.run(["/bin/sh", "-c", command], capture_output=True, text=True).stdout
    assert printed.startswith("$(x)-m heegaard_census.launch worker")
    assert "--interface $(y)" in printed


def test_what_comes_from_dasks_own_configuration_is_named(census):
    assert census(SLURM, "--dry-run").stderr == ""
    with dask.config.set({"jobqueue.slurm.queue": "theirs", "jobqueue.slurm.cores": 64}):
        result = census(SLURM, "--dry-run")
    assert "#SBATCH -p theirs" in result.stdout
    assert result.stderr.endswith("from Dask's configuration: queue = 'theirs'.\n")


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
        ({"scheduler": "pbs", "memory": 4000}, "memory must be a size with its unit"),
        ({"cores": 64}, "memory is for the whole job"),
        ({"walltime": "1 hour"}, "walltime must be a time of the form h:m:s or d-h:m:s or m"),
        ({"skip_directives": ["--me"]}, "no generated directive begins with '--me'"),
        ({"directives": ["--array=1-4"]}, "set `jobs` instead"),
        ({"scheduler": "pbs", "directives": ["-J 1-4"]}, "set `jobs` instead"),
        ({"scheduler": "sge", "directives": ["-t 1-4"]}, "set `jobs` instead"),
        ({"scheduler": "lsf", "directives": ['-J "x[1-4]"']}, "set `jobs` instead"),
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
