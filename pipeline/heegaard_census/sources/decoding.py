"""From the bytes of a text file to text with plain line ends."""

from __future__ import annotations

import codecs
import logging
import re

from .entry import SourceError

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_ADVICE = "name its encoding with --encoding, such as cp1250 or shift_jis"


def decode(data: bytes, encoding: str | None) -> str:
    """Decode by the file's own mark, else by `encoding`, else as UTF-8 or Windows-1252."""
    marked = next((name for marks, name in _MARKS if data.startswith(marks)), None)
    chosen = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(chosen or "utf-8")
    except LookupError:
        raise SourceError(f"{encoding!r} is not a text encoding that Python knows") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if chosen:
            raise SourceError(f"line {line} is not valid {chosen}") from None
        text = _windows(data, line)
    if "\0" in text:
        raise SourceError(f"this is not a text, Parquet or Regina file; if it is text, {_ADVICE}")
    # Joined files have marks in the middle, pasted text has odd spaces, and DOS ends on Ctrl-Z.
    text = re.sub("[\ufeff\u200b]", "", text).removesuffix("\x1a").replace("\xa0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly ASCII text in UTF-16 has a zero in every other byte."""
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _windows(data: bytes, line: int) -> str:
    """Manifolds are written in ASCII, so the wrong code page can only misspell a name."""
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        if b"\0" in data:
            return data.decode("latin-1")  # refused by the caller, as binary
        raise SourceError(f"line {line} is neither UTF-8 nor Windows-1252; {_ADVICE}") from None
    if "\0" not in text:
        logging.getLogger(__name__).warning(
            "The input is not UTF-8, so it was read as Windows-1252, which gives %r on line %d. "
            "If that is misspelt, %s.",
            text.split("\n")[line - 1].strip()[:80],
            line,
            _ADVICE,
        )
    return text
