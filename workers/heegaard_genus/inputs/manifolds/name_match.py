"""The outcomes of `name_check`, for a process that counts them and needs no Regina."""

from enum import StrEnum


class Match(StrEnum):
    """How a name was tied to its row."""

    EXACT = "exact name"  # the row has the very triangulation that SnapPy's table stores
    ISOMETRY = "name by isometry"  # another one, which `matching` shows to be of that manifold
    LABEL = "label"  # the name is not from SnapPy's tables, and nothing was checked
