"""Listing the fundamental surfaces whose χ is above a limit. docs/enumeration.md has the method.

`fundamental` is the way in. It poses the problem (`unknowns`, `corners`) to a compiled search
(`tree`), which prunes by exact linear programs (`tableau`, `arithmetic`). `reference` makes the
same list with Regina, as a fallback and as a check.
"""
