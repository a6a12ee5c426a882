"""Forecasts of a season's total from its first months, on plain arrays of cumulative rain."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from dronelib.methods.arrays import Array
from dronelib.methods.copula_kernel import fit_copulas
from dronelib.methods.copulas import Copulas
from dronelib.methods.ranks import ranks

FORECASTS = ("probability", "copula_alone", "copula_matched", "climatology")
Fit = Callable[[Array, Array], Copulas]


def pseudo_observations(sample: Array) -> Array:
    """Mean ranks over n + 1, along the last axis."""
    return ranks(sample) / (sample.shape[-1] + 1)


def _place(values: Array, sample: Array, uniform: Array) -> Array:
    """The ranks of new values: between those of a sample by interpolation, and flat beyond."""
    place = np.empty(values.shape)
    for at in np.ndindex(sample.shape[:-1]):
        place[at] = np.interp(values[at], np.sort(sample[at]), np.sort(uniform[at]))
    return place


def forecast_seasons(
    past: Array, now: Array, threshold: Array, indices: Sequence[float], fit: Fit = fit_copulas
) -> Array:
    """The FORECASTS over (forecast, case, season, index, month), for all months but the last.

    Each case has its whole seasons `past` (case, month, year), the seasons to forecast `now`
    (case, month, season), and a `threshold` (case, index) in mm for each of the SPI `indices`.
    """
    uniform = pseudo_observations(past)
    partial, known = past[:, :-1], now[:, :-1]
    copulas = fit(uniform[:, :-1], np.broadcast_to(uniform[:, -1:], partial.shape))[:, None, None]
    position = _place(known, partial, uniform[:, :-1]).swapaxes(1, 2)[:, :, None]
    of_threshold = _place(threshold, past[:, -1], uniform[:, -1])[:, None, :, None]
    copula = copulas.conditional(position, special.ndtr(np.array(indices))[:, None], given="u")
    needed = threshold[:, None, :, None] - known.swapaxes(1, 2)[:, :, None]
    to_come = (past[:, -1:] - partial)[:, None, None]
    forecasts = [
        np.where(needed < 0, 0, copula),
        copula,
        copulas.conditional(position, of_threshold, given="u"),
        (to_come <= needed[..., None]).mean(axis=-1),
    ]
    return np.where(np.isnan(needed), np.nan, forecasts)
