"""A witness in PGL(2, p) that the group which a closure's loops generate is not cyclic."""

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
from heegaard_genus.topology.groups.finite import FiniteGroup, finite_group
from heegaard_genus.topology.triangulations.skeleton import Skeleton, Word

_PRIMES = (11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71)
# For 5 and 7 a table of products is quicker. The first is S5, so holds every smaller action.
_TABULATED = (
    ((1, 0, 2, 3, 4), (1, 2, 3, 4, 0)),
    ((1, 2, 3, 4, 5, 6, 0, 7), (0, 3, 6, 2, 5, 1, 4, 7), (7, 6, 3, 2, 5, 4, 1, 0)),
)
_CHUNK = 4096  # choices at a time, so that they stay in the processor's cache

# Many 2×2 matrices, along the last axis. Each entry is less than p in size.
Matrices = NDArray[np.int16]
Elements = NDArray[Any]  # many of a group's, likewise
Action = list[list[int]]  # a permutation for each edge
_SIGNS = np.array([[[1], [-1]], [[-1], [1]]], np.int16)


def word_image(word: Word, images: dict[int, Matrices], p: int) -> Matrices:
    def image(letter: int) -> Matrices:
        m = images[abs(letter)]
        return m if letter > 0 else m[::-1, ::-1].swapaxes(0, 1) * _SIGNS  # up to a scalar

    total = image(word[0])
    for m in map(image, word[1:]):
        total = total[:, :1] * m[:1] + total[:, 1:] * m[1:]
        total -= total // p * p  # ten times as fast as NumPy's remainder
    return total


def is_scalar(m: Matrices) -> NDArray[np.bool_]:
    return (m[0, 1] == 0) & (m[1, 0] == 0) & (m[0, 0] == m[1, 1])


def _characters(skeleton: Skeleton, closure: Closure) -> Iterator[tuple[int, int]]:
    """The images of the two loops in each map to Z/2. A determinant's being square is one."""
    for images in product((0, 1), repeat=2):
        odd = dict.fromkeys(closure.tree, 0) | dict(zip(closure.loops, images, strict=True))
        for number in closure.triangles:
            sides = [abs(letter) - 1 for letter in skeleton.cells[number]]
            (new,) = (edge for edge in sides if edge not in odd)
            odd[new] = sum(odd.get(edge, 0) for edge in sides) % 2
        if not any(sum(odd[abs(x) - 1] for x in word) % 2 for word in skeleton.cells):
            yield images[0], images[1]


@lru_cache(maxsize=24)
def _pairs(p: int, characters: tuple[tuple[int, int], ...]) -> list[Matrices]:
    """A companion matrix with an upper triangular one, in both orders."""
    squares = {x * x % p for x in range(1, p)}
    units = sorted(squares), sorted(set(range(1, p)) - squares)
    grids = []
    for character, order in product(characters, (1, -1)):
        first, second = character[::order]
        axes = (units[first][:1], range(p // 2 + 1), units[second], range(p))
        det, trace, u, v = np.meshgrid(*(np.array(axis, np.int16) for axis in axes))
        pair = [[[trace, -det], [0 * u + 1, 0 * u]], [[u, v], [0 * u, 0 * u + 1]]]
        grids.append(np.array(pair[::order]).reshape(2, 2, 2, -1))
    pairs = np.concatenate(grids, axis=-1)
    return [pairs[..., start : start + _CHUNK] for start in range(0, pairs.shape[-1], _CHUNK)]


def _solved(
    skeleton: Skeleton,
    closure: Closure,
    images: dict[int, Elements],
    image: Callable[[Word], Elements],
    is_trivial: Callable[[Elements], NDArray[np.bool_]],
) -> list[Elements]:
    """An element for each edge, if some choice satisfies every triangle and does not commute; else
    [].

    `images` begins with the choices for the tree and the loops, along the last axis.
    """
    used = set(closure.triangles)
    for number in closure.triangles:
        word = skeleton.cells[number]
        at = next(i for i in range(3) if abs(word[i]) not in images)
        rest = word[at + 1 :] + word[:at]
        images[abs(word[at])] = image(rest if word[at] < 0 else [-rest[1], -rest[0]])
    for word in (w for number, w in enumerate(skeleton.cells) if number not in used):
        if not len(kept := is_trivial(image(word)).nonzero()[0]):
            return []
        if len(kept) < images[1].shape[-1]:
            images |= {letter: m.take(kept, axis=-1) for letter, m in images.items()}
    for x, y in combinations([edge + 1 for edge in closure.loops], 2):
        for choice in (~is_trivial(image([x, y, -x, -y]))).nonzero()[0]:
            return [images[letter][..., choice] for letter in sorted(images)]
    return []


def _in_matrices(skeleton: Skeleton, closure: Closure, p: int, pair: Matrices) -> Action:
    identity = np.broadcast_to(np.eye(2, dtype=np.int16)[:, :, None], pair[0].shape)
    images = {edge + 1: identity for edge in closure.tree}
    images |= {edge + 1: m for edge, m in zip(closure.loops, pair, strict=True)}
    found = _solved(skeleton, closure, images, partial(word_image, images=images, p=p), is_scalar)
    return [_on_projective_line(matrix.ravel().tolist(), p) for matrix in found]


@cache
def _choices(group: FiniteGroup, loops: int) -> list[Elements]:
    """A pair up to conjugacy, and any element for each further loop."""
    pair, *rest = np.indices([len(group.pairs), *[group.order] * (loops - 2)]).reshape(
        loops - 1, -1
    )
    choices = np.array([*group.pairs[pair, :2].T, *rest])
    return [choices[:, start : start + _CHUNK] for start in range(0, len(pair), _CHUNK)]


def _in_table(
    skeleton: Skeleton, closure: Closure, group: FiniteGroup, choices: Elements
) -> Action:
    images = {edge + 1: 0 * choices[0] for edge in closure.tree}
    images |= {edge + 1: each for edge, each in zip(closure.loops, choices, strict=True)}

    def image(word: Word) -> Elements:
        factors = (images[x] if x > 0 else group.inverse.take(images[-x]) for x in word)
        return reduce(lambda g, h: group.product.take(g * group.order + h), factors)

    found = _solved(skeleton, closure, images, image, np.logical_not)
    return [list(group.elements[g]) for g in found]


def _on_projective_line(matrix: list[int], p: int) -> list[int]:
    """The action on row vectors: point z < p is (z, 1), and point p is (1, 0)."""
    a, b, c, d = matrix
    rows = [(z * a + c, z * b + d) for z in range(p)] + [(a, b)]
    return [s * pow(t, -1, p) % p if t % p else p for s, t in rows]


def non_cyclic_by_closure(route: Route, closure: Closure) -> Lower | None:
    """Genus at least 2, if the closure's two or three loops have images that do not commute."""
    skeleton = Skeleton.of(route.triangulation())

    def attempts() -> Iterator[Action]:
        for group in map(finite_group, _TABULATED):
            for choices in _choices(group, len(closure.loops)):
                yield _in_table(skeleton, closure, group, choices)
        if len(closure.loops) == 2:
            characters = tuple(_characters(skeleton, closure))
            for p in _PRIMES:
                yield from (
                    _in_matrices(skeleton, closure, p, two) for two in _pairs(p, characters)
                )

    if action := next(filter(None, attempts()), None):
        return Lower(2, route.attach(NonCyclic(permutations=list(action))))
    return None
