"""From the bytes of a text file to its lines."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from ..entry import LONGEST_QUOTATION, SourceError, warn
from ..limits import LINE_BYTES, require_within

CHUNK = LINE_BYTES // 2  # read at a time, so that a line past the limit cannot lie within one
_SAMPLE_BYTES = 2000  # at the start of a file, from which we tell UTF-16 and binary data

_BYTE_ORDER_MARKS = (  # UTF-32 comes first, since its little-endian mark begins with UTF-16's
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_ADVICE = "name its encoding with --encoding, such as cp1250 or shift_jis"

# A byte order mark, as joined files have in their middle, or a space of no width in pasted text.
_INVISIBLE = re.compile("[\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}]")
_DOS_END_OF_FILE = "\x1a"

# Decoding runs ahead of the lines, so an exception could not say on which line the fault is. Our
# error handler puts `_FAULT`, which is in no valid text, in place of the bytes instead.
_FAULT = "\udfff"
_MARK_FAULTS = "heegaard-census"  # the handler's name
codecs.register_error(_MARK_FAULTS, lambda error: (_FAULT, getattr(error, "end", 0)))


def beginning(file: IO[bytes]) -> str:
    """The start of a text file, which is right as far as it is ASCII. The file is then rewound."""
    start = file.read(_SAMPLE_BYTES)
    file.seek(0)
    codec = _marked_codec(start) or _unmarked_utf16(start) or "utf-8"
    return _INVISIBLE.sub("", start.decode(codec, errors="replace"))


def _marked_codec(start: bytes) -> str | None:
    return next((name for marks, name in _BYTE_ORDER_MARKS if start.startswith(marks)), None)


def lines_of(
    file: IO[bytes], encoding: str | None, compressed: bool, is_json: bool = False
) -> Iterator[str]:
    """Yield the file's lines without their line ends, or raise SourceError.

    The file's own byte order mark decides how it is decoded, and failing that `encoding`. With
    neither, it is UTF-16 if it looks so, UTF-8 if it is valid as that, and otherwise Windows-1252.
    `compressed` says whether these bytes come out of a compressed file, which has a lower limit.
    If it `is_json`, a line may be as long as a whole document.
    """
    start = file.read(_SAMPLE_BYTES)
    known_codec = _marked_codec(start) or encoding or _unmarked_utf16(start)
    if known_codec is None and b"\0" in start:
        raise _not_text()
    is_utf8 = _measure_and_test_for_utf8(file, compressed, is_json)
    codec = known_codec or ("utf-8" if is_utf8 else "cp1252")
    owes_a_warning = not known_codec and not is_utf8
    file.seek(0)
    try:
        text = io.TextIOWrapper(file, codec, errors=_MARK_FAULTS)
    except LookupError:
        raise SourceError(f"{encoding!r} is not a text encoding that Python knows") from None
    try:
        for number, line in enumerate(text, 1):
            if "\0" in line:
                raise _not_text()
            if not line.isascii():
                if _FAULT in line:
                    raise _undecodable(number, known_codec)
                if owes_a_warning:
                    _warn_of_the_guess(line, number)
                    owes_a_warning = False
                line = _INVISIBLE.sub("", line).replace("\N{NO-BREAK SPACE}", " ")
            yield line.removesuffix("\n").removesuffix(_DOS_END_OF_FILE)
    except UnicodeError as error:  # from a codec that wants a byte order mark
        raise SourceError(f"the file is not valid {codec}: {error}") from None


def _measure_and_test_for_utf8(file: IO[bytes], compressed: bool, is_json: bool) -> bool:
    """Hold the whole file to the limits, and say whether it is valid UTF-8, in one pass."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    is_utf8 = True
    size = line_feeds = carriage_returns = 0
    unfinished = 0  # bytes of the line that runs on from the chunks before
    file.seek(0)
    while chunk := file.read(CHUNK):
        is_utf8 = is_utf8 and _goes_on_decoding(decoder, chunk)
        size += len(chunk)
        line_feeds += chunk.count(b"\n")
        if b"\r" in chunk:  # which is quicker to ask than to count
            carriage_returns += chunk.count(b"\r")
        # Only the chunk's first line can be too long, since it alone began in an earlier chunk.
        first_ends = [chunk.find(end) for end in (b"\n", b"\r") if end in chunk]
        if first_ends:
            first_line = unfinished + min(first_ends)
            last_end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
            unfinished = len(chunk) - (last_end + 1)
        else:
            first_line = unfinished = unfinished + len(chunk)
        require_within(
            file=size,
            expanded=size if compressed else 0,
            line=0 if is_json else first_line,
            json=first_line if is_json else 0,
            lines=max(line_feeds, carriage_returns),
        )
    return is_utf8 and _goes_on_decoding(decoder, b"")


def _goes_on_decoding(decoder: codecs.IncrementalDecoder, chunk: bytes) -> bool:
    """Whether a decoder of UTF-8 accepts the next chunk. An empty chunk ends the file."""
    unfinished_character, _ = decoder.getstate()
    if chunk.isascii() and not unfinished_character:
        return True
    try:
        decoder.decode(chunk, final=not chunk)
    except UnicodeError:
        return False
    return True


def _undecodable(number: int, known_codec: str | None) -> SourceError:
    if known_codec:
        return SourceError(f"line {number} is not valid {known_codec}")
    return SourceError(f"line {number} is neither UTF-8 nor Windows-1252; {_ADVICE}")


def _not_text() -> SourceError:
    return SourceError(f"this is not a text, Parquet or Regina file; if it is text, {_ADVICE}")


def _unmarked_utf16(data: bytes) -> str | None:
    """The codec, if the data look like UTF-16, in which ASCII has a zero in every other byte."""
    even, odd = data[0::2], data[1::2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _warn_of_the_guess(line: str, number: int) -> None:
    """A warning is enough: manifolds are in ASCII, so a wrong guess can only misspell a label."""
    warn(
        "The input is not UTF-8, so it was read as Windows-1252, which gives %r on line %d. "
        "If that is misspelt, %s.",
        line.strip()[:LONGEST_QUOTATION],
        number,
        _ADVICE,
    )
