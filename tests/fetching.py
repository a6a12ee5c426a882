"""What the tests of the providers' clients share."""

from types import SimpleNamespace

import imitations
import pytest
from imitations import KEY

from dronelib.data import download
from dronelib.data.providers import ana, era5, isimip, originals, snirh
from dronelib.home import HOME

CRU, ANA, SNIRH = "brazil_clusters", "ceara_frequency", "cdpms_portugal"
ISIMIP, ERA5 = "annual_minima", "vine_vs_meta_gaussian"
SAMPLES = HOME.parent / "shared" / "providers"
ALL_ANA, ALL_SNIRH, ALL_SITES = ana.gauges(), snirh.gauges(), isimip.SITES
OLDEST = ALL_ANA.index[0]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with imitations.Providers(tmp_path_factory.mktemp("providers")) as providers:
        yield providers


@pytest.fixture
def providers(server, monkeypatch, tmp_path):
    """The imitations, for a few gauges and one site. Pauses are listed, and not waited."""
    server.faults.clear()
    server.requests.clear()
    server.lasting, server.failing, server.most_paths = [], {}, 32
    server.pauses = []
    clock = SimpleNamespace(sleep=server.pauses.append, monotonic=lambda: 0.0)
    for module in (download, isimip, era5):
        monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(ana, "gauges", lambda: ALL_ANA.iloc[[0, 500, 900]])
    monkeypatch.setattr(snirh, "gauges", lambda: ALL_SNIRH.loc[["RG01", "RG02", "RG07"]])
    monkeypatch.setattr(isimip, "SITES", isimip.SITES.loc[["Punta Arenas"]])
    monkeypatch.setenv("DRONELIB_PROVIDERS", server.address)
    monkeypatch.setenv("DRONELIB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("ECMWF_DATASTORES_KEY", KEY)
    monkeypatch.setenv("no_proxy", "*")
    return server


def fetched(study, **given):
    found, failed = originals.gather({study: given})
    assert not failed, failed
    return found[study]


def failure(study, **given):
    found, failed = originals.gather({study: given})
    assert not found and "By hand" in failed[study]
    return failed[study]


def kept(study):
    return [path.name for path in originals.store_of(study).folder.glob("[!.]*")]
