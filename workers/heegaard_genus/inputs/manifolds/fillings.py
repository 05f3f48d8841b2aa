"""Dehn filling of a SnapPy triangulation, refused unless the result is a manifold."""

from __future__ import annotations

from decimal import Decimal
from math import gcd
from typing import Any

import regina

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.notations.names import MAX_COEFFICIENT, Slopes
from heegaard_genus.inputs.notations.refusals import (
    MAX_TETRAHEDRA,
    layers,
    non_orientable,
    not_closed,
    require_manifold,
    require_size,
)
from heegaard_genus.topology.triangulations.homology import first_homology, invariant_factors

from .simplifying import TINY, simplified_closed

_ATTEMPTS = 6  # at a smaller filling; each costs about as much as the first
_SMALL = 60  # tetrahedra, up to which a filling is worth trying again, and checking
_SMALL_FROM_A_DIAGRAM = 200  # the same for a surgery or a cover, whose first try is often wasteful
# A large cusped manifold's first filling can be half as large again as a later one. In the larger
# triangulation, splittings are much harder to find.
_LARGE_PARENT = 50
_SMALL_FROM_A_LARGE_PARENT = 300
_UNFILLED = (Decimal(0), Decimal(0))


def fill(cusped: Any, slopes: Slopes, with_cusps: bool, from_a_diagram: bool = False) -> str:
    """Set the slopes on `cusped`, and return the signature of a small filled triangulation.

    A cusp with no slope, or with (0,0), stays unfilled, which is refused unless `with_cusps`.
    """
    if not cusped.is_orientable():
        raise non_orientable()
    _require_slopes(cusped.num_cusps(), slopes, with_cusps)
    slopes = slopes + [_UNFILLED] * (cusped.num_cusps() - len(slopes))
    crossings = _most_crossings_of_a_face(cusped, slopes)
    if crossings > MAX_COEFFICIENT:
        raise InvalidManifold(
            f"too large: a filling curve may cross a face at most {MAX_COEFFICIENT:,} times"
        )
    cusped.dehn_fill(_coprime_integers(slopes))
    if crossings * len(slopes) > MAX_TETRAHEDRA:  # only long curves are worth an estimate
        require_size(_filled_size(cusped), "the filling needs about")

    triangulation = _fill_once(cusped)
    if triangulation.size() > _most_to_try_again(cusped, from_a_diagram):
        return triangulation.isoSig()
    isosig = _smallest(cusped, triangulation).isoSig()
    _require_same_homology(cusped, regina.Triangulation3(isosig))
    return isosig


def _most_to_try_again(cusped: Any, from_a_diagram: bool) -> int:
    """The size up to which a filling of this manifold is tried again, and checked."""
    if cusped.num_tetrahedra() > _LARGE_PARENT:
        return _SMALL_FROM_A_LARGE_PARENT
    return _SMALL_FROM_A_DIAGRAM if from_a_diagram else _SMALL


def _most_crossings_of_a_face(cusped: Any, slopes: Slopes) -> Decimal:
    """An upper bound on how often a filling curve crosses a face near any one of its corners."""
    _, peripheral_curves = cusped._get_cusp_indices_and_peripheral_curve_data()
    by_meridian_or_longitude = max(abs(count) for row in peripheral_curves for count in row)
    return by_meridian_or_longitude * max(abs(p) + abs(q) for p, q in slopes)


def _smallest(cusped: Any, best: regina.Triangulation3) -> regina.Triangulation3:
    """The smallest of `best` and the fillings of a few random retriangulations of `cusped`.

    Starting afresh escapes local minima that more simplification does not.
    """
    for attempt in range(_ATTEMPTS):
        if best.size() <= TINY + attempt:  # with each attempt we settle for one tetrahedron more
            break
        cusped = cusped.copy()
        cusped.randomize()
        best = min(best, _fill_once(cusped), key=lambda tri: tri.size())
    return best


def _fill_once(cusped: Any) -> regina.Triangulation3:
    """Triangulate the filling that is set on `cusped`, and simplify it if it is closed."""
    # Regina drops the fillings of a SnapPy object without a word, so SnapPy has to fill.
    triangulation = regina.Triangulation3.fromSnapPea(cusped.filled_triangulation()._to_string())
    require_size(triangulation.size(), "the filling has")
    require_manifold(triangulation)
    return triangulation if triangulation.isIdeal() else simplified_closed(triangulation)


def _require_slopes(cusps: int, slopes: Slopes, with_cusps: bool) -> None:
    """Refuse more slopes than cusps, and an unfilled cusp unless `with_cusps`."""
    count = "1 cusp" if cusps == 1 else f"{cusps} cusps"
    if len(slopes) > cusps:
        raise InvalidManifold(f"{len(slopes)} slopes were given, but the manifold has {count}")
    filled = sum(slope != _UNFILLED for slope in slopes)
    if filled < cusps and not with_cusps:
        state = f"partly filled ({filled} of {count})" if filled else f"cusped ({count})"
        example = "m004(5,1)" if cusps == 1 else "m125(1,2)(3,4)"
        raise not_closed(
            f"the manifold is {state}",
            f"fill every cusp, with one slope each after the name as in {example}, or with "
            "dehn_fill() in SnapPy; or, ",
        )


def _coprime_integers(slopes: Slopes) -> list[tuple[int, int]]:
    """The slopes as integers. SnapPy allows others too, but those give no manifold."""
    for p, q in slopes:
        slope = f"({p.normalize():f},{q.normalize():f})"
        if p != int(p) or q != int(q):
            raise InvalidManifold(
                f"the filling {slope} gives no manifold: its coefficients must be integers"
            )
        if gcd(int(p), int(q)) > 1:
            raise InvalidManifold(
                f"the filling {slope} gives an orbifold: its coefficients must be coprime"
            )
    return [(int(p), int(q)) for p, q in slopes]


def _filled_size(cusped: Any) -> int:
    """Estimate the filling's tetrahedra, with a layered solid torus in each filled cusp."""
    copy = cusped.copy()
    copy.set_peripheral_curves("combinatorial")  # short curves; the slopes change with them
    size = copy.num_tetrahedra()
    for slope in copy.cusp_info("filling"):
        size += layers(*(round(float(coefficient)) for coefficient in slope))
    return size


def _require_same_homology(cusped: Any, triangulation: regina.Triangulation3) -> None:
    """Compare SnapPy's homology, from the slopes, with Regina's, from the filled triangulation.

    This guards against a filling that went wrong without a word.
    """
    group = first_homology(triangulation)
    orders = invariant_factors(group) + [0] * group.rank()  # SnapPy writes 0 for each summand Z
    expected = cusped.homology()
    if sorted(orders) != sorted(map(int, expected.elementary_divisors())):
        raise InvalidManifold(
            f"the filling is inconsistent: the slopes give homology {expected}, but the filled "
            f"triangulation has {group}"
        )
