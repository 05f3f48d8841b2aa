"""Checking a caller's numbers, and turning them into Python's own types.

Sage's and NumPy's numbers must not travel to other processes, which would import those libraries
to read them. Outside a main thread, Sage cannot even be imported.
"""

from __future__ import annotations

from numbers import Integral, Real


def whole(name: str, value: object, least: int) -> int:
    """Return the value as an int of 64 bits, or raise a ValueError that names the argument."""
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) < 2**63:
        return int(value)
    raise ValueError(f"{name} must be a whole number from {least} to 2**63 - 1, not {value!r}")


def seconds(name: str, value: object) -> float:
    """Return the value as a positive float, perhaps infinite, or raise ValueError."""
    if isinstance(value, Real) and not isinstance(value, bool) and float(value) > 0:
        return float(value)
    raise ValueError(f"{name} must be a positive number of seconds, not {value!r}")
