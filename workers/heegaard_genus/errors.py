"""The errors that a caller can act on."""


class InvalidManifold(ValueError):
    """The input is not a closed, connected, orientable 3-manifold that we can read."""


class CertificateError(ValueError):
    """A certificate does not prove what its row claims."""
