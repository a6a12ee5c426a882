"""Lazy arrays, threads and a cluster on loopback all give the local result."""

import signal
import threading
import time
import weakref

import dask
import pytest
import xarray as xr
from distributed import Client
from samples import normal, rain

from dronelib import cross_validate, drought_probability, msdi, spi, track_droughts
from dronelib.methods.core import arrays
from dronelib.methods.droughts import tracking
from dronelib.methods.indices.soil_water import leaky_bucket
from dronelib.methods.minima.simulation import simulate_minima

GRID, OTHER = (rain(15, seed=seed, lat=3, lon=4) for seed in (0, 1))
METHODS = {
    "spi": lambda a, b: spi(a, 3),
    "empirical spi": lambda a, b: spi(a, 3, dist="empirical"),
    "msdi": msdi,
    "soil": leaky_bucket,
    "vine": lambda a, b: cross_validate(a[::12], [(a + b)[::12]], dim="time"),
    "probability": lambda a, b: drought_probability(a, year=1990),
    "tracking": lambda a, b: track_droughts(-a / 100),
}


def refuse(*_, **__):
    raise AssertionError("computed too early")


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_dask_array_stays_lazy_whatever_its_chunks(method, monkeypatch):
    for module in (arrays, tracking):
        monkeypatch.setattr(module, "BLOCK_VALUES", 400)
    with dask.config.set(scheduler=refuse):
        lazy = method(GRID.chunk(time=7), OTHER.chunk(lon=1))
    assert dask.is_dask_collection(lazy)
    xr.testing.assert_allclose(lazy.compute(), method(GRID, OTHER))


def test_a_lazy_array_is_cut_into_blocks_and_still_refuses_negative_rain(monkeypatch):
    monkeypatch.setattr(arrays, "BLOCK_VALUES", 400)
    assert spi(GRID.chunk(time=7), 3).chunks == ((180,), (1, 1, 1), (2, 2))
    with pytest.raises(ValueError, match="negative"):
        spi((GRID - 50).chunk(), 3).compute()


def test_lazy_tracking_holds_few_chunks_at_once(monkeypatch):
    monkeypatch.setattr(tracking, "BLOCK_VALUES", 60)
    alive, counts = weakref.WeakValueDictionary(), []

    def read(block):
        block = block.copy()
        alive[id(block)] = block
        counts.append(len(alive))
        return block

    index = (-GRID / 100).chunk(time=5)
    lazy = track_droughts(index.copy(data=index.data.map_blocks(read, meta=index.data._meta)))
    lazy.max().compute(num_workers=2)
    assert len(counts) >= 2 * 36 and max(counts) < 12


def heavy():
    a, b = normal(0, i=2, cell=120, year=40)
    return cross_validate(a + b, [a]), simulate_minima(
        [30], 365, years=20_000, replicates=12, seed=1
    )


def assert_same(first, second):
    for a, b in zip(first, second, strict=True):
        xr.testing.assert_identical(a, b)


def test_the_number_of_threads_changes_nothing(monkeypatch):
    results = []
    for threads in (1, 3):
        with monkeypatch.context() as patch:
            patch.setattr("dronelib.methods.core.parallel._threads", lambda n=threads: n)
            results.append(heavy())
    assert_same(*results)


@pytest.mark.slow
def test_a_cluster_gives_the_local_result_even_if_a_worker_is_killed(cluster):
    address, workers = cluster
    local, killed = heavy(), []
    with Client(address) as client:
        assert_same(heavy(), local)

        def kill_once_busy():
            deadline = time.monotonic() + 60
            while not killed and time.monotonic() < deadline:
                if all(client.processing().values()):
                    workers[0].send_signal(signal.SIGKILL)
                    killed.append(True)

        killer = threading.Thread(target=kill_once_busy)
        killer.start()
        survived = heavy()
        killer.join()
        assert killed and len(client.nthreads()) == 1
    assert_same(survived, local)


def test_one_map_or_one_series_may_be_larger_than_a_block(monkeypatch):
    index = spi(GRID, 3)
    tracks = track_droughts(index)
    for module in (arrays, tracking):
        monkeypatch.setattr(module, "BLOCK_VALUES", 2)
    assert arrays.block_shape({"lat": 3, "lon": 4}, steps=180) == {"lat": 1, "lon": 1}
    lazy = track_droughts(index.chunk())
    assert set(lazy.chunksizes["time"]) == {1}
    xr.testing.assert_equal(lazy.compute(), tracks)
