"""From a row of a user's table to a `Result`. This package never imports pandas.

pandas hands over a row as a Series, a named tuple or a dict. An empty cell may be None, NaN or
`pandas.NA`, and an integer may be one of NumPy's, or a float if its column has empty cells.
"""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, get_args, get_type_hints

from .result import Result

# Whether each column holds int, float or str. In Result most are declared as `int | None`, etc.
_TYPES: dict[str, type] = {
    column: (get_args(hint) or (hint,))[0] for column, hint in get_type_hints(Result).items()
}
_TYPE_IN_WORDS = {int: "a whole number", str: "text"}

_CERTIFICATES = [column for column in _TYPES if column.endswith("_certificate")]
_BOUNDS = [column for column in _TYPES if column.endswith(("_bound", "_certified"))]

# The columns that a check reads, by the version of the format that brought them.
_CHECKED_SINCE_VERSION_1 = ["name", "isosig", "tetrahedra", "homology", "status"] + [
    column for column in _TYPES if column.startswith(("genus_", "lower_", "upper_"))
]
_CHECKED_SINCE_VERSION_2 = ["cusps"] + [column for column in _TYPES if column.startswith("tunnel_")]
_CHECKED_SINCE_VERSION_4 = [column for column in _TYPES if column.startswith("rank_")]

_GIVE_ONE_ROW = "give one whole row, such as table.iloc[0] or a result of genus()"


def with_certificates(row: object) -> Result:
    """The row as a Result, which has a bound and a certificate. Raises ValueError otherwise.

    Only the columns that a check reads are kept, so a user's own columns do no harm.
    """
    cells = _cells(row)
    filled = {column for column, value in cells.items() if not _is_empty(value)}
    if filled.intersection(_BOUNDS) and not filled.intersection(_CERTIFICATES):
        raise ValueError(
            "this row has no certificates, as in published(): take it from a run's table or from "
            "results/published, or give its name to genus() or tunnel_number()"
        )

    columns = list(_CHECKED_SINCE_VERSION_1)
    if any(column in cells for column in _CHECKED_SINCE_VERSION_2):
        columns += _CHECKED_SINCE_VERSION_2
    columns += [column for column in _CHECKED_SINCE_VERSION_4 if column in cells]
    if lacking := [column for column in columns if column not in cells]:
        raise ValueError(f"the row lacks the columns {', '.join(lacking)}: {_GIVE_ONE_ROW}")

    values = {column: _typed(column, cells[column]) for column in columns if column in filled}
    result = Result(**values)
    if not result.has_bounds:
        cause = f": {cells['message']}" if "message" in filled and cells["message"] else ""
        raise ValueError(
            "this row has no bounds, so it has no proof. Compute it again, or pass over rows like "
            f"it. Its status is {result.status!r}{cause}"
        )
    return result


def _cells(row: Any) -> Mapping[str, object]:
    """The row's values by column. A Series' own `name` and `index` hide the columns so called."""
    if isinstance(row, Result):
        return vars(row)
    if isinstance(row, Mapping):
        return row
    if hasattr(row, "_asdict"):  # a named tuple
        return row._asdict()
    if hasattr(row, "columns"):
        raise ValueError(
            "this is a whole table: give one row at a time, such as table.iloc[0] or each of "
            "table.itertuples(). The command `heegaard verify` checks a table's file"
        )
    if hasattr(row, "to_dict"):  # a Series
        return row.to_dict()
    raise ValueError(f"{_GIVE_ONE_ROW}, not an object of type {type(row).__name__}")


def _is_empty(value: object) -> bool:
    is_nan = isinstance(value, Real) and value != value
    return value is None or is_nan or type(value).__name__ == "NAType"


def _typed(column: str, value: Any) -> Any:
    """The value as Python's own int or str. Nothing is rounded, or a false bound could pass."""
    wanted = _TYPES[column]
    if wanted is str and isinstance(value, str):
        return str(value)
    if wanted is int and _is_whole_number(value):
        return int(value)
    raise ValueError(f"the column {column} must hold {_TYPE_IN_WORDS[wanted]}, not {value!r:.80}")


def _is_whole_number(value: object) -> bool:
    if isinstance(value, bool):
        return False
    return isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())
