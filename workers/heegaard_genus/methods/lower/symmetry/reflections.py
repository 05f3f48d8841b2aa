"""Modules of dimension 3 over F_p, for an orbifold's group, on which the meridians are reflections.

Take a homomorphism to PGL(2, p) that kills no meridian. In the adjoint representation, which has
dimension 3, each meridian is then a half-turn. Multiplying by a character that is −1 on every
meridian turns those into reflections.

Such modules are good at refuting genus 2. A splitting of genus 2 with the cusps together has a
handlebody for one side, and the meridians of the three fixed arcs in that handlebody generate the
orbifold's group. A cocycle's value on a reflection lies in the line that the reflection reverses,
so the cocycles then have at most three dimensions. If the group fixes no vector but 0, the
coboundaries already have three. So any further cocycle refutes that splitting.

As a rule of thumb, the homomorphisms come up to conjugacy in families with one parameter, and if
the group needs four meridians then about one member of each family has a further cocycle. That is
only why we look here: `modules_refute` decides.

`generators` defines meridians, `homomorphisms` characters, and `methods/__init__.py` *together*.
"""

from __future__ import annotations

import numpy as np

from heegaard_genus.methods.lower.pgl2 import adjoint, word_image
from heegaard_genus.topology.covers.twisted import Modules

from .generators import Generators
from .homomorphisms import distinct_homomorphisms, reversing_characters


def reflections(group: Generators, p: int) -> Modules | None:
    """The modules over F_p that this search finds, or None if it finds none.

    For n modules, the result gives each generator, and each inverse, an array of shape (n, 3, 3).
    """
    reversing = reversing_characters(group)
    if not reversing:
        return None
    images = distinct_homomorphisms(group, p, not_killing=group.meridians)
    if images is None:
        return None
    modules = {}
    for generator in images:
        for letter in (generator, -generator):
            rotations = adjoint(word_image([letter], images, p), p)
            signs = [character[generator - 1] for character in reversing]
            modules[letter] = np.concatenate([sign * rotations % p for sign in signs])
    return modules
