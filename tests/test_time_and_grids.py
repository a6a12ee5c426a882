"""Time axes and grids as real files have them."""

import numpy as np
import pandas as pd
import pyproj
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain

from dronelib import drought_probability, find_events, msdi, spi, track_droughts
from dronelib.methods.droughts.events import finite, step_numbers
from dronelib.methods.droughts.track_measures import evolution, tracks_geojson
from dronelib.methods.geography.grids import cell_areas
from dronelib.methods.indices.soil_water import thornthwaite

DAYS = pd.date_range("2003-01-01", "2004-12-31")
STEPS = {
    "ten days": DAYS[DAYS.day.isin([1, 11, 21])],
    "pentads": DAYS[DAYS.day.isin([1, 6, 11, 16, 21, 26])],
    "eight days": DAYS[DAYS.day_of_year % 8 == 1],
    "weeks from New Year": DAYS[DAYS.day_of_year % 7 == 1],
    "half months": DAYS[DAYS.day.isin([1, 16])],
}


def dry(time=(0, 1), **axes):
    return xr.DataArray(-2.0, {"time": list(time), **axes}, ["time", *axes])


@pytest.mark.parametrize("time", STEPS.values(), ids=STEPS)
def test_uneven_steps_make_one_drought_and_a_missing_one_makes_two(time):
    index = dry(time, lat=[0, 1], lon=[0, 1])
    assert find_events(index[:, 0, 0]).duration.tolist() == [len(time)]
    assert track_droughts(index).max() == 1
    for gap in (3, 5, 11):
        assert len(find_events(index.drop_isel(time=gap)[:, 0, 0])) == 2
    assert track_droughts(index.drop_isel(time=5)).max() == 2


def test_an_infinite_value_spoils_no_other_event():
    index = xr.DataArray([-np.inf, -1, np.inf, -3.5, 1, -0.5, -1], {"time": range(7)})
    with pytest.warns(UserWarning, match="2 value.*infinite"):
        assert find_events(index).severity.tolist() == [4.5, 3.5, 1.5]
    field = index.expand_dims(lat=[0], lon=[0])
    with pytest.warns(UserWarning, match="infinite"):
        assert np.isfinite(evolution(field, track_droughts(field)).severity_growth).all()


@pytest.mark.parametrize(
    "lon", [np.r_[0:5, 350:360], np.r_[0:181:2, 340:360:2], np.r_[-180:-170, 170:180]]
)
def test_longitudes_join_where_they_touch_on_the_globe_and_nowhere_else(lon):
    index = dry(lat=[0, 1], lon=lon)
    areas = cell_areas(index)
    assert_allclose(areas, areas[:, :1].values + 0 * areas.values)
    east, west = lon[np.diff(lon).argmax()], lon[np.diff(lon).argmax() + 1]
    for pair, events in [([east, west], 2), ([lon[0], lon[-1]], 1)]:
        found = track_droughts(index.where(index.lon.isin(pair), 0), min_area=0, min_overlap=0)
        assert found.max() == events and found.lon.equals(index.lon)
        assert found.lon[found.any(["time", "lat"])].values.tolist() == pair


def test_no_cluster_jumps_the_rows_or_columns_that_are_left_out():
    index = dry(lat=[0, 1, 2, 30, 31], lon=[0, 1, 2, 50, 51, 52])
    assert track_droughts(index).max() == 4 == track_droughts(index.chunk()).max()
    assert cell_areas(index).max() < 12_400


CRS = pyproj.CRS.from_epsg(3035)  # an equal-area projection of Europe


def projected(**coords):
    index = dry(y=3e6 + 25e3 * np.arange(6), x=4e6 + 25e3 * np.arange(8))
    return index.assign_coords({dim: index[dim].assign_attrs(units="m") for dim in "xy"} | coords)


def test_a_projected_grid_has_its_true_areas_from_any_of_four_descriptions():
    plain = projected()
    lon, lat = pyproj.Transformer.from_crs(CRS, 4326, always_xy=True).transform(
        *np.meshgrid(plain.x, plain.y)
    )
    mapped = projected(crs=((), 0, CRS.to_cf())).assign_attrs(grid_mapping="crs")
    described = [
        plain,
        mapped,
        projected(lon=(("y", "x"), lon), lat=(("y", "x"), lat)).drop_vars(["x", "y"]),
        projected(cell_area=(("y", "x"), np.full(lon.shape, 625e6), {"units": "m2"})),
    ]
    for index in described:
        steps = evolution(index, track_droughts(index.transpose("x", "time", "y")))
        assert_allclose(steps.area_rate, 48 * 625, rtol=1e-3)
    events = track_droughts(mapped)
    assert events.encoding["grid_mapping"] == "crs" and events.crs.attrs == CRS.to_cf()
    assert_allclose(
        evolution(mapped, events)[["lon", "lat"]].iloc[0], [lon.mean(), lat.mean()], atol=0.01
    )


def test_a_rotated_grid_is_tracked_at_its_true_place():
    pole = {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 39.25,
        "grid_north_pole_longitude": -162.0,
    }
    index = dry(rlat=[-0.5, 0, 0.5], rlon=[-0.5, 0, 0.5]).assign_coords(pole=((), 0, pole))
    steps = evolution(index, track_droughts(index)).iloc[0]
    assert_allclose([steps.lon, steps.lat], [18, 50.75], atol=0.01)
    assert_allclose(steps.area_rate, 9 * 55.6**2, rtol=0.01)


def test_metres_are_not_taken_for_degrees():
    with pytest.raises(ValueError, match="not in degrees"):
        track_droughts(dry(lat=[3e6, 3.1e6], lon=[4e6, 4.1e6]))
    with pytest.raises(ValueError, match="size of the cells"):
        track_droughts(dry(y=[0, 1], x=[0, 1]))


def test_a_track_that_never_moves_is_a_point():
    index = dry(lat=[0, 1], lon=[0, 1])
    (feature,) = tracks_geojson(evolution(index, track_droughts(index)))["features"]
    assert feature["geometry"]["type"] == "Point"


@pytest.mark.parametrize(
    "time",
    [
        pd.date_range("1981-01", periods=480, freq="ME"),
        pd.date_range("1981-01", periods=480, freq="MS", tz="Australia/Sydney"),
        pd.period_range("1981-01", periods=480, freq="M"),
    ],
    ids=["month ends", "a time zone", "periods"],
)
def test_any_stamp_of_a_month_is_that_month(time):
    a, b = rain(), rain(seed=1)
    other = b.assign_coords(time=time)
    index = spi(other, 3)
    assert_array_equal(index, spi(b, 3))
    assert index.indexes["time"].equals(other.indexes["time"])
    assert_array_equal(msdi(a, other), msdi(a, b))
    assert_array_equal(msdi(other, a), msdi(b, a))
    assert_array_equal(*(drought_probability(x, year=2000) for x in (other, b)))
    assert_array_equal(*(thornthwaite(x / 10, 40) for x in (other, b)))
    events = find_events(index)
    assert events.duration.equals(find_events(spi(b, 3)).duration) and events.start[0] in time
    field = index.expand_dims(lat=[0], lon=[0])
    assert len(evolution(field, track_droughts(field))) == (index < -1).sum()
    with pytest.raises(ValueError, match="480 from 1981-01 to 2020-12 and 479 from 1981-02"):
        msdi(a, other[1:])


def after(unit, *steps):
    return pd.Timestamp("2001-01-01") + pd.to_timedelta(steps, unit)


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ([7], [0]),
        ([7, 9], [0, 1]),
        ([0, 0.5, 2], [0, 1, 4]),
        (pd.to_datetime(["2000-10", "2001-01", "2001-10"]), [0, 1, 4]),
        (after("h", 0, 6, 24), [0, 1, 4]),
        (after("D", 0, 4, 8, 12, 13), [0, 4, 8, 12, 13]),
        (after("D", 0, 5, 10, 15, 16), [0, 1, 2, 3, 4]),
        (after("D", 0, 7, 17, 27, 40), [0, 1, 2, 3, 5]),
        (after("D", 0, 8, 18, 28, 40, 70), [0, 1, 2, 3, 4, 7]),
    ],
)
def test_times_are_numbered_in_their_usual_step_or_else_their_shortest(time, expected):
    assert step_numbers(xr.DataArray(time, dims="time")).tolist() == expected


def test_an_infinite_value_counts_as_at_least_3_09():
    index = xr.DataArray([[-np.inf, 1, np.inf], [np.inf, 5, -np.inf]], dims=["site", "time"])
    with pytest.warns(UserWarning, match="4 value"):
        assert finite(index).values.tolist() == [[-3.09, 1, 3.09], [5, 5, -3.09]]
