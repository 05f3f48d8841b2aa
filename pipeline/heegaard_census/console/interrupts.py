"""Ctrl-C and SIGTERM, put off until the run can stop without losing anything."""

from __future__ import annotations

import ctypes
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar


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
    """Hold signals back. The function yielded raises Interrupted if one has come."""
    received: list[int] = []
    numbers = []
    if threading.current_thread() is threading.main_thread():
        numbers = [signal.SIGINT, signal.SIGTERM]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
            numbers.append(signal.SIGHUP)
    with ExitStack() as stack:
        stack.callback(_received.reset, _received.set(received))
        for number in numbers:
            stack.enter_context(_handled(number, lambda n, _: received.append(n)))
        yield checkpoint


@contextmanager
def _handled(number: int, handler: Callable[[int, object], None]) -> Iterator[None]:
    # Sage's cysignals and SnapPy's PARI put a C handler under Python's, which `signal` can
    # neither see nor restore. The buffer holds any system's `struct sigaction`.
    sigaction, native = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(512)
    sigaction(int(number), None, native)
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, signal.SIG_DFL if before is None else before)
        sigaction(int(number), native, None)
