"""True rows, and ways to forge them, for the tests of the checker."""

import json
import re
from dataclasses import asdict, replace
from functools import cache

import pytest

from controls import second_checker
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


def edited(result, direction, **changes):
    """The row with these JSON keys of a certificate set, or changed by a function of each."""
    certificate = json.loads(getattr(result, f"{direction}_certificate"))
    for field, change in changes.items():
        certificate[field] = change(certificate.get(field)) if callable(change) else change
    fields = {
        f"{direction}_certificate": json.dumps(certificate),
        f"{direction}_method": certificate["kind"],
    }
    return replace(result, **fields)


def rejected(result, fault, replay=None):
    """Assert that the checker refuses the row, for a reason that matches `fault`.

    So must the second checker, unless the fault is in something that it does not cover.
    """
    with pytest.raises(CertificateError, match=fault) as refusal:
        check(result, replay)
    if not _is_beyond_the_second_checker(result, str(refusal.value)):
        with pytest.raises(second_checker.Refused):
            second_checker.check_row(asdict(result))


def _is_beyond_the_second_checker(result, reason):
    if reason.startswith(("homology is not", "tetrahedra is not")):  # no bound rests on these
        return True
    blamed = re.search(r"((?:tunnel_)?(lower|upper)) certificate", reason)
    if blamed is None:
        return False
    column, direction = blamed.groups()
    has_far_cusps = '"far"' in getattr(result, f"{column}_certificate")
    kind = getattr(result, f"{column}_method")
    return has_far_cusps or kind in second_checker.UNCOVERED_KINDS[direction]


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
