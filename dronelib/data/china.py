"""CN05.1 monthly rain on a 2° grid over China, with the nearest GHCN station's temperature."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data import outlines, sources, synthetic
from dronelib.data.records import Records, from_table, month_starts
from dronelib.methods.geography.distances import great_circle_km
from dronelib.methods.geography.regions import grid_points

STATION_YEARS = (1970, 2012)
MIN_DAYS = 20
BASE_YEARS = (1961, 2012)
"""The years against which the others are screened."""
REPEAT = 0.65
"""Weather does not make two years' anomaly maps correlate as closely as this."""


def _station(path: Path) -> pd.Series:
    """Monthly mean temperature; NaN where days are few or an extreme is impossible."""
    rows = pd.read_csv(path).query("@STATION_YEARS[0] <= YEAR <= @STATION_YEARS[1]")
    low, high = (rows[f"{name}_SUM"] / rows[f"{name}_ENTRY_COUNT"] for name in ("TMIN", "TMAX"))
    enough = (rows[["TMIN_ENTRY_COUNT", "TMAX_ENTRY_COUNT"]] >= MIN_DAYS).all(axis=1)
    possible = (rows[["TMIN_MIN", "TMIN_MAX", "TMAX_MIN", "TMAX_MAX"]].abs() < 60).all(axis=1)
    mean = ((low + high) / 2).where(enough & possible & (low <= high))
    return mean.set_axis(month_starts(rows["YEAR"], rows["MONTH"]))


def _screen(precip: xr.DataArray) -> tuple[int, str]:
    """The first year whose map of anomalies nearly repeats another year's, and a note of all."""
    annual = precip.groupby("time.year").sum(skipna=False).stack(cell=["lat", "lon"]).dropna("cell")
    base = annual.sel(year=slice(*BASE_YEARS))
    anomaly = ((annual - base.mean("year")) / base.std("year")).to_pandas()
    likeness = anomaly.T.corr().mask(np.eye(len(anomaly), dtype=bool))
    odd = likeness.index[likeness.max() > REPEAT]
    among, before = likeness.loc[odd, odd], likeness.loc[: BASE_YEARS[1], : BASE_YEARS[1]]
    return odd[0], (
        f"The rain is not homogeneous. The anomaly maps of {', '.join(map(str, odd))} correlate "
        f"at {among.min(axis=None):.2f}–{among.max(axis=None):.2f}, where no two years up to "
        f"{BASE_YEARS[1]} pass {before.max(axis=None):.2f}. The record is marked as unsound from "
        f"{odd[0]}."
    )


def rain() -> tuple[xr.DataArray, list[str]]:
    """Monthly totals in the complete cells, with the coordinate `sound`; and notes of both."""
    with xr.open_dataset(sources.file("china", "CN05.1_2deg_Pre_1961_2018_month.nc")) as file:
        rate = file["pre"].load().astype(float).drop_attrs()
    rate = rate.assign_coords(time=month_starts(rate.time.dt.year, rate.time.dt.month))
    complete = rate.notnull().all("time")
    precip = (rate * rate.time.dt.days_in_month).where(complete, drop=True)
    unsound, screened = _screen(precip)
    summed = (
        f"Rain in mm/day became monthly totals. {int(complete.sum())} cells are complete; "
        f"{int((rate.notnull().any('time') & ~complete).sum())} incomplete cell was dropped."
    )
    sound = ("time", (precip.time.dt.year < unsound).values)
    return precip.assign_coords(sound=sound), [summed, screened]


def load() -> Records:
    """`precip` and `temperature` over (time, lat, lon).

    The coordinate `sound` is false from the first year that fails the screen for homogeneity,
    since modelled soil water would carry that year's fault into the later ones.
    """
    paths, (precip, (summed, screened)) = sources.files("china"), rain()
    stations = from_table(
        pd.DataFrame(
            {name[:11]: _station(path) for name, path in paths.items() if name.startswith("CHM")}
        )
    )
    features = json.loads(paths["matched_stations.geojson"].read_text("utf-8"))["features"]
    position = {each["properties"]["ID"]: each["geometry"]["coordinates"] for each in features}
    places = synthetic.sites(*np.transpose([position[site] for site in stations["site"].values]))
    cells = precip.isel(time=0, drop=True).stack(cell=["lat", "lon"])
    distance = great_circle_km(cells, places)
    nearest = cells.copy(data=distance.argmin(axis=1)).unstack("cell")
    normals = (
        stations.groupby("time.month").mean().sel(month=precip.time.dt.month).drop_vars("month")
    )
    filled = stations.reindex(time=precip.time).fillna(normals)
    temperature = filled.isel(site=nearest).drop_vars("site").where(precip.notnull())
    far = (distance.min(axis=1)[cells.notnull().values] > 300).sum()
    notes = [
        summed,
        f"Temperature is that of the nearest of {stations.sizes['site']} stations, with no "
        f"correction for height. {far} cells lie over 300 km from theirs.",
        f"{int(stations.isnull().sum())} station-months are absent, have under {MIN_DAYS} days or "
        "hold an impossible value. They, and all years outside "
        f"{STATION_YEARS[0]}–{STATION_YEARS[1]}, take the station's mean for the month.",
        screened,
    ]
    return Records(
        "CN05.1 at 2°", xr.Dataset({"precip": precip, "temperature": temperature}), notes
    )


def stand_in(rng: np.random.Generator) -> Records:
    """A summer monsoon that weakens to the north-west."""
    cells = grid_points(outlines.territory((72, 17, 136, 55), (105, 35)), 2)
    places, time = (
        synthetic.sites(cells["lon"].values, cells["lat"].values),
        synthetic.months(1961, 2018),
    )
    wetness = np.exp((places["lon"] - 105) / 25 - (places["lat"] - 35) / 14)
    normals = [12, 16, 28, 42, 65, 95, 120, 105, 65, 36, 20, 11]
    precip = synthetic.monthly_rain(rng, time, places, normals, wetness=wetness, memory=0.1)
    temperature = (
        38 - 0.75 * places["lat"] - 13 * np.cos(2 * np.pi * (precip.time.dt.month - 1) / 12)
    )
    temperature = temperature.transpose("time", "site") + synthetic.anomalies(
        rng, len(time), places, 1000, 0.3
    )
    data = synthetic.on_grid(xr.Dataset({"precip": precip, "temperature": temperature}))
    data = data.assign_coords(sound=("time", np.full(len(time), True)))
    return Records("a synthetic 2° grid", data, [synthetic.NOTE])
