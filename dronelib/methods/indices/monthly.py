"""Standardized indices of monthly series, fitted for each calendar month."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import xarray as xr

from dronelib import storage
from dronelib.methods.core.arrays import (
    MIN_YEARS,
    Array,
    apply_over_dims,
    concat_over,
    labelled,
    require_choice,
    require_count,
    require_dims,
    require_rain,
)
from dronelib.methods.core.months import Calendar, require_years
from dronelib.methods.core.pandas_tables import takes_pandas
from dronelib.methods.core.place_matching import at_places_of
from dronelib.methods.core.rainless import trace_of, without_traces
from dronelib.methods.core.units import (
    UNLIKE,
    as_totals,
    in_unit,
    rain_and_demand,
    refuse_stale_unit,
    unit_of,
    water,
)
from dronelib.methods.indices.standardiser import INDEX_BOUND, Standardiser
from dronelib.methods.statistics.distributions import DISTRIBUTIONS
from dronelib.methods.statistics.ranks import count

CLIP = 3.09
"""The bound of NOAA's indices, which has a probability of 0.001."""


@dataclass(frozen=True)
class IndexFit:
    """The fitted distributions of one variable at one scale, for these data or for later ones.

    `fit_index` makes one, and `from_netcdf` opens one that was saved.
    """

    standardiser: Standardiser
    scale: int
    calibration: tuple[int, int]
    laws: xr.DataArray
    """Over (..., month, parameter)."""
    trace: xr.DataArray = field(default_factory=lambda: xr.DataArray(0.0))
    """The monthly amount below which a value counts as zero."""
    units: str = ""
    """Those of the fitted values, if they were stated."""

    def _at(self, values: xr.DataArray) -> "IndexFit":
        """The fit at the places of these values, which may be fewer or in another order."""
        require_dims(values, "time")
        try:
            laws = at_places_of(self.laws, values, covering=True)
        except ValueError as error:
            raise ValueError(f"The values have places that the fit lacks. {error}") from error
        trace = at_places_of(self.trace, values, covering=True) if self.trace.ndim else self.trace
        others = [dim for dim in laws.dims if dim not in ("month", "parameter", *values.dims)]
        for dim in others:  # such as a member of an ensemble that the values have selected
            if dim in values.coords and dim in laws.indexes and values[dim].ndim == 0:
                choice: Any = values[dim].item()
            elif laws.sizes[dim] == 1:
                choice = laws[dim].item()
            else:
                raise ValueError(
                    f"The fit is over {others}, but the values are over {list(values.dims)}. Give "
                    "them the same places, under the same names."
                )
            if choice not in laws[dim]:
                raise ValueError(f"The fit has no {dim} {choice!r}. Select one that it has.")
            laws, trace = (x.sel({dim: choice}) if dim in x.dims else x for x in (laws, trace))
        return replace(self, laws=laws.reset_coords(drop=True), trace=trace.reset_coords(drop=True))

    def _like_the_fitted(self, values: xr.DataArray) -> xr.DataArray:
        """Values in the fit's unit. Unless both state the same, their size must be plausible."""
        stated, fitted = water(unit_of(values)), water(self.units)
        values = in_unit(values, self.units) if self.units else as_totals(values)
        converted = bool(stated and fitted and stated != fitted)
        is_balance = self.standardiser.dist == "loglogistic"
        if not converted and ((self.units and unit_of(values)) or is_balance):
            return values
        month = Calendar(values).slots % 12

        def compared(x: Array, laws: Array) -> Array:
            monthly = self.standardiser.amount(np.zeros(1), laws)[..., 0] / self.scale
            x, usual = np.broadcast_arrays(x, monthly[..., month])
            if converted and fitted:
                steps_a_month = 30 * fitted.per_day if fitted.per_day else 1
                to_mm = fitted.millimetres * steps_a_month
                refuse_stale_unit("this input", to_mm * x, to_mm * usual)
                refuse_stale_unit("the fit's own input", to_mm * usual, to_mm * x)
            both = np.isfinite(x + usual)
            given, expected = x[both], usual[both]
            if not is_balance and given.size >= 3 and expected.min() >= 0 and expected.any():
                ratio = given.sum() / expected.sum()
                if not 1 / UNLIKE < ratio < UNLIKE:
                    _warn(
                        f"The values are {ratio:.2g} times those of the fit, so they may be in "
                        "another unit, or be rates where it had totals. State the true "
                        "attrs['units'] of both."
                    )
            return x

        takes, gives = [["time"], ["month", "parameter"]], {"time": values.sizes["time"]}
        checked = apply_over_dims(compared, values, self.laws, takes=takes, gives=gives)
        return values.copy(data=checked.transpose(*values.dims).data)

    @takes_pandas
    def transform(
        self, values: xr.DataArray, name: str = "index", *, clip: bool | float = False
    ) -> xr.DataArray:
        """Accumulate monthly values, and standardize them by this fit.

        Parameters
        ----------
        values
            Monthly values over `time`. They are matched to the fit's places, and converted to its
            unit. A total needs `scale` months, so give the months before those that you ask about
            too.
        name
            The name of the result.
        clip
            As in `spi`.

        Returns
        -------
        The index, shaped like `values`.
        """
        fit = self._at(values)
        values = fit._like_the_fitted(_checked(values, self.standardiser))
        index, note = fit._transform(values, name, clip)
        _warn(note)
        return index

    def _transform(
        self, values: xr.DataArray, name: str, clip: bool | float
    ) -> tuple[xr.DataArray, str]:
        """The index, and what to say of the values that lay past the end of their distributions."""
        bound = CLIP if clip is True else clip or INDEX_BOUND
        if not bound > 0:
            raise ValueError(f"clip={clip!r} must be True, for ±{CLIP}, or a positive bound.")
        calendar, rule, past = Calendar(values), self.standardiser, []
        counted = (
            "dry_anchor" in rule.parameters and values.chunks is None and self.laws.chunks is None
        )

        def scores(x: Array, laws: Array, trace: Array) -> Array:
            totals = calendar.totals(without_traces(x, trace[..., None]), self.scale).swapaxes(
                -1, -2
            )
            if counted:
                past.append(int(rule.past_the_end(totals, laws).sum()))
            index = rule.index(totals, laws, trace[..., None, None])
            return calendar.unfold((index.clip(-bound, bound) if clip else index).swapaxes(-1, -2))

        takes = [["time"], ["month", "parameter"], []]
        index = apply_over_dims(
            scores, values, self.laws, self.trace, takes=takes, gives={"time": values.sizes["time"]}
        )
        index = labelled(
            index,
            values,
            name,
            long_name=f"{self.scale}-month standardized index",
            units="1",
            scale=self.scale,
            dist=rule.dist,
            method=rule.estimator,
            zeros=rule.zeros,
            calibration=list(self.calibration),
        )
        if clip:
            index.attrs["clip"] = bound
        if counted:
            index.attrs["past_the_end"] = sum(past)
        if not sum(past):
            return index, ""
        return index, (
            f"{sum(past)} of {int(index.count())} values lie at or past the end of their fitted "
            f"{rule.dist} distribution, and are scored by a tail that has no end."
        )

    @takes_pandas
    def invert(self, index: xr.DataArray | float | Sequence[float]) -> xr.DataArray:
        """The accumulated amount at which the index has a given value.

        Parameters
        ----------
        index
            A number, a list of numbers, or a monthly series.

        Returns
        -------
        The amount in the fit's unit. It is over `month` for a number, over `index` too for a list,
        and over `time` for a series.
        """
        if isinstance(index, xr.DataArray):
            calendar = Calendar(index)

            def amounts(x: Array, laws: Array) -> Array:
                amount = self.standardiser.amount(calendar.fold(x).swapaxes(-1, -2), laws)
                return calendar.unfold(amount.swapaxes(-1, -2))

            takes = [["time"], ["month", "parameter"]]
            amount = apply_over_dims(
                amounts,
                index,
                self._at(index).laws,
                takes=takes,
                gives={"time": index.sizes["time"]},
            )
            return labelled(amount, index, "amount", scale=self.scale)
        if np.ndim(index):
            if np.ndim(index) > 1 or not np.size(index):
                raise ValueError("Give the index as a number, a list of numbers or a dated series.")
            amounts_at = concat_over("index", np.asarray(index).tolist(), self.invert)
            return amounts_at.drop_attrs(deep=False).assign_attrs(scale=self.scale)
        return (
            apply_over_dims(
                lambda law: self.standardiser.amount(np.array([index]), law)[..., 0],
                self.laws,
                takes=[["parameter"]],
                gives={},
            )
            .rename("amount")
            .assign_attrs(scale=self.scale, index=index)
        )

    def to_netcdf(self, path: storage.FilePath) -> None:
        """Save the fit at `path`, whole or not at all."""
        settings = {
            **vars(self.standardiser),
            "scale": self.scale,
            "calibration": self.calibration,
            "input_units": self.units,
        }
        storage.save_fit(xr.Dataset({"laws": self.laws, "trace": self.trace}, attrs=settings), path)

    @classmethod
    def from_netcdf(cls, path: storage.FilePath) -> "IndexFit":
        """Open the fit that `to_netcdf` saved at `path`."""
        stored = storage.open_fit(path)
        first, last = map(int, stored.attrs["calibration"])
        return cls(
            Standardiser(*(stored.attrs[name] for name in ("dist", "method", "zeros"))),
            int(stored.attrs["scale"]),
            (first, last),
            stored["laws"],
            stored["trace"],
            stored.attrs["input_units"],
        )


def _warn(*notes: str) -> None:
    if text := " ".join(filter(None, notes)):
        warnings.warn(text, stacklevel=4)


def _checked(values: xr.DataArray, standardiser: Standardiser) -> xr.DataArray:
    for_rain = standardiser.dist != "empirical" and DISTRIBUTIONS[standardiser.dist].for_rain
    return require_rain(values) if for_rain else values


def _fit(
    values: xr.DataArray,
    scale: int,
    standardiser: Standardiser,
    calibration: tuple[int, int] | None,
    trace: float | None,
) -> tuple[IndexFit, str]:
    """The fit, and what to say of the calendar months that have none."""
    require_count("scale", scale)
    calendar = Calendar(values)
    chosen = calendar.calibration(calibration)
    require_years(calendar.most_totals(scale, chosen))  # a lazy array can be refused only by this
    in_period = values.isel(time=chosen[calendar.slots // 12]) if calibration else values
    limit = trace_of(in_period, 0.0 if standardiser.dist == "loglogistic" else trace)
    names = standardiser.parameters

    def samples(x: Array) -> Array:
        return calendar.totals(x, scale)[..., chosen, :].swapaxes(-1, -2)

    laws = apply_over_dims(
        lambda x, trace: standardiser.fit(samples(without_traces(x, trace[..., None]))),
        values.drop_vars("month", errors="ignore"),
        limit,
        takes=[["time"], []],
        gives={"month": 12, "parameter": len(names) or int(chosen.sum())},
    ).assign_coords({"month": np.arange(1, 13)} | ({"parameter": np.array(names)} if names else {}))
    unfit, note = laws.isel(parameter=0).isnull(), ""
    if values.chunks is None and unfit.any():
        note = describe_unfit(
            unfit.values, int(count(samples(values.transpose(..., "time").values)).max())
        )
    years = calendar.years[chosen]
    return IndexFit(
        standardiser,
        scale,
        (int(years[0]), int(years[-1])),
        laws,
        limit,
        unit_of(values),
    ), note


@takes_pandas
def fit_index(
    values: xr.DataArray,
    scale: int,
    *,
    dist: str = "gamma",
    method: str = "mle",
    calibration: tuple[int, int] | None = None,
    zeros: str = "upper",
    trace: float | None = None,
) -> IndexFit:
    """Fit a standardized index once, to apply it to a scenario or to next month's data.

    A scenario must be judged by the distributions of the past: fitted to itself, it would be as
    often in drought as any other record (Guttman 1999).

    Parameters
    ----------
    values
        Monthly values over `time` and any other dimensions.
    scale, method, calibration, zeros, trace
        As in `spi`.
    dist
        As in `spi`; or "loglogistic" for a water balance, which can be negative. "empirical" suits
        any variable, such as soil water.

    Returns
    -------
    IndexFit
        It has `transform` and its inverse `invert`, and `to_netcdf`.

    Examples
    --------
    >>> import numpy as np, pathlib, tempfile
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> file = pathlib.Path(tempfile.mkdtemp(), "fit.nc")
    >>> fit_index(rain, 3).to_netcdf(file)
    >>> drier = IndexFit.from_netcdf(file).transform(0.8 * rain)
    >>> round(float(drier.mean()), 1)
    -0.6
    """
    standardiser = Standardiser(dist, method, zeros)
    values = as_totals(_checked(values, standardiser))
    fit, note = _fit(values, scale, standardiser, calibration, trace)
    _warn(note)
    return fit


def describe_unfit(unfit: Any, most_years: int) -> str:
    """Say in a sentence how many calendar months have no fit.

    Parameters
    ----------
    unfit
        True where there is none, over (..., month).
    most_years
        The longest sample of any month. If even that is too short, the record is refused.
    """
    require_years(most_years)
    return (
        f"{unfit.any(axis=-1).sum()} of {unfit[..., 0].size} series have calendar months that "
        f"cannot be fitted ({unfit.sum()} in all), and the index is NaN there: they are empty, "
        f"constant, nearly always dry or shorter than {MIN_YEARS} years."
    )


@takes_pandas
def spi(
    precip: xr.DataArray,
    scale: int,
    *,
    dist: str = "gamma",
    method: str = "mle",
    calibration: tuple[int, int] | None = None,
    zeros: str = "upper",
    trace: float | None = None,
    clip: bool | float = False,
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
        First and last year of the fit, by the month in which a total ends. All by default; None
        for either year leaves that end open.
    zeros
        A zero total takes the probability p₀ ("upper") or the middle of that mass ("centred").
    trace
        A month with less rain than this has none. By default that is 0.05 mm; if the unit is not
        stated, it is at most a thousandth of the series' mean.
    clip
        True holds the index within ±3.09, as NOAA does; a number gives another bound.

    Returns
    -------
    The index, shaped like `precip` and within ±8. It is NaN where a total is incomplete, and,
    with one warning, in calendar months that cannot be fitted. Values past the end of a
    Pearson III distribution get a finite score, and `attrs["past_the_end"]` and that warning count
    them. A dask array gives a lazy result, and no such counts.

    Examples
    --------
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> round(float(spi(rain, 3).std()), 2)
    1.0
    """
    require_choice("dist", dist, ["gamma", "pearson3", "empirical"])
    precip = as_totals(require_rain(precip))
    fit, unfit = _fit(precip, scale, Standardiser(dist, method, zeros), calibration, trace)
    index, past = fit._transform(precip, "spi", clip)
    _warn(unfit, past)
    return index.assign_attrs(long_name=f"{scale}-month Standardized Precipitation Index")


@takes_pandas
def spei(
    precip: xr.DataArray,
    pet: xr.DataArray,
    scale: int,
    *,
    calibration: tuple[int, int] | None = None,
    clip: bool | float = False,
) -> xr.DataArray:
    r"""Standardized Precipitation Evapotranspiration Index (Vicente-Serrano et al. 2010).

    .. math:: \mathrm{SPEI} = \Phi^{-1}\big(F(P - \mathrm{PET})\big)

    where the water balance is summed over `scale` months, and F is a log-logistic distribution,
    fitted by unbiased L-moments for each calendar month and place.

    Parameters
    ----------
    precip, pet
        Monthly rain and potential evapotranspiration. They are matched by month and by place,
        and converted to one unit if their `attrs["units"]` say which each has.
    scale, calibration, clip
        As in `spi`.

    Returns
    -------
    xarray.DataArray
        The index. Gaps, and values past the end of their distribution, are treated as in `spi`.

    Examples
    --------
    >>> time = xr.date_range("1981-01", periods=480, freq="MS")
    >>> rain = xr.DataArray(np.random.default_rng(1).gamma(2, 40, 480), {"time": time})
    >>> warming = xr.DataArray(np.linspace(60, 100, 480), {"time": time})
    >>> bool(spei(rain, warming, 12).sel(time=slice("2011", None)).mean() < -0.5)
    True
    """
    rain, demand = rain_and_demand(precip, pet)
    balance = rain.copy(data=(rain - demand).transpose(*rain.dims).data)
    fit, unfit = _fit(balance, scale, Standardiser("loglogistic"), calibration, 0.0)
    index, past = fit._transform(balance, "spei", clip)
    _warn(unfit, past)
    return index.assign_attrs(
        long_name=f"{scale}-month Standardized Precipitation Evapotranspiration Index"
    )
