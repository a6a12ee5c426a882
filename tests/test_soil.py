import numpy as np
import xarray as xr
from climate_indices.eto import eto_thornthwaite
from numpy.testing import assert_allclose
from samples import rain
from scipy import integrate, optimize

from dronelib.methods.soil import leaky_bucket, thornthwaite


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
