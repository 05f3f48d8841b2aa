"""Lower bounds on a cusped manifold from modules with many cocycles.

A module of dimension d has a *count* for each set of cusps, and a side of a splitting that holds
just those cusps has genus at least count / d. `Sharings` has the proof. So the side with no cusp
bounds the tunnel number, and a module for each sharing of the cusps bounds the genus.

Of each sharing we try only the side with fewer cusps. That loses nothing, since by Poincaré duality
a module's count for one side is its dual's for the other, and we try the duals too.

The glossary in `methods/__init__.py` defines *attempt*, *route* and *together*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import chain
from math import ceil, inf

import numpy as np

from heegaard_genus.certificates.cusped.algebra import Alexander
from heegaard_genus.certificates.cusped.sharings import Sharings, StoredModule, sharings
from heegaard_genus.methods.attempt import Attempt, Bounds, cusped_only
from heegaard_genus.methods.interval import Interval, Lower
from heegaard_genus.methods.lower.twisted import induced_modules

from .counting import Batch, Module, greatest_counts
from .fields import field_of_order
from .group import CuspedGroup
from .images import GL_2_2, GL_2_3, SL_2_4, SO_3_3, modules_through

_SMALL_FIELDS = (2, 3, 4, 5)  # on 1,400 rows of the tables, those up to F_16 added nothing
_MOST_CUSPS = 8  # past this there are too many sharings, and only the tunnel number is bounded

# The choices of images that are tried for each group of matrices. The first is enough for all
# with six generators in GL(2, 2), and the second for all with five in any of the others.
_SMALL_EFFORT = 2**18
_LARGE_EFFORT = 2**25
_MOST_GENERATORS = 5  # for those others; with more, the effort would reach too few of the choices

# Lists batches of modules. It is told the least genus that is still to be ruled out.
Family = Callable[[CuspedGroup, Callable[[], float]], Iterable[Batch]]


def characters(group: CuspedGroup, _: object) -> Iterator[Batch]:
    """The modules of dimension 1 over the smallest fields, the trivial ones among them."""
    trivial = np.ones((1, group.generators, 1, 1), np.int64)
    for field in map(field_of_order, _SMALL_FIELDS):
        yield Batch(field, trivial, trivial, group.characters(field))


def through_s3(group: CuspedGroup, _: object) -> Iterator[Batch]:
    """The modules of dimension 2 over F_4 that maps onto GL(2, 2), which is S_3, give."""
    return modules_through(GL_2_2, group, _SMALL_EFFORT)


def through_larger_groups(group: CuspedGroup, _: object) -> Iterator[Batch]:
    """The modules that maps to three more groups give, with the most useful group first."""
    if group.generators <= _MOST_GENERATORS:
        for target in (SL_2_4, GL_2_3, SO_3_3):
            yield from modules_through(target, group, _LARGE_EFFORT)


def induced(
    group: CuspedGroup, genus_to_beat: Callable[[], float], least_degree: int = 1
) -> Iterator[Batch]:
    """The characters modulo larger primes, and the modules that those of small covers induce."""
    generators = range(1, group.generators + 1)
    trivial = np.ones((1, group.generators), np.int64)
    for found in induced_modules(group, genus_to_beat, least_degree):
        matrices = np.stack([found.modules[g] for g in generators], axis=1)
        inverses = np.stack([found.modules[-g] for g in generators], axis=1)
        yield Batch(field_of_order(found.prime), matrices, inverses, trivial)


@cusped_only
def count_cocycles(attempt: Attempt, families: Iterable[Family]) -> Bounds:
    """Yield each better bound, on the tunnel number or the genus, that these modules give."""
    route, interval = attempt.route, attempt.interval
    group = CuspedGroup(route.triangulation())
    best = _BestModules(group, interval)
    if not best.sides_to_improve():
        return
    for batch in chain.from_iterable(family(group, best.genus_to_beat) for family in families):
        best.try_batch(batch)
        for bound in best.bounds():
            yield Lower(bound.genus, route.attach(bound.certificate), bound.cusps_together)
        if not best.sides_to_improve():
            return
        yield None


# A certificate may need modules of several families, so each list begins with the one before.
_SMALL = (characters, through_s3)
small_modules = partial(count_cocycles, families=_SMALL)
larger_modules = partial(count_cocycles, families=(*_SMALL, through_larger_groups))
all_modules = partial(count_cocycles, families=(*_SMALL, through_larger_groups, induced))


class _BestModules:
    """For one side of each sharing of the cusps, the module that gives it the greatest genus.

    Side 0 holds no cusp. With one cusp, or too many, it is the only one.
    """

    def __init__(self, group: CuspedGroup, interval: Interval) -> None:
        self._group, self._interval = group, interval
        self._bounds_genus = 1 < interval.cusps <= _MOST_CUSPS
        self._sides = [side for side, _ in sharings(interval.cusps)] if self._bounds_genus else [()]
        self._least_genus = [0] * len(self._sides)
        self._modules: dict[int, Module] = {}

    def sides_to_improve(self) -> dict[int, int]:
        """The sides for which a better module could help, each with the genus that it must beat."""
        wanted = {}
        if self._can_rise(self._interval.together):
            wanted[0] = self._interval.together.lower.genus
        if self._bounds_genus and self._can_rise(self._interval):
            for side, reached in enumerate(self._least_genus):
                genus = max(reached, self._interval.lower.genus)
                if self._interval.is_open_at(genus):
                    wanted[side] = genus
        return wanted

    def genus_to_beat(self) -> float:
        """The least genus that is still to be ruled out."""
        return min(self.sides_to_improve().values(), default=inf)

    def _can_rise(self, interval: Interval) -> bool:
        """The side with no cusp must be refuted, and its genus cannot be shown to pass the rank."""
        genus = interval.lower.genus
        return interval.is_open_at(genus) and genus < self._group.generators

    def try_batch(self, batch: Batch) -> None:
        """Keep each module of the batch that beats the best so far."""
        wanted = self.sides_to_improve()
        numbers, d = list(wanted), batch.dimension
        sides = [self._sides[number] for number in numbers]
        found = greatest_counts(self._group, batch, sides, [genus * d for genus in wanted.values()])
        for place, (count, module) in found.items():
            self._least_genus[numbers[place]] = ceil(Fraction(count, d))
            self._modules[numbers[place]] = module

    def bounds(self) -> Iterator[Lower]:
        """The bounds that the modules prove, where those are better than the interval's."""
        if self._least_genus[0] > self._interval.together.lower.genus:
            module = self._stored(self._modules[0])
            if len(module.matrices[0]) == 1:
                values = [value for ((value,),) in module.matrices]
                certificate = Alexander(prime=module.prime, values=values)
            else:
                certificate = Alexander(prime=module.prime, matrices=module.matrices)
            yield Lower(self._least_genus[0], certificate, cusps_together=True)
        genus = min(self._least_genus)
        if self._bounds_genus and genus > self._interval.lower.genus:
            modules = [self._stored(module) for module in self._enough_to_refute(genus - 1)]
            yield Lower(genus, Sharings(excluded=genus - 1, modules=modules))

    def _enough_to_refute(self, genus: int) -> list[Module]:
        """Some of the best modules, which refute every sharing, and of which none can be spared.

        Here either side serves, except that the side with no cusp is kept, as it bounds the rank.
        """
        modules = list(self._modules.values())
        _, *with_two_sides = sharings(self._interval.cusps)
        sides = [*self._sides, *(other for _, other in with_two_sides)]
        sharing_of_side = [*range(len(self._sides)), *range(1, len(self._sides))]
        refuted_by = {}
        for number, module in enumerate(modules):
            batch = Batch.of(module)
            allowed = [genus * batch.dimension] * len(sides)
            too_many = greatest_counts(self._group, batch, sides, allowed)
            refuted_by[number] = {sharing_of_side[place] for place in too_many}
        largest_first = sorted(refuted_by, key=lambda number: -modules[number].matrices.size)
        for number in largest_first:
            others = (refuted for other, refuted in refuted_by.items() if other != number)
            if refuted_by[number] <= set().union(*others):
                del refuted_by[number]
        return [modules[number] for number in refuted_by]

    def _stored(self, module: Module) -> StoredModule:
        """The module over F_p, on the dual spine. Each count and the dimension grow alike."""
        field = module.field
        matrices = [field.over_prime_field(module.image(edge)) for edge in self._group.edges]
        return StoredModule(prime=field.prime, matrices=matrices)
