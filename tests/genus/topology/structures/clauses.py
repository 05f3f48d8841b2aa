"""The signature and name of a graph manifold for each clause of the classical theorems."""

from pathlib import Path

# Made by `graph_manifolds.py`. With any one clause changed, some manifold here gets another bound.
CLAUSES = [
    line.split(" ", 1) for line in Path(__file__).with_name("clauses.txt").read_text().splitlines()
]
