"""What a release made public still works, and importing the package stays quick."""

import inspect
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import heegaard_census
import heegaard_genus

RELEASED = Path(__file__).with_name("released_interface.txt").read_text().splitlines()[1:]


@pytest.mark.parametrize("line", RELEASED, ids=lambda line: line.partition("(")[0])
def test_every_call_that_the_release_accepted_means_the_same(line):
    name, is_callable, parameters = line.partition("(")
    package, exported, *_ = name.split(".")
    assert exported in pkgutil.resolve_name(package).__all__
    today = pkgutil.resolve_name(name)
    if not is_callable:
        return
    old = inspect.signature(eval(f"lambda {parameters.removesuffix(')')}: None")).parameters
    new = inspect.signature(today).parameters
    for place, parameter in enumerate(old.values()):
        assert new[parameter.name].default == parameter.default
        assert new[parameter.name].kind == parameter.kind
        if parameter.kind != parameter.KEYWORD_ONLY:
            assert list(new)[place] == parameter.name
    assert all(new[added].default is not inspect.Parameter.empty for added in set(new) - set(old))


def test_the_errors_are_still_value_errors():
    assert issubclass(heegaard_genus.InvalidManifold, ValueError)
    assert issubclass(heegaard_census.CensusError, ValueError)


@pytest.mark.parametrize("package", [heegaard_genus, heegaard_census])
def test_a_package_lists_its_names_and_has_no_others(package):
    assert set(package.__all__) <= set(dir(package))
    assert not hasattr(package, "no_such_name")


def test_the_answers_are_of_the_public_classes():
    knot = heegaard_genus.tunnel_number("4_1")
    assert isinstance(knot.splitting(), heegaard_genus.Splitting)
    assert isinstance(knot.tunnels(), heegaard_genus.TunnelSystem)
    assert isinstance(knot.tunnel_crossings(), heegaard_genus.TunnelCrossings)
    assert isinstance(diagram := knot.diagram(), heegaard_genus.Diagram)
    assert isinstance(diagram.curves[0][0], heegaard_genus.Crossing)


def test_importing_and_verifying_load_no_large_library():
    script = (
        "import sys, heegaard_census, heegaard_genus as h;"
        "print(h.verify(h.genus('L(7,2)')), {'pandas', 'regina', 'snappy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True set()\n"
