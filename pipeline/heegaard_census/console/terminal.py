"""Messages and progress, on standard error."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from tqdm import tqdm

_SECONDS_BETWEEN_LINES = 30.0  # of progress in a log
_SECONDS_BETWEEN_REDRAWS = 1.0  # of a bar that has not moved
_SILENT_SECONDS = 2.5  # of a wait, before the user is told what it is for
_LONGEST_NAME = 80  # letters of a row's name in a message
# A run has warmed up once one row in so many is done, or so many rows if that comes sooner.
_WARM_UP_ONE_ROW_IN = 50
_WARM_UP_ROWS = 500


def printable(text: str) -> str:
    """Return the text with its control characters spelled out, so that it is safe to print."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def name_row(index: int, name: str | None, remark: str) -> str:
    """One line about a row, safe for a terminal."""
    name = name or ""
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - len("...")] + "..."
    return printable(f"row {index}, {name}: {remark}")


def say(message: str) -> None:
    """Print one line, above the progress bar if there is one."""
    with suppress(OSError):  # a terminal that has gone must not cost the run its results
        tqdm.write(printable(message), file=sys.stderr)


@contextmanager
def waiting(what: str) -> Iterator[None]:
    """Say what is going on, if it is not over at once."""
    timer = threading.Timer(_SILENT_SECONDS, say, [what])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


class _Milestone(NamedTuple):
    """A time, and the number of rows that were done by then."""

    at: float
    done: int


class Progress:
    """A bar with an estimate on a terminal, and a plain line now and then anywhere else."""

    def __init__(self, label: str, total: int) -> None:
        self._label = label
        self._total = total
        self._done = 0
        self._started = self._printed = time.monotonic()
        self._warmed_up: _Milestone | None = None
        self._bar = None
        if sys.stderr.isatty():
            layout = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}{postfix}]"
            self._bar = tqdm(desc=label, total=total, bar_format=layout)
        else:
            say(f"{label}: {total:,} to do")

    def advance(self, rows: int) -> None:
        """Count finished rows. With none, this keeps the elapsed time moving."""
        self._done += rows
        now = time.monotonic()
        warm_up_rows = min(self._total / _WARM_UP_ONE_ROW_IN, _WARM_UP_ROWS)
        if self._warmed_up is None and self._done >= warm_up_rows:
            self._warmed_up = _Milestone(now, self._done)
        if self._bar is not None:
            self._bar.set_postfix_str(self._time_left(), refresh=False)
            was_redrawn = self._bar.update(rows)
            if not was_redrawn and now - self._printed > _SECONDS_BETWEEN_REDRAWS:
                self._printed = now
                self._bar.refresh()
        elif now - self._printed > _SECONDS_BETWEEN_LINES:
            self._print_line()

    def close(self) -> None:
        """Leave the final count on show."""
        if self._bar is not None:
            self._bar.close()
        else:
            self._print_line()

    def _time_left(self) -> str:
        """Return an estimate in words, or "" if it is too early for one.

        The first rows wait for workers and for the compiler, so they say nothing of the rest. The
        speed is measured from the end of that warm-up, once half as many rows again are done.
        """
        if self._warmed_up is None or self._done == self._total:
            return ""
        rows_measured = self._done - self._warmed_up.done
        if rows_measured < max(1, self._warmed_up.done / 2):
            return ""
        seconds_measured = time.monotonic() - self._warmed_up.at
        seconds_left = seconds_measured * (self._total - self._done) / rows_measured
        return f"about {tqdm.format_interval(seconds_left)} left"

    def _print_line(self) -> None:
        self._printed = time.monotonic()
        elapsed = tqdm.format_interval(self._printed - self._started)
        line = f"{self._label}: {self._done:,} of {self._total:,} in {elapsed}"
        say(", ".join(filter(None, [line, self._time_left()])))
