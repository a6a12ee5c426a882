"""Do the chances of a season's drought come true? `python benchmarks/season_reliability.py`

The control gives each calendar month the years in another order. The months of a season are then
independent, as the gamma distribution of the remainder assumes. The table goes into
docs/calibration.md.
"""

import warnings

import numpy as np
import pandas as pd
import xarray as xr
from pages import markdown, write_section

from dronelib.data import brazil, ceara, portugal
from dronelib.methods.core.months import rain_so_far
from dronelib.methods.forecasts.season_monitor import CLASSES, FORECAST_OF_MODEL, hindcast
from dronelib.methods.statistics.resampling import bootstrap_weights, interval

MIDDLE = (0.3, 0.6)
MOST_SITES = 60


def independent_months(precip: xr.DataArray) -> xr.DataArray:
    """The same rain, with the years of each calendar month shuffled, and at all sites alike."""
    rng, order = np.random.default_rng(0), np.arange(precip.time.size)
    for month in range(12):
        order[month::12] = rng.permutation(order[month::12])
    return precip.copy(data=precip.isel(time=order).values)


def middle_chances(precip: xr.DataArray, season: tuple[int, int]) -> dict[str, str]:
    """For each model, its mean chance in the middle group, and the share that came true."""
    result = hindcast(precip, season=season, indices=[CLASSES["moderate"]])
    result = result.dropna("year", how="all", subset=["drought"])
    weights = bootstrap_weights(result.year, 1000, np.random.default_rng(0))
    cells = {}
    for model, variable in FORECAST_OF_MODEL.items():
        chance = result[variable]
        chosen = (chance >= MIDDLE[0]) & (chance < MIDDLE[1])
        cases, came_true = (
            each.where(chosen, 0).sum(["site", "index", "months_known"])
            for each in (chosen, result.drought)
        )
        low, high = interval(xr.dot(came_true, weights) / xr.dot(cases, weights))
        given, share = chance.where(chosen).mean(), came_true.sum() / cases.sum()
        cells[model] = f"{100 * given:.0f} → {100 * share:.0f} ({100 * low:.0f}–{100 * high:.0f})"
    return cells


def row(precip: xr.DataArray, season: tuple[int, int]) -> dict[str, object]:
    seasons = rain_so_far(precip, season).isel(months_known=-1).count("year")
    precip = precip.sel(site=seasons >= 30)
    precip = precip.isel(site=slice(None, None, -(-precip.site.size // MOST_SITES)))
    cells = {"sites": precip.site.size, **middle_chances(precip, season)}
    if precip.notnull().all():  # shuffled gaps would leave few whole seasons
        cells["remainder, months shuffled"] = middle_chances(independent_months(precip), season)[
            "remainder"
        ]
    return cells


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    grid = brazil.load().data.precip.stack(site=["lat", "lon"]).dropna("site")
    grid = grid.reset_index("site").assign_coords(site=range(grid.site.size))
    rows = {
        "Portugal's gauges, October to March": row(portugal.load().data.precip, (10, 3)),
        "Ceará's gauges, February to May": row(ceara.load().data.precip, (2, 5)),
        "Northeast Brazil's grid, February to May": row(grid, (2, 5)),
    }
    table = pd.DataFrame(rows).T.fillna("").rename_axis("records and season")
    write_section("calibration.md", "season reliability", markdown(table))
