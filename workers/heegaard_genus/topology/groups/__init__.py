"""Finitely presented groups: simplifying them, and recognising free products.

The checker uses `tietze`, `standard_forms` and `presentations`. The search uses `free_groups`,
which rests on the compiled code of `words`, `affine` and `finite`, and on `peeling`.
"""
