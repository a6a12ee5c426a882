"""Which forecast of a season's drought is best? `python benchmarks/season_models.py`

The candidates are compared on Portugal's gauges. A refinement of the plain gamma distribution is
taken only if its gain in mean Brier skill, over the three classes and with the gauges pooled, has
 a 95% interval above zero there.
Ceará's gauges and the US divisions take no part in that choice, and only confirm it.
The tables go into docs/calibration.md.
"""

import warnings

import numpy as np
import pandas as pd
import xarray as xr
from pages import markdown, write_section
from scipy import special

from dronelib.data import ceara, nclimdiv, portugal
from dronelib.methods.core.months import rain_so_far
from dronelib.methods.forecasts.season_monitor import hindcast
from dronelib.methods.indices.standardiser import Standardiser
from dronelib.methods.statistics.ranks import normal_scores
from dronelib.methods.statistics.resampling import bootstrap_weights, interval
from dronelib.methods.statistics.skill_scores import brier_skill

CHOSEN = "gamma distribution of the remainder"


def refinements(result: xr.Dataset) -> dict[str, xr.DataArray]:
    """The remainder with a shape pooled over gauges, or with a normal copula on the rain so far.

    The season that is forecast is left out at every gauge.
    """
    known = result.rain_so_far.where(result.total.notnull()).transpose(
        "site", "months_known", "year"
    )
    to_come = (result.total - known).transpose(*known.dims)
    needed = (result.threshold - known).transpose("index", *known.dims)
    x, y = (normal_scores(each, "year").values for each in (known, to_come))
    found: dict[str, list[np.ndarray]] = {}
    for year in range(result.year.size):
        law = Standardiser().fit(np.delete(to_come.values, year, axis=-1))
        p_zero, shape, scale = np.moveaxis(law, -1, 0)
        pooled = np.exp(np.nanmean(np.log(shape), axis=0))
        a, b = (np.delete(each, year, axis=-1) for each in (x, y))
        rho = np.nansum(a * b, axis=-1) / np.sqrt(
            np.nansum(a * a, axis=-1) * np.nansum(b * b, axis=-1)
        )
        need = needed.values[..., year]
        for name, (k, r) in {
            "its shape pooled over gauges": (pooled, 0),
            "dependent on the rain so far": (shape, rho),
            "that dependence pooled over gauges": (shape, np.nanmean(rho, axis=0)),
            "both pooled": (pooled, np.nanmean(rho, axis=0)),
        }.items():
            p = p_zero + (1 - p_zero) * special.gammainc(k, need.clip(0) * k / (shape * scale))
            p = special.ndtr((special.ndtri(p) - r * x[..., year]) / np.sqrt(1 - r**2))
            found.setdefault(name, []).append(np.where(need < 0, 0, p))
    return {
        name: needed.copy(data=np.stack(each, axis=-1)).fillna(result.remainder)
        for name, each in found.items()
    }


def compare(precip: xr.DataArray, season: tuple[int, int], every: int = 1) -> pd.Series:
    """The skill of the chosen forecast, and each other's gain over it with an interval."""
    seasons = rain_so_far(precip, season).isel(months_known=-1).count("year")
    precip = precip.sel(site=seasons >= 30).isel(site=slice(None, None, every))
    result = hindcast(precip, season=season).dropna("year", how="all", subset=["drought"])
    forecasts = {
        "copula alone, as in the paper": result.copula_alone,
        "bounded copula": result.probability,
        "count of past remainders": result.climatology,
        CHOSEN: result.remainder,
        **refinements(result),
    }
    weights = bootstrap_weights(result.year, 1000, np.random.default_rng(0))
    base = special.ndtr(result["index"])
    skill, drawn = (
        {
            name: brier_skill(p, result.drought, base, ["year", "site"], w).mean("months_known")
            for name, p in forecasts.items()
        }
        for w in (None, weights)
    )
    by_class = " / ".join(f"{x:.3f}" for x in skill[CHOSEN].values)
    rows = {"sites": str(precip.site.size), f"skill of the {CHOSEN}": by_class}
    for name in forecasts:
        if name != CHOSEN:
            low, high = interval((drawn[name] - drawn[CHOSEN]).mean("index"))
            rows[name] = f"{(skill[name] - skill[CHOSEN]).mean():+.3f} ({low:+.3f} to {high:+.3f})"
    return pd.Series(rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    recent = nclimdiv.load().data.precip.sel(time=slice("1957", None))
    regions = {
        "Portugal, October to March": compare(portugal.load().data.precip, (10, 3)),
        "Ceará, January to June": compare(ceara.load().data.precip, (1, 6), 4),
        "United States, October to March": compare(recent, (10, 3), 4),
    }
    table = pd.DataFrame(regions).rename_axis("forecast")
    write_section("calibration.md", "season models", markdown(table))
