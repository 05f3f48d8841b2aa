"""The examples in the docstrings of `heegaard_genus.inputs` hold."""

import doctest

import pytest

from heegaard_genus.inputs.links import codes, tables
from heegaard_genus.inputs.manifolds import name_check, objects, reading
from heegaard_genus.inputs.notations import names, standard


@pytest.mark.parametrize("module", [codes, tables, names, standard, name_check, objects, reading])
def test_the_examples_hold(module):
    failed, attempted = doctest.testmod(module)
    assert failed == 0 and attempted > 0
