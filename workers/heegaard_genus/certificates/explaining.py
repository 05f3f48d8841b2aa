"""A row's proof in words, from its certificates' docstrings and data. Nothing here checks it."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterator

from . import trust
from .base import Certificate, LowerCertificate
from .claims import Direction
from .kinds import read
from .rank import most_generators
from .row import Row, StatedBound, stated_bounds
from .storage import fields_of

_WIDTH = 88  # columns
_INDENT = "    "


def explain(row: Row) -> str:
    """The argument for each of the row's bounds, its data, and what is taken on trust."""
    on_genus, on_tunnels = [], []
    for direction in Direction:
        genus_bound, tunnel_bound = stated_bounds(row, direction)
        on_genus.append(genus_bound)
        on_tunnels.append(tunnel_bound)
    paragraphs = [_wrapped(_setting(row))]
    shown: list[Certificate] = []
    for bound in (*on_genus, *on_tunnels):
        if bound.certificate is None:
            continue
        certificate = read(bound.certificate, bound.direction, has_cusps=bool(row.cusps))
        if certificate in shown:
            statement = f"{_statement(bound)}, by the same `{certificate.kind}` certificate."
            paragraphs.append(_wrapped(statement))
        else:
            paragraphs.append(
                f"{_statement(bound)}, by a certificate of kind `{certificate.kind}`."
            )
            paragraphs += _argument(certificate, _INDENT)
            shown.append(certificate)
    if row.rank_lower_bound is not None:
        paragraphs += _on_rank(row, shown)
    paragraphs += ["Taken on trust:", _trusted(shown)]
    paragraphs.append(
        _wrapped(
            "This text only reads the certificates. `heegaard_genus.verify(row)` checks them, and "
            "so does `heegaard verify`. No human expert has checked this project's own arguments."
        )
    )
    return "\n\n".join(paragraphs)


def proof_of(kind: type[Certificate]) -> list[str]:
    """The paragraphs of a kind's docstring, each on one line."""
    text = inspect.getdoc(kind) or f"The bound holds because {kind.because}."
    return [" ".join(paragraph.split()) for paragraph in text.split("\n\n")]


def _setting(row: Row) -> str:
    sentences = [
        f"The manifold is that of the triangulation with Regina's signature {row.isosig}, which "
        f"has {_counted(row.tetrahedra, 'tetrahedron', 'tetrahedra')}. Its first homology is "
        f"{row.homology}."
    ]
    if row.cusps == 1:
        sentences.append("It has one cusp, so its tunnel number τ is its genus g less 1.")
    elif row.cusps:
        sentences.append(
            f"It has {row.cusps} cusps, so its genus g and tunnel number τ satisfy "
            f"g ≤ τ + 1 ≤ g + {row.cusps // 2}, and a bound on either gives one on the other."
        )
    return " ".join(sentences)


def _statement(bound: StatedBound) -> str:
    what = "tunnel number" if bound.on_tunnels else "genus"
    relation = "at least" if bound.direction is Direction.LOWER else "at most"
    return f"The {what} is {relation} {bound.number}"


def _on_rank(row: Row, certificates: list[Certificate]) -> Iterator[str]:
    """The bounds on the rank, and what each kind of lower certificate adds to homology."""
    statement = f"The rank of the fundamental group is at least {row.rank_lower_bound}"
    if (generators := most_generators(row)) is not None:
        statement += f", and the splitting's handlebody makes it at most {generators}"
    yield _wrapped(f"{statement}. The lower bound is the best of these.")
    reasons = {"homology": trust.HOMOLOGY_ON_RANK}
    for certificate in _at_any_depth(certificates):
        if isinstance(certificate, LowerCertificate):
            reasons[certificate.kind] = certificate.on_rank
    for kind, reason in reasons.items():
        yield _wrapped(f"`{kind}`: {reason}", _INDENT)


def _argument(certificate: Certificate, indent: str) -> Iterator[str]:
    for paragraph in proof_of(type(certificate)):
        yield _wrapped(paragraph, indent)
    way = ""
    if count := len(certificate.moves) + len(certificate.quick_moves):
        moves = _counted(count, "move", "moves")
        way = f"It speaks of the triangulation {certificate.triangulation}, {moves} away. "
    yield _wrapped(f"This certificate: {way}{certificate.evidence()}", indent)
    for key, inner in _inner_certificates(certificate):
        about = f", about {inner.isosig}" if key == "summands" else ""
        yield _wrapped(f"In `{key}` it holds a certificate of kind `{inner.kind}`{about}.", indent)
        yield from _argument(inner, indent + _INDENT)


def _inner_certificates(certificate: Certificate) -> Iterator[tuple[str, Certificate]]:
    """Those that it rests on directly, each with the key of its field."""
    for field in fields_of(type(certificate)):
        value = getattr(certificate, field.name)
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Certificate):
                yield field.key, item


def _at_any_depth(certificates: list[Certificate]) -> list[Certificate]:
    """These certificates, and all those inside them."""
    everything: list[Certificate] = []
    level = certificates
    while level:
        everything += level
        level = [inner for outer in level for _, inner in _inner_certificates(outer)]
    return everything


def _trusted(certificates: list[Certificate]) -> str:
    """A list of what is trusted by these certificates, and by those inside them at any depth."""
    items = [item for certificate in _at_any_depth(certificates) for item in certificate.trusts]
    items += [*trust.COMMON, trust.FOR_RANK, trust.NAME]
    return "\n".join(
        _wrapped(item, f"{_INDENT}  ", first=f"{_INDENT}- ") for item in dict.fromkeys(items)
    )


def _counted(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def _wrapped(text: str, indent: str = "", first: str | None = None) -> str:
    """A signature is never broken, so that it can be copied."""
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent if first is None else first,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
