"""The sharings of a row's cusps that are known to have a splitting of its genus."""

from itertools import combinations

from heegaard_genus.topology.groups.free_groups import plain_verdict
from heegaard_genus.topology.groups.words import joined
from heegaard_genus.topology.structures.compression_bodies import drills_to_a_compression_body
from heegaard_genus.topology.triangulations.ideal import edge_relators


def sharing_with(cusps, on_a_side):
    """A sharing is named by the cusps that lie on the same side as cusp 0."""
    return frozenset(on_a_side if 0 in on_a_side else set(range(cusps)) - on_a_side)


def leaves_a_compression_body(tri, edges, far):
    """The checker has the last word. It is slow to give up, so a quick test comes first."""
    generators, relators = edge_relators(tri)
    kept = joined([word for edge, word in enumerate(relators) if edge not in edges])
    verdict, _ = plain_verdict(generators, kept, len(edges) + 1 - far, far)
    return verdict and drills_to_a_compression_body(tri, edges, far)


def known_sharings(space, row):
    """The sharings at the row's genus that its tunnel number, or drilling some edges, shows."""
    known, genus = set(), row.genus_certified
    if row.tunnel_upper_bound + 1 == genus:
        known.add(frozenset(range(space.cusps)))
    elif space.cusps == 2 and row.tunnel_lower_bound + 1 > genus:  # so the two cusps lie apart
        known.add(frozenset({0}))
    for edges in combinations(range(len(space.ends)), genus - 1):
        ends = [set(space.ends[edge]) for edge in edges]  # of one edge, or two
        near = set.union(*ends)
        sharing, far = sharing_with(space.cusps, near), space.cusps - len(near)
        is_new = set.intersection(*ends) and far <= genus and sharing not in known
        if is_new and leaves_a_compression_body(space.tri, frozenset(edges), far):
            known.add(sharing)
    return sorted(known, key=sorted)
