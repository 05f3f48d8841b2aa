"""Which rows of its input a run works on, so that several can share out one table."""

from __future__ import annotations

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..errors import CensusError
from ..tables.rows import Indices

# A link's name that gives its number of crossings, which stands in place of {0}.
# As in K11n34, L6a4, 11n_34, 4_1 and 6^3_2. SnapPy's K4_1 counts tetrahedra, and does not match.
_NAMED_FOR = r"^(?:[KL]?{0}[an]_?|{0}(?:\^\d+)?_)\d"


def picked(entries: pa.Table, rows: range | None, crossings: int | None) -> Indices:
    """Return the positions of the entries to work on, or raise CensusError if there are none.

    They lie in the range `rows`, and their name or manifold is the name of a link with so many
    `crossings`. None sets no condition.
    """
    indices = np.arange(len(entries))
    if rows is not None:
        indices = indices[rows.start : max(0, rows.stop) : rows.step]
        if not len(indices):
            raise CensusError(f"no row is in that range: rows 0 to {len(entries) - 1} were read")
    if crossings is not None:
        pattern = _NAMED_FOR.format(crossings)
        by_name = pc.match_substring_regex(entries["name"], pattern)
        by_manifold = pc.match_substring_regex(entries["manifold"], pattern)
        is_named = pc.or_(by_name, by_manifold).to_numpy()
        indices = indices[is_named[indices]]
        if not len(indices):
            raise CensusError(
                f"no row is named for {crossings} crossings, as K{crossings}a1 or {crossings}_1 is"
            )
    return indices
