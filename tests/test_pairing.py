"""Where two inputs meet. A change of order, label, chunk or unit changes nothing, or raises."""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import dronelib
from dronelib.methods.core.months import by_year
from dronelib.methods.indices.soil_water import leaky_bucket, thornthwaite

pytestmark = pytest.mark.filterwarnings("ignore:.*is a rate")
TIME = pd.date_range("1981-01", periods=180, freq="MS", name="time")
NAMES = ["Faro", "Porto", "Beja", "Évora"]
POSITIONS = {
    "lon": ("site", [-7.93, -8.61, -7.86, -7.91]),
    "lat": ("site", [37.02, 41.15, 38.01, 38.57]),
}
PLACES = {
    "sites": {"site": NAMES},
    "grid": {"lat": [10.125, 10.375], "lon": [-0.375, -0.125, 0.125]},
}


def field(kind, seed, mean=80.0):
    """Each place has a climate of its own, so that a wrong pairing shows."""
    coords = {"time": TIME, **PLACES[kind]}
    shape = [len(each) for each in coords.values()]
    means = mean * np.linspace(0.5, 1.5, np.prod(shape[1:])).reshape(shape[1:])
    values = np.random.default_rng(seed).gamma(4, means / 4, shape)
    array = xr.DataArray(values, coords, attrs={"units": "mm"})
    return array.assign_coords(POSITIONS) if kind == "sites" else array


def yearly(values, month):
    return by_year(values, month).drop_attrs()


FUNCTIONS = {
    "spei": lambda a, b: dronelib.spei(a, b, 3),
    "msdi": lambda a, b: dronelib.msdi(a, b, scale=2),
    "bucket": leaky_bucket,
    "fit": lambda a, b: dronelib.fit_index(b, 3).transform(a),
    "cross_validate": lambda a, b: (
        dronelib.cross_validate(yearly(a, 8), [yearly(b, 7)], model="gaussian").forecast
    ),
    "forecast": lambda a, b: (
        dronelib.forecast(yearly(a, 8)[:-1], [yearly(b, 7)], model="gaussian").forecast
    ),
}


def shuffled(array, rng):
    return array.isel({dim: rng.permutation(n) for dim, n in array.sizes.items()})


def with_positions(array, change):
    return array.assign_coords({axis: change(array[axis]) for axis in ("lat", "lon")})


CHANGES = {
    "reordered": shuffled,
    "transposed": lambda x, _: x.T,
    "chunked": lambda x, rng: x.chunk(
        {dim: int(rng.integers(1, n)) if dim != "time" else 70 for dim, n in x.sizes.items()}
    ),
    "single precision": lambda x, _: with_positions(x, lambda axis: axis.astype("float32")),
    "rounded": lambda x, _: with_positions(x, lambda axis: axis.round(2)),
    "from 0 to 360": lambda x, _: x.assign_coords(lon=x.lon % 360),
    "mid-month": lambda x, _: x.assign_coords(time=x.time + pd.Timedelta(days=14)),
    "other names": lambda x, _: (
        x.assign_coords(site=[f"S{i}" for i in range(4)]) if "site" in x.dims else x
    ),
    "in inches": lambda x, _: (x / 25.4).assign_attrs(units="in"),
    "a rate": lambda x, _: (x / x.time.dt.days_in_month / 86400).assign_attrs(units="kg m-2 s-1"),
    "other axes": lambda x, _: x.rename(lat="latitude", lon="longitude"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
@settings(max_examples=12)
@given(
    kind=st.sampled_from(list(PLACES)),
    changes=st.sets(st.sampled_from(list(CHANGES)), min_size=1),
    seed=st.integers(0, 99),
)
def test_the_form_of_the_second_input_does_not_change_the_result(name, kind, changes, seed):
    first, second, rng = field(kind, 0), field(kind, 1), np.random.default_rng(seed)
    expected = FUNCTIONS[name](first, second)
    if "in inches" in changes or "forecast" in name or "cross" in name:
        changes -= {"a rate"}
    for change in (change for change in CHANGES if change in changes):
        second = CHANGES[change](second, rng)
    found = FUNCTIONS[name](first, second).compute()
    assert_allclose(found.transpose(*expected.dims), expected, atol=1e-6)
    assert all(found[dim].equals(expected[dim]) for dim in expected.dims)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize(
    ("kind", "elsewhere"),
    [
        ("grid", lambda x: x.assign_coords(lon=x.lon + 0.1)),
        ("grid", lambda x: x.isel(lat=[0])),
        ("grid", lambda x: x.rename(lat="y", lon="x")),
        ("sites", lambda x: x.assign_coords(site=NAMES[::-1])),
        ("sites", lambda x: x.drop_vars(["lat", "lon"]).assign_coords(site=[*NAMES[:3], "Braga"])),
        ("sites", lambda x: x.assign_coords(site=list("abcd"), lat=x.lat.variable + 1)),
    ],
)
def test_other_places_are_refused(name, kind, elsewhere):
    with pytest.raises(ValueError, match="do not share their coordinates"):
        FUNCTIONS[name](field(kind, 0), elsewhere(field(kind, 1)))


def test_columns_of_tables_are_matched_by_name():
    a, b = (field("sites", seed).to_pandas() for seed in (0, 1))
    pd.testing.assert_frame_equal(dronelib.spei(a, b[NAMES[::-1]], 3), dronelib.spei(a, b, 3))
    fit = dronelib.fit_index(a, 3)
    pd.testing.assert_frame_equal(fit.transform(a[NAMES[:0:-1]]), fit.transform(a)[NAMES[:0:-1]])


def test_one_site_is_not_taken_for_another():
    rain = field("sites", 0)
    for bare in (rain, rain.drop_vars(["lat", "lon"])):
        for fitted in (bare.sel(site="Faro"), bare.sel(site=["Faro"])):
            fit = dronelib.fit_index(fitted, 3)
            assert_allclose(fit.transform(bare.sel(site="Faro")), dronelib.spi(bare, 3)[:, 0])
            for other in (bare.sel(site="Beja"), bare.sel(site=["Beja"]), bare):
                with pytest.raises(ValueError, match="do not share"):
                    fit.transform(other)
        with pytest.warns(UserWarning, match="do not share"):  # a neighbour may be meant
            dronelib.msdi(bare.sel(site="Faro"), bare.sel(site="Beja"))
    with pytest.warns(UserWarning, match="taken in order"):
        dronelib.msdi(rain, rain.drop_vars(["site", "lat", "lon"]))


def test_a_predictor_without_places_serves_them_all():
    target, index = yearly(field("grid", 0), 8), yearly(field("grid", 1)[:, 0, 0], 7)
    found = dronelib.cross_validate(target, [index.reset_coords(drop=True)], model="gaussian")
    assert found.forecast.dims == target.dims and found.forecast.notnull().all()


@pytest.mark.parametrize("label", ["station_name", "anything"])
@pytest.mark.parametrize("dtype", ["S5", "U5"])
def test_stations_of_a_cf_file_keep_their_names(tmp_path, label, dtype):
    def read(order):
        rain = field("sites", 0).isel(site=order).drop_vars(["lat", "lon"])
        names = ("id", np.array(NAMES[:3], dtype)[order], {"cf_role": "timeseries_id"})
        file = xr.Dataset({"pr": (("time", "id"), rain.values, rain.attrs), label: names})
        file.assign_coords(time=TIME).to_netcdf(tmp_path / f"{order}.nc")
        return dronelib.read_series(tmp_path / f"{order}.nc")

    dronelib.fit_index(first := read([0, 1, 2]), 3).to_netcdf(tmp_path / "fit.nc")
    found = dronelib.IndexFit.from_netcdf(tmp_path / "fit.nc").transform(read([2, 0]))
    assert found.site.values.tolist() == ["Beja", "Faro"]
    assert_allclose(found, dronelib.spi(first, 3)[:, [2, 0]])


def test_two_columns_of_one_file_are_one_place_and_may_have_dew(tmp_path):
    rain, pet = (field("sites", seed)[:, 0].to_series() for seed in (0, 1))
    pet.iloc[0] = -0.6
    pd.DataFrame({"precip": rain, "pet": pet}).to_csv(tmp_path / "a.csv")
    pair = (dronelib.read_series(tmp_path / "a.csv", columns=name) for name in ("precip", "pet"))
    assert_allclose(dronelib.spei(*pair, 3)[:, 0], dronelib.spei(rain, pet, 3))
    about = {"units": "mm", "long_name": "potential evapotranspiration"}
    pet.to_xarray().rename("x").assign_attrs(about).to_netcdf(tmp_path / "pet.nc")
    assert dronelib.read_series(tmp_path / "pet.nc")[0, 0] == -0.6


def test_a_unit_that_only_one_input_states():
    rain, pet = field("grid", 0), field("grid", 1)
    expected, daily = dronelib.spei(rain, pet, 3), pet / pet.time.dt.days_in_month
    for stated in (daily.assign_attrs(units="mm/day"), pet.assign_attrs(units="mm/month")):
        assert_allclose(dronelib.spei(rain.drop_attrs(), stated, 3), expected, atol=1e-9)
    fit = dronelib.fit_index(pet.drop_attrs(), 3)
    assert_allclose(fit.transform(daily.assign_attrs(units="mm/day")), fit.transform(pet))


def test_a_fit_that_was_saved_in_a_rate_still_takes_that_rate():
    rain = field("grid", 0)
    rate = (rain / rain.time.dt.days_in_month).drop_attrs()
    stored = dronelib.IndexFit(**vars(dronelib.fit_index(rate, 3)) | {"units": "mm/day"})
    for values in (rate.assign_attrs(units="mm/day"), rain):
        assert_allclose(stored.transform(values), dronelib.spi(rate, 3))


@pytest.mark.parametrize("chunked", [False, True])
def test_sizes_that_no_unit_explains_are_not_passed_in_silence(chunked):
    rain, pet = (field("grid", seed).drop_attrs() for seed in (0, 1))
    rain, pet = (rain.chunk(lon=2), pet.chunk(lat=1)) if chunked else (rain, pet)
    for code in (-9999, -99.9, 9999):
        with pytest.raises(ValueError, match="code for no data"):
            dronelib.spei(rain, pet.where(pet.time != TIME[100], code), 1).compute()
    with pytest.raises(ValueError, match="Change its sign"):
        dronelib.spei(rain, -pet, 1).compute()
    with pytest.raises(ValueError, match="cannot be set beside"):
        dronelib.spei(rain, pet.assign_attrs(units="W m-2"), 1)
    for pair in [(rain, pet / 30), (rain / 30, pet)]:
        with pytest.warns(UserWarning, match="a daily rate"):
            dronelib.spei(*pair, 3).compute()
    with pytest.warns(UserWarning, match="another unit"):
        dronelib.fit_index(rain, 3).transform(rain / 30).compute()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        dronelib.fit_index(rain, 3).transform(0.5 * rain).compute()


def test_temperatures_are_converted_or_refused():
    celsius = 15 + 0 * field("grid", 0).drop_attrs()
    expected = thornthwaite(celsius, celsius.lat)
    for unit, values in {"K": celsius + 273.15, "degF": 1.8 * celsius + 32}.items():
        assert_allclose(thornthwaite(values.assign_attrs(units=unit), celsius.lat[::-1]), expected)
        with pytest.raises(ValueError, match="No month has a mean"):
            thornthwaite(values, 40)
    polar = celsius.where(celsius.time.dt.month == 7, -20).clip(max=0.5)
    with pytest.warns(UserWarning, match="barely thaws"):
        assert thornthwaite(polar, 75).isnull().all()


@pytest.mark.parametrize("month", range(1, 13))
def test_a_dated_predictor_belongs_to_the_next_target(month):
    series = field("sites", 0)[:, 0]
    table = series.to_series()
    target, predictor = (table[table.index.month == each] for each in (3, month))
    found = dronelib.cross_validate(target, [predictor], model="gaussian").forecast
    by_hand = dronelib.cross_validate(
        by_year(series, 3), [by_year(series, 3, lag=(3 - month) % 12)], model="gaussian"
    )
    assert_allclose(found, by_hand.forecast)
    if month > 3:
        assert dronelib.forecast(target, [predictor]).index.tolist() == [1996]


@pytest.mark.parametrize(
    "call",
    [
        lambda x: dronelib.spi(x, 3),
        lambda x: dronelib.spi(x.to_xarray(), 3),
        lambda x: dronelib.daily_spi(x.to_xarray(), 3),
        lambda x: dronelib.msdi(x.to_xarray(), x.dropna().to_xarray()),
        lambda x: dronelib.drought_probability(x, year=1990),
        lambda x: dronelib.find_events(x.to_xarray()),
        lambda x: dronelib.cross_validate(x[::12], [x[::12]]),
        lambda x: dronelib.track_droughts(x.to_xarray().expand_dims(lat=[0, 1], lon=[0, 1])),
    ],
)
def test_a_step_without_a_date_is_refused(call):
    series = (
        field("sites", 0)[:, 0]
        .to_series()
        .reindex(TIME.append(pd.DatetimeIndex([None], name="time")))
    )
    with pytest.raises(ValueError, match="has no date"):
        call(series)


@pytest.mark.parametrize("dim", ["year", "water_year"])
def test_years_are_paired_by_their_labels_under_any_name(dim):
    x, noise = np.random.default_rng(1).normal(size=(2, 41))
    predictor = xr.DataArray(x, {dim: range(1981, 2022)})
    target, options = (predictor + noise / 9)[:40], {"dim": dim, "model": "gaussian"}
    found = dronelib.cross_validate(target, [predictor[39::-1]], **options)
    assert xr.corr(found.observed, found.forecast) > 0.95
    ahead = dronelib.forecast(target, [predictor[::-1]], **options)
    assert ahead[dim] == [2021] and abs(ahead.forecast - x[-1]) < 0.4
    with pytest.raises(ValueError, match="do not share"):
        dronelib.cross_validate(target, [predictor[1:]], **options)


def test_two_swapped_stations_are_refused_though_a_third_is_right():
    rain = field("sites", 0).isel(site=[0, 2, 3])  # all within a few degrees
    with pytest.raises(ValueError, match="contradict each other"):
        dronelib.spei(rain, rain.assign_coords(site=["Faro", "Évora", "Beja"]), 3)


def test_an_input_without_a_unit_has_the_others_depth():
    rain, pet = field("grid", 0), field("grid", 1)
    inches = [(each / 25.4).assign_attrs(units="in") for each in (rain, pet)]
    for pair in [(inches[0], inches[1].drop_attrs()), (inches[0].drop_attrs(), inches[1])]:
        assert_allclose(leaky_bucket(*pair), leaky_bucket(rain, pet))


@pytest.mark.parametrize("unit", ["m", "in", "kg m-2 s-1"])
@pytest.mark.parametrize("chunks", [None, {"lon": 2}])
def test_millimetres_that_still_bear_their_old_unit_are_refused(unit, chunks):
    rain, pet = field("grid", 0), field("grid", 1)
    stale_rain, stale_pet = (each.assign_attrs(units=unit) for each in (rain, pet))
    if chunks:
        stale_rain, stale_pet = stale_rain.chunk(chunks), stale_pet.chunk(chunks)
    for call in [
        lambda: dronelib.spei(stale_rain, pet, 3),
        lambda: dronelib.spei(rain, stale_pet, 3),
        lambda: leaky_bucket(stale_rain, stale_pet),
        lambda: dronelib.fit_index(rain, 3).transform(stale_rain),
        lambda: dronelib.fit_index(rain, 1).transform(stale_rain[:1] * 9),
    ]:
        with pytest.raises(ValueError, match="their old unit"):
            call().compute()


@pytest.mark.filterwarnings("ignore:The rain averages")
def test_a_stale_unit_is_not_refused_where_it_cancels():
    rain, pet = field("grid", 0), field("grid", 1)
    stale = [each.assign_attrs(units="m") for each in (rain, pet)]
    assert_allclose(dronelib.spei(*stale, 3), dronelib.spei(rain, pet, 3), atol=1e-6)
    with pytest.raises(ValueError, match="the fit's own input"):
        dronelib.fit_index(stale[0], 3).transform(rain)
    per_day = (rain / rain.time.dt.days_in_month).assign_attrs(units="kg m-2 s-1")
    with pytest.warns(UserWarning, match="more than any place has"):
        assert_allclose(dronelib.spi(per_day, 3), dronelib.spi(rain, 3), atol=1e-6)


def test_a_fit_may_serve_the_nearest_cell_with_a_warning():
    rain = field("grid", 0)[:, 0, 0]
    fit = dronelib.fit_index(rain, 3)
    with pytest.warns(UserWarning, match="0.2° apart"):
        assert_allclose(fit.transform(rain.assign_coords(lat=rain.lat + 0.2)), fit.transform(rain))
    with pytest.raises(ValueError, match="4° apart"):
        fit.transform(rain.assign_coords(lat=rain.lat + 4))


def test_frost_in_most_months_is_no_wrong_sign():
    rain = field("sites", 0)
    pet = xr.full_like(rain, -4).where(~rain.time.dt.month.isin([5, 6, 7, 8]), 30)
    assert dronelib.spei(rain, pet, 12).std() == pytest.approx(1, abs=0.1)
    with pytest.raises(ValueError, match="Change its sign"):
        dronelib.spei(rain, -pet - 9, 12)


def test_a_polar_summer_is_no_code():
    rain = field("sites", 0)
    pet = xr.zeros_like(rain).where(rain.time.dt.month != 7, 70)
    assert dronelib.spei(rain, pet, 12).std() == pytest.approx(1, abs=0.1)
    with pytest.raises(ValueError, match="code for no data"):
        dronelib.spei(rain, pet.where(pet.time != TIME[6], 99.9), 12)


@pytest.mark.parametrize(
    ("unit", "millimetres"), [("0.1 mm", 0.1), ("cm", 10), ("in", 25.4), ("m", 1000)]
)
def test_each_depth_has_its_size(unit, millimetres):
    rain, pet = field("grid", 0), field("grid", 1)
    other = (pet / millimetres).assign_attrs(units=unit)
    assert_allclose(dronelib.spei(rain, other, 3), dronelib.spei(rain, pet, 3), atol=1e-9)


def test_a_deserts_demand_is_not_taken_for_a_stale_unit():
    rain, pet = field("grid", 0, mean=5), field("grid", 1, mean=150)
    found = dronelib.spei(rain, (pet / 25.4).assign_attrs(units="in"), 3)
    assert_allclose(found, dronelib.spei(rain, pet, 3), atol=1e-9)


def test_a_second_input_with_more_places_is_refused():
    rain = field("sites", 0)
    with pytest.raises(ValueError, match="they have 4 and 3"):
        dronelib.spei(rain.isel(site=[0, 1, 2]), rain, 3)


def test_a_close_pair_of_cells_does_not_pass_for_another_on_an_uneven_grid():
    rain = field("grid", 0).assign_coords(lon=[0, 0.02, 1])
    with pytest.raises(ValueError, match="do not share"):
        dronelib.spei(rain, rain.assign_coords(lon=[0.006, 0.026, 1]), 3)


def test_what_only_one_input_labels_is_taken_in_order():
    rain, pet = field("grid", 0), field("grid", 1)
    with pytest.warns(UserWarning, match="taken in order"):
        assert_allclose(dronelib.spei(rain, pet.drop_vars("lat"), 3), dronelib.spei(rain, pet, 3))
    target, predictor = yearly(rain, 8), yearly(pet, 7)
    found, expected = (
        dronelib.cross_validate(target, [x], model="gaussian").forecast
        for x in (predictor.drop_vars("year"), predictor)
    )
    assert_allclose(found, expected)


def test_positions_overrule_labels_that_only_count_the_rows():
    rain, pet = field("sites", 0), field("sites", 1)
    found = dronelib.spei(
        rain.assign_coords(site=range(4)), pet.assign_coords(site=[3, 2, 1, 0]), 3
    )
    assert_allclose(found, dronelib.spei(rain, pet, 3))
