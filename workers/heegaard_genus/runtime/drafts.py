"""What a job would answer if it were stopped now, kept for much less than it costs to yield it."""

from __future__ import annotations

from collections.abc import Callable


def _unsupervised(function: str, argument: object) -> bool:
    return True  # nothing will stop the job, so no draft is ever read


# Keeps a draft, in place of any earlier draft or answer, and says whether it could. If the job is
# stopped, its supervisor makes the answer by calling the function, named as "module:function", on
# the argument. A supervised child puts its own way here.
keep: Callable[[str, object], bool] = _unsupervised
