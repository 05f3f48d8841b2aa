"""The published splittings pass the checker on other random streams, and in other spellings."""

import json
from pathlib import Path
from random import Random

import pandas as pd
import pytest
from heegaard_genus.check.row import _Checker

from genus.luck import scramble_presentations, use_another_stream

PUBLISHED = Path(__file__).parents[2] / "results/published"
SURFACES = ("normal-surface", "octagon", "tube", "one-sided")
pytestmark = pytest.mark.slow


def splittings(kinds):
    """Each different upper certificate of these kinds, and the genus that its row gives it."""
    found = {}
    for name in ("knots", "links", "cusped"):
        columns = ["upper_method", "upper_certificate", "genus_upper_bound"]
        of_tunnels = ["tunnel_upper_method", "tunnel_upper_certificate", "tunnel_upper_bound"]
        table = pd.read_parquet(PUBLISHED / name / "genus.parquet", columns=columns + of_tunnels)
        for kind, text, tunnels in table[of_tunnels].dropna().itertuples(index=False):
            if kind in kinds:
                found[text] = tunnels + 1, True
        for kind, text, genus in table[columns].itertuples(index=False):
            if kind in kinds:
                found[text] = genus, False
    return list(found.items())


def require_proved(certificates):
    for text, (genus, cusps_together) in certificates:
        certificate = json.loads(text)
        assert (
            _Checker("upper", None).proved(certificate["isosig"], certificate, cusps_together)
            == genus
        )


@pytest.mark.parametrize("stream", [1, 2, 3])
def test_every_surface_passes_on_another_stream(stream, monkeypatch):
    use_another_stream(monkeypatch, stream)
    scramble_presentations(monkeypatch, stream)
    surfaces = splittings(SURFACES)
    assert len(surfaces) == 898
    require_proved(surfaces)


def test_drillings_pass_with_their_relators_scrambled(monkeypatch):
    scramble_presentations(monkeypatch, 0)
    require_proved(Random(0).sample(splittings(["drilling"]), 5000))
