"""Reading a stored certificate, of whatever kind. Importing this module imports every kind."""

from __future__ import annotations

import json
import pkgutil
from importlib import import_module

import regina

from heegaard_genus.errors import CertificateError

from . import closed, cusped
from .base import (
    Certificate,
    ClosedLower,
    ClosedUpper,
    CuspedLower,
    CuspedUpper,
    LowerCertificate,
    UpperCertificate,
)
from .claims import Direction

# A kind makes itself known when its class is defined, so there is no list to keep up.
for _package in (closed, cusped):
    for _module in pkgutil.iter_modules(_package.__path__):
        import_module(f"{_package.__name__}.{_module.name}")


def all_kinds() -> list[type[Certificate]]:
    """The class of every kind of certificate."""
    return Certificate.kinds()


def read_lower(text: str, has_cusps: bool) -> LowerCertificate:
    """The certificate in a row's `lower_certificate` or `tunnel_lower_certificate`."""
    return CuspedLower.read(_parsed(text)) if has_cusps else ClosedLower.read(_parsed(text))


def read_upper(text: str, has_cusps: bool) -> UpperCertificate:
    """The certificate in a row's `upper_certificate` or `tunnel_upper_certificate`."""
    return CuspedUpper.read(_parsed(text)) if has_cusps else ClosedUpper.read(_parsed(text))


def read(text: str, direction: Direction, has_cusps: bool) -> Certificate:
    """The certificate in any of those columns. Its fields' types are checked, and nothing more."""
    reader = read_lower if direction is Direction.LOWER else read_upper
    return reader(text, has_cusps)


def read_splitting(isosig: str, text: str) -> tuple[UpperCertificate, regina.Triangulation3]:
    """A row's upper certificate, and the triangulation that its fields speak of."""
    certificate = read_upper(text, regina.Triangulation3(isosig).isIdeal())
    return certificate, certificate.triangulation_from(isosig)


def reason_for(kind: str, has_cusps: bool) -> str:
    """The words after "because" in a result's sentence; or the kind's name, if it is unknown."""
    matching = (each for each in all_kinds() if (each.kind, each.cusped) == (kind, has_cusps))
    return next((each.because for each in matching), kind)


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except (RecursionError, TypeError, ValueError) as error:
        raise CertificateError(f"malformed (it is not JSON: {error})") from None
