"""GPCC monthly rain on a 1° grid over the nine states of Northeast Brazil."""

import json

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from dronelib.data import outlines, sources, synthetic
from dronelib.data.records import Records
from dronelib.methods.geography.regions import grid_points

NORTHEAST = range(21, 30)
"""IBGE's codes of the states."""


def states() -> dict[str, shapely.Geometry]:
    """The outlines of the nine states, by their codes."""
    features = json.loads(sources.file("brazil", "brasil_uf.json").read_text("utf-8"))["features"]
    return {
        each["properties"]["codarea"]: shapely.geometry.shape(each["geometry"]).buffer(0)
        for each in features
        if int(each["properties"]["codarea"]) in NORTHEAST
    }


def load() -> Records:
    """`precip` over (time, lat, lon), NaN outside the states, and the states as shapes."""
    paths, shapes = sources.files("brazil"), states()
    rows = pd.read_csv(paths["Brasil_WGS84_Country_precip_1951_2020.csv"], sep=";")
    inside = rows[
        shapely.contains_xy(shapely.union_all(list(shapes.values())), rows["lon"], rows["lat"])
    ]
    places = synthetic.sites(inside["lon"].to_numpy(), inside["lat"].to_numpy())
    coords = {"time": pd.to_datetime(rows.columns[2:]), **places.coords}
    data = xr.Dataset({"precip": (("time", "site"), inside.iloc[:, 2:].to_numpy().T)}, coords)
    notes = [
        f"Kept the {len(inside)} of {len(rows)} cells whose centre lies in one of the nine states."
    ]
    return Records("GPCC at 1°", synthetic.on_grid(data), notes, shapes)


def stand_in(rng: np.random.Generator) -> Records:
    """Summer rain, drier towards the middle, on the cells of a rough outline."""
    land = outlines.territory((-50, -20, -33, 0), (-41, -9))
    shape = land.intersection(
        shapely.Polygon([(-46, 0), (-48, -6), (-46, -15), (-39, -18.5), (-33, -18.5), (-33, 0)])
    )
    cells = grid_points(shape, 1)
    places = synthetic.sites(cells["lon"].values, cells["lat"].values)
    wetness = 0.6 + np.hypot(places["lon"] + 40.5, places["lat"] + 9) / 9
    normals = [130, 135, 165, 125, 65, 40, 32, 18, 18, 42, 85, 110]
    precip = synthetic.monthly_rain(
        rng,
        synthetic.months(1951, 2020),
        places,
        normals,
        wetness=wetness,
        reach_km=700,
        memory=0.4,
    )
    data = synthetic.on_grid(precip.to_dataset(name="precip"))
    return Records("a synthetic 1° grid", data, [synthetic.NOTE], {"domain": shape})
