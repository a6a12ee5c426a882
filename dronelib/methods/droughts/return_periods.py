"""How rare a drought of a given duration and severity is, by a copula or by a process."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from dronelib.methods.core.arrays import dates_of, require_choice
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.parallel import progress
from dronelib.methods.droughts.events import (
    Level,
    Rules,
    events_under,
    finite,
    on_steps,
    rules_for,
    settings_of,
    time_dim,
)
from dronelib.methods.droughts.gaussian_process import Process
from dronelib.methods.droughts.joint_frequency import (
    bootstrap_drought_law,
    fit_drought_law,
    resolved,
)
from dronelib.methods.statistics.estimates import ENDS

RESAMPLES = 500
LEAST_SEASON = 0.7
"""The share of a year that a process needs. Gaps weaken the fitted autocorrelation."""


def _steps_per_year(time: xr.DataArray, steps: np.ndarray) -> float:
    if time.dtype.kind in "iuf":  # numbers are years
        return steps[-1] / np.ptp(time.values) if steps[-1] else 1.0
    dates = dates_of(time)
    per_year = steps[-1] * 365.25 * 86400 / max((dates[-1] - dates[0]).total_seconds(), 1)
    return float(round(per_year)) if per_year > 0.9 else per_year


def _in_season(series: xr.DataArray, per_year: float) -> np.ndarray:
    """For each step of a year, whether the index is ever known then; summers alone have 3 of 12."""
    time = series[series.dims[0]]
    if per_year < 2 or time.dtype.kind in "iuf" or not series.count():
        return np.ones(1, bool)
    date = xr.DataArray(dates_of(time)[series.notnull().values]).dt
    phases = np.unique(per_year * (date.dayofyear - 1) / date.days_in_year)
    season = np.ones(round(per_year), bool)
    # Steps differ in length, so only a gap of over one and a half steps has a step in it.
    for phase, gap in zip(phases, np.diff(phases, append=phases[0] + per_year), strict=True):
        if gap > 1.5:
            unknown = round(phase - phases[0]) + np.arange(1, round(gap))
            season[unknown % season.size] = False
    return season


def rate_events(
    series: xr.DataArray, duration: ArrayLike, severity: ArrayLike, rules: Rules, model: str
) -> pd.DataFrame:
    """The return periods of several droughts in one series: a row for each `target` and `kind`."""
    series = finite(series.sortby(series.dims[0]))
    steps, values = on_steps(series)
    per_year, rng = _steps_per_year(series[series.dims[0]], steps), np.random.default_rng(0)
    targets = np.atleast_1d(duration).astype(float), np.atleast_1d(severity).astype(float)
    season = _in_season(series, per_year)
    if model == "process":
        if season.mean() < LEAST_SEASON:
            raise ValueError(
                f"The index is known in only {season.sum()} of the {season.size} steps of a year, "
                "which is too few to fit its autocorrelation. Use model='copula'."
            )
        process = Process.fit(values[1:-1], per_year, rng)
        if not season.all():
            process = replace(process, season=season)
        periods = process.return_periods(*targets, rules, rng)
    else:
        events = events_under(rules, series.assign_coords({series.dims[0]: steps}))
        length = int(series.count())
        laws = (
            fit_drought_law(events, length),
            bootstrap_drought_law(events, length, RESAMPLES, rng),
        )
        best, drawn = (law.return_periods(*targets, kendall=True) for law in laws)
        known_per_year = per_year * season.mean()
        periods = {
            kind: resolved(np.vstack([best[kind], drawn[kind]])) / known_per_year for kind in best
        }
    rows = {}
    for target in range(targets[0].size):
        for kind, draws in periods.items():  # the best estimate is draw 0
            low, high = np.quantile(draws[1:, target], ENDS, method="nearest")
            years = draws[0, target]
            rows[target, kind] = years, np.fmin(low, years), np.fmax(high, years)
    return pd.DataFrame(rows, ["years", "low", "high"]).T.rename_axis(["target", "kind"])


@takes_pandas
def event_return_period(
    index: xr.DataArray,
    duration: float,
    severity: float,
    *,
    threshold: Level = 0.0,
    end: Level | None = None,
    min_duration: int = 1,
    pool: int = 0,
    model: str = "copula",
) -> pd.DataFrame:
    r"""The mean wait, in years, for a drought at least this long, this severe, or both.

    .. math:: T_{AND} = \frac{L}{P(D \ge d,\ S \ge s)}

    where L is the mean time between the events of `find_events` (Shiau 2006).

    Parameters
    ----------
    index
        A yearly or monthly index over `time` or `year`, and any other dimensions. A time axis of
        plain numbers is taken as years. If the index is known only in one season, the droughts are
        those of that season, and the wait is still in calendar years.
    duration, severity
        Of the drought, as `find_events` gives them: the duration is in the index's own steps.
    threshold, end, min_duration, pool
        The rules of `find_events`. Give the same as those that found the drought.
    model
        "copula" fits distributions and a copula to the record's events (Pontes Filho 2023, chapter
        4), and resamples them for the interval. On a yearly index that interval misses the true
        period far more often than its 95% promises (docs/calibration.md). "process" fits the
        index's autocorrelation, and counts the events of a Gaussian process (after Stagge et al.
        2025). It is far more precise, but needs a standard index, and takes droughts for too rare
        if the climate has long swings.

    Returns
    -------
    pandas.DataFrame
        The rows duration, severity, OR and AND, and for the copula Kendall, under each place. The
        columns are `years`, and the `low` and `high` of its 95% interval. A period too long for the
        model to resolve is infinite. The result is the same at every call.

    Examples
    --------
    >>> index = xr.DataArray(np.random.default_rng(1).normal(size=100), {"year": range(1921, 2021)})
    >>> periods = event_return_period(index, 4, 3.0, model="process")
    >>> periods.index.tolist(), bool(20 < periods.years["AND"] < 100)
    (['duration', 'severity', 'OR', 'AND'], True)
    """
    require_choice("model", model, ["copula", "process"])
    for name, value in [("duration", duration), ("severity", severity)]:
        if np.ndim(value) or not 0 < value < np.inf:
            raise ValueError(
                f"{name}={value!r} must be one positive number, as find_events gives it."
            )
    dim = time_dim(index)
    index = index.compute().transpose(..., dim)
    rules = rules_for(index, threshold, end, min_duration, pool)
    places, tables, problems = index.dims[:-1], {}, []
    for at in progress(list(np.ndindex(index.shape[:-1])), "places"):
        label = tuple(index[place].values[i] for place, i in zip(places, at, strict=True))
        try:
            tables[label] = rate_events(index[at], duration, severity, rules.at(at), model).loc[0]
        except ValueError as problem:
            problems.append(problem)
    if not tables:
        raise problems[0]
    if problems:
        warnings.warn(
            f"{len(problems)} of {len(problems) + len(tables)} series have no return periods, and "
            f"are NaN. For the first: {problems[0]}",
            stacklevel=3,
        )
    result = next(iter(tables.values()))
    if places:
        labels = pd.MultiIndex.from_product([index[place].values for place in places])
        unknown = result * np.nan
        result = pd.concat({x: tables.get(x, unknown) for x in labels}, names=list(places))
    result.attrs = settings_of(threshold, end, min_duration, pool)
    result.attrs |= {"duration": duration, "severity": severity, "model": model}
    return result
