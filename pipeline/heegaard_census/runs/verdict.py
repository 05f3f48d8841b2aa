"""What `verify` has found so far, and what it has left unchecked.

A *finding* is the result of checking one row: see `jobs.FINDING`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from heegaard_genus.inputs.manifolds.name_match import Match
from heegaard_genus.tasks.jobs import NOT_REPLAYED, VERIFIED

from ..console.terminal import name_row, printable
from ..work import Record

WITHOUT_BOUNDS = "without bounds"  # the row claims nothing, so there is nothing to check
LABEL = Match.LABEL.value  # its name is from no table that we know, so it could not be checked

# The *gaps*: the ways for a row to pass without being checked whole, and the words for each.
_GAPS = {
    NOT_REPLAYED: "rest on a search that was not replayed",
    WITHOUT_BOUNDS: "have no bounds",
    LABEL: "have a name that is not from SnapPy's tables",
}


@dataclass
class Verdict:
    """The counts so far. A checked row is failed, verified, not replayed or without bounds."""

    announce: Callable[[str], None]  # is told of each failure at once
    held: int  # rows in the table
    expected: int  # rows in the input that it was made from
    chosen: int = 0  # rows to check
    failed: int = 0
    setbacks: int = 0  # failures against an earlier table
    tally: Counter[str] = field(default_factory=Counter)  # the sum of the findings' tallies
    # The index and name of the first row with each gap.
    _first: dict[str, tuple[int, str | None]] = field(default_factory=dict)

    @property
    def checked(self) -> int:
        """The number of rows that have passed or failed."""
        passed = (self.tally[outcome] for outcome in (VERIFIED, NOT_REPLAYED, WITHOUT_BOUNDS))
        return self.failed + sum(passed)

    def add_check(self, finding: Record) -> None:
        """Count the check of one row."""
        row = finding["index"], finding["name"]
        if finding["tally"] is None:
            self.failed += 1
            self.announce(f"FAILED {name_row(*row, finding['fault'])}")
            return
        for outcome, count in finding["tally"]:
            self.tally[outcome] += count
            if outcome in _GAPS:
                self._first[outcome] = min(self._first.get(outcome, row), row)

    def add_setback(self, earlier: object, setback: str) -> None:
        """Count one way in which the table is worse than the one at the path `earlier`."""
        self.setbacks += 1
        self.announce(printable(f"FAILED against {earlier}: {setback}"))

    def add_comparison(self, earlier: object, finding: Record) -> None:
        """Count the comparison of one row's manifold with that in the earlier table."""
        if finding["tally"] is None:
            self.add_setback(earlier, name_row(finding["index"], finding["name"], finding["fault"]))
        else:
            self.tally.update(dict(finding["tally"]))

    def gaps(self, allowed: tuple[str, ...] = ()) -> Iterator[str]:
        """Yield words on each way in which the table was not checked whole, unless `allowed`."""
        for outcome, words in _GAPS.items():
            if self.tally[outcome] and outcome not in allowed:
                index, name = self._first[outcome]
                yield f"{self.tally[outcome]:,} rows {words}, first row {index}, {name!r:.80}"
        if self.chosen < self.held:
            yield f"{self.held - self.chosen:,} rows were left out of the sample"
        if self.held < self.expected:
            yield f"{self.expected - self.held:,} rows of the input are not in the table"
