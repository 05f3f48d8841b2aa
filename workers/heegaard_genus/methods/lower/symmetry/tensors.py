"""Modules of dimension 4 over F_p, for an orbifold's group, on which the meridians are reflections.

Let a character be −1 on every meridian, and let G be its kernel. A meridian f acts on G by
conjugation. Take a homomorphism ρ from G to PGL(2, p). Up to scalars, G acts on F_p² ⊗ F_p² by
ρ ⊗ ρ∘f, and f by exchanging the two factors, which is a reflection. We look for scalars that make
this a true module.

Three reflections of a space of dimension 4 fix a vector. So if this module has no fixed vector, its
coboundaries alone show that three meridians cannot generate the group. That is so, as a rule, when
ρ∘f is not conjugate to ρ, so we keep only those ρ of which f changes a trace. That is only why we
look here: `modules_refute` decides.

`generators` defines meridians and seeds, and `homomorphisms` characters.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from random import Random

import numpy as np

from heegaard_genus.methods.lower.pgl2 import determinant, powers, trace_invariant, word_image
from heegaard_genus.topology.covers.permutations import lifted_complex
from heegaard_genus.topology.covers.twisted import Array, Modules, image
from heegaard_genus.topology.groups.tietze import inverse
from heegaard_genus.topology.triangulations.skeleton import Word

from .generators import Generators, generators
from .homomorphisms import (
    Character,
    Images,
    distinct_homomorphisms,
    only,
    reversing_characters,
    sign_of,
)

_BEAM = 6  # in the search for G's seeds, of which one more would cost p³ times as much
_TEST_WORDS, _TEST_LENGTH = 12, 6  # random words, on which the traces of ρ and ρ∘f are compared
_MOST_HOMOMORPHISMS = 4  # that are made into modules, of which the first nearly always serves

_EXCHANGE = [0, 2, 1, 3]  # of the two factors, on the basis of their tensor product


@dataclass(frozen=True)
class DoubleCover:
    """The cover of the orbifold's presentation whose group is G, the kernel of a character."""

    character: Character
    group: Generators  # its edges 2i and 2i + 1 lift generator i + 1, from sheets 0 and 1

    @classmethod
    def of(cls, orbifold: Generators, character: Character) -> DoubleCover:
        action = [[0, 1] if sign == 1 else [1, 0] for sign in character]
        complex = lifted_complex([(0, 0)] * orbifold.count, orbifold.relators, action)
        return cls(character, generators(complex, [], Random(0), _BEAM))

    def lift(self, word: Word, sheet: int, images: Images, p: int) -> np.ndarray:
        """The matrices along the lift, from this sheet, of a word in positive letters."""
        letters = [1, -1]  # so that the word is not empty
        for generator in word:
            letters += self.group.edges[2 * (generator - 1) + sheet]
            if self.character[generator - 1] == -1:
                sheet = 1 - sheet
        return word_image(letters, images, p)


@lru_cache(maxsize=1)  # they cost more than most searches, and each prime needs them
def double_covers(orbifold: Generators) -> list[DoubleCover]:
    """The cover for each character that is −1 on every meridian."""
    return [DoubleCover.of(orbifold, character) for character in reversing_characters(orbifold)]


def tensors(orbifold: Generators, cover: DoubleCover, p: int) -> Modules | None:
    """The modules over F_p that this search finds, or None if it finds none.

    For n modules, the result gives each generator, and each inverse, an array of shape (n, 4, 4).
    """
    images = distinct_homomorphisms(cover.group, p, not_killing=[])
    if images is None:
        return None
    is_kept = _changes_a_trace(orbifold, cover, images, p)
    seeds = range(1, orbifold.seed_count + 1)
    for seed in seeds:  # or no scalar makes its matrix orthogonal
        is_kept &= _square_roots(p)[_multiplier(cover, seed, images, p)] != 0
    is_kept &= np.cumsum(is_kept) <= _MOST_HOMOMORPHISMS
    if not is_kept.any():
        return None
    images = only(images, is_kept)

    # Each seed's matrix is now fixed up to its sign. We try all, and keep the true modules.
    signs = np.array(list(product((1, -1), repeat=len(seeds))))
    modules: Modules = {}
    for seed in seeds:
        matrices = _orthogonal_matrices(cover, seed, images, p)
        modules[seed] = np.concatenate([sign * matrices % p for sign in signs[:, seed - 1]])
        modules[-seed] = _orthogonal_inverse(modules[seed], p)
    for generator, word in enumerate(orbifold.definitions, len(seeds) + 1):
        modules[generator] = image(word, modules, p)
        modules[-generator] = image(inverse(word), modules, p)
    identity = image([], modules, p)
    is_module = np.all(
        [(image(word, modules, p) == identity).all(axis=(1, 2)) for word in orbifold.relators],
        axis=0,
    )
    if not is_module.any():
        return None
    return {letter: matrices[is_module] for letter, matrices in modules.items()}


def _changes_a_trace(
    orbifold: Generators, cover: DoubleCover, images: Images, p: int
) -> np.ndarray:
    """For each ρ, whether some loop's two lifts are seen to have different traces."""
    rng = Random(0)
    odd_generator = 1 + cover.character.index(-1)
    changes = np.zeros(images[1].shape[-1], bool)
    for _ in range(_TEST_WORDS):
        word = rng.choices(range(1, orbifold.count + 1), k=_TEST_LENGTH)
        if sign_of(word, cover.character) == -1:  # its lifts would not close up
            word.append(odd_generator)
        first, second = (trace_invariant(cover.lift(word, s, images, p), p) for s in (0, 1))
        changes |= first != second
    return changes


def _multiplier(cover: DoubleCover, generator: int, images: Images, p: int) -> Array:
    """The factor by which the tensor product of the generator's two lifts scales the form ε ⊗ ε.

    Here ε is the alternating form on F_p², which a matrix scales by its determinant.
    """
    first, second = (determinant(cover.lift([generator], s, images, p), p) for s in (0, 1))
    return first * second % p


def _orthogonal_matrices(cover: DoubleCover, generator: int, images: Images, p: int) -> Array:
    """For each ρ, one of the generator's two possible matrices that keep the form ε ⊗ ε."""
    first, second = (cover.lift([generator], s, images, p).astype(np.int64) for s in (0, 1))
    matrices = np.einsum("ijn,kln->nikjl", first, second).reshape(-1, 4, 4)
    if cover.character[generator - 1] == -1:
        matrices = matrices[:, :, _EXCHANGE]
    root = _square_roots(p)[_multiplier(cover, generator, images, p)]
    return matrices * powers(p, p - 2)[root][:, None, None] % p


def _orthogonal_inverse(matrices: Array, p: int) -> Array:
    """The inverses of matrices that keep the form ε ⊗ ε, whose own matrix is its own inverse."""
    epsilon = np.array([[0, 1], [-1, 0]])
    form = np.kron(epsilon, epsilon)
    return form @ matrices.swapaxes(1, 2) @ form % p


def _square_roots(p: int) -> Array:
    """A table of a square root of each element of F_p, with 0 for one that has none."""
    roots = np.zeros(p, np.int64)
    roots[powers(p, 2)] = range(p)
    return roots
