"""The searches for homomorphisms and modules, against plain arithmetic and the checker."""

from random import Random

import numpy as np
import pytest
import regina

from heegaard_genus.certificates.cusped.symmetry import Witness
from heegaard_genus.inputs.manifolds import load
from heegaard_genus.methods.lower.symmetry import sieve
from heegaard_genus.methods.lower.symmetry.generators import generators
from heegaard_genus.methods.lower.symmetry.witnesses import Reflections, Tensors, refutation
from heegaard_genus.topology.hyperbolic.canonical import canonical_signature
from heegaard_genus.topology.hyperbolic.involutions import strong_inversions
from heegaard_genus.topology.hyperbolic.ways import ways_of
from heegaard_genus.topology.triangulations.skeleton import rose


def quotients(name):
    tri = regina.Triangulation3(load(name, with_cusps=True).isosig)
    found = strong_inversions(regina.Triangulation3(canonical_signature(tri, 3)))
    return [quotient for quotient in found if ways_of(quotient, False)]


def refuting(quotient, *searches):
    return refutation(quotient.complex, quotient.meridians, ways_of(quotient, False), searches)


@pytest.mark.parametrize("p", [3, 7, 89])
def test_the_sieve_agrees_with_whole_numbers(p):
    commutator = [1, 3, -1, -3]
    group = generators(rose(3, [commutator]), [], Random(0), beam=1)
    entries = np.random.default_rng(0).integers(p, size=(2, 2, 2, 150), dtype=np.int16)
    # Each matrix commutes with itself, so some choices pass even for a large prime.
    pairs, others = [entries[0], entries[1]], [entries[0]]
    (condition,) = group.real_conditions
    found = sieve.passing(sieve.program_for(group, condition), pairs, others, p)

    def is_scalar(seeds):
        total = np.eye(2, dtype=int)
        for letter in condition:
            (a, b), (c, d) = seeds[abs(letter) - 1].tolist()
            total = total @ ([[a, b], [c, d]] if letter > 0 else [[d, -b], [-c, a]]) % p
        return total[0, 1] == total[1, 0] == 0 and total[0, 0] == total[1, 1]

    expected = [
        [i, j]
        for i in range(0, 150, 7)
        for j in range(150)
        if is_scalar([pairs[0][..., i], pairs[1][..., i], others[0][..., j]])
    ]
    assert expected and [choice for choice in found.T.tolist() if choice[0] % 7 == 0] == expected


@pytest.mark.parametrize(("name", "p"), [("o9_10456", 5), ("o9_22075", 7), ("K12a1046", 11)])
def test_a_tensor_product_refutes_where_reflections_do_not(name, p):
    refuted = 0
    for quotient in quotients(name):
        if (found := refuting(quotient, Tensors(p))) and not refuting(quotient, Reflections(p)):
            witness = Witness(involution=quotient.name, prime=p, matrices=found.matrices)
            assert len(found.matrices[0]) == 4
            assert witness.refutes(quotient, ways_of(quotient, False))
            refuted += 1
    assert refuted


@pytest.mark.parametrize("name", ["4_1", "8_20", "10_139", "v3551"])
def test_no_tensor_product_refutes_a_true_splitting(name):
    assert not all(refuting(each, Tensors(5), Tensors(7)) for each in quotients(name))
