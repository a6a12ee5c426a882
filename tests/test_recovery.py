"""Trying a fetch again must be able to succeed, and one bad part must not cost the rest."""

import hashlib
import json
import shutil
from dataclasses import replace

import fetching
import imitations
import numpy as np
import pandas as pd
import pytest
from fetching import ALL_ANA, ANA, CRU, ERA5, ISIMIP, OLDEST, SNIRH, failure, fetched, kept
from imitations import Reply, ana_month, ana_reply, as_json
from numpy.testing import assert_allclose

from dronelib import read_series
from dronelib.data import own, sources
from dronelib.data.providers import ana, ana_replies, era5, isimip, originals, parts, store
from dronelib.workflow.cli import main

server, providers = fetching.server, fetching.providers
MISHAPS = {
    "dropped": None,
    "not found": Reply(status=404),
    "garbled": Reply(b"Internal error"),
    "cut short": lambda reply: replace(reply, cut_at=12, headers={"Content-Length": None}),
}
MARCH = pd.Timestamp("1950-03-01")


def status_of(*words):
    with pytest.raises(SystemExit) as ended:
        main(["fetch", *words])
    return ended.value.code


def files_in_cache():
    """A zip has the time of its making, and a record has that of its arrival."""
    return {
        path.name: "" if path.suffix in (".zip", ".json") else sources.checksum(path)
        for path in sources.cache_folder().rglob("*")
        if path.is_file() and path.name != ".lock"
    }


@pytest.mark.slow
@pytest.mark.parametrize("mishap", MISHAPS)
@pytest.mark.parametrize("study", [CRU, ANA, SNIRH, ISIMIP, ERA5, "the pinned sources"])
def test_whichever_request_fails_once_the_same_command_ends_with_the_same_files(
    providers, monkeypatch, study, mishap
):
    words = ["--original", study]
    monkeypatch.setattr(isimip, "BATCHES", [range(1901, 1921, 10)])
    monkeypatch.setitem(originals.PROVIDERS, ERA5, replace(era5.PROVIDER, settings=lambda *_: {}))
    if study == "the pinned sources":
        listed = [
            sources.Source(x, f"{providers.address}/pinned.example/{x}", digest)
            for x in "ab"
            for digest in [hashlib.sha256(f"/{x}".encode() * 500).hexdigest()]
        ]
        monkeypatch.setattr(sources, "registry", lambda: {"made up": listed})
        monkeypatch.setenv("DRONELIB_OFFLINE", "0")  # their addresses are on loopback
        words = []
    assert status_of(*words) == 0
    expected, requests = files_in_cache(), len(providers.requests)
    assert expected and requests
    for number in range(1, requests + 1):
        shutil.rmtree(sources.cache_folder())
        providers.requests.clear()
        providers.failing = {number: MISHAPS[mishap]}
        assert status_of(*words) == 0 or status_of(*words) == 0, number
        assert files_in_cache() == expected, number


def stop_with_a_job(providers):
    providers.faults.append(("objects", Reply(status=418)))
    assert str(originals.store_of(ERA5).folder / ".job") in failure(ERA5)


@pytest.mark.parametrize(
    "fault",
    [
        ("/results", as_json({"title": "results expired"}, 404)),
        ("/jobs/7", as_json({"title": "job not found"}, 404)),
        ("objects", Reply(status=404)),
        ("objects", Reply(b"no NetCDF")),
    ],
)
def test_an_expired_job_is_submitted_again(providers, fault):
    stop_with_a_job(providers)
    providers.faults.append(fault)
    fetched(ERA5, precip={"path": "theirs.nc"})
    assert len(providers.asked("execution")) == 2


def test_lost_polls_and_an_outage_do_not_cost_the_place_in_the_queue(providers):
    stop_with_a_job(providers)
    providers.lasting.append(("/jobs/7", Reply(status=503)))
    assert "503" in failure(ERA5)
    providers.lasting.clear()
    running = as_json(
        {"status": "running", "links": [{"rel": "self", "href": f"{era5.API}/jobs/7"}]}
    )
    providers.faults += [("/jobs/7", reply) for reply in (None, running, running, None, Reply())]
    fetched(ERA5, precip={"path": "theirs.nc"})
    assert len(providers.asked("execution")) == 1


def test_a_job_that_is_too_long_for_the_server_is_split(providers):
    providers.most_paths = 2
    providers.faults += [(r"\.zip", lambda reply: reply), *[(r"\.zip", Reply(status=418))] * 4]
    assert "HTTP 418" in failure(ISIMIP)
    rain = read_series(fetched(ISIMIP)["inputs"]["precip"]["path"], daily=True)[:, 0]
    expected = pd.concat(imitations.gswp3_rain(year, -70.75) for year in range(1901, 2011, 10))
    assert_allclose(rain, expected, rtol=1e-6)
    assert sum(name.endswith(".zip") for name in kept(ISIMIP)) == len(isimip.BATCHES)


def test_a_site_that_isimip_cannot_cut_leaves_the_others(providers, monkeypatch):
    monkeypatch.setattr(isimip, "BATCHES", [range(1901, 1911, 10)])
    monkeypatch.setattr(isimip, "SITES", fetching.ALL_SITES.loc[["Miami", "Tucson"]])
    failed = as_json({"status": "failed"})
    providers.faults += [("v2$", failed), ("v2$", lambda reply: reply), ("v2$", failed)]
    path = failure(ISIMIP).split("precip=")[1].split(". What")[0]
    data = own.load(fetched(ISIMIP, precip={"path": path})["inputs"], daily=True).data
    assert data.site.values.tolist() == ["Tucson"]


def test_impossible_values_are_screened_out_and_listed(providers):
    months = [ana_month(OLDEST, MARCH + pd.DateOffset(months=n), 10) for n in range(5)]
    months[0] = months[0].replace("<Chuva02>0", "<Chuva02>-1")
    months[1] = months[1].replace("<Total>10", "<Total>8880")
    months[2] = months[2].replace("<Total>10", "<Total>898").replace("<Chuva02>0", "<Chuva02>888")
    months.append(months[3].replace(">10<", ">11<"))
    providers.faults.append((OLDEST, Reply(ana_reply("".join(months)))))
    precip = fetched(ANA)["inputs"]["precip"]
    rain = read_series(precip["path"]).sel(site=OLDEST, time=slice("1950-03", "1950-07"))
    assert_allclose(rain, [10, 10, np.nan, np.nan, 10])
    said = " ".join(precip["notes"])
    assert f"{OLDEST} 1950-03 Chuva02 '-1', {OLDEST} 1950-04 Total '8880'" in said
    assert f"1950-06 at {OLDEST}" in said


def test_the_usual_reply_is_counted_without_a_tree_and_a_damaged_one_is_not(tmp_path, monkeypatch):
    whole = ana_reply("".join(ana_month(OLDEST, MARCH, 10, level) for level in (1, 2)))
    (reply := tmp_path / "a.xml").write_bytes(whole.replace(b"</Chuva02>", b"", 1))
    with pytest.raises(OSError, match="not XML"):
        ana_replies.count_months(reply, OLDEST)
    reply.write_bytes(whole)
    monkeypatch.delattr(ana_replies, "months_of")
    assert ana_replies.count_months(reply, OLDEST) == 2


@pytest.fixture
def neighbours(monkeypatch):
    """Three gauges of one place and age."""
    listed = ALL_ANA.iloc[[0, 500, 900]].assign(lon=-39.3, lat=-5.1, opened=1980.0, closed=np.nan)
    monkeypatch.setattr(ana, "gauges", lambda: listed)
    return listed.index


def test_a_gauge_that_always_fails_is_recorded_and_asked_for_next_time(
    providers, neighbours, monkeypatch
):
    providers.lasting.append((neighbours[0], Reply(status=500)))
    precip = fetched(ANA)["inputs"]["precip"]
    assert f"failed for 1 gauge(s): {neighbours[0]}" in precip["notes"][1]
    assert neighbours[0] in providers.requests[-1][0]
    record = originals.store_of(ANA).folder / ana.LACKING
    assert json.loads(record.read_text()) == {neighbours[0]: "HTTP 500"}

    providers.lasting[0] = "ana.gov", Reply(status=429)  # so the service as a whole is out
    assert fetched(ANA)["inputs"]["precip"] == precip
    providers.lasting.clear()
    assert read_series(fetched(ANA)["inputs"]["precip"]["path"]).site.size == 3
    assert not record.exists()


def test_a_region_that_lacks_most_of_its_gauges_stops_the_study(providers, neighbours):
    providers.lasting.append(("|".join(neighbours[:2]), Reply(status=500)))
    said = failure(ANA)
    assert "most of the gauges of HR08" in said and "closure" not in said
    path = said.split("precip=")[1].split(". What")[0]
    assert own.load(fetched(ANA, precip={"path": path})["inputs"]).data.site == [neighbours[2]]


def test_an_outage_stops_us_early_but_a_run_of_bad_parts_blocks_nothing(providers):
    shelf, asked = store.Store("any"), []
    names = [f"part {n}" for n in range(parts.MOST_IN_A_ROW + 5)]

    def ask(part):
        asked.append(part)
        if part in names[: parts.MOST_IN_A_ROW]:
            raise OSError("broken")

    with pytest.raises(parts.StoppedError, match="in a row"):
        parts.ask_for_each(shelf, names, ask)
    assert len(asked) == parts.MOST_IN_A_ROW
    assert len(parts.ask_for_each(shelf, names, ask)) == parts.MOST_IN_A_ROW
    assert set(asked) == set(names)


def test_a_kept_reply_that_cannot_be_read_is_asked_for_again(providers):
    fetched(SNIRH)
    shelf = originals.store_of(SNIRH)
    shelf.scratch("x").write_bytes(imitations.snirh_reply({MARCH: -5}).body)
    shelf.keep("RG02.csv", shelf.scratch("x"))
    providers.requests.clear()
    assert "RG02.csv" in failure(SNIRH) and not providers.requests
    fetched(SNIRH)
    assert len(providers.requests) == 1


def test_a_derived_file_is_made_again_when_anything_behind_it_changes(providers, tmp_path):
    shelf, made = store.Store("any"), []
    shelf.folder.mkdir(parents=True)
    (part := tmp_path / "part").write_text("a")

    def derive(how):
        def write(target):
            made.append(target.write_text(part.read_text() + how))
            return []

        return shelf.derive("whole", [part], write, how=how).read_text()

    assert [derive("1"), derive("1"), derive("2"), len(made)] == ["a1", "a1", "a2", 2]
    part.write_text("b")
    assert derive("2") == "b2"
    (shelf.folder / "whole").write_text("edited")
    assert derive("2") == "b2"
