"""`heegaard tunnel`."""

from heegaard_genus import tunnel_number
from heegaard_genus.methods.names import CUSPED_METHODS

from ..answers import TUNNELS_OPTION, answering_command

_HELP = """Prove bounds on the tunnel number and genus of each cusped MANIFOLD.

A manifold is a name or signature with some cusp left unfilled, or a knot or link as a PD code,
a DT code or a braid. Quote it for the shell:

\b
    heegaard tunnel 4_1 11n_34 'm125(1,2)' 'DT[4,6,2]' 'Braid[1,-2,1,-2]'
"""

command = answering_command("tunnel", tunnel_number, CUSPED_METHODS, _HELP, TUNNELS_OPTION)
