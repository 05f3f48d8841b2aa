"""Heegaard genus and tunnel number of one orientable 3-manifold, with certificates.

`genus` and `tunnel_number` return a `Result`, which is one row of a table. `verify`, `explain`,
`diagram` and `splitting` work on rows, whether they were just computed or were read from a table.

>>> import heegaard_genus
>>> result = heegaard_genus.genus("m003(-3,1)")
>>> result.genus_certified
2
>>> heegaard_genus.verify(result)
True
"""

from typing import TYPE_CHECKING

from .api import diagram, explain, genus, splitting, tunnel_number, verify
from .errors import CertificateError, InvalidManifold
from .exports import __dir__, __getattr__  # noqa: F401
from .pictures.unknotting.crossings import TunnelCrossings
from .result import Result

if TYPE_CHECKING:
    from .certificates.splitting import Splitting, TunnelSystem
    from .pictures.diagrams.diagram import Crossing, Diagram

__all__ = [
    "CertificateError",
    "Crossing",
    "Diagram",
    "InvalidManifold",
    "Result",
    "Splitting",
    "TunnelCrossings",
    "TunnelSystem",
    "diagram",
    "explain",
    "genus",
    "splitting",
    "tunnel_number",
    "verify",
]
