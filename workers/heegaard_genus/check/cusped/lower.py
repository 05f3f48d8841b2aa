"""Lower bounds on manifolds with torus cusps. docs/cusped.md has the arguments in full.

A splitting of genus g with every cusp on one side has a handlebody on the other, so it presents
the group on g generators. With cusps on both sides that fails, so a rank bounds only the tunnels.
"""

from __future__ import annotations

import regina

from ...bound import Certificate
from ...covers.twisted import cocycle_dimensions, cusp_allowances
from ...triangulations.homology import homology_rank
from ...triangulations.ideal import cusp_loops, dual_spine
from ...triangulations.skeleton import Skeleton
from ..closed.lower import module_on, rank_by_module, require_non_abelian
from ..kinds import Checker, Tunnels, proves
from ..reading import naturals, require


@proves("lower", "homology", "of the rank of its first homology", cusped=True)
def homology(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> Tunnels:
    """H1 is a quotient of the fundamental group, so it needs no more generators."""
    return Tunnels(homology_rank(tri) - 1)


@proves("lower", "alexander", "of the rank of its Alexander module", cusped=True)
def alexander(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> Tunnels:
    """The group needs that many generators."""
    return Tunnels(rank_by_module(dual_spine(tri), certificate) - 1)


@proves("lower", "twisted", "of the rank of its twisted homology", cusped=True)
def twisted(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """Either side's group maps onto the manifold's, and so has at least as many cocycles."""
    module, p = module_on(spine := dual_spine(tri), certificate)
    (cocycles,) = cocycle_dimensions(spine, module, p) - cusp_allowances(cusp_loops(tri), module, p)
    return -(-int(cocycles) // module[1].shape[-1])


@proves("lower", "angle-structure", "it has a strict angle structure", cusped=True)
def angle_structure(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """Then no disc or annulus is essential (Casson, Lackenby), so it is neither of genus 1."""
    if "angles" not in certificate:
        require(tri.hasStrictAngleStructure(), "there is no strict angle structure")
        return 2
    angles = naturals(certificate["angles"], "angles")
    require(len(angles) == 3 * tri.size() and all(angles), "the angles are not all positive")
    pi, around = sum(angles[:3]), [0] * tri.countEdges()
    for t, letters in enumerate(Skeleton.of(tri).letters):
        a, b, c = angles[3 * t : 3 * t + 3]
        require(a + b + c == pi, f"the angles of tetrahedron {t} do not add up to π")
        for letter, angle in zip(letters, (a, b, c, c, b, a), strict=True):
            around[abs(letter) - 1] += angle
    require(set(around) == {2 * pi}, "the angles around an edge do not add up to 2π")
    return 2


@proves("lower", "non-abelian", "its fundamental group is not abelian", cusped=True)
def non_abelian(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """A splitting's group is a quotient of its surface's, and a torus's is abelian."""
    require_non_abelian(dual_spine(tri), certificate)
    return 2


@proves("lower", "not-genus-1", "it is neither a solid torus nor T²×I", cusped=True)
def not_genus_1(tri: regina.Triangulation3, certificate: Certificate, _: Checker) -> int:
    """Only those two have genus 1, and Regina's recognition of each is exact."""
    require(not (tri.isSolidTorus() or tri.isTxI()), "it is a solid torus or T²×I")
    return 2
