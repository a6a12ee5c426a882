from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from lmoments3 import distr
from numpy.testing import assert_allclose
from scipy import optimize, stats

from dronelib import annual_return_period
from dronelib.methods.indices.daily import daily_spi
from dronelib.methods.minima.extremal_index import EXTREMAL_ESTIMATORS
from dronelib.methods.minima.fitted_distributions import Law, histogram_l_moments
from dronelib.methods.minima.r_search import nash_simplex
from dronelib.methods.minima.return_periods import annual_threshold
from dronelib.methods.minima.simulation import EDGES, annual_minima, moving_average, simulate_minima
from dronelib.methods.statistics.dependence import discoveries, lagged_correlation


@pytest.mark.parametrize(
    ("steps", "windows", "years"), [(12, [1, 5, 24], 1000), (365, [15, 730], 40)]
)
def test_the_stream_equals_a_convolution_of_the_same_innovations(steps, windows, years):
    minima = annual_minima(np.random.default_rng(5), np.array(windows), steps, years)
    z = np.random.default_rng(5).standard_normal(max(windows) - 1 + steps * years)
    for window, ours in zip(windows, minima, strict=True):
        series = np.convolve(z, np.ones(window), "valid")[-steps * years :] / np.sqrt(window)
        assert_allclose(ours, series.reshape(years, steps).min(axis=1), atol=1e-4)


def test_summaries_match_the_expected_greatest_of_twelve_normals():
    run = simulate_minima([1], 12, years=20_000, replicates=3, seed=1)
    assert run.counts.sum() == 60_000
    assert_allclose(run.l_moments.sel(moment="mean").mean(), 1.62923, atol=0.01)  # Harter's table


@pytest.mark.parametrize("steps", [1, 12, 365])
@pytest.mark.parametrize("threshold", [-7, -4, -2, 0, 2])
def test_window_one_has_a_closed_form(threshold, steps):
    expected = -1 / np.expm1(steps * stats.norm.logsf(threshold))
    assert_allclose(annual_return_period(threshold, 1, steps_per_year=steps), expected, rtol=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("threshold", "window"), [(-2.5, 2), (-2, 9), (-1, 24), (0.5, 12)])
def test_monthly_windows_against_scipys_normal_integral(threshold, window):
    covariance = np.maximum(1 - np.abs(np.subtract.outer(range(12), range(12))) / window, 0)
    above = stats.multivariate_normal(cov=covariance, seed=0).cdf(np.full(12, -threshold))
    assert_allclose(annual_return_period(threshold, window), 1 / (1 - above), rtol=0.01)


def test_a_daily_window_against_plain_simulation():
    minima = annual_minima(np.random.default_rng(0), np.array([90]), 365, 200_000)
    assert_allclose(
        annual_return_period(-1.5, 90, steps_per_year=365), 1 / np.mean(minima < -1.5), rtol=0.01
    )


def test_the_inverse_and_bad_input():
    assert_allclose(annual_threshold(100, 1), stats.norm.isf(0.99 ** (1 / 12)), atol=0.005)
    assert_allclose(annual_return_period(annual_threshold(50, 12), 12), 50, rtol=0.015)
    for arguments in [(np.nan, 3), (-2, 0), (-2, 2.5)]:
        with pytest.raises(ValueError, match="must be"):
            annual_return_period(*arguments)


@pytest.mark.parametrize(
    ("family", "reference"), [("generalized normal", distr.gno), ("GEV", stats.genextreme)]
)
def test_laws_match_their_references_and_recover_their_parameters(family, reference):
    law, x = Law(family, -0.1, 0.6, 1.5), np.linspace(-1, 14, 3000)
    assert_allclose(law.survival(x), reference.sf(x, -0.1, 1.5, 0.6), atol=1e-9)
    assert_allclose(law.quantile([0.1, 0.99]), reference.ppf([0.1, 0.99], -0.1, 1.5, 0.6))
    counts = 1e9 * reference.pdf(x, -0.1, 1.5, 0.6)
    found = Law(family, -0.05, 0.7, 1.4).most_likely(x, counts)
    assert_allclose([found.kappa, found.alpha, found.xi], [-0.1, 0.6, 1.5], atol=1e-3)


@pytest.mark.parametrize("estimate", EXTREMAL_ESTIMATORS.values(), ids=EXTREMAL_ESTIMATORS)
@pytest.mark.parametrize("width", [1, 2, 4])
def test_a_moving_maximum_has_extremal_index_one_over_its_width(estimate, width):
    series = pd.Series(np.random.default_rng(0).random(300_000)).rolling(width).max().dropna()
    assert_allclose(estimate(series.to_numpy()), 1 / width, rtol=0.08)


def test_lagged_correlation_matches_pandas_across_gaps():
    x = moving_average(np.random.default_rng(0), 6, (500,))
    x[50:90] = np.nan
    assert_allclose(
        lagged_correlation(x, 9), [pd.Series(x).autocorr(k) for k in range(10)], atol=1e-9
    )


def test_false_discovery_control_by_hand():
    p = xr.DataArray([0.01, 0.9, np.nan, 0.045, 0.2], dims="site")  # limits 0.025, 0.05, 0.075, 0.1
    assert discoveries(p, "site", 0.1).values.tolist() == [True, False, False, True, False]


def daily_rain():
    time, rng = pd.date_range("1941", "2020-12-31"), np.random.default_rng(0)
    chance = 0.22 + 0.2 * np.cos(2 * np.pi * time.day_of_year.to_numpy() / 365.25)
    return xr.DataArray(
        (rng.random(len(time)) < chance) * rng.gamma(0.8, 10, len(time)), {"time": time}
    )


@pytest.mark.parametrize("window", [30, 365])
def test_the_daily_spi_is_standard_in_every_season(window):
    months = daily_spi(daily_rain(), window).groupby("time.month")
    assert abs(months.mean()).max() < 0.15 and abs(months.std() - 1).max() < 0.2


def test_absent_days_are_gaps_and_leap_days_have_an_index():
    x = daily_rain()
    gappy = x.drop_isel(time=range(5000, 5020))
    index = daily_spi(gappy, 30)
    assert_allclose(index, daily_spi(gappy.reindex_like(x), 30).sel(time=gappy.time))
    assert index[5000:5029].isnull().all() and index.sel(time="2000-02-29").notnull()


def test_the_simplex_takes_the_steps_of_rs_optim():
    """R's help for optim: on Rosenbrock's function it ends at 1.000260, 1.000506 in 195 calls."""
    point, calls = nash_simplex(optimize.rosen, [-1.2, 1])
    assert_allclose(point, [1.000260, 1.000506], atol=5e-7)
    assert calls == 195


def test_fits_to_a_histogram_and_to_its_parts_match_those_to_the_sample():
    sample = np.random.default_rng(0).normal(size=(4, 50_000, 12)).max(axis=-1)
    centres = (EDGES[1:] + EDGES[:-1]) / 2
    parts = np.array([np.histogram(part, EDGES)[0] for part in sample])
    moments = histogram_l_moments(centres, parts.sum(axis=0))
    assert_allclose(moments, stats.lmoment(sample.ravel(), [1, 2, 3]), atol=2e-5)
    law = Law.from_l_moments("generalized normal", moments).most_likely(centres, parts.sum(axis=0))
    for part, quick in zip(parts, law.refitted(centres, parts), strict=True):
        assert_allclose(astuple(quick)[1:], astuple(law.most_likely(centres, part))[1:], atol=6e-4)
