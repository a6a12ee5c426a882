"""Are the indices standard, and the forecasts reliable? `python benchmarks/calibration.py`

Each climate is taken twice: as observed in US climate divisions, and as simulated from gamma
distributions. The tables go into docs/calibration.md.
"""

import warnings
from itertools import pairwise

import numpy as np
import pandas as pd
import xarray as xr
from pages import markdown, write_section

from dronelib import cross_validate, msdi, spei, spi
from dronelib.data import nclimdiv
from dronelib.methods.core.months import accumulate, by_year, in_years
from dronelib.methods.forecasts.season_monitor import hindcast
from dronelib.methods.indices.soil_water import leaky_bucket

LENGTHS, LEVELS, SITES, LAST = (30, 100), (-1, -1.5, -2), 10, 2016
EDGES = (0, 0.1, 0.3, 0.6, 1)
INDICES = {
    "SPI, gamma": lambda d: spi(d.precip, 1),
    "SPI, Pearson III": lambda d: spi(d.precip, 1, dist="pearson3"),
    "SPI, empirical": lambda d: spi(d.precip, 1, dist="empirical"),
    "SPEI": lambda d: spei(d.precip, d.pet, 1),
    "Kendall MSDI": lambda d: msdi(d.precip, d.soil),
    'the same, `ties="upper"`': lambda d: msdi(d.precip, d.soil, ties="upper"),
}


def simulated(like, shape, mean, dry, rng):
    rain = rng.gamma(shape, mean / shape, like.precip.shape) * (rng.random(like.precip.shape) > dry)
    precip = like.precip.copy(data=rain.round(1))
    return like.assign(precip=precip, soil=leaky_bucket(precip, like.pet))


def climates():
    data = in_years(nclimdiv.load().data, (LAST - max(LENGTHS) + 1, LAST))
    data, rng = data.sortby(data.precip.mean("time")), np.random.default_rng(0)
    arid, humid = data.isel(site=slice(SITES)), data.isel(site=slice(-SITES, None))
    return {
        "humid, simulated": simulated(humid, 4, 120, 0, rng),
        "humid, observed": humid,
        "arid, simulated": simulated(arid, 0.9, 15, 0.25, rng),
        "arid, observed": arid,
    }


def season_forecasts(data):
    found = hindcast(data.precip, indices=[-0.84])
    for name, form in [
        ("season, bounded copula", "probability"),
        ("season, remainder", "remainder"),
    ]:
        yield name, found[form], found.drought


def soil_forecasts(data):
    rain, soil = (accumulate(data[name], 3) for name in ("precip", "soil"))
    predictors = [by_year(each, 8, lag=2) for each in (rain, soil)]
    for model in ("vine", "gaussian"):
        found = cross_validate(by_year(soil, 8), predictors, model=model)
        yield f"soil, {model}", found.drought_probability, found.observed < -0.84


def reliability(chance, outcome):
    chance, outcome = (each.values.ravel() for each in xr.broadcast(chance, outcome))
    cases = pd.DataFrame({"chance": chance, "outcome": outcome.astype(float)}).dropna()
    groups = (
        100 * cases.groupby(pd.cut(cases.chance, EDGES, include_lowest=True), observed=False).mean()
    )
    names = [f"{100 * a:.0f}–{100 * b:.0f}%" for a, b in pairwise(EDGES)]
    cells = [f"{p:.0f} → {o:.0f}" if p == p else "no case" for p, o in groups.to_numpy()]
    return dict(zip(names, cells, strict=True))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    shares, reliable = {}, {}
    for climate, whole in climates().items():
        for years in LENGTHS:
            data = in_years(whole, (LAST - years + 1, LAST))
            for name, index in INDICES.items():
                values = index(data)
                below = (f"{100 * (values < x).sum() / values.count():.1f}" for x in LEVELS)
                shares.setdefault((name, climate), {})[f"{years} years"] = " / ".join(below)
            for name, *pair in [*season_forecasts(data), *soil_forecasts(data)]:
                reliable[name, climate, years] = reliability(*pair)
    for section, rows, names in [
        ("indices", shares, ["index", "sites"]),
        ("forecasts", reliable, ["forecast", "sites", "years"]),
    ]:
        table = pd.DataFrame(rows).T.rename_axis(names)
        write_section("calibration.md", section, markdown(table.loc[table.index.unique(0)]))
