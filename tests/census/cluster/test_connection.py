"""A scheduler that we start admits only those who hold its key."""

import pytest

from heegaard_census import CensusError
from heegaard_census.cluster import connection
from heegaard_census.cluster.config import Existing, Local
from heegaard_census.cluster.connection import connect
from heegaard_census.dask_import import Security


def test_only_a_holder_of_the_key_can_attach(tmp_path, monkeypatch):
    monkeypatch.setattr(connection, "_KNOCK_SECONDS", 3)

    def attach(address, security):
        files = {}
        for role in ("ca_file", "cert", "key"):
            (tmp_path / role).write_text(security.get_tls_config_for_role("client")[role])
            files[f"tls_{role}"] = str(tmp_path / role)
        with connect(Existing(address=address, **files)) as cluster:
            return cluster.client.status

    with connect(Local(workers=1)) as ours:
        address, key = ours.client.scheduler.address, ours.client.security
        assert attach(address, key) == "running"
        stranger = Security.temporary()
        stranger.tls_ca_file = key.tls_ca_file  # it trusts the scheduler, but not the reverse
        with pytest.raises(CensusError, match="cannot attach"):
            attach(address, stranger)
