"""KnotInfo's and LinkInfo's own diagrams, which fix the handedness of their knots and links.

They are the work of Charles Livingston and Allison H. Moore, https://knotinfo.org.
`heegaard_census.catalogue.diagrams` makes the file. Each of its lines has the names of one diagram,
a tab, and the labels of its PD code.
"""

from __future__ import annotations

import lzma
from functools import cache
from pathlib import Path

from .planar import ARCS_AT_A_CROSSING, PD

FILE = Path(__file__).with_name("knotinfo.txt.xz")


def diagram(name: str) -> PD | None:
    """The PD code for a name such as 3_1, K11n34, L5a1 or L5a1{0}, or None if it is not listed."""
    if name not in _labels():
        return None
    labels = [int(label) for label in _labels()[name].split()]
    starts = range(0, len(labels), ARCS_AT_A_CROSSING)
    return [labels[start : start + ARCS_AT_A_CROSSING] for start in starts]


@cache
def _labels() -> dict[str, str]:
    """For each name in the file, the labels of its PD code, still as text."""
    found: dict[str, str] = {}
    for line in lzma.decompress(FILE.read_bytes()).decode().splitlines():
        if not line.startswith("#"):
            names, labels = line.split("\t")
            found.update(dict.fromkeys(names.split(), labels))
    return found
