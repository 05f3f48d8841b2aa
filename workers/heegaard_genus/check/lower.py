"""Algebraic lower bounds. A genus g splitting presents the group on g generators."""

from __future__ import annotations

from itertools import combinations

import regina

from ..bound import Certificate
from ..covers import Permutation, commute, cover, genus_from_cover, homology_rank, monodromy
from ..skeleton import Skeleton
from .reading import naturals, require


def homology(tri: regina.Triangulation3, certificate: Certificate) -> int:
    """H1 is a quotient of the fundamental group, so it needs no more generators."""
    return homology_rank(tri)


def not_sphere(tri: regina.Triangulation3, certificate: Certificate) -> int:
    """Only the 3-sphere has genus 0, and Regina's recognition of it is exact."""
    require(not tri.isSphere(), "the manifold is the 3-sphere")
    return 1


def _action(tri: regina.Triangulation3, certificate: Certificate) -> list[Permutation]:
    """One permutation an edge, trivial on a spanning tree and around each triangle.

    These are the relations of the edge-path group, so this is an action of that group.
    """
    skeleton = Skeleton.of(tri)
    action: list[Permutation] = [naturals(p, "sheets") for p in certificate["permutations"]]
    require(len(action) == len(skeleton.ends), "there is not one permutation for each edge")
    identity = list(range(len(action[0])))
    require(identity and all(sorted(p) == identity for p in action), "one is no permutation")
    trivial = [edge for edge, p in enumerate(action) if p == identity]
    require(skeleton.spanning_tree(trivial) is not None, "no spanning tree acts trivially")
    for number, word in enumerate(skeleton.triangles):
        require(monodromy(word, action) == identity, f"triangle {number} does not act trivially")
    return action


def non_cyclic(tri: regina.Triangulation3, certificate: Certificate) -> int:
    """A group with a non-abelian image needs two generators."""
    pairs = combinations(_action(tri, certificate), 2)
    require(not all(commute(p, q) for p, q in pairs), "the permutations all commute")
    return 2


def finite_cover(tri: regina.Triangulation3, certificate: Certificate) -> int:
    """A splitting lifts to a splitting of each connected cover, which its homology bounds."""
    action = _action(tri, certificate)
    lifted = cover(tri, action)
    require(lifted.isConnected(), "the cover is not connected")
    lifted.simplifyToLocalMinimum()
    return genus_from_cover(homology_rank(lifted), len(action[0]))
