"""The public classes that need Regina. Each is imported on first use, since Regina loads slowly."""

from heegaard_genus.runtime.lazy_names import hooks_for

_MODULE_OF = {
    "Crossing": "pictures.diagrams.diagram",
    "Diagram": "pictures.diagrams.diagram",
    "Splitting": "certificates.splitting",
    "TunnelSystem": "certificates.splitting",
}

__getattr__, __dir__ = hooks_for(__package__, _MODULE_OF)
