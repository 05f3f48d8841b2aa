"""The request to bound one manifold's genus."""

from __future__ import annotations

from dataclasses import dataclass

from ..result import Result

METHODS = ("auto", "quick", "paper", "gadget", "exhaustive")
CUSPED_METHODS = ("auto", "quick", "exhaustive")
DEFAULT_TIMEOUT = 300.0


@dataclass(frozen=True, kw_only=True)
class Task:
    """One manifold, as text, with any bounds that an earlier task proved for it."""

    manifold: str
    name: str = ""
    index: int = 0
    method: str = "auto"
    seed: int = 0
    closed: bool = True  # whether a closed manifold is accepted
    cusped: bool = False  # likewise
    known: Result | None = None
    cores: int = 1


def known_method(method: object, cusped: bool = False) -> str:
    """The method's name, or raise ValueError."""
    known, which = (CUSPED_METHODS, " for cusped manifolds") if cusped else (METHODS, "")
    if method not in known:
        raise ValueError(f"method must be one of {', '.join(known)}{which}, not {method!r}")
    return str(method)
