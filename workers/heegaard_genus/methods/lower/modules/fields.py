"""Small finite fields, as tables. The elements of F_q have the numbers 0 to q − 1.

If q = p^k, an element is a polynomial in a root of the field's modulus, of degree less than k. Its
number has those coefficients for digits in base p. So 0 and 1 are themselves, as is all of F_p.
"""

from __future__ import annotations

from functools import cache

import numpy as np
from flint import fmpz, fq_default_ctx

from heegaard_genus.runtime.jit import Array


class Field:
    """The field with `order` elements.

    - `plus[a, b]`, `minus[a, b]`, `times[a, b]` and `over[a, b]` are a + b, a − b, a·b and a/b.
    - `units[i]` is the i-th power of a generator of the group of units.
    - `as_matrix[a]` is multiplication by a, as a k × k matrix over the field with `prime` elements.
    """

    def __init__(self, order: int) -> None:
        ((prime, degree),) = ((int(p), int(k)) for p, k in fmpz(order).factor())
        self.order, self.prime = order, prime
        place_values = prime ** np.arange(degree)
        digits = np.arange(order)[:, None] // place_values % prime

        modulus = fq_default_ctx(prime, degree).modulus().coeffs()
        root = np.eye(degree, k=-1, dtype=np.int64)  # the companion matrix of the modulus
        root[:, -1] = [-int(coefficient) % prime for coefficient in modulus[:-1]]
        powers = [np.linalg.matrix_power(root, exponent) for exponent in range(degree)]
        self.as_matrix = np.tensordot(digits, powers, axes=1) % prime

        self.plus = (digits[:, None] + digits) % prime @ place_values
        self.times = np.einsum("aij,bj->abi", self.as_matrix, digits) % prime @ place_values
        self.minus = (digits[:, None] - digits) % prime @ place_values
        reciprocals = (self.times == 1).argmax(axis=1)  # with 0 for that of 0
        self.over = np.ascontiguousarray(self.times[:, reciprocals])
        self.units = np.array(max(map(self._powers_of, range(1, order)), key=len))

    def _powers_of(self, unit: int) -> list[int]:
        powers = [1]
        while (following := self.times[powers[-1], unit]) != 1:
            powers.append(following)
        return powers

    def product(self, left: Array, right: Array) -> Array:
        """The product of two matrices, or of two stacks of them, as NumPy's `@` pairs them."""
        terms = self.times[left[..., :, None, :], right.swapaxes(-1, -2)[..., None, :, :]]
        total = terms[..., 0]
        for k in range(1, terms.shape[-1]):
            total = self.plus[total, terms[..., k]]
        return total

    def over_prime_field(self, matrix: Array) -> list[list[int]]:
        """The same linear map, as a matrix over F_p. Each entry becomes a k × k block."""
        blocks = self.as_matrix[matrix]
        size = len(matrix) * blocks.shape[-1]
        rows: list[list[int]] = blocks.swapaxes(1, 2).reshape(size, size).tolist()
        return rows


field_of_order = cache(Field)
