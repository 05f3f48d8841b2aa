"""The names of knots and links in other people's tables, and where those differ from SnapPy's.

Tables differ in how they spell a name, in which of two mirror images they draw (the knot's
*handedness*), and for a few knots in the numbering. Handedness does not change an exterior, but
it does change a filling or a connected sum. A name means SnapPy's knot, unless the *prefix*
KnotInfo: or LinkInfo: stands before it.
"""

from __future__ import annotations

import re

# KnotInfo's names that mean another knot in SnapPy. With each is the name of KnotInfo's knot in
# Hoste and Thistlethwaite's numbering, on which the two agree.
KNOTINFO = {
    "10_83": "K10a87",
    "10_86": "K10a84",
    "10_162": "K10n40",
    "10_163": "K10n35",
    "10_164": "K10n38",
    "10_165": "K10n37",
}
# The knot whose exterior in SnapPy's table is the mirror image of its diagram there.
BOTH_WAYS_IN_SNAPPY = "K3a1"
_ROLFSEN_KNOTS = {3: 1, 4: 1, 5: 2, 6: 3, 7: 7, 8: 21, 9: 49, 10: 165}  # how many, by crossings

# A spelling of a name, and the template for SnapPy's.
_SPELLINGS = [
    # The Knot Atlas's Knot[8,17] is 8_17.
    (re.compile(r"Knot\[(\d+), ?(\d+)\]"), r"\1_\2"),
    # Its Knot[11,Alternating,367] is K11a367, and its Link[7,NonAlternating,1] is L7n1.
    (re.compile(r"(K|L)(?:not|ink)\[(\d+), ?Alternating, ?(\d+)\]"), r"\1\2a\3"),
    (re.compile(r"(K|L)(?:not|ink)\[(\d+), ?NonAlternating, ?(\d+)\]"), r"\1\2n\3"),
    # KnotInfo's 12n_0242 is K12n242, and likewise L7n_01 is L7n1.
    (re.compile(r"K?(\d+[an])_?0*(\d+)\b"), r"K\1\2"),
    (re.compile(r"(L\d+[an])_?0*(\d+)\b"), r"\1\2"),
    # Sorted lists pad Rolfsen's 8_5 to 08_05.
    (re.compile(r"0*(\d+?)_0*(\d+)\b(?!\^)"), r"\1_\2"),
    # Rolfsen's link 6_2^3 is 6^3_2.
    (re.compile(r"(\d+)_(\d+)\^(\d+)\b"), r"\1^\3_\2"),
]

PREFIX = r"(?i:KnotInfo|LinkInfo) ?: ?"  # KnotInfo: or "linkinfo : "
# KnotInfo:11n_34, or LinkInfo:L6a4{0,1}, where the braces give the directions of the components.
_PREFIXED_NAME = re.compile(
    rf"{PREFIX}(?P<name>(Knot|Link)\[[^\]]*\]|[\w^]+)(?P<directions>\{{[01,; ]*\}})?"
)
# KnotInfo:3_1(5,1), KnotInfo:3_1#4_1 or 4_1#KnotInfo:3_1
_PREFIX_IN_A_FILLING_OR_SUM = re.compile(rf"{PREFIX}[^#(]*[#(]|#\s*{PREFIX}")
# A name such as 3_1, 11n_34 or L5a1 that has no prefix yet, or the same after the m of m3_1.
_KNOT_AMONG_OTHER_TEXT = re.compile(
    rf"(?P<prefixed>{PREFIX}[\w^]+)"
    r"|(?<![\w^+-])(?P<mirror>m)?(?P<name>[KL]?\d+[an_][\w^]*(\{[01,; ]*\})?)"
)
_FOREIGN_SPELLING = re.compile(r"\d+[an]_?\d|(Knot|Link)\[")  # 11n_34 or Knot[3,1]: not SnapPy's
_CENSUS_KNOT = re.compile(r"K(?P<size>\d\d?)_(?P<index>\d{1,3})")  # K8_17
_HOSTE_THISTLETHWAITE_NAME = re.compile(r"[KL](?P<crossings>\d+)[an]\d+")  # K11n34 or L5a1
_ROLFSEN_NAME = re.compile(r"(?P<crossings>\d+)(?:\^\d+)?_\d+")  # 8_17 or 6^3_2


def asked_of_knotinfo(text: str) -> str | None:
    """If the text starts with a prefix, the name after it, as `knotinfo.diagram` takes it.

    >>> asked_of_knotinfo("KnotInfo:11n_34(1,1)")
    'K11n34'
    """
    prefixed = _PREFIXED_NAME.match(text)
    if prefixed is None:
        return None
    directions = (prefixed["directions"] or "").replace(";", ",").replace(" ", "")
    return respelt(prefixed["name"]) + directions


def respelt(text: str) -> str:
    """The text, with any name at its start as SnapPy spells and numbers it.

    A prefix is dropped, and with it the handedness that it asked for.

    >>> respelt("12n_0242(18,1)"), respelt("KnotInfo:10_162")
    ('K12n242(18,1)', 'K10n40')
    """
    if prefixed := _PREFIXED_NAME.match(text):
        name = respelt(prefixed["name"])
        text = KNOTINFO.get(name, name) + text[prefixed.end() :]
    for spelling, template in _SPELLINGS:
        if match := spelling.match(text):
            return match.expand(template) + text[match.end() :]
    return text


def needs_knotinfos_handedness(text: str) -> bool:
    """Whether the text is a filling or a connected sum of a name that has a prefix."""
    return ":" in text and bool(_PREFIX_IN_A_FILLING_OR_SUM.search(text))


def with_prefix(text: str) -> str:
    """Add the prefix to a name from KnotInfo's or LinkInfo's table, where it makes a difference.

    It does for whatever is made from a knot, and for the few knots that are numbered otherwise.

    >>> with_prefix("3_1"), with_prefix("3_1(5,1)"), with_prefix("Cable(2,7,m3_1)")
    ('3_1', 'KnotInfo:3_1(5,1)', 'Cable(2,7,mirror(KnotInfo:3_1))')
    """

    def prefixed(knot: re.Match[str]) -> str:
        if knot["prefixed"]:
            return knot[0]
        name = f"KnotInfo:{knot['name']}"
        return f"mirror({name})" if knot["mirror"] else name

    is_one_knot = "#" not in text and "(" not in text and "[" not in text
    if is_one_knot and respelt(text.removeprefix("m").rstrip("*")) not in KNOTINFO:
        return text
    text = "#".join(summand.strip() for summand in text.split("#"))
    return _KNOT_AMONG_OTHER_TEXT.sub(prefixed, text)


def note_on(name: str) -> str:
    """A note for the user if another table means another knot by this name, and otherwise ""."""
    if name in KNOTINFO:
        return (
            f"{name} was read as in SnapPy's table. KnotInfo's {name} is another knot: for that, "
            f"write KnotInfo:{name} or {KNOTINFO[name]}"
        )
    # Sage writes Rolfsen's knot 8_17 as K8_17, which in SnapPy is a knot with 8 tetrahedra.
    knot = _CENSUS_KNOT.fullmatch(name)
    if knot and 0 < int(knot["index"]) <= _ROLFSEN_KNOTS.get(int(knot["size"]), 0):
        size, rolfsens = knot["size"], name.removeprefix("K")
        return (
            f"{name} was read as SnapPy's census knot with {size} tetrahedra. In Sage it is the "
            f"knot {rolfsens} with {size} crossings: for that, write {rolfsens}"
        )
    return ""


def note_on_handedness(text: str) -> str:
    """A caution for a name whose handedness matters, if that may not be the one meant, or ""."""
    if respelt(text) == BOTH_WAYS_IN_SNAPPY and not asked_of_knotinfo(text):
        return (
            f"SnapPy's {BOTH_WAYS_IN_SNAPPY} is the negative trefoil where it takes a slope "
            "itself, and the positive one in a sum or a cable; write T(2,3) or T(2,-3)"
        )
    if not _FOREIGN_SPELLING.match(text):
        return ""
    return (
        f"{respelt(text)} has the handedness of SnapPy's table, and other tables may have its "
        "mirror image. For KnotInfo's, write KnotInfo: before the name"
    )


def crossings_in(name: str) -> int | None:
    """The crossing number that a name in SnapPy's tables of knots and links states, or None.

    >>> crossings_in("K11n34"), crossings_in("K4_1")  # the 4 in K4_1 counts tetrahedra
    (11, None)
    """
    match = _HOSTE_THISTLETHWAITE_NAME.fullmatch(name) or _ROLFSEN_NAME.fullmatch(name)
    return int(match["crossings"]) if match else None
