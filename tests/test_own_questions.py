"""The functions that answer a user's own question."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from climate_indices import compute, indices
from hypothesis import given
from hypothesis import strategies as st
from lmoments3 import distr
from numpy.testing import assert_allclose, assert_array_equal
from samples import normal, rain
from scipy import signal, stats
from statsmodels.tsa.stattools import pacf

import dronelib
from dronelib import (
    IndexFit,
    cross_validate,
    describe_tracks,
    drought_probability,
    event_return_period,
    find_events,
    fit_index,
    forecast,
    msdi,
    spei,
    spi,
    track_droughts,
)
from dronelib.methods.droughts.gaussian_process import _partial_correlations
from dronelib.methods.droughts.joint_frequency import fit_drought_law
from dronelib.methods.minima.simulation import moving_average

pytestmark = pytest.mark.filterwarnings("ignore:.*past the end")


def yearly(values):
    return xr.DataArray(values, {"year": 1901 + np.arange(len(values))})


def events_by_hand(x, threshold, end, pool, least):
    events, inside = [], False
    for i, value in enumerate(x):
        if inside and value < end:
            events[-1][1] = i
        elif inside := value < threshold:
            if (
                events
                and i - events[-1][1] - 1 <= pool
                and not np.isnan(x[events[-1][1] : i]).any()
            ):
                events[-1][1] = i
            else:
                events.append([i, i])
    return [
        [a, b, -x[a : b + 1].sum(), x[a : b + 1].min(), a + x[a : b + 1].argmin()]
        for a, b in events
        if b - a + 1 >= least
    ]


@given(st.integers(0, 999), st.sampled_from([-1, -0.3, 0.5]), st.integers(0, 3), st.integers(1, 4))
def test_events_against_a_plain_loop(seed, end, pool, least):
    rng = np.random.default_rng(seed)
    x = np.where(rng.random((2, 80)) < 0.05, np.nan, rng.normal(size=(2, 80)).round(1))
    found = find_events(
        xr.DataArray(x, {"site": ["a", "b"], "time": range(80)}),
        threshold=-1,
        end=end,
        pool=pool,
        min_duration=least,
    )
    expected = [row for each in x for row in events_by_hand(each, -1, end, pool, least)]
    assert_allclose(
        found[["start", "end", "severity", "peak", "peak_date"]].to_numpy(float),
        np.reshape(expected, (-1, 5)),
        atol=1e-12,
    )


@pytest.mark.parametrize(
    "form", [dict, pd.Series, lambda x: pd.Series(x).rename_axis("site").to_xarray()]
)
def test_thresholds_by_site(form):
    index = xr.DataArray([[1, -0.5, -2, 1]] * 2, {"site": ["a", "b"], "time": range(4)})
    assert find_events(index, threshold=form({"b": -1, "a": 0, "c": 5})).duration.tolist() == [2, 1]
    with pytest.raises(ValueError, match="one for each place"):
        find_events(index, threshold=form({"a": 0}))


def test_the_process_gives_the_closed_form_for_independent_years():
    """A run of d or more dry years starts once in 2^(d + 1) years."""
    found = event_return_period(
        yearly(np.random.default_rng(0).normal(size=20_000)), 4, 1e-6, model="process"
    )
    assert_allclose(found.years, [32, 4, 4, 32], rtol=0.06)
    assert found.low["duration"] < 32 < found.high["duration"] < 40


def test_the_process_has_the_records_autocorrelation_and_the_known_answer():
    x = signal.lfilter([np.sqrt(0.96)], [1, -0.2], np.random.default_rng(1).normal(size=30_000))
    assert_allclose(_partial_correlations(x, 5), pacf(x, 5, method="ywm")[1:], atol=1e-10)
    events = find_events(yearly(x))
    counted = x.size / ((events.duration >= 4) & (events.severity >= 4)).sum()
    assert_allclose(
        event_return_period(yearly(x), 4, 4, model="process").years["AND"], counted, rtol=0.1
    )


@pytest.mark.slow
@pytest.mark.parametrize("model", ["copula", "process"])
def test_a_monthly_index_has_its_periods_in_years(model):
    x = moving_average(np.random.default_rng(0), 6, (6000,))
    index = pd.Series(x, pd.period_range("1701-01", periods=6000, freq="M"))
    events, found = find_events(index), event_return_period(index, 6, 4, model=model)
    assert_allclose(found.years["severity"], 500 / (events.severity >= 4).sum(), rtol=0.25)
    assert (found.low <= found.years).all() and (found.years <= found.high).all()


def test_the_copula_is_the_thesiss_and_each_site_stands_alone():
    index = normal(0, site=3, year=80).assign_coords(site=list("abc"), year=range(1901, 1981))
    index[2] = 1
    with pytest.warns(UserWarning, match="1 of 3 series"):
        found = event_return_period(index, 4, 3.5)
    expected = fit_drought_law(find_events(index[1]), 80).return_periods(4, 3.5, kendall=True)
    assert_allclose(found.years["b"], np.ravel(list(expected.values())))
    assert found.loc["c"].isna().all(axis=None) and list(found) == ["years", "low", "high"]
    assert found.loc["a"].equals(event_return_period(index[0], 4, 3.5))


@pytest.mark.parametrize("model", ["vine", "gaussian"])
def test_a_forecast_is_the_one_that_cross_validation_scores(model):
    x, y, noise = normal(0, i=3, site=2, year=30).assign_coords(year=range(1991, 2021))
    target = 100 + 10 * (x + y + noise)
    found = forecast(target.sel(year=slice(2019)), [x, y], model=model)
    scored = cross_validate(target, [x, y], model=model, quantiles=[0.1, 0.5, 0.9]).sel(year=[2020])
    xr.testing.assert_allclose(
        found.drop_vars("amounts"), scored[["forecast", "drought_probability", "quantiles"]]
    )
    assert (found.amounts.diff("level") > 0).all() and (abs(found.amounts - 100) < 60).all()


def test_a_gaussian_forecast_against_the_closed_form():
    x, noise = normal(1, i=2, year=3000).assign_coords(year=range(3000))
    x[-1] = -1.5
    found = forecast((0.8 * x + 0.6 * noise)[:-1], [x], model="gaussian").squeeze()
    law = stats.norm(-1.2, 0.6)
    assert_allclose(found.amounts, law.ppf([0.1, 0.5, 0.9]), atol=0.1)
    assert_allclose(found.drought_probability, law.cdf(-0.84), atol=0.04)


def test_the_remainder_model_is_a_gamma_law_of_the_rain_to_come():
    x = rain()
    seasons = x.values[9:-3].reshape(39, 12)[:, :6]
    now, past = seasons[19], np.delete(seasons, 19, axis=0)
    limit = distr.pe3.ppf(stats.norm.cdf(-0.84), **distr.pe3.lmom_fit(past.sum(axis=1)))
    expected = [
        stats.gamma.cdf(limit - now[:n].sum(), *stats.gamma.fit(past[:, n:].sum(axis=1), floc=0))
        for n in range(1, 6)
    ]
    assert_allclose(drought_probability(x, year=2000, model="remainder"), expected, atol=1e-6)


def test_spei_matches_climate_indices_and_lmoments3():
    x, pet = rain(), 40 + rain(seed=1) / 2
    ours = spei(x, pet, 6, calibration=(1985, 2014))
    theirs = indices.spei(
        x.values,
        pet.values,
        6,
        indices.Distribution.loglogistic,
        compute.Periodicity.monthly,
        1981,
        1985,
        2014,
    )
    inside = np.abs(theirs) < 3
    assert_allclose(ours[inside], theirs[inside], atol=1e-4)
    june = (x - pet).values.reshape(40, 12)[:, :6].sum(axis=1)
    assert_allclose(
        ours[5::12],
        stats.norm.ppf(distr.glo.cdf(june, **distr.glo.lmom_fit(june[4:34]))),
        atol=1e-6,
    )


@pytest.mark.parametrize("dist", ["gamma", "pearson3", "loglogistic", "empirical"])
def test_a_saved_fit_gives_the_same_index_at_any_of_its_sites(tmp_path, dist):
    x = rain(50, site=3).assign_coords(site=["Évora", "b", "c"])
    fit = fit_index(x[:360], 3, dist=dist, zeros="centred")
    fit.to_netcdf(tmp_path / "fit.nc")
    opened = IndexFit.from_netcdf(tmp_path / "fit.nc")
    xr.testing.assert_identical(opened.transform(x), fit.transform(x))
    assert_array_equal(opened.transform(x[-3:, ::-2])[-1], fit.transform(x)[-1, ::-2])
    assert_array_equal(opened.transform(x[:, 1]), fit.transform(x)[:, 1])


def test_format_1_of_a_fit_opens_and_a_later_one_is_refused(tmp_path):
    laws = xr.DataArray(
        [[0.0, 2, 40]] * 12, {"month": range(1, 13), "parameter": ["p_zero", "shape", "scale"]}
    )
    attrs = {
        "kind": "dronelib index fit",
        "format": 1,
        "dist": "gamma",
        "method": "mle",
        "zeros": "upper",
    }
    attrs |= {"scale": 1, "calibration": [1961, 1990], "input_units": "mm"}
    for version in (1, 2):
        xr.Dataset({"laws": laws, "trace": 0.05}, attrs=attrs | {"format": version}).to_netcdf(
            tmp_path / f"{version}.nc"
        )
    fit = IndexFit.from_netcdf(tmp_path / "1.nc")
    assert_allclose(fit.transform(rain(1)), stats.norm.ppf(stats.gamma.cdf(rain(1), 2, scale=40)))
    assert_allclose(
        fit.transform((rain(1) / 25.4).assign_attrs(units="in")), fit.transform(rain(1))
    )
    with pytest.raises(ValueError, match="Upgrade"):
        IndexFit.from_netcdf(tmp_path / "2.nc")
    with pytest.raises(ValueError, match="not a saved fit"):
        IndexFit.from_netcdf(__file__)


@pytest.mark.parametrize("copula", ["empirical", "gumbel"])
def test_a_calibrated_msdi_keeps_its_past_is_fair_to_new_years_and_shows_a_drying(copula):
    a = rain(80, site=10)
    b, options = a + rain(80, seed=1, site=10), {"calibration": (1981, 2020), "copula": copula}
    index = msdi(a, b, **options)
    assert_allclose(index[:480], msdi(a[:480], b[:480], copula=copula))
    assert abs((index[480:] < -1).mean() - 0.159) < 0.035
    drying = xr.where(a.time.dt.year > 2020, 0.6, 1)
    assert (msdi(a * drying, b * drying, **options)[480:] < -1).mean() > 0.3


def test_the_catalogue_of_tracks_by_hand():
    index = spi(rain(12, lat=3, lon=4), 3)
    events = track_droughts(index)
    table = describe_tracks(events, index.transpose("lon", ...))
    for number in table.index[:5]:
        own = index.where(events == number)
        assert table.duration[number] == own.count(["lat", "lon"]).astype(bool).sum()
        assert_allclose(
            table.loc[number, ["severity", "deficit"]].tolist(),
            [-own.mean(["lat", "lon"]).sum(), -own.sum()],
        )
    assert describe_tracks(0 * events, index).empty


@pytest.mark.parametrize(
    "stamps", [lambda x: x, lambda x: x.to_period(), lambda x: x.tz_localize("Europe/Lisbon")]
)
@pytest.mark.parametrize("columns", ["a", ["a", "b"]])
def test_pandas_goes_in_and_comes_out(stamps, columns):
    array = rain(20, site=2).assign_coords(site=["a", "b"]).sel(site=columns, drop=True)
    table = stamps(array.to_pandas().rename_axis("date"))
    calls = [
        lambda x: spi(x, 3),
        lambda x: spei(x, x**0.5, 3),
        lambda x: msdi(x, x % 50),
        lambda x: fit_index(x, 3).transform(x),
    ]
    for call in calls:
        found = call(table)
        assert (
            type(found) is type(table) and found.index.equals(table.index) and found.attrs["scale"]
        )
        assert_array_equal(found, call(array))
    assert_array_equal(
        drought_probability(table, year=1990).T, drought_probability(array, year=1990)
    )
    assert find_events(spi(table, 3)).duration.equals(find_events(spi(array, 3)).duration)
    july, august = (table[table.index.month == month] for month in (7, 8))
    assert list(cross_validate(august, [july], model="gaussian"))[:2] == ["observed", "forecast"]
    outlook = forecast(august[:-1], [july], model="gaussian")
    assert set(outlook.index.get_level_values("year")) == {2000} and "amounts_0.5" in outlook


SERIES = yearly(np.random.default_rng(0).normal(size=50))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: find_events(SERIES, threshold=0, end=-1), "lies below"),
        (lambda: find_events(SERIES, pool=-1), "whole number"),
        (lambda: event_return_period(SERIES, 3, -2), "positive"),
        (lambda: event_return_period(SERIES[:8], 3, 2), "longer record"),
        (lambda: event_return_period(SERIES[:8], 3, 2, model="process"), "longer record"),
        (lambda: event_return_period(3 * SERIES, 3, 2, model="process"), "needs a standard one"),
        (lambda: forecast(SERIES, [SERIES]), "nothing to forecast"),
        (lambda: forecast(SERIES[:5], [SERIES]), "longer record"),
        (lambda: spei(rain(), -rain(), 3), "Change its sign"),
        (lambda: drought_probability(rain(), year=2000, model="count"), "Use one of"),
        (lambda: fit_index(rain(site=2), 3).transform(rain(site=3)), "that the fit lacks"),
        (lambda: spi(rain().to_series().reset_index(), 3), "dates"),
        (lambda: describe_tracks(rain(lat=2, lon=2), rain(lat=2, lon=2)), "whole numbers"),
    ],
)
def test_bad_input_names_its_cure(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_every_public_function_has_a_running_example():
    assert all(
        ">>>" in getattr(dronelib, name).__doc__ for name in set(dronelib.__all__) - {"IndexFit"}
    )


def test_the_outlook_starts_after_each_sites_last_month_and_follows_its_state():
    from dronelib.methods.forecasts.model_comparison import next_months

    time = xr.date_range("1971-01", "2020-11", freq="MS")
    rain = xr.DataArray(
        np.random.default_rng(0).gamma(2, 40, (time.size, 2)), {"time": time, "site": ["a", "b"]}
    )
    rain[-6:, 0], rain[-9:, 1], rain[-3:, 1] = 5, 300, np.nan
    found = next_months(
        xr.Dataset({"precip": rain, "soil": rain.rolling(time=3).mean()}), scale=3, leads=[1, 2]
    )
    assert found.index.tolist() == [
        ("a", "2020-12"),
        ("a", "2021-01"),
        ("b", "2020-09"),
        ("b", "2020-10"),
    ]
    assert found.drought_probability["a"].min() > 0.8 > 0.05 > found.drought_probability["b"].max()
    assert 1 > found.past_NSE["a"].iloc[0] > found.past_NSE["a"].iloc[1] > 0.3
