"""Tell a file's format from its contents, and read its manifolds as a stream."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, islice, repeat
from typing import IO, cast

from heegaard_genus.inputs.manifolds import describe

from .entry import Entry, SourceError
from .formats import delimited, records
from .formats.decoding import CHUNK, beginning, lines_of
from .layout import Choices
from .limits import require_within

# A binary format is told by the bytes with which its files begin.
_START_BYTES = 10  # enough for any of these
_GZIP = re.compile(rb"\x1f\x8b")  # as Regina's own files are
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")  # BZh91AY&SY; a signature may begin BZh9
_XZ = re.compile(rb"\xfd7zXZ\x00")
_ZSTD = b"\x28\xb5\x2f\xfd"
_PARQUET = b"PAR1"
_ZIP = b"PK\x03\x04"  # as .xlsx and .ods files are
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DECOMPRESSORS: dict[re.Pattern[bytes], Callable[[IO[bytes]], object]] = {
    _GZIP: gzip.open,
    _BZIP2: bz2.open,
    _XZ: lzma.open,
}

# A text format is told by its first line that is not blank.
_REGINA = re.compile(r"\s*<(\?xml|regina)")  # <?xml version="1.0"?>
_SNAPPEA = re.compile(r"\s*%\s*(Triangulation|Link Projection)\s*", re.I)  # % Triangulation
_NEXT_TRIANGULATION = re.compile(r"%[ \t]*Triangulation[ \t]*")  # that line again, further down


def read_file(
    path: str | os.PathLike[str],
    *,
    column: str | None = None,
    encoding: str | None = None,
    limit: int | None = None,
    cusped: bool = False,
) -> Iterator[Entry]:
    """Yield the file's first `limit` manifolds in order, or raise SourceError.

    `column` names the column of a table that holds the manifolds. `encoding` is for a text file
    that is not in Unicode. `cusped` says whether the run is about cusped manifolds, so that no
    name is missing a slope. The path "-" stands for standard input.
    """
    entry = None
    try:
        with ExitStack() as stack:
            is_piped = os.fspath(path) == "-" and not os.path.exists(path)
            opened = sys.stdin.buffer if is_piped else stack.enter_context(open(path, "rb"))
            file = _seekable(opened, stack)
            for entry in islice(_entries(file, Choices(column, cusped), encoding), limit):
                yield entry
    except SourceError as error:
        raise SourceError(f"{path}: {error}") from None
    except (gzip.BadGzipFile, EOFError, zlib.error, lzma.LZMAError) as error:
        raise SourceError(f"{path}: the compressed file is damaged: {error}") from None
    except MemoryError:  # an xz header may ask for gigabytes
        raise SourceError(f"{path}: there is not enough memory to read it") from None
    except OSError as error:
        raise SourceError(f"{path}: {error.strerror or error}") from None
    if entry is None:
        raise SourceError(f"{path}: there are no manifolds in this file")


def _seekable(file: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """The file, or a copy of a pipe, since we read it twice: to measure it, and for its rows."""
    if file.seekable():
        require_within(file=file.seek(0, os.SEEK_END))
        return file
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while chunk := file.read(CHUNK):
        copy.write(chunk)
        require_within(file=copy.tell())
    return copy


def _start(file: IO[bytes]) -> bytes:
    """The file's first bytes. It is left at its beginning."""
    file.seek(0)
    start = file.read(_START_BYTES)
    file.seek(0)
    return start


def _entries(file: IO[bytes], choices: Choices, encoding: str | None) -> Iterator[Entry]:
    """Decompress the file if need be, and hand it to the reader for its format."""
    start = _start(file)
    decompress = next((how for mark, how in _DECOMPRESSORS.items() if mark.match(start)), None)
    if decompress is not None:
        file = cast(IO[bytes], decompress(file))
        start = _start(file)
    is_compressed = decompress is not None
    if start.startswith(_PARQUET):
        from .formats.parquet import read_parquet  # pyarrow is slow to import

        if is_compressed:
            while file.read(CHUNK):
                require_within(expanded=file.tell())
        return read_parquet(file, choices)
    if start.startswith(_ZSTD):
        raise SourceError("this is compressed by zstd; use `zstd -dc FILE |` and `--input -`")
    if start.startswith((_ZIP, _OLD_EXCEL)):
        raise SourceError("this is a workbook or an archive; save the list as CSV")
    if records.begins_as_json(beginning(file)):
        return records.read_json(lines_of(file, encoding, is_compressed, is_json=True), choices)
    return _text_entries(lines_of(file, encoding, is_compressed), choices)


def _text_entries(lines: Iterator[str], choices: Choices) -> Iterator[Entry]:
    """Read a Regina file, a SnapPea file, a table or a list, as the first line of text says."""
    blank_lines = 0
    for first in lines:
        if first.strip():
            break
        blank_lines += 1
    else:
        return delimited.read_text([], choices)
    lines = chain([first], lines)
    is_snappea = _SNAPPEA.fullmatch(first)
    if not is_snappea and not _REGINA.match(first):
        # The blank lines are put back, so that messages give the right numbers of lines.
        return delimited.read_text(chain(repeat("", blank_lines), lines), choices)
    if choices.column is not None:
        raise SourceError("--column is for tables, and this is a Regina or SnapPea file")
    if is_snappea:
        return _snappea_files(lines)
    from .formats.packets import read_regina  # Regina is slow to import

    return read_regina(lines)


def _snappea_files(lines: Iterable[str]) -> Iterator[Entry]:
    """An entry for each of the SnapPea files that stand one after another in these lines."""
    part: list[str] = []
    size = 0
    for line in lines:
        if part and _NEXT_TRIANGULATION.fullmatch(line):
            yield Entry(*describe("\n".join(part)))
            part = []
            size = 0
        part.append(line)
        size += len(line) + len("\n")
        require_within(snappea=size)
    yield Entry(*describe("\n".join(part)))
