"""Units of water and of temperature, and the one place where two inputs are given the same."""

import re
import unicodedata
import warnings
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from dronelib.methods.core.alignment import align_exactly
from dronelib.methods.core.arrays import (
    Array,
    apply_over_dims,
    dates_of,
    require_dims,
    require_rain,
)

DEPTHS = {
    r"(0[.,]1|1/10|tenths? ?(of)? ?a?) ?(mm|millimet(er|re)s?)": 0.1,
    r"mm|millimet(er|re)s?|milimetros?|kg ?/? ?m ?-?2|l ?/ ?m2": 1.0,
    r"cm|centimet(er|re)s?|centimetros?": 10.0,
    r"in|inch|inches|polegadas?|pulgadas?": 25.4,
    r"m|met(er|re)s?|m of water equivalent": 1000.0,
}
PER_DAY = {r"s|sec|second": 86400.0, r"h|hr|hour": 24.0, r"d|day|dia": 1.0, r"mon|month|mes": 0.0}
DEGREES = {
    r"(deg(rees?)?[ _]?)?(k|kelvin)": (273.15, 1.0),
    r"(°|deg(rees?)?)?[ _]?(c|celsius)": (0.0, 1.0),
    r"(°|deg(rees?)?)?[ _]?(f|fahrenheit)": (32.0, 1.8),
}
MONTHLY_CELSIUS = (-90, 50)
"""Beyond any monthly mean on Earth."""
WETTEST = {"D": 2000, "MS": 9500}
"""Just above the world records of rain for a day and a month, in mm."""
MOST_A_YEAR = 15_000
"""Above the mean rain of the wettest place on Earth, in mm."""
PER_YEAR = {"D": 365, "MS": 12}
MOST_DEMAND = 400
"""About the greatest potential evapotranspiration of any month, in mm."""
UNLIKE = 8
"""No climate moves its mean by this factor, but a mistaken unit does."""
STALE = (
    "xarray keeps attrs['units'] through arithmetic, so values that you have converted may still "
    "bear their old unit. Correct it, as in array.assign_attrs(units='mm')."
)


class Water(NamedTuple):
    """A unit of water."""

    millimetres: float
    per_day: float | None = None
    """For a rate, how many of its steps a day has; zero for a rate per month."""


def plain(text: str) -> str:
    """Lower case, without accents or outer spaces."""
    if text.isascii():
        return text.lower().strip()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each)).strip()


def tidy(unit: str) -> str:
    """`plain`, and with powers and products written one way."""
    text = plain(unit).replace("−", "-")
    text = re.sub(r"\*\*|\^|(?<=[a-z\d])[.*](?=[a-z])", " ", text)
    return re.sub(r"\s+", " ", text).replace(" -", "-")


def water(unit: str) -> Water | None:
    """What a unit such as "in" or "kg m-2 s-1" means; None if it is not one of water."""
    text = tidy(unit)
    for depth, millimetres in DEPTHS.items():
        if re.fullmatch(depth, text):
            return Water(millimetres)
        for per, steps in PER_DAY.items():
            if re.fullmatch(rf"({depth}) ?((/|per |por ) ?({per})|({per}) ?-1)", text):
                return Water(millimetres, steps)
    return None


def unit_of(values: xr.DataArray) -> str:
    """The unit that an array states, if any."""
    return str(values.attrs.get("units", ""))


def to_celsius(values: Any, unit: str) -> Any:
    """Temperatures in °C; None if the unit is not one of temperature."""
    for pattern, (zero, size) in DEGREES.items():
        if re.fullmatch(pattern, tidy(unit)):
            return (values - zero) / size
    return None


def yearly_total(values: Array, step: str, fewest: int = 1) -> float:
    """The mean yearly total of the median site with so many values, from (time, site)."""
    known = np.isfinite(values).sum(axis=0)
    long = known >= fewest
    means = np.nansum(values, axis=0)[long] / known[long]
    return PER_YEAR[step] * float(np.median(means)) if long.any() else np.nan


def _beyond_any_climate(millimetres: Array) -> bool:
    """Whether monthly amounts over (..., time) break the limits that `read_series` sets."""
    amounts = np.abs(millimetres).reshape(-1, millimetres.shape[-1]).T
    a_year = yearly_total(amounts, "MS", PER_YEAR["MS"])
    return a_year > MOST_A_YEAR or bool((amounts > WETTEST["MS"]).any())


def refuse_stale_unit(name: str, amounts: Array, beside: Array) -> None:
    """Refuse monthly amounts in mm that a conversion has made impossible beside some others.

    If both are too large by one factor, an index that sets them against each other is still right.
    """
    only_these = _beyond_any_climate(amounts) and not _beyond_any_climate(beside)
    compared = only_these and np.isfinite(beside).any()
    if compared and np.nanmean(np.abs(amounts)) > UNLIKE * np.nanmean(np.abs(beside)):
        raise _stale(name, amounts)


def _stale(name: str, millimetres: Array) -> ValueError:
    return ValueError(
        f"By its stated unit, {name} averages {np.nanmean(np.abs(millimetres)):,.0f} mm a month, "
        f"which no place has. {STALE}"
    )


def _millimetres_per_unit(values: xr.DataArray, unit: Water) -> xr.DataArray | float:
    """What each monthly value must be multiplied by, to be the month's total in mm."""
    if not unit.per_day:
        return unit.millimetres
    days = np.asarray(dates_of(values["time"]).days_in_month)
    return xr.DataArray(unit.millimetres * unit.per_day * days, dims="time")


def in_unit(values: xr.DataArray, unit: str, *, if_unstated: str = "") -> xr.DataArray:
    """Monthly values in another unit of water. Those that state none are taken to have it."""
    own = unit_of(values) or if_unstated or unit
    given, wanted = water(own), water(unit)
    if tidy(own) == tidy(unit):
        return values
    if not given or not wanted:
        raise ValueError(
            f"Values in {own!r} cannot be set beside values in {unit!r}. Give both as water, such "
            "as mm a month; dronelib.read_series converts a file's."
        )
    factor = _millimetres_per_unit(values, given) / _millimetres_per_unit(values, wanted)
    converted = values.copy(data=(values.astype(float) * factor).transpose(*values.dims).data)
    if given.per_day and not wanted.per_day:
        advice = "If they are totals already, as those of read_series are, correct attrs['units']."
        if converted.chunks is None and converted.size:
            millimetres = converted.transpose(..., "time").values * wanted.millimetres
            if _beyond_any_climate(millimetres):
                advice = f"Those are more than any place has, so the unit may be stale. {advice}"
        warnings.warn(
            f"The unit {own!r} is a rate, so the values were turned into monthly totals. {advice}",
            stacklevel=4,
        )
    return converted.assign_attrs(units=unit)


def as_totals(values: xr.DataArray) -> xr.DataArray:
    """Turn a rate of water into monthly totals in mm, since months differ in length."""
    require_dims(values, "time")
    unit = water(unit_of(values))
    return in_unit(values, "mm") if unit and unit.per_day else values


def _checked_demand(rain: Array, demand: Array) -> Array:
    """Refuse evaporation, over (..., time), that has the wrong sign or holds a code for no data."""
    known = np.isfinite(demand).any(axis=-1) & np.isfinite(rain).any(axis=-1)
    if np.isinf(demand).any():
        raise ValueError("The evapotranspiration has infinite values. Make them NaN.")
    if not known.any():
        return demand
    wet, dry = rain[known], demand[known]
    # A cold place has frost in most months, but its summer outweighs that.
    outweighs = -dry[dry < 0].sum() > 3 * dry[dry > 0].sum()
    if outweighs and np.nanmedian(dry) < -0.02 * np.nanmean(wet):
        raise ValueError(
            f"The evapotranspiration is mostly negative, about {np.nanmedian(dry):.3g}. Change its "
            "sign if it is a downward flux; if that is a code for no data, make it NaN."
        )
    ordered = np.sort(np.abs(dry), axis=-1)
    ninth_decile = (0.9 * (np.isfinite(dry).sum(axis=-1, keepdims=True) - 1)).astype(int)
    high = np.take_along_axis(ordered, ninth_decile, axis=-1)
    # Near the poles one summer month has all the demand, so standing out does not make a code.
    stands_out = dry > np.maximum(5 * high, 50)
    like_a_code = (dry > MOST_DEMAND) | np.isin(dry.round(3), (99, 99.9, 99.99))
    if (wild := (dry < np.minimum(-high / 2, -50)) | (stands_out & like_a_code)).any():
        raise ValueError(
            f"The evapotranspiration has {wild.sum()} value(s) such as {dry[wild][0]:g}, far from "
            "all its others. If that is a code for no data, make it NaN."
        )
    # Only on an ice sheet does no month have a demand of 15 mm. No day has that much.
    demand_is_daily = np.nanmax(dry) < 15 and np.nanmean(wet) > 10
    rain_is_daily = np.nanmax(wet) < 20 and np.nanmean(dry) > 30 and np.nanmedian(wet) > 0.3
    if demand_is_daily or rain_is_daily or np.nanmean(dry) > 600:
        warnings.warn(
            f"The rain averages {np.nanmean(wet):.3g} and the evapotranspiration "
            f"{np.nanmean(dry):.3g}, so one may be a total and the other a daily rate. Check that "
            "both are monthly totals, or state each one's attrs['units'].",
            stacklevel=2,
        )
    return demand


def rain_and_demand(
    precip: xr.DataArray, pet: xr.DataArray, *, as_depths: bool = False
) -> tuple[xr.DataArray, xr.DataArray]:
    """Monthly rain and potential evapotranspiration, at the same places and in one unit.

    That unit is mm, if either states one of water. One that states none has the other's depth.
    `as_depths` says that the amounts themselves matter, and not only how they compare.
    """
    require_dims(pet, "time")
    pair = [require_rain(precip), pet]
    stated = list(dict.fromkeys(filter(None, map(unit_of, pair))))
    if stated and (len(stated) > 1 or water(stated[0]) or not unit_of(precip)):
        first = water(stated[0])
        depth = stated[0] if first and not first.per_day else "mm"
        pair = [in_unit(each, "mm", if_unstated=depth) for each in pair]
    converted = any(water(unit) not in (None, Water(1.0), Water(1.0, 0.0)) for unit in stated)

    def checked(rain: Array, demand: Array) -> Array:
        if converted:
            refuse_stale_unit("the rain", rain, demand)
            # In one stale unit, a desert's demand is impossible while its rain is not.
            if as_depths or len(set(map(water, stated))) > 1:
                refuse_stale_unit("the evapotranspiration", demand, rain)
            if as_depths and _beyond_any_climate(rain):
                raise _stale("the rain", rain)
        return _checked_demand(rain, demand)

    rain, demand = align_exactly(*pair)
    takes, gives = [["time"]] * 2, {"time": rain.sizes["time"]}
    return rain, apply_over_dims(checked, rain, demand, takes=takes, gives=gives)


def celsius(temperature: xr.DataArray) -> xr.DataArray:
    """Monthly mean temperatures in °C, which is their unit unless they state another."""
    unit = unit_of(temperature) or "C"
    if (converted := to_celsius(temperature, unit)) is None:
        raise ValueError(f"{unit!r} is not a unit of temperature. Give degrees C, F or K.")

    def checked(values: Array) -> Array:
        if (wild := (values < MONTHLY_CELSIUS[0]) | (values > MONTHLY_CELSIUS[1])).any():
            raise ValueError(
                f"No month has a mean of {values[wild][0]:g} °C. Set attrs['units'] to 'K' or 'F' "
                "if that is the unit; if it is a code for no data, make it NaN."
            )
        return values

    return xr.apply_ufunc(checked, converted, dask="parallelized", output_dtypes=[float])
