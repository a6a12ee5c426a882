"""ERA5-Land's rain and soil water in three humid European catchments, from Caravan."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table
from dronelib.methods.indices.soil_water import leaky_bucket

SITES = {
    "camelsch_4001.csv": "Swiss catchment",
    "camelses_1414.csv": "Spanish catchment",
    "testde_2.csv": "German catchment",
}
LAYERS_MM = {f"volumetric_soil_water_layer_{n}_mean": mm for n, mm in [(1, 70), (2, 210), (3, 720)]}
"""The thickness of each layer of the top metre."""


def _monthly(path: Path) -> pd.DataFrame:
    """Rain and mean soil water of the months that have all their days."""
    columns = ["date", "total_precipitation_sum", *LAYERS_MM]
    days = pd.read_csv(path, usecols=columns, index_col="date", parse_dates=True).dropna()
    soil = days[list(LAYERS_MM)] @ pd.Series(LAYERS_MM)
    rain = days["total_precipitation_sum"].clip(lower=0).resample("MS")
    months = pd.DataFrame({"precip": rain.sum(), "soil": soil.resample("MS").mean()})
    return months[rain.count() == months.index.days_in_month]


def load() -> Records:
    """`precip` and `soil` over (time, site)."""
    paths = sources.files("caravan")
    table = pd.concat(
        {site: _monthly(paths[file]) for file, site in SITES.items()}, axis=1, sort=True
    )
    data = xr.Dataset(
        {name: from_table(table.xs(name, axis=1, level=1)) for name in ("precip", "soil")}
    )
    notes = [
        "Soil water is that of ERA5-Land's top metre, from daily means given to two decimals. "
        "Months that lack a day are left out."
    ]
    return Records("ERA5-Land in three catchments", data, notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Rain in all seasons, over a leaky bucket."""
    places = synthetic.sites([8, -6, 9], [48, 43, 49])
    precip = synthetic.monthly_rain(rng, synthetic.months(1981, 2020), places, [90] * 12)
    precip = precip.drop_vars(["lon", "lat"])
    pet = (55 - 45 * np.cos(2 * np.pi * (precip.time.dt.month - 1) / 12)).broadcast_like(precip)
    data = xr.Dataset({"precip": precip, "soil": leaky_bucket(precip, pet)})
    return Records("synthetic catchments", data, [synthetic.NOTE])
