"""The one grammar in which a manifold is written. Nothing is built here.

`parsing` has its rules, and turns a text into one of the `expressions`. `checking` refuses an
expression that has no definite meaning, or is too large. `advice` explains a mistake.
"""

from .advice import read

__all__ = ["read"]
