"""The errors that a caller can act on."""


class InvalidManifold(ValueError):
    """The input is not a connected, orientable 3-manifold of the kind asked for.

    >>> from heegaard_genus import genus
    >>> genus("m004")
    Traceback (most recent call last):
    heegaard_genus.errors.InvalidManifold: the manifold is cusped...
    """


class IllegalConstruction(ValueError):
    """A move, a crushing, a cutting or a filling cannot be made with the data given."""


class CertificateError(ValueError):
    """A certificate does not prove what its row claims. The claim itself may still be true.

    >>> from dataclasses import replace
    >>> from heegaard_genus import CertificateError, genus, verify
    >>> forged = replace(genus("m003(-3,1)"), genus_upper_bound=3, genus_certified=None)
    >>> try:
    ...     verify(forged)
    ... except CertificateError as fault:
    ...     print(fault)
    the upper certificate proves 2, not 3
    """
