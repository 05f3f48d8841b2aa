"""The requests to bound a manifold's genus, and to shorten a row. `bounding` answers them."""

from __future__ import annotations

from dataclasses import dataclass

from heegaard_genus.methods.names import CUSPED_METHODS, METHODS
from heegaard_genus.result import Result

# The `message` of a row while all that goes on is a look for a smaller splitting. A user sees it
# only if the time limit ends that look.
LONG_LOOK = (
    "It was looking for a smaller splitting, which may not exist. More time may lower the upper "
    "bound, but is unlikely to raise the lower one"
)


@dataclass(frozen=True, kw_only=True)
class Task:
    """One manifold, as text, with any bounds that an earlier task proved for it."""

    manifold: str  # a signature, name or code, as `inputs.manifolds.load` reads it
    name: str = ""  # the row's label
    index: int = 0  # the row's position in its table
    method: str = "auto"
    seed: int = 0
    closed: bool = True  # whether a closed manifold is accepted
    cusped: bool = False  # whether a manifold with cusps is accepted
    known: Result | None = None  # the row to start from
    cores: int = 1  # how many processes may share a long search
    identify: bool = False  # whether to look for its other names, which takes longer than most rows
    rival: str | None = None  # a name or code that stood beside it in the input, to compare it with
    note: str | None = None  # tells the user how its line of the input was read


@dataclass(frozen=True)
class RowToShorten:
    """A row whose searches are to be replaced by short certificates of the same bounds."""

    row: Result
    seed: int = 0


@dataclass(frozen=True)
class Shortened:
    """That row, with whatever short certificates were found, and how the looking ended."""

    row: Result
    timed_out: bool = False
    failure: str | None = None  # a crash or the memory limit, in words
    contradiction: str | None = None  # in words, if a certificate proved more than the upper bound


def known_method(method: object, cusped: bool = False) -> str:
    """Return the method's name, or raise ValueError if there is none such for these manifolds."""
    known = CUSPED_METHODS if cusped else METHODS
    if method not in known:
        which = " for cusped manifolds" if cusped else ""
        raise ValueError(f"method must be one of {', '.join(known)}{which}, not {method!r}")
    return str(method)
