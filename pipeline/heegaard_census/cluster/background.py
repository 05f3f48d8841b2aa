"""Calls that wait for a scheduler, made where they cannot hold up the run.

A scheduler may stop answering at any moment. Dask would then wait for minutes or for ever, and
signals are put off during a run. So the run's own thread never makes such a call.
"""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ..console import interrupts

T = TypeVar("T")

_SECONDS_BETWEEN_CHECKPOINTS = 0.1


def begin(function: Callable[..., T], *arguments: Any) -> Future[T]:
    """Begin the call in a thread of its own, and return the future of its result.

    The thread is a daemon, and is in no pool: Python would wait for a pool's threads as it exits.
    """
    answer: Future[T] = Future()

    def call() -> None:
        try:
            answer.set_result(function(*arguments))
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=call, name="heegaard-background", daemon=True).start()
    return answer


def has_ended(call: Future[Any], seconds: float) -> bool:
    """Wait for the call for at most so long, and say whether it has ended."""
    return bool(wait([call], seconds).done)


def result_unless_interrupted(call: Future[T], seconds: float) -> T:
    """Wait for the result. Raises Interrupted at a signal, and TimeoutError after so long."""
    deadline = time.monotonic() + seconds
    while not has_ended(call, _SECONDS_BETWEEN_CHECKPOINTS):
        interrupts.checkpoint()
        if time.monotonic() > deadline:
            raise TimeoutError(f"no answer in {seconds:g} s")
    return call.result()
