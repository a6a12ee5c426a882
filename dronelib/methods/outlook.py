"""Forecasts of the years whose predictors are known and whose outcome is not."""

import warnings
from collections.abc import Sequence
from functools import partial

import numpy as np
import xarray as xr

from dronelib.methods.arrays import MIN_YEARS, Array, along, require_dims
from dronelib.methods.forecasting import (
    MODELS,
    OUTPUTS,
    Model,
    checked_levels,
    predict,
    warn_of_tied_targets,
)
from dronelib.methods.frames import takes_pandas
from dronelib.methods.pairing import align_exactly, for_the_next_target, on_the_same_places
from dronelib.methods.ranks import gringorten, ranks, settle
from dronelib.methods.standardiser import Standardiser, varies


def _outlook(*series: Array, model: Model, threshold: float, levels: Array) -> Array:
    """Over (..., year, output): OUTPUTS, then the quantiles as scores, and as amounts."""
    data = np.stack(series).reshape(len(series), -1, series[0].shape[-1])
    warn_of_tied_targets(data, threshold)
    result = np.full((*data.shape[1:], len(OUTPUTS) + 2 * levels.size), np.nan)
    for cell, values in enumerate(data.swapaxes(0, 1)):
        known = np.isfinite(values)
        past, wanted = values[:, known.all(axis=0)], known[:-1].all(axis=0) & ~known[-1]
        n, cases = past.shape[1], int(wanted.sum())
        if not cases or n < MIN_YEARS or not varies(past).all():
            continue
        # As in `cross_validate`, the new year's predictors are ranked among all n + 1 years.
        new, old = settle(values[:-1, wanted, None]), settle(past[:-1, None])
        given = gringorten(1 + ((old < new).sum(axis=-1) + (old <= new).sum(axis=-1)) / 2, n + 1)
        training = np.repeat(gringorten(ranks(past), n)[:, None], cases, axis=1)
        found = predict(training, given, np.full(cases, np.nan), model, threshold, levels)
        amounts = Standardiser("empirical").amount(found[:, len(OUTPUTS) :], np.sort(past[-1:]))
        result[cell, wanted] = np.column_stack([found, amounts])
    return result.reshape(*series[0].shape, -1)


@takes_pandas
def forecast(
    target: xr.DataArray,
    predictors: Sequence[xr.DataArray],
    *,
    dim: str = "year",
    model: str = "vine",
    threshold: float = -0.84,
    quantiles: Sequence[float] = (0.1, 0.5, 0.9),
) -> xr.Dataset:
    r"""Forecast the years in which only the predictors are known (Wu et al.).

    The model is fitted to the years that have the target too. It is the model that
    `cross_validate` scores, so that function says how far to trust this one.

    Parameters
    ----------
    target, predictors
        Raw values over `dim` and any other dimensions; one to four predictors, in a list. The
        target is NaN, or absent, in the years to forecast. They are paired as in `cross_validate`.
    dim, model, threshold
        As in `cross_validate`.
    quantiles
        The levels at which to give the forecast distribution.

    Returns
    -------
    xarray.Dataset
        Over the years that are forecast: the mean `forecast` as a normal score, the
        `drought_probability`, and over `level` the `quantiles` as normal scores and as `amounts` in
        the target's own unit. The amounts stop at the ends of the target's record.

    Examples
    --------
    >>> x, noise = xr.DataArray(np.random.default_rng(1).normal(size=(2, 41)), dims=["i", "year"])
    >>> x = x.assign_coords(year=range(1981, 2022))
    >>> x.loc[2021] = -2
    >>> outlook = forecast((x + noise / 2).sel(year=slice(2020)), [x])
    >>> outlook.year.values.tolist(), bool(outlook.drought_probability.item() > 0.8)
    ([2021], True)
    """
    levels = checked_levels(model, predictors, quantiles)
    for variable in (target, *predictors):
        require_dims(variable, dim)
    target, *predictors = on_the_same_places(
        *for_the_next_target(target, predictors, dim, ahead=True), years=dim
    )
    others = {name for variable in (target, *predictors) for name in variable.dims} - {dim}
    over_all_years = xr.align(*predictors, target, join="outer", exclude=others)
    *given, target = align_exactly(*over_all_years, years=dim)
    given, target = [each.compute() for each in given], target.compute()
    complete = sum(given, xr.zeros_like(target)).notnull()
    wanted = complete & target.isnull()
    if not wanted.any():
        raise ValueError(
            f"No {dim} has all the predictors but no target, so there is nothing to forecast. Add "
            "the latest values to the predictors."
        )
    if (longest := int((complete & target.notnull()).sum(dim).max())) < MIN_YEARS:
        raise ValueError(
            f"No series has more than {longest} complete values along {dim!r}; at least "
            f"{MIN_YEARS} are needed. Give a longer record."
        )
    values = along(
        partial(_outlook, model=MODELS[model], threshold=threshold, levels=levels),
        *given,
        target,
        takes=[[dim]] * (len(given) + 1),
        gives={dim: target.sizes[dim], "level": len(OUTPUTS) + 2 * levels.size},
    ).transpose(*target.dims, "level")
    result = xr.Dataset(
        {
            name: values.isel(level=OUTPUTS.index(name))
            for name in ("forecast", "drought_probability")
        },
        attrs={"model": model, "threshold": threshold},
    )
    for name, first in [("quantiles", len(OUTPUTS)), ("amounts", len(OUTPUTS) + levels.size)]:
        result[name] = values.isel(level=slice(first, first + levels.size)).assign_coords(
            level=levels
        )
    if (skipped := (wanted & result["forecast"].isnull()).any(dim)).any():
        warnings.warn(
            f"{int(skipped.sum())} of {skipped.size} series are NaN: they are constant or shorter "
            f"than {MIN_YEARS} years.",
            stacklevel=3,
        )
    return result.isel({dim: wanted.any(others).values})
