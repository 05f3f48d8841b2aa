"""The tests of docs/symmetry.md on a closed manifold's symmetries, as SnapPy finds them
numerically.

This proves nothing: only floating point says that every isometry keeps the drilled geodesics.
"""

from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import networkx as nx
import regina
import snappy

from heegaard_genus.methods.lower.pgl2 import trace_invariant, word_image
from heegaard_genus.methods.lower.symmetry.actions import actions
from heegaard_genus.methods.lower.symmetry.generators import generators
from heegaard_genus.methods.lower.symmetry.homomorphisms import characters, homomorphisms
from heegaard_genus.methods.lower.symmetry.witnesses import Covers, Reflections, refutation
from heegaard_genus.topology.groups.tietze import cyclically_reduced, inverse
from heegaard_genus.topology.hyperbolic.cusps import gluings_of
from heegaard_genus.topology.hyperbolic.involutions import quotient_by
from heegaard_genus.topology.hyperbolic.ways import Way
from heegaard_genus.topology.triangulations.ideal import dual_letters, dual_spine

SEARCHES = (
    *(Covers(range(degree, degree + 1)) for degree in range(1, 6)),
    *map(Reflections, (5, 7)),
    Covers(range(6, 7)),
    *map(Reflections, (11, 13, 17)),
    Covers(range(7, 8)),
)
DEARER = (Reflections(19), Reflections(23), Covers(range(8, 9)))
AROUND = ((1, 2), (0, 3), (0, 1), (0, 2))  # two faces at each vertex, in the orientation's order


class Drilled:
    """A chain on the cusps counts its exits from each (tetrahedron, vertex) by each face."""

    def __init__(self, filled):
        self.slopes = [
            tuple(map(round, map(float, slope))) for slope in filled.cusp_info("filling")
        ]
        filled.dehn_fill([(0, 0)] * len(self.slopes))
        canonical = filled.canonical_retriangulation()
        self.tri = regina.Triangulation3.fromSnapPea(canonical._to_string())
        self.gluings, self.letter = gluings_of(self.tri), dual_letters(self.tri)
        self.cusp, curves = canonical._get_cusp_indices_and_peripheral_curve_data()
        self.graph, self.bases = nx.DiGraph(), [[Counter(), Counter()] for _ in self.slopes]
        for t, v, face in product(range(self.tri.size()), range(4), range(4)):
            if v != face and (cusp := self.cusp[t][v]) >= 0:
                self.graph.add_edge((t, v), self.across(t, v, face)[:2], face=face)
                for i, curve in enumerate(self.bases[cusp]):
                    curve[t, v, face] = -sum(
                        row[4 * v + face] for row in curves[4 * t + 2 * i :][:2]
                    )

    def across(self, t, v, face):
        u, image = self.gluings[t][face]
        return u, image[v], image[face]

    def curve(self, cusp, p, q, plus=None):
        (m, ell), total = self.bases[cusp], Counter(plus)
        total.update({step: p * m[step] + q * ell[step] for step in m})
        return total

    def coordinates(self, cusp, chain):
        def cross(x, y):
            corners = ((t, v, *AROUND[v]) for t, v in self.graph)
            return sum(x[t, v, a] * y[t, v, b] - x[t, v, b] * y[t, v, a] for t, v, a, b in corners)

        m, ell = self.bases[cusp]
        return cross(chain, ell) // cross(m, ell), cross(m, chain) // cross(m, ell)

    def path(self, start, end):
        corners = nx.shortest_path(self.graph, start, end)
        return [(*a, self.graph[a][b]["face"]) for a, b in nx.utils.pairwise(corners)]

    def chain(self, steps):
        total = Counter(steps)
        total.subtract(self.across(*step) for step in steps)
        return total

    def word(self, chain, start, end):
        """A cusp's group is abelian, so any walk along the chain will do."""
        walks = nx.MultiDiGraph()

        def add(steps):
            for step in steps:
                walks.add_edge(
                    step[:2], self.across(*step)[:2], letter=self.letter[step[0], step[2]]
                )

        add(chain.elements())
        for part in list(nx.weakly_connected_components(walks)):
            if start not in part:
                there = self.path(start, min(part))
                add([*there, *(self.across(*step) for step in there)])
        walks.add_edge(end, start, letter=0)
        letters = [walks.edges[edge]["letter"] for edge in nx.eulerian_circuit(walks, keys=True)]
        return letters[letters.index(0) + 1 :] + letters[: letters.index(0)]

    def corner(self, cusp):
        return next(corner for corner in self.graph if self.cusp[corner[0]][corner[1]] == cusp)

    def keeps_the_slopes(self, f):
        for cusp, slope in enumerate(self.slopes):
            t, v, _ = moved(f, *self.corner(cusp), 0)
            p, q = self.coordinates(other := self.cusp[t][v], image(f, self.curve(cusp, *slope)))
            if self.slopes[other] not in ((p, q), (-p, -q)):
                return False
        return True

    def orbifold(self, f):
        """Its complex and its meridians. A core that is not turned over may be one more strand."""
        quotient, cells = quotient_by(self.tri, f), []
        meridians = quotient.meridians
        for cusp, slope in enumerate(self.slopes):
            chain, base = self.curve(cusp, *slope), self.corner(cusp)
            cells.append(cyclically_reduced(self.word(chain, *[next(chain.elements())[:2]] * 2)))
            end = moved(f, *base, 0)[:2]
            if (
                self.cusp[end[0]][end[1]] == cusp
                and self.coordinates(cusp, image(f, chain)) == slope
            ):
                twice = Counter(half := self.chain(self.path(base, end)))
                twice.update(image(f, half))
                p, q = (a - b for a, b in zip(slope, self.coordinates(cusp, twice), strict=True))
                if p % 2 == q % 2 == 0:
                    word = self.word(self.curve(cusp, p // 2, q // 2, half), base, end)
                    meridians.append([*word, 2 * self.tri.size() + 1 + end[0]])
        return replace(quotient.complex, cells=quotient.complex.cells + cells), meridians

    def changes_a_trace(self, f, cells, p):
        """Whether f changes some loop's tr²/det under some map of the group to PGL(2, p).

        With ρ for that map, the half-turns are reflections on ρ ⊗ ρ∘f, and three leave a line
        fixed. So this is a short cut to a module, which the cusped tables do without.
        """
        spine = dual_spine(self.tri)
        complex = replace(spine, cells=spine.cells + cells)
        group = min(
            (generators(complex, [], Random(i), 9) for i in range(3)), key=lambda g: g.seed_count
        )
        rng, loops = Random(0), []
        while len(loops) < 8:
            t, steps = 0, []
            while t or len(steps) < 30:
                steps.append((t, face := rng.randrange(4)))
                t = self.gluings[t][face][0]
            loops.append([steps, [moved(f, t, face, 0)[:2] for t, face in steps]])

        def trace(steps, images):
            words = (
                group.edges[abs(x) - 1] if x > 0 else inverse(group.edges[-x - 1])
                for x in map(self.letter.get, steps)
            )
            m = word_image(
                cyclically_reduced([x for word in words for x in word]) or [1, -1], images, p
            )
            return trace_invariant(m, p)

        return group.seed_count == 3 and any(
            (trace(loop, images) != trace(other, images)).any()
            for signs in characters(group)
            for images in homomorphisms(group, p, signs)
            for loop, other in loops
        )


def moved(f, t, v, face):
    return f.simpImage(t), f.facetPerm(t)[v], f.facetPerm(t)[face]


def image(f, chain):
    return Counter({moved(f, *step): times for step, times in chain.items()})


def seems_to_need_genus_3(name):
    snappy.SnapPy.set_rand_seed(0)
    manifold = snappy.Manifold(name)
    try:
        symmetries, drilled = manifold.symmetry_group(), Drilled(manifold.symmetric_triangulation())
    except (RuntimeError, ValueError):
        return False
    tri = drilled.tri
    kept = [f for f in tri.findAllIsomorphisms(tri) if drilled.keeps_the_slopes(f)]
    if not symmetries.is_full_group() or len(kept) != symmetries.order():
        return False
    questions = []
    for f in kept:
        if f.facetPerm(0).sign() > 0 and not f.isIdentity() and (f * f).isIdentity():
            complex, meridians = drilled.orbifold(f)
            group = generators(complex, meridians, Random(0), beam=1)
            # The fillings join strands. Those that some double cover tells apart are still two.
            doubles = actions(group, range(2, 3), 10**9)
            marks = [
                [a[abs(word[0]) - 1] if word else 0 for a in doubles] for word in group.meridians
            ]
            least = [2 * (mark not in marks[:i]) for i, mark in enumerate(marks)]
            if 0 < sum(least) <= 6:
                questions.append(
                    (group.cost_exponent, f, complex, meridians, [Way(least, cusps_together=True)])
                )
    questions.sort(key=lambda question: question[0])

    def refuted(cost_exponent, f, complex, meridians, ways):
        slopes = complex.cells[-len(drilled.slopes) :]
        return (
            refutation(complex, meridians, ways, SEARCHES, 10**7)
            or any(drilled.changes_a_trace(f, slopes, p) for p in (5, 7, 11, 13))
            or refutation(complex, meridians, ways, DEARER, 10**7)
        )

    return all(refuted(*question) for question in questions)
