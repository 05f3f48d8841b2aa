"""From what a topologist has to a closed, connected, orientable triangulation.

Regina and SnapPy are imported inside functions: a supervising process needs neither, and a
Regina signature does not need SnapPy.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InvalidManifold
from . import closed, names, signatures, snappea
from .objects import describe

__all__ = ["Manifold", "describe", "load"]

_KEEP_UP_TO = 50  # tetrahedra; a small one-vertex triangulation is the user's own choice


@dataclass(frozen=True)
class Manifold:
    """A closed, connected, orientable triangulation, and its hyperbolic volume if known."""

    isosig: str
    volume: float | None = None


def load(text: str, seed: int = 0) -> Manifold:
    """Read a signature, a SnapPy name or a SnapPea file's contents, or raise InvalidManifold.

    Reseeds Regina and SnapPy, so the answer depends on the arguments alone. SnapPy only works
    in the main thread.
    """
    import regina

    text = text.strip()
    if not text:
        raise InvalidManifold("the input is empty")
    regina.RandomEngine.reseedWithDefault()
    if text.startswith("%"):
        file = snappea.parse(text)
        if file.triangulation.isClosed():
            return Manifold(closed.simplified(file.triangulation).isoSig())
        return _filled(file, seed)
    triangulation = signatures.decode(text)
    if triangulation is None:
        return _filled(names.parse(text), seed)
    closed.require_closed(triangulation)
    if triangulation.countVertices() > 1 or triangulation.size() > _KEEP_UP_TO:
        triangulation = closed.simplified(triangulation)
    return Manifold(triangulation.isoSig())


def _filled(source: names.Name | snappea.File, seed: int) -> Manifold:
    import snappy

    from . import fillings, volume

    snappy.SnapPy.set_rand_seed(seed % 2**31)
    cusped, slopes = source.open()
    triangulation = fillings.fill(cusped, slopes)
    recorded = volume.recorded(source.base, slopes) if isinstance(source, names.Name) else None
    return Manifold(triangulation.isoSig(), recorded or volume.computed(cusped))
