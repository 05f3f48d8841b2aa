"""The one operation that a pivot makes on the rows of a tableau: exact, or else an OverflowError.

The enumeration spends most of its time here. So the entries are 32-bit integers, the loops are
written for the compiler to turn into vector instructions, and nothing is ever divided.

A `limit`, of at most 2³⁰, bounds the absolute value of all entries. `combine` relies on that for
the entries that it reads, and checks it for those that it writes.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from heegaard_genus.runtime.jit import inner

Tableau = NDArray[np.int32]

LARGEST_INDEX = 0xFFFF  # of a row or a column

# How a 32-bit float is stored: its exponent, plus a bias, lies above the bits of its fraction.
_FRACTION_BITS = 23
_EXPONENT_BIAS = 127


@inner
def non_negative(index: int) -> int:
    """The same index, which must lie from 0 to `LARGEST_INDEX`.

    The compiler can see that the result is not negative. Otherwise it would test at each use
    whether the index counts from the end of the array.
    """
    return index & LARGEST_INDEX


@inner
def _twos(number: int) -> int:
    """How often 2 divides a number that is not zero.

    That is the exponent of its lowest set bit. A float holds a power of two exactly, so we can
    read the exponent off a float, without a loop and without rounding.
    """
    lowest_bit = number & -number
    return int(np.float32(lowest_bit).view(np.int32) >> _FRACTION_BITS) - _EXPONENT_BIAS


@inner
def combine(tableau: Tableau, x: int, a: int, y: int, b: int, divisor: int, limit: int) -> None:
    """Replace row x by (a · row x − b · row y) / divisor. The divisor must be positive, and exact.

    Raises OverflowError if a new entry reaches the limit. The row is then of no use.

    Write the divisor as odd · 2^shift. To divide exactly by the odd part is to multiply by its
    inverse modulo 2³², provided that the quotient fits in 32 bits. The rest is a shift.
    """
    x, y = non_negative(x), non_negative(y)
    common_twos, twos = _twos(a | b | divisor), _twos(divisor)
    a, b = a >> common_twos, b >> common_twos
    odd, shift = divisor >> twos, twos - common_twos
    reduced_divisor = odd << shift

    # Newton's method. The first guess is right in 5 bits, and each step doubles that.
    inverse = np.int32((3 * odd) ^ 2)
    for _ in range(3):
        inverse = np.int32(inverse * np.int32(2 - odd * inverse))

    # Each branch finds a bound on the numerators, through a bitwise or of absolute values, which
    # is at least their maximum. `shift & 31` is just the shift, and spares the compiler a test.
    if (abs(a) + abs(b)) * limit < odd << 31:
        # Every numerator over `odd` fits in 32 bits, so all can be done modulo 2³². Only unsigned
        # products may wrap. An operator would widen them to 64 bits, and a ufunc does not.
        a_over_odd, b_over_odd = np.uint32(a * inverse), np.uint32(b * inverse)
        narrow_shift, entry_bound = np.int32(shift & 31), np.int32(0)
        for i in range(tableau.shape[1]):
            left = np.multiply(a_over_odd, np.uint32(tableau[x, i]))
            right = np.multiply(b_over_odd, np.uint32(tableau[y, i]))
            entry = np.right_shift(np.int32(np.subtract(left, right)), narrow_shift)
            tableau[x, i] = entry
            entry_bound = np.bitwise_or(entry_bound, np.abs(entry))
        numerator_bound = int(entry_bound) * reduced_divisor
    else:
        # Numba widens these products to 64 bits, and each is below 2⁶⁰, so the numerator is exact.
        # The entry is right if it fits in 32 bits, which the test below makes sure of.
        narrow_a, narrow_b, numerator_bound = np.int32(a), np.int32(b), 0
        for i in range(tableau.shape[1]):
            numerator = narrow_a * tableau[x, i] - narrow_b * tableau[y, i]
            tableau[x, i] = np.int32(np.int32(numerator >> (shift & 31)) * inverse)
            numerator_bound |= abs(numerator)
    if numerator_bound >= limit * reduced_divisor:
        raise OverflowError
