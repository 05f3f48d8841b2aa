"""Regina's data files, in the formats before and since Regina 7.

A file is an XML tree of *packets*, each of which is a triangulation, a link, a note or the like.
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
from ..limits import MIB, require_within

# The tags of XML elements. Before Regina 7, every packet was a <packet> with a `typeid`.
_ROOT_TAGS = ("regina", "reginadata")
_PACKET_TAGS = ("packet", "tri", "snappeadata", "link")
_DIAGRAM_TAGS = ("crossings", "connections", "components")
_CONTENT_TAGS = (*_DIAGRAM_TAGS, "simplex", "tetrahedra", "tet", "snappea")  # all that we read
_OLD_TRIANGULATION_TYPE = "3"
_OLD_SNAPPEA_TYPE = "16"

_MOST_HELD = 4 * MAX_TETRAHEDRA  # XML elements in memory at once
_LONGEST_ELEMENT = 32 * MIB  # characters without a tag, as in an attachment
_SIZE = re.compile("[0-9]{1,18}")  # the 9 of <tri size="9">


def read_regina(lines: Iterable[str]) -> Iterator[Entry]:
    """Yield every triangulation and link in the packet tree, in order, under its label."""
    with tempfile.TemporaryDirectory() as folder:
        for packet, root in _packets(lines):
            label = packet.get("label", "")
            text = packet.findtext("snappea") or packet.text or ""
            require_within(line=len(label), snappea=len(text))
            try:
                manifold = _manifold(packet, root, Path(folder, "packet.rga"))
                if manifold is not None:
                    name, description = describe(manifold)
                    yield Entry(label or name, description)
            except InvalidManifold as error:
                yield Entry(label, "", str(error))


def _packets(lines: Iterable[str]) -> Iterator[tuple[Element, Element]]:
    """Yield each packet that may be a row, and the file's root, once its contents have been read.

    A packet's contents come before its child packets, so it is complete when it ends or when its
    first child starts. To bound the memory, every other element is dropped as it ends.
    """
    path: list[Element] = []  # the elements that are open, from the root down
    pending = None  # the packet whose contents are being read
    held = 0  # elements of those contents
    for event, element in _events(lines):
        if event == "start":
            if not path and element.tag not in _ROOT_TAGS:
                raise SourceError("this XML file is not a Regina data file")
            path.append(element)
            if len(path) > _MOST_HELD:
                raise SourceError(f"its elements are nested past the limit of {_MOST_HELD:,}")
            if element.tag in _PACKET_TAGS:
                if pending is not None:
                    yield pending, path[0]
                # Regina's hidden copies, which other packets refer to, are not the user's.
                is_hidden = any(ancestor.tag == "anon" for ancestor in path)
                pending = None if is_hidden else element
                held = 0
        else:
            if element is pending:
                yield element, path[0]
                pending = None
            path.pop()
            if element.tag in _CONTENT_TAGS and held < _MOST_HELD:
                held += 1
            elif path:
                path[-1].remove(element)


def _events(lines: Iterable[str]) -> Iterator[tuple[str, Element]]:
    """Yield ("start", element) and ("end", element) as each XML element opens and closes."""
    parser: Any = ElementTree.XMLPullParser(("start", "end"))
    waiting: list[str] = []  # the lines that the parser has not been fed
    waiting_size = 0
    fed_since_an_event = 0  # characters
    try:
        for index, line in enumerate(lines):
            if "<!DOCTYPE" in line:  # which could define entities that expand without bound
                raise SourceError(
                    "this XML file has a document type, so it is not a Regina data file"
                )
            waiting.append((line.lstrip() if index == 0 else line) + "\n")
            waiting_size += len(line) + len("\n")
            # Each feed parses an unfinished tag again from its start, so the feeds must grow.
            if waiting_size <= fed_since_an_event:
                continue
            parser.feed("".join(waiting))
            fed_since_an_event += waiting_size
            waiting = []
            waiting_size = 0
            for event in parser.read_events():
                fed_since_an_event = 0
                yield event
            if fed_since_an_event > _LONGEST_ELEMENT:
                raise SourceError(
                    f"an element is longer than the limit of {_LONGEST_ELEMENT // MIB} MiB"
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
    if old_type == _OLD_SNAPPEA_TYPE:
        return packet.findtext("snappea", "")
    if old_type == _OLD_TRIANGULATION_TYPE or (packet.tag == "tri" and packet.get("dim") == "3"):
        return _triangulation(packet, root, scratch)
    old_type_name = packet.get("type", "") if old_type else ""
    if packet.tag == "link" or old_type_name == "Link":
        parts = [child for child in packet if child.tag in _DIAGRAM_TAGS]
        return _decoded(packet, parts, root, scratch, regina.Link)
    if packet.tag == "tri" or "Triangulation" in old_type_name:
        raise InvalidManifold("this packet is a triangulation, but not of dimension 3")
    return None


def _triangulation(packet: Element, root: Element, scratch: Path) -> object:
    """Regina's triangulation, if the packet lists as many tetrahedra as it claims to have."""
    gluings = [child for child in packet if child.tag in ("simplex", "tetrahedra")]
    listed = len(packet.findall("simplex") + packet.findall("tetrahedra/tet"))
    claimed = packet.get("size") or next((child.get("ntet", "") for child in gluings), "")
    if _SIZE.fullmatch(claimed):
        require_size(int(claimed))
    if claimed != str(listed):
        raise InvalidManifold(f"this packet is damaged: it lists {listed} tetrahedra of {claimed}")
    return _decoded(packet, gluings, root, scratch, regina.Triangulation3)


def _decoded(
    packet: Element, parts: list[Element], root: Element, scratch: Path, expected: type
) -> object:
    """Have Regina read a `scratch` file that holds only these `parts` of this one packet."""
    alone = Element(root.tag, root.attrib)
    ElementTree.SubElement(alone, packet.tag, {**packet.attrib, "label": ""}).extend(parts)
    ElementTree.ElementTree(alone).write(scratch, encoding="utf-8", xml_declaration=True)
    decoded = regina.open(str(scratch))
    if not isinstance(decoded, expected):
        raise InvalidManifold("this packet is damaged: Regina cannot read it")
    return decoded
