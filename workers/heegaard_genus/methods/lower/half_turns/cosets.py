"""Finding a witness that three half-turns do not generate an orbifold's group Γ.

The searches are those of `symmetry`. The checker's presentation of Γ has long relators, which suit
them badly, so they are given the one of `short_elements`. The checker has the last word.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, islice

from heegaard_genus.certificates.closed.half_turns import CosetWitness
from heegaard_genus.errors import CertificateError
from heegaard_genus.methods.lower.symmetry.witnesses import (
    Covers,
    Reflections,
    Refutation,
    Search,
    Tensors,
    refutations,
)
from heegaard_genus.topology.covers.permutations import monodromy
from heegaard_genus.topology.covers.twisted import image, module_of
from heegaard_genus.topology.kleinian.atlas import Atlas
from heegaard_genus.topology.kleinian.orbifolds import Orbifold
from heegaard_genus.topology.triangulations.skeleton import Word

from .short_elements import ShortElements

# Each list is in the order of its cost for each witness found, and has the effort allowed to it.
_CHEAP: Sequence[Search] = (
    Covers(range(2, 4)),
    Reflections(5),
    Tensors(5),
    Reflections(7),
    Covers(range(4, 6)),
    Tensors(7),
    Reflections(11),
    Reflections(13),
    Covers(range(6, 7)),
    Tensors(11),
)
_DEAR: Sequence[Search] = (
    Tensors(13),
    *map(Reflections, (17, 19, 23, 29, 31, 37)),
    Tensors(17),
    Covers(range(7, 8)),
    Tensors(19),
    Reflections(41),
)
_ROUNDS = ((_CHEAP, 2 * 10**6), (_DEAR, 5 * 10**7))

_MOST_REFUSED = 12  # witnesses, after which we take it that the relators are too few to present Γ
_ELEMENTS = (45, 110, 220)  # about how many short elements to take, at each try


def witnesses_against(atlas: Atlas, orbifolds: list[Orbifold]) -> list[CosetWitness] | None:
    """A witness against each, which the checker accepts; or None, which proves nothing."""
    witnesses = []
    for orbifold in orbifolds:
        witness = _witness_against(atlas, orbifold)
        if witness is None:
            return None
        witnesses.append(witness)
    return witnesses


def _witness_against(atlas: Atlas, orbifold: Orbifold) -> CosetWitness | None:
    letters = range(1, len(orbifold.complex.ends) + 1)
    # Most orbifolds' spaces have homology, which the cover of degree 1 shows.
    witness = CosetWitness(image=orbifold.isometry.image, permutations=[[0] for _ in letters])
    if witness.refutes(orbifold):
        return witness

    for count in _ELEMENTS:
        elements = ShortElements(atlas, orbifold, count)
        if not all(elements.generators):
            continue
        complex = elements.presentation()
        meridians = list(map(elements.rewritten, orbifold.meridians))
        found = chain.from_iterable(
            refutations(complex, meridians, orbifold.ways, *each) for each in _ROUNDS
        )
        refused = 0
        for each in islice(found, _MOST_REFUSED):
            witness = _on_generators(each, elements.generators, orbifold)
            if _is_accepted(witness, orbifold):
                return witness
            refused += 1
        if refused < _MOST_REFUSED:  # the searches ran to their end
            return None
    return None


def _is_accepted(witness: CosetWitness, orbifold: Orbifold) -> bool:
    try:
        return witness.refutes(orbifold)
    except CertificateError:  # it is no action or module for Γ itself
        return False


def _on_generators(found: Refutation, generators: list[Word], orbifold: Orbifold) -> CosetWitness:
    """The action or module, on the checker's generators. These are words in the short elements."""
    name = orbifold.isometry.image
    if found.prime is None or found.matrices is None:
        action = found.permutations or []
        return CosetWitness(image=name, permutations=[monodromy(g, action) for g in generators])
    module = module_of(found.matrices, found.prime)
    matrices = [image(word, module, found.prime)[0].tolist() for word in generators]
    return CosetWitness(image=name, prime=found.prime, matrices=matrices)
