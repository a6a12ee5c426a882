"""Monthly storage in Ceará's three largest reservoirs."""

import numpy as np
import pandas as pd
import xarray as xr

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table, month_starts


def load() -> Records:
    """`volume` in hm³ over (time, site)."""
    rows = pd.read_csv(sources.files("reservoirs")["dataset_chla_ceara.csv"], encoding="latin-1")
    site = rows.filter(like="acude_").idxmax(axis=1).str.removeprefix("acude_")
    rows = rows.assign(site=site, time=month_starts(rows["year"], rows["month"]))
    volume = from_table(rows.pivot(index="time", columns="site", values="volume") / 1e6)
    notes = ["Volumes in m³ became hm³. The file does not say who measured them."]
    return Records("three reservoirs", volume.to_dataset(name="volume"), notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Three slowly wandering stores."""
    time, places = synthetic.months(2002, 2019), synthetic.sites([-39, -38.5, -39], [-5, -5.5, -6])
    volume = np.array([1500, 6000, 2000]) / (
        1 + np.exp(-2 * synthetic.anomalies(rng, len(time), places, 900, 0.98))
    )
    data = xr.Dataset(
        {"volume": (("time", "site"), volume)}, {"time": time, "site": places["site"].values}
    )
    return Records("synthetic reservoirs", data, [synthetic.NOTE])
