"""A simulated world has what it should keep, and lacks what it should lose."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, stats

from dronelib.methods.core.months import rain_so_far
from dronelib.methods.geography.distances import geodesic_km
from dronelib.methods.worlds import simulated_grids, simulated_series


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture
def problem(rng):
    a, b, c = xr.DataArray(rng.normal(size=(3, 3000)), dims=["variable", "year"])
    return xr.Dataset({"rain": np.exp(a), "soil": a + b, "target": 2 * a + c})


def test_the_gaussian_world_keeps_the_correlations_and_the_gaps(problem, rng):
    problem["soil"][:5] = np.nan
    world = simulated_series.gaussian_world(problem, rng)
    assert (world.isnull().sum() == 5).to_dataarray().all()
    assert_allclose(xr.corr(world.rain, world.target), 2 / np.sqrt(5), atol=0.02)
    assert_allclose([world.rain.mean(), world.rain.std()], [0, 1], atol=0.06)
    assert abs(xr.corr(world.target, problem.target)) < 0.06


def test_a_constant_or_short_series_has_no_twin(problem, rng):
    for unfit in (problem.assign(soil=0 * problem.soil), problem.isel(year=[0, 1])):
        assert simulated_series.gaussian_world(unfit, rng).target.isnull().all()


def test_the_clayton_world_keeps_tau_and_ties_the_dry_tails(problem, rng):
    world = simulated_series.clayton_world(problem, rng)
    tau = 2 / np.pi * np.arcsin(2 / np.sqrt(5))
    assert_allclose(stats.kendalltau(world.rain, world.target).statistic, tau, atol=0.025)
    theta = 2 * tau / (1 - tau)
    both_wet = 1 - 2 * 0.9 + (2 * 0.9**-theta - 1) ** (-1 / theta)
    assert_allclose(((world.rain > 1.2816) & (world.target > 1.2816)).mean(), both_wet, atol=0.01)


def test_each_place_gets_a_twin_of_its_own(problem, rng):
    places = xr.concat([problem, problem.assign(rain=-problem.rain)], "site")
    world = simulated_series.gaussian_world(places, rng)
    assert_allclose(xr.corr(world.rain, world.target, "year"), [0.894, -0.894], atol=0.02)
    assert simulated_series.gaussian_world(problem.isel(year=[0, 1, 2]), rng).target.notnull().all()


def test_the_clayton_world_holds_tau_within_what_the_copula_can_reach(problem, rng):
    world = simulated_series.clayton_world(
        problem.assign(rain=problem.target, soil=-problem.target), rng
    )
    taus = [stats.kendalltau(world[name], world.target).statistic for name in ("rain", "soil")]
    assert_allclose(taus, [0.93, 0.01], atol=0.03)


def test_shuffled_years_keep_each_months_map_and_lose_the_memory(rng):
    time = xr.date_range("1801", periods=2400, freq="MS")
    steps = xr.DataArray(np.arange(2400), {"time": time})
    world = simulated_series.shuffled_years(xr.concat([steps, -steps], "site"), rng)
    assert_array_equal(world.time, time)
    assert (world.sum("site") == 0).all() and (world[0] % 12 == steps % 12).all()
    assert len(set(world[0].values)) == 2400
    assert abs(world[0].to_series().autocorr()) < 0.06


def test_gamma_seasons_have_their_moments_and_their_correlation(rng):
    totals = simulated_series.gamma_seasons(
        np.array([100, 40]), np.array([900, 400]), 0.3, (4, 5000), rng
    )
    first, second = totals[:, 0].ravel(), (totals[:, 1] - totals[:, 0]).ravel()
    moments = [first.mean(), second.mean(), first.std(), second.std()]
    assert_allclose(moments, [100, 40, 30, 20], rtol=0.02)
    assert_allclose(stats.kendalltau(first, second)[0], 2 / np.pi * np.arcsin(0.3), atol=0.015)


def test_a_gaussian_pairing_keeps_the_values_and_their_tau(rng):
    x = rng.exponential(size=300)
    y = x + rng.exponential(size=300)
    xs, ys = simulated_series.gaussian_pairing(x, y, 40, rng)
    assert (np.sort(xs) == np.sort(x)).all() and (np.sort(ys) == np.sort(y)).all()
    taus = [stats.kendalltau(*pair).statistic for pair in zip(xs, ys, strict=True)]
    assert_allclose(np.mean(taus), stats.kendalltau(x, y).statistic, atol=0.015)


@pytest.fixture
def gauges(rng):
    """Two gauges of 300 years whose scores correlate at 0.8, with memory, seasons and a gap."""
    time = xr.date_range("1701", periods=3600, freq="MS")
    first, other = (simulated_series.slow_swings(3600, 0.6, rng) for _ in range(2))
    rain = np.exp([first, 0.8 * first + 0.6 * other]) * time.month.to_numpy()
    rain[0, 100:130] = np.nan
    return xr.DataArray(rain, {"site": ["a", "b"], "time": time})


def by_month(values):
    return np.sort(values.transpose("site", "time").values.reshape(2, -1, 12), axis=1)


def test_slow_swings_are_standard_from_the_first_step_and_have_their_memory(rng):
    x = np.array([simulated_series.slow_swings(3, 0.9, rng) for _ in range(4000)])
    assert_allclose(x.T @ x / 4000, [[1, 0.9, 0.81], [0.9, 1, 0.9], [0.81, 0.9, 1]], atol=0.06)


def test_memoryless_rain_keeps_the_amounts_the_gaps_and_the_neighbours(gauges, rng):
    world = simulated_series.memoryless_rain(gauges.T, rng)
    assert world.dims == ("time", "site") and (world.isnull() == gauges.isnull()).all()
    assert_array_equal(by_month(world), by_month(gauges))
    before, after = (
        simulated_series.monthly_scores(each).to_pandas().T for each in (gauges, world)
    )
    assert_allclose([before.b.autocorr(), after.b.autocorr()], [0.6, 0], atol=0.05)
    assert_allclose(after.a.corr(after.b), before.a.corr(before.b), atol=0.02)
    assert_allclose([before.b.mean(), before.b.std()], [0, 1], atol=0.01)


def test_tied_values_follow_their_leader_with_the_given_tau(gauges, rng):
    leader = simulated_series.shuffled_years(gauges.fillna(1), rng)
    world = simulated_series.tied_to(gauges, leader, 0.6, rng)
    assert_array_equal(by_month(world), by_month(gauges))
    scores = (simulated_series.monthly_scores(each)[1] for each in (world, leader))
    assert_allclose(stats.kendalltau(*scores).statistic, 0.6, atol=0.02)


def test_an_unforeseeable_season_keeps_its_start_and_loses_the_link_to_its_total(gauges, rng):
    world = simulated_series.unforeseeable_seasons(gauges, (10, 3), rng)
    real, made = (
        rain_so_far(x.sel(site="b"), (10, 3)).dropna("year").values for x in (gauges, world)
    )
    assert world.min() >= 0 and (real[:, :-1] == made[:, :-1]).all()
    assert_allclose(np.diff(np.sort(made[:, -1])), np.diff(np.sort(real[:, -1])), atol=1e-9)
    assert stats.spearmanr(real[:, -2:])[0] > 0.9 and abs(stats.spearmanr(made[:, -2:])[0]) < 0.15


def test_gaussian_years_keep_the_correlation_between_regions(gauges, rng):
    index = simulated_series.monthly_scores(gauges).dropna("time").rename(time="year").T
    world = simulated_series.gaussian_years(index, 0.3, rng).to_pandas()
    found = [world.a.corr(world.b), world.a.autocorr(), world.b.std(), world.b.mean()]
    assert_allclose(found, [0.8, 0.3, 1, 0], atol=0.06)


@pytest.fixture
def grid():
    axes = {"lat": [0, 1, 2], "lon": [0, 1, 2, 3], "time": range(6000)}
    index = xr.DataArray(np.ones((3, 4, 6000)), axes)
    index[0, 3], index[..., :2] = np.nan, np.nan
    return index


def test_a_homogeneous_field_is_standard_with_its_length_its_scale_and_the_gaps(grid, rng):
    first, second = simulated_grids.homogeneous_fields(grid, 3, 2, rng, length_km=300)
    assert first.dims == grid.dims and (first.isnull() == grid.isnull()).all()
    corner, far = first[0, 0], first[2, 3]
    assert_allclose([corner.mean(), corner.std(), far.std()], [0, 1, 1], atol=0.06)
    assert_allclose(xr.corr(corner, far), np.exp(-geodesic_km(0, 0, 3, 2) / 300), atol=0.05)
    lags = [corner.to_series().autocorr(lag) for lag in (1, 2, 3)]
    assert_allclose([*lags, xr.corr(corner, second[0, 0])], [2 / 3, 1 / 3, 0, 0], atol=0.05)


def test_a_field_does_not_depend_on_how_its_distances_are_rounded(grid):
    """A turn about the Earth's axis changes the rounding, as another processor does."""
    here, turned = (
        next(simulated_grids.homogeneous_fields(x, 1, 1, np.random.default_rng(0), length_km=300))
        for x in (grid, grid.assign_coords(lon=grid.lon - 47.5))
    )
    assert_allclose(here.values, turned.values, rtol=0, atol=1e-10)


def test_a_field_takes_the_correlation_length_of_its_index(grid, rng):
    (index,) = simulated_grids.homogeneous_fields(grid, 1, 1, rng, length_km=500)
    (twin,) = simulated_grids.homogeneous_fields(5 + 2 * index, 1, 1, rng)
    assert_allclose([simulated_grids.correlation_length(x) for x in (index, twin)], 500, rtol=0.06)


def test_a_field_is_as_smooth_as_its_index(rng):
    """White noise under a Gaussian filter of width w correlates as exp(-(d / 2w)²)."""
    smooth = ndimage.gaussian_filter(
        rng.normal(size=(3000, 12, 12)), (0, 1.5, 1.5), mode="constant"
    )
    axes = {"time": range(3000), "lat": range(-3, 3), "lon": range(6)}
    index = xr.DataArray(smooth[:, 3:9, 3:9], axes)
    (twin,) = simulated_grids.homogeneous_fields(index, 1, 1, rng)
    for each in (index, twin):
        assert_allclose(simulated_grids.correlation_model(each), [2 * 1.5 * 111.2, 2], rtol=0.06)


def test_a_grid_too_large_to_simulate_is_refused(grid, rng, monkeypatch):
    monkeypatch.setattr(simulated_grids, "MOST_CELLS", 10)
    with pytest.raises(ValueError, match=r"11 cells.*coarsen"):
        simulated_grids.correlation_length(grid)


def test_gauges_that_never_overlap_correlate_as_the_other_pairs_do():
    rng, months = np.random.default_rng(0), xr.date_range("1801", periods=2400, freq="MS")
    scores = 0.7**0.5 * rng.normal(size=2400) + 0.3**0.5 * rng.normal(size=(3, 2400))
    scores[0, 1200:] = scores[1, :1200] = np.nan
    rain = xr.DataArray(np.exp(scores), {"site": list("abc"), "time": months})
    assert np.corrcoef(simulated_series._like_neighbours(rain, rng))[0, 1] == pytest.approx(
        0.7, abs=0.05
    )
