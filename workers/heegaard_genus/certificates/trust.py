"""What the proofs take as given, in words for a reader. Each kind's `trusts` lists its own.

The sentences on the rank that several kinds share are here too.
"""

# Every certificate rests on these.
COMMON = (
    "Regina's signatures and skeleta, and that a move which it allows keeps the manifold",
    "the checker's own code, and Python",
)
FOR_RANK = "for a bound on the rank, also the theorems that its paragraph names"
NAME = "that the signature is of the manifold that the row names, which `verify --names` checks"

# Theorems. We recall them, unless docs/toroidal.md or docs/proof.md says that we read one.
POINCARE = "the Poincaré conjecture and elliptisation (Perelman)"
HAKEN = "that genus adds under connected sum (Haken)"
CRUSHING = "what crushing a normal sphere does to a manifold (Jaco and Rubinstein)"
COMPRESSION_BODY_BY_GROUP = (
    "that a compression body is known by its group, by Kneser's conjecture (Stallings) and the "
    "Poincaré conjecture (Perelman), as docs/cusped.md shows"
)
ANGLE_STRUCTURES = (
    "that a strict angle structure rules out essential discs and annuli (Casson, Lackenby)"
)
NOT_REPLAYED = "that the search was run as recorded, until `verify --replay` runs it again"

# What several kinds prove of the rank.
HOMOLOGY_ON_RANK = "The rank is at least the number of generators that the first homology needs."
NOT_ABELIAN_ON_RANK = "The group is not abelian, so its rank is at least 2."
GENUS_2_ON_RANK = (
    "A closed manifold with a cyclic group has genus at most 1 (Perelman), so the rank is at least "
    "2."
)
NO_SOLID_TORUS_ON_RANK = (
    "A cusped manifold with a cyclic group is a solid torus (Perelman), and this is none. So the "
    "rank is at least 2."
)

# Libraries.
EXACT_ALGEBRA = "exact linear algebra in FLINT and Regina"
REGINA_SURFACES = "Regina's routines for normal surfaces"
REGINA_SPHERE = "Regina's recognition of the 3-sphere"
REGINA_SOLID_TORUS = "Regina's recognition of the solid torus"
REGINA_HANDLEBODY = (
    "Regina's simplifications and its recognition of handlebodies, if the group of a side without "
    "cusps does not simplify for us"
)
REGINA_GROUPS = "that Regina's simplifications keep a manifold, or a group"
