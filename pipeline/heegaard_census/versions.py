"""The versions of the packages that decide what a table holds."""

from __future__ import annotations

from functools import cache
from importlib.metadata import version


@cache
def versions() -> dict[str, str]:
    """This process's versions, read without importing the packages."""
    return {name: version(name) for name in ("heegaard-census", "regina", "snappy")}
