"""A quick first test of very many choices of matrices for the seeds: does one relator hold?

Nearly all choices fail it, so this is where a search for homomorphisms spends its time. The relator
is spelt as a *program*, a list of steps that each fill one *register* with a product or an inverse
of earlier registers. The first registers hold the seeds. A register holds a block of matrices, so
that the processor works on several at once.

The entries are whole numbers of less than 2p² in size. Floating point holds those exactly, and is
the quickest way to reduce them modulo p. `generators` defines seeds.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.methods.lower.pgl2 import Matrices
from heegaard_genus.runtime.jit import Array, inner, kernel
from heegaard_genus.topology.triangulations.skeleton import Word

from .generators import Generators

Floats = NDArray[np.float32]

_BLOCK = 128  # matrices in a register; a program's registers should fit in the nearest cache
_A, _B, _C, _D = (entry * _BLOCK for entry in range(4))  # where each entry's block begins
_INVERT = -1  # in a step, in place of the second factor


def program_for(group: Generators, relator: Word) -> Array:
    """Steps whose last is the relator's value, each as a row of two registers.

    The relator must have at least two letters.
    """
    steps: dict[tuple[int, int], int] = {}  # the register that each fills
    register_of = {seed: seed - 1 for seed in range(1, group.seed_count + 1)}

    def step(first: int, second: int) -> int:
        return steps.setdefault((first, second), group.seed_count + len(steps))

    def of_letter(letter: int) -> int:
        generator = abs(letter)
        if generator not in register_of:
            register_of[generator] = of_word(group.definitions[generator - group.seed_count - 1])
        if letter > 0 or generator in involutions:
            return register_of[generator]
        return step(register_of[generator], _INVERT)

    def of_word(word: Word) -> int:
        register = of_letter(word[0])
        for letter in word[1:]:
            register = step(register, of_letter(letter))
        return register

    involutions = {seed for seed, is_one in enumerate(group.are_involutions, 1) if is_one}
    last_step = of_word(relator[:-1]), of_letter(relator[-1])
    return np.array([*steps, last_step], np.int64)


def passing(program: Array, pairs: list[Matrices], others: list[Matrices], p: int) -> Array:
    """The choices under which the program ends in a scalar matrix.

    `pairs` has the options for the first two seeds, and `others` those for the rest. A choice takes
    one of each. The result has two rows, which give its place among the former and the latter.
    """
    pair_count, other_count = pairs[0].shape[-1], others[0].shape[-1]
    blocks = -(-other_count // _BLOCK)
    padded = np.zeros((len(others), 4, blocks * _BLOCK), np.float32)
    padded[..., :other_count] = np.reshape(others, (len(others), 4, other_count))
    holds = np.empty((pair_count, blocks * _BLOCK), np.bool_)
    _run(program, np.array(pairs, np.float32, order="C").reshape(2, 4, -1), padded, p, holds)
    places = np.array(np.divmod(np.flatnonzero(holds), blocks * _BLOCK))
    return places[:, places[1] < other_count]


@inner
def _multiply(x: Floats, y: Floats, result: Floats, p: np.float32, reciprocal: np.float32) -> None:
    """Put the products in `result`, with each entry as the residue that is nearest to 0."""
    for k in range(_BLOCK):
        a = x[_A + k] * y[_A + k] + x[_B + k] * y[_C + k]
        b = x[_A + k] * y[_B + k] + x[_B + k] * y[_D + k]
        c = x[_C + k] * y[_A + k] + x[_D + k] * y[_C + k]
        d = x[_C + k] * y[_B + k] + x[_D + k] * y[_D + k]
        result[_A + k] = a - p * np.rint(a * reciprocal)
        result[_B + k] = b - p * np.rint(b * reciprocal)
        result[_C + k] = c - p * np.rint(c * reciprocal)
        result[_D + k] = d - p * np.rint(d * reciprocal)


@inner
def _invert(x: Floats, result: Floats) -> None:
    """Put the inverses in `result`, up to scalars."""
    for k in range(_BLOCK):
        result[_A + k] = x[_D + k]
        result[_B + k] = -x[_B + k]
        result[_C + k] = -x[_C + k]
        result[_D + k] = x[_A + k]


@inner
def _mark_scalars(x: Floats, marks: NDArray[np.bool_]) -> None:
    for k in range(_BLOCK):
        marks[k] = (x[_B + k] == 0) & (x[_C + k] == 0) & (x[_A + k] == x[_D + k])


@kernel("(i8[:, ::1], f4[:, :, ::1], f4[:, :, ::1], i8, b1[:, ::1])")
def _run(program: Array, pairs: Floats, others: Floats, p: int, holds: NDArray[np.bool_]) -> None:
    """Fill in `holds`. The indices of `pairs` and `others` are the seed, entry and option."""
    seeds = len(pairs) + len(others)
    registers = np.zeros((seeds + len(program), 4 * _BLOCK), np.float32)
    prime, reciprocal = np.float32(p), np.float32(1 / p)
    for start in range(0, others.shape[2], _BLOCK):
        for seed in range(len(others)):
            for entry in range(4):
                for k in range(_BLOCK):
                    registers[2 + seed, entry * _BLOCK + k] = others[seed, entry, start + k]
        for pair in range(pairs.shape[2]):
            for seed in range(2):
                for entry in range(4):
                    value = pairs[seed, entry, pair]
                    for k in range(_BLOCK):
                        registers[seed, entry * _BLOCK + k] = value
            for step in range(len(program)):
                first, second = program[step, 0], program[step, 1]
                result = registers[seeds + step]
                if second == _INVERT:
                    _invert(registers[first], result)
                else:
                    _multiply(registers[first], registers[second], result, prime, reciprocal)
            _mark_scalars(registers[-1], holds[pair, start:])
