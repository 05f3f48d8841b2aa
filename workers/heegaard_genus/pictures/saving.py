"""Turning a Matplotlib figure into a file's contents, which are the same on every run."""

from __future__ import annotations

import io

from heegaard_genus.runtime import scratch

# Without a home that it can write in, Matplotlib makes a temporary folder as it is imported.
with scratch.removed_with_the_process():
    from matplotlib import rc_context
    from matplotlib.figure import Figure

_DOTS_PER_INCH = 150


def saved(figure: Figure, file_format: str) -> bytes:
    """The contents of a figure's file, with no date or random name that would vary between runs."""
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    with rc_context({"svg.hashsalt": "heegaard"}):
        figure.savefig(buffer, format=file_format, dpi=_DOTS_PER_INCH, metadata=undated)
    return buffer.getvalue()
