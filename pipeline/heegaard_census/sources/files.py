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
from itertools import chain, islice
from typing import IO, cast

from heegaard_genus.inputs.manifolds import describe

from .columns import Choices
from .entry import Entry, SourceError
from .formats import delimited
from .formats.decoding import CHUNK, lines_of
from .limits import require_within

_COMPRESSED: dict[bytes, Callable[[IO[bytes]], object]] = {
    rb"\x1f\x8b": gzip.open,  # as Regina's own files are
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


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
    that is not in Unicode. The path "-" stands for standard input.
    """
    entry = None
    try:
        with ExitStack() as stack:
            piped = os.fspath(path) == "-" and not os.path.exists(path)
            file = _seekable(
                sys.stdin.buffer if piped else stack.enter_context(open(path, "rb")), stack
            )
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
    file.seek(0)
    start = file.read(10)
    file.seek(0)
    return start


def _entries(file: IO[bytes], choices: Choices, encoding: str | None) -> Iterator[Entry]:
    openers = [opener for mark, opener in _COMPRESSED.items() if re.match(mark, _start(file))]
    if compressed := bool(openers):
        file = cast(IO[bytes], openers[0](file))
    if _start(file).startswith(b"PAR1"):
        from .formats.parquet import read_parquet  # pyarrow is slow to import

        while compressed and file.read(CHUNK):
            require_within(expanded=file.tell())
        return read_parquet(file, choices)
    if _start(file).startswith(b"\x28\xb5\x2f\xfd"):
        raise SourceError("this is compressed by zstd; use `zstd -dc FILE |` and `--input -`")
    if _start(file).startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise SourceError("this is a workbook or an archive; save the list as CSV")
    lines, blank = lines_of(file, encoding, compressed), 0
    while not (first := next(lines, "#")).strip():
        blank += 1
    lines = chain(("" for _ in range(blank)), [first], lines)
    is_regina = re.match(r"\s*<(\?xml|regina)", first)
    is_snappea = re.fullmatch(r"\s*%\s*(Triangulation|Link Projection)\s*", first, re.I)
    if not (is_regina or is_snappea):
        return delimited.read_text(lines, choices)
    if choices.column is not None:
        raise SourceError("--column is for tables, and this is a Regina or SnapPea file")
    lines = islice(lines, blank, None)
    if is_snappea:
        return _snappea_files(lines)
    from .formats.packets import read_regina  # Regina is slow to import

    return read_regina(lines)


def _snappea_files(lines: Iterable[str]) -> Iterator[Entry]:
    part: list[str] = []
    size = 0
    for line in lines:
        if part and re.fullmatch(r"%[ \t]*Triangulation[ \t]*", line):
            yield Entry(*describe("\n".join(part)))
            part, size = [], 0
        part.append(line)
        size += len(line) + 1
        require_within(snappea=size)
    yield Entry(*describe("\n".join(part)))
