"""Which stages each method runs, and in what order.

A method runs its list of stages from the top, and stops as soon as the bounds meet. Each stage
tests its own preconditions (see `attempt`). So the order decides how long a row takes and which
certificate it gets, but no order can make a bound wrong. To use a new stage, add a line to a list.

The glossary in `methods/__init__.py` defines *stage*, *attempt*, *route*, *shake* and *premise*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random

import regina

from heegaard_genus.methods.interval import Bound, Interval
from heegaard_genus.methods.names import FIRST_PASS
from heegaard_genus.runtime import jit

from .attempt import Attempt, Bounds, Stage
from .complete.search import GREATEST_GENUS, complete_search
from .exact.genus_1 import lens_or_not, likely_lens, not_lens_by_torus, recognise_genus_1
from .exact.spheres import recognise_sphere, split_in_plain_sight, split_or_shrink
from .lower.angles import shrink
from .lower.fillings import fillings
from .lower.half_turns.stages import half_turns, hyperbolic_group
from .lower.knot_sums import knot_sum
from .lower.modules.stages import all_modules, larger_modules, small_modules
from .lower.structure import closures_for_recognised, structure
from .lower.subgroups import covers, larger_actions
from .lower.symmetry.witnesses import symmetry
from .lower.tori import one_torus
from .lower.twisted import induced_homology, sign_characters, twisted_homology
from .opening import quick_bounds, quick_genus_1, quick_tunnels, short_walk
from .upper.closure import (
    closure_bound,
    closures_before_search,
    look_for_closure,
    more_closures,
    no_bound,
    unless_genus_2,
)
from .upper.drilling import drillings, look_for_tunnels, more_drillings
from .upper.paper import method_1, method_2, note_incompleteness
from .upper.persevering import first_rounds, is_unwieldy, long_look
from .walk import MOST_SEARCHED, SMALL, Route

# Past this many tetrahedra the search of an ideal triangulation is dear, so it pays to try first
# what may spare it.
_DEAR_CUSPED_SEARCH = 32
# Past this many, that search has not been seen to end within the usual time limit.
_HOPELESS_CUSPED_SEARCH = 70
# Past this many, a closed manifold's upper bound comes down sooner than its group is understood.
_SLOW_GROUP = 110
# How long to walk in search of a triangulation that Regina recognises, once the search has failed.
_SHAKES_TO_RECOGNISE = 300
_NOTHING_LEFT = "Every stage ran to its end, so a longer time limit would not help"


@dataclass(frozen=True)
class Conditional:
    """A stage that runs only where it is worth its cost. It would be safe elsewhere too."""

    stage: Stage
    is_worthwhile: Callable[[Attempt], bool]

    def __call__(self, attempt: Attempt) -> Bounds:
        return self.stage(attempt) if self.is_worthwhile(attempt) else iter(())


def _if_larger_than(size: int, stage: Stage) -> Stage:
    """The stage, but only in a triangulation with more than `size` tetrahedra."""
    return Conditional(stage, lambda attempt: attempt.route.triangulation().size() > size)


def _unless_larger_than(size: int, stage: Stage) -> Stage:
    """The stage, but only in a triangulation with at most `size` tetrahedra."""
    return Conditional(stage, lambda attempt: attempt.route.triangulation().size() <= size)


def _if_hypothesis_failed(stage: Stage) -> Stage:
    """The stage, but only after the complete search has failed to apply."""
    return Conditional(stage, lambda attempt: attempt.hypothesis_failed)


def _unless_search_applied(stage: Stage) -> Stage:
    """The stage, unless a complete search has shown that the manifold has no essential torus.

    No search is tried at all if the lower bound is past its reach already.
    """
    return Conditional(
        stage,
        lambda attempt: attempt.hypothesis_failed or attempt.interval.search_tetrahedra is None,
    )


def _if_unwieldy(stage: Stage) -> Stage:
    """The stage, but only for a large closed manifold whose group has no short presentation."""
    return Conditional(stage, lambda attempt: is_unwieldy(attempt.route.isosig))


def _unless_unwieldy(stage: Stage) -> Stage:
    """The stage, for every other closed manifold."""
    return Conditional(stage, lambda attempt: not is_unwieldy(attempt.route.isosig))


def _if_several_cusps(stage: Stage) -> Stage:
    """The stage, but only for a manifold with two cusps or more."""
    return Conditional(stage, lambda attempt: attempt.interval.cusps > 1)


def _would_search_in_vain(attempt: Attempt) -> bool:
    """Whether the search with cusps has a genus left to decide, and is unlikely to end."""
    is_within_reach = attempt.interval.lower.genus <= GREATEST_GENUS
    return is_within_reach and attempt.route.triangulation().size() > _HOPELESS_CUSPED_SEARCH


def _say_why_open(attempt: Attempt) -> Bounds:
    """A stage that yields nothing. It adds to the search's reason why the row is open."""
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


# What comes before a search of a closed manifold, in the methods other than `auto`.
_PREPARE = (
    larger_actions,  # a non-abelian image spares the questions of genus 0 and 1
    split_or_shrink,  # a search needs a small triangulation with no normal sphere
    recognise_sphere,  # and it starts at genus 1
)

# Is a closed manifold a lens space? The search at genus 2 needs the answer for its premise.
_GENUS_1 = (
    partial(complete_search, last=1),  # first, as it can show a lens space's Heegaard torus
    larger_actions,
    not_lens_by_torus,  # before the last, whose covers can be far too large if it is toroidal
    lens_or_not,  # always decides
)

# The stages for a closed manifold. The first of `auto` is also the first pass of a census.
STAGES: dict[str, list[Stage]] = {
    "auto": [
        partial(quick_bounds, bound_from=closure_bound, most_tetrahedra=_SLOW_GROUP),
        # These two cost little beside a search, and often spare one.
        structure,
        _unless_unwieldy(sign_characters),
        # Where there will be no search, parents and the hyperbolic structure take its place.
        _if_larger_than(MOST_SEARCHED, split_in_plain_sight),
        _if_larger_than(MOST_SEARCHED, first_rounds),
        _if_larger_than(MOST_SEARCHED, hyperbolic_group),
        _if_larger_than(MOST_SEARCHED, half_turns),
        # All that follows needs the group or normal surfaces, and may then never end.
        _if_unwieldy(long_look),
        _if_unwieldy(sign_characters),
        # Where a search is dear, these go before it. Otherwise they have their turn further down.
        _if_larger_than(SMALL, larger_actions),
        _if_larger_than(SMALL, likely_lens),
        _if_larger_than(MOST_SEARCHED, covers),  # the next stage may then outlast the time limit
        # Each genus in turn, since to rule one out the search needs those below it ruled out.
        split_or_shrink,
        recognise_sphere,
        *_GENUS_1,
        partial(complete_search, last=2, prefer=look_for_closure),
        # The search at genus 3 is dear, so all that may spare it goes first. Some of these are for
        # Seifert fibred and toroidal manifolds, whose sign is that the search has failed.
        twisted_homology,
        _if_hypothesis_failed(partial(structure, shakes=_SHAKES_TO_RECOGNISE)),
        covers,
        _unless_larger_than(MOST_SEARCHED, more_closures),  # whose moves would be slow to check
        _if_hypothesis_failed(one_torus),
        _if_hypothesis_failed(induced_homology),
        complete_search,
        # Nothing is left that raises the lower bound, but a smaller splitting may yet be found.
        method_2,
        closures_for_recognised,
        _say_why_open,
        long_look,
    ],
    "quick": [partial(quick_bounds, bound_from=closure_bound), short_walk],
    # The next two are Burton and Thompson's methods, so they take no splitting from a closure.
    "paper": [partial(quick_bounds, bound_from=no_bound), *_PREPARE, note_incompleteness, method_2],
    "gadget": [
        partial(quick_bounds, bound_from=no_bound),
        *_PREPARE,
        note_incompleteness,
        method_1,
    ],
    # This one puts the complete search to the test, by making it find any splitting of genus 2.
    "exhaustive": [
        partial(quick_bounds, bound_from=unless_genus_2),
        *_PREPARE,
        *_GENUS_1,
        complete_search,
    ],
}

# What comes before a search of a cusped manifold, which needs genus 1 ruled out for its premise.
_PREPARE_CUSPED = (
    quick_genus_1,
    shrink,  # to a triangulation with a strict angle structure, where the search applies
    larger_actions,
    recognise_genus_1,  # always decides, but may be slow, so it goes after the other three
    _if_larger_than(_DEAR_CUSPED_SEARCH, twisted_homology),
)

# The stages for a cusped manifold.
CUSPED_STAGES: dict[str, list[Stage]] = {
    "auto": [
        # Drilling brings three tunnels down to two for less than a walk does.
        partial(quick_tunnels, bound_from=closure_bound, enough=3),
        # Symmetry rules out genus 2 with no search, and at once if no involution needs a witness.
        # Where there is a splitting of genus 2, looking for witnesses is long and in vain. So
        # drilling has its try at that genus first.
        partial(symmetry, refute=False),
        partial(drillings, last=2),
        symmetry,
        drillings,
        *_PREPARE_CUSPED,
        small_modules,  # which cost a fiftieth of a search at genus 3, and spare a quarter of them
        _if_larger_than(_DEAR_CUSPED_SEARCH, closures_before_search),
        Conditional(long_look, _would_search_in_vain),
        partial(complete_search, prefer=look_for_tunnels),
        # The rest is for a genus above 3, or a manifold that the search does not apply to.
        larger_modules,
        twisted_homology,
        more_drillings,
        more_closures,
        _unless_search_applied(knot_sum),
        _if_several_cusps(all_modules),
        _if_hypothesis_failed(fillings),
        _say_why_open,
        long_look,
    ],
    "quick": [partial(quick_tunnels, bound_from=closure_bound), quick_genus_1],
    "exhaustive": [
        partial(quick_tunnels, bound_from=unless_genus_2),
        *_PREPARE_CUSPED,
        complete_search,
    ],
}


@dataclass(frozen=True)
class Strategy:
    """A method, by its name or as `FIRST_PASS`, and the seed for its random choices."""

    method: str
    seed: int

    def tighten(self, isosig: str, interval: Interval, quick_done: bool = False) -> Iterator[None]:
        """Tighten a manifold's interval in place, until it is settled or the stages run out.

        This pauses after each try, so that the caller can report the bounds so far, or stop.
        `quick_done` says that the interval has been through the method's first stage already.
        """
        if interval.settled:
            return
        for bound in self._bounds(isosig, interval, quick_done):
            interval.tighten(bound)
            yield
            if interval.settled:
                return

    def _bounds(self, isosig: str, interval: Interval, quick_done: bool) -> Bounds:
        """What the method's stages yield, in two passes: the first stage, and then the others."""
        methods = CUSPED_STAGES if interval.cusps else STAGES
        stages = methods["auto"][:1] if self.method == FIRST_PASS else methods[self.method]
        passes = {"quick": [] if quick_done else stages[:1], "search": stages[1:]}
        for pass_name, its_stages in passes.items():
            # Each pass starts afresh, so that a row that is resumed between them comes out the same
            # as one that is not.
            regina.RandomEngine.reseedWithDefault()
            rng = Random(f"{self.seed} {isosig} {pass_name}")
            attempt = Attempt(Route(isosig), interval, rng, self.tighten)
            for stage in its_stages:
                for bound in stage(attempt):
                    if bound is not None:
                        _require_right_family(bound, attempt)
                    yield bound
                if attempt.finished:
                    return
        # The stages have run out, and the interval is still open.
        if self.method == FIRST_PASS:
            jit.compile_ahead()  # the next pass will search, and other workers have rows meanwhile
        if self.method == "quick":
            interval.message = "the quick bounds do not meet. Try the method auto"
        if self.method == "auto":
            interval.message = ". ".join(filter(None, (interval.message, _NOTHING_LEFT)))


def _require_right_family(bound: Bound, attempt: Attempt) -> None:
    """Raise TypeError unless the certificate is for such a manifold, and in the bound's direction.

    Only a faulty stage can cause that. Its bound must not reach the interval, where the later
    stages would take it for a premise.
    """
    certificate = bound.certificate
    name = type(certificate).__name__
    if certificate.cusped != attempt.is_cusped:
        manifold = "cusped" if attempt.is_cusped else "closed"
        raise TypeError(f"a stage gave {name}, which is no certificate for a {manifold} manifold")
    if certificate.direction is not bound.direction:
        raise TypeError(f"a stage gave {name}, which proves no {bound.direction} bound")
