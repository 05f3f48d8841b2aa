"""A task's rows on the way: each is proved, survives a kill, and can be resumed."""

from contextlib import closing
from dataclasses import replace
from itertools import islice

import pytest

from census import jobs
from genus.tools import GENUS_3, answer
from heegaard_genus.certificates.row import check
from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.runtime import supervised
from heegaard_genus.runtime.supervision.supervisor import Limits, Supervisor
from heegaard_genus.tasks.compute import run
from heegaard_genus.tasks.task import Task


def test_every_row_on_the_way_is_proved_and_a_resumed_row_is_the_same():
    rows = list(run(Task(manifold=GENUS_3)))
    assert len(rows) >= 2 and all(check(row) for row in rows[:-1])
    for row in (rows[0], answer(GENUS_3, "quick")):
        *_, resumed = run(Task(manifold="ignored", known=replace(row, name="")))
        assert resumed == rows[-1]


@pytest.mark.parametrize("name", ["s776", "L6a4", "8_16"])
def test_a_row_resumed_from_the_quick_bounds_is_an_undisturbed_one(name):
    *_, resumed = run(Task(manifold="ignored", known=answer(name, "quick")))
    whole = answer(name)
    assert replace(resumed, lower_certificate="") == replace(
        whole, lower_certificate="", tunnel_lower_certificate=resumed.tunnel_lower_certificate
    )


def bounds(row):
    return row.genus_lower_bound, row.genus_upper_bound


def proved_after(isosig, tries):
    """The bounds, straight from the strategy."""
    interval = nothing_known(isosig)
    list(islice(Strategy("auto", 0).tighten(isosig, interval), tries))
    return interval.lower.genus, interval.upper and interval.upper.genus


@pytest.mark.parametrize("name", ["m004", "m003(-2,3)"])
def test_a_small_row_that_is_killed_keeps_its_first_bounds(name):
    task = Task(manifold=name, cusped=True)
    with closing(Supervisor()) as child:
        row = child.run(jobs.bound_until_killed, (task, 1), Limits()).value
    assert bounds(row) == proved_after(row.isosig, 1)
    assert row.genus_lower_bound < row.genus_upper_bound == 2


@pytest.mark.parametrize("name", ["m004", "m003(-3,1)", "m003(-2,3)", "m125"])
def test_a_draft_is_the_row_that_would_be_yielded_if_it_could_not_be_kept(monkeypatch, name):
    task, rows = Task(manifold=name, cusped=True, method="quick"), []

    def keep(function, argument):
        rows.append(row := function(argument))
        assert row.genus_certified is row.tunnel_certified is None  # so it needs no check
        return True

    monkeypatch.setattr(supervised.link(), "keep_draft", keep)
    yielded = 0
    for row in run(task):
        rows.append(row)
        yielded += 1
    monkeypatch.setattr(supervised.link(), "keep_draft", lambda function, argument: False)
    assert yielded < len(rows) and rows == list(run(task))
