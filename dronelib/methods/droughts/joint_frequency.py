"""Return periods of drought duration and severity, alone and together (Shiau 2006)."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.copulas.kendall_functions import kendall_by_quadrature
from dronelib.methods.core.arrays import Array
from dronelib.methods.statistics.estimates import ENDS
from dronelib.methods.statistics.marginals import Marginals, fit_marginals

MIN_EVENTS = 5
RAREST = 1e-7
"""Smaller probabilities are lost to rounding in 1 - u - v + C, so periods stop at this one's."""


def resolved(periods: ArrayLike) -> Array:
    """Return periods in steps. One that is too long for a fit to resolve is infinite."""
    return np.where(np.asarray(periods) >= 1 / RAREST, np.inf, periods)


class TooFewEventsError(ValueError):
    """The events are too few, or too alike, for a fit."""


@dataclass(frozen=True)
class DroughtLaw:
    """The joint distribution of a drought's duration and severity (Shiau 2006).

    Parameters
    ----------
    duration, severity
        The distribution of each by itself.
    copula
        What joins them.
    interarrival
        The mean time L from the start of one drought to that of the next, in years.
    """

    duration: Marginals
    severity: Marginals
    copula: Copulas
    interarrival: Array | float

    def return_periods(
        self, duration: ArrayLike, severity: ArrayLike, *, kendall: bool = False
    ) -> dict[str, Array]:
        r"""The mean wait for a drought that is longer, or more severe, or either, or both.

        .. math:: T_{OR} = \frac{L}{1 - C(u, v)}, \qquad
                  T_{AND} = \frac{L}{1 - u - v + C(u, v)}

        where u and v are the probabilities of no longer and of no more severe a drought.

        Parameters
        ----------
        duration, severity
            Of the drought in question, in the units of the fitted events.
        kendall
            Also give L / (1 - K(C(u, v))), the wait for a greater joint probability.

        Returns
        -------
        Years, under the keys "duration", "severity", "OR", "AND" and perhaps "Kendall".
        """
        u, v = self.duration.cdf(duration), self.severity.cdf(severity)
        joint = np.clip(self.copula.cdf(u, v), u + v - 1, np.minimum(u, v))
        chances = {"duration": 1 - u, "severity": 1 - v, "OR": 1 - joint, "AND": 1 - u - v + joint}
        if kendall:
            chances["Kendall"] = 1 - kendall_by_quadrature(joint, self.copula)
        return {name: self.interarrival / np.maximum(p, RAREST) for name, p in chances.items()}


def fit_samples(duration: Array, severity: Array, interarrival: Array | float) -> DroughtLaw:
    """Fit a `DroughtLaw` to each of many samples of droughts.

    Each variable's distribution is chosen by AIC. The copula is then fitted to the probabilities
    under those, and chosen by AIC too.

    Parameters
    ----------
    duration, severity
        Of the events, with each sample along the last axis.
    interarrival
        The mean years between events: one number, or over (..., 1).
    """
    of_duration, of_severity = fit_marginals(duration), fit_marginals(severity)
    copula = fit_copulas(of_duration.cdf(duration), of_severity.cdf(severity))[..., None]
    return DroughtLaw(of_duration, of_severity, copula, interarrival)


def fit_thesis_families(
    duration: Array, severity: Array, interarrival: Array | float
) -> DroughtLaw:
    """Fit a `DroughtLaw` with only the families that Pontes Filho (2023) chose everywhere.

    The duration is log-normal, the severity exponential, and the copula Gumbel or survival Clayton.

    Parameters
    ----------
    duration, severity, interarrival
        As in `fit_samples`.
    """
    of_duration = fit_marginals(duration, ("log-normal",))
    of_severity = fit_marginals(severity, ("exponential",))
    u, v = of_duration.cdf(duration), of_severity.cdf(severity)
    copula = fit_copulas(u, v, ["gumbel", "clayton"], upper_tail=True)[..., None]
    return DroughtLaw(of_duration, of_severity, copula, interarrival)


def _sample(events: pd.DataFrame) -> tuple[Array, Array]:
    if len(events) < MIN_EVENTS:
        raise TooFewEventsError(
            f"There are only {len(events)} drought event(s); a fit needs at least {MIN_EVENTS}. "
            "Give a longer record, or a threshold nearer to zero."
        )
    for column in ("duration", "severity"):
        if events[column].nunique() == 1:
            raise TooFewEventsError(
                f"All {len(events)} events have the same {column}, so no distribution can be "
                "fitted to it. Give a longer record, or a threshold nearer to zero."
            )
    return events["duration"].to_numpy(float), events["severity"].to_numpy(float)


def event_statistics(
    duration: Array, severity: Array, interarrival: Array | float
) -> dict[str, Array | float]:
    """Describe samples of droughts by the numbers that Pontes Filho (2023) gives for each region.

    Parameters
    ----------
    duration, severity, interarrival
        As in `fit_samples`.

    Returns
    -------
    By name: the `interarrival`; each variable's mean and coefficient of variation; `mu` and `sigma`
    of a log-normal duration; and `lambda` of an exponential severity.
    """
    values = {"interarrival": interarrival}
    for name, x in [("duration", duration), ("severity", severity)]:
        mean = x.mean(axis=-1)
        values |= {f"mean {name}": mean, f"{name} CV": x.std(axis=-1, ddof=1) / mean}
    logs = np.log(duration)
    return values | {
        "mu": logs.mean(axis=-1),
        "sigma": logs.std(axis=-1),
        "lambda": 1 / severity.mean(axis=-1),
    }


def fit_drought_law(events: pd.DataFrame, years: int) -> DroughtLaw:
    """Fit a `DroughtLaw` to the droughts of one record, as `fit_samples` does.

    Parameters
    ----------
    events
        The droughts of a yearly index, as `find_events` gives them. Fewer than five, or all alike,
        raise a `TooFewEventsError`.
    years
        The length of the record.
    """
    return fit_samples(*_sample(events), years / len(events))


def upper_tail_advantage(duration: Array, severity: Array) -> Array:
    """How much better a copula fits that ties the longest droughts to the most severe.

    Parameters
    ----------
    duration, severity
        Of the events, with each sample along the last axis.

    Returns
    -------
    For each sample, the AIC of the better of Gaussian and Frank, less that of the better of Gumbel
    and survival Clayton. Above zero, the tied tail is the better.
    """
    u, v = (fit_marginals(x).cdf(x) for x in (duration, severity))
    symmetric = fit_copulas(u, v, ["gaussian", "frank"])
    return symmetric.aic - fit_copulas(u, v, ["gumbel", "clayton"], upper_tail=True).aic


def _holds(events: pd.DataFrame, years: Array) -> Array:
    """Over (event, year), whether the event holds the year."""
    start, end = events["start"].to_numpy()[:, None], events["end"].to_numpy()[:, None]
    return (start <= years) & (years <= end)


def periods_by_year(events: pd.DataFrame, law: DroughtLaw, years: Array) -> dict[str, Array]:
    """Give each year the return periods of the drought that it lies in.

    Parameters
    ----------
    events
        The droughts of a yearly index, as `find_events` gives them.
    law
        Their distribution, or those of `bootstrap_drought_law`.
    years
        The years to rate.

    Returns
    -------
    For each kind of return period, years over (draw, year). It is zero in a year without drought.
    """
    periods = law.return_periods(events["duration"].to_numpy(), events["severity"].to_numpy())
    return {kind: np.atleast_2d(each) @ _holds(events, years) for kind, each in periods.items()}


def resample_events(
    events: pd.DataFrame, years: int, draws: int, rng: np.random.Generator
) -> tuple[Array, ...]:
    """Resample a record's droughts, each with its wait until the next.

    Parameters
    ----------
    events
        The droughts of a yearly index, as `find_events` gives them.
    years
        The length of the record.
    draws, rng
        The number of resamples, and their source. Those that cannot be fitted are dropped.

    Returns
    -------
    The durations and the severities over (draw, event), the mean wait in years over (draw, 1), and
    whether each event is censored.
    """
    duration, severity = _sample(events)
    start = events["start"].to_numpy(float)
    wait = np.diff(start, append=start[-1] + max(years - start[-1] + start[0], 1))
    picks = rng.integers(len(events), size=(draws, len(events)))
    picks = picks[(np.ptp(duration[picks], axis=1) > 0) & (np.ptp(severity[picks], axis=1) > 1e-6)]
    interarrival = wait[picks].mean(axis=1, keepdims=True) * years / wait.sum()
    return duration[picks], severity[picks], interarrival, events["censored"].to_numpy()[picks]


def bootstrap_drought_law(
    events: pd.DataFrame, years: int, draws: int, rng: np.random.Generator
) -> DroughtLaw:
    """Fit a `DroughtLaw` to each resample of the droughts. Every family is chosen anew in each.

    Parameters
    ----------
    events, years, draws, rng
        As in `resample_events`.

    Returns
    -------
    One `DroughtLaw`, whose parameters are over (draw, 1).
    """
    duration, severity, interarrival, _ = resample_events(events, years, draws, rng)
    return fit_samples(duration, severity, interarrival)


def bootstrap_together(
    events: Mapping[str, pd.DataFrame], years: Array, draws: int, rng: np.random.Generator
) -> dict[str, list[tuple[Array, Array, float]]]:
    """Resample the same stretches of years in all regions, since they share their droughts.

    The record is cut after each year in which no region is in drought, so that no event is cut.

    Parameters
    ----------
    events
        Each region's droughts of a yearly index, by its name.
    years
        Every year of the record.
    draws, rng
        The number of resamples, and their source. Those that any region cannot fit are dropped.

    Returns
    -------
    For each region, a list with the durations, the severities and the mean wait of each resample.
    """
    in_drought = np.any([_holds(each, years).any(axis=0) for each in events.values()], axis=0)
    stretch = np.r_[0, (~in_drought).cumsum()[:-1]]
    stretches = stretch[-1] + 1
    samples: dict[str, list[tuple[Array, Array, float]]] = {name: [] for name in events}
    of_event = {name: stretch[np.searchsorted(years, e["start"])] for name, e in events.items()}
    pairs = {name: _sample(each) for name, each in events.items()}
    for times_drawn in rng.multinomial(stretches, np.full(stretches, 1 / stretches), draws):
        drawn = {
            name: [np.repeat(x, times_drawn[of_event[name]]) for x in pairs[name]]
            for name in events
        }
        if all(len(d) >= MIN_EVENTS and np.ptp(d) and np.ptp(s) for d, s in drawn.values()):
            for name, (duration, severity) in drawn.items():
                samples[name].append(
                    (duration, severity, times_drawn[stretch].sum() / len(duration))
                )
    return samples


def for_each_sample(
    function: Callable[[Array, Array, Array], Array], samples: Sequence[tuple[Array, Array, float]]
) -> Array:
    """Apply a function to resamples that differ in size, with one call for all those of a size.

    Parameters
    ----------
    function
        Takes durations and severities over (sample, event) and waits over (sample, 1), and gives a
        row for each sample.
    samples
        One region's list from `bootstrap_together`.

    Returns
    -------
    The function's rows, in the order of `samples`.
    """
    sizes = np.array([len(duration) for duration, _, _ in samples])
    order, results = [], []
    for size in np.unique(sizes):
        alike = np.flatnonzero(sizes == size).tolist()
        duration, severity, wait = map(np.array, zip(*(samples[i] for i in alike), strict=True))
        order.append(alike)
        results.append(function(duration, severity, wait[:, None]))
    return np.concatenate(results)[np.argsort(np.concatenate(order))]


def whole_year_periods(
    events: pd.DataFrame, years: int, duration: int, draws: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The return period of a duration d, under three ways to allow for its being in whole years.

    "continuous" takes the chance 1 - F(d). "half-year" takes 1 - F(d - ½), since d stands for all
    that rounds to it. "geometric" gives a drought the same chance to end each year; only that way
    knows that a censored event may have gone on.

    Parameters
    ----------
    events, years, draws, rng
        As in `resample_events`.
    duration
        d, in years.

    Returns
    -------
    A row for each way, as in `with_intervals`.
    """

    def periods(durations: Array, interarrival: Array | float, censored: Array) -> dict[str, Array]:
        law = fit_marginals(durations)
        went_on, ended = (durations - 1).sum(-1, keepdims=True), (~censored).sum(-1, keepdims=True)
        chances = {
            "continuous": 1 - law.cdf(duration),
            "half-year": 1 - law.cdf(duration - 0.5),
            "geometric": (went_on / (went_on + ended)) ** (duration - 1),
        }
        return {name: interarrival / np.maximum(p, RAREST) for name, p in chances.items()}

    durations, _, interarrival, censored = resample_events(events, years, draws, rng)
    best = periods(_sample(events)[0], years / len(events), events["censored"].to_numpy())
    return with_intervals(best, periods(durations, interarrival, censored))


def with_intervals(best: dict[str, Array], draws: dict[str, Array]) -> pd.DataFrame:
    """Set return periods beside their 95% bootstrap intervals.

    Parameters
    ----------
    best, draws
        By its kind, each return period under the record's own fit, and under the resamples' fits.

    Returns
    -------
    A row for each `kind`, with its `years` and the `low` and `high` end. A period that is too long
    for a fit to resolve is infinite.
    """
    rows = {}
    for kind, estimate in best.items():
        ends = np.quantile(draws[kind], ENDS)
        # An end that is interpolated towards a period beyond reach is beyond reach too.
        next_draws = np.quantile(draws[kind], ENDS, method="higher")
        ends[np.isinf(resolved(next_draws))] = np.inf
        rows[kind] = [resolved(estimate).item(), *ends]
    return pd.DataFrame(rows, ["years", "low", "high"]).T.rename_axis("kind")
