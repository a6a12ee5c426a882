"""One set of rules on every path; tails and ties; and a present that no gap may hide."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special

import dronelib
from dronelib.methods.droughts.joint_frequency import RAREST, with_intervals
from dronelib.workflow import drought_map
from dronelib.workflow.cli import main


def monthly(n=480, seed=0, **places):
    coords = {"time": pd.date_range("1981-01", periods=n, freq="MS"), **places}
    shape = [len(each) for each in coords.values()]
    return xr.DataArray(np.random.default_rng(seed).gamma(2, 40, shape), coords, name="rain")


def daily(last="2020-12-10", first="1981-01-01"):
    days = pd.date_range(first, last, name="date")
    return pd.Series(np.random.default_rng(0).gamma(0.4, 7, len(days)).round(1), days, name="rain")


@pytest.fixture
def run(tmp_path, capsys):
    def command(series, *words, status="0"):
        series.to_csv(tmp_path / "rain.csv")
        with pytest.raises(SystemExit, match=f"^{status}$"):
            main([words[0], str(tmp_path / "rain.csv"), *map(str, words[1:])])
        return "".join(capsys.readouterr())

    return command


@pytest.mark.slow
@pytest.mark.parametrize("model", ["process", "copula"])
def test_the_function_and_the_command_rate_a_drought_alike(run, tmp_path, model):
    rain = monthly().to_series().round(1)
    flags = ["--scale", 6, "--end", 0, "--min-duration", 3, "--pool", 1, "--model", model]
    run(rain, "events", *flags, "--out", tmp_path / "events.csv")
    worst = pd.read_csv(tmp_path / "events.csv").nlargest(1, "severity").iloc[0]
    rules = {"threshold": -1, "end": 0, "min_duration": 3, "pool": 1, "model": model}
    found = dronelib.event_return_period(
        dronelib.spi(rain, 6), worst.duration, worst.severity, **rules
    )
    assert_allclose(found.years["AND"], worst.return_period, rtol=0.01)


def test_each_place_is_rated_under_its_own_threshold():
    index = dronelib.spi(monthly(site=["a", "b"]), 6)
    both = dronelib.event_return_period(index, 5, 6, threshold={"b": -1, "a": 0})
    alone = dronelib.event_return_period(index.sel(site="b"), 5, 6, threshold=-1)
    assert_allclose(both.loc["b"], alone)


@pytest.mark.parametrize(("mean", "spread"), [(-0.45, 1), (0, 1.3), (0.3, 0.8)])
def test_the_process_has_the_mean_and_the_spread_of_its_index(mean, spread):
    x = np.random.default_rng(0).normal(size=3000)
    index = xr.DataArray(mean + spread * (x - x.mean()) / x.std(), {"year": range(3000)})
    found = dronelib.event_return_period(index, 2, 0.1, threshold=-1, model="process")
    dry = special.ndtr((-1 - mean) / spread)
    assert_allclose(found.years["duration"], 1 / ((1 - dry) * dry**2), rtol=0.15)


def test_invert_answers_for_each_index_of_a_list():
    fit = dronelib.fit_index(monthly(site=["a", "b"]), 3)
    both = fit.invert([-1, -2])
    assert all(both.sel(index=x, drop=True).equals(fit.invert(x)) for x in (-1, -2))


def test_a_clamp_is_never_given_as_a_period():
    draws = np.r_[np.linspace(10, 1000, 96), np.full(4, 4.2 / RAREST)]
    row = with_intervals({"AND": np.array(300.0)}, {"AND": draws}).loc["AND"]
    assert row.years == 300 and 10 < row.low < 50 and row.high == np.inf


def test_a_threshold_that_varies_in_time_is_refused():
    index = monthly(6)
    with pytest.raises(ValueError, match="subtract it"):
        dronelib.find_events(index, threshold=index)


@given(
    st.lists(st.sampled_from([-1.25, -2.0, 0.5, 1.75]), min_size=1, max_size=25), st.integers(0, 4)
)
def test_pooling_loses_no_dry_step_and_leaves_every_severity_positive(values, pool):
    index = xr.DataArray(values, {"time": range(len(values))})
    events = dronelib.find_events(index, threshold=-1, pool=pool)
    covered = {t for each in events.itertuples() for t in range(each.start, each.end + 1)}
    assert (events.severity > 0).all() and set(np.flatnonzero(index < -1)) <= covered


@pytest.mark.parametrize("copula", ["empirical", "frank"])
def test_the_msdi_is_a_record_after_its_calibration_as_often_as_one_variable(copula):
    a, noise = np.random.default_rng(0).normal(size=(2, 720, 100))
    coords = {"time": pd.date_range("1961", periods=720, freq="MS"), "site": range(100)}
    pair = [xr.DataArray(x, coords) for x in (a, 0.5 * a + 0.866 * noise)]
    later = dronelib.msdi(*pair, calibration=(1961, 1990), copula=copula)[360:]
    assert (later < -2.5).mean() < 0.035 and 0.14 < (later < -1).mean() < 0.19


def test_a_later_year_ranks_as_it_would_among_the_calibrations_years():
    a, b = (monthly(12 * 21, seed, site=range(30)) for seed in (0, 1))
    later = dronelib.msdi(a, a + b, calibration=(1981, 2000))[-12:]
    among_all = special.ndtr(dronelib.msdi(a, a + b)[-12:]) * 21.12 + 0.44
    assert_allclose(special.ndtr(later) * 20.12 + 0.44 + 0.5, among_all, atol=0.51)


@pytest.mark.parametrize(
    "call",
    [
        lambda rain: dronelib.find_events(dronelib.spi(rain, 1), threshold=-1),
        lambda rain: dronelib.event_return_period(dronelib.spi(rain, 1), 1, 1, threshold=-1),
        lambda rain: dronelib.track_droughts(dronelib.spi(rain, 1)),
        lambda rain: dronelib.cross_validate(august(rain), [august(monthly())]),
        lambda rain: dronelib.cross_validate(august(rain).chunk(), [august(monthly())]).compute(),
        lambda rain: dronelib.forecast(august(rain)[:-1], [august(monthly())]),
        lambda rain: dronelib.drought_probability(rain, season=(7, 8), year=2000),
    ],
)
def test_a_class_that_ties_put_out_of_reach_is_called_meaningless(call):
    rain = monthly(seed=3, lat=[0], lon=[0, 1])
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*meaningless")
        call(rain)
    dry_summer = rain.time.dt.month.isin([7, 8]) & (rain.time.dt.year % 2 == 0)
    with pytest.warns(UserWarning, match="meaningless"):
        call(rain.where(~dry_summer, 0))


def august(rain):
    return rain[7::12].rename(time="year").assign_coords(year=range(1981, 2021))


@pytest.mark.slow
def test_monitor_stays_on_the_season_under_way_and_names_the_gap(run):
    rain = daily().drop(pd.Timestamp("2020-10-14"))
    said = run(rain, "monitor")
    assert "2020/21" in said and "2020-10 lacks 1 day(s); --max-missing-days 1" in said
    mended = run(rain, "monitor", "--max-missing-days", 1)
    assert "end of Nov" in mended and "2020-12 still lacks 21 day(s)" in mended
    assert "2020/21" in run(daily("2020-10-05"), "monitor")
    blank_form = daily("2020-06-30").reindex(daily().index)
    assert "2019/20" in run(blank_form, "monitor")


def test_a_missing_day_counts_as_the_mean_of_the_others(tmp_path):
    rain = 0 * daily("1981-03-31") + 2
    rain.drop(rain.index[[3, 40, 41]]).to_csv(tmp_path / "rain.csv")
    for allowed, totals in {0: [np.nan, np.nan, 62], 1: [62, np.nan, 62], 2: [62, 56, 62]}.items():
        found = dronelib.read_series(tmp_path / "rain.csv", max_missing_days=allowed)
        assert_allclose(found[:, 0], totals)


def test_a_hole_in_a_season_is_not_passed_in_silence():
    rain = monthly()
    with pytest.warns(UserWarning, match="lacks a month before others"):
        dronelib.drought_probability(rain.where(rain.time != np.datetime64("2000-11")), year=2000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dry_from", "missing", "said"),
    [
        ("2019-06", [], "a drought is under way, since 2019-0"),
        ("2019-06", ["2020-03"], "is unknown, because of a gap. The file has no rain for 2020-03"),
        ("2019-06", ["2019-10"], "or earlier. A gap may hide its start"),
        ("2019-06", ["2020-08"], "was under way then, since 2019"),
        ("2020-09", [], "dry for under 6 months"),
    ],
)
def test_events_says_what_is_unknown_of_the_present(run, dry_from, missing, said):
    rain = monthly(478, seed=1).to_series()
    rain["2019-01":] = 90
    rain[dry_from:] = 5
    rain[pd.DatetimeIndex(missing)] = np.nan
    text = run(rain.round(1), "events", "--scale", 3, "--end", 0, "--min-duration", 6)
    assert said in text and ("no drought that meets" in text) == (dry_from == "2020-09")


def test_the_daily_index_of_tables_grids_and_the_command_is_that_of_one_series(run, tmp_path):
    table = pd.DataFrame({"a": daily(first="2005"), "b": daily(first="2005").values[::-1]})
    alone = dronelib.daily_spi(table.b.rename_axis("time").to_xarray(), window=90)
    assert_allclose(dronelib.daily_spi(table, 90).b, alone)
    lazy = dronelib.daily_spi(xr.DataArray(table, dims=["time", "site"]).chunk(site=1), 90)
    assert lazy.chunks and np.allclose(lazy.sel(site="b"), alone, equal_nan=True)
    words = ["--out", tmp_path / "spi.nc", "--site", "b", "--plot", tmp_path / "spi.png"]
    run(table, "spi", "--days", 90, *words)
    assert_allclose(xr.load_dataset(tmp_path / "spi.nc").spi[:, 0], alone, atol=1e-6)
    assert (tmp_path / "spi.png").stat().st_size

    holed = table.drop(table.index[-5:-2])
    assert "--max-missing-days allows more" in run(holed, "spi", "--days", 90)
    assert "is unknown" not in run(holed, "spi", "--days", 90, "--max-missing-days", 3)
    assert "daily ones are needed" in run(monthly().to_series(), "spi", "--days", 90, status="2")


def test_the_daily_index_is_fitted_to_its_calibration_alone():
    rain = daily(first="1990")
    drier = rain.where(rain.index.year <= 2005, rain / 2)
    past, found = (
        dronelib.daily_spi(rain[:"2005"], 30),
        dronelib.daily_spi(drier, 30, calibration=(1990, 2005)),
    )
    assert_allclose(found[:"2005"], past)
    assert found["2007":].mean() < -1


def test_the_map_has_the_latest_classes_and_the_shares_weigh_by_area(tmp_path, capsys):
    rain = monthly(lat=[0, 60], lon=[0, 1]).assign_attrs(units="mm")
    index = 0 * rain
    index[-1] = [[-2, -1], [-1.3, np.nan]]
    assert drought_map.classes_at(index, -1).values.tolist() == [[3, 1], [2, 4]]
    areas = drought_map.cell_areas(index).values
    shares = drought_map.area_in_classes(index)[:, -1] / 100 * (areas.sum() - areas[1, 1])
    assert_allclose(shares, [areas.sum() - areas[1, 1], areas[:, 0].sum(), areas[0, 0]])

    rain.to_netcdf(tmp_path / "grid.nc")
    with pytest.raises(SystemExit, match=r"^0$"):
        main(
            ["spi", str(tmp_path / "grid.nc"), "--scale", "3", "12", "--plot", f"{tmp_path}/a.png"]
        )
    assert (tmp_path / "a.png").stat().st_size and not capsys.readouterr().out


def normal_months(years, scale=6):
    noise = np.random.default_rng(2).normal(size=12 * years + scale - 1)
    months = pd.date_range("1801-01", periods=12 * years, freq="MS")
    return pd.Series(np.convolve(noise, np.ones(scale) / scale**0.5, "valid"), months)


def test_a_drought_beyond_any_fit_has_no_finite_period():
    periods = dronelib.event_return_period(normal_months(60), 5000, 9000, threshold=-1)
    assert (periods.loc["AND"] == np.inf).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("months", "model"),
    [([6, 7, 8], "copula"), ([12, 1, 2], "copula"), (range(1, 11), "process")],
)
def test_the_wait_for_a_drought_of_one_season_is_in_calendar_years(months, model):
    index = normal_months(300)
    in_season = index.index.month.isin(months)
    counted = 300 / len(dronelib.find_events(index[in_season], threshold=-1))
    for form in (index[in_season], index.where(in_season)):
        periods = dronelib.event_return_period(form, 0.01, 0.01, threshold=-1, model=model)
        assert periods.years["AND"] == pytest.approx(
            counted, rel=0.02 if model == "copula" else 0.15
        )


def test_a_process_is_not_fitted_to_summers_alone():
    index = normal_months(100)
    with pytest.raises(ValueError, match="3 of the 12 steps"):
        dronelib.event_return_period(index[index.index.quarter == 3], 2, 2, model="process")


def test_a_calibration_may_have_an_open_end():
    rain = monthly()
    first, last = rain.time.dt.year.values[[0, -1]]
    for period, meant in [
        ((None, last - 2), (first, last - 2)),
        ((first + 2, None), (first + 2, last)),
    ]:
        for index in (partial(dronelib.spi, rain, 3), partial(dronelib.msdi, rain, rain**0.5 % 1)):
            assert index(calibration=period).identical(index(calibration=meant))
    for wrong in (2010, ("1981", "2010"), slice(1981, 2010)):
        with pytest.raises(ValueError, match="its first and last year"):
            dronelib.spi(rain, 3, calibration=wrong)


@pytest.mark.slow
def test_no_drought_of_a_process_outlasts_its_season():
    index = normal_months(100)
    periods = dronelib.event_return_period(index[index.index.month < 11], 11, 1, model="process")
    assert periods.years["duration"] == np.inf
