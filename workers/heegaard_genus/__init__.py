"""Heegaard genus of one closed orientable 3-manifold, with certificates."""

from .api import genus
from .errors import CertificateError, InvalidManifold
from .result import Result

__all__ = ["CertificateError", "InvalidManifold", "Result", "genus"]
