"""Ctrl-C and SIGTERM, put off until the run can stop without losing anything."""

from __future__ import annotations

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

_SIGACTION_BYTES = 512  # enough for any system's `struct sigaction`


class Interrupted(KeyboardInterrupt):
    """The run was asked to stop by this signal."""

    def __init__(self, number: int) -> None:
        super().__init__(signal.Signals(number).name)
        self.number = number


# The signals that have come during the `deferred` block that this thread is in.
_received: ContextVar[Sequence[int]] = ContextVar("received", default=())


def checkpoint() -> None:
    """Raise Interrupted if this thread is holding a signal back."""
    if received := _received.get():
        raise Interrupted(received[0])


@contextmanager
def deferred() -> Iterator[Callable[[], None]]:
    """Hold signals back during the block. It yields `checkpoint`, to call wherever it can stop.

    Python lets only the main thread handle signals, so in any other this holds nothing back.
    """
    received: list[int] = []

    def hold_back(number: int, _frame: object) -> None:
        received.append(number)

    numbers = []
    if threading.current_thread() is threading.main_thread():
        numbers = [signal.SIGINT, signal.SIGTERM]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
            numbers.append(signal.SIGHUP)
    with ExitStack() as stack:
        token = _received.set(received)
        stack.callback(_received.reset, token)
        for number in numbers:
            stack.enter_context(_handled(number, hold_back))
        yield checkpoint


@contextmanager
def _handled(number: int, handler: Callable[[int, object], None]) -> Iterator[None]:
    """Give a signal to this handler during the block, and then back to whatever had it.

    Sage's cysignals and SnapPy's PARI put a C handler under Python's, which the module `signal`
    can neither see nor restore. So we save and restore that with C's own `sigaction`.
    """
    sigaction = ctypes.CDLL(None).sigaction
    c_handler = ctypes.create_string_buffer(_SIGACTION_BYTES)
    sigaction(int(number), None, c_handler)
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, signal.SIG_DFL if before is None else before)
        sigaction(int(number), c_handler, None)
