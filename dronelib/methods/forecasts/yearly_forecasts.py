"""Forecasts of one value a year: of each past year from the others, and of the years to come."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import xarray as xr

from dronelib.methods.core.alignment import align_exactly, for_the_next_target, on_the_same_places
from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    require_choice,
    require_dims,
)
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.parallel import parallel_map
from dronelib.methods.core.rainless import out_of_reach, warn_if_meaningless
from dronelib.methods.forecasts.yearly_models import (
    OUTPUTS,
    YEARLY_MODELS,
    Model,
    predict,
)
from dronelib.methods.indices.standardiser import Standardiser, varies
from dronelib.methods.statistics.ranks import (
    gringorten,
    leave_one_out,
    ranks,
    round_for_ties,
    scores_of_ranks,
)

MAX_PREDICTORS = 4
"""Every ordering of the predictors is tried, and five would have 120."""


def _check_arguments(
    target: xr.DataArray, predictors: object, dim: str, model: str, levels: Array
) -> None:
    require_choice("model", model, YEARLY_MODELS)
    if not isinstance(predictors, list | tuple) or not 1 <= len(predictors) <= MAX_PREDICTORS:
        raise ValueError(f"Give the predictors as a list of 1 to {MAX_PREDICTORS} arrays.")
    if not ((levels > 0) & (levels < 1)).all():
        raise ValueError("Every level in `quantiles` must lie between 0 and 1.")
    for variable in (target, *predictors):
        require_dims(variable, dim)


def _require_years(longest: int, dim: str) -> None:
    if longest < MIN_YEARS:
        raise ValueError(
            f"No series has more than {longest} complete values along {dim!r}; at least "
            f"{MIN_YEARS} are needed. Give a longer record."
        )


def _warn_of_skipped(skipped: xr.DataArray) -> None:
    if skipped.any():
        warnings.warn(
            f"{int(skipped.sum())} of {skipped.size} series are NaN: they are empty, constant or "
            f"shorter than {MIN_YEARS} years.",
            stacklevel=4,
        )


def _outputs(
    function: Callable[..., Array],
    variables: Sequence[xr.DataArray],
    dim: str,
    levels: Array,
    over_levels: Sequence[str],
) -> xr.Dataset:
    """Apply a function of the predictors and the target, and name what it gives for each year.

    That is the OUTPUTS, and then each variable of `over_levels` at all the `levels`.
    """
    target, count = variables[-1], len(OUTPUTS)
    gives = {dim: target.sizes[dim], "level": count + len(over_levels) * levels.size}
    values = apply_over_dims(function, *variables, takes=[[dim]] * len(variables), gives=gives)
    values = values.transpose(*target.dims, "level")
    result = xr.Dataset({name: values.isel(level=i) for i, name in enumerate(OUTPUTS)})
    for name in over_levels:
        at_levels = values.isel(level=slice(count, count + levels.size))
        result[name] = at_levels.assign_coords(level=levels)
        count += levels.size
    return result


def forecast_cells(
    cells: Array, model: Model, margins: str, threshold: float, levels: Array
) -> Array:
    """Leave each year out of complete (variable, cell, year) data.

    Returns (cell, year, output): OUTPUTS, then the quantile at each of `levels`.
    """
    variables, _, n = cells.shape
    rank = ranks(cells)
    position = gringorten(rank, n)
    if margins == "all":
        training = leave_one_out(position)
    else:  # the others close ranks over the year that left
        others, left_out = leave_one_out(rank), rank[..., None]
        step_down = np.select([others > left_out, others == left_out], [1, 0.5], 0)
        training = gringorten(others - step_down, n - 1)
    position = position.reshape(variables, -1)
    training = training.reshape(variables, -1, n - 1)
    result = predict(training, position[:-1], position[-1], model, threshold, levels)
    return result.reshape(-1, n, result.shape[1])


def _warn_of_tied_targets(data: Array, threshold: float) -> None:
    """Say if ties keep a target above the threshold. `data` is over (variable, cell, year)."""
    past = np.where(np.isfinite(data).all(axis=0), data[-1], np.nan)
    tied = out_of_reach(past, -np.inf)
    warn_if_meaningless(out_of_reach(scores_of_ranks(past[tied]), threshold)[:, None], threshold)


def _forecast_grid(
    *series: Array, forecast: Callable[[Array], Array], outputs: int, lazy: bool, threshold: float
) -> Array:
    """Forecast (..., year) series, in batches of cells with equally many whole years."""
    data = np.stack(series).reshape(len(series), -1, series[0].shape[-1])
    known = np.isfinite(data.sum(axis=0))
    _warn_of_tied_targets(data, threshold)
    years = known.sum(axis=1)
    usable = (years >= MIN_YEARS) & varies(np.where(known, data, np.nan))[..., 0].all(axis=0)
    places = []
    for n in np.unique(years[usable]):  # leaving each year out holds n² values a cell at once
        alike = np.flatnonzero(usable & (years == n))
        for cells in np.array_split(alike, min(alike.size, 1 + alike.size * n**2 // 60_000)):
            places.append((cells[:, None], np.nonzero(known[cells])[1].reshape(cells.size, n)))
    batches = [data[:, *place] for place in places]
    # A block of a dask array already has a thread to itself.
    results = (
        map(forecast, batches) if lazy else parallel_map(forecast, batches, "leave-one-out batches")
    )
    result = np.full((*known.shape, outputs), np.nan)
    for place, values in zip(places, results, strict=True):
        result[place] = values
    return result.reshape(*series[0].shape, outputs)


@takes_pandas
def cross_validate(
    target: xr.DataArray,
    predictors: Sequence[xr.DataArray],
    *,
    dim: str = "year",
    model: str = "vine",
    margins: str = "training",
    threshold: float = -0.84,
    quantiles: Sequence[float] = (),
) -> xr.Dataset:
    r"""Forecast each year from a model fitted to the other years.

    All variables become Gringorten positions. The forecast is the conditional mean

    .. math:: \hat z = \int_0^1 \Phi^{-1}\big(F^{-1}(p \mid \text{predictors})\big)\,dp

    Parameters
    ----------
    target, predictors
        Raw values over `dim` and any other dimensions; one to four predictors, in a list. Places
        are matched by name or position. A dated predictor belongs to the first target at or after
        its month, so a December predicts the next January. Plain years are paired as they are.
    dim
        The dimension to leave out one by one.
    model
        "vine": a C-vine of Gaussian, t, Clayton and Frank pairs with their rotations, families
        and order chosen by AIC. "gaussian": the meta-Gaussian model.
    margins
        "training" ranks the other years anew in each fold, so that a year's outcome cannot move
        its forecast. "all" ranks once over all years, which lets it.
    threshold
        The index below which `drought_probability` counts a drought. Tied values of the target,
        such as zeros, share their mean rank; if that is above the threshold, none is a drought,
        and a warning calls the class meaningless.
    quantiles
        Levels at which to return the forecast distribution too.

    Returns
    -------
    `observed` and `forecast` on the normal scale, `crps`, `pit` (the forecast distribution at
    the observation), `drought_probability` and, if asked for, `quantiles` over `level`. A year
    that lacks any variable is NaN, as is a constant or too short series, with one warning.

    Examples
    --------
    >>> x, noise = xr.DataArray(np.random.default_rng(1).normal(size=(2, 40)), dims=["i", "year"])
    >>> result = cross_validate(x + noise / 3, [x])
    >>> bool(xr.corr(result.observed, result.forecast) > 0.8)
    True
    """
    require_choice("margins", margins, ["training", "all"])
    levels = np.array(quantiles, float)
    _check_arguments(target, predictors, dim, model, levels)
    relabelled = for_the_next_target(target, predictors, dim, ahead=False)
    target, *others = align_exactly(*relabelled, years=dim)
    variables = [*others, target]
    lazy = any(variable.chunks is not None for variable in variables)
    _require_years(target.sizes[dim] if lazy else int(sum(others, target).count(dim).max()), dim)
    forecast = partial(
        forecast_cells,
        model=YEARLY_MODELS[model],
        margins=margins,
        threshold=threshold,
        levels=levels,
    )
    outputs = len(OUTPUTS) + levels.size
    of_grid = partial(
        _forecast_grid, forecast=forecast, outputs=outputs, lazy=lazy, threshold=threshold
    )
    result = _outputs(of_grid, variables, dim, levels, ["quantiles"] if levels.size else [])
    if not lazy:
        _warn_of_skipped(result["forecast"].isnull().all(dim))
    return result.assign_attrs(model=model, margins=margins, threshold=threshold)


def _outlook(*series: Array, model: Model, threshold: float, levels: Array) -> Array:
    """Over (..., year, output): OUTPUTS, then the quantiles as scores, and as amounts."""
    data = np.stack(series).reshape(len(series), -1, series[0].shape[-1])
    _warn_of_tied_targets(data, threshold)
    result = np.full((*data.shape[1:], len(OUTPUTS) + 2 * levels.size), np.nan)
    for cell, values in enumerate(data.swapaxes(0, 1)):
        known = np.isfinite(values)
        past, wanted = values[:, known.all(axis=0)], known[:-1].all(axis=0) & ~known[-1]
        n, cases = past.shape[1], int(wanted.sum())
        if not cases or n < MIN_YEARS or not varies(past).all():
            continue
        # As in `cross_validate`, the new year's predictors are ranked among all n + 1 years.
        new, old = round_for_ties(values[:-1, wanted, None]), round_for_ties(past[:-1, None])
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
    levels = np.array(quantiles, float)
    _check_arguments(target, predictors, dim, model, levels)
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
    _require_years(int((complete & target.notnull()).sum(dim).max()), dim)
    outlook = partial(_outlook, model=YEARLY_MODELS[model], threshold=threshold, levels=levels)
    result = _outputs(outlook, [*given, target], dim, levels, ["quantiles", "amounts"])
    result = result[["forecast", "drought_probability", "quantiles", "amounts"]]
    _warn_of_skipped((wanted & result["forecast"].isnull()).any(dim))
    result = result.assign_attrs(model=model, threshold=threshold)
    return result.isel({dim: wanted.any(others).values})
