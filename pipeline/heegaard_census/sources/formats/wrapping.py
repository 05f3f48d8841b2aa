"""Putting a code back on one line, where a program or a person has wrapped it over several."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from heegaard_genus.inputs.links import codes

from ..entry import SourceError
from ..limits import LINE_BYTES

_CONTINUED = "\\"  # with which Mathematica and the shell end a line that goes on
_NUMBERS_AND_BRACKETS = r"[-+−\d\s,;\[\]{}()X]*+"
_ONLY_CODE = re.compile(rf"{_NUMBERS_AND_BRACKETS}\\?")
# The bracket that opens a code: that of DT[, Braid( or {3,{, but not that of "Weeks (".
_OPENS_A_CODE = re.compile(r"[\[{]|\b(?:PD|DT|Gauss|[Bb]raid|BR|P|Pretzel)(?:Code)?:? ?\(")
_COMMENT = re.compile(r"(?:^|\s)#")
# Crossings with no brackets round them all, as X[1,5,2,4] X[3,1,4,6] or X_1,5,2,4 X_3,1,4,6.
_ONLY_CROSSINGS = re.compile(r"\s*+(?:X(?:\[[\d\s,]++\]|_\{?[\d,]++\}?)[\s,;]*+)++")
_LABEL = re.compile(r"\d+")


class _Unfinished:
    """The lines so far of a code that needs more of them."""

    def __init__(self, line: str) -> None:
        self.lines = [line]
        self._size = len(line)
        self._depth = codes.open_brackets(line)
        # Bare crossings have no bracket to close. They end when each arc has been named twice.
        self._is_bare = self._depth == 0
        self._lone_arcs: set[str] = set()
        if self._is_bare:
            self._pair_arcs(line)

    def take(self, line: str) -> bool:
        """Add the next line, unless it cannot be a part of the code."""
        self._size += len(line) + len("\n")
        if self._size > LINE_BYTES:
            return False
        if not self._is_bare:
            if not self._take_brackets(line):
                return False
        elif _ONLY_CROSSINGS.fullmatch(line):
            self._pair_arcs(line)
        else:
            return False
        self.lines.append(line)
        return True

    def _pair_arcs(self, line: str) -> None:
        for arc in _LABEL.findall(line):
            self._lone_arcs ^= {arc}

    def _take_brackets(self, line: str) -> bool:
        """Any text may follow the bracket that closes the code, such as a slope or a label."""
        depth, end = self._depth, len(line)
        for bracket in codes.BRACKET.finditer(line):
            depth += codes.DEPTH_CHANGE[bracket[0]]
            if depth == 0:
                end = bracket.end()
                break
        if not _ONLY_CODE.fullmatch(line[:end].rstrip()):
            return False
        self._depth = depth
        return True

    @property
    def is_finished(self) -> bool:
        return self._depth == 0 and not self._lone_arcs


def unwrapped(lines: Iterable[str]) -> Iterator[str]:
    """The lines, with each wrapped code on its first. Its other lines are left, but empty.

    So the lines keep their numbers. Those of a code that never ends stay as they are.

    >>> list(unwrapped(["mine Braid[1,-2,", " 1,-2]", "4_1"]))
    ['mine Braid[1,-2, 1,-2]', '', '4_1']
    """
    code: _Unfinished | None = None
    for number, line in enumerate(lines, 1):
        if code is not None and code.take(line):
            if code.is_finished:
                yield _joined(code.lines, first_number=number + 1 - len(code.lines))
                yield from [""] * (len(code.lines) - 1)
                code = None
            continue
        if code is not None:
            yield from code.lines
        code = _begun(line)
        if code is None:
            yield line
    if code is not None:
        yield from code.lines


def _begun(line: str) -> _Unfinished | None:
    """The code that this line begins and does not finish, if there is one."""
    if codes.open_brackets(line) > 0:
        opening = _OPENS_A_CODE.search(line)
        if not opening or _COMMENT.search(line) or not _ends_inside_a_code(line):
            return None
    elif not _ONLY_CROSSINGS.fullmatch(line):
        return None
    code = _Unfinished(line)
    return None if code.is_finished else code


def _ends_inside_a_code(line: str) -> bool:
    """Whether only numbers and brackets follow the line's last opening bracket."""
    last_opening = max(map(line.rfind, "[{("))
    return bool(_ONLY_CODE.fullmatch(line[last_opening:].rstrip()))


def _joined(lines: list[str], first_number: int) -> str:
    """The lines as one, or raise SourceError if a number may have been cut in two."""
    has_commas = any("," in line[:-1] for line in lines) and not _ONLY_CROSSINGS.fullmatch(lines[0])
    pieces = [lines[0]]
    for number, line in enumerate(lines[1:], first_number + 1):
        if not line:
            continue
        if pieces[-1].rstrip().endswith(_CONTINUED):
            pieces[-1] = pieces[-1].rstrip().removesuffix(_CONTINUED)
            pieces.append(line)
        elif has_commas and pieces[-1][-1:].isdigit() and line[0].isdigit():
            raise SourceError(
                f"line {number} goes on with a code, and may begin in the middle of a number; "
                "break the code after a comma"
            )
        else:
            pieces.append(f" {line.lstrip()}")
    return "".join(pieces)
