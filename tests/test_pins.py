"""The pins suit the project and its tables, and the installer respects pip's settings."""

import importlib.util
import json
import os
import re
import tomllib
from itertools import product
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LINES = [
    line for line in (ROOT / "requirements/pins.txt").read_text().splitlines() if line[:1] != "#"
]
SYSTEMS = [("linux", "x86_64"), ("darwin", "arm64"), ("darwin", "x86_64")]
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]


def applying(lines, system=SYSTEMS[0], python=PYTHONS[0]):
    machine = dict(zip(("sys_platform", "platform_machine"), system, strict=True))
    machine |= {"python_version": python, "python_full_version": f"{python}.1"}
    requirements = map(Requirement, lines)
    return [each for each in requirements if not each.marker or each.marker.evaluate(machine)]


def pinned(*where):
    pins = applying(LINES, *where)
    versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
    assert len(versions) == len(pins)
    return versions


def test_the_file_holds_pins_and_no_address():
    assert [line for line in LINES if not re.fullmatch(r"[\w-]+==[\w.]+( ; [^/@]+)?", line)] == []


@pytest.mark.parametrize("where", list(product(SYSTEMS, PYTHONS)), ids=str)
def test_every_requirement_has_a_pin_that_meets_it(where):
    """If this fails, run `make pins`."""
    extras = [line for extra in PROJECT["optional-dependencies"].values() for line in extra]
    pins = pinned(*where)
    for wanted in applying([*PROJECT["dependencies"], *extras, "uv"], *where):
        if wanted.name != PROJECT["name"]:
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier


@pytest.mark.parametrize("table", ["", "knots", "links", "cusped"])
def test_the_pins_are_the_versions_that_made_a_published_table(table):
    metadata = pq.read_metadata(ROOT / "results/published" / table / "genus.parquet").metadata
    made_with = json.loads(metadata[b"heegaard_census"])["versions"]
    del made_with[PROJECT["name"]]
    assert made_with and made_with.items() <= pinned().items()


@pytest.fixture
def installer():
    """The installer's module, with no settings for pip. It records its commands, and runs none."""
    spec = importlib.util.spec_from_file_location("install", ROOT / "requirements/install.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.commands, module.uv_works, module.settings = [], True, {}

    def succeeds(command, variables=None):
        module.commands.append((command, variables))
        return module.uv_works or not command[0].endswith("uv")

    module.real_settings = module.pip_settings
    module.pip_settings = lambda: module.settings
    module.succeeds, module.write_bytecode = succeeds, lambda: None
    return module


def test_pips_settings_are_read_in_pips_order(installer, tmp_path, monkeypatch):
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = file:///global\nproxy = http://127.0.0.1:1\nquiet = 3\n"
        "[install]\nindex-url = file:///install\nfind-links =\n  /a\n  /b\nretries = 1\n"
        "[download]\nonly-binary = numpy\n"
    )
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_RETRIES", "2")
    settings = installer.real_settings()
    assert (settings["index-url"], settings["retries"]) == ("file:///install", "2")
    assert settings["find-links"].split() == ["/a", "/b"]
    assert "proxy" in settings and "only-binary" not in settings


def test_a_mirror_and_a_certificate_are_handed_to_uv(installer):
    installer.settings = {"index-url": "file:///mirror", "cert": "/ca", "constraint": "/a /b"}
    assert installer.install("test", pinned=True, installer="uv")
    command, variables = installer.commands[-1]
    assert command[0].endswith("uv")
    assert {".[test]", installer.PINS, "--constraints=/a", "--constraints=/b"} <= set(command)
    assert (variables["UV_DEFAULT_INDEX"], variables["SSL_CERT_FILE"]) == ("file:///mirror", "/ca")


@pytest.mark.parametrize("name", ["proxy", "no-index", "client-cert", "not-yet-invented"])
def test_any_other_setting_leaves_the_work_to_pip(installer, name, capsys):
    installer.settings = {name: "1"}
    assert installer.install("run", pinned=True, installer="uv")
    ((command, _),) = installer.commands
    assert command[:3] == installer.PIP[:3] and installer.PINS in command
    assert name in capsys.readouterr().out


@pytest.mark.parametrize("pinned", [True, False])
def test_pip_takes_over_if_uv_fails(installer, pinned):
    installer.uv_works = False
    assert installer.install("run", pinned=pinned, installer="uv")
    command, _ = installer.commands[-1]
    assert command[:3] == installer.PIP[:3] and "--editable" in command
    assert (installer.PINS in command, "--upgrade" in command) == (pinned, not pinned)
