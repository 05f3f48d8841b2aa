"""A splitting rebuilt from its certificate, as Regina objects or a Regina file."""

from __future__ import annotations

import os
import tempfile
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

import regina

from ..bound import Certificate
from ..check.closed.upper import certified_surface
from ..check.reading import surface, triangulation
from ..runtime import scratch
from ..runtime.files import replacing
from ..triangulations.ideal import closure_of, near_side
from ..triangulations.skeleton import Skeleton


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
        contents = self._contents(label)
        with replacing(path) as file:
            file.write(contents)

    def _contents(self, label: str) -> bytes:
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


def rebuild(isosig: str, certificate: Certificate) -> Splitting:
    """The splitting that an upper certificate describes."""
    tri, kind = triangulation(isosig, certificate), certificate["kind"]
    if kind == "connected-sum":
        summands = tuple(rebuild(part["isosig"], part) for part in certificate["summands"])
        return Splitting(tri, surface(tri, certificate["sphere"]), kind, summands)
    if kind in ("sphere", "genus-1"):
        return Splitting(tri, tri.vertex(0).linkingSurface())
    if kind == "edge-closure" and tri.isIdeal():
        tri, skeleton = near_side(tri, certificate.get("far", ()))
        cut = _around_subcomplex(tri, skeleton, closure_of(skeleton, certificate["edges"]) or [])
    elif kind == "drilling":
        whole = Skeleton.of(tri)
        drilled = replace(whole, edges=[whole.edges[edge] for edge in certificate["edges"]])
        cut = _around_subcomplex(tri, drilled, [])
    elif kind in ("edge-closure", "cyclic"):
        cut = _around_subcomplex(tri, Skeleton.of(tri), certificate["triangles"])
    else:
        cut = certified_surface(tri, certificate)
    sides = "heegaard" if cut.isTwoSided() else "one-sided"
    if kind == "cyclic" and cut.eulerChar() < 0:
        sides = "stabilised"
    return Splitting(regina.Triangulation3(cut.triangulation()), cut, sides)


def _around_subcomplex(
    tri: regina.Triangulation3, skeleton: Skeleton, used: list[int]
) -> regina.NormalSurface:
    """The boundary of a neighbourhood of the skeleton's edges and these triangles.

    It is normal in the barycentric subdivision, where it parts the centres of the subcomplex's
    cells from the others.
    """
    edges = set(skeleton.edges)
    vertices = {tri.edge(edge).vertex(end).index() for edge in edges for end in (0, 1)}
    triangles = {index for index, number in skeleton.numbers.items() if number in used}
    vector = []
    for tet in tri.tetrahedra():
        # Vertices p[0] to p[3] of a piece are the centres of cells of dimension 0 to 3.
        for p in permutations(range(4)):
            discs = [0] * 7
            if tet.triangle(p[3]).index() in triangles:
                discs[p[3]] = 1
            elif tet.edge(p[0], p[1]).index() in edges:
                discs[3 + (p[0] ^ p[1])] = 1
            elif tet.vertex(p[0]).index() in vertices:
                discs[p[0]] = 1
            vector += discs
    fine = regina.Triangulation3(tri)
    fine.subdivide()
    return regina.NormalSurface(fine, regina.NormalCoords.Standard, vector)
