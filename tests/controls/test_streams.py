"""The published splittings pass the checker on other random streams, and in other spellings."""

from random import Random

import pandas as pd
import pytest

from genus.luck import scramble_presentations, use_another_stream
from heegaard_genus.certificates.kinds import read_upper
from published_tables import PUBLISHED

SURFACES = ("normal-surface", "octagon", "tube", "one-sided")
pytestmark = pytest.mark.slow


def splittings(kinds):
    """Each different upper certificate of these kinds, and the bound that its row states."""
    found = {}
    for name in ("knots", "links", "cusped"):
        columns = ["upper_method", "upper_certificate", "genus_upper_bound"]
        of_tunnels = ["tunnel_upper_method", "tunnel_upper_certificate", "tunnel_upper_bound"]
        table = pd.read_parquet(PUBLISHED / name / "genus.parquet", columns=columns + of_tunnels)
        for kind, text, tunnels in table[of_tunnels].dropna().itertuples(index=False):
            if kind in kinds:
                found[text] = tunnels, True
        for kind, text, genus in table[columns].itertuples(index=False):
            if kind in kinds:
                found[text] = genus, False
    return list(found.items())


def require_proved(certificates):
    for text, (stated, on_tunnels) in certificates:
        certificate = read_upper(text, has_cusps=True)
        bound = certificate.bound_on_tunnels if on_tunnels else certificate.bound_on_genus
        assert bound(certificate.isosig, replay=None) == stated


@pytest.mark.parametrize("stream", [1, 2, 3])
def test_every_surface_passes_on_another_stream(stream, monkeypatch):
    use_another_stream(monkeypatch, stream)
    scramble_presentations(monkeypatch, stream)
    surfaces = splittings(SURFACES)
    assert len(surfaces) == 899
    require_proved(surfaces)


def test_drillings_pass_with_their_relators_scrambled(monkeypatch):
    scramble_presentations(monkeypatch, 0)
    require_proved(Random(0).sample(splittings(["drilling"]), 5000))
