"""Lower bounds from twisted cocycles of the fundamental group.

Let the group act on a vector space V over F_p, which is then a *module*. A 1-cocycle with values in
V is fixed by its values on generators, so the group needs at least dim Z¹ / dim V generators.
Below, "how many cocycles" always means dim Z¹. `topology.covers.twisted` counts them.

This module looks for a V with many. It tries the *characters*, which are the homomorphisms to the
units of F_p and so have dim V = 1, and the modules that the characters of small covers induce.
The package `modules` has the rest of the search on cusped manifolds.

The glossary in `methods/__init__.py` defines *attempt*, *route* and *together*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from math import gcd, inf, prod
from typing import NamedTuple

import numpy as np

from heegaard_genus.certificates.closed.algebra import Twisted
from heegaard_genus.certificates.cusped.algebra import Alexander
from heegaard_genus.methods.attempt import Attempt, Bounds, closed_only
from heegaard_genus.methods.interval import Lower
from heegaard_genus.topology.covers.permutations import (
    Permutation,
    genus_from_cover,
    lifted_complex,
)
from heegaard_genus.topology.covers.twisted import (
    Array,
    Modules,
    cocycle_dimensions,
    image,
)
from heegaard_genus.topology.groups.presentations import ShortPresentation
from heegaard_genus.topology.triangulations.homology import first_homology, invariant_factors
from heegaard_genus.topology.triangulations.ideal import dual_spine
from heegaard_genus.topology.triangulations.skeleton import Skeleton, TwoComplex, rose

# Raising any of these would settle a few more manifolds, and slow every one that stays open.
_PRIMES_IN_COVERS = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
_PRIMES = (*_PRIMES_IN_COVERS, 37, 41, 43, 47, 53, 59, 61)
_GREATEST_DEGREE = 5  # of a cover
_MOST_COVERS = 30
_MOST_CHARACTERS = 400  # for one prime; if there are more, only some special ones are tried


class _Characters(NamedTuple):
    """Some characters of a 2-complex's group. Each array has a row for each character."""

    prime: int
    cocycles: Array  # dim Z¹ for the character
    values: Array  # on each edge of the complex


class Induced(NamedTuple):
    """The modules that some characters of one cover induce."""

    prime: int
    degree: int  # of the cover, and so the modules' dimension
    cocycles: Array  # dim Z¹ for each character of the cover
    modules: Modules  # on the generators of the manifold's group


def twisted_homology(attempt: Attempt, primes: Sequence[int] = _PRIMES) -> Bounds:
    """Yield each better bound that a character modulo one of these odd primes gives.

    With cusps, the group's rank bounds only the splittings that have all the cusps on one side.
    """
    tri, interval = attempt.route.triangulation(), attempt.interval.together
    is_cusped = tri.isIdeal()
    complex = dual_spine(tri) if is_cusped else Skeleton.of(tri)
    kind = Alexander if is_cusped else Twisted
    for found in _characters_with_more_cocycles(complex, lambda: interval.lower.genus, primes):
        best = found.cocycles.argmax()
        certificate = kind(prime=found.prime, values=found.values[best].tolist())
        genus = int(found.cocycles[best])
        yield Lower(genus, attempt.route.attach(certificate), cusps_together=is_cusped)


@closed_only
def sign_characters(attempt: Attempt) -> Bounds:
    """Where the lower bound is 2 and H1 has even torsion, try the characters to ±1 in F_3.

    They cost a fortieth of a complete search, and often spare one.
    """
    torsion = invariant_factors(first_homology(attempt.route.triangulation()))
    if attempt.interval.lower.genus == 2 and any(order % 2 == 0 for order in torsion):
        yield from twisted_homology(attempt, primes=[3])


@closed_only
def induced_homology(attempt: Attempt) -> Bounds:
    """Yield each better bound from a module that a character of a small cover induces."""
    route, interval = attempt.route, attempt.interval
    group = ShortPresentation(Skeleton.of(route.triangulation()))

    def genus_to_beat() -> float:
        return interval.lower.genus if interval.is_open_at(interval.lower.genus) else inf

    for found in induced_modules(group, genus_to_beat, least_degree=2):
        # The certificate proves genus ≥ cocycles / degree for the induced module, which has
        # degree − 1 more cocycles than the character (Shapiro). Rounded up, that is the formula of
        # `genus_from_cover`, which is used only as arithmetic.
        best = found.cocycles.argmax()
        genus = genus_from_cover(int(found.cocycles[best]), found.degree)
        matrices = [image(edge, found.modules, found.prime)[best].tolist() for edge in group.edges]
        yield Lower(genus, route.attach(Twisted(prime=found.prime, matrices=matrices)))


def induced_modules(
    group: ShortPresentation, genus_to_beat: Callable[[], float], least_degree: int
) -> Iterator[Induced]:
    """The induced modules that have too many cocycles for `genus_to_beat()` generators.

    That is a function, because it rises as the caller proves bounds. Infinity ends the list.
    """

    def cocycles_to_beat(degree: int) -> float:
        return 1 + degree * (genus_to_beat() - 1)

    for action in islice(group.actions(range(least_degree, _GREATEST_DEGREE + 1)), _MOST_COVERS):
        if genus_to_beat() == inf:
            return
        degree = len(action[0])
        loops_at_one_vertex = [(0, 0)] * group.generators
        cover = lifted_complex(loops_at_one_vertex, group.relators, action)
        to_beat = partial(cocycles_to_beat, degree)
        for found in _characters_with_more_cocycles(cover, to_beat, _PRIMES_IN_COVERS):
            modules = _induced(action, found.values, found.prime)
            yield Induced(found.prime, degree, found.cocycles, modules)


def _induced(action: list[Permutation], values: Array, p: int) -> Modules:
    """The modules that characters of the cover induce, from their values on the cover's edges.

    Each has a basis vector for each sheet. A generator permutes those, and scales each by the
    character's value on the lift of that generator which leaves that sheet.
    """
    degree = len(action[0])
    sheets = range(degree)
    reciprocal = np.array([0, *(pow(unit, -1, p) for unit in range(1, p))])
    modules = {}
    for generator, permutation in enumerate(action, 1):
        scales = values[:, (generator - 1) * degree : generator * degree]
        forwards, backwards = np.zeros((2, len(values), degree, degree), np.int64)
        forwards[:, sheets, permutation] = scales
        backwards[:, permutation, sheets] = reciprocal[scales]
        modules[generator], modules[-generator] = forwards, backwards
    return modules


def _characters_with_more_cocycles(
    complex: TwoComplex, to_beat: Callable[[], float], primes: Sequence[int]
) -> Iterator[_Characters]:
    """For each prime in turn, the characters with more than `to_beat()` cocycles, if any.

    `to_beat` is a function, because it rises as the caller proves bounds.
    """
    group = ShortPresentation(complex)
    homology = group.group.markedAbelianisation()
    orders = invariant_factors(homology) + [0] * homology.rank()
    if not orders:
        return
    unit_vectors = np.eye(group.generators, dtype=int).tolist()
    classes = [[x.pythonValue() for x in homology.snfRep(vector)] for vector in unit_vectors]
    for p in primes:
        if group.generators <= to_beat():
            return  # no character has more cocycles than there are generators
        modules = _characters(classes, orders, p)
        cocycles = np.array(cocycle_dimensions(rose(group.generators, group.relators), modules, p))
        better = cocycles > to_beat()
        if better.any():
            modules = {letter: matrices[better] for letter, matrices in modules.items()}
            values = np.hstack([image(edge, modules, p)[:, 0] for edge in group.edges])
            yield _Characters(p, cocycles[better], values)


def _characters(classes: list[list[int]], orders: list[int], p: int) -> Modules:
    """Characters modulo p, as modules of dimension 1.

    H1 is the sum of cyclic groups of these `orders`, with 0 for Z. `classes` holds the coordinates
    in that sum of each generator of the group.
    """
    units = p - 1
    root = next(r for r in range(2, p) if len({pow(r, k, p) for k in range(p)}) == units)
    powers = np.array([pow(root, k, p) for k in range(units)])
    coordinates = np.array([[x % units for x in row] for row in classes], np.int64)
    logarithms = coordinates @ _exponents(orders, units).T  # by generator, and then by character
    return {
        sign * generator: powers[sign * row % units].reshape(-1, 1, 1)
        for generator, row in enumerate(logarithms, 1)
        for sign in (1, -1)
    }


def _exponents(orders: list[int], modulus: int) -> Array:
    """Homomorphisms from H1 to Z/modulus, each as a row of its values on H1's cyclic factors.

    These are all of them, if they are few. Otherwise they are those that vanish on all factors but
    one, and those that vanish on the torsion and are equal on every Z.
    """
    # On a factor, the value can be any multiple of its step.
    steps = [modulus // gcd(order, modulus) for order in orders]
    if prod(modulus // step for step in steps) <= _MOST_CHARACTERS:
        return np.array(list(product(*(range(0, modulus, step) for step in steps))))
    one_on_every_z = [1 if order == 0 else 0 for order in orders]
    directions = np.vstack([np.diag(steps), one_on_every_z])
    multiples: Array = np.arange(modulus)[:, None, None] * directions
    return multiples.reshape(-1, len(orders))
