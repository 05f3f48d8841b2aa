"""The versions of the packages that decide what a table holds."""

from __future__ import annotations

from functools import cache
from importlib.metadata import version

# Ours comes first, so that a worker of another release is refused for that reason.
_PACKAGES = (
    "heegaard-census",
    "regina",
    "snappy",
    "snappy-manifolds",  # decides which manifold a name means
    "python-flint",
    "low-index",
)


@cache
def versions() -> dict[str, str]:
    """This process's versions, read without importing the packages."""
    return {name: version(name) for name in _PACKAGES}
