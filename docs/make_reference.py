"""Remake the parts of the manual that come from the code. `make reference` runs this.

In each page, everything after the line `MARK` is replaced.
"""

from collections.abc import Iterator
from dataclasses import MISSING, is_dataclass
from pathlib import Path
from typing import get_args

import grimp

from heegaard_genus.certificates import trust
from heegaard_genus.certificates.base import (
    Certificate,
    ClosedLower,
    ClosedUpper,
    CuspedLower,
    CuspedUpper,
    LowerCertificate,
)
from heegaard_genus.certificates.claims import Genus, Tunnels
from heegaard_genus.certificates.explaining import proof_of
from heegaard_genus.certificates.kinds import all_kinds
from heegaard_genus.certificates.storage import Field, fields_of

DOCS = Path(__file__).parent
SOURCE = DOCS.parent / "workers"
PACKAGE = "heegaard_genus"
MARK = "<!-- The rest of this page is made from the code, by `make reference`. -->\n"

FAMILIES = {
    ClosedLower: "Lower bounds on closed manifolds",
    ClosedUpper: "Upper bounds on closed manifolds",
    CuspedLower: "Lower bounds on cusped manifolds",
    CuspedUpper: "Upper bounds on cusped manifolds",
}
QUANTITIES = {Genus: "the genus", Tunnels: "the tunnel number"}


def kinds_page() -> Iterator[str]:
    """The blocks of certificates.md."""
    common = fields_of(Certificate)
    yield "## What every certificate has"
    yield "Beside its `kind`, a certificate may have these fields."
    yield field_table(common)
    yield f"Every check trusts {'; and '.join(trust.COMMON)}."
    for family, title in FAMILIES.items():
        yield f"## {title}"
        in_family = (kind for kind in all_kinds() if issubclass(kind, family))
        for kind in sorted(in_family, key=lambda kind: kind.kind):
            yield f"### `{kind.kind}`"
            yield from proof_of(kind)
            bounded = " or ".join(QUANTITIES[claim] for claim in kind.claims)
            file = kind.__module__.removeprefix(f"{PACKAGE}.").replace(".", "/")
            yield f"It bounds {bounded}. Its class is `{kind.__name__}`, in `{file}.py`."
            if issubclass(kind, LowerCertificate):
                yield f"**[The rank](table.md#the-rank).** {kind.on_rank}"
            if own := [field for field in fields_of(kind) if field not in common]:
                yield field_table(own)
            if kind.trusts:
                yield "It takes these on trust:"
                yield "\n".join(f"- {item}" for item in kind.trusts)


def field_table(fields: list[Field] | tuple[Field, ...]) -> str:
    rows = ["| Field | Required | Meaning |", "| --- | --- | --- |"]
    for field in fields:
        records = (each for each in get_args(field.type) if is_record(each))
        inner = [(f"{field.key}[i].", each) for record in records for each in fields_of(record)]
        for prefix, each in [("", field), *inner]:
            required = "yes" if each.default is MISSING else "no"
            rows.append(f"| `{prefix}{each.key}` | {required} | {each.meaning} |")
    return "\n".join(rows)


def is_record(declared: object) -> bool:
    """Whether it is a dataclass within a certificate, and no certificate itself."""
    return (
        isinstance(declared, type)
        and is_dataclass(declared)
        and not issubclass(declared, Certificate)
    )


def trusted_modules() -> dict[str, list[tuple[str, int, bool]]]:
    """For each sort of verdict, the modules that it adds: the file, its lines, and whether the
    finders use it other than through a certificate.
    """
    graph = grimp.build_graph(PACKAGE, cache_dir=None)

    def reached_from(*roots: str, outside: str = "") -> set[str]:
        found = list(roots)
        for module in found:  # which grows as we go
            imported = graph.find_modules_directly_imported_by(module).difference(found)
            found += (each for each in imported if not (outside and each.startswith(outside)))
        return {module for module in found if not graph.find_children(module)}

    certificates, methods = f"{PACKAGE}.certificates", f"{PACKAGE}.methods"
    kinds = {kind.__module__ for kind in all_kinds()}
    plain = reached_from(f"{certificates}.row", *kinds)
    names = reached_from(f"{PACKAGE}.inputs.manifolds.name_check") - plain
    replay = reached_from(f"{methods}.complete.replay") - plain
    finders = reached_from(f"{methods}.strategy", outside=certificates)
    finders |= reached_from(f"{PACKAGE}.inputs.manifolds.reading")

    def described(modules: set[str]) -> list[tuple[str, int, bool]]:
        rows = []
        for module in sorted(modules):
            file = module.replace(".", "/") + ".py"
            lines = len((SOURCE / file).read_text().splitlines())
            rows.append((file.removeprefix(f"{PACKAGE}/"), lines, module in finders))
        return rows

    return {
        "Every verdict": described(plain),
        "With `--names`, also": described(names),
        "With `--replay`, also": described(replay),
    }


def trust_page() -> Iterator[str]:
    """The blocks of trust.md."""
    for title, rows in trusted_modules().items():
        total = sum(lines for _, lines, _ in rows)
        shared = sum(lines for _, lines, is_shared in rows if is_shared)
        yield f"## {title}"
        yield f"These {len(rows)} files have {total:,} lines, of which {shared:,} are shared."
        table = ["| File | Lines | Shared with the finders |", "| --- | --- | --- |"]
        table += (
            f"| `{file}` | {n} | {'yes' if is_shared else 'no'} |" for file, n, is_shared in rows
        )
        yield "\n".join(table)


def remade(name: str, blocks: Iterator[str]) -> str:
    """The page, with these blocks after its mark."""
    written_by_hand, _ = (DOCS / name).read_text().split(MARK)
    return written_by_hand + MARK + "\n" + "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    for name, blocks in (("certificates.md", kinds_page()), ("trust.md", trust_page())):
        (DOCS / name).write_text(remade(name, blocks))
