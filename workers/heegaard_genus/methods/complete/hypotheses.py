"""The ways in which the complete search can fail to give a proof.

Its list of candidates is complete only under these hypotheses, named as in docs/proof.md and
docs/cusped.md. The surfaces in them are the fundamental ones, other than vertex links.

    H0, C0  The manifold has no splitting of a lower genus. This is the search's *premise*.
    H1      No surface has χ > 0.
    H2      Each normal surface with χ = 0 is a torus that bounds a solid torus.
    H3      Any sum of distinct such tori has just them for components, or else holds a vertex link.
    C1      With cusps, in place of H1 to H3: every surface has χ < 0.

The glossary in `methods/__init__.py` defines *candidate*.
"""

from __future__ import annotations

from enum import StrEnum


class Fault(StrEnum):
    """Why a hypothesis fails, in the words that a row's message uses."""

    # H1
    SPHERE = "it holds a normal sphere, so may be reducible, or the 3-sphere"
    # H2. The first is proved of the manifold, so that no other triangulation would do better.
    TOROIDAL = "it is toroidal"
    KLEIN_BOTTLE = "it contains a Klein bottle"
    NO_SOLID_TORUS = (
        "it holds a torus that bounds no solid torus, so is toroidal unless that lies in a ball"
    )
    # H3
    TORI_CROSS = "its normal tori cross each other, as is usual in a Seifert fibred space"
    # C1
    SPHERE_WITH_CUSPS = "it holds a normal sphere, so may be reducible, as a split link is"
    TORUS_WITH_CUSPS = "it holds a normal torus that is no cusp, so may not be hyperbolic"


class Undecided(Exception):
    """The search cannot give a proof in this triangulation. The message says why."""


class HypothesisFailed(Undecided):
    """The search gives no proof, because its list of candidates may not be complete."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault)
        self.fault = fault
