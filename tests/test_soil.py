import numpy as np
import pytest
import xarray as xr
from climate_indices.eto import eto_thornthwaite
from numpy.testing import assert_allclose
from samples import rain
from scipy import integrate, optimize

from dronelib.methods.indices.soil_water import evaporative_demand, leaky_bucket, thornthwaite


def rate(w, p, e):
    """The model with base flow and groundwater loss apart, as it is published (μ = 5.8)."""
    return p - e * w / 760 - p * (w / 760) ** 4.886 - 0.093 / 6.8 * w - 5.8 * 0.093 / 6.8 * w


def test_thornthwaite_matches_climate_indices_below_26_degrees():
    x = rain(10)
    temperature = 10 - 13 * np.cos(2 * np.pi * x.time.dt.month / 12) + 0 * x
    expected = eto_thornthwaite(temperature.values.copy(), 45.0, 1981)
    assert_allclose(thornthwaite(temperature, 45.0), expected, rtol=0.01, atol=0.01)


def test_hot_months_follow_thornthwaites_table():
    """His table gives 162 mm for 30 °C in a standard month, whatever the climate."""
    assert_allclose(thornthwaite(xr.full_like(rain(2), 30), 0.0)[3], 162, rtol=0.02)


def test_a_steady_climate_holds_the_balance():
    x = xr.full_like(rain(3), 90)
    assert_allclose(leaky_bucket(x, x / 2), optimize.brentq(rate, 0, 760, (90, 45)), rtol=1e-5)


def test_the_bucket_matches_an_ode_solver_even_in_a_downpour():
    x = rain(15)
    x[150] = 1500
    water, means = 300, []
    for p in x.values:
        end = integrate.solve_ivp(
            lambda _, y, p=p: [rate(y[0], p, 60), y[0]], (0, 1), [water, 0], rtol=1e-8
        ).y[:, -1]
        water = end[0]
        means.append(end[1])
    assert_allclose(leaky_bucket(x, xr.full_like(x, 60))[60:], means[60:], rtol=2e-3)


def test_a_gap_costs_only_its_own_month():
    x = rain(site=2)
    x[100, 0] = np.nan
    assert int(leaky_bucket(x, xr.full_like(x, 50)).isnull().sum()) == 1


def test_on_the_equator_thornthwaites_formula_needs_no_daylight():
    """There every day has twelve hours, so a month differs from the standard by its days alone."""
    months = np.array([-3, 0.5, 4, 9, 14, 20, 26, 27, 35, 12, 6, 1])
    temperature = rain(1).copy(data=months)
    heat = ((months[1:] / 5) ** 1.514).sum()
    power = np.polyval([6.75e-7, -7.71e-5, 1.792e-2, 0.49239], heat)
    expected = 16 * (10 * months.clip(min=0) / heat) ** power
    expected[7:9] = np.polyval([-0.43, 32.24, -415.85], months[7:9])
    assert_allclose(
        thornthwaite(temperature, 0.0) * 30 / temperature.time.dt.days_in_month, expected
    )
    assert (thornthwaite(temperature - 40, 0.0) == 0).all()


@pytest.mark.parametrize("latitude", [-60.0, 80.0])
def test_daylight_is_that_of_fao_56_in_the_middle_of_each_month(latitude):
    """Equations 24, 25 and 34, with no sunset in the polar summer."""
    temperature = xr.full_like(rain(1), 15)
    days = xr.DataArray(xr.date_range("1981", "1981-12-31"), dims="time").dt
    middle = days.day_of_year.groupby(days.month).mean().values
    declination = 0.409 * np.sin(2 * np.pi / 365 * middle - 1.39)
    cosine = np.clip(-np.tan(np.deg2rad(latitude)) * np.tan(declination), -1, 1)
    hours = 12 * thornthwaite(temperature, latitude) / thornthwaite(temperature, 0.0)
    assert_allclose(hours, 24 / np.pi * np.arccos(cosine))


def test_the_bucket_starts_in_balance_and_crosses_a_gap_on_that_months_mean():
    x = rain(4).copy(data=np.tile(rain(1), 4))
    pet = x.roll(time=5) / 2
    whole = leaky_bucket(x, pet)
    assert_allclose(whole[:12], whole[-12:], rtol=1e-6)
    x[14], pet[20] = np.nan, np.nan
    assert_allclose(leaky_bucket(x, pet), whole.where((x + pet).notnull()))


def test_a_data_sets_own_demand_comes_before_thornthwaites():
    data = xr.Dataset({"temperature": rain(1) / 10}, {"lat": 40.0})
    assert_allclose(evaporative_demand(data), thornthwaite(data.temperature, 40.0))
    assert evaporative_demand(data.assign(pet=3)) == 3
    with pytest.raises(ValueError, match="latitude"):
        evaporative_demand(data.drop_vars("lat"))
