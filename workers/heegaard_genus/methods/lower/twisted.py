"""Lower bounds from the cocycles of the group, twisted by a character to F_p."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from math import gcd, prod

import numpy as np

from ...bound import Lower
from ...covers.permutations import genus_from_cover, lifted_complex
from ...covers.twisted import Array, Modules, cocycle_dimensions, image, module_of
from ...groups.presentations import ShortPresentation
from ...triangulations.homology import first_homology, invariant_factors
from ...triangulations.ideal import dual_spine
from ...triangulations.skeleton import Skeleton, rose
from ..attempt import Attempt, Bounds

_PRIMES = [p for p in range(3, 62) if all(p % d for d in range(2, p))]
_MOST_COVERS = 30
_MOST_CHARACTERS = 400  # for each prime


def twisted_homology(attempt: Attempt, primes: list[int] = _PRIMES) -> Bounds:
    """With cusps this is the rank of the Alexander module, and bounds the tunnel number."""
    tri = attempt.route.triangulation()
    complex, kind = (
        (dual_spine(tri), "alexander") if tri.isIdeal() else (Skeleton.of(tri), "twisted")
    )
    for rank, p, values in _records(complex, attempt.interval.one_side.lower.genus, primes):
        yield Lower(rank, attempt.route.certificate(kind, prime=p, values=values), tri.isIdeal())


def signs(attempt: Attempt) -> Bounds:
    """Just the characters to ±1 in F_3: they cost a fortieth of a search, and often spare one."""
    factors = invariant_factors(first_homology(attempt.route.triangulation()))
    if attempt.interval.lower.genus == 2 and factors and factors[-1] % 2 == 0:
        yield from twisted_homology(attempt, [3])


def induced_homology(attempt: Attempt) -> Bounds:
    """The same in a closed manifold's small covers. A character there induces a larger module."""
    interval = attempt.interval
    short = ShortPresentation(Skeleton.of(attempt.route.triangulation()))
    for action in islice(short.actions(range(2, 6)), _MOST_COVERS):
        if not interval.allows_below(interval.lower.genus):
            return
        degree = len(action[0])
        lifted = lifted_complex([(0, 0)] * len(action), short.relators, action)
        for rank, p, values in islice(
            _records(lifted, 1 + degree * (interval.lower.genus - 1), _PRIMES[:10]), 1
        ):
            matrices = np.zeros((len(action), degree, degree), int)
            for g, sheet in product(range(len(action)), range(degree)):
                matrices[g, sheet, action[g][sheet]] = values[g * degree + sheet]
            module = module_of(matrices.tolist(), p)
            fields = {
                "prime": p,
                "matrices": [image(word, module, p)[0].tolist() for word in short.edges],
            }
            yield Lower(
                genus_from_cover(rank, degree), attempt.route.certificate("twisted", **fields)
            )


def _records(
    complex: Skeleton, best: int, primes: list[int]
) -> Iterator[tuple[int, int, list[int]]]:
    """Ever greater dimensions of cocycles, each with its prime and its value on each edge."""
    short = ShortPresentation(complex)
    homology = short.group.markedAbelianisation()
    orders = invariant_factors(homology)
    orders += [0] * homology.rank()
    units = np.eye(short.generators, dtype=int).tolist()
    classes = [[x.pythonValue() for x in homology.snfRep(unit)] for unit in units]
    for p in primes:
        if short.generators <= best or not orders:
            return
        modules = _characters(classes, orders, p)
        dimensions = cocycle_dimensions(rose(short.generators, short.relators), modules, p)
        if max(dimensions) > best:
            best = max(dimensions)
            yield (
                best,
                p,
                [image(word, modules, p)[dimensions.index(best)].item() for word in short.edges],
            )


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
