from types import SimpleNamespace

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
from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.droughts.joint_frequency import (
    DroughtLaw,
    bootstrap_drought_law,
    event_statistics,
    fit_drought_law,
    fit_samples,
    fit_thesis_families,
    resample_events,
    whole_year_periods,
    with_intervals,
)
from dronelib.methods.statistics.marginals import Marginals, fit_marginals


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


EVENTS = pd.DataFrame(
    {
        "start": [1903, 1905, 1910, 1916, 1923],
        "duration": [1, 2, 1, 3, 5],
        "severity": [0.5, 1.5, 1, 4, 3],
        "censored": [False, False, False, False, True],
    }
)


def test_event_statistics_against_scipy():
    duration, severity = (EVENTS[name].to_numpy(float) for name in ("duration", "severity"))
    sigma, _, median = stats.lognorm.fit(duration, floc=0)
    expected = {
        "interarrival": 6,
        "mean duration": 2.4,
        "duration CV": stats.variation(duration, ddof=1),
        "mean severity": 2,
        "severity CV": stats.variation(severity, ddof=1),
        "mu": np.log(median),
        "sigma": sigma,
        "lambda": 0.5,
    }
    found = event_statistics(np.tile(duration, (2, 1)), np.tile(severity, (2, 1)), 6)
    for name, value in expected.items():
        assert_allclose(found[name], value)


def test_the_law_joins_the_margins_by_the_copula_of_their_probabilities():
    law = fit_drought_law(EVENTS, 30)
    assert law.interarrival == 6 and law.copula.tau > 0.3
    for name in ("duration", "severity"):
        assert str(getattr(law, name)) == str(fit_marginals(EVENTS[name].to_numpy()))
    with pytest.raises(ValueError, match="only 4"):
        fit_drought_law(EVENTS[:4], 30)


@pytest.mark.parametrize(("years", "last_wait"), [(30, 10), (15, 1)])
def test_a_resampled_event_brings_its_own_wait_and_the_last_waits_for_the_first(years, last_wait):
    duration, severity, interarrival, censored = resample_events(
        EVENTS, years, 300, np.random.default_rng(0)
    )
    drawn = EVENTS.assign(wait=[2, 5, 6, 7, last_wait]).set_index("severity").loc[severity.ravel()]
    assert_allclose([duration.ravel(), censored.ravel()], [drawn.duration, drawn.censored])
    waits = drawn.wait.to_numpy().reshape(-1, 5).mean(axis=1, keepdims=True)
    assert_allclose(interarrival, waits * years / (20 + last_wait))
    assert 290 < len(duration) < 300 and np.ptp(duration, axis=1).min() == 1


def test_the_three_readings_of_whole_years_by_hand():
    periods = whole_year_periods(EVENTS, 30, 4, 20, np.random.default_rng(0)).years
    law = fit_marginals(EVENTS.duration.to_numpy())
    # Seven times a drought went on for another year, and four times one was seen to end.
    assert_allclose(periods, 6 / np.r_[1 - law.cdf([4, 3.5]), (7 / 11) ** 3])


def test_an_interval_holds_the_central_95_percent_of_the_draws():
    table = with_intervals({"AND": np.array([7.0])}, {"AND": np.arange(1001.0)})
    assert_allclose(table.loc["AND", ["years", "low", "high"]], [7, 25, 975])


def test_periods_stop_at_a_chance_of_one_in_ten_million():
    margin = Marginals.of("exponential", 2)
    periods = DroughtLaw(margin, margin, Copulas.of("clayton", 2), 4).return_periods(50, 1)
    assert list(periods) == ["duration", "severity", "OR", "AND"]
    assert_allclose(list(periods.values()), [4e7, 4 * np.e**2, 4 * np.e**2, 4e7])


def test_a_second_parameter_must_earn_two_points_of_aic():
    chosen = set()
    for x in np.random.default_rng(0).gamma(1.4, 1, (40, 25)):
        gain = stats.gamma.logpdf(x, *stats.gamma.fit(x, floc=0)).sum()
        gain -= stats.expon.logpdf(x, scale=x.mean()).sum()
        chosen.add(law := fit_marginals(x, ("exponential", "gamma")).law.item())
        assert law == ("gamma" if gain > 1 else "exponential")
    assert len(chosen) == 2


def test_a_marginal_law_prints_its_parameters_and_needs_positive_values_that_differ():
    assert str(Marginals.of("exponential", 0.5)) == "exponential (λ = 0.50)"
    assert str(Marginals.of("gamma", 2, 3)) == "gamma (shape = 2.00, scale = 3.00)"
    for bad in ([0, 1, 2], [2, 2, 2]):
        with pytest.raises(ValueError, match="positive values"):
            fit_marginals(np.array([[1, 2, 3], bad]))


def test_an_event_is_censored_if_its_dry_spell_began_at_a_gap_and_the_rules_are_recorded():
    index = xr.DataArray([-0.5, -2, 1, -0.5, -2, -0.5, 1], dims="year")
    events = find_events(index, threshold=-1, end=0)
    assert events[["start", "end", "censored"]].to_numpy().tolist() == [[1, 1, True], [4, 5, False]]
    assert events.attrs == {"threshold": -1, "end": 0, "min_duration": 1, "pool": 0}
    assert find_events(index, threshold=xr.DataArray(-1)).attrs["end"] == "by place"


def test_a_joint_probability_that_rounding_spoils_is_held_within_frechets_bounds():
    margin = Marginals.of("exponential", 1)
    for joint, held in [(0.69, 0.7), (0.81, 0.8)]:  # of u = 0.9 and v = 0.8
        copula = SimpleNamespace(cdf=lambda u, v, joint=joint: joint)
        periods = DroughtLaw(margin, margin, copula, 1).return_periods(np.log(10), np.log(5))
        assert_allclose(periods["OR"], 1 / (1 - held))


def test_the_thesiss_families_are_kept_where_others_fit_better():
    rng = np.random.default_rng(0)
    duration = rng.normal(10, 1, (5, 300))
    severity = duration + rng.normal(size=(5, 300))
    free, fixed = (fit(duration, severity, 4.0) for fit in (fit_samples, fit_thesis_families))
    assert "exponential" not in free.severity.law and set(fixed.severity.law.flat) == {
        "exponential"
    }
    assert set(fixed.duration.law.flat) == {"log-normal"}
    assert set(fixed.copula.name.flat) <= {"Gumbel", "survival Clayton"}
    assert np.allclose(fixed.duration.first[:, 0], np.log(duration).mean(axis=1))
