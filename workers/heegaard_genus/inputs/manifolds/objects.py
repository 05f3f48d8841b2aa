"""Live Regina and SnapPy objects as text that can be sent to another process."""

from __future__ import annotations

import sys
from numbers import Integral
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.links.planar import ARCS_AT_A_CROSSING
from heegaard_genus.inputs.notations import snappea
from heegaard_genus.inputs.notations.refusals import require_size

# Tetrahedra, up to which we use Regina's usual signature. That takes quadratic time, and no time
# limit applies here. Its signature by edge degrees is quicker, and is decoded in the same way.
_USUAL_SIGNATURE_UP_TO = 200


def describe(obj: object) -> tuple[str, str]:
    """Return a name for the manifold, and text that `load` reads. The object is not changed.

    >>> describe([[4, 1, 3, 2], [2, 3, 1, 4]])
    ('PD[X[4,1,3,2],X[2,3,1,4]]', 'PD[X[4,1,3,2],X[2,3,1,4]]')
    """
    if isinstance(obj, str):
        text = obj.strip()
        name = snappea.title(text) if text.startswith("%") else text
        return name, text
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
        return _label(obj) or text, text
    if isinstance(obj, list | tuple) and obj and all(_is_crossing(item) for item in obj):
        return describe(codes.written([[int(label) for label in item] for item in obj]))
    raise InvalidManifold(
        f"an object of type {type(obj).__name__} is not a manifold: give a signature, a name, "
        "a Regina Triangulation3, a SnapPy Manifold, a link or a PD code"
    )


def _is_crossing(item: object) -> bool:
    """Whether it is four integers, as a crossing of a PD code is."""
    if not isinstance(item, list | tuple) or len(item) != ARCS_AT_A_CROSSING:
        return False
    return all(isinstance(label, Integral) for label in item)


def _label(obj: Any) -> str:
    """The label that an object has in one of Regina's data files, or "" if it is from none."""
    import regina

    return obj.label() if isinstance(obj, regina.Packet) else ""


def _describe_regina(triangulation: Any) -> tuple[str, str]:
    import regina

    require_size(triangulation.size())
    label = _label(triangulation)
    if isinstance(triangulation, regina.SnapPeaTriangulation) and not triangulation.isNull():
        # Its signature would leave out the Dehn fillings.
        text = triangulation.snapPea()
        return label or snappea.title(text), text
    if triangulation.size() <= _USUAL_SIGNATURE_UP_TO:
        signature = triangulation.isoSig()
    else:
        signature = triangulation.isoSig_EdgeDegrees()
    return label or signature, signature


def _describe_snappy(manifold: Any) -> tuple[str, str]:
    if manifold.num_tetrahedra() == 0:
        raise InvalidManifold("the triangulation is empty")
    require_size(manifold.num_tetrahedra())
    # The text is the whole file, since the name survives changes to the gluings and curves.
    return repr(manifold), manifold._to_string()
