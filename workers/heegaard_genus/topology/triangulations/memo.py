"""Remembering what was computed from a triangulation: a row asks for the same thing often."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

import regina

T = TypeVar("T")


def remembered(
    function: Callable[[regina.Triangulation3], T],
) -> Callable[[regina.Triangulation3], T]:
    """For a function of the gluings alone, whose value nobody changes."""

    @lru_cache(maxsize=8)
    def by_gluings(encoding: str) -> T:
        return function(regina.Triangulation3.tightDecoding(encoding))

    @wraps(function)
    def by_triangulation(tri: regina.Triangulation3) -> T:
        return by_gluings(tri.tightEncoding())

    return by_triangulation
