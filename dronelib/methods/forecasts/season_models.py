"""Forecasts of a season's total from its first months, on plain arrays of cumulative rain."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.core.arrays import Array
from dronelib.methods.indices.standardiser import Standardiser
from dronelib.methods.statistics.ranks import pseudo_observations

FORECASTS = ("probability", "copula_alone", "copula_matched", "climatology", "remainder")
Fit = Callable[[Array, Array], Copulas]


def _place(values: Array, sample: Array, uniform: Array) -> Array:
    """The ranks of new values: between those of a sample by interpolation, and flat beyond."""
    place = np.empty(values.shape)
    for at in np.ndindex(sample.shape[:-1]):
        place[at] = np.interp(values[at], np.sort(sample[at]), np.sort(uniform[at]))
    return place


def _falls_short(needed: Array, to_come: Array) -> tuple[Array, Array]:
    """The chance that the remaining rain is at most `needed`, by a count and by a gamma fit.

    `needed` is over (case, season, index, month) and `to_come` over (case, month, year). The
    distribution has a mass at zero. Where the remainder is nearly always zero or constant, it is
    the count.
    """
    counted = (to_come[:, None, None] <= needed[..., None]).mean(axis=-1)
    p_zero, shape, scale = np.moveaxis(Standardiser().fit(to_come), -1, 0)[:, :, None, None]
    law = p_zero + (1 - p_zero) * special.gammainc(shape, np.maximum(needed, 0) / scale)
    return counted, np.where(np.isnan(law) | (needed < 0), counted, law)


def forecast_seasons(
    past: Array, now: Array, threshold: Array, indices: Sequence[float], fit: Fit = fit_copulas
) -> Array:
    """The chance that seasons end in drought, by five methods, on plain arrays of the rain so far.

    Parameters
    ----------
    past
        The whole seasons to fit, in mm over (case, month, year). A case is a gauge, or one fold of
        it.
    now
        The seasons to forecast, in mm over (case, month, season).
    threshold
        The season's rain in mm at each class of drought, over (case, index).
    indices
        The SPI of each class.
    fit
        Fits the copulas, as `fit_copulas` does.

    Returns
    -------
    Probabilities over (forecast, case, season, index, month), after each month but the last. The
    forecasts are in the order of FORECASTS, and `monitor` describes them.
    """
    uniform = pseudo_observations(past)
    partial, known = past[:, :-1], now[:, :-1]
    copulas = fit(uniform[:, :-1], np.broadcast_to(uniform[:, -1:], partial.shape))[:, None, None]
    position = _place(known, partial, uniform[:, :-1]).swapaxes(1, 2)[:, :, None]
    of_threshold = _place(threshold, past[:, -1], uniform[:, -1])[:, None, :, None]
    copula = copulas.conditional(position, special.ndtr(np.array(indices))[:, None], given="u")
    needed = threshold[:, None, :, None] - known.swapaxes(1, 2)[:, :, None]
    to_come = past[:, -1:] - partial
    counted, remainder = _falls_short(needed, to_come)
    # The copula knows ranks, and nothing beyond the record or of the millimetres still needed.
    drier, wetter = (
        beyond.swapaxes(1, 2)[:, :, None]
        for beyond in (
            known < partial.min(axis=-1, keepdims=True),
            known > partial.max(axis=-1, keepdims=True),
        )
    )
    drier, wetter = drier | (counted == 1), wetter | (counted == 0)
    guarded = np.select(
        [drier & wetter, drier, wetter],
        [remainder, np.maximum(copula, remainder), np.minimum(copula, remainder)],
        copula,
    )
    no_more_rain = (to_come == 0).mean(axis=-1)[:, None, None]
    forecasts = [
        np.where(needed < 0, 0, np.maximum(guarded, no_more_rain)),
        copula,
        copulas.conditional(position, of_threshold, given="u"),
        counted,
        remainder,
    ]
    return np.where(np.isnan(needed) | (threshold <= 0)[:, None, :, None], np.nan, forecasts)
