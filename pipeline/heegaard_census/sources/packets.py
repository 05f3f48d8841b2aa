"""Regina's data files."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.manifolds import describe

from .entry import Entry, SourceError


def read_regina(text: str) -> list[Entry]:
    """Return every triangulation in the packet tree, in order, under its label."""
    import regina

    root = _parse(text)
    # Regina would pass these to the SnapPea kernel unchecked, so they wait for `load`.
    snappea = {}
    for element in root.iter():
        data = element.find("snappea")
        if data is not None:
            label, key = element.get("label", ""), f"snappea {len(snappea)} of {id(root)}"
            name, manifold = describe(data.text or "")
            snappea[key] = Entry(label or name, manifold)
            element.remove(data)
            element.set("label", key)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "input.rga")
        ElementTree.ElementTree(root).write(copy, encoding="utf-8", xml_declaration=True)
        tree = regina.open(str(copy))
    if tree is None:
        raise SourceError("Regina cannot read this data file")
    entries = [snappea.get(packet.label()) or _entry(packet) for packet in tree.subtree()]
    return [entry for entry in entries if entry is not None]


def _parse(text: str) -> ElementTree.Element:
    """Regina keeps what it can of a damaged file without a word, so check the whole first."""
    if "<!DOCTYPE" in text:
        raise SourceError("this XML file has a document type, so it is not a Regina data file")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise SourceError(f"the Regina data file is damaged: {error}") from None
    if root.tag not in ("regina", "reginadata"):
        raise SourceError("this XML file is not a Regina data file")
    return root


def _entry(packet: Any) -> Entry | None:
    import regina

    if isinstance(packet, regina.Triangulation3):
        try:
            return Entry(*describe(packet))
        except InvalidManifold as error:
            return Entry(packet.label(), "", str(error))
    if re.search("Triangulation|Link", type(packet).__name__):
        kind = packet.typeName()
        return Entry(packet.label(), "", f"this packet is a {kind}, not a 3-manifold triangulation")
    return None  # folders, notes, scripts and lists of surfaces
