"""Live Regina and SnapPy objects as text that can be sent to another process."""

from __future__ import annotations

import sys
from numbers import Integral
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.notations import snappea
from heegaard_genus.inputs.notations.refusals import require_size


def describe(obj: object) -> tuple[str, str]:
    """Return a name for the manifold, and text that `load` reads. The object is not changed."""
    if isinstance(obj, str):
        text = obj.strip()
        return (snappea.title(text) if text.startswith("%") else text), text
    # Whoever holds such an object has imported its library already.
    regina, snappy = sys.modules.get("regina"), sys.modules.get("snappy")
    if regina and isinstance(obj, regina.Triangulation3):
        return _describe_regina(obj)
    if snappy and isinstance(obj, snappy.Triangulation | snappy.TriangulationHP):
        return _describe_snappy(obj)
    spherogram = sys.modules.get("spherogram")
    if spherogram and isinstance(obj, spherogram.Link):
        text = codes.written(obj.PD_code(), obj.unlinked_unknot_components)
        return getattr(obj, "name", None) or text, text
    if regina and isinstance(obj, regina.Link):
        if obj.isEmpty():
            raise InvalidManifold("the link is empty")
        text = codes.written(obj.pdData(), obj.countTrivialComponents())
        return (obj.label() if isinstance(obj, regina.Packet) else "") or text, text
    if isinstance(obj, list | tuple) and obj and all(_is_crossing(item) for item in obj):
        return describe(codes.written([[int(label) for label in item] for item in obj]))
    raise InvalidManifold(
        f"an object of type {type(obj).__name__} is not a manifold: give a signature, a name, "
        "a Regina Triangulation3, a SnapPy Manifold, a link or a PD code"
    )


def _is_crossing(item: object) -> bool:
    four = isinstance(item, list | tuple) and len(item) == 4
    return four and all(isinstance(label, Integral) for label in item)  # type: ignore[attr-defined]


def _describe_regina(triangulation: Any) -> tuple[str, str]:
    import regina

    require_size(triangulation.size())
    label = triangulation.label() if isinstance(triangulation, regina.Packet) else ""
    if isinstance(triangulation, regina.SnapPeaTriangulation) and not triangulation.isNull():
        # Its signature would leave out the Dehn fillings.
        text = triangulation.snapPea()
        return label or snappea.title(text), text
    # The usual signature takes quadratic time, and here no time limit applies.
    large = triangulation.size() > 200
    signature = triangulation.isoSig_EdgeDegrees() if large else triangulation.isoSig()
    return label or signature, signature


def _describe_snappy(manifold: Any) -> tuple[str, str]:
    if manifold.num_tetrahedra() == 0:
        raise InvalidManifold("the triangulation is empty")
    require_size(manifold.num_tetrahedra())
    # Never the name: it survives changes to the triangulation and to the peripheral curves.
    return repr(manifold), manifold._to_string()
