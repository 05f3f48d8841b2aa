"""`heegaard genus`."""

from heegaard_genus import genus
from heegaard_genus.methods.names import METHODS

from ..answers import answering_command

_HELP = """Prove bounds on the Heegaard genus of each closed MANIFOLD.

A manifold is a Regina signature, or a SnapPy name or signature with every cusp filled,
a name such as L(7,2), or a connected sum of those. Quote it for the shell:

\b
    heegaard genus 'm003(-3,1)' '4_1(5,1)' cMcabbgqw
"""

command = answering_command("genus", genus, METHODS, _HELP)
