"""Genus at least 2, from a homomorphism to PGL(2, p) whose image is not abelian.

A closed manifold of genus at most 1 has a cyclic group, and so has no such homomorphism.

An edge closure (`methods.upper.closure`) gives two or three *loops* that generate the group, and
triangles that express each other edge in turn. So we choose images for the loops, work out those of
the other edges, and keep the choices under which every other triangle is trivial too. NumPy tries
thousands of choices at once, along the last axis of each array. The certificate is the resulting
action on a finite set, with a permutation for each edge.

The glossary in `methods/__init__.py` defines *route*.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.certificates.closed.algebra import NonCyclic
from heegaard_genus.methods.interval import Lower
from heegaard_genus.methods.upper.closure import Closure
from heegaard_genus.methods.walk import Route
from heegaard_genus.topology.covers.permutations import Permutation
from heegaard_genus.topology.groups.finite import FiniteGroup, finite_group
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.triangulations.skeleton import Skeleton, Word

from .pgl2 import Matrices, is_scalar, on_projective_line, word_image

# For p = 5 and 7, a table of products is quicker than matrices. These permutations generate the two
# groups. PGL(2, 5) is S5, so it also holds every action on fewer points.
_PGL_2_5 = ((1, 0, 2, 3, 4), (1, 2, 3, 4, 0))
_PGL_2_7 = ((1, 2, 3, 4, 5, 6, 0, 7), (0, 3, 6, 2, 5, 1, 4, 7), (7, 6, 3, 2, 5, 4, 1, 0))
_LARGER_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71)  # each costs p³

_BATCH = 4096  # choices at a time, so that they stay in the processor's cache
_CACHED_LISTS = 24  # of pairs of matrices; each can take several megabytes

Elements = NDArray[Any]  # many of a group's elements, as `Matrices` or as numbers in its table
Images = dict[int, Elements]  # the choices for some letters, which are positive
Parities = tuple[int, ...]  # the images of the loops in Z/2


def non_cyclic_by_closure(route: Route, closure: Closure) -> Lower | None:
    """Genus at least 2, if the loops of this closure have images that do not commute.

    None proves nothing. It is also the answer unless the manifold is closed, and the closure has
    two or three loops.
    """
    tri = route.triangulation()
    if tri.isIdeal() or len(closure.loops) not in (2, 3):
        return None
    for action in _tries(Skeleton.of(tri), closure):
        if action is not None:
            return Lower(2, route.attach(NonCyclic(permutations=action)))
    return None


def _tries(skeleton: Skeleton, closure: Closure) -> Iterator[list[Permutation] | None]:
    """For each batch of choices, the smallest groups first: a non-abelian action, or None."""
    edges = _Edges(skeleton, closure)
    parities = tuple(edges.maps_to_z2())
    for group in map(finite_group, (_PGL_2_5, _PGL_2_7)):
        for batch in _choices_in_table(group, parities):
            yield _action_from_table(edges, group, batch)
    if len(closure.loops) == 2:  # three would have too many choices in the larger groups
        for p in _LARGER_PRIMES:
            for batch in _pairs_of_matrices(p, parities):
                yield _action_from_matrices(edges, p, batch)


class _Edges:
    """How a closure's loops determine the other edges, and which triangles must then be trivial."""

    def __init__(self, skeleton: Skeleton, closure: Closure) -> None:
        self._tree = [edge + 1 for edge in closure.tree]
        self._loops = [edge + 1 for edge in closure.loops]
        known = {*self._tree, *self._loops}
        self._words: dict[int, Word] = {}  # each other letter, as a product of two before it
        for number in closure.triangles:
            word = skeleton.cells[number]
            at = 0
            while abs(word[at]) in known:
                at += 1
            rest = word[at + 1 :] + word[:at]  # so that word[at]·rest = 1
            self._words[abs(word[at])] = rest if word[at] < 0 else inverse(rest)
            known.add(abs(word[at]))
        used = set(closure.triangles)
        self._relators = [word for number, word in enumerate(skeleton.cells) if number not in used]

    def maps_to_z2(self) -> Iterator[Parities]:
        """The images of the loops under each homomorphism to Z/2.

        A homomorphism to PGL(2, p) gives one, by whether a determinant is a square. So these limit
        the choices.
        """
        # For each letter, the loops that it runs over an odd number of times, as bits.
        odd_loops = dict.fromkeys(self._tree, 0)
        odd_loops |= {letter: 1 << place for place, letter in enumerate(self._loops)}
        for letter, (x, y) in self._words.items():
            odd_loops[letter] = odd_loops[abs(x)] ^ odd_loops[abs(y)]
        in_relators = {
            odd_loops[abs(x)] ^ odd_loops[abs(y)] ^ odd_loops[abs(z)] for x, y, z in self._relators
        }
        for parities in product((0, 1), repeat=len(self._loops)):
            sent_to_1 = sum(parity << place for place, parity in enumerate(parities))
            if all((loops & sent_to_1).bit_count() % 2 == 0 for loops in in_relators):
                yield parities

    def non_abelian_solution(self, batch: Elements, group: _Arithmetic) -> list[Elements] | None:
        """The edges' images, with every triangle trivial, and two loops that do not commute.

        `batch` has a row of choices for each loop. The result is None if no choice will do.
        """
        images = dict(zip(self._loops, batch, strict=True))
        for letter in self._tree:
            images[letter] = group.identities_like(batch[0])
        for letter, word in self._words.items():
            images[letter] = group.value(word, images)
        for place, word in enumerate(list(self._relators)):
            holds = group.is_identity(group.value(word, images))
            (kept,) = holds.nonzero()
            if len(kept) == len(holds):
                continue
            # Most relators follow from a few. One that matters goes first for the next batch.
            self._relators.insert(0, self._relators.pop(place))
            loops = {letter: images[letter].take(kept, axis=-1) for letter in self._loops}
            if self._non_commuting(loops, group) is None:
                return None
            images = {letter: each.take(kept, axis=-1) for letter, each in images.items()}
        choice = self._non_commuting(images, group)
        if choice is None:
            return None
        return [images[letter][..., choice] for letter in sorted(images)]

    def _non_commuting(self, images: Images, group: _Arithmetic) -> int | None:
        """The place of a choice under which two loops do not commute, if there is one."""
        for x, y in combinations(self._loops, 2):
            commutes = group.is_identity(group.value([x, y, -x, -y], images))
            if not commutes.all():
                return int(commutes.argmin())
        return None


class _Arithmetic(NamedTuple):
    """How to compute with many of a group's elements at once."""

    value: Callable[[Word, Images], Elements]  # of a word, under each choice of images
    is_identity: Callable[[Elements], NDArray[np.bool_]]
    identities_like: Callable[[Elements], Elements]  # as many as there are of these elements


def _batches(choices: Elements) -> list[Elements]:
    return [choices[..., start : start + _BATCH] for start in range(0, choices.shape[-1], _BATCH)]


@cache
def _choices_in_table(group: FiniteGroup, parities: tuple[Parities, ...]) -> list[Elements]:
    """Batches with a row for each loop: a pair up to conjugacy, and any element for a third.

    The signs of the permutations are a homomorphism to Z/2, so must be one of these `parities`.
    """
    loops = len(parities[0])
    shape = [len(group.pairs)] + [group.order] * (loops - 2)
    pair, *others = np.indices(shape).reshape(len(shape), -1)
    first, second = group.pairs[pair, :2].T
    elements = np.array(group.elements)
    inversions = np.triu(elements[:, :, None] > elements[:, None, :]).sum(axis=(1, 2))
    is_allowed = np.zeros((2,) * loops, bool)
    is_allowed[tuple(zip(*parities, strict=True))] = True
    batches = _batches(np.array([first, second, *others]))
    allowed = [
        batch.compress(is_allowed[tuple(inversions[batch] % 2)], axis=1) for batch in batches
    ]
    return [batch for batch in allowed if batch.size > 0]


@cache
def _by_table(group: FiniteGroup) -> _Arithmetic:
    """The arithmetic of elements that are given by their numbers. The identity is number 0."""
    products = group.product.reshape(group.order, group.order)
    inverted = products[group.inverse]
    # By whether each factor is to be taken as it is, and not inverted.
    tables = {
        (True, True): products.ravel(),
        (True, False): products[:, group.inverse].ravel(),
        (False, True): inverted.ravel(),
        (False, False): inverted[:, group.inverse].ravel(),
    }
    row_starts = np.arange(group.order) * group.order

    def value(word: Word, images: Images) -> Elements:
        """The word must have two letters or more."""
        total, as_it_is = images[abs(word[0])], word[0] > 0
        for letter in word[1:]:
            places = row_starts[total]
            places += images[abs(letter)]
            total, as_it_is = tables[as_it_is, letter > 0][places], True
        return total

    return _Arithmetic(value, np.logical_not, np.zeros_like)


def _action_from_table(
    edges: _Edges, group: FiniteGroup, batch: Elements
) -> list[Permutation] | None:
    """A non-abelian action through this permutation group, if the batch holds one."""
    solution = edges.non_abelian_solution(batch, _by_table(group))
    if solution is None:
        return None
    return [list(group.elements[element]) for element in solution]


@lru_cache(maxsize=_CACHED_LISTS)
def _pairs_of_matrices(p: int, parities: tuple[Parities, ...]) -> list[Matrices]:
    """Batches of images for two loops, whose determinants have one of these pairs of parities.

    They cover, up to conjugacy, most pairs in which either matrix has an eigenvector over F_p.
    """
    pairs = []
    for first, second in parities:
        pairs.append(_companion_and_triangular(p, first, second))
        pairs.append(_companion_and_triangular(p, second, first)[::-1])
    return _batches(np.concatenate(pairs, axis=-1))


def _companion_and_triangular(p: int, companion_parity: int, triangular_parity: int) -> Matrices:
    """Pairs of a companion matrix and an upper triangular one, along the last axis.

    A parity is 0 if that matrix's determinant is to be a square, and 1 if not.
    """
    squares = {x * x % p for x in range(1, p)}
    units_of_parity = {0: sorted(squares), 1: sorted(set(range(1, p)) - squares)}
    # Scaling the companion matrix fixes its determinant, and then the sign of its trace.
    determinants = units_of_parity[companion_parity][:1]
    traces = range(p // 2 + 1)
    axes = (determinants, traces, units_of_parity[triangular_parity], range(p))
    det, trace, u, v = np.meshgrid(*(np.array(axis, np.int16) for axis in axes))
    zero, one = np.zeros_like(u), np.ones_like(u)
    companion = [[trace, -det], [one, zero]]
    triangular = [[u, v], [zero, one]]
    return np.array([companion, triangular]).reshape(2, 2, 2, -1)


def _identity_matrices_like(matrices: Matrices) -> Matrices:
    return np.broadcast_to(np.eye(2, dtype=np.int16)[:, :, None], matrices.shape)


def _action_from_matrices(edges: _Edges, p: int, batch: Matrices) -> list[Permutation] | None:
    """A non-abelian action on the projective line over F_p, if the batch holds one."""
    group = _Arithmetic(partial(word_image, p=p), is_scalar, _identity_matrices_like)
    solution = edges.non_abelian_solution(batch, group)
    if solution is None:
        return None
    return [on_projective_line(matrix.tolist(), p) for matrix in solution]
