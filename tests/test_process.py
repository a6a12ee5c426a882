"""The Gaussian process behind return periods, against the theory of autoregressions."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import linalg, signal, stats
from statsmodels.tsa.arima_process import arma_acf
from statsmodels.tsa.stattools import levinson_durbin_pacf, pacf

from dronelib import event_return_period, find_events
from dronelib.methods.droughts.events import Rules
from dronelib.methods.droughts.gaussian_process import Process


def standard(x):
    return (x - x.mean()) / x.std()


def record(slopes, n, seed=0):
    noise = np.random.default_rng(seed).normal(size=n + 200)
    return standard(signal.lfilter([1], np.r_[1, -np.array(slopes)], noise)[200:])


def fit(series, steps_per_year=1):
    return Process.fit(series, steps_per_year, np.random.default_rng(0))


def test_the_fit_removes_most_of_the_bias_of_a_short_record():
    """In 50 years Yule and Walker's estimate of 0.6 is too low by (1 + 4 × 0.6) / 50 = 0.07."""
    records = [record([0.6], 50, seed) for seed in range(150)]
    plain = np.mean([pacf(x, 1, method="ywm")[1] for x in records])
    corrected = np.mean([fit(x).partial[0, 0] for x in records])
    assert 0.06 < 0.6 - plain < 0.1 and abs(0.6 - corrected) < (0.6 - plain) / 2


def test_the_draws_have_the_standard_errors_of_an_autoregression():
    n, phi = 2000, 0.6
    process = fit(record([phi], n))
    assert_allclose([process.centre[0], process.deviation[0]], [0, 1], atol=1e-9)
    draws = np.array([process.partial[1:, 0], process.centre[1:], process.deviation[1:]])
    variances = [1 - phi**2, (1 + phi) / (1 - phi), (1 + phi**2) / (1 - phi**2) / 2]
    assert_allclose(draws.std(axis=1), np.sqrt(np.divide(variances, n)), rtol=0.15)
    assert_allclose(draws.mean(axis=1), [process.partial[0, 0], 0, 1], atol=0.01)


def test_a_short_record_understates_the_spread_and_the_draws_make_up_for_it():
    process = fit(record([0.8], 30))
    assert process.deviation[1:].mean() > 1.05


def test_gaps_widen_the_draws_as_a_shorter_record_would():
    x = record([0], 1600)
    x[400:] = np.nan
    assert_allclose(fit(x).centre[1:].std(), 400**-0.5, rtol=0.2)


@pytest.mark.parametrize(
    ("n", "steps_per_year", "longest"), [(40, 1, 4), (300, 1, 5), (300, 0.2, 3), (300, 12, 30)]
)
def test_the_order_is_that_of_least_aic(n, steps_per_year, longest):
    for seed in range(12):
        x = record([0.3, 0, 0.15, -0.15, 0.15, 0.15], n, seed)
        variance = np.cumprod(1 - pacf(x, longest, method="ywm")[1:] ** 2)
        aic = n * np.log(variance) + 2 * np.arange(1, longest + 1)
        assert fit(x, steps_per_year).partial.shape[1] == aic.argmin() + 1


@pytest.mark.parametrize(("least", "steps_per_year"), [(20, 1), (120, 12)])
def test_the_process_needs_twenty_steps_and_ten_years(least, steps_per_year):
    fit(record([0], least), steps_per_year)
    with pytest.raises(ValueError, match="longer record"):
        fit(record([0], least - 1), steps_per_year)


@pytest.mark.parametrize(
    ("near", "far"), [((0.45, 1), (0.55, 1)), ((0, 0.65), (0, 0.55)), ((0, 1.45), (0, 1.55))]
)
def test_the_index_must_be_nearly_standard(near, far):
    x = record([0], 50)
    fit(near[0] + near[1] * x)
    with pytest.raises(ValueError, match="a standard one"):
        fit(far[0] + far[1] * x)


@pytest.mark.parametrize("unused_lags", [0, 9])
def test_long_runs_are_as_frequent_as_the_normal_integral_says(unused_lags):
    """A run of three starts where one step is above the threshold and the next three are below."""
    partial = np.r_[0.6, -0.3, 0.4, np.zeros(unused_lags)]
    centre, spread = np.array([0, 0.3]), np.array([1, 1.4])
    process = Process(np.array([partial, partial]), centre, spread, 1.5)
    found = process.return_periods(
        np.array([3]), np.array([3.0]), Rules(-0.5), np.random.default_rng(0)
    )
    slopes = levinson_durbin_pacf(np.r_[1, partial])[0]
    signs = np.array([-1, 1, 1, 1])
    covariance = linalg.toeplitz(arma_acf(np.r_[1, -slopes], [1], 4)) * np.outer(signs, signs)
    law = stats.multivariate_normal(cov=covariance, seed=0)
    expected = [1 / 1.5 / law.cdf(signs * level) for level in (-0.5 - centre) / spread]
    assert_allclose(found["duration"][0], expected[0], rtol=0.01)
    assert_allclose(found["duration"][1], expected[1], rtol=0.04)
    assert_allclose(
        1 / found["OR"] + 1 / found["AND"], 1 / found["duration"] + 1 / found["severity"]
    )
    assert (found["OR"] < found["duration"]).all() and (found["duration"] < found["AND"]).all()


@pytest.mark.parametrize(
    ("time", "steps_per_year"),
    [
        (np.arange(4000) / 4, 4),
        (np.arange(60) * 5, 0.2),
        (pd.date_range("1901", periods=60, freq="YS"), 1),
        (pd.date_range("1901", periods=60, freq="2YS"), 0.5),
        (pd.date_range("1901", periods=130, freq="MS"), 12),
        (pd.date_range("1901", periods=4000), 365),
    ],
)
def test_the_process_gets_the_record_and_its_step_and_gives_95_percent_of_its_draws(
    monkeypatch, time, steps_per_year
):
    class Known:
        def __init__(self, series, steps, rng):
            assert_allclose(series, x)
            assert_allclose(steps, steps_per_year, rtol=1e-3)

        def return_periods(self, duration, severity, rules, rng):
            assert (duration, severity, rules.threshold) == (3, 2, 0)
            draws = np.arange(201.0)
            return {"AND": np.r_[80, draws][:, None], "OR": np.r_[2, draws][:, None]}

    x = record([0], len(time))
    monkeypatch.setattr(Process, "fit", Known)
    found = event_return_period(xr.DataArray(x, {"time": time}), 3, 2, model="process")
    assert found.to_numpy().tolist() == [[80, 5, 195], [2, 2, 195]]


def test_the_copula_scales_with_the_step_and_calls_what_it_cannot_resolve_infinite():
    x = record([0.3], 120)
    years, quarters = (xr.DataArray(x, {"time": np.arange(120) / n}) for n in (1, 4))
    found = event_return_period(years, 3, 2)
    assert_allclose(event_return_period(quarters, 3, 2), found / 4)
    assert (found.low < found.years).all() and (found.years < found.high).all()
    counted = 120 / (find_events(years).severity >= 2).sum()
    assert found.low["severity"] < counted < found.high["severity"] < 3 * counted
    far = event_return_period(quarters, 3, 1e6).years
    assert np.isinf(far[["severity", "AND"]]).all() and np.isfinite(far["duration"])


@pytest.mark.parametrize("severity", [0, np.inf, [1, 2]])
def test_a_severity_is_one_positive_number(severity):
    with pytest.raises(ValueError, match="one positive number"):
        event_return_period(xr.DataArray(record([0], 50), dims="year"), 2, severity)


def test_a_gap_counts_as_the_mean_in_the_autocorrelation():
    x = record([0.5], 3000)
    x[1000:2000] = np.nan
    assert_allclose(fit(x).partial[0, 0], 0.5, atol=0.04)
