"""A second checker for certificates of Heegaard genus and tunnel number (format version 1).

It was written by a model from the manual alone, without sight of the project's code. The two
checks on cocycles, `check_alexander` and `check_sharings`, came later, and with sight of it. So did
`quick_moves`, the 2-1 move, `parent`, and `drilling` in a closed manifold.

`proved` says what one certificate proves, and `check_row` holds a row of a table to its
certificates. Throughout, g is the Heegaard genus, τ the tunnel number and c the number of cusps.

The proof of a canonical triangulation takes another route than the manual's, in two ways.

- It is reached from the row's triangulation by moves that are made and checked here, or by
  Regina's. SnapPea's kernel only guesses dihedral angles, and is not trusted to keep the manifold.
- The unknowns are the real lengths of the edges between horospheres, and not complex shapes. So
  there are no cusp equations, and no branches of the logarithm.

Taken on trust are the theorems that the docstrings name; FLINT and Arb; and Regina's signatures,
vertex links, moves, and simplification of triangulations and of group presentations.
"""

import itertools
import json
import math
import numbers
import random
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import flint
import networkx
import numpy
import pandas
import regina
from flint import arb, arb_mat, fmpz, fmpz_mat, nmod_mat

FORMAT_VERSION = 1
COMMON_FIELDS = frozenset({"version", "kind", "isosig"})
ROUTE_FIELDS = frozenset({"moves", "quick_moves", "triangulation"})
SURFACE_KINDS = frozenset({"normal-surface", "octagon", "tube", "gadget", "one-sided"})
UNCOVERED_KINDS = {
    "lower": {
        *("not-lens", "torus", "not-sphere", "cover", "exhaustive", "structure", "twisted"),
        *("one-torus", "connected-sum", "filling", "knot-sum", "not-genus-1"),
        *("fixed-arcs", "symmetry-sides", "hyperbolic", "half-turns"),
    },
    "upper": {"sphere", "cyclic", "connected-sum", "genus-1", *SURFACE_KINDS},
}
VERTICES_OF_MOVE = {"2-3": 3, "3-2": 2, "2-0": 2, "2-1": 2, "4-4": 3}

VERTICES = (0, 1, 2, 3)
EDGES = tuple(itertools.combinations(VERTICES, 2))
# The three pairs of opposite edges. The two edges of a pair have the same dihedral angle.
EDGE_PAIRS = (((0, 1), (2, 3)), ((0, 2), (1, 3)), ((0, 3), (1, 2)))
PAIR_OF = {
    ends: number
    for number, pair in enumerate(EDGE_PAIRS)
    for edge in pair
    for ends in (edge, edge[::-1])
}
SIGN_OF = {
    order: math.prod(1 if order[a] < order[b] else -1 for a, b in EDGES)
    for order in itertools.permutations(VERTICES)
}
BIPYRAMID = frozenset(range(5))  # labels for the vertices of a 2-3 or 3-2 move

WEIERSTRASS_POINTS = 6  # the fixed points of the hyperelliptic involution in genus 2
FIXED_POINTS_ON_CUSP = 4
MOST_CUSPS_ON_A_SIDE = 2
LARGEST_PRIME = 2**31 - 1

# These steer searches. A bad value can make a true certificate fail, but no false one pass.
PRECISION_BITS = 160
BOX_RADIUS = 2.0**-80
POLISHING_STEPS = 6
FLAT_ANGLE = 1e-5
NEGLIGIBLE_TILT = 1e-11
MOST_STARTS = 300
MOST_FLIPS = 10  # for each tetrahedron
SHAKING_MOVES = 4  # at most, for each tetrahedron
MOST_PRESENTATIONS = 100


class Refused(Exception):
    """The certificate or row is malformed, or does not prove what it claims."""


class NotCovered(Exception):
    """The certificate is of a kind that the manual has, and this checker does not."""


def require(condition, reason):
    """Refuse unless the condition holds."""
    if not condition:
        raise Refused(reason)


# Reading fields


def integer(value, least=0, below=math.inf):
    """The value, which must be an integer in the range, and no boolean or float."""
    require(type(value) is int and least <= value < below, "expected an integer in range")
    return value


def sequence(value, length=None):
    """The value, which must be a list, of the length if one is given."""
    require(type(value) is list, "expected a list")
    require(length is None or len(value) == length, f"expected a list of length {length}")
    return value


def distinct_indices(value, below):
    """The value, which must list distinct numbers from 0 up to `below`."""
    indices = [integer(item, below=below) for item in sequence(value)]
    require(len(set(indices)) == len(indices), "a number is repeated")
    return indices


def require_fields(record, needed, optional=frozenset()):
    """Refuse an object that lacks a needed field, or has one with no meaning."""
    require(isinstance(record, dict), "expected an object")
    require(needed <= record.keys() <= needed | optional, f"expected the fields {sorted(needed)}")


def inverse(permutation):
    """The inverse of a permutation, each given by its images."""
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def compose(first, second):
    """The permutation that does the first and then the second."""
    return tuple(second[point] for point in first)


# 2-complexes. A path is a list of steps (edge, +1 or -1).


def backwards(path):
    """The same path, the other way."""
    return [(edge, -sign) for edge, sign in reversed(path)]


@dataclass
class Complex:
    """A 2-complex: its number of vertices, each edge's (tail, head), and each cell's boundary."""

    vertices: int
    edges: list
    cells: list

    def spanning_tree(self):
        """Steps (from, to, edge, sign) that reach each vertex from vertex 0, which they must."""
        leaving = defaultdict(list)
        for edge, (tail, head) in enumerate(self.edges):
            leaving[tail].append((head, edge, 1))
            leaving[head].append((tail, edge, -1))
        queue, seen, tree = [0], {0}, []
        for vertex in queue:
            for other, edge, sign in leaving[vertex]:
                if other not in seen:
                    seen.add(other)
                    queue.append(other)
                    tree.append((vertex, other, edge, sign))
        require(len(seen) == self.vertices, "not connected, or an action is not transitive")
        return tree

    def presentation(self):
        """The fundamental group's number of generators, and its relators as paths."""
        tree = {edge for _, _, edge, _ in self.spanning_tree()}
        outside = [edge for edge in range(len(self.edges)) if edge not in tree]
        number = {edge: place for place, edge in enumerate(outside)}
        relators = [[(number[e], sign) for e, sign in cell if e in number] for cell in self.cells]
        return len(outside), relators

    def homology(self):
        """The least number of generators of H1, and its Betti number.

        A relation with a coefficient ±1 eliminates a generator. Smith's form settles the rest.
        """
        generators, relators = self.presentation()
        rows = []
        for relator in relators:
            row = defaultdict(int)
            for generator, sign in relator:
                row[generator] += sign
            rows.append({generator: value for generator, value in row.items() if value != 0})
        rows.sort(key=len, reverse=True)
        kept = []
        while rows:
            row = rows.pop()
            pivot = next((generator for generator in row if abs(row[generator]) == 1), None)
            if pivot is None:
                if row:
                    kept.append(row)
                continue
            generators -= 1
            for other in [other for other in rows + kept if pivot in other]:
                multiple = other[pivot] * row[pivot]
                for generator, value in row.items():
                    other[generator] = other.get(generator, 0) - multiple * value
                    if other[generator] == 0:
                        del other[generator]
        columns = sorted(set().union(*kept))
        if not columns:
            return generators, generators
        smith = fmpz_mat([[row.get(column, 0) for column in columns] for row in kept]).snf()
        factors = [abs(int(smith[i, i])) for i in range(min(len(kept), len(columns)))]
        return generators - factors.count(1), generators - (len(factors) - factors.count(0))


class Action:
    """A permutation for each edge of a complex, such that each cell's boundary acts trivially.

    That is a covering space: the lift of an edge from sheet i ends on the sheet that is i's image.
    """

    def __init__(self, base, permutations):
        sequence(permutations, len(base.edges))
        self.base = base
        self.degree = integer(len(sequence(permutations[0])), least=1)
        self.identity = tuple(range(self.degree))
        self.of_step = {}
        for edge, images in enumerate(permutations):
            permutation = tuple(distinct_indices(sequence(images, self.degree), self.degree))
            self.of_step[edge, 1] = permutation
            self.of_step[edge, -1] = inverse(permutation)
        for cell in base.cells:
            require(self.along(cell) == self.identity, "the permutations break a relation")

    def along(self, path):
        """Where the path takes each sheet."""
        permutation = self.identity
        for step in path:
            permutation = compose(permutation, self.of_step[step])
        return permutation

    def is_abelian(self):
        """Whether the loops at vertex 0 commute. The edges' own permutations would not tell."""
        reach = {0: self.identity}
        for start, end, edge, sign in self.base.spanning_tree():
            reach[end] = compose(reach[start], self.of_step[edge, sign])
        loops = {
            compose(compose(reach[tail], self.of_step[edge, 1]), inverse(reach[head]))
            for edge, (tail, head) in enumerate(self.base.edges)
        }
        return all(compose(a, b) == compose(b, a) for a, b in itertools.combinations(loops, 2))

    def lift(self, path, sheet):
        """The lift of a path that starts on the sheet."""
        lifted = []
        for edge, sign in path:
            following = self.of_step[edge, sign][sheet]
            lifted.append((edge * self.degree + (sheet if sign > 0 else following), sign))
            sheet = following
        return lifted

    def cover(self, loops):
        """The covering complex, with a further cell on each lift of these loops that closes."""
        degree = self.degree
        edges = [
            (tail * degree + sheet, head * degree + self.of_step[edge, 1][sheet])
            for edge, (tail, head) in enumerate(self.base.edges)
            for sheet in range(degree)
        ]
        cells = [
            self.lift(loop, sheet)
            for loop in self.base.cells + loops
            for sheet, image in enumerate(self.along(loop))
            if image == sheet
        ]
        return Complex(self.base.vertices * degree, edges, cells)


class Module:
    """An invertible matrix over F_p for each edge of a complex, with each cell's product 1.

    Matrices are multiplied from left to right along a path. So loops act on column vectors.
    """

    def __init__(self, base, prime, matrices):
        integer(prime, least=2, below=LARGEST_PRIME + 1)
        require(fmpz(prime).is_prime(), "the modulus is not prime")
        sequence(matrices, len(base.edges))
        self.base, self.prime = base, prime
        self.dimension = size = integer(len(sequence(matrices[0])), least=1)
        self.of_step = {}
        for edge, rows in enumerate(matrices):
            entries = [
                integer(entry, below=prime)
                for row in sequence(rows, size)
                for entry in sequence(row, size)
            ]
            matrix = nmod_mat(size, size, entries, prime)
            require(matrix.rank() == size, "a matrix is singular")
            self.of_step[edge, 1] = matrix
            self.of_step[edge, -1] = matrix.inv()
        self.identity = self.of_step[0, 1] * self.of_step[0, -1]
        for cell in base.cells:
            require(self.along(cell) == self.identity, "the matrices break a relation")
        tree = {edge for _, _, edge, _ in base.spanning_tree()}
        outside = [edge for edge in range(len(base.edges)) if edge not in tree]
        self.column_of = {edge: size * place for place, edge in enumerate(outside)}

    def along(self, path):
        """The product of the path's matrices."""
        return math.prod((self.of_step[step] for step in path), start=self.identity)

    def negated_dimension(self, loop):
        """The dimension of the kernel of 1 + x, for the loop x."""
        return self.dimension - (self.identity + self.along(loop)).rank()

    def cocycle_dimension(self):
        """The dimension of Z¹ of the fundamental group."""
        equations = self.cocycle_equations()
        return equations.ncols() - equations.rank()

    def cocycle_equations(self):
        """The matrix whose kernel is Z¹.

        Its cocycles are those of the complex that vanish on a spanning tree. Each cell gives a
        linear equation in their values, by u(xy) = u(x) + x·u(y) and u(x⁻¹) = −x⁻¹·u(x).
        """
        size, base, column_of = self.dimension, self.base, self.column_of
        equations = nmod_mat(size * len(base.cells), size * len(column_of), self.prime)
        places = list(itertools.product(range(size), repeat=2))
        for number, cell in enumerate(base.cells):
            before = self.identity
            for edge, sign in cell:
                after = before * self.of_step[edge, sign]
                if edge in column_of:
                    block = before if sign > 0 else -after
                    for (i, j), entry in zip(places, block.entries(), strict=True):
                        equations[size * number + i, column_of[edge] + j] += entry
                before = after
        return equations


# Triangulations


def gluings_of(triangulation):
    """For each face of each tetrahedron, the tetrahedron beyond it and the map of vertices."""
    gluings = []
    for tetrahedron in triangulation.tetrahedra():
        maps = [tetrahedron.adjacentGluing(face) for face in VERTICES]
        beyond = [tetrahedron.adjacentTetrahedron(face).index() for face in VERTICES]
        gluings.append([(t, (p[0], p[1], p[2], p[3])) for t, p in zip(beyond, maps, strict=True)])
    return gluings


class Skeleton:
    """A triangulation of a connected, orientable manifold, closed or with only torus cusps.

    Edges and triangles are numbered and directed by first appearance, as the format has them.
    """

    def __init__(self, triangulation):
        require(
            not triangulation.isEmpty()
            and triangulation.isValid()
            and triangulation.isConnected()
            and triangulation.isOrientable()
            and not triangulation.hasBoundaryTriangles(),
            "not a connected, orientable 3-manifold with every face glued",
        )
        links = {vertex.linkEulerChar() for vertex in triangulation.vertices()}
        require(links in ({2}, {0}), "the vertex links must be all spheres or all tori")
        self.triangulation = triangulation
        self.size = triangulation.size()
        self.vertices = triangulation.countVertices()
        self.cusps = self.vertices if links == {0} else 0
        self.gluings = gluings_of(triangulation)
        self.vertex_at = [
            [tetrahedron.vertex(v).index() for v in VERTICES]
            for tetrahedron in triangulation.tetrahedra()
        ]

        self.triangles = []  # (tetrahedron, face) where each first appears
        self.exit = {}  # (tetrahedron, face) -> the step in the dual spine that leaves there
        for t, face in itertools.product(range(self.size), VERTICES):
            if (t, face) not in self.exit:
                beyond, gluing = self.gluings[t][face]
                self.exit[t, face] = (len(self.triangles), 1)
                self.exit[beyond, gluing[face]] = (len(self.triangles), -1)
                self.triangles.append((t, face))

        self.rings = []  # round each edge: (tetrahedron, tail, head, face left by, face come by)
        self.edge_at = {}  # (tetrahedron, tail, head) -> the step along that edge
        for t, (a, b) in itertools.product(range(self.size), EDGES):
            corner, ring = (t, a, b, *(v for v in VERTICES if v not in (a, b))), []
            while corner[:3] not in self.edge_at:
                ring.append(corner)
                here, tail, head, onward, back = corner
                self.edge_at[here, tail, head] = (len(self.rings), 1)
                self.edge_at[here, head, tail] = (len(self.rings), -1)
                beyond, gluing = self.gluings[here][onward]
                corner = (beyond, gluing[tail], gluing[head], gluing[back], gluing[onward])
            if ring:
                self.rings.append(ring)
        self.ends = [
            (self.vertex_at[t][a], self.vertex_at[t][b])
            for t, a, b, _, _ in (ring[0] for ring in self.rings)
        ]

    def path_round(self, corners):
        """The path in the dual spine through these consecutive corners of a ring."""
        return [self.exit[t, onward] for t, _, _, onward, _ in corners]

    def two_skeleton(self):
        """The vertices, edges and triangles. They carry the group of a closed manifold."""
        cells = []
        for t, face in self.triangles:
            a, b, c = (v for v in VERTICES if v != face)
            cells.append([self.edge_at[t, a, b], self.edge_at[t, b, c], self.edge_at[t, c, a]])
        return Complex(self.vertices, self.ends, cells)

    def spine(self, drilled=()):
        """The dual spine, to which the complement of the vertices and drilled edges retracts."""
        edges = [(t, self.gluings[t][face][0]) for t, face in self.triangles]
        cells = [self.path_round(ring) for e, ring in enumerate(self.rings) if e not in drilled]
        return Complex(self.size, edges, cells)


@lru_cache(maxsize=8)
def skeleton_of(signature):
    """The triangulation of a signature, labelled as Regina rebuilds it. Do not change it."""
    require(signature.isascii() and signature.isprintable(), "not a signature")
    try:
        triangulation = regina.Triangulation3.fromIsoSig(signature)
    except regina.InvalidArgument as error:
        raise Refused("not a signature") from error
    require(triangulation.isoSig() == signature, "not the signature that Regina writes")
    return Skeleton(triangulation)


def after_move(signature, move):
    """The triangulation after one move. Regina makes a move only if it keeps the manifold."""
    triangulation = regina.Triangulation3.fromIsoSig(signature)
    kind, index, vertices = sequence(move, 3)
    require(type(kind) is str and kind in VERTICES_OF_MOVE, "no such move")
    tetrahedron = triangulation.tetrahedron(integer(index, below=triangulation.size()))
    distinct_indices(sequence(vertices, VERTICES_OF_MOVE[kind]), len(VERTICES))
    edge = tetrahedron.edge(vertices[0], vertices[1])
    if kind == "2-3":
        (face,) = set(VERTICES) - set(vertices)
        made = triangulation.pachner(tetrahedron.triangle(face))
    elif kind == "3-2":
        made = triangulation.pachner(edge)
    elif kind == "2-0":
        made = triangulation.move20(edge)
    elif kind == "2-1":
        ends = [edge.embedding(0).vertices()[end] for end in (0, 1)]
        made = edge.degree() == 1 and triangulation.move21(edge, ends.index(vertices[0]))
    else:
        # The octahedron's equator has a vertex before and after each tetrahedron round the edge.
        # Regina's axis 0 joins those that come before tetrahedra 0 and 2.
        places = [
            place + offset
            for place, embedding in enumerate(edge.embeddings())
            for offset in (0, 1)
            if embedding.simplex().index() == index
            and embedding.vertices()[2 + offset] == vertices[2]
        ]
        made = len(places) == 1 and triangulation.move44(edge, places[0] % 2)
    require(made, f"an illegal {kind} move")
    return triangulation


def follow_moves(isosig, certificate):
    """The triangulation that the certificate's other fields speak of."""
    start, signature = skeleton_of(isosig), isosig
    for move in sequence(certificate.get("moves", [])):
        signature = after_move(signature, move).isoSig()
    for move in sequence(certificate.get("quick_moves", [])):
        signature = after_move(signature, move).isoSig_EdgeDegrees()
    signature = regina.Triangulation3.fromIsoSig(signature).isoSig()
    require(signature == certificate.get("triangulation", isosig), "the moves end elsewhere")
    end = skeleton_of(signature)
    require(end.cusps == start.cusps, "the moves change the cusps")
    return end


# The short certificates. Each check returns bounds on (g, τ).


def check_homology(skeleton, _certificate):
    """A handlebody side's generators give H1, so its rank is at most g if closed, or else τ + 1.

    Tubing takes the cusps of the poorer side across, so τ + 1 ≤ g + ⌊c/2⌋.
    """
    rank, _ = skeleton.spine().homology()
    if skeleton.cusps == 0:
        return rank, None
    return rank - skeleton.cusps // 2, rank - 1


def check_non_cyclic(skeleton, certificate):
    """A closed manifold of genus at most 1 has a cyclic group, all of whose images are abelian."""
    require(skeleton.cusps == 0, "this kind is for closed manifolds")
    action = Action(skeleton.two_skeleton(), certificate["permutations"])
    require(not action.is_abelian(), "the image is abelian")
    return 2, None


def check_non_abelian(skeleton, certificate):
    """With cusps, only the solid torus and T²×I have genus below 2. Their groups are abelian."""
    require(skeleton.cusps > 0, "this kind is for cusped manifolds")
    action = Action(skeleton.spine(), certificate["permutations"])
    require(not action.is_abelian(), "the image is abelian")
    return 2, 1


def check_angle_structure(skeleton, certificate):
    """A strict angle structure rules out essential discs and annuli (Casson, Lackenby).

    The solid torus and T²×I have them. Angles that Regina supplies are checked like any others.
    """
    require(skeleton.cusps > 0, "this kind is for cusped manifolds")
    count = len(EDGE_PAIRS) * skeleton.size
    if "angles" in certificate:
        given = sequence(certificate["angles"], count)
    else:
        require(skeleton.triangulation.hasStrictAngleStructure(), "no strict angle structure")
        vector = skeleton.triangulation.strictAngleStructure().vector()
        given = [int(str(vector[place])) for place in range(count)]
    given = [integer(angle, least=1) for angle in given]
    triples = [given[start : start + 3] for start in range(0, count, 3)]
    for ring in skeleton.rings:
        total = sum(Fraction(triples[t][PAIR_OF[a, b]], sum(triples[t])) for t, a, b, _, _ in ring)
        require(total == 2, "the angles round an edge do not add up to 2π")
    return 2, 1


def check_alexander(skeleton, certificate):
    """Tunnels give τ + 1 generators, and a cocycle is fixed by its values on those."""
    require(skeleton.cusps > 0, "this kind is for cusped manifolds")
    require(("matrices" in certificate) != ("values" in certificate), "expected just one module")
    if "matrices" in certificate:
        matrices = certificate["matrices"]
    else:
        matrices = [[[value]] for value in sequence(certificate["values"])]
    module = Module(skeleton.spine(), certificate["prime"], matrices)
    rank = math.ceil(Fraction(module.cocycle_dimension(), module.dimension))
    return rank - skeleton.cusps // 2, rank - 1


def count_for(skeleton, module, cusps):
    """The dimension of the cocycles that come with a 0-cochain on these cusps, which they bound.

    No loops are chosen. There is an unknown vector w at each corner of those cusps, and an edge x
    of the spine from one such corner to another gives the equation u(x) = x·w(end) − w(start).
    """
    size, on_cocycles = module.dimension, module.cocycle_equations()
    corners = [
        (t, v)
        for t, v in itertools.product(range(skeleton.size), VERTICES)
        if skeleton.vertex_at[t][v] in cusps
    ]
    column_of = {corner: on_cocycles.ncols() + size * place for place, corner in enumerate(corners)}
    width = on_cocycles.ncols() + size * len(corners)
    rows = [[*map(int, row), *[0] * (width - len(row))] for row in on_cocycles.tolist()]
    for edge, (t, face) in enumerate(skeleton.triangles):
        beyond, gluing = skeleton.gluings[t][face]
        for v, i in itertools.product(VERTICES, range(size)):
            if v != face and (t, v) in column_of:
                row = [0] * width
                if edge in module.column_of:
                    row[module.column_of[edge] + i] = 1
                row[column_of[t, v] + i] += 1
                for j in range(size):
                    row[column_of[beyond, gluing[v]] + j] -= int(module.of_step[edge, 1][i, j])
                rows.append(row)
    return width - nmod_mat(rows, module.prime).rank()


def check_sharings(skeleton, certificate):
    """A side of genus g that holds some cusps makes their count at most g times the dimension."""
    require(skeleton.cusps > 0, "this kind is for cusped manifolds")
    excluded, modules = integer(certificate["excluded"]), []
    for record in sequence(certificate["modules"]):
        require_fields(record, {"prime", "matrices"})
        modules.append(Module(skeleton.spine(), record["prime"], record["matrices"]))
    cusps = set(range(skeleton.cusps))
    for with_cusp_0 in itertools.product((True, False), repeat=skeleton.cusps - 1):
        side = {0, *itertools.compress(range(1, skeleton.cusps), with_cusp_0)}
        refuted = any(
            count_for(skeleton, module, held) > excluded * module.dimension
            for module in modules
            for held in (side, cusps - side)
        )
        require(refuted, "a sharing of the cusps is not refuted")
    return excluded + 1, excluded


def vertices_joined(skeleton, edges):
    """The number of vertices at the ends of these edges, whose union must be connected."""
    graph = networkx.Graph([skeleton.ends[edge] for edge in edges])
    require(len(graph) > 0 and networkx.is_connected(graph), "the edges are not connected")
    return len(graph)


def check_edge_closure(skeleton, certificate):
    """Triangles, each with just one side on a new edge, bring in all the edges.

    Each has a free side when it is added, so their union collapses to the starting graph, and its
    neighbourhood is a handlebody, or with the cusps a compression body. What is left retracts to a
    part of the dual graph and has connected boundary, so is a handlebody.
    """
    edges = distinct_indices(certificate["edges"], len(skeleton.rings))
    if edges or skeleton.vertices > 1:
        require(vertices_joined(skeleton, edges) == skeleton.vertices, "the edges miss a vertex")
    triangles = [[edge for edge, _ in cell] for cell in skeleton.two_skeleton().cells]
    reached = set(edges)

    def new_sides(sides):
        return [edge for edge in sides if edge not in reached]

    if skeleton.cusps == 0:
        for triangle in distinct_indices(certificate.get("triangles"), len(triangles)):
            new = new_sides(triangles[triangle])
            require(len(new) == 1, "a triangle does not bring exactly one new edge")
            reached.update(new)
        bounds = len(edges) - (skeleton.vertices - 1), None
    else:
        require("triangles" not in certificate, "with cusps there is no field `triangles`")
        while new := next((s for s in map(new_sides, triangles) if len(s) == 1), None):
            reached.update(new)
        bounds = len(edges) + 1, len(edges)
    require(len(reached) == len(skeleton.rings), "the closure misses an edge")
    return bounds


def regina_group(generators, relators):
    """The presentation, as Regina's object."""
    group = regina.GroupPresentation(generators)
    for relator in relators:
        word = regina.GroupExpression()
        for generator, sign in relator:
            word.addTermLast(generator, sign)
        group.addRelation(word)
    return group


def relators_of(group):
    """The relators of one of Regina's presentations, as paths."""
    return [
        [
            (term.generator, 1 if term.exponent > 0 else -1)
            for term in relation.terms()
            for _ in range(abs(term.exponent))
        ]
        for relation in group.relations()
    ]


def is_standard(generators, relators, tori, genus):
    """Whether this is visibly the free product of `tori` copies of Z² and genus − tori of Z."""
    used = {generator for relator in relators for generator, _ in relator}
    return (
        generators == genus + tori
        and len(relators) == tori
        and len(used) == 2 * tori
        and all(len(r) == 4 and r[2:] == [(e, -sign) for e, sign in r[:2]] for r in relators)
    )


def whitehead_shortened(generators, relators):
    """The relators after a Whitehead automorphism that shortens them, or None if none does.

    Such an automorphism is a cut between a letter and its inverse in the Whitehead graph, smaller
    than that letter's degree. Whatever the cut, the substitution is an automorphism.
    """
    turns = Counter(
        frozenset({relator[place - 1], (generator, -sign)})
        for relator in relators
        for place, (generator, sign) in enumerate(relator)
    )
    graph = networkx.Graph()
    graph.add_weighted_edges_from((*turn, count) for turn, count in turns.items() if len(turn) > 1)
    for pivot in range(generators):
        letter, opposite = (pivot, 1), (pivot, -1)
        if letter not in graph or opposite not in graph:
            continue
        cut, (side, _) = networkx.minimum_cut(graph, letter, opposite, capacity="weight")
        if cut < graph.degree(letter, weight="weight"):
            image = {letter: [letter]}
            for other in set(range(generators)) - {pivot}:
                before = [opposite] if (other, -1) in side else []
                after = [letter] if (other, 1) in side else []
                image[other, 1] = [*before, (other, 1), *after]
            image |= {(other, -1): backwards(word) for (other, _), word in image.items()}
            return [[new for old in relator for new in image[old]] for relator in relators]
    return None


def check_drilling(skeleton, certificate):
    """Connected edges, m of them, and their cusps thicken to a compression body of genus m + 1.

    The rest, W, has that surface and k more cusps for its boundary. Let its group be the free
    product of k copies of Z² and m + 1 − k of Z. That has the Euler characteristic of W, so W has
    no essential sphere, and by Kneser's conjecture and Perelman it is a compression body. The
    presentation is changed only by Regina's simplifier and by automorphisms of the free group.

    In a closed triangulation with one vertex, m edges thicken to a handlebody of genus m.
    """
    edges = distinct_indices(certificate["edges"], len(skeleton.rings))
    if skeleton.cusps == 0:
        require(edges and skeleton.vertices == 1, "there must be edges, and just one vertex")
        missed, genus, tunnels = 0, len(edges), None
    else:
        missed = skeleton.cusps - vertices_joined(skeleton, edges)
        genus = len(edges) + 1
        tunnels = len(edges) + (skeleton.cusps // 2 if missed > 0 else 0)
    spine, generator = skeleton.spine(drilled=edges), random.Random(0)
    for _ in range(MOST_PRESENTATIONS):
        generators, relators = spine.presentation()
        names = generator.sample(range(generators), generators)
        relators = [[(names[letter], sign) for letter, sign in word] for word in relators]
        generator.shuffle(relators)
        for _ in range(MOST_PRESENTATIONS):
            group = regina_group(generators, relators)
            group.simplify()
            generators, relators = group.countGenerators(), relators_of(group)
            if is_standard(generators, relators, missed, genus):
                return genus, tunnels
            relators = whitehead_shortened(generators, relators)
            if relators is None:
                break
    raise Refused("the group of the rest was not shown to be a compression body's")


def check_parent(skeleton, certificate):
    """A splitting of the manifold less a closed curve is still one when the curve is put back."""
    require(skeleton.cusps == 0 and skeleton.vertices == 1, "there must be one finite vertex")
    t, a, b, c, d = skeleton.rings[integer(certificate["edge"], below=len(skeleton.rings))][0]
    beyond, gluing = skeleton.gluings[t][c]
    parent = regina.Triangulation3(skeleton.triangulation)
    parent.tetrahedron(t).unjoin(c)
    p, q = parent.newTetrahedron(), parent.newTetrahedron()
    for tetrahedron, face, other, images in (
        (p, 0, q, (0, 2, 1, 3)),
        (p, 3, q, (1, 0, 2, 3)),
        (q, 1, q, (0, 2, 1, 3)),
        (p, 2, parent.tetrahedron(t), (a, b, c, d)),
        (p, 1, parent.tetrahedron(beyond), [gluing[v] for v in (a, c, b, d)]),
    ):
        tetrahedron.join(face, other, regina.Perm4(*images))
    require(isinstance(certificate["parent"], dict), "a certificate must be an object")
    inner = certificate["parent"] | {"version": FORMAT_VERSION, "isosig": parent.isoSig()}
    genus, _ = proved(parent.isoSig(), inner, "upper")
    return genus, None


# Decorated ideal tetrahedra. An edge's λ is exp(d/2), where d is the signed distance between the
# horospheres at its ends. The formulas serve both floats, for guesses, and balls, for proofs.


def dihedral_cosines(lam):
    """The cosine of the angle at each pair of opposite edges, from the λ of each directed edge.

    The horosphere at v meets the face vab in an arc of length λ(ab)/(λ(va)·λ(vb)). So all four
    cusp triangles are similar to the one with sides λ(01)λ(23), λ(02)λ(13) and λ(03)λ(12).
    """
    x, y, z = (lam[one] * lam[other] for one, other in EDGE_PAIRS)
    return [(b * b + c * c - a * a) / (2 * b * c) for a, b, c in ((x, y, z), (y, z, x), (z, x, y))]


def cusp_triangles(lam, sines):
    """The circumradius, and the area, of the horospherical triangle at each vertex."""
    radii = [
        lam[a, b] / (2 * lam[v, a] * lam[v, b] * sines[0])
        for v, a, b in ((0, 2, 3), (1, 2, 3), (2, 0, 1), (3, 0, 1))
    ]
    return radii, [2 * radius * radius * sines[0] * sines[1] * sines[2] for radius in radii]


def tilts_of(radii, cosines):
    """The tilt of the face opposite each vertex, by Weeks's formula."""
    return [
        radii[v] - sum(radii[w] * cosines[PAIR_OF[v, w]] for w in VERTICES if w != v)
        for v in VERTICES
    ]


def lambdas_in(skeleton, t, lambdas):
    """The λ of each directed edge of one tetrahedron, from those of the triangulation's edges."""
    return {(a, b): lambdas[skeleton.edge_at[t, a, b][0]] for a, b in PAIR_OF}


def edge_pairs_in(skeleton, t):
    """The numbers of a tetrahedron's edges, in their three pairs."""
    return [[skeleton.edge_at[t, a, b][0] for a, b in pair] for pair in EDGE_PAIRS]


def cusp_areas(skeleton, lambdas, sines):
    """The area of each cusp, and the circumradii of each tetrahedron's cusp triangles."""
    areas, all_radii = [0] * skeleton.cusps, []
    for t in range(skeleton.size):
        radii, pieces = cusp_triangles(lambdas_in(skeleton, t, lambdas), sines[t])
        all_radii.append(radii)
        for cusp, piece in zip(skeleton.vertex_at[t], pieces, strict=True):
            areas[cusp] += piece
    return areas, all_radii


class Geometry:
    """The tetrahedra that have given balls for their log λ. None may be flat or impossible."""

    def __init__(self, skeleton, logarithms):
        self.skeleton = skeleton
        self.lambdas = [logarithm.exp() for logarithm in logarithms]
        self.cosines = [
            dihedral_cosines(lambdas_in(skeleton, t, self.lambdas)) for t in range(skeleton.size)
        ]
        require(
            all(-1 < cosine < 1 for triple in self.cosines for cosine in triple),
            "a tetrahedron may be degenerate",
        )

    def sines(self):
        """The sines of each tetrahedron's three angles."""
        return [[(1 - cosine * cosine).sqrt() for cosine in triple] for triple in self.cosines]

    def excesses(self, edges):
        """The column of these edges' angle sums, less 2π."""
        angles = [[cosine.acos() for cosine in triple] for triple in self.cosines]
        rings = (self.skeleton.rings[edge] for edge in edges)
        sums = (sum(angles[t][PAIR_OF[a, b]] for t, a, b, _, _ in ring) for ring in rings)
        return arb_mat([[total - 2 * arb.pi()] for total in sums])

    def jacobian(self, edges):
        """The derivatives of those excesses by the same edges' log λ.

        In a triangle with sides a, b, c opposite angles α, β, γ,
        dα = cot γ·(d log a − d log b) + cot β·(d log a − d log c).
        """
        entries = defaultdict(arb)
        for t, sines in enumerate(self.sines()):
            pairs = edge_pairs_in(self.skeleton, t)
            for i, j, k in itertools.permutations(range(len(EDGE_PAIRS))):
                cotangent = self.cosines[t][k] / sines[k]
                for row in pairs[i]:
                    for own, other in zip(pairs[i], pairs[j], strict=True):
                        entries[row, own] += cotangent
                        entries[row, other] -= cotangent
        return arb_mat([[entries.get((row, column), 0) for column in edges] for row in edges])


def free_edges(skeleton):
    """All but c edges, such that if their angle sums are 2π then so are the rest.

    A cusp is a torus, so has twice as many triangles as vertices, and the excesses at its vertices
    add up to 0 whatever the λ. These c linear equations fix the excesses of the pivot edges.
    """
    incidence = fmpz_mat(
        [[ends.count(cusp) for ends in skeleton.ends] for cusp in range(skeleton.cusps)]
    )
    echelon, _, rank = incidence.rref()
    require(rank == skeleton.cusps < len(skeleton.ends), "too few edges for the cusps")
    pivots = {next(e for e, entry in enumerate(row) if entry != 0) for row in echelon.tolist()}
    return [edge for edge in range(len(skeleton.ends)) if edge not in pivots]


def prove_hyperbolic(skeleton, guess):
    """A geometry whose balls hold the complete hyperbolic structure, from a guess at the log λ.

    Any λ that satisfy the triangle inequalities give ideal tetrahedra with horospheres, which
    match across every face. If each edge's angles add up to 2π, these glue to a hyperbolic
    structure in which every cusp has a closed horospherical torus, so it is complete.

    Krawczyk's test gives such λ. Let F be the excesses and X a box about x. If, for any matrix Y,
    x − Y·F(x) + (1 − Y·F′(X))·(X − x) lies in the interior of X, then F has a zero in X.
    """
    edges = free_edges(skeleton)
    centre = [arb(float(logarithm)) for logarithm in guess]
    geometry = Geometry(skeleton, centre)
    slopes = [[float(entry) for entry in row] for row in geometry.jacobian(edges).tolist()]
    try:
        preconditioner = arb_mat(numpy.linalg.inv(slopes).tolist())
    except numpy.linalg.LinAlgError as error:
        raise Refused("the equations seem singular") from error
    step = preconditioner * geometry.excesses(edges)
    for _ in range(POLISHING_STEPS):
        if all(abs(entry) < BOX_RADIUS / 4 for entry in step.entries()):
            break
        for edge, entry in zip(edges, step.entries(), strict=True):
            centre[edge] = (centre[edge] - entry).mid()
        step = preconditioner * Geometry(skeleton, centre).excesses(edges)

    spread = arb(0, BOX_RADIUS)  # holds the interval of that radius, and may be a little wider
    box = [value + spread if edge in edges else value for edge, value in enumerate(centre)]
    geometry = Geometry(skeleton, box)
    offsets = arb_mat([[spread] for _ in edges])
    contraction = -(preconditioner * geometry.jacobian(edges))
    for place in range(len(edges)):
        contraction[place, place] += 1
    image = contraction * offsets - step
    require(all(abs(entry) < BOX_RADIUS for entry in image.entries()), "Krawczyk's test fails")
    return geometry


def prove_canonical(skeleton, guess):
    """Show that the triangulation is the canonical decomposition of a hyperbolic manifold.

    Rescale each cusp to area 1. If the two tilts at each triangle have a negative sum, the lift to
    Minkowski space is strictly convex, so is Epstein and Penner's hull (Weeks). A comparison of
    balls is true only if it is true of all their points.
    """
    with flint.ctx.workprec(PRECISION_BITS):
        geometry = prove_hyperbolic(skeleton, guess)
        areas, radii = cusp_areas(skeleton, geometry.lambdas, geometry.sines())
        scales = [area.rsqrt() for area in areas]
        tilts = [
            tilts_of([radii[t][v] * scales[cusps[v]] for v in VERTICES], geometry.cosines[t])
            for t, cusps in enumerate(skeleton.vertex_at)
        ]
        for t, face in skeleton.triangles:
            beyond, gluing = skeleton.gluings[t][face]
            require(tilts[t][face] + tilts[beyond][gluing[face]] < 0, "a tilt may not be negative")


# The way to the canonical triangulation. Floats choose the moves; `Flipper.replace` checks them.


class Cell:
    """A tetrahedron of a `Flipper`: its gluings, and guesses at its geometry."""

    def __init__(self, lam):
        self.lam = lam
        self.gluings = [None] * len(VERTICES)
        cosines = dihedral_cosines(lam)
        self.is_flat = max(cosines) > math.cos(FLAT_ANGLE)
        if self.is_flat:
            cosines = [-1.0 if cosine == min(cosines) else 1.0 for cosine in cosines]
        self.angles = [math.acos(cosine) for cosine in cosines]
        sines = [math.sin(max(angle, FLAT_ANGLE**2)) for angle in self.angles]
        self.tilts = tilts_of(cusp_triangles(lam, sines)[0], cosines)

    def labels_beyond(self, labels, face):
        """The cell beyond a face, with the same labels on that face, and the fifth off it."""
        beyond, gluing = self.gluings[face]
        (fifth,) = BIPYRAMID - set(labels)
        return beyond, tuple(fifth if v == face else labels[v] for v in inverse(gluing))


class Flipper:
    """A triangulation that is changed by 2-3 and 3-2 moves, to remove its concave triangles."""

    def __init__(self, skeleton, lambdas):
        self.cells = [Cell(lambdas_in(skeleton, t, lambdas)) for t in range(skeleton.size)]
        for cell, gluings in zip(self.cells, skeleton.gluings, strict=True):
            cell.gluings = [(self.cells[beyond], gluing) for beyond, gluing in gluings]

    def replace(self, labelled, new_lambda=None):
        """Make a Pachner move if it is legal, and say whether it was.

        The labels must show two or three distinct cells to be as many facets of a 4-simplex, glued
        as they are there. They are replaced by the other facets, which keeps the manifold.
        """
        old = {min(BIPYRAMID - set(labels)): (cell, labels) for cell, labels in labelled}
        lacks = {cell: label for label, (cell, _) in old.items()}
        if len(lacks) != len(labelled) or any(
            cell.labels_beyond(labels, labels.index(label)) != old[label]
            for cell, labels in labelled
            for label in old.keys() & set(labels)
        ):
            return False
        lam = {(ls[a], ls[b]): cell.lam[a, b] for cell, ls in labelled for a, b in PAIR_OF}
        new = {}
        for label in sorted(BIPYRAMID - old.keys()):
            ls = tuple(sorted(BIPYRAMID - {label}))
            new[label] = Cell({(a, b): lam.get((ls[a], ls[b]), new_lambda) for a, b in PAIR_OF}), ls

        def heir(cell, face):
            """The cell that now has this outer face, and the map of the old vertices to its own."""
            if cell not in lacks:
                return cell, VERTICES
            _, labels = old[lacks[cell]]
            successor, ls = new[labels[face]]
            return successor, tuple(
                ls.index(lacks[cell] if v == face else labels[v]) for v in VERTICES
            )

        for (label, (cell, ls)), (other, (beyond, theirs)) in itertools.permutations(
            new.items(), 2
        ):
            gluing = tuple(theirs.index(label if each == other else each) for each in ls)
            cell.gluings[ls.index(other)] = beyond, gluing
        for cell, labels in labelled:
            for face in (labels.index(label) for label in new):
                beyond, gluing = cell.gluings[face]
                (near, to_near), (far, to_far) = heir(cell, face), heir(beyond, gluing[face])
                across = compose(compose(inverse(to_near), gluing), to_far)
                near.gluings[to_near[face]] = far, across
                far.gluings[across[to_near[face]]] = near, inverse(across)
        self.cells = [cell for cell in self.cells if cell not in lacks]
        self.cells += [cell for cell, _ in new.values()]
        return True

    def three_two(self, cell, a, b):
        """Try a 3-2 move about the cell's edge ab, and say whether it was made."""
        others = [cell.labels_beyond(VERTICES, face) for face in VERTICES if face not in (a, b)]
        return self.replace([(cell, VERTICES), *others])

    def flip(self, cell, face):
        """Try to remove a triangle by a move that leaves no tetrahedron inverted."""
        beyond, gluing = cell.gluings[face]
        angle_at = {
            (a, b): cell.angles[PAIR_OF[a, b]] + beyond.angles[PAIR_OF[gluing[a], gluing[b]]]
            for a, b in EDGES
            if face not in (a, b)
        }
        (a, b), angle = max(angle_at.items(), key=lambda item: item[1])
        if angle > math.pi + FLAT_ANGLE:
            return self.three_two(cell, a, b)
        # The law of cosines in the horosphere at a gives the new edge.
        one = cell.lam[b, face] * beyond.lam[gluing[a], gluing[face]]
        other = cell.lam[a, face] * beyond.lam[gluing[b], gluing[face]]
        new_lambda = math.hypot(one - other * math.cos(angle), other * math.sin(angle))
        if new_lambda < FLAT_ANGLE * one:
            return False
        pair = [(cell, VERTICES), cell.labels_beyond(VERTICES, face)]
        return self.replace(pair, new_lambda / cell.lam[a, b])

    def make_convex(self, generator):
        """Flip concave triangles, and say whether none seems to be left, and no flat cell."""
        for _ in range(MOST_FLIPS * len(self.cells)):
            concave = [
                (cell, face)
                for cell in self.cells
                for face, (beyond, gluing) in enumerate(cell.gluings)
                if cell.tilts[face] + beyond.tilts[gluing[face]] > NEGLIGIBLE_TILT
            ]
            generator.shuffle(concave)
            if not any(self.flip(cell, face) for cell, face in concave):
                return not concave and not any(cell.is_flat for cell in self.cells)
        return False

    def result(self):
        """The triangulation now, and a guess at the log λ of its edges."""
        number = {cell: t for t, cell in enumerate(self.cells)}
        gluings = [
            (t, face, number[beyond], regina.Perm4(*gluing))
            for cell, t in number.items()
            for face, (beyond, gluing) in enumerate(cell.gluings)
            if (t, face) < (number[beyond], gluing[face])
        ]
        skeleton = Skeleton(regina.Triangulation3.fromGluings(len(number), gluings))
        corners = (ring[0] for ring in skeleton.rings)
        return skeleton, [math.log(self.cells[t].lam[a, b]) for t, a, b, _, _ in corners]


def guess_flipper(triangulation):
    """A flipper with cusps of equal area, if SnapPea's shapes seem geometric; or else None."""
    triangulation.orient()
    try:
        solved = regina.SnapPeaTriangulation(triangulation)
        if solved.isNull() or solved.size() != triangulation.size():
            return None
        shapes = [solved.shape(t) for t in range(solved.size())]
    except regina.SnapPeaFatalError:
        return None
    if not all(z.imag > FLAT_ANGLE for z in shapes):
        return None
    sines = [[z.imag / abs(z), z.imag / abs(1 - z), z.imag / abs(z * (1 - z))] for z in shapes]
    skeleton = Skeleton(triangulation)
    # The law of sines is linear in the log λ.
    matrix, target = numpy.zeros((2 * skeleton.size, len(skeleton.rings))), []
    for t in range(skeleton.size):
        pairs = edge_pairs_in(skeleton, t)
        for other in (1, 2):
            for plus, minus in zip(pairs[other], pairs[0], strict=True):
                matrix[len(target), plus] += 1
                matrix[len(target), minus] -= 1
            target.append(math.log(sines[t][other] / sines[t][0]))
    logarithms = numpy.linalg.lstsq(matrix, target, rcond=FLAT_ANGLE**2)[0]
    if not numpy.allclose(matrix @ logarithms, target, atol=FLAT_ANGLE):
        return None
    lambdas = numpy.exp(logarithms).tolist()
    areas, _ = cusp_areas(skeleton, lambdas, sines)
    scales = [(areas[tail] * areas[head]) ** 0.25 for tail, head in skeleton.ends]
    return Flipper(skeleton, [lam * scale for lam, scale in zip(lambdas, scales, strict=True)])


def shake(triangulation, generator):
    """Change the triangulation at random, by Regina's moves, which keep the manifold."""
    for _ in range(generator.randint(1, SHAKING_MOVES * triangulation.size())):
        triangle = triangulation.triangle(generator.randrange(triangulation.countTriangles()))
        triangulation.pachner(triangle)
    generator.choice([triangulation.simplify, triangulation.simplifyToLocalMinimum])()


@lru_cache(maxsize=8)
def require_canonical(signature, claimed):
    """Show that `claimed` is the canonical triangulation of the signature's manifold.

    Moves must join the two. Usually flips lead from the one to the other. Where they get stuck,
    both are shaken, until flips succeed or the two random walks meet.
    """
    ours, theirs = (regina.Triangulation3.fromIsoSig(each) for each in (signature, claimed))
    from_ours, from_theirs = {signature}, {claimed}
    generator = random.Random(0)
    for _ in range(MOST_STARTS):
        flipper = None
        if not from_ours.isdisjoint(from_theirs):
            flipper = guess_flipper(regina.Triangulation3.fromIsoSig(claimed))
        flipper = flipper or guess_flipper(ours)
        if flipper is not None and flipper.make_convex(generator):
            skeleton, guess = flipper.result()
            require(skeleton.triangulation.isoSig() == claimed, "another triangulation is convex")
            prove_canonical(skeleton, guess)
            return
        for triangulation, met in ((ours, from_ours), (theirs, from_theirs)):
            shake(triangulation, generator)
            met.add(triangulation.isoSig())
    raise Refused("no moves to the canonical triangulation were found")


# Involutions


def extend(gluings, target, order):
    """The automorphism that takes tetrahedron 0 to the target in this order, or None.

    It is given by each tetrahedron's image and the map of its vertices.
    """
    images, queue = {0: (target, order)}, [0]
    for t in queue:
        image, vertices = images[t]
        for face, (beyond, gluing) in enumerate(gluings[t]):
            image_beyond, image_gluing = gluings[image][vertices[face]]
            forced = image_beyond, compose(compose(inverse(gluing), vertices), image_gluing)
            if beyond not in images:
                images[beyond] = forced
                queue.append(beyond)
            elif images[beyond] != forced:
                return None
    return images


def involutions(skeleton):
    """Every automorphism of order 2 that keeps the orientation.

    An automorphism is fixed by what it does to tetrahedron 0, and keeps the degrees of edges.
    """
    signs = [tetrahedron.orientation() for tetrahedron in skeleton.triangulation.tetrahedra()]
    degree = {place: len(skeleton.rings[edge]) for place, (edge, _) in skeleton.edge_at.items()}
    for target, (order, sign) in itertools.product(range(skeleton.size), SIGN_OF.items()):
        if signs[target] * sign != signs[0] or (target, order) == (0, VERTICES):
            continue
        if all(degree[0, a, b] == degree[target, order[a], order[b]] for a, b in EDGES):
            images = extend(skeleton.gluings, target, order)
            if images is not None and images[target] == (0, inverse(order)):
                yield images


@dataclass
class Strand:
    """A component of a fixed set: the cusps at its two ends, or none, and some meridians."""

    ends: list
    meridians: list


def step_to_image(skeleton, t):
    """The step in the orbifold's complex from a tetrahedron to its image."""
    return len(skeleton.triangles) + t, 1


def orbifold_complex(skeleton, images):
    """The 2-skeleton of the homotopy quotient of the spine, whose group is the orbifold's."""
    spine = skeleton.spine()
    edges = spine.edges + [(t, images[t][0]) for t in range(skeleton.size)]
    over = [step_to_image(skeleton, t) for t in range(skeleton.size)]
    cells = spine.cells + [[over[t], over[images[t][0]]] for t in range(skeleton.size)]
    for t, face in skeleton.triangles:
        image, order = images[t]
        one_way = [skeleton.exit[t, face], over[skeleton.gluings[t][face][0]]]
        cells.append(one_way + backwards([over[t], skeleton.exit[image, order[face]]]))
    return Complex(skeleton.size, edges, cells)


def strands_of(skeleton, images):
    """The components of the fixed set of an involution that keeps the orientation.

    A fixed point lies in a cell that is kept. A kept tetrahedron turns about the line through the
    midpoints of two opposite edges; a kept triangle turns over about an altitude; a kept edge is
    fixed throughout, or is reversed, and then two of the former pieces meet at its midpoint. A
    meridian goes from a tetrahedron beside the piece to its image, and back by the added edge.
    """
    pieces = []  # (edges at whose midpoints it ends, cusps at which it ends, meridian)
    for t, (image, order) in images.items():
        if image == t:
            midpoints = [skeleton.edge_at[t, a, b][0] for a, b in EDGES if order[a] == b]
            pieces.append((midpoints, [], [step_to_image(skeleton, t)]))
    for t, face in skeleton.triangles:
        (image, order), (beyond, gluing) = images[t], skeleton.gluings[t][face]
        if (image, order[face]) == (beyond, gluing[face]):
            (apex,) = (v for v in VERTICES if v != face and order[v] == gluing[v])
            a, b = (v for v in VERTICES if v not in (face, apex))
            meridian = [skeleton.exit[t, face], step_to_image(skeleton, beyond)]
            pieces.append(([skeleton.edge_at[t, a, b][0]], [skeleton.vertex_at[t][apex]], meridian))
    reversed_edges = []
    for edge, ring in enumerate(skeleton.rings):
        t, *corner = ring[0]
        image, order = images[t]
        moved = (image, *(order[v] for v in corner))
        if skeleton.edge_at[moved[:3]] == (edge, -1):
            reversed_edges.append(edge)
        elif skeleton.edge_at[moved[:3]] == (edge, 1):
            half = len(ring) // 2
            require(moved == ring[half], "an involution is no half-turn about a fixed edge")
            meridian = [*skeleton.path_round(ring[:half]), step_to_image(skeleton, image)]
            pieces.append(([], list(skeleton.ends[edge]), meridian))

    meeting = defaultdict(list)
    for number, (midpoints, _, _) in enumerate(pieces):
        for edge in midpoints:
            meeting[edge].append(number)
    require(
        sorted(meeting) == reversed_edges and all(len(pair) == 2 for pair in meeting.values()),
        "a fixed set is no 1-manifold",
    )
    joined = networkx.utils.UnionFind(range(len(pieces)))
    for pair in meeting.values():
        joined.union(*pair)
    return [
        Strand([end for i in part for end in pieces[i][1]], [pieces[i][2] for i in part])
        for part in joined.to_sets()
    ]


@dataclass
class Way:
    """How a surface of genus 2 could lie: the least number of its points on each strand."""

    crossings: list
    is_one_sided: bool

    def total_weight(self, weights):
        """The most that the six points can weigh, which is twice the manual's B."""
        spare = WEIERSTRASS_POINTS - sum(self.crossings)
        forced = sum(count * weight for count, weight in zip(self.crossings, weights, strict=True))
        return forced + spare * max(weights)


def ways_of(strands, cusps, one_side):
    """Every way for an involution with these strands to be that of a splitting of genus 2.

    It would have four fixed points on each cusp. A side holds at most two cusps, and if two, just
    one strand runs between them inside it: the tunnel. Every other strand meets the surface, an
    odd number of times if its ends are on different sides, and otherwise an even number.
    """
    ends = Counter(end for strand in strands for end in strand.ends)
    if cusps > 2 * MOST_CUSPS_ON_A_SIDE or ends != dict.fromkeys(
        range(cusps), FIXED_POINTS_ON_CUSP
    ):
        return []
    ways = []
    for count in [0] if one_side else range(MOST_CUSPS_ON_A_SIDE + 1):
        if cusps - count > MOST_CUSPS_ON_A_SIDE:
            continue
        for far in map(set, itertools.combinations(range(cusps), count)):
            choices = [
                [number for number, strand in enumerate(strands) if set(strand.ends) == side]
                for side in (far, set(range(cusps)) - far)
                if len(side) == MOST_CUSPS_ON_A_SIDE
            ]
            for tunnels in itertools.product(*choices):
                crossings = [
                    1 if len([end for end in strand.ends if end in far]) == 1 else 2
                    for strand in strands
                ]
                for tunnel in tunnels:
                    crossings[tunnel] = 0
                if sum(crossings) <= WEIERSTRASS_POINTS:
                    ways.append(Way(crossings, is_one_sided=count in (0, cusps)))
    return ways


def weights_of(strands, weigh):
    """Each strand's weight. Its meridians are conjugate, so they must agree."""
    weights = [{weigh(meridian) for meridian in strand.meridians} for strand in strands]
    require(all(len(values) == 1 for values in weights), "a strand's meridians disagree")
    return [values.pop() for values in weights]


def refute_by_cover(orbifold, strands, ways, permutations):
    """Refute every way by the homology of a connected branched cover N of the quotient.

    The surface's quotient is a sphere, and lifts to a Heegaard surface of N, of genus at most
    B − d + 1 by Riemann and Hurwitz. Each side's H1 maps onto that of N, and has a generator for
    each unit of genus and one more for each torus that it holds. The tori number at most the Betti
    number of N, and some side has at most half, or none if the cusps are all on the other.
    """
    action = Action(orbifold, permutations)

    def transpositions(meridian):
        require(action.along(meridian * 2) == action.identity, "a meridian does not square to 1")
        return len([sheet for sheet, image in enumerate(action.along(meridian)) if sheet < image])

    weights = weights_of(strands, transpositions)
    rank, betti = action.cover([strand.meridians[0] for strand in strands]).homology()
    for way in ways:
        genus = Fraction(way.total_weight(weights), 2) - action.degree + 1
        tori = 0 if way.is_one_sided else betti // 2
        require(rank > genus + tori, "a cover does not refute every way")


def refute_by_module(orbifold, strands, ways, prime, matrices):
    """Refute every way by the number of the orbifold group's cocycles.

    With all cusps on one side, the meridians of the three arcs in the other generate the group. A
    cocycle is fixed by its values on them, and x² = 1 puts its value on x in the kernel of 1 + x.
    Each arc has two of the six points, so dim Z¹ ≤ B.
    """
    require(all(way.is_one_sided for way in ways), "a module needs all cusps on one side")
    module = Module(orbifold, prime, matrices)
    weights = weights_of(strands, module.negated_dimension)
    cocycles = module.cocycle_dimension()
    for way in ways:
        require(2 * cocycles > way.total_weight(weights), "a module does not refute every way")


def check_symmetry(skeleton, certificate):
    """No isometry can be the involution of a splitting of genus 2.

    The hyperelliptic involution of such a splitting extends over both sides, and is conjugate to
    an isometry, by the orbifold theorem. That is an automorphism of the canonical triangulation.
    All of those are listed, and each way of each is refuted. A hyperbolic manifold has g ≥ 2.
    """
    require(skeleton.cusps > 0, "this kind is for cusped manifolds")
    one_side = certificate.get("one_side", False)
    require(type(one_side) is bool, "`one_side` must be true or false")
    require(type(certificate["canonical"]) is str, "`canonical` must be a signature")
    canonical = skeleton_of(certificate["canonical"])
    witnesses = {}
    for witness in sequence(certificate["witnesses"]):
        is_cover = isinstance(witness, dict) and "permutations" in witness
        data = {"permutations"} if is_cover else {"prime", "matrices"}
        require_fields(witness, {"involution"} | data)
        target, order = sequence(witness["involution"], 2)
        name = integer(target), tuple(distinct_indices(order, len(VERTICES)))
        require(name not in witnesses, "two witnesses for one involution")
        witnesses[name] = witness

    require(canonical.cusps == skeleton.cusps, "`canonical` is another manifold")
    require_canonical(skeleton.triangulation.isoSig(), certificate["canonical"])
    for images in involutions(canonical):
        strands = strands_of(canonical, images)
        ways = ways_of(strands, canonical.cusps, one_side)
        if not ways:
            continue
        require(images[0] in witnesses, f"no witness for the involution {images[0]}")
        witness, orbifold = witnesses.pop(images[0]), orbifold_complex(canonical, images)
        if "permutations" in witness:
            refute_by_cover(orbifold, strands, ways, witness["permutations"])
        else:
            refute_by_module(orbifold, strands, ways, witness["prime"], witness["matrices"])
    require(not witnesses, "a witness is for no involution that has a way")
    # With one cusp, every splitting has all the cusps on one side.
    return (2 if one_side and canonical.cusps > 1 else 3), 2


# Certificates and rows

# For each direction and kind: the check, the fields that it needs, and those that it may have.
CHECKS = {
    ("lower", "homology"): (check_homology, set(), set()),
    ("lower", "non-cyclic"): (check_non_cyclic, {"permutations"}, set()),
    ("lower", "non-abelian"): (check_non_abelian, {"permutations"}, set()),
    ("lower", "angle-structure"): (check_angle_structure, set(), {"angles"}),
    ("lower", "alexander"): (check_alexander, {"prime"}, {"matrices", "values"}),
    ("lower", "sharings"): (check_sharings, {"excluded", "modules"}, set()),
    ("lower", "symmetry"): (check_symmetry, {"canonical", "witnesses"}, {"one_side"}),
    ("upper", "edge-closure"): (check_edge_closure, {"edges"}, {"triangles"}),
    ("upper", "drilling"): (check_drilling, {"edges"}, set()),
    ("upper", "parent"): (check_parent, {"edge", "parent"}, set()),
}


def proved(isosig, certificate, direction):
    """The bounds (on g, on τ) that a certificate proves; the second is None if there is no cusp.

    The direction is "lower" or "upper". Raises `Refused`, or `NotCovered`.
    """
    require(type(direction) is str and direction in UNCOVERED_KINDS, "no such direction")
    require(type(isosig) is str, "not a signature")
    require(isinstance(certificate, dict), "a certificate must be an object")
    require(integer(certificate.get("version")) == FORMAT_VERSION, "an unknown version")
    require(certificate.get("isosig") == isosig, "the certificate is about another triangulation")
    kind = certificate.get("kind")
    require(type(kind) is str, "the kind must be text")
    if kind in UNCOVERED_KINDS[direction]:
        raise NotCovered(kind)
    require((direction, kind) in CHECKS, f"no {direction} bound is of kind {kind!r}")
    if kind == "edge-closure" and "far" in certificate:
        raise NotCovered("edge-closure with far cusps")
    check, needed, optional = CHECKS[direction, kind]
    require_fields(certificate, COMMON_FIELDS | needed, ROUTE_FIELDS | optional)
    return check(follow_moves(isosig, certificate), certificate)


def column(row, name, kind):
    """A column's value, which must be of the kind (`int` or `str`), or None if it is null."""
    require(name in row, f"no column {name}")
    value = row[name]
    if pandas.api.types.is_scalar(value) and pandas.isna(value):
        return None
    expected = numbers.Integral if kind is int else kind
    require(isinstance(value, expected) and not isinstance(value, bool), f"{name} has a wrong type")
    return kind(value)


def check_row(row):
    """Count a row's certificates as (checked, not covered), or raise `Refused`.

    Each bound must be exactly what its own certificate proves, and no other may prove more. Where
    its own is not covered, it is only held to the other columns, and to g ≤ τ + 1 ≤ g + ⌊c/2⌋.
    """
    require(isinstance(row, Mapping | pandas.Series), "a row must be a mapping")
    isosig, cusps = column(row, "isosig", str), column(row, "cusps", int)
    bounds = {
        (invariant, direction): column(row, f"{invariant}_{direction}_bound", int)
        for invariant in ("genus", "tunnel")
        for direction in ("lower", "upper")
    }
    if any(bound is not None for bound in bounds.values()):
        require(isosig is not None, "there are bounds, but no triangulation")
        require(cusps == skeleton_of(isosig).cusps, "the number of cusps is wrong")

    checked = not_covered = 0
    verdicts = {}
    for (invariant, direction), bound in bounds.items():
        prefix = direction if invariant == "genus" else f"tunnel_{direction}"
        method = column(row, f"{prefix}_method", str)
        text = column(row, f"{prefix}_certificate", str)
        if bound is None or (invariant == "tunnel" and cusps <= 1):
            require(method is None and text is None, f"a stray {prefix} method or certificate")
            if invariant == "tunnel" and cusps in (0, 1):
                genus = bounds["genus", direction]
                expected = None if cusps == 0 or genus is None else genus - 1
                require(bound == expected, f"the {prefix} bound does not follow from the genus")
            continue
        require(text is not None, f"no {prefix} certificate")
        try:
            certificate = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise Refused(f"the {prefix} certificate is not JSON") from error
        try:
            if (direction, text) not in verdicts:
                verdicts[direction, text] = proved(isosig, certificate, direction)
        except NotCovered:
            not_covered += 1
        else:
            genus, tunnel = verdicts[direction, text]
            value = genus if invariant == "genus" else tunnel
            require(bound == value, f"the {prefix} bound is {bound}, but {value} is proved")
            checked += 1
        require(method == certificate["kind"], f"the {prefix} method is not its certificate's")

    for (direction, _), verdict in verdicts.items():
        best = max if direction == "lower" else min
        for invariant, value in zip(("genus", "tunnel"), verdict, strict=True):
            bound = bounds[invariant, direction]
            require(
                value is None or (bound is not None and bound == best(bound, value)),
                f"a certificate proves a better {invariant} {direction} bound than the row has",
            )

    def require_at_most(small, large, slack):
        if bounds[small] is not None and bounds[large] is not None:
            require(bounds[small] <= bounds[large] + slack, "the bounds contradict each other")

    for invariant in ("genus", "tunnel"):
        require_at_most((invariant, "lower"), (invariant, "upper"), 0)
        lower, upper = bounds[invariant, "lower"], bounds[invariant, "upper"]
        certified = column(row, f"{invariant}_certified", int)
        require(certified == (lower if lower == upper else None), f"{invariant}_certified is wrong")
    if cusps is not None:
        require_at_most(("genus", "lower"), ("tunnel", "upper"), 1)
        require_at_most(("tunnel", "lower"), ("genus", "upper"), cusps // 2 - 1)
    return checked, not_covered
