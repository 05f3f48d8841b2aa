"""A job that is stopped loses nothing that it had yielded or drafted."""

from contextlib import closing

import pytest

from census import jobs
from heegaard_genus.runtime.supervision import draft_file
from heegaard_genus.runtime.supervision.supervisor import Limits, Supervisor, _Stop

pytestmark = pytest.mark.recovery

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
    outcome = child.run(jobs.follow, steps, Limits(1 if status == "timeout" else 100))
    assert (outcome.status, outcome.value) == (status, value)


def test_a_draft_is_never_taken_for_the_next_jobs(child):
    child.run(jobs.follow, [("draft", "earlier"), ("return", None)], Limits())
    assert child.run(jobs.follow, [EXIT], Limits()).value is None


def test_a_report_that_is_unread_at_the_limit_counts(child, monkeypatch):
    def overrun_once_the_next_report_is_sent(clock, limits):
        child._has_report(within_seconds=100)
        return _Stop("timeout", "")

    monkeypatch.setattr(child, "_reason_to_stop", overrun_once_the_next_report_is_sent)
    monkeypatch.setattr(child, "_receive", lambda: None)
    assert child.run(jobs.follow, [("yield", "unread")], Limits()).value == "unread"


def test_a_draft_that_is_too_large_is_refused_and_spoils_nothing():
    with draft_file.create() as file:
        writer = draft_file.Writer(file.fileno())
        assert draft_file.answer(file.fileno(), 1) is None
        assert writer.write(1, str, "small")
        assert not writer.write(1, str, "large" * 10_000)
        assert draft_file.answer(file.fileno(), 1) == "small"
