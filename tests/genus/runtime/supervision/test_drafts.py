"""A job that is stopped loses nothing that it had yielded or drafted."""

import pkgutil
from contextlib import closing
from itertools import islice

import pytest

from heegaard_genus.methods.attempt import nothing_known
from heegaard_genus.methods.strategy import Strategy
from heegaard_genus.runtime import drafts
from heegaard_genus.runtime.supervision import draft_file
from heegaard_genus.runtime.supervision.supervisor import Limits, Supervisor
from heegaard_genus.tasks import compute
from heegaard_genus.tasks.task import Task

EXIT = ("exit", None)


@pytest.fixture
def child():
    with closing(Supervisor()) as supervisor:
        yield supervisor


@pytest.mark.parametrize(
    ("steps", "status", "value"),
    [
        ([("draft", "a long first draft"), ("draft", "last")], "timeout", "last"),
        ([("yield", "first"), ("draft", "last"), EXIT], "error", "last"),
        ([("draft", "first"), ("yield", "last"), EXIT], "error", "last"),
        ([("yield", "sound"), ("draft", "suspect"), ("raise", "fault")], "error", "sound"),
    ],
)
def test_the_latest_word_counts(child, steps, status, value):
    outcome = child.run("census.jobs:follow", steps, Limits(1 if status == "timeout" else 100))
    assert (outcome.status, outcome.value) == (status, value)


def test_a_draft_is_never_taken_for_the_next_jobs(child):
    child.run("census.jobs:follow", [("draft", "earlier"), ("return", None)], Limits())
    assert child.run("census.jobs:follow", [EXIT], Limits()).value is None


def test_a_report_that_is_unread_at_the_limit_counts(child, monkeypatch):
    def overrun_once_the_next_report_is_sent(clock, limits):
        child._poll.poll(100_000)
        return "timeout", ""

    monkeypatch.setattr(child, "_overrun", overrun_once_the_next_report_is_sent)
    monkeypatch.setattr(child, "_receive", lambda: (None, 0.0, None))
    assert child.run("census.jobs:follow", [("yield", "unread")], Limits()).value == "unread"


def test_a_draft_that_is_too_large_is_refused_and_spoils_nothing():
    with draft_file.create() as file:
        writer = draft_file.Writer(file.fileno())
        assert draft_file.answer(file.fileno(), 1) is None
        assert writer.write(1, "builtins:str", "small")
        assert not writer.write(1, "builtins:str", "large" * 10_000)
        assert draft_file.answer(file.fileno(), 1) == "small"


def bounds(row):
    return row.genus_lower_bound, row.genus_upper_bound


def proved_after(isosig, tries):
    """The bounds, straight from the strategy."""
    interval = nothing_known(isosig)
    list(islice(Strategy("auto", 0).tighten(isosig, interval), tries))
    return interval.lower.genus, interval.upper and interval.upper.genus


@pytest.mark.parametrize("name", ["m004", "m003(-2,3)"])
def test_a_small_row_that_is_killed_keeps_its_first_bounds(child, name):
    task = Task(manifold=name, cusped=True)
    row = child.run("census.jobs:bound_until_killed", (task, 1), Limits()).value
    assert bounds(row) == proved_after(row.isosig, 1)
    assert row.genus_lower_bound < row.genus_upper_bound == 2


@pytest.mark.parametrize("name", ["m004", "m003(-3,1)", "m003(-2,3)", "m125"])
def test_a_draft_is_the_row_that_would_be_yielded_if_it_could_not_be_kept(monkeypatch, name):
    task, rows = Task(manifold=name, cusped=True, method="quick"), []

    def keep(function, argument):
        rows.append(row := pkgutil.resolve_name(function)(argument))
        assert row.genus_certified is row.tunnel_certified is None  # so it needs no check
        return True

    monkeypatch.setattr(drafts, "keep", keep)
    yielded = 0
    for row in compute.run(task):
        rows.append(row)
        yielded += 1
    monkeypatch.setattr(drafts, "keep", lambda function, argument: False)
    assert yielded < len(rows) and rows == list(compute.run(task))
