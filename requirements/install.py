"""Install the project into the environment of the Python that runs this file. The Makefile does.

uv installs several times as fast as pip, but reads none of pip's settings. So it is used only if
each of the user's settings can be handed to it, or makes no difference. Otherwise pip does the
work, as it does whenever uv fails. This file needs nothing but the standard library.
"""

from __future__ import annotations

import argparse
import ast
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PINS = "requirements/pins.txt"  # relative to ROOT, since uv splits this argument at spaces
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]

# The sections of pip's configuration that `pip install` reads. A later one overrides an earlier.
SECTIONS = ("global", "install", ":env:")
# pip's settings that uv has too. An index's address may hold a password, so it is not an argument.
AS_VARIABLES = {"index-url": "UV_DEFAULT_INDEX", "cert": "SSL_CERT_FILE"}
AS_OPTIONS = {"constraint": "--constraints", "find-links": "--find-links"}
# pip's settings that forbid no source of packages, and no way of reaching one.
HARMLESS = {
    "break-system-packages",
    "cache-dir",
    "default-timeout",
    "disable-pip-version-check",
    "extra-index-url",  # pip asks the main index too. If that lacks a package, uv fails.
    "no-color",
    "no-input",
    "progress-bar",
    "quiet",
    "require-virtualenv",
    "retries",
    "root-user-action",
    "timeout",
    "verbose",
}

# What the commands spend their time in importing, in two parts that take about as long.
IMPORTS = (
    """
import heegaard_census.cli.commands.census, heegaard_census.runs.passes
import distributed.cli.dask_worker, matplotlib.figure
""",
    """
import heegaard_genus.tasks.compute, snappy
from numba.core.registry import cpu_target
cpu_target.target_context.refresh()
""",
)


def pip_settings() -> dict[str, str]:
    """The user's settings for `pip install`, from pip's files and from its variables."""
    command = [*PIP, "config", "list"]
    # Told to be quiet or verbose, pip would list nothing, or more than settings.
    plainly = os.environ | {"PIP_QUIET": "0", "PIP_VERBOSE": "0"}
    listing = subprocess.run(command, env=plainly, stdout=subprocess.PIPE, text=True, check=True)
    settings = {}
    for section in SECTIONS:
        for line in listing.stdout.splitlines():
            if line.startswith(f"{section}."):
                name, _, value = line.removeprefix(f"{section}.").partition("=")
                settings[name] = ast.literal_eval(value)
    return settings


def only_for_pip(settings: dict[str, str]) -> list[str]:
    """The names of the settings that uv would disobey."""
    return sorted(settings.keys() - HARMLESS - AS_VARIABLES.keys() - AS_OPTIONS.keys())


def run_uv(arguments: list[str], settings: dict[str, str]) -> bool:
    """Run `uv pip` with these arguments, under pip's settings. Returns whether it succeeded."""
    uv = Path(sys.executable).with_name("uv")
    if not succeeds([*PIP, "install", "--quiet", "--only-binary=uv", "--constraint", PINS, "uv"]):
        return False
    command = [str(uv), "pip", *arguments, "--quiet", "--python", sys.executable]
    for name, option in AS_OPTIONS.items():
        command += [f"{option}={value}" for value in settings.get(name, "").split()]
    variables = {AS_VARIABLES[name]: settings[name] for name in AS_VARIABLES if name in settings}
    return succeeds(command, os.environ | variables)


def succeeds(command: list[str], variables: dict[str, str] | None = None) -> bool:
    try:
        return subprocess.run(command, cwd=ROOT, env=variables).returncode == 0
    except OSError as error:
        print(error, file=sys.stderr)
        return False


def install(extra: str, pinned: bool, installer: str) -> bool:
    """Install what it takes to run the project, and the extra of that name in pyproject.toml."""
    project = "." if extra == "run" else f".[{extra}]"
    versions = ["--constraint", PINS] if pinned else ["--upgrade"]
    arguments = ["install", *versions, "--editable", project]
    if installer == "uv":
        settings = pip_settings()
        if unread := only_for_pip(settings):
            print(f"Installing with pip, since uv would ignore its setting of {', '.join(unread)}.")
        elif run_uv(arguments, settings):
            write_bytecode()
            return True
        else:
            print("uv failed, so installing with pip, which takes a minute or two.")
    strategy = [] if pinned else ["--upgrade-strategy=eager"]
    return succeeds([*PIP, *arguments, *strategy, "--quiet"])


def write_bytecode() -> None:
    """Compile the modules that we use, which are a fraction of those that pip would compile.

    uv leaves that to the first import. A census's processes would then all do it at once, and under
    PYTHONDONTWRITEBYTECODE every later command would do it again.
    """
    writing = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    for child in [subprocess.Popen([sys.executable, "-c", code], env=writing) for code in IMPORTS]:
        child.wait()


def remake_pins(options: list[str]) -> bool:
    """Rewrite the pins for every Python and system. Those that still fit stay as they are."""
    settings = pip_settings()
    if unread := only_for_pip(settings):
        sys.exit(f"The pins are made by uv, which would ignore pip's {', '.join(unread)}.")
    # The pins are for everybody, so this machine's own wheels and constraints have no say.
    settings = {name: value for name, value in settings.items() if name not in AS_OPTIONS}
    wanted = ["pyproject.toml", "--all-extras", "--group=installer"]
    everywhere = ["--universal", "--python-version=3.11", "--fork-strategy=fewest"]
    output = ["--output-file", PINS, "--no-annotate", "--custom-compile-command=make pins"]
    return run_uv(["compile", *wanted, *everywhere, *output, *options], settings)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    for name, versions in (("pinned", "the pinned"), ("newest", "the newest allowed")):
        command = commands.add_parser(name, help=f"install {versions} versions")
        command.add_argument("extra", help="'run', or the name of an extra in pyproject.toml")
        command.add_argument("--installer", choices=["uv", "pip"], default="uv")
    commands.add_parser("pins", help="remake the pins; further options go to `uv pip compile`")
    chosen, options = parser.parse_known_args()
    if chosen.command == "pins":
        done = remake_pins(options)
    else:
        parser.parse_args()  # which refuses further options
        done = install(chosen.extra, chosen.command == "pinned", chosen.installer)
    sys.exit(0 if done else 1)


if __name__ == "__main__":
    main()
