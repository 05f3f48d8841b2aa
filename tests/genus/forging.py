"""True rows, and ways to forge them, for the tests of the checker."""

import json
from dataclasses import replace
from functools import cache

import pytest

from genus.tools import answer
from heegaard_genus.certificates.closed.algebra import Homology
from heegaard_genus.certificates.closed.search import Search
from heegaard_genus.certificates.row import check
from heegaard_genus.certificates.storage import to_json
from heegaard_genus.errors import CertificateError

row = cache(answer)


def as_stored(certificate):
    """Its JSON object, as a dictionary."""
    return json.loads(to_json(certificate))


def edited(result, side, **changes):
    """The row with these JSON keys of a certificate set, or changed by a function of each."""
    certificate = json.loads(getattr(result, f"{side}_certificate"))
    for field, change in changes.items():
        certificate[field] = change(certificate.get(field)) if callable(change) else change
    fields = {f"{side}_certificate": json.dumps(certificate), f"{side}_method": certificate["kind"]}
    return replace(result, **fields)


def rejected(result, fault, replay=None):
    """Assert that the checker refuses the row, for a reason that matches `fault`."""
    with pytest.raises(CertificateError, match=fault):
        check(result, replay)


def claiming(what, number):
    """The columns that certify this number as the "genus", or as the "tunnel" number."""
    return {f"{what}_{end}": number for end in ("lower_bound", "upper_bound", "certified")}


def search_certificate(record, excluded):
    """The certificate of a closed search, with homology for its premise."""
    return Search(
        premise=Homology(),
        excluded=excluded,
        candidates=record.candidates,
        digest=record.digest,
        tori=record.tori,
    )
