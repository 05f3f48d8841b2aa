"""What `--help` says after the options."""

from collections.abc import Iterable

_METHODS = {
    "auto": "the quick bounds, then whatever may close the gap",
    "quick": "algebraic lower bounds, and splittings built around edges",
    "paper": "Burton and Thompson's Method 2; it proves no splitting absent",
    "gadget": "their Method 1, which is slower",
    "exhaustive": "a control: the complete search must find genus 2 itself",
}

CENSUSES = """\b
Closed censuses:
  OrientableClosedCensus (Hodgson-Weeks), CubicalOrientableClosedCensus,
  DodecahedralOrientableClosedCensus, IcosahedralOrientableClosedCensus
Cusped ones, among others:
  OrientableCuspedCensus, HTLinkExteriors, LinkExteriors, CensusKnots
A name that is not known gets the whole list, with SnapPy's add-on tables.
"""


def methods(names: Iterable[str]) -> str:
    """A table of these methods. Click does not rewrap a paragraph that begins with a backspace."""
    return "\b\nMethods:\n" + "".join(f"  {name:<12}{_METHODS[name]}\n" for name in names)
