"""Live Regina and SnapPy objects as text that can be sent to another process."""

from __future__ import annotations

import sys
from numbers import Integral
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.links import codes
from heegaard_genus.inputs.links.planar import ARCS_AT_A_CROSSING, PD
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
    if code := _pd_code(obj):
        return describe(codes.written(code))
    raise InvalidManifold(
        f"an object of type {type(obj).__name__} is not a manifold: give a signature, a name, "
        "a Regina Triangulation3, a SnapPy Manifold, a link, or a PD code with four integers "
        "in each row"
    )


def _pd_code(obj: object) -> PD | None:
    """The object as a PD code, if it is a list, a tuple or a NumPy array of crossings."""
    numpy = sys.modules.get("numpy")
    sequences = (list, tuple, numpy.ndarray) if numpy else (list, tuple)

    def items(sequence: Any) -> Any:
        has_items = isinstance(sequence, sequences) and getattr(sequence, "ndim", 1) > 0
        return sequence if has_items else ()

    code = []
    for crossing in map(items, items(obj)):
        if len(crossing) != ARCS_AT_A_CROSSING or not all(map(_is_whole, crossing)):
            return None
        code.append([int(label) for label in crossing])
    return code


def _is_whole(label: object) -> bool:
    """Whether it is an integer, even as a float, which is how `numpy.loadtxt` reads one."""
    return isinstance(label, Integral) or (isinstance(label, float) and label.is_integer())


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
