"""Certificates: one class for each kind, which holds its fields, its proof and its check.

A sceptic starts at `row.py`, goes on to `base.py`, and then reads the kinds in `closed/` and
`cusped/`. Nothing here imports a search or compiled code.
"""
