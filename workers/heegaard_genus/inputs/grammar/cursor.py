"""A place in a text, from which the parser reads on; and the mistake that it may meet there."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from heegaard_genus.errors import InvalidManifold

Item = TypeVar("Item")

_SPACES = re.compile(r"\s*")
_MOST_DIGITS = 15  # so that Regina's integers of 64 bits cannot overflow
_INTEGER = re.compile(r"[-+]?(?P<digits>[0-9]+)")


class Mistake(Exception):
    """The text leaves the grammar at `position`, counted from 0.

    `expected` says what could stand there, and is "" if that is any manifold. `example` is a
    correct text of the form that was being read.
    """

    def __init__(self, position: int, expected: str = "", example: str = "") -> None:
        super().__init__(position, expected, example)
        self.position = position
        self.expected = expected
        self.example = example


class Cursor:
    """Reads a text from left to right. Each method first skips any white space."""

    def __init__(self, text: str, position: int = 0) -> None:
        self.text = text
        self.position = position
        self.example = ""  # of the form that is being read, for a Mistake

    def next_position(self) -> int:
        """Where the next thing that is not white space begins."""
        spaces = _SPACES.match(self.text, self.position)
        assert spaces is not None
        return spaces.end()

    def peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """The pattern's match, if that comes next."""
        return pattern.match(self.text, self.next_position())

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """The pattern's match, if that comes next. The cursor then moves past it."""
        match = self.peek(pattern)
        if match:
            self.position = match.end()
        return match

    def take_text(self, text: str) -> bool:
        """Whether this very text comes next. The cursor then moves past it."""
        start = self.next_position()
        if not self.text.startswith(text, start):
            return False
        self.position = start + len(text)
        return True

    def mistake(self, expected: str) -> Mistake:
        """The error for what comes next."""
        return Mistake(self.next_position(), expected, self.example)

    def expect(self, pattern: re.Pattern[str], description: str) -> re.Match[str]:
        """Move past the pattern, or raise Mistake."""
        match = self.take(pattern)
        if match is None:
            raise self.mistake(description)
        return match

    def expect_text(self, text: str) -> None:
        """Move past this very text, or raise Mistake."""
        if not self.take_text(text):
            raise self.mistake(repr(text))

    def integer(self) -> int:
        """Read an integer, or raise Mistake."""
        match = self.expect(_INTEGER, "an integer")
        if len(match["digits"]) > _MOST_DIGITS:
            raise InvalidManifold(f"too large: a number may have at most {_MOST_DIGITS} digits")
        return int(match[0])

    def pair(self) -> tuple[int, int]:
        """Read two integers with a comma between them."""
        first = self.integer()
        self.expect_text(",")
        return first, self.integer()

    def separated(self, read_item: Callable[[], Item], most: int, what: str) -> tuple[Item, ...]:
        """Read from one to `most` items with commas between them. `what` names them in an error."""
        items = [read_item()]
        while self.take_text(","):
            if len(items) == most:
                raise InvalidManifold(f"too large: there may be at most {most:,} {what}")
            items.append(read_item())
        return tuple(items)
