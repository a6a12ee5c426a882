"""Write the SYNTHETIC files that gauges.yaml and grid.yaml read: `python make_data.py [FOLDER]`."""

import json
import sys
from pathlib import Path

import numpy as np
import shapely
import xarray as xr

from dronelib.data import synthetic

NORMALS = [15, 20, 45, 80, 120, 150, 140, 110, 70, 40, 20, 15]
NAMES = ["Synthetic Å", "Synthetic B", "Synthetic C", "Synthetic D"]


def gauges(folder: Path, rng: np.random.Generator) -> None:
    """Daily rain at four gauges as a spreadsheet would save it, their positions and two regions."""
    places = synthetic.sites([20.2, 20.7, 21.3, 21.8], [45.2, 45.8, 45.3, 45.7])
    monthly = synthetic.monthly_rain(rng, synthetic.months(1971, 2020), places, NORMALS, memory=0.4)
    days = xr.date_range("1971-01-01", "2020-12-31")
    weights = xr.DataArray(
        rng.gamma(0.3, size=(len(days), 4)), {"time": days, "site": places["site"].values}
    )
    totals = weights.resample(time="MS").sum()
    rain = weights * (monthly / totals).reindex(time=days, method="ffill")
    table = rain.to_pandas().round(1).set_axis(NAMES, axis=1).rename_axis("date")
    table.to_csv(folder / "synthetic rain.csv", sep=";", decimal=",", date_format="%d/%m/%Y")
    places.assign_coords(site=NAMES).reset_coords().to_dataframe().to_csv(folder / "sites.csv")
    regions = {
        "Synthetic west": shapely.box(20, 45, 21, 46),
        "Synthetic east": shapely.box(21, 45, 22, 46),
    }
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shape.__geo_interface__}
        for name, shape in regions.items()
    ]
    (folder / "regions.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )


def grid(folder: Path, rng: np.random.Generator) -> None:
    """A climate model's rain flux and temperature, on a 360-day calendar and in two files."""
    lon, lat = np.meshgrid(np.arange(250.5, 256), np.arange(40.5, 45))
    places, time = synthetic.sites(lon.ravel(), lat.ravel()), synthetic.months(1981, 2010)
    flux = synthetic.monthly_rain(rng, time, places, NORMALS, reach_km=300) / (30 * 86400)
    kelvin = 283 - 12 * np.cos(2 * np.pi * (flux["time"].dt.month - 1) / 12) + 0 * flux
    data = xr.Dataset(
        {
            "pr": flux.assign_attrs(units="kg m-2 s-1"),
            "tas": kelvin.transpose(*flux.dims).assign_attrs(units="K"),
        }
    )
    data = synthetic.on_grid(data).assign_coords(
        time=xr.date_range("1981-01-16", periods=360, freq="30D", calendar="360_day")
    )
    for part in (0, 1):
        data.isel(time=slice(180 * part, 180 * part + 180)).to_netcdf(
            folder / f"synthetic_{part}.nc"
        )


if __name__ == "__main__":
    target = Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parent) / "data"
    target.mkdir(parents=True, exist_ok=True)
    gauges(target, np.random.default_rng(1))
    grid(target, np.random.default_rng(2))
