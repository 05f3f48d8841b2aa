"""Random closed manifolds that are built from a Heegaard splitting."""

from random import Random

from snappy import SnapPy, twister

# For each genus: the curves of Twister's surface, and those that bound discs on one side.
CURVES = {2: "abcde", 3: "abcdefg"}
DISCS = {2: "ae", 3: "aeg"}


def gluing(genus, twists, seed):
    """The SnapPea file of two handlebodies, glued by so many random Dehn twists."""
    rng = Random(f"{genus} {twists} {seed}")
    letters = CURVES[genus] + CURVES[genus].upper()
    word = "*".join(rng.choice(letters) for _ in range(twists))
    handles = "*".join(DISCS[genus] + DISCS[genus].upper())
    SnapPy.set_rand_seed(seed)  # Twister simplifies at random
    return twister.Surface(f"S_{genus}").splitting(word, handles)._to_string()
