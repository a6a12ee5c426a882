"""The daily SPI, on rain whose true law is known."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import stats

from dronelib.methods.indices.daily import daily_spi


def days(values):
    time = pd.date_range("1901", periods=len(values))
    return xr.DataArray(values, {"time": time}, attrs={"units": "mm"})


def test_the_index_is_the_score_under_the_true_seasonal_law():
    rng, angle = np.random.default_rng(0), 2 * np.pi * np.arange(73_000) / 365.2425
    p_zero = 0.3 + 0.2 * np.sin(angle)
    law = stats.gamma(3 + np.cos(angle), scale=5 + 2 * np.sin(2 * angle))
    x = law.rvs(random_state=rng) * (rng.random(angle.size) > p_zero)
    expected = stats.norm.ppf(np.where(x > 0, p_zero + (1 - p_zero) * law.cdf(x), p_zero / 2))
    error = daily_spi(days(x), 1).values - expected
    assert np.sqrt(np.mean(error**2)) < 0.025


@pytest.mark.parametrize("dry", [0, 0.5])
def test_without_seasons_the_index_is_that_of_one_gamma_law_of_the_totals(dry):
    """Each year has one value for all its days, so every day has the same sample."""
    values = np.random.default_rng(0).gamma(2, 5, 12) * (np.arange(12) >= 12 * dry)
    time = xr.date_range("1901", periods=12 * 365, calendar="noleap")
    found = daily_spi(xr.DataArray(np.repeat(values, 365), {"time": time}), 1)
    wet = stats.gamma.cdf(values, *stats.gamma.fit(values[values > 0], floc=0))
    expected = stats.norm.ppf(np.where(values > 0, dry + (1 - dry) * wet, dry / 2))
    assert_allclose(found, np.repeat(expected, 365), atol=1e-6)


def test_a_window_may_lack_one_day_in_fifty():
    x = np.random.default_rng(0).gamma(2, 5, 4000)
    x[[1000, 2000, 2001]] = np.nan
    unknown = np.flatnonzero(daily_spi(days(x), 50).isnull())
    assert unknown.tolist() == [*range(48), *range(2001, 2050)]


def test_a_days_trace_is_a_tenth_of_a_months():
    x = np.random.default_rng(0).gamma(2, 5, 3600)
    x[::5] = 0
    plain, below, above = (daily_spi(days(x.clip(min=least)), 1) for least in (0, 0.004, 0.006))
    assert below.equals(plain) and not above.equals(plain)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda x: x[1:], "fewer than 10 years"),
        (lambda x: x.where(np.arange(3600) % 31 == 0, 0), "nearly always dry"),
        (lambda x: xr.concat([x, x[:1]], "time"), "one value a day"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        daily_spi(change(days(np.random.default_rng(0).gamma(2, 5, 3600))), 1)


def test_the_index_is_free_of_units():
    x = days(np.random.default_rng(0).gamma(2, 5, 3700)).drop_attrs()
    assert_allclose(daily_spi(x / 1000, 3), daily_spi(x, 3), atol=1e-6)


def test_rain_in_a_season_that_the_calibration_never_saw_wet_has_no_index():
    days, rng = xr.date_range("1981-01-01", "2020-12-31"), np.random.default_rng(0)
    rain = xr.DataArray(rng.gamma(0.4, 6, days.size), {"time": days})
    rain = rain.where(~rain.time.dt.month.isin([5, 6, 7, 8, 9]), 0)
    rain.loc["2018-07-20"] = 0.3
    with pytest.warns(UserWarning, match="30 total.s. cannot be fitted"):
        index = daily_spi(rain, 30, calibration=(None, 2010))
    unknown = index.time[29:][index[29:].isnull()].to_index()
    assert unknown.equals(xr.date_range("2018-07-20", periods=30))
    assert abs(index.sel(time="2017-07-25")) < 0.01 and index.calibration == [1981, 2010]
