"""The isometries of a closed hyperbolic manifold that keep its orientation.

This is section 6 of docs/half-turns.md. They are the cosets of G in its normaliser N. We fix a
*pair* (a, b) of elements of G with no common fixed point. An element n of N is determined by the
pair's *image* (n·a·n⁻¹, n·b·n⁻¹), which is again two elements of G, with the same traces.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from flint import acb, acb_mat

from heegaard_genus.topology.triangulations.skeleton import Word

from .atlas import Atlas, Chart
from .equality import commutator_defect, is_identity, require_isolated_identity
from .listing import charts_near
from .matrices import (
    IDENTITY,
    IdealPoint,
    conjugated,
    cosh_displacement_near,
    inverted,
    moved,
    position,
    square_root,
    with_columns,
)

Pair = tuple[Word, Word]


@dataclass(frozen=True)
class Isometry:
    """What may be an element n of N. The fields are true of n provided that it is one."""

    image: Pair
    matrix: acb_mat
    conjugates: list[Word]  # n·g·n⁻¹, for each generator g of G


class Normaliser:
    """Lists the cosets of G in N, with the help of a pair and of a *viewpoint*.

    Any viewpoint will do, but the lists are shortest if it is near the axes of both a and b.
    """

    def __init__(self, atlas: Atlas, pair: Pair, viewpoint: acb_mat) -> None:
        self.atlas, self.viewpoint = atlas, viewpoint
        self.group = atlas.group
        require_isolated_identity(self.group, [IDENTITY])
        self.a, self.b = map(self.group.matrix, pair)
        if commutator_defect(self.a, self.b).contains(0):
            raise ArithmeticError("the pair may have a common fixed point")
        trace = self.a.trace()
        self._eigenvalue = (trace + square_root(trace**2 - 4)) / 2
        self._from_pair = inverted(self._frame_of(self.a, self.b))

    def cosets(self, preferred: Iterable[Pair] = ()) -> list[Isometry]:
        """A list that has an element of each coset. A preferred image stands for its own coset.

        An image is dropped only if it provably belongs to no element of N, or is provably conjugate
        in G to an image that is kept. In that case, if its own n is in N, then so is the kept
        one's, and they are in one coset. We do not need to prove that those which are kept are in
        N.
        """
        kept: list[Isometry] = []
        for image in preferred:
            self._keep_if_new(kept, image, self._conjugator(*map(self.group.matrix, image)))
        for image, matrix in self._candidates():
            self._keep_if_new(kept, image, matrix)
        return kept

    def _keep_if_new(self, kept: list[Isometry], image: Pair, matrix: acb_mat | None) -> None:
        if matrix is None or any(self._is_repeat(image, matrix, other) for other in kept):
            return
        conjugates = []
        for generator in self.group.generators:
            word = self.atlas.spelling(conjugated(self.group.matrices[generator], matrix))
            if word is None:
                return
            conjugates.append(word)
        kept.append(Isometry(image, matrix, conjugates))

    def _is_repeat(self, image: Pair, matrix: acb_mat, other: Isometry) -> bool:
        """True proves that some element of G conjugates the other's image to this one."""
        suggested = self.atlas.spelling(matrix * inverted(other.matrix))
        if suggested is None:
            return False
        matrix_of = self.group.matrix
        g = matrix_of(suggested)
        return all(
            is_identity(conjugated(matrix_of(theirs), g) * inverted(matrix_of(ours)))
            for ours, theirs in zip(image, other.image, strict=True)
        )

    def _candidates(self) -> Iterator[tuple[Pair, acb_mat]]:
        """Images and matrices, with every n that takes the viewpoint into a base chart.

        Each coset has such an n, since the charts cover hyperbolic space. Let c be that chart's
        centre. Then n·a·n⁻¹ moves c just as far as a moves n⁻¹(c), which is within the charts'
        radius of the viewpoint. So is it with b.
        """
        reach_of_a, reach_of_b = (
            cosh_displacement_near(conjugated(each, inverted(self.viewpoint)), self.atlas.radius)
            for each in (self.a, self.b)
        )
        for base, frame in enumerate(self.atlas.frames):
            near = charts_near(self.atlas, frame, reach_of_a)
            like_a = _like(self.a, base, near)
            if like_a and not reach_of_b < reach_of_a:
                near = charts_near(self.atlas, frame, reach_of_b)
            for a, b in product(like_a, _like(self.b, base, near)):
                matrix = self._conjugator(conjugated(a.frame, frame), conjugated(b.frame, frame))
                if matrix is None:
                    continue
                from_centre = position(inverted(frame) * matrix * self.viewpoint)[0]
                if not from_centre > self.atlas.radius.cosh():
                    yield (a.word, b.word), matrix

    def _conjugator(self, a: acb_mat, b: acb_mat) -> acb_mat | None:
        """Balls that hold any isometry which conjugates our pair to (±a, ±b).

        None proves that there is none. Conjugation keeps traces, so those settle the signs.
        """
        signed_a, signed_b = _with_trace(a, self.a.trace()), _with_trace(b, self.b.trace())
        if signed_a is None or signed_b is None:
            return None
        if not (signed_a * signed_b).trace().overlaps((self.a * self.b).trace()):
            return None
        return self._frame_of(signed_a, signed_b) * self._from_pair

    def _frame_of(self, a: acb_mat, b: acb_mat) -> acb_mat:
        """The matrix with the columns v and b·v, where v is a's eigenvector for our eigenvalue λ.

        Conjugating a and b by n multiplies it by ±n. Each column of a − λ⁻¹ is a multiple of v. If
        the longer one were 0 too, then the balls would be infinite, and nothing would be proved.
        """
        top_left, top_right, bottom_left, bottom_right = (a - 1 / self._eigenvalue).entries()
        columns: list[IdealPoint] = [(top_left, bottom_left), (top_right, bottom_right)]
        v = max(columns, key=lambda column: float(abs(column[0]) + abs(column[1])))
        return with_columns(v, moved(b, v))


def _like(matrix: acb_mat, base: int, near: list[Chart]) -> list[Chart]:
    """The images of this base chart under elements that may have the matrix's trace, up to sign.

    The charts are seen from that base chart, so that each one's `frame` is its element there.
    """
    trace_squared = matrix.trace() ** 2
    images = (chart for chart in near if chart.base == base)
    return [chart for chart in images if trace_squared.overlaps(chart.frame.trace() ** 2)]


def _with_trace(matrix: acb_mat, trace: acb) -> acb_mat | None:
    """The one of ±matrix that may have this trace, or None if neither can."""
    fits = [each for each in (matrix, -matrix) if each.trace().overlaps(trace)]
    if len(fits) > 1:
        raise ArithmeticError("there are too few bits to tell a trace from its negative")
    return fits[0] if fits else None
