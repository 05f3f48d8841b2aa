"""How balls can prove an equation: a discrete group has no element near the identity but that.

This is section 2 of docs/half-turns.md. U is the set of matrices whose entries have real and
imaginary parts within 2⁻³⁶ of the identity's. N is the normaliser of G, which is discrete too.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import acb, acb_mat, arb

from .group import Group
from .matrices import IDENTITY, conjugated, inverted

_TINY = arb(0, 2.0**-36)
_U = IDENTITY + acb_mat(2, 2, [acb(_TINY, _TINY)] * 4)
_MINUS_U = -_U


def require_isolated_identity(group: Group, frames: Iterable[acb_mat]) -> None:
    """Prove that in each of these frames, the only element of N in U is the identity.

    Take two elements of G with no common fixed point at infinity. They are loxodromic, as G has a
    compact quotient. If x in N breaks Jørgensen's inequality against one of them, then those two
    generate an elementary group, so x keeps that one's axis. Its trace is not 0, so it fixes both
    ends. We show that all of U breaks it against both. So x fixes four points, and is the identity.
    """
    pair = _pair_with_no_common_fixed_point(group)
    for frame in frames:
        for element in pair:
            in_frame = conjugated(element, inverted(frame))
            if not abs(_U.trace() ** 2 - 4) + abs(commutator_defect(_U, in_frame)) < 1:
                raise ArithmeticError("the identity is not shown to be isolated")


def commutator_defect(x: acb_mat, y: acb_mat) -> acb:
    """2 − tr(x·y·x⁻¹·y⁻¹). It is 0 just when x and y have a common fixed point at infinity."""
    return (x * y - y * x).det()


def _pair_with_no_common_fixed_point(group: Group) -> tuple[acb_mat, acb_mat]:
    for second in group.generators:
        for first in range(1, second):
            x, y = group.matrices[first], group.matrices[second]
            if not commutator_defect(x, y).contains(0):
                return x, y
    raise ArithmeticError("there are too few bits to tell the generators apart")


def is_surely_identity(matrix: acb_mat) -> bool:
    """True proves that the isometry is the identity. False proves nothing.

    The isometry must lie in N, and be seen in a frame that `require_isolated_identity` has passed.
    """
    return bool(_U.contains(matrix) or _MINUS_U.contains(matrix))


def is_identity(matrix: acb_mat) -> bool:
    """As `is_surely_identity`, but False is a proof too, for any matrix; or ArithmeticError."""
    if is_surely_identity(matrix):
        return True
    if matrix.overlaps(_U) or matrix.overlaps(_MINUS_U):
        raise ArithmeticError("there are too few bits to decide an equation")
    return False
