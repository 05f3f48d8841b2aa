"""Whether a row's name, if it is from SnapPy's tables, is the manifold of the row's signature."""

from __future__ import annotations

import regina

from heegaard_genus.errors import CertificateError, InvalidManifold
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.notations import names, signatures
from heegaard_genus.inputs.notations.refusals import require_manifold

from . import censuses
from .matching import mismatch
from .name_match import Match
from .reading import load


def check_name(name: str | None, isosig: str, seed: int = 0) -> Match:
    """Say how the name belongs to the signature, or raise CertificateError.

    `seed` is that of the run which made the row. It only helps to find the match.

    >>> check_name("4_1", "cPcbbbiht").name
    'EXACT'
    >>> check_name("my knot", "cPcbbbiht").name
    'LABEL'
    """
    text = (name or "").strip()
    try:
        parsed = names.parse(text)
    except InvalidManifold:
        return Match.LABEL
    if not parsed.tabulated:
        return Match.LABEL
    try:
        row = _triangulation(isosig)
        if _is_stored(parsed, row):
            return Match.EXACT
        named = _triangulation(load(text, seed, with_cusps=True).isosig)
        reason = mismatch(named, row)
    except InvalidManifold as error:
        raise CertificateError(f"its name cannot be checked: {error}") from None
    if reason is not None:
        fault = f"its name and its isosig are not shown to be one manifold: {reason}"
        raise CertificateError(". ".join(filter(None, [fault, tables.note_on(parsed.base)])))
    return Match.ISOMETRY


def signature_mismatch(isosig: str, other: str) -> str | None:
    """None if the two signatures are shown to be of one manifold; otherwise the reason why not."""
    try:
        return mismatch(_triangulation(isosig), _triangulation(other))
    except InvalidManifold as error:
        return str(error)


def _triangulation(isosig: str) -> regina.Triangulation3:
    triangulation = signatures.decode(isosig)
    if triangulation is None:
        raise InvalidManifold("isosig is not a signature")
    require_manifold(triangulation)
    return triangulation


def _is_stored(name: names.Name, triangulation: regina.Triangulation3) -> bool:
    """SnapPy's signatures are not canonical, so we compare the triangulations and not the text."""
    is_filled = any(slope != (0, 0) for slope in name.slopes)
    if is_filled or (entry := censuses.stored(name.base)) is None:
        return False
    decorated, _volume = entry
    stored = signatures.decode(decorated.partition("_")[0])
    return stored is not None and stored.isIsomorphicTo(triangulation) is not None
