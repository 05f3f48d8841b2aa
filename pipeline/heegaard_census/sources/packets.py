"""Regina's data files, in the formats before and since Regina 7.

Regina keeps what it can of a damaged file without a word, and hands SnapPea data to a kernel that
may abort. So we walk the packet tree ourselves, and give Regina only the gluings to decode.
"""

from __future__ import annotations

import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.manifolds import describe
from heegaard_genus.manifolds.closed import require_size

from .entry import Entry, SourceError


def read_regina(text: str) -> list[Entry]:
    """Return every triangulation in the packet tree, in order, under its label."""
    root = _parse(text)
    entries = []
    # Regina's hidden copies, which other packets refer to, are not the user's manifolds.
    hidden = {element for anon in root.iter("anon") for element in anon.iter()}
    with tempfile.TemporaryDirectory() as folder:
        for packet in root.iter():
            if packet in hidden:
                continue
            label = packet.get("label", "")
            try:
                manifold = _manifold(packet, root, Path(folder, "packet.rga"))
                if manifold is not None:
                    name, description = describe(manifold)
                    entries.append(Entry(label or name, description))
            except InvalidManifold as error:
                entries.append(Entry(label, "", str(error)))
    return entries


def _parse(text: str) -> Element:
    if "<!DOCTYPE" in text:
        raise SourceError("this XML file has a document type, so it is not a Regina data file")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise SourceError(f"the Regina data file is damaged: {error}") from None
    if root.tag not in ("regina", "reginadata"):
        raise SourceError("this XML file is not a Regina data file")
    return root


def _manifold(packet: Element, root: Element, scratch: Path) -> object | None:
    """Return what `describe` takes, or None for folders, notes, scripts and lists of surfaces."""
    old_type = packet.get("typeid") if packet.tag == "packet" else None
    if packet.tag == "snappeadata":
        return packet.text or ""
    if old_type == "16":
        return packet.findtext("snappea", "")
    if old_type == "3" or (packet.tag == "tri" and packet.get("dim") == "3"):
        return _triangulation(packet, root, scratch)
    kind = packet.get("type", "") if old_type else ""
    if packet.tag == "link" or kind == "Link":
        raise InvalidManifold("this packet is a link: fill its complement in SnapPy")
    if packet.tag == "tri" or "Triangulation" in kind:
        raise InvalidManifold("this packet is a triangulation, but not of dimension 3")
    return None


def _triangulation(packet: Element, root: Element, scratch: Path) -> object:
    import regina

    gluings = [child for child in packet if child.tag in ("simplex", "tetrahedra")]
    listed = len(packet.findall("simplex") + packet.findall("tetrahedra/tet"))
    claimed = packet.get("size") or next((child.get("ntet") for child in gluings), None)
    if claimed != str(listed):
        raise InvalidManifold(f"this packet is damaged: it lists {listed} tetrahedra of {claimed}")
    require_size(listed)
    alone = Element(root.tag, root.attrib)
    ElementTree.SubElement(alone, packet.tag, {**packet.attrib, "label": ""}).extend(gluings)
    ElementTree.ElementTree(alone).write(scratch, encoding="utf-8", xml_declaration=True)
    triangulation = regina.open(str(scratch))
    if not isinstance(triangulation, regina.Triangulation3):
        raise InvalidManifold("this packet is damaged: Regina cannot read it")
    return triangulation
