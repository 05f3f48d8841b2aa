"""Every dependency has a floor, and each whose private names we use has a ceiling."""

import pkgutil
import tomllib
from pathlib import Path

import pytest
import snappy
from numba import njit

from heegaard_census.dask_import import jobqueue

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
DECLARED = {line.partition(">=")[0]: line for line in PROJECT["dependencies"]}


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
