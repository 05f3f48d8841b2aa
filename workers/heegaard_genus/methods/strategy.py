"""Which stages each method runs, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

import regina

from heegaard_genus.methods.interval import Interval
from heegaard_genus.methods.names import FIRST_PASS
from heegaard_genus.runtime import jit

from .attempt import Attempt, Bounds, Stage
from .complete.search import complete_search
from .exact.genus_1 import essential_torus, lens_or_not, likely_lens, recognise_genus_1
from .exact.spheres import recognise_sphere, split_or_shrink
from .lower.angles import shrink
from .lower.fillings import fillings
from .lower.knot_sums import knot_sum
from .lower.structure import closures_for_recognised, structure
from .lower.subgroups import covers, larger_actions
from .lower.symmetry.witnesses import symmetry
from .lower.tori import one_torus
from .lower.twisted import induced_homology, sign_characters, twisted_homology
from .opening import quick_bounds, quick_genus_1, quick_tunnels, short_walk
from .upper.closure import (
    closure_bound,
    closures_as_last_resort,
    closures_before_search,
    look_for_closure,
    more_closures,
    no_bound,
    unless_genus_2,
)
from .upper.drilling import drillings, drillings_as_last_resort, look_for_tunnels, more_drillings
from .upper.paper import method_1, method_2, note_incompleteness
from .walk import MOST_SEARCHED, SMALL, Route


@dataclass(frozen=True)
class Conditional:
    """A stage that runs only where it is worth its cost. It would be safe elsewhere too."""

    stage: Stage
    is_worthwhile: Callable[[Attempt], bool]

    def __call__(self, attempt: Attempt) -> Bounds:
        return self.stage(attempt) if self.is_worthwhile(attempt) else iter(())


def _above(size: int, stage: Stage) -> Stage:
    """The stage, but only past so many tetrahedra: up to there a search is the cheaper way."""
    return Conditional(stage, lambda attempt: attempt.route.triangulation().size() > size)


def _if_hypothesis_failed(stage: Stage) -> Stage:
    """The stage, but only where the complete search does not apply."""
    return Conditional(stage, lambda attempt: attempt.hypothesis_failed)


def _if_linked(stage: Stage) -> Stage:
    """The stage, but only with several cusps."""
    return Conditional(stage, lambda attempt: attempt.interval.cusps > 1)


def _explain(attempt: Attempt) -> Bounds:
    """Say why the row stays open, where the complete search's own reason is not the whole of it."""
    interval = attempt.interval
    if attempt.regina_name:
        interval.message = (
            f"it is {attempt.regina_name}. Our theorems allow it genus {interval.lower.genus}, "
            "but no such splitting was found. Another seed may find one"
        )
    elif attempt.toroidal:
        interval.message = (
            "it is toroidal, and was not recognised as a graph manifold, so may have a hyperbolic "
            "piece. Neither its tori nor its twisted homology rule out a smaller splitting. "
            "Another seed may find one"
        )
    elif attempt.hypothesis_failed and interval.cusps:
        interval.message += ". Nor does a short Dehn filling, or a sum of knots, settle it"
    return iter(())


_PREPARE = (larger_actions, split_or_shrink, recognise_sphere)
# The search goes first, as it can show a lens space's torus. The last always decides.
_GENUS_1 = (partial(complete_search, last=1), larger_actions, essential_torus, lens_or_not)

# The first stage of `auto` is the first pass of a census.
STAGES: dict[str, list[Stage]] = {
    "auto": [
        partial(quick_bounds, upper=closure_bound),
        structure,
        sign_characters,
        _above(SMALL, larger_actions),
        _above(SMALL, likely_lens),
        _above(MOST_SEARCHED, covers),  # there, the search for a sphere may outlast the time limit
        split_or_shrink,
        recognise_sphere,
        *_GENUS_1,
        partial(complete_search, last=2, prefer=look_for_closure),
        twisted_homology,
        _if_hypothesis_failed(partial(structure, shakes=300)),
        covers,
        more_closures,
        _if_hypothesis_failed(one_torus),
        _if_hypothesis_failed(induced_homology),
        complete_search,
        method_2,
        closures_for_recognised,
        _explain,
    ],
    "quick": [partial(quick_bounds, upper=closure_bound), short_walk],
    "paper": [partial(quick_bounds, upper=no_bound), *_PREPARE, note_incompleteness, method_2],
    "gadget": [partial(quick_bounds, upper=no_bound), *_PREPARE, note_incompleteness, method_1],
    "exhaustive": [
        partial(quick_bounds, upper=unless_genus_2),
        *_PREPARE,
        *_GENUS_1,
        complete_search,
    ],
}

_PREPARE_CUSPED = (
    quick_genus_1,
    shrink,
    larger_actions,
    recognise_genus_1,
    _above(32, twisted_homology),
)

CUSPED_STAGES: dict[str, list[Stage]] = {
    "auto": [
        partial(quick_tunnels, upper=closure_bound, enough=3),
        partial(symmetry, refute=False),
        partial(drillings, last=2),  # if it succeeds, a search for witnesses is long and in vain
        symmetry,
        drillings,
        *_PREPARE_CUSPED,
        _above(32, closures_before_search),
        partial(complete_search, prefer=look_for_tunnels),
        twisted_homology,
        more_drillings,
        more_closures,
        _if_hypothesis_failed(knot_sum),
        _if_linked(induced_homology),
        _if_hypothesis_failed(fillings),
        drillings_as_last_resort,
        _above(32, closures_as_last_resort),
        _explain,
    ],
    "quick": [partial(quick_tunnels, upper=closure_bound), quick_genus_1],
    "exhaustive": [
        partial(quick_tunnels, upper=unless_genus_2),
        *_PREPARE_CUSPED,
        complete_search,
    ],
}


@dataclass(frozen=True)
class Strategy:
    """A method and its seed."""

    method: str
    seed: int

    def tighten(self, isosig: str, interval: Interval, quick_done: bool = False) -> Iterator[None]:
        """Tighten the interval in place, pausing after each try."""
        if interval.settled:
            return
        for bound in self._bounds(isosig, interval, quick_done):
            interval.tighten(bound)
            yield
            if interval.settled:
                return

    def _bounds(self, isosig: str, interval: Interval, quick_done: bool) -> Bounds:
        methods = CUSPED_STAGES if interval.cusps else STAGES
        stages = methods["auto"][:1] if self.method == FIRST_PASS else methods[self.method]
        passes = {"quick": [] if quick_done else stages[:1], "search": stages[1:]}
        for name, stages in passes.items():
            # Fresh randomness for each pass, so that a resumed row repeats an undisturbed one.
            regina.RandomEngine.reseedWithDefault()
            rng = Random(f"{self.seed} {isosig} {name}")
            attempt = Attempt(Route(isosig), interval, rng, self.tighten)
            for stage in stages:
                yield from stage(attempt)
                if attempt.finished:
                    return
        if self.method == FIRST_PASS:
            jit.compile_ahead()  # the next pass will search, and other workers have rows meanwhile
        if self.method == "quick":
            interval.message = "the quick bounds do not meet. Try the method auto"
