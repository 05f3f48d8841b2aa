"""Remembering what was computed from a triangulation, since one row often asks for it again."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TypeVar

import regina

T = TypeVar("T")

_TRIANGULATIONS_KEPT = 8  # for each function: a row works on only a few at a time


def remembered(
    function: Callable[[regina.Triangulation3], T],
) -> Callable[[regina.Triangulation3], T]:
    """A decorator that caches a function of one triangulation, by that triangulation's gluings.

    Regina's tight encoding records the gluings exactly, with the labels of tetrahedra and vertices.
    The function is given a fresh copy made from it, and so can depend on nothing else. Its value is
    shared between callers, who must not change it.
    """

    @lru_cache(maxsize=_TRIANGULATIONS_KEPT)
    def by_gluings(encoding: str) -> T:
        return function(regina.Triangulation3.tightDecoding(encoding))

    @wraps(function)
    def by_triangulation(tri: regina.Triangulation3) -> T:
        return by_gluings(tri.tightEncoding())

    return by_triangulation
