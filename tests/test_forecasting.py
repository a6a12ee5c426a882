from functools import partial
from itertools import permutations

import numpy as np
import pytest
import pyvinecopulib as pv
import statsmodels.api as sm
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import normal
from scipy import special, stats

from dronelib import cross_validate, forecast
from dronelib.methods.copulas.bivariate import fit_copula
from dronelib.methods.forecasts import yearly_forecasts, yearly_models
from dronelib.methods.statistics.ranks import gringorten, ranks
from dronelib.methods.statistics.resampling import block_mean, permutation_test
from dronelib.methods.statistics.skill_scores import brier_skill, point_scores, reliability
from dronelib.methods.worlds.simulated_series import clayton_world, gaussian_world

NONE = np.array([])


def problem(cells=3, years=40):
    a, b, noise = normal(0, i=3, cell=cells, year=years)
    return np.exp(a + b + noise / 2), [a, a + b]


def test_meta_gaussian_is_regression_on_normal_scores():
    target, predictors = problem(1)
    y, *x = (stats.norm.ppf((stats.rankdata(v[0]) - 0.44) / 40.12) for v in (target, *predictors))
    deleted = sm.OLS(y, sm.add_constant(np.transpose(x))).fit().get_influence().resid_press
    result = cross_validate(target, predictors, model="gaussian", margins="all")
    assert_allclose(result.observed[0], y)
    assert_allclose(result.forecast[0], y - deleted, atol=1e-9)


def test_training_margins_are_the_other_years_ranked_afresh():
    target, predictors = problem(1)
    data, seen = np.array([*predictors, target]).round(1), []

    def spy(training, *rest):
        seen.append(training)
        return yearly_models.meta_gaussian(training, *rest)

    yearly_forecasts.forecast_cells(data, spy, "training", -1, NONE)
    assert_allclose(
        seen[0][:, 7], (stats.rankdata(np.delete(data[:, 0], 7, 1), axis=1) - 0.44) / 39.12
    )


@pytest.mark.parametrize("model", ["vine", "gaussian"])
@pytest.mark.parametrize(("margins", "moves"), [("training", False), ("all", True)])
def test_a_years_outcome_moves_its_forecast_only_if_margins_span_all_years(model, margins, moves):
    target, predictors = problem()
    changed = target.where(target.year != 11, 1e9)
    before, after = (
        cross_validate(y, predictors, model=model, margins=margins).forecast[:, 11]
        for y in (target, changed)
    )
    assert np.array_equal(before, after) != moves


def test_the_fast_vine_forecasts_as_a_pyvinecopulib_loop_does():
    target, predictors = problem(2, 30)
    slow = partial(yearly_models.vine, fit=fit_copula)
    expected = yearly_forecasts.forecast_cells(
        np.array([*predictors, target]), slow, "training", -0.84, NONE
    )
    assert (
        np.sqrt(np.mean((cross_validate(target, predictors).forecast - expected[..., 1]) ** 2))
        < 0.02
    )


@pytest.mark.parametrize("seed", range(4))
def test_quadrature_agrees_with_random_draws_from_pyvinecopulibs_own_vine(seed):
    """Lopsided data with negative dependence, so that the order of every argument matters."""
    rng = np.random.default_rng(seed)
    a, b, c = rng.exponential(size=(3, 80))
    u = gringorten(ranks(np.array([np.minimum(a, b), -a - c / 2, np.minimum(a, 2 * c)])), 80)
    given = np.array([0.15, 0.7])
    controls = pv.FitControlsVinecop(
        family_set=[getattr(pv.BicopFamily, f) for f in yearly_models.VINE_FAMILIES],
        preselect_families=False,
        selection_criterion="aic",
    )
    vines = [
        pv.Vinecop.from_data(u.T, controls, structure=pv.CVineStructure(order))
        for order in ([3, 2, 1], [3, 1, 2])
    ]
    best = min(vines, key=lambda vine: vine.aic(u.T))
    start = best.rosenblatt(np.array([[*given, 0.5]]))[0, :2]
    draws = special.ndtri(
        best.inverse_rosenblatt(np.c_[np.tile(start, (40_000, 1)), rng.random(40_000)])[:, 2]
    )
    quantiles, below = yearly_models.vine(
        u[:, None], given[:, None], yearly_models.LEVELS, np.array([[0.2]])
    )
    assert_allclose(quantiles[0] @ yearly_models.WEIGHTS, draws.mean(), atol=4 * draws.std() / 200)
    assert_allclose(below, np.mean(draws < special.ndtri(0.2)), atol=0.01)


def test_crps_pit_and_drought_probability_against_the_normal_formulas():
    result = cross_validate(*problem(), model="gaussian", threshold=-1, quantiles=[special.ndtr(1)])
    spread = result.quantiles[..., 0] - result.forecast
    z = ((result.observed - result.forecast) / spread).values
    crps = spread * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - np.pi**-0.5)
    assert_allclose(result.crps, crps, rtol=0.02)
    assert_allclose(result.pit, stats.norm.cdf(z))
    assert_allclose(
        result.drought_probability, stats.norm.cdf((-1 - result.forecast) / spread), atol=1e-9
    )


@pytest.mark.parametrize("model", ["vine", "gaussian"])
def test_gaps_bad_cells_and_twin_predictors(model):
    target, (a, b) = problem(4)
    target[0], target[1], a[2, 5] = np.nan, 1, np.nan
    with pytest.warns(UserWarning, match="2 of 4"):
        result = cross_validate(target.T, [a, b], model=model).forecast
    assert result.dims == ("year", "cell") and result.isnull().sum() == 81
    assert_array_equal(result[:, 3], cross_validate(target[3], [a[3], b[3]], model=model).forecast)
    for predictors in ([b[3], b[3]], [target[3]], [a[3], b[3], b[3].round()]):
        assert cross_validate(target[3], predictors, model=model).forecast.notnull().all()


def test_bad_input():
    target, predictors = problem(years=8)
    with pytest.raises(ValueError, match="at least 10"):
        cross_validate(target, predictors)
    with pytest.raises(ValueError, match="as a list"):
        cross_validate(target, predictors[0])


def test_simulated_worlds_keep_the_strength_and_differ_in_the_tail():
    a, noise = normal(1, i=2, year=4000)
    data, rng = xr.Dataset({"y": a + noise, "x": a}), np.random.default_rng(0)
    for world, family in [(gaussian_world, "Gaussian"), (clayton_world, "Clayton")]:
        twin = world(data, rng)
        fitted = fit_copula(
            special.ndtr(twin.x.values), special.ndtr(twin.y.values), ["gaussian", "clayton"]
        )
        assert fitted.name == family and abs(fitted.tau - 0.5) < 0.03


def test_scores_by_hand():
    observed, guess = xr.DataArray([[0, 1, 2, 3, np.nan], [1, 2, 3, 4, 9]], dims=["i", "year"])
    assert_allclose(point_scores(observed, guess).to_dataarray(), [0.2, 1, 1])
    outcome, p = xr.DataArray([[1, 0, 0, 1], [0.5, 0.1, 0.1, np.nan]], dims=["i", "year"])
    assert_allclose(brier_skill(p, outcome, 0.2), 1 - 0.27 / 0.72)
    assert reliability(p, outcome).to_numpy().tolist() == [[0.1, 0, 2], [0.5, 1, 1]]


def test_blocks_widen_an_interval_and_strata_remove_a_confounder():
    rng = np.random.default_rng(0)
    values, ones = np.repeat(rng.normal(size=25), 16), np.ones(400)
    alone, blocked = (
        np.ptp(block_mean(values, blocks, ones, 2000, rng)[1:])
        for blocks in (np.arange(400), np.arange(400) // 16)
    )
    assert_allclose(blocked / alone, 4, rtol=0.15)
    size = np.arange(400) // 100
    chosen, values = rng.random(400) < size / 4, size + rng.normal(size=400)
    assert (
        permutation_test(values, chosen, ones, 500, rng)[1]
        < 0.01
        < permutation_test(values, chosen, size, 500, rng)[1]
    )


def test_the_meta_gaussian_spread_is_that_of_the_regressions_residuals():
    scores = np.random.default_rng(0).normal(0.3, 1, (3, 25)).cumsum(axis=0) / 2
    fitted = sm.OLS(scores[2], sm.add_constant(scores[:2].T)).fit()
    law = stats.norm(fitted.params @ [1, -1, 0.5], fitted.resid.std(ddof=1))
    quantiles, below = yearly_models.meta_gaussian(
        special.ndtr(scores)[:, None],
        special.ndtr([[-1], [0.5]]),
        np.array([0.1, 0.7]),
        special.ndtr([[0.2]]),
    )
    assert_allclose([*quantiles[0], below.item()], [*law.ppf([0.1, 0.7]), law.cdf(0.2)])


@pytest.mark.parametrize(
    ("level", "chance"), [(0.1, 0), (0.2, 0.3), (0.35, 0.35), (0.55, 0.5), (0.65, 0.7), (0.8, 0.8)]
)
def test_tied_targets_share_one_quantile_and_are_a_drought_together(level, chance):
    """The ties hold the first three tenths, and the sixth and seventh. The model knows nothing."""
    target = gringorten(ranks(np.array([0.0, 0, 0, 1, 2, 3, 3, 4, 5, 6])), 10)

    def climatology(training, given, levels, values):
        return special.ndtri(levels)[None], values.copy()

    found = yearly_models.predict(
        np.array([target, target])[:, None],
        np.array([[0.5]]),
        np.array([0.5]),
        climatology,
        special.ndtri(level),
        np.array([0.05, 0.29, 0.31, 0.51, 0.71]),
    )[0]
    assert_allclose(found[4], chance)
    assert_allclose(special.ndtr(found[5:]), [target[0], target[0], 0.31, target[5], 0.71])


def test_ten_years_and_four_predictors_are_the_limits():
    target, *predictors = normal(0, i=6, year=11).assign_coords(year=range(11))
    options = {"model": "gaussian"}
    found = cross_validate(target[:10], [x[:10] for x in predictors[:4]], **options)
    assert found.forecast.notnull().all() and "quantiles" not in found
    assert forecast(target[:10], predictors[:4], **options).forecast.notnull().all()
    for call, message in [
        (lambda: cross_validate(target.where(target.year > 1), predictors[:1]), "more than 9"),
        (lambda: forecast(target[:9], predictors[:1]), "more than 9"),
        (lambda: cross_validate(target, predictors), "1 to 4"),
        (lambda: cross_validate(target, []), "1 to 4"),
        (lambda: cross_validate(target, predictors[:1], quantiles=[0, 0.5]), "between 0 and 1"),
        (lambda: cross_validate(target, predictors[:1], quantiles=[0.5, 1]), "between 0 and 1"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_an_outlook_skips_the_sites_and_years_that_cannot_be_forecast():
    x, y, noise = normal(0, i=3, site=4, year=16).assign_coords(year=range(16))
    target = x + noise
    target[1], target[2, :6], x[3, 14] = 1, np.nan, np.nan
    with pytest.warns(UserWarning, match="2 of 4 series"):
        found = forecast(target[:, :14], [x, y], model="gaussian").sel(year=[14, 15])
    assert found.forecast.notnull().values.tolist() == [[1, 1], [0, 0], [0, 0], [0, 1]]
    place = special.ndtr(found.quantiles[0]) * 14.12 + 0.44
    assert_allclose(found.amounts[0], np.interp(place, range(1, 15), np.sort(target[0, :14])))


@pytest.mark.parametrize("count", [3, 4])
def test_a_vine_of_more_predictors_has_pyvinecopulibs_conditional_law(count):
    x = np.random.default_rng(count).exponential(size=(count + 1, 60)).cumsum(axis=0)
    x[1] = x[0] - x[1]
    u, given = gringorten(ranks(x), 60), np.array([0.3, 0.6, 0.4, 0.45])[:count]
    controls = pv.FitControlsVinecop(
        family_set=[getattr(pv.BicopFamily, f) for f in yearly_models.VINE_FAMILIES],
        preselect_families=False,
        selection_criterion="aic",
    )
    vines = [
        pv.Vinecop.from_data(u.T, controls, structure=pv.CVineStructure([count + 1, *order]))
        for order in permutations(range(1, count + 1))
    ]
    best = min(vines, key=lambda vine: vine.aic(u.T))
    levels, values = np.array([0.1, 0.8]), np.array([0.25, 0.5])
    quantiles, below = yearly_models.vine(u[:, None], given[:, None], levels, values[None])
    points = np.c_[np.tile(given, (4, 1)), np.r_[special.ndtr(quantiles[0]), values]]
    assert_allclose(best.rosenblatt(points)[:, -1], np.r_[levels, below[0]], atol=2e-3)
