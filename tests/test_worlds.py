"""A simulated world has what it should keep, and lacks what it should lose."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from dronelib.methods import worlds


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def problem(rng):
    a, b, c = xr.DataArray(rng.normal(size=(3, 3000)), dims=["variable", "year"])
    return xr.Dataset({"rain": np.exp(a), "soil": a + b, "target": 2 * a + c})


def test_the_gaussian_world_keeps_the_correlations_and_the_gaps(problem, rng):
    problem["soil"][:5] = np.nan
    world = worlds.gaussian_world(problem, rng)
    assert (world.isnull().sum() == 5).to_dataarray().all()
    assert_allclose(xr.corr(world.rain, world.target), 2 / np.sqrt(5), atol=0.02)
    assert_allclose([world.rain.mean(), world.rain.std()], [0, 1], atol=0.06)
    assert abs(xr.corr(world.target, problem.target)) < 0.06


def test_a_constant_or_short_series_has_no_twin(problem, rng):
    for unfit in (problem.assign(soil=0 * problem.soil), problem.isel(year=[0, 1])):
        assert worlds.gaussian_world(unfit, rng).target.isnull().all()


def test_the_clayton_world_keeps_tau_and_ties_the_dry_tails(problem, rng):
    world = worlds.clayton_world(problem, rng)
    tau = 2 / np.pi * np.arcsin(2 / np.sqrt(5))
    assert_allclose(stats.kendalltau(world.rain, world.target).statistic, tau, atol=0.025)
    theta = 2 * tau / (1 - tau)
    both_wet = 1 - 2 * 0.9 + (2 * 0.9**-theta - 1) ** (-1 / theta)
    assert_allclose(((world.rain > 1.2816) & (world.target > 1.2816)).mean(), both_wet, atol=0.01)


def test_shuffled_years_keep_each_months_map_and_lose_the_memory(rng):
    time = xr.date_range("1801", periods=2400, freq="MS")
    steps = xr.DataArray(np.arange(2400), {"time": time})
    world = worlds.shuffled_years(xr.concat([steps, -steps], "site"), rng)
    assert_array_equal(world.time, time)
    assert (world.sum("site") == 0).all() and (world[0] % 12 == steps % 12).all()
    assert len(set(world[0].values)) == 2400
    assert abs(world[0].to_series().autocorr()) < 0.06


def test_gamma_seasons_have_their_moments_and_their_correlation(rng):
    totals = worlds.gamma_seasons(np.array([100, 40]), np.array([900, 400]), 0.3, (4, 5000), rng)
    first, second = totals[:, 0].ravel(), (totals[:, 1] - totals[:, 0]).ravel()
    moments = [first.mean(), second.mean(), first.std(), second.std()]
    assert_allclose(moments, [100, 40, 30, 20], rtol=0.02)
    assert_allclose(stats.kendalltau(first, second)[0], 2 / np.pi * np.arcsin(0.3), atol=0.015)


def test_a_gaussian_pairing_keeps_the_values_and_their_tau(rng):
    x = rng.exponential(size=300)
    y = x + rng.exponential(size=300)
    xs, ys = worlds.gaussian_pairing(x, y, 40, rng)
    assert (np.sort(xs) == np.sort(x)).all() and (np.sort(ys) == np.sort(y)).all()
    taus = [stats.kendalltau(*pair).statistic for pair in zip(xs, ys, strict=True)]
    assert_allclose(np.mean(taus), stats.kendalltau(x, y).statistic, atol=0.015)
