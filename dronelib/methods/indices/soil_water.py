"""Monthly potential evapotranspiration, and soil water from a leaky bucket."""

import warnings

import numpy as np
import xarray as xr

from dronelib.methods.core.arrays import Array, apply_over_dims, dates_of, labelled
from dronelib.methods.core.months import Calendar
from dronelib.methods.core.place_matching import at_places_of
from dronelib.methods.core.units import celsius, rain_and_demand

LEAST_HEAT = 1.0
"""Thornthwaite's heat index for one month of 5 °C, in a year that is otherwise frozen."""
CAPACITY = 760.0
"""Wmax, in mm."""
RUNOFF_EXPONENT = 4.886
"""m, the power of W/Wmax that gives the share of rain running off."""
DRAINAGE = 0.093
"""α, per month. Base flow αW/(1+μ) and groundwater loss μαW/(1+μ) add to αW, so μ drops out."""


def thornthwaite(temperature: xr.DataArray, latitude: xr.DataArray | float) -> xr.DataArray:
    r"""Potential evapotranspiration from temperature alone (Thornthwaite 1948).

    .. math:: E_p = 16\,(10\,T / I)^a

    in mm, for a month of 30 days of 12 hours; it is then scaled to the true month and day. The heat
    index I sums the warmth of the mean year, and a is a cubic in I. From 26.5 °C the parabola of
    Willmott, Rowe and Mintz (1985) takes over.

    Parameters
    ----------
    temperature
        Monthly means over `time` and any other dimensions, in °C unless `attrs["units"]` states
        another unit.
    latitude
        In degrees: one number, or one for each place.

    Returns
    -------
    mm a month, shaped like `temperature`. The formula explodes where the summer barely thaws, so
    such places are NaN, with a warning.
    """
    given, temperature = temperature, celsius(temperature)
    if isinstance(latitude, xr.DataArray):
        latitude = at_places_of(latitude, temperature, covering=True)
    time = xr.DataArray(np.asarray(dates_of(temperature["time"])), dims="time").dt
    warm = temperature.clip(min=0)
    normals = temperature.groupby(time.month).mean().clip(min=0)
    heat = ((normals / 5) ** 1.514).sum("month")
    power = 6.75e-7 * heat**3 - 7.71e-5 * heat**2 + 1.792e-2 * heat + 0.49239
    standard = xr.where(
        warm < 26.5,
        16 * (10 * warm / heat.where(heat > 0, np.inf)) ** power,
        -415.85 + 32.24 * warm - 0.43 * warm**2,
    )
    middle = time.dayofyear - time.day + (time.days_in_month + 1) / 2
    declination = 0.409 * np.sin(2 * np.pi * middle / 365 - 1.39)  # FAO-56, equation 24
    sunset = np.arccos((-np.tan(declination) * np.tan(np.deg2rad(latitude))).clip(-1, 1))
    pet = standard * (2 * sunset / np.pi) * (time.days_in_month / 30)
    barely_thaws = (heat > 0) & (heat < LEAST_HEAT)
    if barely_thaws.chunks is None and barely_thaws.any():
        warnings.warn(
            f"At {int(barely_thaws.sum())} place(s) the summer barely thaws, and Thornthwaite's "
            "formula fails, so their evapotranspiration is NaN. Use another method there.",
            stacklevel=2,
        )
    return labelled(pet.where(~barely_thaws), given, "pet", units="mm")


def leaky_bucket(precip: xr.DataArray, pet: xr.DataArray, *, steps: int = 30) -> xr.DataArray:
    r"""Model the soil water W of one layer (Huang, van den Dool and Georgakakos 1996).

    .. math:: dW/dt = P - E_p W/W_{max} - P (W/W_{max})^m - \alpha W

    The terms are rain, evaporation, runoff and drainage, with a capacity of 760 mm, m = 4.886 and α
    = 0.093 a month. The bucket starts from its balance with the mean annual cycle.

    Parameters
    ----------
    precip, pet
        Monthly rain P and potential evapotranspiration Eₚ in mm, over `time` and any other
        dimensions.
    steps
        The steps of each month, over which both are spread evenly.

    Returns
    -------
    The monthly mean of W in mm, shaped like `precip`. A month with an unknown input is NaN, and the
    bucket crosses it on that calendar month's mean.
    """
    precip, pet = rain_and_demand(precip, pet, as_depths=True)
    calendar = Calendar(precip)

    def model(rain: Array, potential: Array) -> Array:
        forcing = np.stack([calendar.fold(rain), calendar.fold(potential)])
        known = np.isfinite(forcing).all(axis=0)
        with np.errstate(invalid="ignore"):
            normal = np.where(known, forcing, 0).sum(axis=-2) / known.sum(axis=-2)
        water = np.full(rain.shape[:-1], CAPACITY / 2)
        for month in np.tile(np.arange(12), 10):  # ten years forget all but e⁻¹¹ of the start
            water, _ = _advance(water, normal[0, ..., month], normal[1, ..., month], steps)
        forcing = np.where(known, forcing, normal[..., None, :])
        means = np.empty(known.shape)
        for year, month in np.ndindex(known.shape[-2:]):
            now = forcing[..., year, month]
            water, means[..., year, month] = _advance(water, now[0], now[1], steps)
        return calendar.unfold(np.where(known, means, np.nan))

    soil = apply_over_dims(
        model, precip, pet, takes=[["time"]] * 2, gives={"time": precip.sizes["time"]}
    )
    return labelled(soil, precip, "soil", units="mm", long_name="modelled soil water")


def _advance(water: Array, rain: Array, pet: Array, steps: int) -> tuple[Array, Array]:
    """One month by the linearised trapezoidal rule, which is stable in any downpour."""
    loss = pet / CAPACITY + DRAINAGE
    total = water / 2
    for _ in range(steps):
        runoff = rain / CAPACITY * (water / CAPACITY) ** (RUNOFF_EXPONENT - 1)
        rate = rain - (runoff + loss) * water
        water = water + rate / (steps + (RUNOFF_EXPONENT * runoff + loss) / 2)
        total = total + water
    return water, (total - water / 2) / steps


def evaporative_demand(data: xr.Dataset) -> xr.DataArray:
    """The `pet` of `data` in mm a month, or Thornthwaite's from its `temperature` and `lat`."""
    if "pet" in data:
        return data["pet"]
    if "lat" not in data.coords:
        raise ValueError(
            "Evapotranspiration from temperature needs each site's latitude. Give the sites' "
            "positions."
        )
    return thornthwaite(data["temperature"], data["lat"])
