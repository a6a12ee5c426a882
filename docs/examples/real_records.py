"""Save the records of docs/recipes.md in the working directory.

They are others' data, so keep them to yourself.
With --synthetic, stand-ins take their place, and say nothing of any real place.
"""

import sys
from pathlib import Path

import numpy as np

from dronelib.data import brazil, nclimdiv, portugal


def save(folder, synthetic):
    mainland, divisions, grid = (
        (module.stand_in(np.random.default_rng(0)) if synthetic else module.load()).data
        for module in (portugal, nclimdiv, brazil)
    )
    mark = "Synthetic " * synthetic
    mainland.areal.to_series().dropna().rename(f"{mark}Mainland (mm)").to_csv(
        folder / "portugal.csv"
    )
    division = divisions.isel(site=0) if synthetic else divisions.sel(site="California 5")
    table = (
        division.reset_coords(drop=True)
        .sel(time=slice("1931", "2016-07" if synthetic else None))
        .to_dataframe()
    )
    table.to_csv(folder / "california.csv")
    grid.precip.assign_attrs(units="mm", title=f"{mark}rain").to_netcdf(folder / "brazil.nc")


if __name__ == "__main__":
    save(Path(), "--synthetic" in sys.argv)
