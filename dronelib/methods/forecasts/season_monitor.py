"""The probability that a season ends in drought, given its first months (CDPMS).

Pontes Filho et al. (2019), Water 11(9), 1925.
"""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from dronelib.methods.copulas.bivariate import FAMILIES
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    require_choice,
    require_rain,
)
from dronelib.methods.core.months import by_year, rain_so_far, season_months
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.parallel import parallel_map
from dronelib.methods.core.rainless import measurable_rain
from dronelib.methods.core.units import as_totals
from dronelib.methods.forecasts.season_models import FORECASTS, forecast_seasons
from dronelib.methods.indices.standardiser import Standardiser
from dronelib.methods.statistics.ranks import leave_one_out

CLASSES = {"moderate": -0.84, "severe": -1.28, "extreme": -1.65}
"""Agnew's (2000) drought classes: the driest 20%, 10% and 5% of seasons."""
FORECAST_OF_MODEL = {"copula": "probability", "remainder": "remainder"}
"""The forecast that each model's name stands for."""


def rain_thresholds(totals: Array, indices: Sequence[float], dist: str = "pearson3") -> Array:
    """The rain of a season at which its SPI has given values.

    Parameters
    ----------
    totals
        Past seasons' rain in mm, along the last axis.
    indices
        Values of the SPI, such as [-0.84, -1.28].
    dist
        "pearson3" or "gamma": the distribution that is fitted to the totals.

    Returns
    -------
    Rain in mm, with the indices along the last axis. It is zero for an index that even a rainless
    season does not reach.
    """
    require_choice("dist", dist, ["pearson3", "gamma"])
    standardiser = Standardiser(dist)
    return standardiser.amount(np.array(indices, float), standardiser.fit(totals))


def _assemble(
    so_far: xr.DataArray, threshold: Array, forecasts: Array, indices: Sequence[float]
) -> xr.Dataset:
    """Label the results of the sites of `so_far` (..., months_known), and warn of those unfit."""
    _warn_of_unfit(threshold, indices)
    threshold = threshold.reshape(*so_far.shape[:-1], len(indices))
    forecasts = forecasts.reshape(len(FORECASTS), *threshold.shape, -1)
    dims = (*so_far.dims[:-1], "index")
    known = so_far.isel(months_known=slice(None, -1))
    result = xr.Dataset(
        {name: ((*dims, "months_known"), x) for name, x in zip(FORECASTS, forecasts, strict=True)},
        {**known.coords, "index": list(indices)},
    )
    result["threshold"] = dims, np.where(threshold > 0, threshold, np.nan)
    result["meaningless"] = dims, (threshold <= 0).astype("int8")
    result["rain_so_far"] = known
    result["rain_needed"] = (result.threshold - known).clip(min=0)
    result["total"] = so_far.isel(months_known=-1, drop=True)
    result["drought"] = (result.total <= result.threshold).where(
        (result.total + result.threshold).notnull()
    )
    for name in result:
        has_no_unit = name in (*FORECASTS, "drought", "meaningless")
        result[name].attrs = {"units": "1" if has_no_unit else "mm"}
    return result


def _whole_seasons(so_far: Array, least: int) -> Array:
    """Mark the complete seasons of (site, year, month), at the sites that have enough of them."""
    whole = np.isfinite(so_far[..., -1])
    seasons = whole.sum(axis=1)
    if seasons.max() < least:
        raise ValueError(
            f"No series has more than {seasons.max()} complete season(s) to fit; at least {least} "
            "are needed. Give a longer record."
        )
    return whole & (seasons >= least)[:, None]


def _warn_of_unfit(threshold: Array, indices: Sequence[float]) -> None:
    """Count the series without a fit, and those too often rainless to reach a class."""
    meaningless = np.asarray((threshold <= 0).reshape(len(threshold), -1, len(indices)).any(axis=1))
    if meaningless.any():
        classes = ", ".join(f"{index:g}" for index in np.array(indices)[meaningless.any(axis=0)])
        warnings.warn(
            f"At {meaningless.any(axis=1).sum()} of {len(threshold)} series even a season with no "
            f"rain has an SPI above {classes}, so that class of drought is meaningless there, and "
            "its results are NaN. Choose a wetter season.",
            stacklevel=4,
        )
    unfit = np.isnan(threshold).reshape(len(threshold), -1).all(axis=1)
    if unfit.any():
        warnings.warn(
            f"{unfit.sum()} of {unfit.size} series are NaN: they are constant, nearly always dry, "
            f"or have fewer than {MIN_YEARS} other complete seasons.",
            stacklevel=4,
        )


def _warn_of_gaps(precip: xr.DataArray, season: tuple[int, int], year: int) -> None:
    """A season that is under way simply stops. One with a hole loses months that are known."""
    months = range(len(season_months(season)) - 1)
    known = np.array(
        [by_year(precip, season[0], lag=-i).reindex(year=[year]).notnull() for i in months]
    )
    if (holed := (known[1:] & ~known[:-1]).any(axis=0)).any():
        warnings.warn(
            f"In {holed.sum()} series, the season of {year} lacks a month before others that are "
            "known, so its chances are NaN from that month on. Fill the gap; of daily rain, "
            "read_series accepts a few missing days with max_missing_days.",
            stacklevel=4,
        )


def monitor(
    precip: xr.DataArray,
    *,
    season: tuple[int, int] = (10, 3),
    year: int,
    indices: Sequence[float] = tuple(CLASSES.values()),
    dist: str = "pearson3",
) -> xr.Dataset:
    """Follow one season month by month, with everything fitted to the other complete seasons.

    It gives the chance of drought by five methods. `probability` is that of `drought_probability`.
    `copula_alone` is the form of Pontes Filho et al. (2019). `copula_matched` asks the copula about
    the threshold's own rank among past totals, in place of the class's probability. `climatology`
    is the share of past seasons whose remaining months would fall short of the rain still needed,
    and `remainder` is the same chance under a gamma distribution.

    Parameters
    ----------
    precip
        Monthly rain in mm, over `time` and any other dimensions.
    season
        The first and the last month.
    year
        The year in which the season starts.
    indices
        The SPI at or below which the season is in each class of drought.
    dist
        "pearson3" or "gamma": the distribution that turns those into rain.

    Returns
    -------
    Over the places, `index` and `months_known`: the five chances; and the `threshold`,
    `rain_so_far` and `rain_needed` in mm. `total` and `drought` say how the season ended, if it
    has. A class is `meaningless`, and its results NaN, where rainless seasons are so common that
    even they do not reach it.
    """
    so_far = rain_so_far(measurable_rain(as_totals(require_rain(precip))), season)
    years = so_far["year"].values
    if year not in years:
        raise ValueError(
            f"year={year!r} is outside the record, {years[0]}–{years[-1]}. Give the year in "
            "which the season starts."
        )
    now = so_far.sel(year=year)
    seasons = now.values.reshape(-1, 1, now.shape[-1])
    past = so_far.values.reshape(len(seasons), years.size, -1)[:, years != year]
    whole = _whole_seasons(past, MIN_YEARS)
    threshold = np.full((len(seasons), len(indices)), np.nan)
    forecasts = np.full((len(FORECASTS), *threshold.shape, now.shape[-1] - 1), np.nan)
    for site in np.flatnonzero(whole.any(axis=1)):
        training = past[site, whole[site]].T[None]
        threshold[site] = rain_thresholds(training[0, -1], indices, dist)
        forecasts[:, site] = forecast_seasons(
            training, seasons[site, ..., None], threshold[site, None], indices
        )[:, 0, 0]
    result = _assemble(now, threshold, forecasts, indices)
    return result.assign_attrs(season=list(season), year=year, dist=dist)


def hindcast(
    precip: xr.DataArray,
    *,
    season: tuple[int, int] = (10, 3),
    indices: Sequence[float] = tuple(CLASSES.values()),
    dist: str = "pearson3",
    refit_thresholds: bool = True,
    families: Sequence[str] = FAMILIES,
) -> xr.Dataset:
    """`monitor` for every complete season in turn, each with a fit to the others.

    Parameters
    ----------
    precip, season, indices, dist
        As in `monitor`.
    refit_thresholds
        If false, the thresholds come from all seasons, and only the copulas are fitted without the
        one that is forecast. That is the paper's protocol.
    families
        The copulas among which to choose by AIC.

    Returns
    -------
    The results of `monitor`, over the further dimension `year`.
    """
    so_far = rain_so_far(measurable_rain(as_totals(require_rain(precip))), season)
    seasons = so_far.values.reshape(-1, *so_far.shape[-2:])
    whole = _whole_seasons(seasons, MIN_YEARS + 1)
    threshold = np.full((*whole.shape, len(indices)), np.nan)
    forecasts = np.full((len(FORECASTS), *threshold.shape, so_far.shape[-1] - 1), np.nan)
    sites = np.flatnonzero(whole.any(axis=1)).tolist()

    def all_folds(now: Array) -> tuple[Array, Array]:
        past = leave_one_out(now.T).swapaxes(0, 1)
        totals = past[:, -1] if refit_thresholds else np.tile(now[:, -1], (len(now), 1))
        limits = rain_thresholds(totals, indices, dist)
        fit = partial(fit_copulas, families=families)
        return limits, forecast_seasons(past, now[..., None], limits, indices, fit)[:, :, 0]

    results = parallel_map(all_folds, [seasons[site, whole[site]] for site in sites], "gauges")
    for site, folds in zip(sites, results, strict=True):
        threshold[site, whole[site]], forecasts[:, site, whole[site]] = folds
    result = _assemble(so_far, threshold, forecasts, indices)
    return result.assign_attrs(season=list(season), dist=dist)


@takes_pandas
def drought_probability(
    precip: xr.DataArray,
    *,
    season: tuple[int, int] = (10, 3),
    year: int,
    threshold: float = -0.84,
    dist: str = "pearson3",
    model: str = "copula",
) -> xr.DataArray:
    r"""The probability that a season ends in drought, after each of its months but the last.

    .. math:: P(R_N \le R^* \mid R_n) = \partial C(u, v) / \partial u

    at the rank u of the rain so far and v = Φ(threshold) (Pontes Filho et al. 2019). C is the
    Gaussian, t, Clayton, Gumbel or Frank copula, or a rotation, of least AIC.

    Parameters
    ----------
    precip
        Monthly rain over `time` and any other dimensions.
    season
        The first and the last month.
    year
        The year in which the season starts. That season is left out of the fit.
    threshold
        The season's SPI at or below which it is a drought.
    dist
        "pearson3" or "gamma": the distribution that turns the threshold into rain.
    model
        "copula" is the paper's. "remainder" fits a gamma distribution to the rain of the remaining
        months, and gives its chance of falling short of the rain still needed. It has had the more
        skill wherever we tried it, most of all for the rarer classes. It ignores that a dry start
        may foretell a dry end, so in Northeast Brazil its middle chances lean low
        (docs/calibration.md).

    Returns
    -------
    Probabilities over `months_known`: zero once the rain so far has passed the threshold, and
    NaN from the first unknown month on. Where the rain so far or the rain still needed lies
    beyond the record, a gamma distribution of the remaining rain bounds the copula's answer. Where
    even a rainless season would not reach the threshold, the result is NaN, with a warning.

    Examples
    --------
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> rain.loc["2010-10":"2011-02"] = 20
    >>> drought_probability(rain, year=2010).values.round(1).tolist()
    [0.3, 0.6, 0.8, 1.0, 1.0]
    """
    require_choice("model", model, FORECAST_OF_MODEL)
    months = np.arange(1, len(season_months(season)))
    settings: dict[str, Any] = {"season": list(season), "year": year, "dist": dist}

    def probability(rain: xr.DataArray) -> xr.DataArray:
        _warn_of_gaps(rain, season, year)
        return monitor(rain, indices=[threshold], **settings)[FORECAST_OF_MODEL[model]].isel(
            index=0, drop=True
        )

    def of_block(values: Array) -> Array:
        block = xr.DataArray(
            values.reshape(-1, values.shape[-1]),
            {"time": precip["time"].variable},
            ["site", "time"],
            attrs=precip.attrs,
        )
        result = np.full((len(block), months.size), np.nan)
        others = (
            rain_so_far(block, season).isel(months_known=-1).drop_sel(year=year, errors="ignore")
        )
        if (usable := others.count("year").values >= MIN_YEARS).any():  # a block may be all sea
            result[usable] = probability(block[usable])
        return result.reshape(*values.shape[:-1], -1)

    precip = as_totals(precip)
    if precip.chunks is None:
        result = probability(precip)
    else:
        result = apply_over_dims(
            of_block, precip, takes=[["time"]], gives={"months_known": months.size}
        )
        result = result.assign_coords(months_known=months, year=year)
    return result.rename("drought_probability").assign_attrs(
        settings, threshold=threshold, model=model, units="1"
    )
