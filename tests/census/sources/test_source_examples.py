"""The examples in the docstrings of `heegaard_census.sources` hold."""

import doctest

import pytest

from heegaard_census.sources import forms, spelling
from heegaard_census.sources.formats import cells, comments


@pytest.mark.parametrize("module", [forms, spelling, cells, comments])
def test_the_examples_hold(module):
    failed, attempted = doctest.testmod(module)
    assert failed == 0 and attempted > 0
