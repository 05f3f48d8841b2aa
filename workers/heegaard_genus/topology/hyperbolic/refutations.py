"""Two tests which prove that no splitting of genus 2 gives a certain involution.

This is section 3 of docs/symmetry.md. Write X for the manifold, f for the involution, and S for a
Heegaard surface of genus 2 that gives f. Each test gives a weight to every strand of f's fixed set,
derives an inequality that holds if S lies in a certain way (see `ways.py`), and finds it broken for
every way.

Both take a 2-complex whose fundamental group is that of the orbifold X/f, and a meridian of each
strand as a loop in it. `involutions.Quotient` has these.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from heegaard_genus.topology.covers.permutations import Permutation, cover_homology, monodromy
from heegaard_genus.topology.covers.twisted import Modules, cocycle_dimensions, image, nullity
from heegaard_genus.topology.triangulations.homology import least_generators
from heegaard_genus.topology.triangulations.skeleton import TwoComplex, Word

from .ways import Way


def lifted_genus(way: Way, meridians: list[Word], action: Sequence[Permutation]) -> int:
    """The greatest genus that the sphere S/f can have when lifted to this action's branched cover.

    A meridian has order 2, so it acts by disjoint transpositions. Each of them is one branch point
    over each point where its strand crosses the sphere. By Riemann and Hurwitz, a connected cover
    of a sphere with b such branch points has genus b/2 − degree + 1.
    """
    degree = len(action[0])
    transpositions = [_count_transpositions(monodromy(word, action)) for word in meridians]
    return way.greatest_half_weight(transpositions) - degree + 1


def _count_transpositions(involution: Permutation) -> int:
    return sum(sheet < partner for sheet, partner in enumerate(involution))


def cover_refutes(
    ways: Sequence[Way], complex: TwoComplex, meridians: list[Word], action: Sequence[Permutation]
) -> bool:
    """Whether the action's branched cover is connected, and has too much homology for every way.

    True proves that S lies in none of these ways, and False proves nothing. The caller must have
    checked that the permutations, one for each edge, are an action of the complex's group.

    Let N be the cover of the space X/f, branched over the strands, with any spheres in its boundary
    filled. The sphere S/f lifts to a Heegaard surface of N, of some genus g. A side of it that
    holds k boundary tori has H1 = Z^(g + k), which maps onto H1(N). So H1(N) needs at most g + k
    generators. We take the side with fewer tori. It holds none if the cusps are together, and
    otherwise at most half of them.
    """
    # Branching puts a disc on each lift of a meridian that closes up.
    homology = cover_homology(complex.ends, complex.cells + meridians, action)
    if homology is None:
        return False
    most_tori = homology.rank()  # each boundary torus adds at least 1 to the Betti number

    def most_generators(way: Way) -> int:
        tori_on_the_poorer_side = 0 if way.cusps_together else most_tori // 2
        return lifted_genus(way, meridians, action) + tori_on_the_poorer_side

    return all(least_generators(homology) > most_generators(way) for way in ways)


def modules_refute(
    ways: Sequence[Way], complex: TwoComplex, meridians: list[Word], modules: Modules, p: int
) -> Iterator[bool]:
    """For each module over F_p in turn, whether it has too many cocycles for every way.

    True proves that S lies in none of these ways, and False proves nothing. The caller must have
    checked that these are modules for the complex's group.

    If the cusps are together then the other side is a handlebody, and the meridians of its three
    fixed arcs generate the orbifold's group. A cocycle is fixed by its values on them. Since x² = 1
    for a meridian x, the value on x is in the kernel of 1 + x. So the cocycles have at most as many
    dimensions as the three kernels together. Each arc has two of the six points for its ends, so
    that is half the weight of the points, if a strand weighs the dimension of its kernel.

    No module refutes a way with cusps on both sides.
    """
    identity = image([], modules, p)
    one_plus_meridians = [(identity + image(word, modules, p)) % p for word in meridians]
    for module, cocycles in enumerate(cocycle_dimensions(complex, modules, p)):
        kernels = [nullity(matrices[module], p) for matrices in one_plus_meridians]
        yield all(
            way.cusps_together and cocycles > way.greatest_half_weight(kernels) for way in ways
        )
