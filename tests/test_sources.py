"""Fetching, against a server on loopback; and the loaders, where a mirror exists."""

import hashlib
import resource
import socket
import threading
import time
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from importlib import import_module
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
import xarray as xr
from numpy.testing import assert_allclose

from dronelib import read_series
from dronelib.data import (
    brazil,
    caravan,
    ceara,
    china,
    daily,
    download,
    jaguaribe,
    nclimdiv,
    portugal,
    sources,
)
from dronelib.workflow.cli import main
from dronelib.workflow.pipeline import plan

peers, pauses = set(), []
CONTENT = b"rain," * 1000


@pytest.fixture
def served(monkeypatch, tmp_path):
    """A source on a server that sends the listed bodies, or statuses, and then the right one."""
    bodies, requests = [], []

    peers.clear()
    pauses.clear()
    monkeypatch.setattr(
        download, "time", SimpleNamespace(sleep=pauses.append, monotonic=time.monotonic)
    )

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            requests.append(self.path)
            peers.add(self.client_address)
            if bodies and bodies[0] is None:  # hang up without a word
                self.close_connection = True
                return bodies.pop(0)
            if bodies and isinstance(bodies[0], list):  # chunks, labelled as a web page
                self.send_response(200)
                self.send_header("Content-Type", "text/html")
                self.send_header("Transfer-Encoding", "chunked")
                self.end_headers()
                self.close_connection = True
                for chunk in bodies.pop(0):
                    self.wfile.write(b"%x\r\n%b\r\n" % (len(chunk), chunk))
                return
            if bodies and isinstance(bodies[0], tuple):
                status, headers = bodies.pop(0)
                self.send_response(status)
                for name, value in {"Content-Length": "0", **headers}.items():
                    self.send_header(name, value)
                return self.end_headers()
            self.close_connection = bool(bodies)
            self.send_response(200)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write(bodies.pop(0) if bodies else CONTENT)

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}/a.csv"
    source = sources.Source("set/a.csv", url, hashlib.sha256(CONTENT).hexdigest())
    monkeypatch.setattr(sources, "registry", lambda: {"set": [source]})
    for name, value in {
        "DRONELIB_CACHE": tmp_path / "cache",
        "DRONELIB_MIRROR": tmp_path / "mirror",
        "DRONELIB_OFFLINE": 0,
        "no_proxy": "*",
    }.items():
        monkeypatch.setenv(name, str(value))
    yield source, bodies, requests
    download.shared().close()
    download.shared.cache_clear()
    server.shutdown()
    server.server_close()


def test_a_download_is_cached_and_a_damaged_cache_refetched(served):
    source, _, requests = served
    path = sources.fetch(source)
    assert sources.fetch(source).read_bytes() == CONTENT and len(requests) == 1
    path.write_bytes(CONTENT[:10])
    assert sources.fetch(source).read_bytes() == CONTENT and len(requests) == 2


@pytest.mark.parametrize("bad", [CONTENT[:100], CONTENT.upper()], ids=["cut off", "corrupt"])
def test_a_bad_download_is_retried_and_then_refused_by_name(served, tmp_path, bad):
    source, bodies, _ = served
    bodies += [bad] * 3
    with pytest.raises(sources.SourceError, match=r"set/a\.csv"):
        sources.fetch(source)
    assert not list((tmp_path / "cache" / "set").iterdir())
    assert sources.fetch(source).read_bytes() == CONTENT


def test_data_that_are_labelled_as_a_page_arrive_though_chunked_or_cut(served):
    source, bodies, requests = served
    bodies += [[CONTENT[:700]], [CONTENT[:700], CONTENT[700:3000], CONTENT[3000:], b""]]
    assert sources.fetch(source).read_bytes() == CONTENT and len(requests) == 2


def test_a_login_page_is_named(served):
    served[1].append([b"<HTML><title>Sign", b" in</title></HTML>", b""])
    with pytest.raises(sources.SourceError, match=r"a web page \('Sign in'\)"):
        sources.fetch(served[0])


def test_a_full_cache_stops_the_run_and_never_makes_it_synthetic(served, tmp_path):
    _, hard = limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, hard))
    try:
        with pytest.raises(OSError, match="The disk is full"):
            sources.choose("auto", ["set"])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert not list((tmp_path / "cache" / "set").iterdir())


def test_the_mirror_comes_before_the_network_and_is_verified(served, tmp_path, monkeypatch):
    source, _, requests = served
    monkeypatch.setenv("DRONELIB_OFFLINE", "1")
    (tmp_path / "mirror" / "set").mkdir(parents=True)
    (tmp_path / "mirror" / source.name).write_bytes(b"other")
    with pytest.raises(sources.SourceError, match="mirror's copy has the wrong checksum"):
        sources.choose("observed", ["set"])
    mode, notice = sources.choose("auto", ["set"])
    assert mode == "synthetic" and "dronelib fetch" in notice
    (tmp_path / "mirror" / source.name).write_bytes(CONTENT)
    assert sources.choose("auto", ["set"]) == ("observed", "") and not requests


def test_a_busy_server_is_waited_for_as_long_as_it_asks(served):
    source, bodies, _ = served
    bodies += [(429, {"Retry-After": "7"}), (503, {}), (503, {})]
    assert sources.fetch(source).read_bytes() == CONTENT
    assert pauses == [7, 1, 2] and len(peers) == 1


@pytest.mark.parametrize("answer", [(429, {"Retry-After": "3600"}), (503, {})])
def test_a_fault_that_will_pass_never_becomes_a_synthetic_run(served, answer):
    served[1].extend([answer] * 9)
    with pytest.raises(sources.SourceError, match="should pass"):
        sources.choose("auto", ["set"])
    assert max(pauses, default=0) < 10


def test_a_lost_file_and_a_bad_proxy_are_named_for_what_they_are(served, monkeypatch):
    source, bodies, _ = served
    bodies.append((404, {}))
    assert f"HTTP 404; {source.url}" in sources.choose("auto", ["set"])[1]
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.delenv("no_proxy")
        monkeypatch.delenv("NO_PROXY", raising=False)
        for proxy in (f"http://127.0.0.1:{closed.getsockname()[1]}", "http://"):
            monkeypatch.setenv("http_proxy", proxy)
            with pytest.raises(sources.SourceError, match=r"download failed \(the proxy"):
                sources.fetch(source)


def test_fetch_goes_on_makes_a_mirror_and_a_url_serves_as_one(
    served, tmp_path, monkeypatch, capsys
):
    source, bodies, requests = served
    both = {"lost": [replace(source, name="lost/b.csv")], "set": [source]}
    monkeypatch.setattr(sources, "registry", lambda: both)
    bodies.append((404, {}))
    with pytest.raises(SystemExit, match="2"):
        main(["fetch", "--to", str(tmp_path / "class")])
    assert "lost/b.csv" in (said := capsys.readouterr().err) and f"HTTP 404; {source.url}" in said
    assert [path.read_bytes() for path in (tmp_path / "class").rglob("*.*")] == [CONTENT]
    monkeypatch.setenv("DRONELIB_OFFLINE", "1")
    monkeypatch.setenv("DRONELIB_MIRROR", source.url.removesuffix("a.csv"))
    assert not sources.fetch_all(both) and requests[-1] == "/lost/b.csv"


@pytest.mark.parametrize(
    ("lost", "synthetic"),
    [
        ("ocean", []),
        ("caravan", []),
        ("portugal", ["cdpms_portugal"]),
        ("nclimdiv", ["kendall_msdi"]),
    ],
)
def test_a_lost_data_set_costs_only_what_needs_it(monkeypatch, lost, synthetic):
    monkeypatch.setattr(sources, "fetch_all", lambda _: {lost: [sources.SourceError("Lost.")]})
    run = plan.make()
    assert [
        name for name, each in run.parameters.items() if each["data"] == "synthetic"
    ] == synthetic
    assert run.out.name == "mixed" and "Lost." in run.notice
    assert (f"side input {lost}" in run.notice) == (lost != "portugal")


@pytest.mark.parametrize("dropped", [1, 2])
def test_dropped_first_connections_do_not_make_the_run_synthetic(served, dropped):
    served[1].extend([None] * dropped)
    assert sources.choose("auto", ["set"]) == ("observed", "")


def test_no_network_is_named_and_costs_seconds_however_many_files_there_are(served, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        absent = replace(served[0], url=f"http://127.0.0.1:{closed.getsockname()[1]}/a")
        many = [replace(absent, name=f"set/{number}") for number in range(50)]
        monkeypatch.setattr(sources, "registry", lambda: {"set": many})
        mode, notice = sources.choose("auto", ["set"])
    assert mode == "synthetic" and "download failed (no connection" in notice and pauses == [1, 2]


def test_a_host_that_lets_connections_time_out_is_tried_twice(served, monkeypatch):
    waited = []

    def time_out(*_, **__):
        waited.append(download.TIMEOUT[0])
        raise download.requests.ConnectTimeout

    monkeypatch.setattr(download.requests.Session, "request", time_out)
    monkeypatch.setattr(download.time, "monotonic", lambda: sum(waited + pauses))
    assert sources.choose("auto", ["set"])[0] == "synthetic" and len(waited) == 2


@pytest.mark.slow
@pytest.mark.parametrize("name", sources.registry())
def test_a_stand_in_is_seeded_labelled_and_shaped_like_its_data(name, observed):
    module = import_module(f"dronelib.data.{name}")
    real, (first, second) = (
        module.load(),
        (module.stand_in(np.random.default_rng(1)) for _ in range(2)),
    )
    assert first.data.identical(second.data) and "SYNTHETIC" in first.notes[0] and real.notes
    assert {k: set(v.dims) for k, v in first.data.items()} == {
        k: set(v.dims) for k, v in real.data.items()
    }


def test_stand_in_rain_has_seasons_and_correlation_that_fades():
    rain = brazil.stand_in(np.random.default_rng(0)).data.precip
    normals = rain.groupby("time.month").mean()
    anomaly = rain.groupby("time.month") - normals
    near, far = (
        xr.corr(anomaly.sel(lat=-8.5, lon=-44.5), anomaly.sel(lat=-8.5, lon=x))
        for x in (-43.5, -36.5)
    )
    assert (
        normals.sel(month=3).mean() > 5 * normals.sel(month=8).mean() and near > 0.7 > 0.4 > far > 0
    )


@pytest.mark.slow
def test_the_known_faults_of_the_observed_data_are_screened(observed):
    gauges = portugal.load().data.precip
    assert gauges.sel(site="Tarouca 07K/08U", time="1952-03").isnull().all()
    assert gauges.sel(site="Gondiães 04J/05U", time=slice("1985-10", "1986-09")).isnull().all()
    grid = china.load().data
    assert grid.precip.notnull().all("time").sum() == 235 and grid.temperature.max() < 40
    assert grid.time.dt.year[~grid.sound].values[[0, -1]].tolist() == [2013, 2018]
    assert (
        caravan.load().data.soil.min("time") > 150
    ).all() and daily.load().data.precip.max() < 600
    assert brazil.load().data.precip.notnull().all("time").sum() == 126
    state = ceara.load()
    assert (
        state.data.lat.max() < -2
        and state.data.precip.max() < 1500
        and shapely.is_valid(list(state.shapes.values())).all()
    )
    assert daily.load().data.precip.sel(site="Hong Kong", time=slice("1940", "1946")).isnull().all()
    assert_allclose(
        nclimdiv.load().data.precip.sel(site="California 5", time="1977-12"), 6.24 * 25.4
    )


@pytest.mark.slow
def test_the_jaguaribe_gauges_lie_in_their_regions_with_likely_rain(observed):
    rain, shapes = jaguaribe.load().data.precip, ceara.load().shapes
    basin = shapely.union_all([shapes[name] for name in jaguaribe.REGIONS]).buffer(0.1)
    assert (
        rain.sizes == {"time": 104 * 12, "site": 18}
        and shapely.contains_xy(basin, rain.lon.values, rain.lat.values).all()
    )
    assert ((12 * rain.mean("time") > 600) & (12 * rain.mean("time") < 1100)).all()


@pytest.mark.slow
@pytest.mark.parametrize("site", ["Hong Kong", "New York"])
def test_read_series_reads_real_downloads_as_their_loaders_do(observed, site):
    ours = read_series(sources.files("daily")[daily.SITES[site][0]], daily=True)[:, 0].dropna(
        "time"
    )
    assert_allclose(ours, daily.load().data.precip.sel(site=site).dropna("time"))
