"""Testing every candidate, on one core or several, and keeping the record of it.

The candidates come in numbered batches, and each process tests a *share* of those. The outcome is
the same however they are shared out.

The glossary in `methods/__init__.py` defines *candidate*.
"""

from __future__ import annotations

import hashlib
import mmap
import struct
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import chain, starmap

from heegaard_genus.certificates.closed.search import TwistedTorus
from heegaard_genus.runtime import parallel
from heegaard_genus.topology.surfaces.coordinates import Segment
from heegaard_genus.topology.surfaces.enumeration.fundamental import worth_sharing

from .almost_normal import NO_TUBE, Candidate, Form
from .candidates import Candidates
from .hypotheses import HypothesisFailed, Undecided
from .ideal import IdealCandidates
from .sides import Sides

# The form of each candidate tested, by its surface and then by its tube or `NO_TUBE`. A surface is
# the bytes of its coordinates, as little-endian 64-bit integers.
_Tested = dict[bytes, dict[Segment, Form]]


@dataclass(frozen=True)
class Record:
    """What a certificate keeps of a search that refuted every candidate."""

    candidates: dict[str, int]  # how many there were of each form
    digest: str  # a hash of them all
    tori: list[TwistedTorus]  # there are none in a cusped manifold


@dataclass
class _Share:
    """What came of the batches that one process took."""

    multiplicity: list[int]  # that process's `Candidates.multiplicity`
    tested: _Tested = field(default_factory=lambda: defaultdict(dict))
    splittings: dict[int, Candidate] = field(default_factory=dict)  # by the number of the batch
    doubt: str | None = None  # why some candidate was left undecided, if one was

    def absorb(self, other: _Share) -> None:
        """Add what came of another process's batches."""
        self.multiplicity = list(map(max, self.multiplicity, other.multiplicity))
        for surface, tubes in other.tested.items():
            self.tested[surface] |= tubes
        self.splittings |= other.splittings
        self.doubt = self.doubt or other.doubt


class _Claims:
    """Which batches are still to be tested. This is in memory that all forked processes see.

    There is no lock. In a race two processes may both test a batch, but none is left out.
    """

    def __init__(self, batches: int) -> None:
        self._taken = mmap.mmap(-1, batches + 1)  # a byte for each; a map may not be empty
        self._last_needed = memoryview(mmap.mmap(-1, 8)).cast("q")  # a single number
        self._last_needed[0] = batches

    def take(self, batch: int) -> bool:
        """Take the batch and return True, unless it has been taken or is no longer needed."""
        if self._taken[batch] or batch > self._last_needed[0]:
            return False
        self._taken[batch] = True
        return True

    def note_splitting_in(self, batch: int) -> None:
        """Only the first splitting is wanted, so the batches after this one are not needed."""
        self._last_needed[0] = min(batch, self._last_needed[0])


def refute(candidates: Candidates | IdealCandidates, sides: Sides) -> Candidate | Record:
    """The first candidate that is a Heegaard surface, or else the record that none is.

    A record is returned only if the hypotheses hold, and every candidate was tested and refuted.
    (A batch is skipped only once a splitting has been found.) Otherwise this raises Undecided.
    """
    outcome = _test_all(candidates, sides)
    candidates.multiplicity = outcome.multiplicity
    if outcome.splittings:
        return outcome.splittings[min(outcome.splittings)]
    if candidates.fault is not None:
        raise HypothesisFailed(candidates.fault)
    if outcome.doubt is not None:
        raise Undecided(outcome.doubt)
    counts = Counter(chain.from_iterable(map(dict.values, outcome.tested.values())))
    return Record(
        candidates={form: counts[form] for form in candidates.FORMS},
        digest=_digest(outcome.tested),
        tori=candidates.twisted_tori() if isinstance(candidates, Candidates) else [],
    )


def _test_all(candidates: Candidates | IdealCandidates, sides: Sides) -> _Share:
    """Test the batches, in several processes if that pays, and join what comes of them."""
    batches = candidates.batches()
    claims = _Claims(len(batches))

    def test_a_share(*_: int) -> _Share:
        """Test each batch that no other process takes first, until there is a splitting."""
        share = _Share(candidates.multiplicity)
        surface = None
        for number, batch in enumerate(batches):
            if not claims.take(number):
                continue
            for candidate in batch:
                if candidate.surface is not surface:  # the tubes on one surface come together
                    surface = candidate.surface
                    tubes_tested = share.tested[surface.astype("<i8", copy=False).tobytes()]
                tube = candidate.tube or NO_TUBE
                if tube in tubes_tested:
                    continue
                tubes_tested[tube] = candidate.form
                try:
                    if sides.is_splitting(candidate):
                        share.splittings[number] = candidate
                        claims.note_splitting_in(number)
                        return share
                except Undecided as reason:  # go on, as a later candidate may be a splitting
                    share.doubt = share.doubt or str(reason)
        return share

    if not worth_sharing(candidates.space, 2 - 2 * candidates.genus):
        return test_a_share()
    joined, *others = parallel.in_shares(test_a_share)
    for other in others:
        joined.absorb(other)
    return joined


def _digest(tested: _Tested) -> str:
    """The SHA-256 of one row for each candidate, with the rows sorted as bytes.

    A row is the surface's coordinates and then its tube or `NO_TUBE`, all as little-endian 64-bit
    integers.
    """
    digest = hashlib.sha256()
    tube_as_bytes = struct.Struct("<qq").pack
    for surface in sorted(tested):
        tubes = sorted(starmap(tube_as_bytes, tested[surface]))
        digest.update(surface + surface.join(tubes))  # which puts the surface before each tube
    return digest.hexdigest()
