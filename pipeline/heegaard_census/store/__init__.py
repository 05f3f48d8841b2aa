"""The table, and the folder from which a run resumes."""

from .table import read_table

__all__ = ["read_table"]
