"""The public classes that need Regina. Each is imported on first use, since Regina loads slowly."""

import sys
from importlib import import_module
from typing import Any

_MODULE_OF = {
    "Crossing": "pictures.diagrams.diagram",
    "Diagram": "pictures.diagrams.diagram",
    "Splitting": "certificates.splitting",
    "TunnelSystem": "certificates.splitting",
}


def __getattr__(name: str) -> Any:
    """Python calls this for a name that the package does not hold."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__package__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__package__}.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    """The package's names, for `help` and for completion in a notebook."""
    return sorted({*vars(sys.modules[__package__]), *_MODULE_OF})
