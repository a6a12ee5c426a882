"""Each forecast of a season, against a plain calculation of one case at a time."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain
from scipy import stats

from dronelib import drought_probability
from dronelib.methods.copulas.compiled_fit import fit_copulas
from dronelib.methods.core.months import season_label, season_months
from dronelib.methods.forecasts.gap_filling import fill_gaps
from dronelib.methods.forecasts.season_models import FORECASTS, forecast_seasons
from dronelib.methods.forecasts.season_monitor import hindcast, monitor


def by_hand(so_far, totals, now, threshold, index):
    def place(value, sample):
        return np.interp(value, np.sort(sample), np.arange(1, 21) / 21)

    fitted, u = fit_copulas(place(so_far, so_far), place(totals, totals)), place(now, so_far)
    copula, matched = fitted.conditional(
        u, [stats.norm.cdf(index), place(threshold, totals)], given="u"
    )
    needed, to_come = threshold - now, totals - so_far
    counted, never = np.mean(to_come <= needed), np.mean(to_come == 0)
    gamma = stats.gamma.cdf(needed, *stats.gamma.fit(to_come[to_come > 0], floc=0))
    remainder = (never + (1 - never) * gamma) * (needed >= 0)
    drier, wetter = now < so_far.min() or counted == 1, now > so_far.max() or counted == 0
    if drier and wetter:
        guarded = remainder
    elif drier or wetter:
        guarded = max(copula, remainder) if drier else min(copula, remainder)
    else:
        guarded = copula
    return {
        "probability": max(guarded, never) * (needed >= 0),
        "copula_alone": copula,
        "copula_matched": matched,
        "climatology": counted,
        "remainder": remainder,
    }


def test_every_forecast_within_the_record_and_beyond_it():
    months = np.random.default_rng(0).gamma(4, 10, (3, 20))
    months[2, :3] = 0
    past, indices, thresholds = months.cumsum(axis=0), [-1.5, -0.5, 2], np.array([14.0, 100, 250])
    now = np.array([[0, 0], [5, 14], [40, 70], [60, 100], [130, 170], [240, 245]]).T
    now = np.c_[now, past[:2].min(axis=1), past[:2].max(axis=1)]
    found = forecast_seasons(past[None], np.r_[now, now[-1:]][None], thresholds[None], indices)[
        :, 0
    ]
    for season, k, month in np.ndindex(found.shape[1:]):
        expected = by_hand(past[month], past[-1], now[month, season], thresholds[k], indices[k])
        assert_allclose(
            found[:, season, k, month], [expected[name] for name in FORECASTS], atol=1e-7
        )


def test_the_monitor_reports_the_seasons_rain_and_how_it_ended():
    x = rain(20)
    x.loc["1990-10":"1991-03"] = [10, 20, 30, 40, 50, 200]
    found = monitor(x, year=1990, indices=[-3, 1])
    assert found.rain_so_far.values.tolist() == [10, 30, 60, 100, 150] and found.total == 350
    assert found.months_known.values.tolist() == [1, 2, 3, 4, 5]
    assert_allclose(found.rain_needed[1], found.threshold[1] - found.rain_so_far)
    assert found.drought.values.tolist() == [0, 1]
    units = {name: found[name].units for name in ("total", "threshold", "drought", "remainder")}
    assert units == {"total": "mm", "threshold": "mm", "drought": "1", "remainder": "1"}
    assert monitor(x, year=2000).drought.isnull().all()


def test_the_default_season_is_october_to_march_and_its_drought_the_driest_fifth():
    x = rain(12)
    found = drought_probability(x, year=1985)
    assert (found.season, found.threshold) == ([10, 3], -0.84) and "index" not in found.coords
    assert_allclose(found, monitor(x, year=1985).probability.sel(index=-0.84))
    past = hindcast(x)
    assert past.season == [10, 3] and past["index"].values.tolist() == [-0.84, -1.28, -1.65]


def test_ten_other_seasons_are_enough_and_nine_are_not():
    x, options = rain(11, site=2), {"season": (1, 3), "year": 1985}
    x[0, 1] = np.nan
    with pytest.warns(UserWarning, match="1 of 2"):
        found = drought_probability(x, **options)
    assert found.notnull().values.tolist() == [[True, True], [False, False]]
    assert_array_equal(drought_probability(x.chunk(), **options), found)
    assert hindcast(x[:, 0], season=(1, 3)).probability.notnull().all()
    with pytest.raises(ValueError, match=r"more than 10 complete season.*at least 11"):
        hindcast(x[:, 1], season=(1, 3))


def test_seasons_have_their_months_and_their_names():
    assert season_months((11, 2)) == [11, 12, 1, 2] and season_months((1, 12)) == [*range(1, 13)]
    assert season_label(1999, (10, 3)) == "1999/00" and season_label(1999, (3, 10)) == "1999"
    for season in [(3, 3), (0, 3), (1, 2, 3)]:
        with pytest.raises(ValueError, match="two different months"):
            season_months(season)


def gauges(*series):
    return xr.concat(series, "site").transpose("time", "site")


def test_a_gap_is_never_filled_below_zero_or_from_an_opposed_gauge_or_past_the_end():
    x = rain(12) + 100
    donor, gappy = x.copy(), x - 100
    donor[30], gappy[[1, 30, -2]], gappy[-1] = 0, np.nan, np.nan
    filled = fill_gaps(gauges(donor, gappy))[:, 1]
    assert filled[30] == 0 and filled[-2:].isnull().all()
    assert_allclose(filled[1], x[1] - 100)
    assert_array_equal(fill_gaps(gauges(1000 - x, gappy))[:, 1], gappy)


@pytest.mark.parametrize(("years", "filled"), [(11, True), (10, False)])
def test_a_line_between_gauges_needs_ten_shared_years(years, filled):
    x = rain(years)
    assert fill_gaps(gauges(x.where(x.time != x.time[30]), x))[30, 0].notnull() == filled


def test_a_caller_may_bring_its_own_fitter():
    past = np.random.default_rng(0).gamma(4, 10, (1, 3, 20)).cumsum(axis=1)

    def independence(u, v):
        return replace(fit_copulas(u, v, ["gaussian"]), theta=np.zeros(u.shape[:-1]))

    found = forecast_seasons(past, past[..., :4], np.array([[100.0]]), [-1], fit=independence)
    assert_allclose(found[FORECASTS.index("copula_alone")], stats.norm.cdf(-1))
