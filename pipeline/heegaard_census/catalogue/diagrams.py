"""Remake the packaged copy of KnotInfo's and LinkInfo's diagrams, from database_knotinfo.

Run it as `python -m heegaard_census.catalogue.diagrams`. It copies names and PD codes only.
"""

from __future__ import annotations

import lzma
import re
from collections.abc import Iterator
from importlib.metadata import version

from heegaard_genus.inputs.links import knotinfo, tables

_LABEL = re.compile(r"\d+")  # each number of [[1,5,2,4],[3,1,4,6],[5,3,6,2]]


def lines() -> Iterator[str]:
    """The file's lines, in the form that `heegaard_genus.inputs.links.knotinfo` describes."""
    from database_knotinfo import link_list

    yield "# PD codes from KnotInfo and LinkInfo, by Charles Livingston and Allison H. Moore,"
    yield f"# https://knotinfo.org, as in database_knotinfo {version('database_knotinfo')} (GPL)."
    for knot in link_list()[1:]:  # the first row holds the headings
        if knot["pd_notation"]:  # the unknot has none
            names = (tables.respelt(knot[column]) for column in ("name", "dt_name"))
            yield _line(list(dict.fromkeys(names)), knot["pd_notation"])
    for link in link_list(proper_links=True)[1:]:
        names_of_link = [link["name"]]
        directions = link["name"].partition("{")[2]  # a name is as L6a4{0,1}
        if "1" not in directions:  # no component is reversed
            names_of_link.append(link["name_unoriented"])
        yield _line(names_of_link, link["pd_notation_vector"])


def _line(names: list[str], code: str) -> str:
    return " ".join(names) + "\t" + " ".join(_LABEL.findall(code))


if __name__ == "__main__":
    knotinfo.FILE.write_bytes(lzma.compress("\n".join(lines()).encode()))
