"""The statistics by which the reviews judge, against brute force and other libraries."""

import numpy as np
import pandas as pd
import pytest
import pyvinecopulib as pv
import xarray as xr
from numpy.testing import assert_allclose
from scipy import special, stats

from dronelib.methods.copulas.bivariate import Copulas
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.droughts import joint_frequency
from dronelib.methods.droughts.events import find_events
from dronelib.methods.droughts.track_measures import unbroken_spells
from dronelib.methods.forecasts import model_comparison
from dronelib.methods.forecasts.yearly_models import SCORES, crps_of_quantiles
from dronelib.methods.geography.grids import split_cells
from dronelib.methods.indices.daily import yearly_extremes
from dronelib.methods.minima import fitted_distributions, r_search
from dronelib.methods.statistics import dependence, skill_scores
from dronelib.methods.statistics.marginals import Marginals

CENTRES = np.arange(-3.999, 8, 0.002)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_the_crps_of_a_normal_forecast_is_its_closed_form():
    y = np.array([-1.3, 0.1, 2.05])
    exact = y * (2 * special.ndtr(y) - 1) + 2 * stats.norm.pdf(y) - 1 / np.sqrt(np.pi)
    assert_allclose(crps_of_quantiles(SCORES, y), exact, atol=0.005)


def test_coverage_counts_the_known_outcomes_inside_the_central_interval():
    pit = xr.DataArray([0.05, 0.11, 0.5, 0.89, 0.95, np.nan], dims="year")
    assert skill_scores.coverage(pit, 0.8) == 3 / 5


def test_a_percentage_below_is_strict_and_of_the_known_values():
    index = xr.DataArray([-2, -1, 0, 1, np.nan], dims="time")
    assert skill_scores.percent_below(index, [-1, 0.5]).values.tolist() == [25, 75]


def test_ordered_pairs_are_mann_and_whitneys_count(rng):
    probability, outcome = rng.random((1, 40)).round(1), rng.choice([0, 1, np.nan], (1, 40))
    dry, wet = probability[outcome == 1], probability[outcome == 0]
    right, pairs = skill_scores.ordered_pairs(probability, outcome)
    assert right == stats.mannwhitneyu(dry, wet).statistic and pairs == dry.size * wet.size


def test_the_vine_saves_what_its_rival_loses_more_in_the_extreme_years():
    forecast = xr.DataArray(
        [[-1, 9, 1], [0, 0, 0]], {"model": ["vine", "gaussian"]}, ["model", "year"]
    )
    found = xr.Dataset({"forecast": forecast, "observed": ("year", [-2, 0, 3])})
    assert_allclose(model_comparison.extreme_errors(found)[0], [1, np.nan, 2])
    assert_allclose(model_comparison.saving(model_comparison.extreme_errors(found)), [1, np.nan, 1])


@pytest.mark.parametrize("variance_too", [False, True])
def test_a_model_with_known_margins_is_a_regression_through_zero(rng, variance_too):
    values = rng.normal(size=(20, 3)).cumsum(axis=1)
    problem = xr.Dataset(
        {n: ("year", x) for n, x in zip(["rain", "soil", "target"], values.T, strict=True)}
    )
    found = model_comparison.with_known_margins(problem, variance_too=variance_too)
    z = special.ndtri((stats.rankdata(values, axis=0) - 0.44) / 20.12)
    for year in range(20):
        others = np.delete(z, year, axis=0)
        others = others / np.linalg.norm(others, axis=0) if variance_too else others
        slopes = np.linalg.lstsq(others[:, :2], others[:, 2])[0]
        assert_allclose(
            [found.forecast[year], found.observed[year]], [slopes @ z[year, :2], z[year, 2]]
        )


def test_the_terms_of_a_correlation_have_its_mean_and_its_standard_error(rng):
    x, noise = xr.DataArray(rng.normal(size=(2, 20_000)), dims=["variable", "site"])
    y = 3 + 5 * (0.6 * x + 0.8 * noise)
    terms = dependence.correlation_terms(2 * x + 1, y)
    assert_allclose(terms.mean(), np.corrcoef(x, y)[0, 1])
    assert_allclose(terms.std(), 1 - 0.6**2, rtol=0.03)


def test_the_tests_of_trend_and_memory_are_their_formulas(rng):
    x = rng.normal(size=80) + np.linspace(0, 0.5, 80)
    score = np.triu(np.sign(x - x[:, None])).sum() / np.sqrt(80 * 79 * 165 / 18)
    d = x - x.mean()
    q = 80 * 82 * sum((d[k:] @ d[:-k] / (d @ d)) ** 2 / (80 - k) for k in (1, 2, 3))
    assert_allclose(
        dependence.trend_and_memory(x), [2 * stats.norm.sf(abs(score)), stats.chi2.sf(q, 3)]
    )


@pytest.mark.parametrize(("family", "rotation"), [("gumbel", 0), ("clayton", 180)])
def test_an_upper_tail_fit_keeps_its_rotation_on_data_of_the_other(family, rotation):
    u = pv.Bicop(pv.BicopFamily.clayton, parameters=np.array([[2.0]])).sample(200, seeds=[1])
    ours = fit_copulas(*u.T, [family], upper_tail=True)
    theirs = pv.Bicop(getattr(pv.BicopFamily, family), rotation)
    theirs.fit(u)
    assert ours.rotation == rotation
    assert_allclose(ours.aic, theirs.aic(u), atol=0.5)


@pytest.mark.parametrize(("family", "sign"), [("gumbel", 1), ("frank", -1)])
def test_the_upper_tail_has_the_advantage_only_where_it_is_true(family, sign):
    u = pv.Bicop(getattr(pv.BicopFamily, family), parameters=np.array([[4.0]])).sample(
        400, seeds=[1]
    )
    assert sign * joint_frequency.upper_tail_advantage(*stats.expon.ppf(u.T)) > 5


def test_each_year_takes_the_period_of_the_event_that_holds_it():
    margin = Marginals.of("exponential", 1.0)
    law = joint_frequency.DroughtLaw(margin, margin, Copulas.of("gaussian", 0), 4)
    events = pd.DataFrame(
        {"start": [1, 4], "end": [2, 4], "duration": [2, 1], "severity": [1, 0.5]}
    )
    first, second = 4 * np.exp([3, 1.5])
    found = joint_frequency.periods_by_year(events, law, np.arange(6))["AND"]
    assert_allclose(found, [[0, first, first, 0, second, 0]], rtol=1e-6)


def test_a_joint_bootstrap_draws_the_same_whole_droughts_in_every_region(rng):
    index = xr.DataArray(rng.normal(size=100), {"year": np.arange(100)})
    events = {"one": find_events(index), "twin": find_events(2 * index)}
    samples = joint_frequency.bootstrap_together(events, index.year.values, 300, rng)
    own = set(zip(events["one"].duration, events["one"].severity, strict=True))
    for (d, s, wait), twin in zip(samples["one"], samples["twin"], strict=True):
        assert set(zip(d, s, strict=True)) <= own and (2 * s == twin[1]).all() and wait == twin[2]
    assert len(samples["one"]) == 300 and len({len(d) for d, _, _ in samples["one"]}) > 5
    assert_allclose(np.mean([len(d) for d, _, _ in samples["one"]]), len(own), rtol=0.03)
    assert_allclose(np.mean([wait * len(d) for d, _, wait in samples["one"]]), 100, rtol=0.02)


def test_a_joint_bootstrap_cuts_only_where_no_region_is_in_drought(rng):
    def every_sixth_year(first):
        start = np.arange(first, 60, 6)
        lengths = {"duration": 1 + start // 6 % 2, "severity": start // 6 + 1}
        return pd.DataFrame({"start": start, "end": start + 1, **lengths})

    events = {"early": every_sixth_year(0), "late": every_sixth_year(2)}
    samples = joint_frequency.bootstrap_together(events, np.arange(60), 50, rng)
    assert all((a[1] == b[1]).all() for a, b in zip(*samples.values(), strict=True))


def test_samples_of_any_sizes_keep_their_order():
    samples = [(np.ones(n), np.full(n, 10), wait) for wait, n in enumerate([3, 2, 3, 1])]
    found = joint_frequency.for_each_sample(
        lambda d, s, wait: (d + s).sum(1) + 100 * wait[:, 0], samples
    )
    assert found.tolist() == [33, 122, 233, 311]


@pytest.mark.parametrize("gap", [0, np.nan])
def test_lagged_correlations_are_those_of_pandas_with_a_gap_and_without(rng, gap):
    x = 3 + rng.normal(size=(2, 40)).cumsum(axis=1)
    x[0, 7] += gap
    expected = [[pd.Series(row).autocorr(lag) for lag in range(9)] for row in x]
    assert_allclose(dependence.lagged_correlation(x, 8), expected)


def test_the_quick_tau_is_scipys_with_ties_gaps_and_constants(rng):
    a, b = xr.DataArray(rng.integers(6, size=(2, 5, 30)).astype(float), dims=["i", "site", "year"])
    a[0, :9], b[1], a[2, 2:] = np.nan, 4, np.nan
    found = dependence.kendall_tau(a, b, "year")
    assert_allclose(found, dependence.kendall_test(a, b, "year").tau)
    assert found.isnull().sum() == 2


def test_a_year_has_extremes_only_if_enough_of_its_days_are_known():
    days = xr.date_range("2001-01-01", "2002-11-25")  # 329 days of the second year
    index = xr.DataArray(np.arange(days.size, dtype=float), {"time": days})
    assert yearly_extremes(index).to_dict("index") == {2001: {"min": 0, "max": 364}}
    assert len(yearly_extremes(index, 329)) == 2


def test_a_conditional_chance_gives_back_its_rank():
    chance = special.ndtr((special.ndtri(0.2) - 0.6 * special.ndtri(0.35)) / 0.8)
    assert_allclose(Copulas.of("gaussian", 0.6).u_behind(chance, v=0.2), 0.35, atol=1e-4)


@pytest.mark.parametrize("family", fitted_distributions.MAXIMA_FAMILIES)
def test_a_sampled_histogram_is_fitted_by_the_law_that_it_came_from(rng, family):
    counts = fitted_distributions.Law(family, 0.1, 0.5, 1.5).sample_histogram(CENTRES, 10**6, rng)
    fit = fitted_distributions.fit_histogram(family, CENTRES, counts)
    assert counts.sum() == 10**6
    assert_allclose([fit.kappa, fit.alpha, fit.xi], [0.1, 0.5, 1.5], atol=0.004)


def test_the_advantage_in_aic_is_twice_the_divergence():
    law, rival = (fitted_distributions.Law("generalized normal", 0, 0.5, xi) for xi in (1, 1.1))
    found = fitted_distributions.aic_advantage(law, rival, CENTRES, stats.norm.pdf(CENTRES, 1, 0.5))
    assert_allclose(found, 1000 * (0.1 / 0.5) ** 2, rtol=1e-3)


def test_the_search_of_r_reaches_a_clearly_skewed_law_and_refuses_the_other_skew():
    counts = 1e5 * stats.lognorm.pdf(CENTRES, 0.3, -0.5, 1.5)
    found = r_search.early_stop(CENTRES, counts)
    assert_allclose([found.kappa, found.alpha, found.xi], [-0.3, 0.45, 1], atol=0.005)
    assert np.isnan(r_search.early_stop(CENTRES, counts[::-1]).kappa)


def test_a_spell_lasts_until_a_step_without_any_cluster():
    clusters = pd.DataFrame({"time": [1, 1, 2, 4], "area": [3, 7, 5, 2]})
    assert unbroken_spells(clusters, pd.RangeIndex(6)).to_numpy().tolist() == [[2, 7], [1, 2]]


def test_each_cell_splits_into_four():
    finer = split_cells(xr.DataArray([[1, 2], [3, 4]], {"lat": [1, 0], "lon": [10, 12]}))
    assert finer.values.tolist() == np.kron([[1, 2], [3, 4]], np.ones((2, 2))).tolist()
    assert_allclose([finer.lat, finer.lon], [[1.25, 0.75, 0.25, -0.25], [9.5, 10.5, 11.5, 12.5]])
