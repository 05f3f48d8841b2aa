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

    By `kind`, the surface is:

    - "heegaard": a Heegaard surface;
    - "one-sided": one-sided, with a compression body for complement. Tubing the boundary of its
      neighbourhood gives the Heegaard surface;
    - "stabilised": a Heegaard surface of a lens space, whose torus was not found. It is that torus
      with trivial handles added (Bonahon and Otal);
    - "connected-sum": a sphere. Crushing it leaves the manifolds of `summands`, and loses only
      summands of genus 1.
    """

    triangulation: regina.Triangulation3
    surface: regina.NormalSurface
    kind: str = "heegaard"
    summands: tuple[Splitting, ...] = ()

    @classmethod
    def along(cls, surface: regina.NormalSurface) -> Splitting:
        """The splitting that a Heegaard surface gives, or a one-sided surface."""
        kind = "heegaard" if surface.isTwoSided() else "one-sided"
        return cls(regina.Triangulation3(surface.triangulation()), surface, kind)

    def __repr__(self) -> str:
        """A sentence, in place of thousands of coordinates."""
        euler = self.surface.eulerChar().pythonValue()
        what = {
            "heegaard": f"Heegaard surface of genus {1 - euler // 2}",
            "stabilised": f"stabilised Heegaard surface of genus {1 - euler // 2}",
            "one-sided": f"one-sided surface that gives a splitting of genus {2 - euler}",
            "connected-sum": f"sphere that leaves {len(self.summands)} .summands",
        }[self.kind]
        return f"A {what}: .surface, in a .triangulation of {self.triangulation.size()} tetrahedra"

    def save(self, path: str | os.PathLike[str], label: str = "") -> None:
        """Write a Regina data file that holds the triangulation, with the surface under it."""
        contents = self.as_regina_file(label)
        with replacing(path) as file:
            file.write(contents)

    def as_regina_file(self, label: str) -> bytes:
        root = ElementTree.Element("regina", engine=regina.versionString())
        self._write(root, "".join(c if c.isprintable() else " " for c in label) or "Manifold")
        return ElementTree.tostring(root, "utf-8", xml_declaration=True)

    def _write(self, parent: ElementTree.Element, label: str) -> None:
        # Regina cannot make a list from one given surface, so we add that element ourselves.
        with scratch.removed_with_the_process(), tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "triangulation.rga")
            regina.make_packet(regina.Triangulation3(self.triangulation)).save(str(file), False)
            (packet,) = ElementTree.parse(file).getroot()
        name = f"tri{sum(1 for _ in parent.iter('tri'))}-{parent.get('id', '')}"
        packet.attrib |= {"label": label, "id": name}
        parent.append(packet)
        normal = self.surface.normal()
        coords = regina.NormalCoords.Standard if normal else regina.NormalCoords.AlmostNormal
        surfaces = ElementTree.SubElement(
            packet,
            "surfaces",
            tri=name,
            type=str(regina.NormalList.EmbeddedOnly.value | regina.NormalList.Custom.value),
            algorithm=str(regina.NormalAlg.Custom.value),
            coords=str(coords.value),
            label=f"{self.kind.capitalize()} surface",
        )
        vector = self.surface.vector()
        encoding = str(self.surface.encoding().intValue())
        element = ElementTree.SubElement(surfaces, "surface", enc=encoding, len=str(len(vector)))
        element.text = " ".join(f"{i} {value}" for i, value in enumerate(vector) if value != 0)
        for number, summand in enumerate(self.summands, 1):
            summand._write(packet, f"Summand {number}")


@dataclass(frozen=True)
class TunnelSystem:
    """Drilling out these edges of the triangulation leaves a handlebody."""

    triangulation: regina.Triangulation3
    edges: tuple[regina.Face3_1, ...]

    @classmethod
    def of(cls, tri: regina.Triangulation3, edges: list[int]) -> TunnelSystem:
        """From the edges' numbers in a certificate."""
        indices = Skeleton.of(tri).edges
        return cls(tri, tuple(tri.edge(indices[edge]) for edge in edges))
