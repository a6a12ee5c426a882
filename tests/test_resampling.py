"""Bootstraps and shuffles, against closed forms and enumeration."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import stats

from dronelib.methods.statistics import resampling


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def normal_sample(n):
    return stats.norm.ppf((np.arange(n) + 0.5) / n)


def test_an_interval_is_the_central_95_percent():
    assert resampling.interval(xr.DataArray(np.arange(1001.0), dims="draw")) == (25, 975)


def test_every_bootstrap_of_a_mean_gives_its_standard_error(rng):
    x = 5 + normal_sample(400)
    sites = xr.DataArray(x, dims="site")
    weights = resampling.bootstrap_weights(sites, 4000, rng)
    over_places = resampling.mean_over_places(sites, 4000, rng)
    found = [
        resampling.bootstrap(lambda values: values.mean(axis=-1), x, draws=4000, rng=rng).ends,
        resampling.interval(resampling.resample(sites, "site", 4000, rng).mean("site")),
        resampling.interval(sites.weighted(weights).mean("site")),
        (over_places.low, over_places.high),
        resampling.block_mean(x, np.arange(400), np.ones(400), 4000, rng)[1:],
        resampling.estimate_over_places(sites, 4000, rng).ends,
    ]
    assert_allclose(found, [[5 - 1.96 / 20, 5 + 1.96 / 20]] * 6, atol=0.008)
    assert (weights.sum("site") == 400).all()


def test_a_bootstrap_keeps_the_rows_of_its_columns_together(rng):
    x = rng.random(30)
    found = resampling.bootstrap(lambda a, b: (b - a).mean(axis=-1), x, x + 2, draws=50, rng=rng)
    assert_allclose([found.value, *found.ends], 2)


def test_places_weigh_by_their_area(rng):
    values = xr.DataArray([0.0, 4.0], {"area": ("site", [3.0, 1.0])}, "site")
    assert resampling.mean_over_places(values, 10, rng).value == 1
    assert resampling.block_mean([0, 4, np.nan], [0, 1, 2], [3, 1, 9], 10, rng)[0] == 1
    assert set(resampling.place_weights(values, 50, rng).values[:, 0]) == {0, 3, 6}


def test_copies_of_a_place_in_one_group_do_not_narrow_the_interval(rng):
    copies = np.repeat(normal_sample(100), 9)
    values = xr.DataArray(copies, {"group": ("site", np.arange(900) // 9)}, "site")
    assert_allclose(resampling.mean_over_places(values, 2000, rng).high, 0.196, atol=0.02)


def test_places_with_positions_are_drawn_in_about_eighty_squares(rng):
    lon, lat = (x.ravel() for x in np.meshgrid(np.linspace(0, 20, 50), np.linspace(0, 16, 40)))
    values = xr.DataArray(lon, {"lon": ("site", lon), "lat": ("site", lat)}, "site")
    weights = resampling.place_weights(values, 30, rng).values
    _, block = np.unique(weights, axis=1, return_inverse=True)
    _, square = np.unique([lon // 2, lat // 2], axis=1, return_inverse=True)
    assert len(set(zip(block, square, strict=True))) == len(set(block)) == len(set(square))


def test_random_halves_take_whole_years_and_scatter_as_whole_records_do(rng):
    time = xr.DataArray(xr.date_range("1901", periods=2400, freq="MS"), dims="time")
    halves = resampling.random_halves(time, 2000, rng).values.reshape(2000, 200, 12)
    assert (halves == halves[..., :1]).all() and (halves[..., 0].sum(axis=1) == 100).all()
    means = halves[..., 0] @ normal_sample(200) / 100
    assert_allclose(means.std(), 200**-0.5, rtol=0.05)


def test_means_of_a_sample_can_scatter_as_those_of_all_places_would(rng):
    places = xr.DataArray(3 + rng.normal(size=(4000, 100)), dims=["world", "site"])
    found = resampling.as_if_whole(places[:, :4].mean("site"), 4, 100)
    assert_allclose([found.mean(), found.std()], [3, places.mean("site").std()], rtol=0.05)
    assert_allclose(resampling.as_if_whole(found, 12, 5), found)


def test_a_permutation_test_gives_the_share_of_all_arrangements(rng):
    values, chosen = np.arange(6.0), np.arange(6) >= 4
    difference, p = resampling.permutation_test(values, chosen, np.zeros(6), 6000, rng)
    assert_allclose([difference, 30 * p], [4.5 - 2.5, 30 / 15], atol=0.2)  # one pair in 15
    assert resampling.permutation_test(values, chosen, chosen, 9, rng) == (0, 1)
    assert (
        resampling.permutation_test(np.arange(99.0), np.arange(99) > 50, np.zeros(99), 9, rng)[1]
        == 0.1
    )
