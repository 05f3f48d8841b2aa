"""Every dependency has a floor, and each whose private names we use has a ceiling."""

import pkgutil
import tomllib
from pathlib import Path

import pytest
import snappy
from numba import njit
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from heegaard_census.dask_import import jobqueue

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
DECLARED = {line.partition(">=")[0]: line for line in PROJECT["dependencies"] if ";" not in line}


def test_every_dependency_has_a_floor():
    assert [line for line in PROJECT["dependencies"] if ">=" not in line] == []


@pytest.mark.parametrize(
    ("package", "name"),
    [
        ("snappy", "snappy.database:__all_tables__"),
        ("snappy", "snappy:OrientableCuspedCensus._regex"),
        ("snappy", "snappy:OrientableCuspedCensus._table"),
        ("snappy", "snappy:OrientableCuspedCensus._cursor"),
        ("snappy", "snappy:Triangulation._to_string"),
        ("snappy", "snappy:Triangulation._from_isosig"),
        ("numba", "numba.core.dispatcher:Dispatcher.get_call_template"),
        ("snappy", "snappy:Triangulation._get_cusp_indices_and_peripheral_curve_data"),
        ("snappy", "snappy.decorated_isosig:decode_integer_list"),
        ("distributed", "distributed.utils:_offload_executor"),
    ],
)
def test_a_private_name_is_there_and_under_a_ceiling(package, name):
    assert snappy and pkgutil.resolve_name(name)
    assert "<" in DECLARED[package]


def test_only_the_pythons_for_which_regina_has_wheels_are_accepted():
    pythons = [f"3.{minor}.1" for minor in range(10, 17)]
    accepted = SpecifierSet(PROJECT["requires-python"]).filter(pythons)
    assert list(accepted) == ["3.11.1", "3.12.1", "3.13.1", "3.14.1"]


@pytest.mark.parametrize(
    ("package", "last_wheel", "later"),
    [("numba", "0.62.1", "0.63.0"), ("cryptography", "48.0.1", "49.0.0")],
)
def test_intel_macos_alone_stops_at_its_last_wheel(package, last_wheel, later):
    def allows(version, system, machine):
        platform = {"sys_platform": system, "platform_machine": machine}
        return all(
            version in line.specifier
            for line in map(Requirement, PROJECT["dependencies"])
            if line.name == package and (line.marker is None or line.marker.evaluate(platform))
        )

    assert allows(last_wheel, "darwin", "x86_64") and not allows(later, "darwin", "x86_64")
    assert allows(later, "darwin", "arm64") and allows(later, "linux", "x86_64")


def test_numba_can_still_leave_out_reference_counts():
    assert njit(_nrt=False)(lambda x: x + 1)(1) == 2
    assert "<" in DECLARED["numba"]


@pytest.mark.parametrize(
    ("cluster", "options", "name"),
    [
        ("SLURMCluster", {}, "job_header"),
        ("SLURMCluster", {}, "cancel_command"),
        ("LSFCluster", {}, "use_stdin"),
        ("HTCondorCluster", {"disk": "1GB"}, "job_header_dict"),
    ],
)
def test_dask_jobqueue_still_builds_jobs_as_we_edit_them(cluster, options, name):
    job_class = getattr(jobqueue(), cluster).job_cls
    assert getattr(job_class("tcp://127.0.0.1:1", "a", cores=1, memory="1GB", **options), name)
    assert "<" in DECLARED["dask-jobqueue"]


def test_the_citation_names_this_version():
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text()
    assert f"\nversion: {PROJECT['version']}\n" in citation
