"""A quick look for a splitting among the edges of a triangulation, however large it is.

A *spine* here is a set of edges that thickens to one side of a splitting, and holds all the cusps.
In an ideal triangulation that is a system of tunnels.

An edge closure is a spine from which triangles reach all the other edges. Edges that reach only
many of the others are often a spine too, and the group of what they leave shows it, as in
`drilling`. That module tries far more sets of edges, which only a small triangulation can afford.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import regina

from heegaard_genus.certificates.base import require
from heegaard_genus.certificates.claims import Tunnels
from heegaard_genus.certificates.closed.splittings import ClosedDrilling
from heegaard_genus.certificates.cusped.splittings import Drilling
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.interval import Upper
from heegaard_genus.runtime.jit import Array
from heegaard_genus.topology.groups.free_groups import plain_verdict
from heegaard_genus.topology.groups.tietze import Presentation, simplifications
from heegaard_genus.topology.groups.words import (
    briefly_simplified,
    joined,
    relator_of_each_entry,
    split,
)
from heegaard_genus.topology.triangulations.ideal import closure_of, edge_relators, near_side

from .closure import Closure, bound_in, farthest_reaching

_SETS = 10  # of each size, that are tested. More would miss fewer spines, and take longer.
_LETTERS_PER_TETRAHEDRON = 20  # past which a presentation is unlikely to come down again
_SHORT = 100  # letters. A presentation that sticks below this is worth the full simplifier.
_CHECKERS_ATTEMPTS = 3  # within which it must succeed


def spines_in(tri: regina.Triangulation3, genera: range) -> Iterator[Upper]:
    """A splitting of the least of these genera at which a spine is found, if any is.

    The triangulation must be ideal, or closed with one vertex. The certificate holds no way to it.
    """
    is_cusped = tri.isIdeal()
    _, skeleton = near_side(tri)
    generators, relators = edge_relators(tri)
    words = joined(relators)
    edge_of_entry = relator_of_each_entry(relators)  # each edge has one relator
    most_letters = _LETTERS_PER_TETRAHEDRON * tri.size()
    # In a closed triangulation one edge reaches next to nothing, so no beam can choose among them.
    by_size = farthest_reaching(skeleton, _SETS, every_pair=not is_cusped)
    genus_of_one_edge = 2 if is_cusped else 1
    for genus, starts in zip(range(genus_of_one_edge, genera.stop), by_size, strict=False):
        if (triangles := closure_of(skeleton, starts[0])) is not None:
            yield bound_in(tri, Closure(tree=[], loops=starts[0], triangles=triangles))
            return
        for edges in starts if genus in genera else []:
            rest = words[~np.isin(edge_of_entry, edges)]
            if _seems_free(generators, rest, genus, most_letters) and _is_quick_to_check(
                generators, rest
            ):
                with suppress(CertificateError):
                    yield _checked_drilling(tri, sorted(edges))
                    return


def _seems_free(generators: int, words: Array, rank: int, most_letters: int) -> bool:
    """Whether the compiled simplifier shows that the group is free of this rank."""
    generators, words = briefly_simplified(generators, words, most_letters)
    if len(words) > _SHORT:
        return False
    verdict, _ = plain_verdict(generators, words, rank, tori=0)
    return verdict is True


def _is_quick_to_check(generators: int, words: Array) -> bool:
    """Whether the checker's simplifier soon leaves no relator. Each failure can take a second."""
    results = simplifications(Presentation.of(generators, split(words)), _CHECKERS_ATTEMPTS)
    return any(not result.relators for result in results)


def _checked_drilling(tri: regina.Triangulation3, edges: list[int]) -> Upper:
    """The bound; or CertificateError, if the edges of a reducible manifold are not connected."""
    if not tri.isIdeal():
        closed = ClosedDrilling(edges=edges)
        return Upper(closed.genus_of_drilling(tri), closed)
    cusped = Drilling(edges=edges)
    require(cusped.bound_from_drilling(tri) == Tunnels(len(edges)), "the edges miss a cusp")
    return Upper(len(edges) + 1, cusped, cusps_together=True)
