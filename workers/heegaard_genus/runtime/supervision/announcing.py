"""How a supervisor tells the user of a long wait."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cache


def on_standard_error(text: str) -> None:
    """Print the text at once. This is how a wait is announced, unless another way is chosen."""
    print(text, file=sys.stderr, flush=True)


_announcer: Callable[[str], None] = on_standard_error


def announce_with(announcer: Callable[[str], None]) -> None:
    """Choose another way for this process, such as a cluster's worker, whose output nobody sees."""
    global _announcer
    _announcer = announcer


def announce(text: str) -> None:
    """Tell the user of a wait."""
    _announcer(text)


@cache
def announce_loading_once() -> None:
    """Say why a job is slow to start. Later calls in this process say nothing."""
    announce("Loading libraries, and compiling any search. The first time, allow half a minute.")
