"""Surgery on a link, and the cyclic covers of the 3-sphere that are branched over one.

Both are Dehn fillings: of the link's exterior, or of a cover of that. SnapPy triangulates the
exterior from the diagram, with the meridian and the Seifert longitude of each component.
"""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Any

from heegaard_genus.errors import InvalidManifold
from heegaard_genus.inputs.grammar.expressions import (
    BranchedCover,
    Cable,
    Code,
    Expression,
    without_mirrors,
)
from heegaard_genus.inputs.links import codes, planar, tables
from heegaard_genus.inputs.links.planar import PD
from heegaard_genus.inputs.notations.names import Name, Slopes

from . import building, knots, notes
from .building import Manifold


def surgery(link: Expression, slopes: Slopes, seed: int, with_cusps: bool) -> Manifold:
    """The surgery on a link of known handedness, with a note that says how it was read."""
    original, is_mirrored = without_mirrors(link)
    if isinstance(original, Name) and not knots.is_unknot(original):
        # A name's cusps are in the order of its table, which need not be that of its diagram.
        # The surgery p/q on a mirror image is the mirror image of the surgery −p/q.
        in_the_table = [(p.copy_negate(), q) for p, q in slopes] if is_mirrored else slopes
        manifold = building.from_name(replace(original, slopes=in_the_table), seed, with_cusps)
        code = knots.diagram(link)
        if original.base == tables.BOTH_WAYS_IN_SNAPPY and not original.in_knotinfo:
            code = planar.mirrored(code)  # so that the note is about the knot that was filled
    else:
        building.seed_snappy(seed)
        code = _diagram(link)
        manifold = building.from_surgery(_exterior(code), slopes, seed, with_cusps)
    is_filled = any(p != 0 or q != 0 for p, q in slopes)
    said = notes.on_surgery(link, code) if is_filled else notes.on_exterior(link)
    return replace(manifold, note=notes.joined(said))


def _diagram(link: Expression) -> PD:
    """The link's diagram. An empty code stands for the unknot, which SnapPy needs a crossing of."""
    return knots.diagram(link) or planar.with_unknots([], 1)


def _exterior(code: PD) -> Any:
    return planar.exterior(planar.in_order(code))


def branched_cover(cover: BranchedCover, seed: int) -> Manifold:
    """The cyclic branched cover, in which each meridian acts as the same rotation of the sheets."""
    building.seed_snappy(seed)
    code = _diagram(cover.link)
    components = planar.count_components(code)
    if cover.degree > 2 and components > 1 and not _has_directions(cover.link, code):
        raise InvalidManifold(
            f"a cover of degree {cover.degree} depends on the directions of the link's components, "
            "and this text does not fix them; give a braid, a PD code that is directed, or a name "
            "such as LinkInfo:L6a4{0,1}"
        )
    # The orbifold whose cone angle is 2π/n along the link. Its cover has none but the angle 2π.
    orbifold = _exterior(code)
    orbifold.dehn_fill([(cover.degree, 0)] * components)
    rotations = [
        [(sheet + shift) % cover.degree for sheet in range(cover.degree)]
        for shift in _linking_numbers(orbifold.fundamental_group(), components, cover.degree)
    ]
    covering = orbifold.cover(rotations)
    slopes = [(Decimal(float(p)), Decimal(float(q))) for p, q in covering.cusp_info("filling")]
    manifold = building.from_surgery(covering, slopes, seed, with_cusps=False)
    return replace(manifold, note=notes.joined(notes.on_exterior(cover.link)))


def _has_directions(link: Expression, code: PD) -> bool:
    """Whether the text says which way each component runs, and its diagram `code` follows that."""
    match without_mirrors(link)[0]:
        case Name() as name:
            return name.in_knotinfo is not None
        case Code(text):
            return codes.notation_of(text) in ("PD", "Braid", "T") and planar.is_directed(code)
        case Cable():
            return True
    return False


def _linking_numbers(group: Any, components: int, modulus: int) -> list[int]:
    """For each generator of the orbifold's group, its linking number with the link, modulo n.

    That is the homomorphism to Z/n which takes each meridian to 1. We list the words whose values
    we know, each as its exponents and then its value. The meridians generate the homology, so
    Hermite's normal form of this matrix has a row for each generator alone, with its value.
    """
    from flint import fmpz_mat

    generators = group.num_generators()

    def row(word: list[int], value: int) -> list[int]:
        exponents = [0] * generators
        for letter in word:
            exponents[abs(letter) - 1] += 1 if letter > 0 else -1
        return [*exponents, value]

    rows = [row(relator, 0) for relator in group.relators(as_int_list=True)]
    rows += [row(group.meridian(cusp, as_int_list=True), 1) for cusp in range(components)]
    rows.append(row([], modulus))
    normal_form = fmpz_mat(rows).hnf()
    diagonal = [normal_form[i, i] for i in range(generators + 1)]
    assert diagonal == [1] * generators + [modulus]
    return [int(normal_form[i, generators]) for i in range(generators)]
