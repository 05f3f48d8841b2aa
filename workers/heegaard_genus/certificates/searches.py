"""Whether a stored certificate rests on a complete search. One that does not is *short*.

This module loads no library, since the command that reads whole tables does without Regina.
"""

from __future__ import annotations

import json
from typing import Any

SEARCH_KIND = "exhaustive"  # the name of each kind that derives from `BySearch`


def rests_on_a_search(certificate: str | None) -> bool:
    """Whether this JSON holds the record of a search, at any depth.

    The record may lie in a premise, a summand or a filling. This only counts and chooses rows, and
    no verdict rests on it. So text that is no certificate simply gives False.

    >>> rests_on_a_search('{"kind": "filling", "closed": {"kind": "exhaustive"}}')
    True
    >>> rests_on_a_search('{"kind": "homology", "remark": "exhaustive"}')
    False
    """
    kinds = []

    def note_kind(record: dict[str, Any]) -> None:
        kinds.append(record.get("kind"))

    try:
        json.loads(certificate or "null", object_hook=note_kind)
    except (RecursionError, ValueError):
        return False
    return SEARCH_KIND in kinds
