"""Regina's data files, in the formats before and since Regina 7.

Regina keeps what it can of a damaged file without a word, and hands SnapPea data to a kernel that
may abort. So we walk the packet tree ourselves, and give Regina only the gluings to decode.
"""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import regina

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.manifolds import describe
from heegaard_genus.inputs.notations.refusals import MAX_TETRAHEDRA, require_size

from ..entry import Entry, SourceError
from ..limits import require_within

_DIAGRAM = ("crossings", "connections", "components")
_GLUINGS = (
    *_DIAGRAM,
    "simplex",
    "tetrahedra",
    "tet",
    "snappea",
)  # what we read of a packet's contents
_MOST_HELD = 4 * MAX_TETRAHEDRA  # XML elements in memory at once
_LONGEST_ELEMENT = 2**25  # characters without a tag, as in an attachment


def read_regina(lines: Iterable[str]) -> Iterator[Entry]:
    """Yield every triangulation in the packet tree, in order, under its label."""
    with tempfile.TemporaryDirectory() as folder:
        for packet, root in _packets(lines):
            label, text = packet.get("label", ""), packet.findtext("snappea") or packet.text or ""
            require_within(line=len(label), snappea=len(text))
            try:
                manifold = _manifold(packet, root, Path(folder, "packet.rga"))
                if manifold is not None:
                    name, description = describe(manifold)
                    yield Entry(label or name, description)
            except InvalidManifold as error:
                yield Entry(label, "", str(error))


def _packets(lines: Iterable[str]) -> Iterator[tuple[Element, Element]]:
    """Each packet that may be a row, with the root, once its own contents have been read.

    Those come before its child packets. Every other element is dropped as it ends.
    """
    path: list[Element] = []
    pending, held = None, 0
    for event, element in _events(lines):
        if event == "start":
            if not path and element.tag not in ("regina", "reginadata"):
                raise SourceError("this XML file is not a Regina data file")
            path.append(element)
            if len(path) > _MOST_HELD:
                raise SourceError(f"its elements are nested past the limit of {_MOST_HELD:,}")
            if element.tag in ("packet", "tri", "snappeadata", "link"):
                if pending is not None:
                    yield pending, path[0]
                # Regina's hidden copies, which other packets refer to, are not the user's.
                pending, held = None if any(e.tag == "anon" for e in path) else element, 0
            continue
        if element is pending:
            yield element, path[0]
            pending = None
        path.pop()
        held += element.tag in _GLUINGS
        if path and (element.tag not in _GLUINGS or held > _MOST_HELD):
            path[-1].remove(element)


def _events(lines: Iterable[str]) -> Iterator[tuple[str, Element]]:
    parser: Any = ElementTree.XMLPullParser(("start", "end"))
    waiting: list[str] = []
    size = quiet = 0  # characters waiting, and fed since the last event
    try:
        for number, line in enumerate(lines):
            if "<!DOCTYPE" in line:
                raise SourceError(
                    "this XML file has a document type, so it is not a Regina data file"
                )
            waiting.append((line if number else line.lstrip()) + "\n")
            size += len(line) + 1
            # Each feed parses an unfinished tag again from its start, so the feeds must grow.
            if size > quiet:
                parser.feed("".join(waiting))
                waiting, size, quiet = [], 0, quiet + size
                for event in parser.read_events():
                    quiet = 0
                    yield event
                if quiet > _LONGEST_ELEMENT:
                    raise SourceError(
                        f"an element is longer than the limit of {_LONGEST_ELEMENT >> 20} MiB"
                    )
        parser.feed("".join(waiting))
        parser.close()
        yield from parser.read_events()
    except ElementTree.ParseError as error:
        raise SourceError(f"the Regina data file is damaged: {error}") from None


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
        parts = [child for child in packet if child.tag in _DIAGRAM]
        return _decoded(packet, parts, root, scratch, regina.Link)
    if packet.tag == "tri" or "Triangulation" in kind:
        raise InvalidManifold("this packet is a triangulation, but not of dimension 3")
    return None


def _triangulation(packet: Element, root: Element, scratch: Path) -> object:
    gluings = [child for child in packet if child.tag in ("simplex", "tetrahedra")]
    listed = len(packet.findall("simplex") + packet.findall("tetrahedra/tet"))
    claimed = packet.get("size") or next((child.get("ntet", "") for child in gluings), "")
    require_size(int(claimed) if re.fullmatch("[0-9]{1,18}", claimed) else 0)
    if claimed != str(listed):
        raise InvalidManifold(f"this packet is damaged: it lists {listed} tetrahedra of {claimed}")
    return _decoded(packet, gluings, root, scratch, regina.Triangulation3)


def _decoded(
    packet: Element, parts: list[Element], root: Element, scratch: Path, kind: type
) -> object:
    alone = Element(root.tag, root.attrib)
    ElementTree.SubElement(alone, packet.tag, {**packet.attrib, "label": ""}).extend(parts)
    ElementTree.ElementTree(alone).write(scratch, encoding="utf-8", xml_declaration=True)
    decoded = regina.open(str(scratch))
    if not isinstance(decoded, kind):
        raise InvalidManifold("this packet is damaged: Regina cannot read it")
    return decoded
