"""Testing every candidate, on one core or several, and keeping the record of it."""

from __future__ import annotations

import hashlib
import mmap
import struct
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import starmap

import numpy as np

from heegaard_genus.certificates.closed.search import TwistedTorus
from heegaard_genus.runtime import parallel
from heegaard_genus.topology.surfaces.enumeration.fundamental import worth_sharing

from .almost_normal import Candidate
from .candidates import Candidates
from .ideal import IdealCandidates
from .sides import Sides, Undecided

_NO_TUBE = (-1, -1)


@dataclass(frozen=True)
class Record:
    """What a certificate keeps of a search that refuted every candidate."""

    candidates: dict[str, int]
    digest: str
    tori: list[TwistedTorus]  # there are none in a cusped manifold


@dataclass
class _Share:
    """What came of some batches. A surface's tubes map to their kinds, and so does `_NO_TUBE`."""

    multiplicity: list[int]
    tested: dict[bytes, dict[tuple[int, int], str]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    splittings: dict[int, Candidate] = field(default_factory=dict)  # by batch
    doubt: str | None = None


def refute(candidates: Candidates | IdealCandidates, sides: Sides) -> Candidate | Record:
    """The first candidate that is a splitting, or else the record of them all.

    A share stops early only once some share has a splitting, and then there is no record.
    """
    batches = candidates.batches()
    last = np.frombuffer(mmap.mmap(-1, 8), np.int64)  # worth testing; all the forks see it
    last[0] = len(batches)
    # Whoever comes first takes a batch. In a race two shares may test one, but none is left out.
    taken = mmap.mmap(-1, len(batches) + 1)

    def work(share: int, shares: int) -> _Share:
        done, surface = _Share(candidates.multiplicity), None
        for place, batch in enumerate(batches):
            if taken[place] or place > last[0]:
                continue
            taken[place] = True
            for candidate in batch:
                if candidate.surface is not surface:
                    surface = candidate.surface
                    tubes = done.tested[surface.astype("<i8", copy=False).tobytes()]
                if (tube := candidate.tube or _NO_TUBE) in tubes:
                    continue
                tubes[tube] = candidate.form
                try:
                    if sides.is_splitting(candidate):
                        done.splittings[place], last[0] = candidate, min(place, last[0])
                        return done
                except Undecided as reason:  # a later candidate may still be a splitting
                    done.doubt = done.doubt or str(reason)
        return done

    large = worth_sharing(candidates.space, 2 - 2 * candidates.genus)
    first, *others = parallel.in_shares(work) if large else [work(0, 1)]
    for other in others:
        first.splittings |= other.splittings
        first.doubt = first.doubt or other.doubt
        candidates.multiplicity = [*map(max, candidates.multiplicity, other.multiplicity)]
        for surface, tubes in other.tested.items():
            first.tested[surface] |= tubes
    if first.splittings:
        return first.splittings[min(first.splittings)]
    if doubt := candidates.fault or first.doubt:
        raise Undecided(doubt)
    counts = Counter(kind for tubes in first.tested.values() for kind in tubes.values())
    return Record(
        candidates={kind: counts[kind] for kind in candidates.FORMS},
        digest=_digest(first.tested),
        tori=candidates.twisted_tori() if isinstance(candidates, Candidates) else [],
    )


def _digest(tested: dict[bytes, dict[tuple[int, int], str]]) -> str:
    """SHA-256 of the sorted rows: coordinates, then the tube or -1, -1, as 64-bit integers."""
    digest, pack = hashlib.sha256(), struct.Struct("<qq").pack
    for surface in sorted(tested):
        digest.update(surface + surface.join(sorted(starmap(pack, tested[surface]))))
    return digest.hexdigest()
