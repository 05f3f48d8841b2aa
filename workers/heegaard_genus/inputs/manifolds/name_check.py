"""Whether a row's name, if it is from SnapPy's tables, is the manifold of the row's signature."""

from __future__ import annotations

import regina

from heegaard_genus.errors import CertificateError, InvalidManifold
from heegaard_genus.inputs.grammar.parsing import parsed_name
from heegaard_genus.inputs.links import tables
from heegaard_genus.inputs.notations import names, signatures
from heegaard_genus.inputs.notations.refusals import require_manifold

from . import censuses
from .matching import mismatch
from .name_match import Match
from .reading import load


def check_name(name: str | None, isosig: str, seed: int = 0) -> Match:
    """Show that a row's name and its signature are of one manifold, and say how that was shown.

    The manifold is built afresh from the name. Either the row has the very triangulation in
    SnapPy's table, or `matching` leads the two to a common triangulation. If neither is so, this
    raises CertificateError, which does not prove that they differ. A name that does not have the
    form of one in SnapPy's tables is a mere label, and is not checked.

    `seed` is that of the run which made the row. It only helps to find the match.

    >>> check_name("4_1", "cPcbbbiht").name
    'EXACT'
    >>> check_name("my knot", "cPcbbbiht").name
    'LABEL'
    """
    text = (name or "").strip()
    parsed = parsed_name(text)
    if parsed is None or not parsed.tabulated:
        return Match.LABEL
    try:
        in_the_row = _triangulation(isosig)
        if _is_stored(parsed, in_the_row):
            return Match.EXACT
        named = _triangulation(load(text, seed, with_cusps=True).isosig)
        reason = mismatch(named, in_the_row)
    except InvalidManifold as error:
        raise CertificateError(f"its name cannot be checked: {error}") from None
    if reason is None:
        return Match.ISOMETRY
    fault = f"its name and its isosig are not shown to be one manifold: {reason}"
    note = tables.note_on(parsed.base)
    raise CertificateError(f"{fault}. {note}" if note else fault)


def signature_mismatch(isosig: str, other: str) -> str | None:
    """None if the two signatures are shown to be of one manifold; otherwise the reason why not."""
    try:
        return mismatch(_triangulation(isosig), _triangulation(other))
    except InvalidManifold as error:
        return str(error)


def _triangulation(isosig: str) -> regina.Triangulation3:
    """Decode a signature, or raise InvalidManifold if it is not one of a manifold that we take."""
    triangulation = signatures.decode(isosig)
    if triangulation is None:
        raise InvalidManifold("isosig is not a signature")
    require_manifold(triangulation)
    return triangulation


def _is_stored(name: names.Name, triangulation: regina.Triangulation3) -> bool:
    """Whether the name fills no cusp, and SnapPy's table has this very triangulation for it.

    SnapPy's signatures are not canonical, so we compare the triangulations and not the text.
    """
    if any(slope != (0, 0) for slope in name.slopes):
        return False
    stored = censuses.stored(name.base)
    if stored is None:
        return False
    in_the_table = signatures.decode(stored.isosig)
    return in_the_table is not None and in_the_table.isIsomorphicTo(triangulation) is not None
