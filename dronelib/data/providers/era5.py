"""ERA5's monthly soil water over China, from the Copernicus Climate Data Store.

ECMWF's own client submits and follows the job, over our session. The user's key is never printed
or written.
"""

import logging
import os
import re
import time
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import requests
import xarray as xr

from dronelib.data import china
from dronelib.data.download import DownloadError, patiently
from dronelib.data.providers.provider import (
    Inputs,
    Provider,
    ProviderError,
    noted,
    require_months,
    write_netcdf,
)
from dronelib.data.providers.store import Store
from dronelib.data.series import read_variable
from dronelib.data.sources import SourceError
from dronelib.methods.geography.grids import cell_edges
from dronelib.storage import FullDiskError, write

API = "https://cds.climate.copernicus.eu/api"
DATA_SET = "reanalysis-era5-single-levels-monthly-means"
PAGE = f"https://cds.climate.copernicus.eu/datasets/{DATA_SET}"
YEARS = range(1961, 2019)
NORTH, WEST, SOUTH, EAST = AREA = [55.25, 69.75, 14.75, 140.25]
"""The grid of CN05.1."""
REQUEST = {
    "product_type": ["monthly_averaged_reanalysis"],
    "variable": [f"volumetric_soil_water_layer_{layer}" for layer in (1, 2, 3)],
    "year": [str(year) for year in YEARS],
    "month": [f"{month:02d}" for month in range(1, 13)],
    "time": ["00:00"],
    "area": AREA,
    "data_format": "netcdf",
    "download_format": "unarchived",
}
TOP_METRE = "7*swvl1 + 21*swvl2 + 72*swvl3"
"""The layers' shares of water, times their thickness in cm."""
KEPT = "era5_soil_water.nc"
PART, JOB = f"{KEPT}.part", ".job"
"""What has arrived of the file, and the number of the job that makes it."""
GONE = (400, 403, 404, 410, 422)
"""The statuses for a job, or its file, that has expired or was never this user's."""
POLL_SECONDS = (1, 60)
"""The first pause between two looks at a job, and the longest."""


def _key() -> str:
    """From wherever ECMWF's two clients keep it."""
    try:
        from ecmwf.datastores import config
    except ImportError as error:
        raise ProviderError(
            "it needs ECMWF's client, which is not installed. Run `pip install "
            "ecmwf-datastores-client`, or install dronelib with its extra `era5`"
        ) from error
    if key := os.environ.get("ECMWF_DATASTORES_KEY") or os.environ.get("CDSAPI_KEY"):
        return key.strip()
    for file in (None, os.environ.get("CDSAPI_RC", "~/.cdsapirc")):
        try:
            return config.read_config(file)["key"]
        except (OSError, KeyError, ValueError):
            continue
    raise ProviderError(
        "it needs your key, which is free. Register at https://cds.climate.copernicus.eu, and "
        "set ECMWF_DATASTORES_KEY to the key, or save it in ~/.ecmwfdatastoresrc or ~/.cdsapirc"
    )


def _status(error: Exception) -> int:
    """The HTTP status behind an error of ours or of ECMWF's client; zero if there is none."""
    if isinstance(error, DownloadError):
        return error.status
    return getattr(getattr(error, "response", None), "status_code", 0)


def _is_lost(error: Exception) -> bool:
    """Whether an error shows that a job has failed, has expired or is unknown."""
    from ecmwf.datastores.processing import ProcessingFailedError

    return isinstance(error, ProcessingFailedError | ProviderError) or _status(error) in GONE


def _follow(store: Store, job: Any) -> None:
    """Wait for a job, and keep its file. That comes through our client, which resumes a cut one."""
    pause, part = float(POLL_SECONDS[0]), store.folder / PART
    while not patiently(lambda: job.results_ready):
        store.tell(f"the job is {job.last_status}; if you stop, the next try goes on with it")
        time.sleep(pause)
        pause = min(1.5 * pause, POLL_SECONDS[1])
    store.resume(patiently(lambda: job.get_results().location), part)
    try:
        _soil(part)
    except (ProviderError, ValueError) as error:
        part.unlink()
        raise ProviderError(str(error).removeprefix(f"{PART}: ")) from error
    store.keep(KEPT, part, url=f"{API}/retrieve/v1/processes/{DATA_SET}", request=REQUEST)
    (store.folder / JOB).unlink()


def _run_job(store: Store, key: str) -> None:
    """Go on with the job of an earlier try, since one can queue for hours; else submit one."""
    from ecmwf.datastores import Client

    client = Client(API, key, progress=False, maximum_tries=1, session=store.client)
    noted_job = store.folder / JOB
    if number := noted_job.read_text("utf-8", "replace").strip() if noted_job.exists() else "":
        try:
            return _follow(store, patiently(lambda: client.get_remote(number)))
        except Exception as error:
            if not _is_lost(error):
                raise
            store.tell("the earlier job has failed or expired, so we submit another", at_once=True)
    for stale in (noted_job, store.folder / PART):  # another job's bytes may differ
        stale.unlink(missing_ok=True)
    job = client.submit(DATA_SET, REQUEST)
    write(noted_job, job.request_id)
    _follow(store, job)


def _explained(error: Exception) -> str:
    said = " ".join(str(error).split())
    if _status(error) == 401:
        return f"it does not accept your key ({said}). Copy the key again from your profile there"
    if _status(error) == 403 and re.search("licen[cs]e", said, re.I):
        return f"it refused ({said}). Log in, and accept the data set's licence at {PAGE}"
    if _status(error) == 403 and re.search("cost limit|too large", said, re.I):
        return (
            f"it finds our request too large ({said}). Download the years by hand in several "
            "files, and give them all, as in --input 'soil=FOLDER/*.nc'"
        )
    if isinstance(error, requests.JSONDecodeError):
        return "a web page or an empty reply came in place of the job's state"
    return said if isinstance(error, OSError) else f"the job failed: {said}"


def _soil(path: Path) -> xr.DataArray:
    """The top metre's water. It must cover China on ERA5's grid, in every month."""
    soil = read_variable(path, kind="soil", variable=TOP_METRE)
    if set(soil.dims) != {"time", "lat", "lon"}:
        raise ProviderError(f"the file is over {soil.dims}, and not over time and a grid")
    ends = [soil["lat"].max(), soil["lon"].min(), soil["lat"].min(), soil["lon"].max()]
    if not np.allclose(ends, AREA, atol=2):
        raise ProviderError(f"the file covers {list(map(float, ends))}, where we asked for {AREA}")
    require_months(soil, YEARS)
    return soil


def fetch(store: Store) -> None:
    """One job for all years."""
    key = _key()
    logging.getLogger("ecmwf.datastores").setLevel(logging.CRITICAL)  # a server may echo the key
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of its catalogue's news
            _run_job(store, key)
    except FullDiskError:
        raise
    except Exception as error:  # the client has errors of many kinds, and any may quote the key
        text = _explained(error).replace(key, "<your key>").rstrip(".")
        if (store.folder / JOB).exists():
            text += (
                ". The next try goes on with this job if it can, and otherwise submits another. "
                f"To start afresh in any case, delete {store.folder / JOB}"
            )
        raise ProviderError(text) from None


def _on_coarse_grid(soil: Path, rain: xr.DataArray, target: Path) -> list[str]:
    """Average ERA5's cells within each of the rain's."""
    means = _soil(soil)
    for axis in ("lat", "lon"):
        centres = np.sort(rain[axis].values)
        edges = cell_edges(centres)
        means = means.groupby_bins(axis, edges, labels=centres).mean()
        means = means.rename({f"{axis}_bins": axis}).assign_coords({axis: centres})
    write_netcdf(means, "cm", target)
    return ["ERA5's top metre of soil, averaged over each cell of the rain."]


def settings(store: Store, given: Inputs) -> dict[str, Any]:
    """ERA5 beside the user's CN05.1; or else beside ours, at 2° and in its sound years."""
    era5 = store.folder / KEPT
    whole = {"path": str(era5), "variable": TOP_METRE, "notes": ["ERA5's top metre of soil."]}
    if "soil" in given:
        given = given | {"soil": {"variable": TOP_METRE} | given["soil"]}
    if "precip" in given:
        return {"inputs": {"soil": whole} | given}
    try:
        (rain, notes), how = china.rain(), "from the pinned file"
    except SourceError:
        if not store.rehearsal:
            raise
        rain = china.stand_in(np.random.default_rng(0)).data["precip"]
        notes, how = [], "from the stand-in"
    notes.append("This is CN05.1 at 2°. For the paper's 0.25°, give that file as precip.")

    def write_rain(target: Path) -> list[str]:
        write_netcdf(rain.reset_coords(drop=True).rename("precip"), "mm", target)
        return notes

    coarse = store.derive("cn05.1_2deg.nc", [], write_rain, how=how)
    inputs = {"precip": noted(coarse)} | given
    if "soil" not in given:
        averaged = store.derive(
            "era5_2deg.nc", [era5, coarse], partial(_on_coarse_grid, era5, rain)
        )
        inputs["soil"] = noted(averaged)
    last_sound = int(rain["time"].dt.year.where(rain["sound"]).max())
    return {"inputs": inputs, "period": [YEARS[0], last_sound], "year": None}


PROVIDER = Provider(
    name="ERA5",
    what="monthly soil water over China, 1961–2018, from the Copernicus Climate Data Store",
    size="up to 400 MB, in one job; it needs your key",
    time="minutes, or over an hour if the job must queue",
    terms=f"the licence at {PAGE}, which you accept there",
    citation="Hersbach et al. (2020), doi:10.1002/qj.3803; Copernicus Climate Change Service",
    by_hand=f"At {PAGE}, download the volumetric soil water of layers 1 to 3 as NetCDF, for "
    f"{YEARS[0]}–{YEARS[-1]} and {SOUTH}–{NORTH}°N, {WEST}–{EAST}°E, and add --input soil=FILE",
    pace=0.5,
    has_all=lambda store: store.has(KEPT),
    fetch=fetch,
    settings=settings,
    serves="soil",
)
