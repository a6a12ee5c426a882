"""The providers' clients, against imitations on loopback. No provider is contacted."""

import errno
import hashlib
import json
import os
import shutil
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import fetching
import imitations
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from fetching import ALL_ANA, ANA, CRU, ERA5, ISIMIP, OLDEST, SAMPLES, SNIRH, failure, fetched, kept
from imitations import KEY, PAGE, Reply, ana_error, as_json
from numpy.testing import assert_allclose

from dronelib import read_series
from dronelib.data import download, own, sources
from dronelib.data.providers import ana, ana_replies, cru, era5, isimip, originals, snirh, store
from dronelib.home import HOME
from dronelib.storage import FullDiskError
from dronelib.workflow.cli import main
from dronelib.workflow.pipeline import plan, provenance

server, providers = fetching.server, fetching.providers


@pytest.mark.slow
def test_cru_is_resumed_checked_and_cut_to_its_region(providers, capsys):
    whole = providers.cru_file.read_bytes()
    without_length = {"Content-Length": None}  # so only gzip's missing end shows the cut
    providers.faults += [
        ("crudata", lambda reply: replace(reply, cut_at=5000)),
        ("crudata", lambda reply: replace(reply, cut_at=70_000, headers=without_length)),
    ]
    inputs = fetched(CRU)["inputs"]
    asked = providers.asked("crudata")
    assert [each.get("Range") for each in asked] == [None, "bytes=5000-", "bytes=75000-"]
    assert all(each["User-Agent"].startswith("dronelib/") for each in asked)
    said = capsys.readouterr().err
    assert all(word in said for word in ("UNTRIED", "700 MB", "Time:", "Open Government", "Harris"))

    rain = read_series(inputs["precip"]["path"])
    assert_allclose(rain, read_series(providers.cru_file).sel(cru.REGION))
    assert not any(".gz" in name for name in kept(CRU))
    parameters = {"data": "synthetic", "original": True, "inputs": inputs}
    (record,) = provenance.record(CRU, parameters)["fetched"].values()
    assert record["url"] == cru.URL and record["sha256"] == hashlib.sha256(whole).hexdigest()
    assert pd.Timestamp.now("UTC") - pd.Timestamp(record["date"]) < pd.Timedelta("1h")
    fetched(CRU)
    assert len(providers.requests) == 3 and not capsys.readouterr().err


def test_a_second_try_asks_only_for_the_rest_of_a_large_file(providers):
    providers.faults += [("crudata", lambda reply: replace(reply, cut_at=9000))]
    providers.faults += [("crudata", Reply(status=503))] * 6 + [("crudata", Reply(PAGE))]
    assert "HTTP 503" in failure(CRU) and "web page" in failure(CRU)
    fetched(CRU)
    assert providers.asked("crudata")[-1]["Range"] == "bytes=9000-"


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"run": 2004151855}, "another version"), ({"variable": "wet"}, "no rain"), ({}, "lacks mon")],
)
def test_another_file_of_cru_is_refused_fetched_or_brought(providers, tmp_path, options, cause):
    other = imitations.cru_file(tmp_path, months=24, **options)
    providers.faults.append(("crudata", Reply(other)))
    assert cause in failure(CRU) and not kept(CRU)
    (tmp_path / "by_hand.nc").write_bytes(imitations.gzip.decompress(other.read_bytes()))
    assert cause in failure(CRU, precip={"path": str(tmp_path / "by_hand.nc")})


def test_ana_gives_each_gauges_months_and_prefers_the_checked_level(providers):
    date = pd.Timestamp("1950-03-01")
    both = "".join(imitations.ana_month(OLDEST, date, 100.0 * n, level=n) for n in (2, 1))
    providers.faults.append((OLDEST, Reply(imitations.ana_reply(both))))
    records = own.load(fetched(ANA)["inputs"])
    rain = records.data.precip.to_pandas()
    assert rain[OLDEST].dropna().to_dict() == {date: 200}
    for code in ana.gauges().index[1:]:
        assert_allclose(rain[code].dropna(), providers.ceara[code].dropna())
    assert_allclose(records.data.lon, ana.gauges().lon[rain.columns])
    assert len(records.shapes) == 12 and "3 have rain" in records.notes[0]
    assert providers.pauses == [1.6, 1.6]


def test_ana_is_asked_by_decades_where_a_long_period_comes_back_empty(providers):
    providers.faults.append((OLDEST, ana_error()))
    rain = read_series(fetched(ANA)["inputs"]["precip"]["path"]).sel(site=OLDEST)
    assert_allclose(rain.dropna("time"), providers.ceara[OLDEST].dropna())
    assert len(providers.asked(OLDEST)) > 2


def test_a_service_that_has_no_rain_for_anyone_is_not_believed(providers):
    providers.faults += [("ana.gov", ana_error())] * 40
    assert "no rain for any" in failure(ANA) and not kept(ANA)


def test_ana_is_waited_for_and_a_second_try_asks_only_for_the_rest(providers):
    last = ana.gauges().index[-1]
    busy = [Reply(status=429, headers={"Retry-After": "9"}), *[Reply(status=429)] * 5]
    providers.faults += [(last, reply) for reply in busy]
    said = failure(ANA)
    assert f"HTTP 429, at {last}" in said and "closure" not in said and "hidroweb" in said
    assert providers.pauses[-5:-3] == [9, download.RATE_LIMIT_PAUSE]
    providers.requests.clear()
    fetched(ANA)
    assert len(providers.requests) == len(providers.asked(last)) == 1


def test_hidrowebs_files_are_the_route_by_hand(providers, tmp_path):
    days = ";".join(ana_replies.DAYS)
    lines = [f"{int(OLDEST)};1;01/{month:02d}/1990;{month};1;{';' * 30}" for month in range(1, 13)]
    header = f"EstacaoCodigo;NivelConsistencia;Data;Total;TotalStatus;{days}"
    (tmp_path / "a_Chuvas.csv").write_text("\n".join([header, *lines]))
    data = own.load(fetched(ANA, precip={"path": str(tmp_path / "*Chuvas*.csv")})["inputs"]).data
    assert data.precip.sum() == 78 and data.lon == ALL_ANA.lon[OLDEST] and not providers.requests


def test_snirh_names_each_series_from_the_request(providers):
    data = own.load(fetched(SNIRH)["inputs"]).data
    expected = providers.portugal[["RG01", "RG02", "RG07"]]
    assert_allclose(data.precip.to_pandas().reindex(expected.index), expected)
    assert data.lat.sel(site="RG07") == 41.5008 and min(providers.pauses) > 4


def test_snirhs_refusal_stops_us_at_once(providers):
    providers.faults.append(("snirh", Reply(PAGE, 403)))
    assert "only requests from Portugal" in failure(SNIRH) and len(providers.requests) == 1


def test_an_empty_gauge_is_named_and_the_offered_cure_works(providers):
    providers.lasting.append(("920685882", imitations.snirh_reply({})))
    said = failure(SNIRH)
    assert "RG02 (its reply is empty" in said
    pattern = said.split("'precip=")[1].split("'")[0]
    data = own.load(fetched(SNIRH, precip={"path": pattern})["inputs"]).data
    assert data.site.values.tolist() == ["RG01", "RG07"]


def test_isimip_gives_the_sites_own_cell_in_millimetres(providers):
    inputs = fetched(ISIMIP)["inputs"]
    data = own.load(inputs, daily=True).data.squeeze("site")
    expected = pd.concat(imitations.gswp3_rain(year, -70.75) for year in range(1901, 2011, 10))
    assert_allclose(data.precip, expected, rtol=1e-6)
    assert data.time.size == 40_177 and data.group == "South America" and data.lat == -53.25
    assert providers.pauses.count(isimip.POLL_SECONDS) == 2


def test_era5_is_averaged_over_our_cells_and_no_key_is_kept(providers, tmp_path, capsys):
    providers.faults += [
        ("/jobs/7", as_json({"status": "running"})),
        ("/jobs/7", as_json({"title": "Rate limit exceeded. Please wait 17 seconds."}, 429)),
    ]
    settings = fetched(ERA5)
    soil = own.load(settings["inputs"]).data.soil.isel(lat=8, lon=15)
    layer = xr.load_dataset(providers.era5_file).swvl1
    inside = (abs(layer.latitude - soil.lat) < 1) & (abs(layer.longitude - soil.lon) < 1)
    assert_allclose(soil, 100 * layer.where(inside).mean(["latitude", "longitude"]), rtol=1e-5)
    assert inside.sum() == 4 and download.RATE_LIMIT_PAUSE in providers.pauses
    assert "dronelib" in providers.asked("execution")[0]["User-Agent"]
    assert "PRIVATE-TOKEN" not in providers.asked("objects")[0]
    written = [path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()]
    assert not any(KEY.encode() in each for each in written) and KEY not in capsys.readouterr().err

    finer = fetched(ERA5, precip={"path": "theirs.nc"})
    assert finer["inputs"]["soil"]["variable"] == era5.TOP_METRE and "period" not in finer


def test_our_rain_stops_before_its_unsound_years(providers, observed):
    assert fetched(ERA5)["period"] == [1961, 2012]


def test_a_job_in_the_queue_is_not_submitted_twice(providers):
    providers.faults += [("objects", Reply(status=404))]
    assert "HTTP 404" in failure(ERA5)
    fetched(ERA5)
    assert len(providers.asked("execution")) == 1


def test_a_missing_client_a_missing_key_and_a_wrong_key_each_get_their_cure(
    providers, monkeypatch, tmp_path
):
    monkeypatch.setenv("ECMWF_DATASTORES_KEY", "a-wrong-secret")
    assert "not accept your key" in (said := failure(ERA5)) and "secret" not in said
    for name in ("ECMWF_DATASTORES_KEY", "CDSAPI_KEY"):
        monkeypatch.delenv(name, raising=False)
    for name in ("ECMWF_DATASTORES_RC_FILE", "CDSAPI_RC"):
        monkeypatch.setenv(name, str(tmp_path / name))
    assert "needs your key" in failure(ERA5)
    (tmp_path / "CDSAPI_RC").write_text(f"url: {era5.API}\nkey: {KEY}\n")
    assert era5._key() == KEY
    monkeypatch.setitem(sys.modules, "ecmwf.datastores", None)
    assert "pip install" in failure(ERA5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda file: file.sel(time=slice("1979", None)), "lacks months"),
        (lambda file: file.sel(lon=slice(100, None)), "covers"),
        (lambda file: file.drop_vars("swvl3"), "swvl1"),
    ],
)
def test_another_file_of_era5_is_refused(providers, tmp_path, change, cause):
    providers.faults.append(("objects", Reply(imitations.era5_file(tmp_path, 2, change))))
    assert cause in failure(ERA5) and not kept(ERA5)


DECADES = [f"pr_gswp3_{year}_{year + 9}.nc4" for year in range(1901, 1961, 10)]
OTHER_GAUGE = imitations.ana_month("00999999", pd.Timestamp("1950-03-01"), 1)
ONE_MONTH = {pd.Timestamp("1950-03-01"): 1}
FAILED = as_json({"status": "finished", "meta": {"errors": {"a.nc4": "timeout"}}, "file_url": "x"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("study", "request_", "reply", "cause"),
    [
        *((study, host, Reply(PAGE), "web page") for study, host in [(CRU, "cru"), (ANA, "ana")]),
        *((study, ".", Reply(PAGE), "Em manutencao") for study in (SNIRH, ISIMIP)),
        *((study, ".", Reply(), "empty") for study in (CRU, ANA, SNIRH, ISIMIP)),
        (CRU, ".", Reply(status=404), "HTTP 404"),
        (CRU, ".", Reply(b"no gzip"), "not gzip"),
        (CRU, ".", Reply(status=429, headers={"Retry-After": "3600"}), "60 minutes"),
        (ANA, ".", Reply(b"Servico desativado"), "not XML"),
        (ANA, ".", ana_error("Timeout expired"), "Timeout expired"),
        (ANA, ".", Reply(imitations.ana_reply(OTHER_GAUGE)), "got gauge '999999'"),
        (SNIRH, ".", Reply(b"Erro"), "no table"),
        (SNIRH, ".", imitations.snirh_reply(ONE_MONTH, "OTHER (09Z/01G)"), "got gauge 09Z/01"),
        (SNIRH, ".", lambda x: replace(x, body=x.body[:900]), "cut off"),
        (SNIRH, ".", lambda x: Reply(x.body.replace(b"mensal", b"anual")), "no rain"),
        (ISIMIP, "page=2", as_json({"results": []}), "[2001]"),
        (ISIMIP, "v2$", as_json({"errors": {"paths": ["x was not found"]}}, 400), "was not found"),
        (ISIMIP, r"v2/\d", as_json({"status": "not found"}, 404), "HTTP 404"),
        (ISIMIP, r"v2/\d", as_json({"status": "failed"}), "'failed'"),
        (ISIMIP, r"v2/\d", FAILED, "timeout"),
        (ISIMIP, "zip", Reply(b"PK"), "not a whole zip"),
        (ERA5, "execution", as_json({"title": "cost limits exceeded"}, 403), "several files"),
        (ISIMIP, "zip", lambda _: Reply(imitations.cutout([], 0, 0, {"a": "lost"})), "lost"),
        (ISIMIP, "zip", lambda _: Reply(imitations.cutout(DECADES, -53.25, -70.75)), "wrong cell"),
        (ISIMIP, "zip", lambda _: Reply(imitations.cutout(DECADES[1:2], -70.75, -53.25)), "3,652"),
        (ERA5, "execution", as_json({"title": "required licences not accepted"}, 403), "accept"),
        (ERA5, "execution", Reply(PAGE), "web page"),
        (ERA5, "jobs/7", as_json({"status": "dismissed"}), "dismissed"),
        (ERA5, "objects", Reply(PAGE), "web page"),
    ],
)
def test_a_wrong_reply_gets_its_cause_and_is_not_kept(providers, study, request_, reply, cause):
    providers.lasting.append((request_, reply))
    assert cause in failure(study) and not kept(study)


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="no recorded replies")
def test_the_checks_know_the_providers_recorded_replies(tmp_path):
    assert ana_replies.months_of(SAMPLES / "ana/asmx_no_data.xml", "02549127") == []
    with pytest.raises(OSError, match="a river's record"):
        ana_replies.months_of(SAMPLES / "ana/asmx_serie_levels_cut.xml", "83800002")
    with pytest.raises(OSError, match="its reply is empty"):
        snirh._check("19B/01H", SAMPLES / "snirh/series_empty.csv")
    with pytest.raises(OSError, match="another version"):
        cru._region(SAMPLES / "cru/cru_ts4.04.1901.2019.pre.dat.nc")

    rows = pd.read_csv(SAMPLES / "ana/rain_fields_542004.csv", dtype=str)
    root = ET.Element("DataTable")
    for _, row in rows.assign(EstacaoCodigo="542004").iterrows():
        month = ET.SubElement(root, "SerieHistorica")
        for tag, text in row.dropna().items():
            ET.SubElement(month, tag).text = text
    ET.ElementTree(root).write(tmp_path / "00542004.xml")
    ana._write_export(store.Store("ANA"), [tmp_path / "00542004.xml"], tmp_path / "export.csv")
    rain = read_series(tmp_path / "export.csv").sel(time=slice("2002-01", "2002-03"))
    assert rain.values.ravel().tolist() == [294.5, 210.5, 237.5]


def test_one_providers_failure_leaves_the_others_and_nothing_falls_back(providers):
    providers.faults.append(("snirh", Reply(status=403)))
    run = plan.make([SNIRH, ANA], data="original")
    assert list(run.parameters) == run.reviewed == [ANA] and "Portugal" in run.failures
    assert run.parameters[ANA]["period"] == [1911, 2018] and run.parameters[ANA]["original"]
    assert run.parameters[ANA]["data"] == "synthetic" and "REHEARSAL" in run.notice
    assert run.out == HOME / "build" / "original-rehearsal"
    with pytest.raises(ValueError, match="no provider"):
        plan.make(["kendall_msdi"], data="original")


def test_a_rehearsal_never_serves_a_real_run(providers, monkeypatch):
    fetched(SNIRH)
    monkeypatch.delenv("DRONELIB_PROVIDERS")
    shutil.copytree(sources.cache_folder() / "rehearsal", sources.cache_folder() / "original")
    with pytest.raises(ValueError, match="DRONELIB_OFFLINE forbids"):
        plan.make([SNIRH], data="original")


def test_an_archived_cache_is_a_mirror_and_is_verified(providers, monkeypatch, tmp_path):
    with pytest.raises(SystemExit, match="0"):
        main(["fetch", "--original", "2", "--to", str(tmp_path / "archive")])
    monkeypatch.setenv("DRONELIB_MIRROR", str(tmp_path / "archive"))
    monkeypatch.setenv("DRONELIB_CACHE", str(tmp_path / "another"))
    (tmp_path / "archive/rehearsal/SNIRH/RG07.csv").write_text("edited")
    providers.requests.clear()
    fetched(SNIRH)
    assert len(providers.requests) == len(providers.asked("920685744")) == 1


def test_a_redirect_takes_the_detour_and_leaves_the_key_behind(providers):
    providers.faults.append(
        ("a.example", Reply(status=302, headers={"Location": "https://b.example/"}))
    )
    with store.Store("any").client as client:
        client.get("https://a.example/")
    assert [target for target, _ in providers.requests] == ["/a.example/", "/b.example/"]
    moved = SimpleNamespace(url="https://b.example/", headers={"PRIVATE-TOKEN": KEY})
    client.trust_env = False
    client.rebuild_auth(moved, SimpleNamespace(request=SimpleNamespace(url="https://a.example/")))
    assert not moved.headers


def test_a_full_cache_stops_all_the_studies(providers, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(FullDiskError, match="Free some space"):
        originals.gather({SNIRH: {}, ANA: {}})
    assert not providers.asked("ana.gov")


@pytest.mark.slow
def test_a_rehearsed_study_is_marked_synthetic_and_names_no_substitute(
    tmp_path, monkeypatch, capsys
):
    with imitations.Providers(tmp_path) as providers:  # with all 45 gauges
        monkeypatch.setenv("DRONELIB_PROVIDERS", providers.address)
        monkeypatch.setenv("DRONELIB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setitem(originals.PROVIDERS, SNIRH, replace(snirh.PROVIDER, pace=0))
        providers.faults.append(("crudata", Reply(status=404)))
        words = ["--quick", "--data", "original", "--set", "draws=50"]
        with pytest.raises(SystemExit, match="2"):
            main(["reproduce", SNIRH, CRU, *words, "--out", str(tmp_path / "out")])
    assert "did not run" in (said := capsys.readouterr().err) and "HTTP 404" in said
    results = tmp_path / "out" / "results"
    assert set(pd.read_csv(results / "claims.csv").verdict) == {"not-tested"}
    assert "original-data" not in set(pd.read_csv(results / "scorecard.csv").basis)
    assert "SYNTHETIC" in (results / SNIRH / "skill.csv").read_text("utf-8")
    assert "rehearsal" in (tmp_path / "out/report/results/moved.html").read_text("utf-8")
    assert len(json.loads((results / SNIRH / "provenance.json").read_text())["fetched"]) == 45
    pages = [*results.rglob("*.*"), *(tmp_path / "out").glob("*/*/notebook.ipynb")]
    for page in pages:
        text = page.read_text("utf-8")
        if page.name != "manifest.json":  # which has the entries for every kind of record
            assert "mean for the mainland" not in text and "end by 2005" not in text, page
    assert np.isfinite(pd.read_csv(results / SNIRH / "thresholds.csv").moderate).sum() == 45
