"""Standardized indices of monthly series, fitted for each calendar month."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from dronelib.methods.arrays import (
    MIN_YEARS,
    Array,
    along,
    labelled,
    require_choice,
    require_count,
    require_rain,
    warn_of_rate,
)
from dronelib.methods.distributions import DISTRIBUTIONS
from dronelib.methods.months import Calendar
from dronelib.methods.ranks import count
from dronelib.methods.standardiser import Standardiser


@dataclass(frozen=True)
class IndexFit:
    """The laws of one variable at one scale, ready for these data or for later ones."""

    standardiser: Standardiser
    scale: int
    calibration: tuple[int, int]
    laws: xr.DataArray
    """Over (..., month, parameter)."""

    def transform(self, values: xr.DataArray, name: str = "index") -> xr.DataArray:
        """Accumulate monthly values and standardize them."""
        values = _checked(values, self.standardiser)
        index = self._apply(self.standardiser.index, values, self.scale)
        return labelled(
            index,
            values,
            name,
            long_name=f"{self.scale}-month standardized index",
            units="1",
            scale=self.scale,
            dist=self.standardiser.dist,
            method=self.standardiser.estimator,
            zeros=self.standardiser.zeros,
            calibration=list(self.calibration),
        )

    def invert(self, index: xr.DataArray | float) -> xr.DataArray:
        """The accumulated amount at an index: over `time` for a series, `month` for a number."""
        if isinstance(index, xr.DataArray):
            amount = self._apply(self.standardiser.amount, index, 1)
            return labelled(amount, index, "amount", scale=self.scale)
        return (
            along(
                lambda law: self.standardiser.amount(np.array([index]), law)[..., 0],
                self.laws,
                takes=[["parameter"]],
                gives={},
            )
            .rename("amount")
            .assign_attrs(scale=self.scale, index=index)
        )

    def _apply(
        self, step: Callable[[Array, Array], Array], values: xr.DataArray, scale: int
    ) -> xr.DataArray:
        calendar = Calendar(values)

        def by_month(x: Array, laws: Array) -> Array:
            result = step(calendar.totals(x, scale).swapaxes(-1, -2), laws)
            return calendar.unfold(result.swapaxes(-1, -2))

        return along(
            by_month,
            values,
            self.laws,
            takes=[["time"], ["month", "parameter"]],
            gives={"time": values.sizes["time"]},
        )


def _checked(values: xr.DataArray, standardiser: Standardiser) -> xr.DataArray:
    for_rain = standardiser.dist != "empirical" and DISTRIBUTIONS[standardiser.dist].for_rain
    return require_rain(values) if for_rain else values


def fit_index(
    values: xr.DataArray,
    scale: int,
    *,
    dist: str = "gamma",
    method: str = "mle",
    calibration: tuple[int, int] | None = None,
    zeros: str = "upper",
) -> IndexFit:
    """Fit the laws of a standardized index. The options are those of `spi`.

    The variable may be any: `dist="loglogistic"` suits a water balance, which can be negative,
    and `dist="empirical"` soil moisture.
    """
    require_count("scale", scale)
    standardiser = Standardiser(dist, method, zeros)
    calendar = Calendar(values)
    values = _checked(values, standardiser)
    first, last = calibration or (calendar.years[0], calendar.years[-1])
    chosen = (calendar.years >= first) & (calendar.years <= last)
    if chosen.sum() < MIN_YEARS:
        raise ValueError(
            f"The calibration period {first}–{last} holds {chosen.sum()} year(s) of this record "
            f"({calendar.years[0]}–{calendar.years[-1]}); at least {MIN_YEARS} years are needed. "
            "Give a longer record or another calibration period."
        )
    names = None if dist == "empirical" else ["p_zero", *DISTRIBUTIONS[dist].parameters]

    def samples(x: Array) -> Array:
        return calendar.totals(x, scale)[..., chosen, :].swapaxes(-1, -2)

    laws = along(
        lambda x: standardiser.fit(samples(x)),
        values.drop_vars("month", errors="ignore"),
        takes=[["time"]],
        gives={"month": 12, "parameter": len(names) if names else int(chosen.sum())},
    ).assign_coords({"month": np.arange(1, 13)} | ({"parameter": np.array(names)} if names else {}))
    unfit = laws.isel(parameter=0).isnull()
    if values.chunks is None and unfit.any():
        report_unfit(unfit.values, int(count(samples(values.transpose(..., "time").values)).max()))
    years = calendar.years[chosen]
    return IndexFit(standardiser, scale, (int(years[0]), int(years[-1])), laws)


def report_unfit(unfit: Any, most_years: int) -> None:
    """Refuse a record that is too short everywhere; else count its unfit months in one warning.

    `unfit` is over (..., month).
    """
    if most_years < MIN_YEARS:
        raise ValueError(
            f"No calendar month has more than {most_years} complete year(s) at this scale; at "
            f"least {MIN_YEARS} years are needed. Give a longer record, or a shorter scale."
        )
    warnings.warn(
        f"{unfit.any(axis=-1).sum()} of {unfit[..., 0].size} series have calendar months that "
        f"cannot be fitted ({unfit.sum()} in all), and the index is NaN there: they are empty, "
        f"constant, nearly always dry or shorter than {MIN_YEARS} years.",
        stacklevel=3,
    )


def spi(
    precip: xr.DataArray,
    scale: int,
    *,
    dist: str = "gamma",
    method: str = "mle",
    calibration: tuple[int, int] | None = None,
    zeros: str = "upper",
) -> xr.DataArray:
    r"""Standardized Precipitation Index (McKee, Doesken and Kleist 1993).

    .. math:: \mathrm{SPI} = \Phi^{-1}\big(p_0 + (1 - p_0)\,G(x)\big)

    where x is the rain of `scale` months, and the probability of zero p₀ and the distribution G
    of positive totals are fitted for each calendar month and place.

    Parameters
    ----------
    precip
        Monthly rain over `time` and any other dimensions. Months may be absent or NaN.
    scale
        Months to accumulate.
    dist
        "gamma", "pearson3" (always by L-moments) or "empirical" (Gringorten positions).
    method
        How the gamma is fitted: "mle", "thom" or "lmoments".
    calibration
        First and last year of the fit, by the month in which a total ends. All by default.
    zeros
        A zero total takes the probability p₀ ("upper") or the middle of that mass ("centred").

    Returns
    -------
    The index, shaped like `precip` and within ±8. It is NaN where a total is incomplete, and,
    with one warning, in calendar months that cannot be fitted. A dask array gives a lazy
    result, and no such warning.

    Examples
    --------
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> round(float(spi(rain, 3).std()), 2)
    1.0
    """
    require_choice("dist", dist, ["gamma", "pearson3", "empirical"])
    precip = require_rain(precip)
    warn_of_rate(precip)
    fit = fit_index(precip, scale, dist=dist, method=method, calibration=calibration, zeros=zeros)
    return fit.transform(precip, "spi").assign_attrs(
        long_name=f"{scale}-month Standardized Precipitation Index"
    )
