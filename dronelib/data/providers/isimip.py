"""GSWP3's daily rain at the five sites that the paper on annual minima names, from ISIMIP.

The server cuts each site's cell out of the global files, which have 2.4 GB a decade.
"""

import re
import time
import zipfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data.download import DownloadError, patiently
from dronelib.data.providers import parts
from dronelib.data.providers.provider import (
    Inputs,
    Provider,
    ProviderError,
    noted,
    sites_input,
    write_netcdf,
)
from dronelib.data.providers.store import Store, origin
from dronelib.data.series import read_series

CATALOGUE = "https://data.isimip.org/api/v1/files/"
JOBS = "https://files.isimip.org/api/v2"
PREFIX = "ISIMIP2a/InputData/climate_co2/climate/HistObs/GSWP3/pr_"
SITES = pd.DataFrame(
    {
        "Winnipeg": (-97.25, 49.75, "North America"),
        "Columbus": (-82.75, 39.75, "North America"),
        "Miami": (-80.25, 25.75, "North America"),
        "Tucson": (-110.75, 32.25, "North America"),
        "Punta Arenas": (-70.75, -53.25, "South America"),
    },
    ["lon", "lat", "group"],
).T
"""The centre of the 0.5° cell that holds each city's centre. The paper gives no coordinates."""
BATCHES = [range(1901, 1961, 10), range(1961, 2011, 10)]
"""The first years of each job's decades. The server allows a job three minutes."""
POLL_SECONDS, MOST_POLLS = 4, 450


def _name(site: str, decades: range) -> str:
    return f"{site.replace(' ', '_')}_{decades[0]}_{decades[-1] + 9}.zip"


def _catalogue(store: Store) -> dict[int, dict[str, Any]]:
    """ISIMIP's entry for each decade's file, by its first year."""
    found, page = {}, f"{CATALOGUE}?path={PREFIX}"
    while page:
        listing = patiently(partial(store.client.json, "GET", page))
        for entry in listing.get("results", []):
            if decade := re.search(r"/pr_gswp3_(\d{4})_\d{4}\.nc4?$", entry.get("path", "")):
                found[int(decade[1])] = entry
        page = listing.get("next") or ""
    if absent := [year for decades in BATCHES for year in decades if year not in found]:
        raise ProviderError(f"its catalogue lists no rain of GSWP3 for the decades from {absent}")
    return found


def _cut_out(store: Store, site: str, paths: list[str]) -> tuple[str, dict[str, Any]]:
    """Have the server cut one cell from some files. Gives the result's address, and the request."""
    lon, lat = SITES.loc[site, ["lon", "lat"]]
    box = [round(edge, 2) for edge in (lon - 0.1, lon + 0.1, lat - 0.1, lat + 0.1)]
    request = {"paths": paths, "operations": [{"operation": "cutout_bbox", "bbox": box}]}
    job = store.client.json("POST", JOBS, json=request)
    for _ in range(MOST_POLLS):
        if job.get("status") not in ("queued", "started"):
            break
        store.tell(f"the job for {site} is {job['status']}")
        time.sleep(POLL_SECONDS)
        job = patiently(partial(store.client.json, "GET", job["job_url"]))
    else:
        raise parts.StoppedError(
            f"the job for {site} has not ended after half an hour. Try again later"
        )
    if errors := (job.get("meta") or {}).get("errors"):
        raise ProviderError(f"the job for {site} ended with failures: {str(errors)[:300]}")
    if job.get("status") != "finished" or not job.get("file_url"):
        raise ProviderError(f"the job for {site} has the status {job.get('status')!r}, and no file")
    return job["file_url"], request


def _rain(site: str, decades: range, archive: Path) -> xr.DataArray:
    """The daily rain in a job's zip. It must be of the site's cell, and lack no day."""
    try:
        with zipfile.ZipFile(archive) as zipped:
            names = zipped.namelist()
            failures = zipped.read("errors.json").strip() if "errors.json" in names else b""
    except zipfile.BadZipFile as error:
        raise ProviderError(f"the result for {site} is not a whole zip") from error
    if failures not in (b"", b"{}", b"[]"):
        raise ProviderError(f"the job for {site} ended with failures: {failures[:300]!r}")
    if not any(name.endswith((".nc", ".nc4")) for name in names):
        raise ProviderError(f"the result for {site} holds no NetCDF, but only {names}")
    rain = read_series(archive, daily=True, variable="pr")
    lon, lat = SITES.loc[site, ["lon", "lat"]]
    cells: list[Any] = [
        rain[axis].values.ravel().tolist() if axis in rain.coords else [] for axis in ("lon", "lat")
    ]
    if not all(np.isclose(got, asked).any() for got, asked in zip(cells, (lon, lat), strict=True)):
        raise ProviderError(
            f"the result for {site} is of the wrong cell: longitude {cells[0]} and latitude "
            f"{cells[1]}, where we asked for {lon} and {lat}"
        )
    here = {axis: x for axis, x in [("lon", lon), ("lat", lat)] if axis in rain.dims}
    rain = rain.sel(here, method="nearest").squeeze().reset_coords(drop=True)
    days = pd.date_range(f"{decades[0]}-01-01", f"{decades[-1] + 9}-12-31")
    rain = rain.assign_coords(time=rain["time"].dt.floor("D")).reindex(time=days)
    if lacking := int(rain.isnull().sum()):
        raise ProviderError(f"the result for {site} lacks {lacking:,} of its {len(days):,} days")
    return rain


def _join(store: Store, site: str, decades: range, singles: list[range]) -> None:
    """Put the results of single decades in one zip, as the whole job would have given them."""
    name = _name(site, decades)
    results = [store.folder / _name(site, single) for single in singles]
    with zipfile.ZipFile(store.scratch(name), "w") as whole:
        for result in results:
            with zipfile.ZipFile(result) as zipped:
                for member in zipped.infolist():
                    if member.filename not in whole.namelist():
                        whole.writestr(member, zipped.read(member))
    facts = origin(results[0]) | _checked(site, decades, store.scratch(name))
    facts["request"] = [origin(result)["request"] for result in results]
    store.keep(name, store.scratch(name), **facts)
    for result in results:
        store.forget(result.name)


def _get(store: Store, catalogue: dict[int, dict[str, Any]], site: str, decades: range) -> None:
    """Get a site's decades in one job. If that fails, as by its time limit, get each alone."""
    if store.has(name := _name(site, decades)):
        return
    singles = [range(year, year + 10, 10) for year in decades]
    was_split = any(store.has(_name(site, single)) for single in singles)
    if not was_split:
        try:
            url, request = _cut_out(store, site, [catalogue[year]["path"] for year in decades])
            check = partial(_checked, site, decades)
            return store.get(name, url, check, request=request, **_rights(catalogue))
        except parts.StoppedError:
            raise
        except (ProviderError, ValueError, DownloadError) as error:
            # A 404 is a job, or its file, that the server has lost. It knows a job by its request.
            not_the_job = isinstance(error, DownloadError) and error.status != 404
            if not_the_job or len(decades) == 1:
                raise
            store.tell(f"{error}; we ask for one decade at a time", at_once=True)
    for single in singles:
        _get(store, catalogue, site, single)
    _join(store, site, decades, singles)


def _rights(catalogue: dict[int, dict[str, Any]]) -> dict[str, Any]:
    return {key: catalogue[1901].get(key) for key in ("rights", "terms_of_use")}


def fetch(store: Store) -> None:
    """Look the files up, and run one job at a time."""
    catalogue = _catalogue(store)
    store.tell(f"ISIMIP states these terms: {_rights(catalogue)}", at_once=True)
    jobs = {f"{site} from {each[0]}": (site, each) for site in SITES.index for each in BATCHES}
    if faults := parts.ask_for_each(
        store, list(jobs), lambda job: _get(store, catalogue, *jobs[job])
    ):
        text = f"we have no rain for {parts.listed(faults)}"
        if whole := SITES.index.drop([jobs[job][0] for job in faults]).tolist():
            some = _derived(store, "gswp3_some_sites.nc", whole)
            text += f". To go on with the other sites, add --input precip={some}"
        raise ProviderError(text)


def _checked(site: str, decades: range, archive: Path) -> dict[str, Any]:
    return {"days": _rain(site, decades, archive).size}


def _daily(store: Store, sites: list[str], target: Path) -> list[str]:
    series = [
        xr.concat([_rain(site, each, store.folder / _name(site, each)) for each in BATCHES], "time")
        for site in sites
    ]
    write_netcdf(xr.concat(series, pd.Index(sites, name="site")), "mm", target)
    return [
        f"GSWP3 at {len(sites)} of the paper's 23 sites: those that its text names. It gives no "
        "coordinates, so we take the cell that holds each city's centre."
    ]


def _names(sites: Iterable[str]) -> list[str]:
    return [_name(site, decades) for site in sites for decades in BATCHES]


def _derived(store: Store, name: str, sites: list[str]) -> Path:
    """One file with the daily rain of these sites."""
    results = [store.folder / each for each in _names(sites)]
    return store.derive(name, results, partial(_daily, store, sites))


def settings(store: Store, given: Inputs) -> dict[str, Any]:
    """The daily rain and the sites. Of global files that were brought by hand, the sites pick."""
    inputs = {"sites": sites_input(store, SITES)} | given
    if "precip" not in given:
        inputs["precip"] = noted(_derived(store, "gswp3_sites.nc", SITES.index.tolist()))
    return {"inputs": inputs}


PROVIDER = Provider(
    name="ISIMIP",
    what="daily rain of GSWP3, 1901–2010, at the five sites that the paper names",
    size="about 15 MB, in 10 jobs on their server",
    time="about ten minutes",
    terms="ISIMIP's terms of use; we show and record those that its catalogue states",
    citation="Lange and Büchner (2020), doi:10.48364/ISIMIP.886955; Kim (2017)",
    by_hand=f"Download the eleven files {PREFIX}gswp3_*.nc4, about 26 GB, from "
    "https://files.isimip.org/, and add --input 'precip=FOLDER/pr_gswp3_*.nc4'",
    pace=1,
    has_all=lambda store: all(map(store.has, _names(SITES.index))),
    fetch=fetch,
    settings=settings,
)
