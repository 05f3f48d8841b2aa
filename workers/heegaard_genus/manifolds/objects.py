"""Live Regina and SnapPy objects as text that can be sent to another process."""

from __future__ import annotations

import sys
from typing import Any

from ..errors import InvalidManifold
from . import snappea
from .closed import require_size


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
    raise InvalidManifold(
        f"an object of type {type(obj).__name__} is not a manifold: give a signature, a name, "
        "a Regina Triangulation3 or a SnapPy Manifold"
    )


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
