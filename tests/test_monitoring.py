import numpy as np
import pytest
import xarray as xr
from lmoments3 import distr
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain
from scipy import stats

from dronelib import drought_probability
from dronelib.methods.core.months import rain_so_far
from dronelib.methods.forecasts.gap_filling import fill_gaps
from dronelib.methods.forecasts.season_monitor import hindcast, monitor, rain_thresholds


def test_a_season_runs_across_new_year_and_stops_at_a_gap():
    x = rain(2).copy(data=np.arange(24.0))
    assert_array_equal(rain_so_far(x, (11, 2)), [[10, 21, 33, 46], [22, 45, np.nan, np.nan]])
    assert_array_equal(rain_so_far(x.drop_isel(time=4), (4, 6))[0], [3, np.nan, np.nan])


def test_thresholds_come_from_the_other_seasons():
    x = rain()
    others = [x[9 + 12 * i : 15 + 12 * i].sum().item() for i in range(39) if i != 19]
    expected = distr.pe3.ppf(stats.norm.cdf([-0.84, -1.28, -1.65]), **distr.pe3.lmom_fit(others))
    assert_allclose(monitor(x, year=2000).threshold, expected)


def test_normal_months_give_the_closed_form():
    x = rain(1500, start="0500-01")
    x = x.copy(data=np.random.default_rng(0).normal(100, 15, x.size))
    x[-15:-9] = 92
    n = np.arange(1, 6)
    expected = stats.norm.cdf((-0.84 * 15 * np.sqrt(6) + 8 * n) / (15 * np.sqrt(6 - n)))
    assert_allclose(drought_probability(x, year=1998), expected, atol=0.05)


@pytest.mark.parametrize("known", [1, 3, 5])
def test_later_months_cannot_move_a_forecast(known):
    x = rain()
    changed = x.copy()
    changed[237 + known : 243] *= 9
    assert_array_equal(
        drought_probability(changed, year=2000)[:known], drought_probability(x, year=2000)[:known]
    )


def test_the_hindcast_is_the_monitor_of_each_year():
    x = rain(25, site=2)
    everything = hindcast(x)
    for year in (1981, 1993):
        xr.testing.assert_allclose(everything.sel(year=year), monitor(x, year=year), atol=2e-3)


def test_the_probability_is_zero_once_the_threshold_is_passed():
    x = rain()
    x[238] = 900
    result = monitor(x, year=2000)
    assert (result.probability[:, 1:] == 0).all() and (result.rain_needed[:, 1:] == 0).all()
    assert (result.copula_alone > 0).all() and (result.probability[:, 0] > 0).all()


def test_a_season_under_way_and_bad_sites():
    x = rain(site=2)
    x[100:, 1] = np.nan
    with pytest.warns(UserWarning, match="1 of 2"):
        result = drought_probability(x, year=2020)
    assert result.notnull().values.tolist() == [[True] * 3 + [False] * 2, [False] * 5]


@pytest.mark.parametrize(
    ("years", "options", "message"),
    [
        (40, {"year": 2050}, "outside the record"),
        (8, {"year": 1985}, "at least 10"),
        (40, {"year": 2000, "season": (3, 13)}, "from 1 to 12"),
    ],
)
def test_bad_input(years, options, message):
    with pytest.raises(ValueError, match=message):
        drought_probability(rain(years), **options)


def test_a_gap_takes_the_line_of_the_best_gauge_that_has_it():
    x = rain(site=3)
    x[:, 1] = 2 * x[:, 0] + 5
    x[:, 2] += x[:, 0]
    gappy = x.copy()
    gappy[[0, 100, 200], 1], gappy[200, 0] = np.nan, np.nan
    filled = fill_gaps(gappy)
    assert_allclose(filled[100, 1], x[100, 1])
    both = np.delete(np.arange(8, 480, 12), 16)
    line = stats.linregress(x[both, 2], x[both, 1])
    assert_allclose(filled[200, 1], line.intercept + line.slope * x[200, 2])
    assert filled[0, 1].isnull() and fill_gaps(gappy, extend=True)[0, 1].notnull()


def test_the_papers_protocol_keeps_one_threshold_and_the_same_copulas():
    precip = rain(30, site=1)
    fixed, strict = (hindcast(precip, refit_thresholds=refit) for refit in (False, True))
    whole = rain_thresholds(fixed.total.dropna("year").values, fixed["index"].values)
    assert_allclose(fixed.threshold.dropna("year"), whole[:, None].repeat(29, axis=1))
    assert (strict.threshold.std("year") > 0).all() and fixed.copula_alone.equals(
        strict.copula_alone
    )
