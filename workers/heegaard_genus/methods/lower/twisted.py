"""Lower bounds from the cocycles of the group, twisted by a character to F_p."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from math import gcd, inf, prod

import numpy as np

from heegaard_genus.certificates.by_module import ByModule
from heegaard_genus.certificates.closed.algebra import Twisted
from heegaard_genus.certificates.cusped.algebra import Alexander, CuspedTwisted
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Interval, Lower
from heegaard_genus.topology.covers.permutations import (
    Permutation,
    genus_from_cover,
    lifted_complex,
)
from heegaard_genus.topology.covers.twisted import (
    Array,
    Modules,
    cocycle_dimensions,
    cusp_allowances,
    image,
)
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.triangulations.homology import first_homology, invariant_factors
from heegaard_genus.topology.triangulations.ideal import cusp_loops, dual_spine
from heegaard_genus.topology.triangulations.skeleton import Skeleton, TwoComplex, Word, rose

_PRIMES = [p for p in range(3, 62) if all(p % d for d in range(2, p))]
_MOST_COVERS = 30
_MOST_CHARACTERS = 400  # for each prime


def twisted_homology(attempt: Attempt, primes: list[int] = _PRIMES) -> Bounds:
    """With cusps this is the rank of the Alexander module, and bounds the tunnel number."""
    tri, part = attempt.route.triangulation(), attempt.interval.together
    complex, kind = (dual_spine(tri), Alexander) if tri.isIdeal() else (Skeleton.of(tri), Twisted)
    for p, ranks, values in _rich_characters(complex, lambda: part.lower.genus, primes):
        certificate = kind(prime=p, values=values[ranks.argmax()].tolist())
        yield Lower(int(ranks.max()), attempt.route.attach(certificate), tri.isIdeal())


@closed_only
def sign_characters(attempt: Attempt) -> Bounds:
    """Just the characters to ±1 in F_3: they cost a fortieth of a search, and often spare one."""
    factors = invariant_factors(first_homology(attempt.route.triangulation()))
    if attempt.interval.lower.genus == 2 and factors and factors[-1] % 2 == 0:
        yield from twisted_homology(attempt, [3])


def induced_homology(attempt: Attempt) -> Bounds:
    """The same in small covers, where a character induces a larger module.

    With several cusps, it bounds the genus too.
    """
    route, interval = attempt.route, attempt.interval
    kinds: list[tuple[Interval, type[ByModule], list[list[Word]]]]
    if (tri := route.triangulation()).isIdeal():
        short = ShortPresentation(dual_spine(tri))
        cusps = [[*map(short.word, loops)] for loops in cusp_loops(tri)]
        kinds = [(interval.together, Alexander, []), (interval, CuspedTwisted, cusps)]
    else:
        short, kinds = ShortPresentation(Skeleton.of(tri)), [(interval, Twisted, [])]
    for action in islice(short.actions(range(1 if interval.cusps else 2, 6)), _MOST_COVERS):
        degree = len(action[0])
        known = partial(_no_news, [part for part, _, _ in kinds], degree)
        if known() == inf:
            return
        lifted = lifted_complex([(0, 0)] * len(action), short.relators, action)
        for p, ranks, values in _rich_characters(lifted, known, _PRIMES[:10]):
            modules = _induced(action, values, p)
            for part, kind, cusps in kinds:
                counted = ranks - cusp_allowances(cusps, modules, p)
                best = counted.argmax()
                if (genus := genus_from_cover(int(counted[best]), degree)) > part.lower.genus:
                    matrices = [image(x, modules, p)[best].tolist() for x in short.edges]
                    certificate = route.attach(kind(prime=p, matrices=matrices))
                    yield Lower(genus, certificate, cusps_together=kind is Alexander)


def _no_news(parts: list[Interval], degree: int) -> float:
    """The most cocycles that a cover of this degree can have without raising an open interval."""
    genera = (part.lower.genus for part in parts if part.is_open_at(part.lower.genus))
    return min((1 + degree * (genus - 1) for genus in genera), default=inf)


def _induced(action: list[Permutation], values: Array, p: int) -> Modules:
    """From characters of the cover. A generator permutes the sheets, and scales each."""
    modules, degree = {}, len(action[0])
    inverses, sheets = np.array([0, *(pow(x, -1, p) for x in range(1, p))]), range(degree)
    for g, permutation in enumerate(action, 1):
        modules[g], modules[-g] = np.zeros((2, len(values), degree, degree), np.int64)
        scales = values[:, (g - 1) * degree : g * degree]
        modules[g][:, sheets, permutation] = scales
        modules[-g][:, permutation, sheets] = inverses[scales]
    return modules


def _rich_characters(
    complex: TwoComplex, known: Callable[[], float], primes: list[int]
) -> Iterator[tuple[int, Array, Array]]:
    """For each prime, those with more cocycles than `known`: how many, and each edge's value."""
    short = ShortPresentation(complex)
    homology = short.group.markedAbelianisation()
    orders = invariant_factors(homology)
    orders += [0] * homology.rank()
    units = np.eye(short.generators, dtype=int).tolist()
    classes = [[x.pythonValue() for x in homology.snfRep(unit)] for unit in units]
    for p in primes:
        if short.generators <= known() or not orders:
            return
        modules = _characters(classes, orders, p)
        ranks = np.array(cocycle_dimensions(rose(short.generators, short.relators), modules, p))
        if (rich := ranks > known()).any():
            modules = {letter: values[rich] for letter, values in modules.items()}
            yield p, ranks[rich], np.hstack([image(x, modules, p)[:, 0] for x in short.edges])


def _characters(classes: list[list[int]], orders: list[int], p: int) -> Modules:
    """All, if they are few. Otherwise those through one factor of H1, or equal on every Z."""
    steps = [(p - 1) // gcd(order, p - 1) for order in orders]
    exponents: Array
    if prod((p - 1) // step for step in steps) <= _MOST_CHARACTERS:
        exponents = np.array(list(product(*(range(0, p - 1, step) for step in steps))))
    else:
        lines = np.vstack([np.diag(steps), [order == 0 for order in orders]])
        exponents = (np.arange(p - 1)[:, None, None] * lines).reshape(-1, len(orders))
    root = next(r for r in range(2, p) if len({pow(r, k, p) for k in range(p)}) == p - 1)
    powers = np.array([pow(root, k, p) for k in range(p - 1)])
    values = np.array([[x % (p - 1) for x in row] for row in classes], np.int64) @ exponents.T
    return {
        sign * g: powers[sign * row % (p - 1)].reshape(-1, 1, 1)
        for g, row in enumerate(values, 1)
        for sign in (1, -1)
    }
