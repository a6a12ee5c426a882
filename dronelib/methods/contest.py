"""The vine against the meta-Gaussian model, as Wu et al. set the contest up."""

from collections.abc import Sequence
from typing import Any

import xarray as xr

from dronelib.methods.arrays import across
from dronelib.methods.forecasting import cross_validate
from dronelib.methods.months import accumulate, by_year, in_years
from dronelib.methods.skill import point_scores

MODELS = ("vine", "gaussian")
PROTOCOLS = ("all", "training")


def soil_problem(
    places: xr.Dataset,
    *,
    month: int,
    scale: int,
    leads: Sequence[int],
    period: Sequence[int] | None = None,
) -> xr.Dataset:
    """Over `year`: the `target`, soil water in `month`; and `rain` and `soil` at each `lead`.

    All are sums over `scale` months of the monthly `precip` and `soil` of `places`.
    """
    rain, soil = (in_years(accumulate(places[name], scale), period) for name in ("precip", "soil"))

    def earlier(values: xr.DataArray) -> xr.DataArray:
        return across("lead", leads, lambda lead: by_year(values, month, lag=lead))

    return xr.Dataset(
        {"target": by_year(soil, month), "rain": earlier(rain), "soil": earlier(soil)}
    )


def contest(
    problem: xr.Dataset, protocols: Sequence[str] = PROTOCOLS, **options: Any
) -> xr.Dataset:
    """`cross_validate` of a `soil_problem`, over `margins` and `model`."""

    def both(margins: str) -> xr.Dataset:
        predictors = [problem["rain"], problem["soil"]]
        return across(
            "model",
            MODELS,
            lambda model: cross_validate(
                problem["target"], predictors, model=model, margins=margins, **options
            ),
        )

    return across("margins", protocols, both)


def advantage(forecasts: xr.Dataset) -> xr.Dataset:
    """The vine's NSE, R2 and RMSE less the meta-Gaussian model's."""
    scores = point_scores(forecasts["observed"], forecasts["forecast"])
    return scores.sel(model="vine", drop=True) - scores.sel(model="gaussian", drop=True)


def wins(gain: xr.Dataset) -> xr.Dataset:
    """100 where the vine has the better score, and 0 where it has not."""
    better = xr.Dataset({"NSE": gain["NSE"] > 0, "R2": gain["R2"] > 0, "RMSE": gain["RMSE"] < 0})
    return 100.0 * better.where(gain["NSE"].notnull())
