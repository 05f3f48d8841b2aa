"""Check every row of a table against its certificates, on a cluster."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heegaard_genus.supervision.supervisor import Limits

from ..cluster.config import Config
from ..cluster.connection import connect
from ..console import interrupts
from ..console.terminal import Progress
from ..errors import CensusError
from ..tables import rows
from ..tables.rows import Mask
from ..tables.table import TableFile
from .dispatch import Dispatcher
from .jobs import Check

_LOWER_CERTIFICATES = ["lower_certificate", "tunnel_lower_certificate"]


@dataclass
class Verdict:
    """Each of the `rows` is a fault, "verified", "not replayed" or "without bounds"."""

    rows: int
    tally: Counter[str] = field(default_factory=Counter)
    faults: list[tuple[int, str | None, str]] = field(default_factory=list)  # index, name, fault


def verify(
    file: TableFile, sample: int | None, searches: str, limits: Limits, where: Config
) -> Verdict:
    """Check the rows. The complete searches are "trusted", or rerun as "replay" or "reference"."""
    if not len(file):
        raise CensusError(f"{file.path} has no rows, so there is nothing to verify")
    file.require_proportion()
    chosen = np.ones(len(file), bool) if sample is None else _sample(file, sample)
    verdict = Verdict(int(chosen.sum()))
    index = np.sort(rows.numbers(file.read(["index"]), "index"))
    repeated = index[1:][index[1:] == index[:-1]]
    due = []
    for chunk in _only(file, chosen, ["index", "name", "status", *rows.CLAIMS]):
        twin, bounded = np.isin(rows.numbers(chunk, "index"), repeated), rows.has_bounds(chunk)
        due.append(bounded & ~twin)
        for row in chunk.filter(twin).to_pylist():
            verdict.faults.append((row["index"], row["name"], "another row has the same index"))
        for row in chunk.filter(~bounded & ~twin).to_pylist():
            if row["status"] in ("invalid", "timeout", "error"):
                verdict.tally["without bounds"] += 1
            else:
                fault = f"it has no bounds, yet its status is {row['status']!r}"
                verdict.faults.append((row["index"], row["name"], fault))
    chosen[chosen] = np.concatenate([np.zeros(0, bool), *due])
    if chosen.any():
        _check(file, chosen, Check(searches, limits), where, verdict)
    verdict.faults.sort(key=lambda fault: fault[0])
    return verdict


def _only(file: TableFile, chosen: Mask, columns: Sequence[str]) -> Iterator[pa.Table]:
    for chunk in file.chunks(columns):
        yield chunk.filter(chosen[: len(chunk)])
        chosen = chosen[len(chunk) :]


def _sample(file: TableFile, count: int) -> Mask:
    """So many rows, evenly spread among those with a complete search in a lower certificate."""
    searched = [np.zeros(0, bool)]
    for chunk in file.chunks(["index", *_LOWER_CERTIFICATES]):
        found = (pc.match_substring(chunk[name], '"exhaustive"') for name in _LOWER_CERTIFICATES)
        searched.append(np.any([each.fill_null(False).to_numpy() for each in found], axis=0))
    places = np.flatnonzero(np.concatenate(searched))
    if not len(places):
        raise CensusError(f"no row of {file.path} rests on a complete search; leave out --sample")
    count, chosen = min(count, len(places)), np.zeros(len(file), bool)
    chosen[places[np.arange(count) * len(places) // count]] = True
    return chosen


def _check(file: TableFile, due: Mask, job: Check, where: Config, verdict: Verdict) -> None:
    count = int(due.sum())
    with interrupts.deferred() as checkpoint, connect(where) as cluster:
        chunks = _only(file, due, rows.SCHEMA.names)
        items = (chunk.sort_by([("search_tetrahedra", "descending")]) for chunk in chunks)
        answers = Dispatcher(cluster, job, items, count).answers()
        with closing(answers), closing(Progress("verify", count)) as progress:
            for arrived in answers:
                for answer in arrived.to_pylist():
                    if answer["tally"] is None:
                        verdict.faults.append((answer["index"], answer["name"], answer["fault"]))
                    else:
                        verdict.tally.update(dict(answer["tally"]))
                progress.advance(len(arrived))
                checkpoint()


def setbacks(file: TableFile, earlier: TableFile) -> list[str]:
    """Why the table should not replace an earlier one. Rows are matched by name."""
    earlier.require_proportion(columns := ["index", "name", *rows.CLAIMS])
    new, old = (
        each.frame(columns).drop_duplicates("name").set_index("name") for each in (file, earlier)
    )
    held, found = old.index.isin(new.index), []
    if len(lost := old[~held].dropna(subset=["genus_certified", "tunnel_certified"], how="all")):
        found.append(f"{len(lost):,} certified rows are missing, first {lost.index[0]!r:.80}")
    old, new = old[held], new.loc[old.index[held]]
    for what in ("genus", "tunnel"):
        low, high, certified = f"{what}_lower_bound", f"{what}_upper_bound", f"{what}_certified"
        for fault, where in (
            ("is contradicted", (new[low] > old[high]) | (new[high] < old[low])),
            ("is no longer certified", old[certified].notna() & new[certified].isna()),
        ):
            if len(names := old.index[where.fillna(False)]):
                found.append(f"{certified} {fault} in {len(names):,} rows, first {names[0]!r:.80}")
    return found
