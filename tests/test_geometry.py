"""Distances, areas, regions and smoothing on the globe."""

import numpy as np
import pyproj
import pytest
import shapely
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from dronelib.methods.geography import distances, grids, regions

EARTH = pyproj.Geod(ellps="WGS84")


def grid(**axes):
    return xr.DataArray(1.0, axes, list(axes))


def points(lon, lat, dim="point"):
    return xr.Dataset(
        coords={"lon": (dim, np.array(lon, float)), "lat": (dim, np.array(lat, float))}
    )


def box_km2(west, east, south, north):
    ring = shapely.box(west, south, east, north).segmentize(0.01)
    return EARTH.geometry_area_perimeter(ring)[0] / 1e6


def test_distances_against_the_quarter_meridian_and_pyprojs_sphere():
    assert_allclose(distances.geodesic_km(5, 0, 5, [90, 0]), [10_001.965729, 0])
    a, b = points([-9, 151], [39, -34]), points([171, -9, 40], [-39, 39.5, 70])
    sphere = pyproj.Geod(a=6371.0072, f=0)  # the authalic radius of WGS84
    expected = [
        [sphere.inv(*p, *q)[2] for q in zip(b.lon.values, b.lat.values, strict=True)]
        for p in zip(a.lon.values, a.lat.values, strict=True)
    ]
    assert_allclose(distances.great_circle_km(a, b), expected, rtol=1e-7)


def test_the_points_of_a_region_are_the_centres_of_a_grid_through_the_origin():
    found = regions.grid_points(shapely.box(-0.9, 1.1, 0.1, 1.9), 0.5)
    assert found.lon.values.tolist() == [-0.75, -0.25] * 2
    assert found.lat.values.tolist() == [1.25, 1.25, 1.75, 1.75]
    with pytest.raises(ValueError, match="finer grid"):
        regions.grid_points(shapely.box(0, 0, 0.1, 0.1), 1)


def test_interpolation_keeps_its_times_and_measures_to_the_nearest_gauge_with_data():
    gauges = points([0, 1.1, 3], [0, 0, 0], "site").coords
    values = xr.DataArray([[10, np.nan, 70]], {"time": [7], **gauges}, ["time", "site"])
    found = regions.inverse_distance(values, points([1], [0]), power=1)
    assert_allclose(found.sel(time=7), (10 + 70 / 2) / (1 + 1 / 2))
    assert_allclose(found.nearest_km, 111.195, rtol=1e-5)


def test_a_regions_mean_weighs_its_points_by_their_area():
    gauges = points([10, 10], [10, 70], "site").assign_coords(site=["a", "b"]).coords
    values = xr.DataArray([[100.0, 0]], {"time": [0], **gauges}, ["time", "site"])
    region = shapely.MultiPolygon([shapely.box(0, 0, 20, 20), shapely.box(0, 60, 20, 80)])
    south, north = np.cos(np.deg2rad([10, 70]))
    assert_allclose(regions.regional_rain(values, {"r": region}, 20), 100 * south / (south + north))
    alone = regions.regional_rain(values, {}, 20)
    assert alone.sel(region="a") == 100 and set(alone.coords) == {"time", "region"}
    with pytest.raises(ValueError, match="positions"):
        regions.regional_rain(values.drop_vars(["lon", "lat"]), {"r": region}, 20)


def test_a_box_holds_its_west_and_south_edges_and_the_first_region_wins():
    boxes = {"a": [[-10, 10, 0, 5], [170, 190, 0, 5]], "b": [[5, 30, 0, 9]]}
    cases = [(-10, 0), (350, 1), (7, 1), (10, 1), (7, 5), (-175, 1), (30, 1), (0, -1), (-10.5, 1)]
    assert regions.in_boxes(*np.transpose(cases), boxes).tolist() == [*"aaabba", "", "", ""]


@pytest.mark.parametrize("rounding", [-1e-14, 0, 1e-14])
def test_rounding_does_not_move_a_centroid_off_the_edge_of_a_box(rounding):
    boxes = {"west": [[-44, -39, -13, -7]], "east": [[-39, -34, -13, -7]]}
    lon, lat = np.transpose([(-39, -10), (-39.000001, -10), (-40, -13), (-40, -7)]) + rounding
    assert regions.in_boxes(lon, lat, boxes).tolist() == ["east", "west", "west", ""]


def test_the_cells_that_have_every_variable_become_sites():
    a = grid(time=[0, 1], lat=[10.0, 11], lon=[20.0, 21])
    b = a.copy()
    a[0, 0, 0], b[:, 0, 1] = np.nan, np.nan
    sites = grids.as_sites(xr.Dataset({"a": a, "b": b}))
    assert sites.site.values.tolist() == ["lat 10 lon 20", "lat 11 lon 20", "lat 11 lon 21"]
    assert_allclose(sites.area[0], box_km2(19.5, 20.5, 9.5, 10.5), rtol=1e-6)


def projected(unit="km", size=10.0):
    axes = {dim: (dim, size * (300 + np.arange(3)), {"units": unit}) for dim in "yx"}
    return xr.DataArray(np.ones((1, 3, 3)), axes, ["time", "y", "x"])


@pytest.mark.parametrize(
    ("unit", "size"),
    [("km", 10.0), *((m, 1e4) for m in ("m", "meter", "meters", "metre", "metres"))],
)
def test_a_projected_grid_gives_sites_at_their_true_place_in_any_unit(unit, size):
    crs, plain = pyproj.CRS.from_epsg(3035), projected(unit, size)
    assert_allclose(grids.cell_areas(plain), 100)
    sites = grids.as_sites(plain.assign_coords(crs=((), 0, crs.to_cf())).to_dataset(name="a"))
    expected = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(3.01e6, 3e6)
    assert_allclose([sites.lon[1], sites.lat[1]], expected)
    assert_allclose(sites.area, 100, rtol=1e-4)


def test_a_projected_grid_without_a_mapping_names_its_sites_by_its_axes():
    sites = grids.as_sites(projected().to_dataset(name="a"))
    assert sites.site[1] == "y 3000 x 3010" and "lon" not in sites.coords


@pytest.mark.parametrize(
    ("name", "attrs", "value", "km2"),
    [
        *(("area", {"units": unit}, 2e5, 0.2) for unit in ("m2", "m^2", "m**2")),
        *(("areacella", {"units": unit}, 4e5, 4e5) for unit in ("km2", "km^2", "km**2")),
        ("size", {"standard_name": "cell_area"}, 4e5, 0.4),
        ("cell_area", {}, 2e5, 2e5),
        ("height", {}, 7.0, 100),
    ],
)
def test_a_stated_area_is_believed_in_its_unit(name, attrs, value, km2):
    stated = projected().assign_coords({name: (("x", "y"), np.full((3, 3), value), attrs)})
    assert_allclose(grids.cell_areas(stated), km2)


def test_a_cell_of_unknown_area_has_none():
    area = (("y", "x"), np.where(np.eye(3), np.nan, 5))
    assert_array_equal(grids.cell_areas(projected().assign_coords(area=area)), 5 - 5 * np.eye(3))


def test_cells_reach_halfway_to_their_neighbours_but_not_across_a_break_or_a_pole():
    areas = grids.cell_areas(grid(lat=[90, 88, 85], lon=[0, 2, 4, 50, 100, 102, 104]))
    expected = [box_km2(0, 2, *ends) for ends in [(89, 90), (86.5, 89), (83.5, 86.5)]]
    assert_allclose(areas, np.tile(expected, (7, 1)).T, rtol=1e-5)
    assert_allclose(grids.cell_areas(grid(lat=[40], lon=[3])), box_km2(0, 1, 39.5, 40.5), rtol=1e-6)


@pytest.mark.parametrize("names", [("lon", "lat"), ("longitude", "latitude")])
def test_two_dimensional_coordinates_give_the_areas_of_the_same_regular_grid(names):
    lon, lat = np.meshgrid([20, 20.1], [50, 50.1, 50.2])
    coords = {name: (("j", "i"), x) for name, x in zip(names, (lon, lat), strict=True)}
    areas = grids.cell_areas(xr.DataArray(lon, coords, ["j", "i"]))
    assert_allclose(areas[1], box_km2(0, 0.1, 50.05, 50.15), rtol=1e-5)


def test_edges_breaks_and_the_eastward_order_by_hand():
    assert grids.cell_edges(np.array([1.0, 3, 7, 8])).tolist() == [0, 2, 5, 7.5, 8.5]
    assert grids.cell_edges(np.array([4.0])).tolist() == [3.5, 4.5]
    for centres, expected in [
        ([0, 9], [0]),
        ([0, 1, 3], [0, 1]),
        ([0, 2, 3], [1, 0]),
        ([0, 1, 2.7, 3.7], [0, 0, 0]),
        ([0, 1, 2, 3, 4, 8, 12], [0, 0, 0, 0, 1, 0]),
        ([0, 1, 5, 9, 13], [0, 0, 0, 0]),
    ]:
        assert grids.breaks(np.array(centres)).tolist() == expected, centres
    order, lon = grids.eastward(np.array([1, 359, 0, 358]))
    assert order.tolist() == [3, 1, 2, 0] and lon.tolist() == [358, 359, 360, 361]
    assert grids.eastward(np.array([0, 80, 200, 280]))[1].tolist() == [0, 80, 200, 280]


def test_rows_and_degrees_are_known_by_name_or_by_unit():
    assert grids.grid_dims(grid(time=[0], x=[0], y=[0])) == ("y", "x")
    assert grids.grid_dims(grid(j=[0], i=[0])) == ("j", "i")
    members = grid(member=[0], j=[0], i=[0])
    assert grids.grid_dims(members.assign_coords(lat=(("j", "i"), [[5]]))) == ("j", "i")
    with pytest.raises(ValueError, match="two dimensions"):
        grids.grid_dims(members)
    bare = grid(y=[0, 90], x=[0, 720])
    assert grids.in_degrees(bare.rename(y="rlat")) and not grids.in_degrees(bare)
    assert grids.in_degrees(bare.assign_coords(y=bare.y.assign_attrs(units="degrees_north")))
    assert not grids.in_degrees(projected().rename(y="lat", x="lon"))
    for lat, lon in [(91, 0), (0, 721)]:
        with pytest.raises(ValueError, match="not in degrees"):
            grids.in_degrees(grid(lat=[0, lat], lon=[0, lon]))


def test_smoothing_is_a_gaussian_mean_of_the_known_cells():
    values = np.random.default_rng(0).random((4, 5))
    values[1, 2] = np.nan
    row, column = np.indices(values.shape)
    weights = np.exp(-((row - 2) ** 2 + (column - 1) ** 2) / (2 * 1.5**2)) * np.isfinite(values)
    found = grids.smooth(xr.DataArray(values, dims=["lat", "lon"]), 1.5)
    assert_allclose(found[2, 1], np.nansum(weights * values) / weights.sum())
    assert_array_equal(found.isnull(), np.isnan(values))


def test_a_single_row_of_a_projected_grid_takes_its_areas_from_its_axes():
    row = projected(size=1.0)[:, :1].assign_coords(crs=((), 0, pyproj.CRS(3035).to_cf()))
    assert_allclose(grids.cell_areas(row), 1)


def test_distances_are_exact_though_the_coordinates_have_single_precision():
    lon = np.float32([-40.25, -39.75])
    points = xr.Dataset({"lon": ("point", lon), "lat": ("point", 0 * lon)})
    half_a_degree = np.deg2rad(0.5) * distances.RADIUS_KM
    expected = half_a_degree * (1 - np.eye(2))
    np.testing.assert_allclose(distances.great_circle_km(points, points), expected, atol=1e-3)
