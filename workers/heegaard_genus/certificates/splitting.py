"""What an upper certificate shows, as Regina objects for a user. No verdict depends on these."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import regina

from heegaard_genus.runtime import scratch
from heegaard_genus.runtime.files import replacing
from heegaard_genus.topology.triangulations.skeleton import Skeleton


@dataclass(frozen=True, repr=False)
class Splitting:
    """A triangulation of the manifold, and a normal or almost normal surface in it.

    Attributes:
        triangulation: The triangulation. It need not be that of the row's `isosig`.
        surface: The surface.
        kind: What the surface is.

            - "heegaard": a Heegaard surface.
            - "one-sided": a one-sided surface, whose complement is a compression body. Adding a
              tube to the boundary of its neighbourhood gives the Heegaard surface.
            - "stabilised": a Heegaard surface of a lens space, whose torus was not found. It is
              that torus with trivial handles added (Bonahon and Otal).
            - "connected-sum": a sphere. Crushing it leaves the manifolds of `summands`, and loses
              only summands of genus 1.
            - "parent": as "heegaard", but `triangulation` is of a *parent*, which is the manifold
              with a curve drilled out. The side with the cusp is a handlebody once that is filled.
        summands: For a connected sum, a splitting of each manifold that the crushing leaves.

    >>> from heegaard_genus import genus
    >>> splitting = genus("m003(-3,1)").splitting()
    >>> splitting.kind, splitting.surface.isTwoSided(), splitting.triangulation.isClosed()
    ('heegaard', True, True)
    """

    triangulation: regina.Triangulation3
    surface: regina.NormalSurface
    kind: str = "heegaard"
    summands: tuple[Splitting, ...] = ()

    @classmethod
    def along(cls, surface: regina.NormalSurface) -> Splitting:
        """Wrap a surface that is known to give a splitting. Nothing is checked.

        Args:
            surface: A Heegaard surface, or a one-sided surface with a compression body outside it.

        Returns:
            The splitting, of kind "heegaard" or "one-sided", with a copy of the triangulation.

        >>> import regina
        >>> from heegaard_genus import Splitting
        >>> sphere = regina.Example3.threeSphere()
        >>> Splitting.along(sphere.vertex(0).linkingSurface())
        A Heegaard surface of genus 0: ...
        """
        kind = "heegaard" if surface.isTwoSided() else "one-sided"
        return cls(regina.Triangulation3(surface.triangulation()), surface, kind)

    def __repr__(self) -> str:
        """A sentence, in place of thousands of coordinates."""
        euler = self.surface.eulerChar().pythonValue()
        what = {
            "heegaard": f"Heegaard surface of genus {1 - euler // 2}",
            "stabilised": f"stabilised Heegaard surface of genus {1 - euler // 2}",
            "one-sided": f"one-sided surface that gives a splitting of genus {2 - euler}",
            "parent": f"Heegaard surface of genus {1 - euler // 2}, with a curve drilled out",
            "connected-sum": f"sphere that leaves {len(self.summands)} .summands",
        }[self.kind]
        return f"A {what}: .surface, in a .triangulation of {self.triangulation.size()} tetrahedra"

    def save(self, path: str | os.PathLike[str], label: str = "") -> None:
        """Write a Regina data file that holds the triangulation, with the surface under it.

        Args:
            path: The file, whose name should end in .rga.
            label: The triangulation's label in the file. If it is empty, that is "Manifold".

        Raises:
            OSError: The file cannot be written. Any earlier file is left as it was.

        >>> import regina
        >>> from heegaard_genus import genus
        >>> genus("m003(-3,1)").splitting().save("weeks.rga", "Weeks")
        >>> [packet.label() for packet in regina.open("weeks.rga").subtree()][-2:]
        ['Weeks', 'Heegaard surface']
        """
        contents = self.as_regina_file(label)
        with replacing(path) as file:
            file.write(contents)

    def as_regina_file(self, label: str) -> bytes:
        """The contents of the file that `save` writes.

        Args:
            label: The triangulation's label in the file. If it is empty, that is "Manifold".

        Returns:
            Regina's XML, uncompressed.

        >>> from heegaard_genus import genus
        >>> b'label="Weeks"' in genus("m003(-3,1)").splitting().as_regina_file("Weeks")
        True
        """
        root = ElementTree.Element("regina", engine=regina.versionString())
        printable_label = "".join(c if c.isprintable() else " " for c in label)
        self._add_packets(root, printable_label or "Manifold")
        return ElementTree.tostring(root, "utf-8", xml_declaration=True)

    def _add_packets(self, parent: ElementTree.Element, label: str) -> None:
        """Add the triangulation under `parent`, and the surface and any summands under that."""
        packet = _triangulation_packet(self.triangulation)
        # A list of surfaces names its triangulation by an id, which must be unique in the file.
        triangulations_so_far = len(list(parent.iter("tri")))
        packet_id = f"tri{triangulations_so_far}-{parent.get('id', '')}"
        packet.attrib |= {"label": label, "id": packet_id}
        parent.append(packet)
        packet.append(_surface_packet(self.surface, packet_id, f"{self.kind.capitalize()} surface"))
        for number, summand in enumerate(self.summands, 1):
            summand._add_packets(packet, f"Summand {number}")


def _triangulation_packet(tri: regina.Triangulation3) -> ElementTree.Element:
    """Regina's own XML for a triangulation, which it writes only to a file."""
    with scratch.removed_with_the_process(), tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "triangulation.rga")
        compressed = False
        regina.make_packet(regina.Triangulation3(tri)).save(str(file), compressed)
        (packet,) = ElementTree.parse(file).getroot()
    return packet


def _surface_packet(surface: regina.NormalSurface, tri_id: str, label: str) -> ElementTree.Element:
    """The XML for a list of just this surface. Regina cannot make such a list, so we write it."""
    coords = regina.NormalCoords.Standard if surface.normal() else regina.NormalCoords.AlmostNormal
    packet = ElementTree.Element(
        "surfaces",
        tri=tri_id,
        type=str(regina.NormalList.EmbeddedOnly.value | regina.NormalList.Custom.value),
        algorithm=str(regina.NormalAlg.Custom.value),
        coords=str(coords.value),
        label=label,
    )
    vector = surface.vector()
    encoding = str(surface.encoding().intValue())
    element = ElementTree.SubElement(packet, "surface", enc=encoding, len=str(len(vector)))
    element.text = " ".join(f"{i} {value}" for i, value in enumerate(vector) if value != 0)
    return packet


@dataclass(frozen=True)
class TunnelSystem:
    """Edges of a triangulation that are tunnels: drilling them out leaves a handlebody.

    Attributes:
        triangulation: An ideal triangulation of the manifold.
        edges: The tunnels, as Regina's edges of that triangulation.

    >>> from heegaard_genus import tunnel_number
    >>> system = tunnel_number("4_1").tunnels()
    >>> system.triangulation.size(), [edge.degree() for edge in system.edges]
    (2, [6])
    """

    triangulation: regina.Triangulation3
    edges: tuple[regina.Face3_1, ...]


def tunnel_system(tri: regina.Triangulation3, edges: list[int]) -> TunnelSystem:
    """The tunnels with these numbers. A certificate numbers edges as `Skeleton` does."""
    index_in_regina = Skeleton.of(tri).edges
    return TunnelSystem(tri, tuple(tri.edge(index_in_regina[edge]) for edge in edges))
