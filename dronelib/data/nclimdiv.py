"""NOAA's 344 climate divisions: monthly rain, potential evapotranspiration and soil water."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table, month_starts

STATES = (
    "Alabama,Arizona,Arkansas,California,Colorado,Connecticut,Delaware,Florida,Georgia,Idaho,"
    "Illinois,Indiana,Iowa,Kansas,Kentucky,Louisiana,Maine,Maryland,Massachusetts,Michigan,"
    "Minnesota,Mississippi,Missouri,Montana,Nebraska,Nevada,New Hampshire,New Jersey,New Mexico,"
    "New York,North Carolina,North Dakota,Ohio,Oklahoma,Oregon,Pennsylvania,Rhode Island,"
    "South Carolina,South Dakota,Tennessee,Texas,Utah,Vermont,Virginia,Washington,West Virginia,"
    "Wisconsin,Wyoming"
)


def _read(path: Path) -> xr.DataArray:
    rows = pd.read_csv(path, sep=r"\s+", names=["key", "year", *range(1, 13)], na_values="-99.99")
    table = rows.set_index(["key", "year"]).stack().unstack("key").dropna(how="all")
    table.index = month_starts(*(table.index.get_level_values(i) for i in (0, 1)))
    states = [STATES.split(",")[key // 100 - 1] for key in table.columns]
    table.columns = [
        f"{state} {key % 100}" for state, key in zip(states, table.columns, strict=True)
    ]
    return from_table(table * 25.4).assign_coords(group=("site", states))


def load() -> Records:
    """`precip`, `pet` and month-end `soil` over (time, site); `group` is the site's state."""
    read = {
        name.removesuffix("dat.div"): _read(path)
        for name, path in sources.files("nclimdiv").items()
    }
    data = xr.Dataset({"precip": read["p"], "pet": read["pe"], "soil": read["sss"] + read["ssu"]})
    full = float((data.soil >= data.soil.max("time") - 1e-6).mean())
    notes = [
        "Inches became millimetres, and the months coded -99.99 after July 2017 were dropped.",
        "Soil water is the sum of the two layers of Palmer's model. It is at capacity in "
        f"{full:.0%} of all months, and those months tie.",
    ]
    return Records("NOAA nClimDiv climate divisions", data, notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Winter rain over a small bucket that fills and so ties, as Palmer's does."""
    places = synthetic.sites(rng.uniform(-124, -70, 344), rng.uniform(26, 49, 344))
    time = synthetic.months(1895, 2016)
    normals = [110, 100, 85, 55, 35, 20, 15, 15, 25, 45, 80, 105]
    precip = synthetic.monthly_rain(rng, time, places, normals, wetness=rng.uniform(0.5, 1.8, 344))
    pet = (65 - 55 * np.cos(2 * np.pi * (precip.time.dt.month - 1) / 12)).broadcast_like(precip)
    soil = np.zeros(precip.shape)
    for month, (rain, demand) in enumerate(zip(precip.values, pet.values, strict=True)):
        soil[month] = np.minimum((soil[month - 1] + rain) * np.exp(-demand / 200), 200)
    data = xr.Dataset({"precip": precip, "pet": pet, "soil": precip.copy(data=soil)})
    data = data.assign_coords(group=("site", places["lon"].values // 2)).drop_vars(["lon", "lat"])
    return Records("synthetic divisions", data, [synthetic.NOTE])
