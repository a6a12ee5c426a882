"""Past a law's end, at zero, at arid sites, and on samples that no law fits."""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lmoments3 import distr
from numpy.testing import assert_allclose, assert_array_equal
from samples import normal, rain
from scipy import stats

from dronelib import cross_validate, drought_probability, find_events, msdi, spi
from dronelib.methods.droughts.joint_frequency import fit_drought_law
from dronelib.methods.forecasts.gap_filling import fill_gaps
from dronelib.methods.forecasts.season_monitor import hindcast, monitor
from dronelib.methods.indices.daily import daily_spi
from dronelib.methods.indices.monthly import fit_index
from dronelib.methods.statistics.marginals import fit_marginals

pytestmark = pytest.mark.filterwarnings("ignore:.*past the end")


def plain_rain(years=30, seed=0, sites=1):
    like = rain(years, site=sites)
    return like.copy(data=np.random.default_rng(seed).gamma(2, 40, like.shape))


@st.composite
def degenerate(draw):
    """Twelve years of months that are constant, nearly so, two-valued, or zero but for a few."""
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    level = draw(st.sampled_from([1e-6, 0.1, 1 / 3, 87.3, 1e7]))
    wobble = draw(st.sampled_from([0, 1e-16, 1e-9, 3e-7, 2e-6, 1e-3]))
    values = level * np.tile(1 + rng.random(12), 12) * (1 + wobble * rng.normal(size=144))
    odd = rng.random(144) < draw(st.sampled_from([0, 0.1, 0.6, 0.95]))
    values[odd] *= draw(st.sampled_from([0, np.nan, 1e-12, 2, 1e6]))
    return rain(12).copy(data=values.astype(draw(st.sampled_from(["f4", "f8"]))))


FITS = {
    "gamma": lambda x: spi(x, 3),
    "thom": lambda x: spi(x, 1, method="thom", trace=0),
    "lmoments": lambda x: spi(x, 1, method="lmoments"),
    "pearson3": lambda x: spi(x, 1, dist="pearson3"),
    "empirical": lambda x: spi(x, 1, dist="empirical"),
    "loglogistic": lambda x: fit_index(x, 1, dist="loglogistic").transform(x),
    "msdi": lambda x: msdi(x, x.roll(time=12), copula="frank"),
    "season": lambda x: monitor(x, year=1985).probability,
    "hindcast": lambda x: hindcast(x, season=(1, 3), dist="gamma").remainder,
    "vine": lambda x: cross_validate(x[:20], [x[:20].roll(time=1)], dim="time").forecast,
    "marginals": lambda x: fit_marginals(x.values[::12]).cdf(x.values[0]),
    "events": lambda x: (
        fit_drought_law(find_events(-x, threshold=-float(x.mean())), 12).copula.theta
    ),
    "gaps": lambda x: fill_gaps(xr.concat([x, x.roll(time=12)], "site")).clip(max=1),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FITS)
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=20)
@given(degenerate())
def test_every_fit_ends_with_a_finite_value_a_nan_or_a_clear_refusal(name, deadline, x):
    with warnings.catch_warnings(action="ignore"):
        try:
            result = np.asarray(FITS[name](x))
        except ValueError as error:
            assert any(cure in str(error) for cure in ("Give ", "needs ")), error
        else:
            assert not (np.abs(result) > 50).any()


def test_a_repeated_climatology_is_nan_and_returns(deadline):
    x = rain(30).copy(data=np.tile(np.random.default_rng(0).gamma(2, 40, 12).round(1), 30))
    with pytest.warns(UserWarning, match="constant"):
        assert spi(x, 3).isnull().all()
    days = xr.DataArray(np.full(4400, 1 / 3), {"time": pd.date_range("1981", periods=4400)})
    with pytest.raises(ValueError, match="constant"):
        daily_spi(days, 30)


def test_pearson_iii_scores_values_past_its_end_plausibly_and_counts_them():
    x = plain_rain(sites=40)
    with pytest.warns(UserWarning, match=r"\d+ of 14400 values lie at or past the end"):
        index = spi(x, 1, dist="pearson3")
    assert index.min() > -4.5 and abs(index.std() - 1) < 0.05 and (index < -3).mean() < 0.004
    past = 0
    for site, month in np.ndindex(10, 12):
        sample, ours = x.values[month::12, site], index.values[month::12, site]
        theirs = stats.norm.ppf(distr.pe3.cdf(sample, **distr.pe3.lmom_fit(sample)))
        assert_allclose(ours[np.abs(theirs) < 3.09], theirs[np.abs(theirs) < 3.09], atol=1e-3)
        past += np.isinf(theirs).sum()
    assert 0 < past <= spi(x[:, :10], 1, dist="pearson3").attrs["past_the_end"] < 1.5 * past


@pytest.mark.slow
@given(st.integers(0, 99), st.sampled_from(["gamma", "pearson3", "loglogistic"]), st.booleans())
def test_drier_never_scores_wetter_and_the_inverse_follows(seed, dist, mirrored):
    x = plain_rain(12, seed)
    fit = fit_index(1.01 * x.max() - x if mirrored else x, 1, dist=dist)
    amounts = np.r_[0, 0.01, 0.06, np.linspace(0.1, 1.2 * x.max().item(), 297)]
    ladder = rain(300, site=1).copy(data=np.repeat(amounts, 12)[:, None])
    index = fit.transform(ladder)
    assert np.isfinite(index).all() and (np.diff(index.values.reshape(300, 12), axis=0) >= 0).all()
    inside = (abs(index) < 6) & (ladder > 0.05)
    assert_allclose(fit.invert(index).where(inside), ladder.where(inside), rtol=1e-4)


@pytest.mark.parametrize("dist", ["gamma", "pearson3"])
def test_the_first_zero_after_the_calibration_scores_near_the_least_measurable_rain(dist):
    x = plain_rain(32)[:, 0] ** 2 / 200 + 0.1
    x[-24:-12], x[-12:] = 0.1, 0
    index = spi(x, 1, dist=dist, calibration=(1981, 2010)).values
    assert ((index[-12:] <= index[-24:-12]) & (index[-12:] > index[-24:-12] - 0.7)).all()


def test_clipping_is_an_option():
    x = plain_rain()
    x[5] = 3000
    assert spi(x, 1).max() > 3.5
    assert_array_equal(spi(x, 1, clip=True), spi(x, 1).clip(-3.09, 3.09))
    assert spi(x, 1, clip=2).max() == 2


@pytest.mark.parametrize("unit", [{}, {"units": "mm"}])
def test_what_packing_leaves_in_place_of_zero_is_zero(unit):
    x = plain_rain().pipe(lambda x: (x - 60).clip(min=0)).assign_attrs(unit)
    packed = x.where(x > 0, 0.0008)
    for dist in ("gamma", "pearson3", "empirical"):
        assert_array_equal(spi(packed, 3, dist=dist), spi(x, 3, dist=dist))
    assert abs(spi(packed, 1, trace=0) - spi(x, 1)).max() > 0.3
    assert_array_equal(*(drought_probability(each, year=1990) for each in (packed, x)))


def test_rain_in_metres_is_not_all_trace():
    assert_allclose(spi(rain() / 1000, 3), spi(rain(), 3), atol=1e-9)


def test_beyond_the_record_the_remaining_rain_decides():
    x = plain_rain(100)[:, 0]
    x.loc["2000-10":"2001-02"] = 0
    result = monitor(x, year=2000).isel(index=-1, months_known=-1)
    assert_allclose(result.probability, stats.gamma.cdf(result.threshold, 2, scale=40), atol=0.015)
    assert result.copula_alone < 0.9


def test_a_season_that_is_short_and_whose_last_month_never_rains_is_certain():
    x = plain_rain(40)[:, 0]
    x[2::12] = 0
    limit = monitor(x, year=2000).threshold.values[-1]
    for excess, expected in [(-4.4, 1), (4.4, 0)]:
        x.loc["2000-10":"2001-02"] = (limit + excess) / 5
        assert drought_probability(x, year=2000, threshold=-1.65)[-1] == expected


@given(st.integers(0, 20))
def test_a_drier_start_than_any_on_record_is_no_less_likely_to_end_in_drought(seed):
    x = plain_rain(20, seed).isel(site=[0] * 3).assign_coords(site=range(3))
    others = x[9:-3].values.reshape(19, 12, 3)[:-1, :5, 0].sum(axis=1)
    x[-15:-10] = others.min() / 5 * np.array([1, 0.8, 0])
    assert (np.diff(drought_probability(x, year=1999).values[:, -1]) >= -1e-9).all()


def test_classes_that_zeros_make_meaningless_are_named():
    x = plain_rain(40)[:, 0]
    x = x.where((x.time.dt.year % 8 > 2) | ~x.time.dt.month.isin([6, 7, 8]), 0)
    with pytest.warns(UserWarning, match="-0.84, -1.28, -1.65.*meaningless"):
        result = monitor(x, season=(6, 8), year=2000, indices=[0, -0.84, -1.28, -1.65])
    assert result.meaningless.values.tolist() == [0, 1, 1, 1] and result.drought[0] == 1
    assert result.probability[1:].isnull().all() and result.drought[1:].isnull().all()


@pytest.mark.parametrize("model", ["vine", "gaussian"])
@pytest.mark.parametrize("zeros", [0.5, 0.3])
def test_the_forecast_chance_is_that_of_the_outcome_as_it_is_scored(model, zeros):
    x, noise = normal(0, i=2, cell=8, year=40)
    target = x + noise
    target = (target - target.quantile(zeros, "year").drop_vars("quantile")).clip(min=0)
    result = cross_validate(target, [x], model=model)
    happened = (result.observed < -0.84).mean()
    assert happened == (0 if zeros == 0.5 else zeros)
    assert abs(result.drought_probability.mean() - happened) <= 0.2 * happened


@pytest.mark.parametrize("years", [30, 100])
@pytest.mark.parametrize("dist", ["gamma", "pearson3", "empirical"])
def test_the_shares_below_each_threshold_are_the_normal_ones(years, dist):
    index = spi(plain_rain(years, sites=30), 3, dist=dist)
    shares = [(index < limit).sum() / index.count() for limit in (-1, -1.5, -2)]
    assert_allclose(shares, stats.norm.cdf([-1, -1.5, -2]), atol=0.012)


@pytest.mark.parametrize("dry", [0, 60])
@pytest.mark.parametrize(("model", "limit"), [("probability", 0.12), ("remainder", 0.06)])
def test_the_seasons_forecasts_are_reliable_at_humid_and_arid_sites(dry, model, limit):
    with warnings.catch_warnings(action="ignore"):
        result = hindcast((plain_rain(40, sites=10) - dry).clip(min=0), indices=[-0.84])
    for alert in (result[model] > 0.5, result[model] < 0.5):
        assert abs((result[model] - result.drought).where(alert).mean()) < limit
