"""The vine against the meta-Gaussian model, as Wu et al. set the contest up."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtr

from dronelib.methods.core.arrays import concat_over, dates_of
from dronelib.methods.core.months import accumulate, by_year, in_years, month_name
from dronelib.methods.forecasts.yearly_forecasts import cross_validate, forecast
from dronelib.methods.statistics.ranks import normal_scores
from dronelib.methods.statistics.skill_scores import brier_skill, point_scores

RIVALS = ("vine", "gaussian")
PROTOCOLS = ("all", "training")


def soil_problem(
    places: xr.Dataset,
    *,
    month: int,
    scale: int,
    leads: Sequence[int],
    period: Sequence[int] | None = None,
) -> xr.Dataset:
    """Set out the target and the predictors of Wu et al.'s forecast of soil drought.

    Parameters
    ----------
    places
        Monthly `precip` and `soil` water, over `time` and any other dimensions.
    month
        The calendar month to forecast, from 1 to 12.
    scale
        Both variables are summed over so many months.
    leads
        How many months before `month` the predictors end.
    period
        The first and the last year; all by default.

    Returns
    -------
    Over `year` and the places: the `target`, which is the soil water in `month`; and `rain` and
    `soil` at each `lead`.
    """
    rain, soil = (in_years(accumulate(places[name], scale), period) for name in ("precip", "soil"))

    def earlier(values: xr.DataArray) -> xr.DataArray:
        return concat_over("lead", leads, lambda lead: by_year(values, month, lag=lead))

    return xr.Dataset(
        {"target": by_year(soil, month), "rain": earlier(rain), "soil": earlier(soil)}
    )


def contest(
    problem: xr.Dataset, protocols: Sequence[str] = PROTOCOLS, **options: Any
) -> xr.Dataset:
    """Forecast each year from the others, by the vine and by the meta-Gaussian model.

    Parameters
    ----------
    problem
        What `soil_problem` gives.
    protocols
        Some of "all", which ranks the years once, and "training", which ranks them anew whenever
        one is left out.
    **options
        Further arguments of `cross_validate`, such as `threshold`.

    Returns
    -------
    The results of `cross_validate`, over the further dimensions `margins` (the protocol) and
    `model`.
    """

    def both(margins: str) -> xr.Dataset:
        predictors = [problem["rain"], problem["soil"]]
        return concat_over(
            "model",
            RIVALS,
            lambda model: cross_validate(
                problem["target"], predictors, model=model, margins=margins, **options
            ),
        )

    return concat_over("margins", protocols, both)


def advantage(forecasts: xr.Dataset) -> xr.Dataset:
    """The vine's `point_scores` less the meta-Gaussian model's, from the `forecasts` of `contest`.

    The vine is the better where `NSE` and `R2` are above zero, and where `RMSE` is below.
    """
    scores = point_scores(forecasts["observed"], forecasts["forecast"])
    return scores.sel(model="vine", drop=True) - scores.sel(model="gaussian", drop=True)


def wins(gain: xr.Dataset) -> xr.Dataset:
    """From the `gain` that `advantage` gives: 100 where the vine is the better, and otherwise 0.

    So a mean over places is the percentage at which the vine wins.
    """
    better = xr.Dataset({"NSE": gain["NSE"] > 0, "R2": gain["R2"] > 0, "RMSE": gain["RMSE"] < 0})
    return 100.0 * better.where(gain["NSE"].notnull())


def saving(loss: xr.DataArray) -> xr.DataArray:
    """The meta-Gaussian model's `loss` less the vine's. Above zero, the vine is the better.

    The loss is any measure over `model` for which less is better, such as the CRPS.
    """
    return loss.sel(model="gaussian", drop=True) - loss.sel(model="vine", drop=True)


def extreme_errors(forecasts: xr.Dataset) -> xr.DataArray:
    """The absolute errors of `contest`'s `forecasts` in each place's driest and wettest year.

    They are in normal scores, and NaN in all other years.
    """
    observed = forecasts["observed"]
    extreme = (observed == observed.min("year")) | (observed == observed.max("year"))
    return abs(forecasts["forecast"] - observed).where(extreme)


def with_known_margins(problem: xr.Dataset, *, variance_too: bool) -> xr.Dataset:
    """Forecast by a meta-Gaussian model that is told what the vine takes for granted.

    The years are ranked once, and left out in turn. The model does not estimate the scores' mean,
    which is zero.

    Parameters
    ----------
    problem
        What `soil_problem` gives.
    variance_too
        Nor does it estimate their variance, which is the same for all variables.

    Returns
    -------
    The `observed` and the `forecast` normal scores, over `year`, `lead` and the places.
    """
    values = problem[["rain", "soil", "target"]].to_dataarray()
    scores = normal_scores(values.where(values.notnull().all("variable")), "year")
    scores = scores.transpose(..., "year", "variable")
    products = np.nan_to_num(scores.values[..., :, None] * scores.values[..., None, :])
    moments = products.sum(axis=-3, keepdims=True) - products  # of all the other years
    if variance_too:
        spread = np.sqrt(np.diagonal(moments, axis1=-2, axis2=-1))
        with np.errstate(invalid="ignore"):
            moments = np.nan_to_num(moments / (spread[..., :, None] * spread[..., None, :]))
    slopes = np.linalg.pinv(moments[..., :2, :2], hermitian=True) @ moments[..., :2, 2:]
    observed = scores.sel(variable="target", drop=True)
    line = (scores.values[..., :2] * slopes[..., 0]).sum(axis=-1)
    return xr.Dataset({"observed": observed, "forecast": observed.copy(data=line)})


def next_months(
    places: xr.Dataset, *, scale: int, leads: Sequence[int], threshold: float = -0.84
) -> pd.DataFrame:
    """The vine's outlook for the soil water, from the last month that each site has.

    Parameters
    ----------
    places
        Monthly `precip` and `soil` water, over `time` and `site`.
    scale, leads
        As in `soil_problem`.
    threshold
        The index below which it is a drought.

    Returns
    -------
    A row for each site and month ahead: the `lead`, the mean `index` with its 10% and 90% points,
    and the `drought_probability`. Beside them stand the NSE and the Brier skill of the same
    forecast in the past, with each year left out in turn.
    """
    rows = {}
    for site, place in places[["precip", "soil"]].groupby("site"):
        known = sum(accumulate(each.squeeze("site"), scale) for each in place.values())
        if not (usable := xr.DataArray(known).dropna("time")["time"]).size:
            continue
        dates = dates_of(usable)
        months = xr.date_range(
            month_name(dates[-1]),
            periods=max(leads) + 1,
            freq="MS",
            calendar=usable.dt.calendar,
            use_cftime=not isinstance(dates, pd.DatetimeIndex),
        )
        past = place.squeeze("site").sel(time=slice(None, usable[-1]))
        padded = past.reindex(time=past.indexes["time"].append(months[1:]))
        for lead in leads:
            when = months[lead]
            problem = soil_problem(padded, month=when.month, scale=scale, leads=[lead]).squeeze(
                "lead"
            )
            given = problem["target"], [problem["rain"], problem["soil"]]
            ahead = forecast(*given, threshold=threshold).sel(year=when.year)
            scored = cross_validate(*given, threshold=threshold).dropna("year")
            dry = scored["observed"] < threshold
            low, _, high = ahead["quantiles"].values
            rows[site, month_name(when)] = {
                "lead": lead,
                "index": float(ahead["forecast"]),
                "low_10": low,
                "high_90": high,
                "drought_probability": float(ahead["drought_probability"]),
                "past_NSE": float(point_scores(scored["observed"], scored["forecast"])["NSE"]),
                "past_brier_skill": float(
                    brier_skill(scored["drought_probability"], dry, ndtr(threshold))
                ),
            }
    return pd.DataFrame(rows).T.rename_axis(["site", "month"]).astype({"lead": int})
