"""Leave-one-out forecasts by a canonical vine or by the meta-Gaussian model."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, permutations

import numpy as np
import xarray as xr
from scipy import special

from dronelib.methods.arrays import (
    MIN_YEARS,
    Array,
    along,
    require_choice,
    require_dims,
)
from dronelib.methods.copula_kernel import fit_copulas
from dronelib.methods.copulas import EDGE, Copulas
from dronelib.methods.frames import takes_pandas
from dronelib.methods.pairing import align_exactly, for_the_next_target
from dronelib.methods.parallel import spread
from dronelib.methods.ranks import gringorten, leave_one_out, ranks
from dronelib.methods.standardiser import varies
from dronelib.methods.ties import out_of_reach, warn_if_meaningless

VINE_FAMILIES = ("gaussian", "student", "clayton", "frank")
MAX_PREDICTORS = 4
"""Every ordering of the predictors is tried, and five would have 120."""

SCORES = np.linspace(-4, 4, 33)
LEVELS = special.ndtr(SCORES)
WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()
"""Quadrature over a forecast's quantiles: the trapezoidal rule in their normal scores."""

OUTPUTS = ("observed", "forecast", "crps", "pit", "drought_probability")
Fit = Callable[[Array, Array, Sequence[str]], Copulas]
Model = Callable[[Array, Array, Array, Array], tuple[Array, Array]]


@dataclass
class _Trees:
    """The pair copulas and conditional margins of all C-vines, each computed once."""

    training: Array
    given: Array
    fit: Fit
    pairs: dict[tuple[int, ...], Copulas] = field(default_factory=dict)
    margins: dict[tuple[int, ...], Array] = field(default_factory=dict)

    def pair(self, a: int, b: int, roots: tuple[int, ...]) -> Copulas:
        """The copula of two variables, given the roots."""
        if (key := (a, b, *roots)) not in self.pairs:
            u, v = self.margin(a, roots), self.margin(b, roots)
            self.pairs[key] = self.fit(u[:, 1:], v[:, 1:], VINE_FAMILIES)[:, None]
        return self.pairs[key]

    def margin(self, variable: int, roots: tuple[int, ...]) -> Array:
        """F(variable | roots), with the case to forecast in column 0 and the training after it."""
        if (key := (variable, *roots)) in self.margins:
            return self.margins[key]
        if roots:
            a, b = sorted((roots[-1], variable))
            u, v = self.margin(a, roots[:-1]), self.margin(b, roots[:-1])
            copula = self.pair(a, b, roots[:-1])
            self.margins[key] = copula.conditional(u, v, given="v" if a == variable else "u")
        else:
            known = variable < len(self.given)
            case = self.given[variable] if known else np.full(self.given.shape[1], np.nan)
            self.margins[key] = np.column_stack([case, self.training[variable]])
        return self.margins[key]


def vine(
    training: Array, given: Array, levels: Array, values: Array, fit: Fit = fit_copulas
) -> tuple[Array, Array]:
    """Condition a C-vine, with the target last and the predictors in the order of least AIC.

    Parameters
    ----------
    training
        Probabilities over (variable, case, year); the target is the last variable.
    given
        The predictors' probabilities to condition on, over (predictor, case).
    levels, values
        Where to evaluate the target's conditional quantile function (level) and its
        conditional distribution (case, value).

    Returns
    -------
    Quantiles on the normal scale (case, level), and probabilities (case, value).
    """
    target, trees = len(given), _Trees(training, given, fit)
    pair, margin = trees.pair, trees.margin
    orders = list(permutations(range(target)))
    aic = [
        sum(
            pair(min(order[i], order[j]), max(order[i], order[j]), order[:i]).aic[:, 0]
            for i, j in combinations(range(target + 1), 2)
        )
        for order in ((*order, target) for order in orders)
    ]
    best = np.array(aic).argmin(axis=0)
    quantiles, probabilities = np.empty((best.size, levels.size)), np.empty(values.shape)
    for number, order in enumerate(orders):
        here = best == number
        steps = [
            (pair(root, target, order[:i])[here], margin(root, order[:i])[here, :1])
            for i, root in enumerate(order)
        ]
        q, p = levels, values[here]
        for copula, u in reversed(steps):
            q = copula.quantile_of_v(q, given_u=u)
        for copula, u in steps:
            p = copula.conditional(u, p, given="u")
        quantiles[here], probabilities[here] = special.ndtri(np.clip(q, EDGE, 1 - EDGE)), p
    return quantiles, probabilities


def meta_gaussian(
    training: Array, given: Array, levels: Array, values: Array
) -> tuple[Array, Array]:
    """Condition a multivariate normal with the training mean and covariance. See `vine`."""
    scores = special.ndtri(training).swapaxes(0, 1)
    centre = scores.mean(axis=-1, keepdims=True)
    covariance = (scores - centre) @ (scores - centre).swapaxes(1, 2) / (scores.shape[-1] - 1)
    slopes = covariance[:, -1:, :-1] @ np.linalg.pinv(covariance[:, :-1, :-1], 1e-10, True)
    mean = (centre[:, -1:] + slopes @ (special.ndtri(given).T[..., None] - centre[:, :-1]))[:, 0]
    variance = (covariance[:, -1:, -1:] - slopes @ covariance[:, :-1, -1:])[:, 0]
    spread = np.sqrt(np.maximum(variance, 1e-12))
    return mean + spread * special.ndtri(levels), special.ndtr(
        (special.ndtri(values) - mean) / spread
    )


MODELS: dict[str, Model] = {"vine": vine, "gaussian": meta_gaussian}


def checked_levels(model: str, predictors: object, quantiles: Sequence[float]) -> Array:
    """The levels of the quantiles, once the options that all forecasts share are found sound."""
    require_choice("model", model, MODELS)
    if not isinstance(predictors, list | tuple) or not 1 <= len(predictors) <= MAX_PREDICTORS:
        raise ValueError(f"Give the predictors as a list of 1 to {MAX_PREDICTORS} arrays.")
    levels = np.array(quantiles, float)
    if not ((levels > 0) & (levels < 1)).all():
        raise ValueError("Every level in `quantiles` must lie between 0 and 1.")
    return levels


def _tied_blocks(sample: Array) -> Array:
    """The (position, lower edge, upper edge) of each group of tied Gringorten positions."""
    middle, size = np.unique(sample, return_counts=True)
    edges = np.r_[0, size.cumsum()] / sample.size
    return np.array([middle, edges[:-1], edges[1:]]).T[size > 1]


def crps_of_quantiles(quantiles: Array, observed: Array) -> Array:
    r"""The continuous ranked probability score of forecasts given by their quantiles at LEVELS.

    It is twice the mean quantile loss (Laio and Tamea 2007). With q the quantile at level p and y
    the outcome,

    .. math:: \mathrm{CRPS} = 2 \int_0^1 \begin{cases} (1 - p)(q - y) & q > y \\
              p\,(y - q) & q \le y \end{cases} \; dp
    """
    miss = quantiles - observed[..., None]
    loss_if_too_high = (1 - LEVELS) * miss
    loss_if_too_low = LEVELS * -miss
    loss = np.where(miss > 0, loss_if_too_high, loss_if_too_low)
    return 2 * (loss * WEIGHTS).sum(axis=-1)


def predict(
    training: Array, given: Array, outcome: Array, model: Model, threshold: float, levels: Array
) -> Array:
    """The OUTPUTS and then the quantiles at `levels`, over (case, output). See `vine`.

    The models are continuous, but tied targets share one score. So a quantile among tied values
    takes their score, and they count as a drought all together or not at all.
    """
    values = np.column_stack([outcome, np.full(outcome.size, special.ndtr(threshold))])
    tied = np.flatnonzero((np.diff(np.sort(training[-1])) == 0).any(axis=-1))
    blocks = {case: _tied_blocks(training[-1, case]) for case in tied}
    for case, each in blocks.items():
        for middle, low, high in each:
            if low < values[case, 1] < high:
                values[case, 1] = high if middle < values[case, 1] else low
    quantiles, probabilities = model(training, given, np.r_[LEVELS, levels], values)
    for case, each in blocks.items():
        for middle, low, high in special.ndtri(each):
            quantiles[case, (quantiles[case] > low) & (quantiles[case] < high)] = middle
    probabilities[values == 0] = 0
    observed, nodes = special.ndtri(outcome), quantiles[:, : LEVELS.size]
    mean, crps = (nodes * WEIGHTS).sum(axis=1), crps_of_quantiles(nodes, observed)
    return np.column_stack([observed, mean, crps, probabilities, quantiles[:, LEVELS.size :]])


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


def warn_of_tied_targets(data: Array, threshold: float) -> None:
    """Say if ties keep a target above the threshold. `data` is over (variable, cell, year)."""
    past = np.where(np.isfinite(data).all(axis=0), data[-1], np.nan)
    tied = out_of_reach(past, -np.inf)
    scores = special.ndtri(gringorten(ranks(past[tied]), np.isfinite(past[tied]).sum(-1)[:, None]))
    warn_if_meaningless(out_of_reach(scores, threshold)[:, None], threshold)


def _forecast_grid(
    *series: Array, forecast: Callable[[Array], Array], outputs: int, lazy: bool, threshold: float
) -> Array:
    """Forecast (..., year) series, in batches of cells with equally many whole years."""
    data = np.stack(series).reshape(len(series), -1, series[0].shape[-1])
    known = np.isfinite(data.sum(axis=0))
    warn_of_tied_targets(data, threshold)
    years = known.sum(axis=1)
    usable = (years >= MIN_YEARS) & varies(np.where(known, data, np.nan))[..., 0].all(axis=0)
    places = []
    for n in np.unique(years[usable]):
        alike = np.flatnonzero(usable & (years == n))
        for cells in np.array_split(alike, min(alike.size, 1 + alike.size * n**2 // 60_000)):
            places.append((cells[:, None], np.nonzero(known[cells])[1].reshape(cells.size, n)))
    batches = [data[:, *place] for place in places]
    # A block of a dask array already has a thread to itself.
    results = map(forecast, batches) if lazy else spread(forecast, batches, "leave-one-out batches")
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
    levels = checked_levels(model, predictors, quantiles)
    for variable in (target, *predictors):
        require_dims(variable, dim)
    relabelled = for_the_next_target(target, predictors, dim, ahead=False)
    target, *others = align_exactly(*relabelled, years=dim)
    variables = [*others, target]
    lazy = any(variable.chunks is not None for variable in variables)
    longest = target.sizes[dim] if lazy else int(sum(others, target).count(dim).max())
    if longest < MIN_YEARS:
        raise ValueError(
            f"No series has more than {longest} complete values along {dim!r}; at least "
            f"{MIN_YEARS} are needed. Give a longer record."
        )
    forecast = partial(
        forecast_cells, model=MODELS[model], margins=margins, threshold=threshold, levels=levels
    )
    outputs = len(OUTPUTS) + levels.size
    values = along(
        partial(_forecast_grid, forecast=forecast, outputs=outputs, lazy=lazy, threshold=threshold),
        *variables,
        takes=[[dim]] * len(variables),
        gives={dim: target.sizes[dim], "level": outputs},
    ).transpose(*target.dims, "level")
    settings = {"model": model, "margins": margins, "threshold": threshold}
    result = xr.Dataset(
        {name: values.isel(level=i) for i, name in enumerate(OUTPUTS)}, attrs=settings
    )
    if levels.size:
        result["quantiles"] = values.isel(level=slice(len(OUTPUTS), None)).assign_coords(
            level=levels
        )
    if not lazy and (skipped := result["forecast"].isnull().all(dim)).any():
        warnings.warn(
            f"{int(skipped.sum())} of {skipped.size} series are NaN: they are empty, constant or "
            f"shorter than {MIN_YEARS} years.",
            stacklevel=2,
        )
    return result
