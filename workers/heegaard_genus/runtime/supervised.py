"""What running code can tell its supervisor, the process that holds it to its limits.

The same code also runs with no supervisor, as in most tests. So it speaks through `link()`, which
ignores it unless a supervised child (see `supervision.child`) has called `connect`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TypeVar

Data = TypeVar("Data")


class Link:
    """The messages for a supervisor. This class sends none; a supervised child overrides it."""

    def off_the_clock(self) -> AbstractContextManager[None]:
        """A block whose time and memory do not count against the job's limits."""
        return nullcontext()

    def keep_draft(self, build: Callable[[Data], object], data: Data) -> bool:
        """Say that if the job is stopped now, its answer is `build(data)`.

        Such a draft costs much less than yielding the answer, and replaces any earlier draft or
        answer. `build` must be defined at the top level of a module. False means that the draft
        could not be kept, so the job should yield its answer instead.
        """
        return True  # nothing will stop an unsupervised job, so it cannot lose a draft

    def watch_shares(self, pids: list[int]) -> None:
        """Name the forked processes that now share the job's work (see `parallel`)."""


_link = Link()


def link() -> Link:
    """This process's link to its supervisor."""
    return _link


def is_connected() -> bool:
    """Whether this process is a supervised child."""
    return type(_link) is not Link


def connect(new_link: Link) -> None:
    """Send all further messages through this link."""
    global _link
    _link = new_link


def disconnect() -> None:
    """Send no further messages."""
    connect(Link())
