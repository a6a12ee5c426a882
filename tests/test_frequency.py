import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from samples import normal
from scipy import stats

from dronelib import find_events
from dronelib.methods.copulas import Copulas
from dronelib.methods.frequency import (
    DroughtLaw,
    bootstrap_drought_law,
    fit_drought_law,
    whole_year_periods,
)
from dronelib.methods.marginals import Marginals, fit_marginals


def test_events_by_hand_with_censoring_at_ends_and_gaps():
    values = [-1, 1, -2, -0.5, 0, -1, np.nan, -3, 1, -1, -1, 1]
    time = pd.date_range("2000-01", periods=13, freq="MS").delete(10)  # November is absent
    events = find_events(xr.DataArray(values, {"time": time}))
    assert events.duration.tolist() == [1, 2, 1, 1, 1, 1]
    assert events.severity.tolist() == [1, 2.5, 1, 3, 1, 1]
    assert events.censored.tolist() == [True, False, True, True, True, True]
    assert events.end[1] == pd.Timestamp("2000-04")


@pytest.mark.parametrize("step", ["D", "ME", "YE", "QS"])
def test_any_regular_step_makes_one_run(step):
    index = xr.DataArray(
        [1, -1, -1, -1, 1], {"time": pd.date_range("2000-01-30", periods=5, freq=step)}
    )
    assert find_events(index).duration.tolist() == [3]


@given(st.integers(0, 99), st.floats(-1, 0))
def test_events_partition_the_dry_steps_of_every_site(seed, threshold):
    index = normal(seed, time=30, site=3)
    events, dry = find_events(index, threshold=threshold), index.where(index < threshold)
    assert_allclose(
        events.groupby("site").severity.sum().reindex(range(3), fill_value=0), -dry.sum("time")
    )
    assert events.duration.sum() == dry.count()


def test_no_event_gives_an_empty_table():
    assert list(find_events(abs(normal(0, time=5)))) == [
        "start",
        "end",
        "duration",
        "severity",
        "censored",
        "peak",
        "peak_date",
    ]


@pytest.mark.parametrize(
    ("law", "reference"),
    [
        ("log-normal", stats.lognorm),
        ("exponential", stats.expon),
        ("Weibull", stats.weibull_min),
        ("gamma", stats.gamma),
        ("logistic", stats.logistic),
    ],
)
@pytest.mark.parametrize(
    "x", [[1, 1, 1, 1, 1, 1, 1, 2, 7], [0.02, 0.4, 0.6, 1.3, 2, 6.1], [9, 10, 10.5, 11, 11.2]]
)
def test_marginals_match_scipy(law, reference, x):
    expected = reference.fit(x) if law == "logistic" else reference.fit(x, floc=0)
    assert_allclose(
        fit_marginals(np.array(x), (law,)).cdf(x), reference.cdf(x, *expected), atol=2e-4
    )


def test_aic_finds_each_samples_law():
    rng = np.random.default_rng(0)
    samples = np.array([rng.lognormal(size=3000), rng.weibull(3, 3000), rng.logistic(50, 2, 3000)])
    assert fit_marginals(samples).law.ravel().tolist() == ["log-normal", "Weibull", "logistic"]


def test_return_periods_under_independence():
    margin = Marginals.of("exponential", 1)
    periods = DroughtLaw(margin, margin, Copulas.of("gaussian", 0), 4).return_periods(
        np.log(10), np.log(5), kendall=True
    )
    kendall = 4 / (1 - 0.72 + 0.72 * np.log(0.72))
    assert_allclose(list(periods.values()), [40, 20, 4 / 0.28, 200, kendall], rtol=1e-4)


def events_of(years, seed=0):
    return find_events(normal(seed, year=years))


@pytest.mark.parametrize("seed", range(6))
def test_a_bootstrap_of_few_tied_events_is_finite_and_ordered(seed):
    law = bootstrap_drought_law(events_of(32, seed), 32, 200, np.random.default_rng(0))
    t = law.return_periods(4, 3, kendall=True)
    assert np.isfinite(list(t.values())).all()
    assert (t["OR"] <= np.minimum(t["duration"], t["severity"]) * 1.001).all()
    assert (t["AND"] >= np.maximum(t["duration"], t["severity"]) * 0.999).all()
    assert (t["OR"] <= t["Kendall"] * 1.001).all()


def test_perfectly_dependent_events_can_be_fitted():
    events = events_of(60).assign(severity=lambda rows: 0.8 * rows.duration)
    assert fit_drought_law(events, 60).copula.tau > 0.8


def test_the_geometric_reading_recovers_independent_years():
    periods = whole_year_periods(events_of(20_000), 20_000, 5, 50, np.random.default_rng(0))
    assert periods.low["geometric"] < 4 * 2**4 < periods.high["geometric"]
    assert periods.years["half-year"] < periods.years["continuous"]


def test_too_few_or_equal_events_are_refused():
    with pytest.raises(ValueError, match="at least 5"):
        fit_drought_law(events_of(60)[:3], 60)
    with pytest.raises(ValueError, match="same duration"):
        fit_drought_law(events_of(60).assign(duration=1), 60)
