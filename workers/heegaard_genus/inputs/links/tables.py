"""The names of knots and links in other people's tables, and where those differ from SnapPy's."""

from __future__ import annotations

import re

# The knots that KnotInfo numbers otherwise, under the names that both agree on. Their PD codes
# match.
KNOTINFO = {
    "10_83": "K10a87",
    "10_86": "K10a84",
    "10_162": "K10n40",
    "10_163": "K10n35",
    "10_164": "K10n38",
    "10_165": "K10n37",
}
_ROLFSEN = {3: 1, 4: 1, 5: 2, 6: 3, 7: 7, 8: 21, 9: 49, 10: 165}  # knots, by crossings

# A spelling at the start of the text, and SnapPy's for it.
_SPELLINGS = [
    (r"Knot\[(\d+), ?(\d+)\]", r"\1_\2"),
    (r"(K|L)(?:not|ink)\[(\d+), ?Alternating, ?(\d+)\]", r"\1\2a\3"),
    (r"(K|L)(?:not|ink)\[(\d+), ?NonAlternating, ?(\d+)\]", r"\1\2n\3"),
    (r"K?(\d+[an])_?0*(\d+)\b", r"K\1\2"),
    (r"(L\d+[an])_?0*(\d+)\b", r"\1\2"),
    (r"(\d+)_(\d+)\^(\d+)\b", r"\1^\3_\2"),
]


PREFIX = r"(?i:KnotInfo|LinkInfo) ?: ?"  # asks for their numbering and their handedness
_PREFIXED = re.compile(
    rf"{PREFIX}(?P<name>(Knot|Link)\[[^\]]*\]|[\w^]+)(?P<directions>\{{[01,; ]*\}})?"
)
# The spellings of KnotInfo and of the Knot Atlas that SnapPy's tables do not use.
_FOREIGN = re.compile(r"\d+[an]_?\d|(Knot|Link)\[")


def asked_of_knotinfo(text: str) -> str | None:
    """The name after a prefix at the start of the text, as `knotinfo.diagram` takes it."""
    if not (asked := _PREFIXED.match(text)):
        return None
    directions = (asked["directions"] or "").replace(";", ",").replace(" ", "")
    return respelt(asked["name"]) + directions


def respelt(text: str) -> str:
    """The text, with any name at its start as SnapPy spells it. Its handedness is lost."""
    if asked := _PREFIXED.match(text):
        name = respelt(asked["name"])
        text = KNOTINFO.get(name, name) + text[asked.end() :]
    for pattern, spelling in _SPELLINGS:
        if match := re.match(pattern, text):
            return match.expand(spelling) + text[match.end() :]
    return text


def needs_knotinfos_handedness(text: str) -> bool:
    """Whether it fills or sums a name that has a prefix."""
    return ":" in text and bool(re.search(rf"{PREFIX}[^#(]*[#(]|#\s*{PREFIX}", text))


def with_prefix(text: str) -> str:
    """A name from KnotInfo's or LinkInfo's table, with a prefix where SnapPy's may be another.

    That is so for a filling, for a sum, and for the few knots that are numbered otherwise.
    """
    summands = [part.strip() for part in text.split("#")]
    if len(summands) == 1 and "(" not in text and text not in KNOTINFO:
        return text
    return "#".join(re.sub(r"^(?=[KL]?\d+[an_])", "KnotInfo:", part) for part in summands)


def note_on(name: str) -> str:
    """If another table means another knot by this name: which was read, and how to ask for each."""
    if name in KNOTINFO:
        return (
            f"{name} was read as in SnapPy's table. KnotInfo's {name} is another knot: for that, "
            f"write KnotInfo:{name} or {KNOTINFO[name]}"
        )
    if (sage := re.fullmatch(r"K(\d\d?)_(\d{1,3})", name)) and 0 < int(sage[2]) <= _ROLFSEN.get(
        int(sage[1]), 0
    ):
        return (
            f"{name} was read as SnapPy's census knot with {sage[1]} tetrahedra. In Sage it is the "
            f"knot {name[1:]} with {sage[1]} crossings: for that, write {name[1:]}"
        )
    return ""


def note_on_handedness(text: str) -> str:
    """For a knot that is filled or summed: a caution, if it is spelt as in another table."""
    if not _FOREIGN.match(text):
        return ""
    name = respelt(text).partition("(")[0].strip()
    return (
        f"{name} has the handedness of SnapPy's table, and other tables may have its mirror "
        "image. For KnotInfo's, write KnotInfo: before the name"
    )


def crossings_in(name: str) -> int | None:
    """The crossing number in a name of SnapPy's tables. K4_1 counts tetrahedra, and has none."""
    match = re.fullmatch(r"[KL](\d+)[an]\d+|(\d+)(?:\^\d+)?_\d+", name)
    return int(match[1] or match[2]) if match else None
