"""The errors that a caller can act on."""


class InvalidManifold(ValueError):
    """The input is not a connected, orientable 3-manifold of the kind asked for."""


class IllegalConstruction(ValueError):
    """A move, a crushing, a cutting or a filling cannot be made with the data given."""


class CertificateError(ValueError):
    """A certificate does not prove what its row claims."""
