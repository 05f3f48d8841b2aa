"""Genus at least 3, for want of an involution. docs/symmetry.md has the argument in full."""

from __future__ import annotations

import regina

from ...bound import Certificate
from ...hyperbolic.canonical import canonical_signature
from ...hyperbolic.involutions import cover_refutes, modules_refute, strong_inversions
from ..closed.lower import action_on, module_on
from ..kinds import Checker, Tunnels, proves
from ..reading import require

# SnapPy's guesses are random, so another machine makes other ones. The finder allows itself three.
# Even where only one guess in ten succeeds, this many all fail less than once in 10¹³ checks.
_GUESSES = 300


@proves("lower", "symmetry", "it has no involution that a lower genus would give", cusped=True)
def symmetry(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int | Tunnels:
    """A splitting of genus 2 gives an involution, which is an isometry (Thurston), and so an
    automorphism of the canonical triangulation. We list those ourselves, and each needs a witness.

    Being hyperbolic, the manifold has no splitting of lower genus either.
    """
    signature, one_side = canonical_signature(tri, _GUESSES), bool(certificate.get("one_side"))
    require(signature, "no triangulation was proved canonical")
    require(signature == certificate["canonical"], "that is not the canonical triangulation")
    for quotient in strong_inversions(regina.Triangulation3.fromIsoSig(signature)):
        if ways := quotient.ways(one_side):
            given = [
                each for each in certificate["witnesses"] if each["involution"] == quotient.name
            ]
            require(given, f"the involution {quotient.name} has no witness")
            orbifold = ways, quotient.complex, quotient.meridians
            if "permutations" in given[0]:
                refuted = cover_refutes(*orbifold, action_on(quotient.complex, given[0]))
            else:
                (refuted,) = modules_refute(*orbifold, *module_on(quotient.complex, given[0]))
            require(refuted, f"the witness does not refute the involution {quotient.name}")
    return Tunnels(2) if one_side else 3
