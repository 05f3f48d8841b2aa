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
from functools import cache, lru_cache, partial, reduce
from itertools import combinations, product
from typing import Any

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
Parities = tuple[int, int]  # the images of two loops in Z/2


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
    for group in map(finite_group, (_PGL_2_5, _PGL_2_7)):
        for batch in _choices_in_table(group, len(closure.loops)):
            yield _action_from_table(skeleton, closure, group, batch)
    if len(closure.loops) == 2:  # three would have too many choices in the larger groups
        parities = tuple(_maps_to_z2(skeleton, closure))
        for p in _LARGER_PRIMES:
            for batch in _pairs_of_matrices(p, parities):
                yield _action_from_matrices(skeleton, closure, p, batch)


def _non_abelian_solution(
    skeleton: Skeleton,
    closure: Closure,
    images: dict[int, Elements],
    evaluate: Callable[[Word], Elements],
    is_identity: Callable[[Elements], NDArray[np.bool_]],
) -> list[Elements] | None:
    """An element for each edge, such that every triangle is trivial and two loops do not commute.

    `images` holds the choices for the letters of the tree and the loops, and is changed in place.
    `evaluate` gives a word's value under each choice that `images` holds at the time. The result is
    None if no choice will do.
    """
    for number in closure.triangles:
        word = skeleton.cells[number]
        at = next(i for i in range(3) if abs(word[i]) not in images)
        rest = word[at + 1 :] + word[:at]  # so that word[at]·rest = 1
        images[abs(word[at])] = evaluate(rest if word[at] < 0 else inverse(rest))
    used = set(closure.triangles)
    for number, word in enumerate(skeleton.cells):
        if number in used:
            continue
        holds = is_identity(evaluate(word))
        (kept,) = holds.nonzero()
        if len(kept) == 0:
            return None
        if len(kept) < len(holds):
            images |= {letter: each.take(kept, axis=-1) for letter, each in images.items()}
    for x, y in combinations([edge + 1 for edge in closure.loops], 2):
        (non_commuting,) = (~is_identity(evaluate([x, y, -x, -y]))).nonzero()
        if len(non_commuting) > 0:
            return [images[letter][..., non_commuting[0]] for letter in sorted(images)]
    return None


def _batches(choices: Elements) -> list[Elements]:
    return [choices[..., start : start + _BATCH] for start in range(0, choices.shape[-1], _BATCH)]


@cache
def _choices_in_table(group: FiniteGroup, loops: int) -> list[Elements]:
    """Batches with a row for each loop: a pair up to conjugacy, and any element for a third."""
    shape = [len(group.pairs)] + [group.order] * (loops - 2)
    pair, *others = np.indices(shape).reshape(len(shape), -1)
    first, second = group.pairs[pair, :2].T
    return _batches(np.array([first, second, *others]))


def _action_from_table(
    skeleton: Skeleton, closure: Closure, group: FiniteGroup, batch: Elements
) -> list[Permutation] | None:
    """A non-abelian action through this permutation group, if the batch holds one."""
    identity = np.zeros_like(batch[0])  # it is element 0 of the table
    images = {edge + 1: identity for edge in closure.tree}
    images |= {edge + 1: row for edge, row in zip(closure.loops, batch, strict=True)}

    def evaluate(word: Word) -> Elements:
        factors = (images[x] if x > 0 else group.inverse.take(images[-x]) for x in word)
        return reduce(lambda g, h: group.product.take(g * group.order + h), factors)

    solution = _non_abelian_solution(skeleton, closure, images, evaluate, np.logical_not)
    if solution is None:
        return None
    return [list(group.elements[element]) for element in solution]


def _maps_to_z2(skeleton: Skeleton, closure: Closure) -> Iterator[Parities]:
    """The images of the two loops under each homomorphism to Z/2.

    Whether a determinant is a square is such a homomorphism, so these limit the choice of matrices.
    """
    for first, second in product((0, 1), repeat=2):
        parity = dict.fromkeys(closure.tree, 0)
        parity.update(zip(closure.loops, (first, second), strict=True))
        for number in closure.triangles:
            edges = [abs(letter) - 1 for letter in skeleton.cells[number]]
            (new,) = (edge for edge in edges if edge not in parity)
            parity[new] = sum(parity.get(edge, 0) for edge in edges) % 2
        if all(sum(parity[abs(x) - 1] for x in word) % 2 == 0 for word in skeleton.cells):
            yield first, second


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


def _action_from_matrices(
    skeleton: Skeleton, closure: Closure, p: int, batch: Matrices
) -> list[Permutation] | None:
    """A non-abelian action on the projective line over F_p, if the batch holds one."""
    identity = np.broadcast_to(np.eye(2, dtype=np.int16)[:, :, None], batch[0].shape)
    images = {edge + 1: identity for edge in closure.tree}
    images |= {edge + 1: each for edge, each in zip(closure.loops, batch, strict=True)}
    evaluate = partial(word_image, images=images, p=p)
    solution = _non_abelian_solution(skeleton, closure, images, evaluate, is_scalar)
    if solution is None:
        return None
    return [on_projective_line(matrix.tolist(), p) for matrix in solution]
