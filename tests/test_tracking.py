from itertools import product

import numpy as np
import pyproj
import pytest
import shapely
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from dronelib import track_droughts
from dronelib.methods.droughts.track_measures import (
    catalogue,
    evolution,
    from_onset,
    tracks_geojson,
)
from dronelib.methods.droughts.tracking import track
from dronelib.methods.geography import cell_areas, regions

FREE = {"min_area": 0, "min_overlap": 0}


def field(*frames, **coords):
    """Each frame is rows with spaces between: # dry, . wet, ? missing."""
    codes = {"#": -2, ".": 0, "?": np.nan}
    values = np.array(
        [[[codes[c] for c in row] for row in frame.split()] for frame in frames], float
    )
    axes = dict(zip(["time", "lat", "lon"], map(np.arange, values.shape), strict=True))
    return xr.DataArray(values, axes | coords)


def drawn(events):
    return [
        " ".join("".join(map(str, row)).replace("0", ".") for row in frame)
        for frame in events.values
    ]


@pytest.mark.parametrize(
    ("frames", "expected"),
    [
        (["....#", "#...#", "#####"], ["....1", "1...1", "11111"]),
        (["###..", "#.#.#", "..#.#"], ["111..", "1.1.2", "..1.2"]),
        (["#.. .#. ..#"], ["1.. .1. ..1"]),
        (["#?#", "?.#", "#.#"], ["1.2", "..2", "3.2"]),
        (["#.", ".#"], ["1.", ".2"]),
    ],
    ids=["merge", "split", "diagonal", "missing", "touching is not overlapping"],
)
def test_constructed_cases(frames, expected):
    assert drawn(track_droughts(field(*frames), **FREE)) == expected


def test_the_history_of_a_merge_and_a_split():
    history = track(field("#.#", "###", "#.#"), **FREE).history
    assert history.to_numpy().tolist() == [
        [1, 1, "merge", [1, 2], [3]],
        [1, 2, "split", [3], [4, 5]],
    ]


def test_thresholds_are_true_shares_of_the_valid_domain():
    assert drawn(track_droughts(field("#..#?", "##.#?"), min_area=0.5, min_overlap=0)) == [
        ".....",
        "11...",
    ]
    assert drawn(track_droughts(field("##..", ".##."), min_area=0, min_overlap=0.26)) == [
        "11..",
        ".22.",
    ]
    assert drawn(track_droughts(field("# . #", lat=[0, 35, 70]), min_area=0.3)) == ["1 . ."]


def test_only_a_global_grid_wraps_and_an_absent_month_breaks_an_event():
    assert drawn(track_droughts(field("#... ...#", lon=[0, 90, 180, 270]), **FREE)) == ["1... ...1"]
    assert drawn(track_droughts(field("#... ...#"), **FREE)) == ["1... ...2"]
    assert drawn(track_droughts(field("#", "#", "#", time=[1, 2, 4]), **FREE)) == ["1", "1", "2"]


def brute_force(dry, areas, min_area, min_overlap, wraps):
    """Sets of cells, grown and joined one pair at a time."""

    def size(cells):
        return sum(areas[cell] for cell in cells) / areas.sum()

    def merged(groups, joined):
        result = []
        for group in groups:
            near = [other for other in result if joined(group, other)]
            result = [other for other in result if other not in near] + [group.union(*near)]
        return result

    def touch(a, b):
        far = dry.shape[2] - 1 if wraps else 0
        return any(
            abs(i - k) <= 1 and abs(j - m) in (0, 1, far) for (i, j), (k, m) in product(a, b)
        )

    def linked(a, b):
        return any(
            abs(s - t) == 1 and x & y and size(x & y) >= min_overlap
            for (s, x), (t, y) in product(a, b)
        )

    clusters = [
        frozenset([(t, cluster)])
        for t, frame in enumerate(dry)
        for cluster in merged(
            [frozenset([cell]) for cell in zip(*np.nonzero(frame), strict=True)], touch
        )
        if size(cluster) >= min_area
    ]
    events = [
        {(t, *cell) for t, cells in event for cell in cells} for event in merged(clusters, linked)
    ]
    result = np.zeros(dry.shape, int)
    for number, cells in enumerate(sorted(events, key=min), 1):
        result[tuple(np.transpose(list(cells)))] = number
    return result


@given(
    st.integers(0, 999),
    st.sampled_from([0, 0.03, 0.08]),
    st.sampled_from([0, 0.02, 0.05]),
    st.booleans(),
)
def test_random_fields_against_brute_force_in_any_orientation(seed, min_area, min_overlap, wraps):
    coords = {
        "time": range(6),
        "lat": np.arange(6) * 12.0,
        "lon": np.arange(8) * (45 if wraps else 5),
    }
    index = xr.DataArray(np.random.default_rng(seed).normal(-0.45, 1, (6, 6, 8)), coords)
    expected = brute_force(
        index.values < -1, cell_areas(index).values, min_area, min_overlap, wraps
    )
    flipped = index.isel(lat=slice(None, None, -1), lon=slice(None, None, -1)).transpose(
        "lon", "time", "lat"
    )
    events = track_droughts(flipped, min_area=min_area, min_overlap=min_overlap)
    assert_array_equal(events.lat, flipped.lat)
    assert_array_equal(events.transpose(*index.dims).reindex_like(index), expected)


def test_bad_input():
    for index, options, message in [
        (field("#"), {"min_area": 1.6}, "1.6% as 0.016"),
        (field("?"), {}, "NaN everywhere"),
        (field("#")[0], {}, "no 'time'"),
    ]:
        with pytest.raises(ValueError, match=message):
            track_droughts(index, **options)


def test_the_nine_measures_by_hand():
    index = field("#...", "###.", "..#.")
    index[1, 0, 1] = -5
    steps = evolution(index, track_droughts(index, **FREE))
    degree, cell = 111.3195, 12309  # km along the equator, and km² of a one-degree cell on it
    expected = {
        "path": [np.nan, degree, degree],
        "severity": [2, 3, 2],
        "area": [cell, 3 * cell, cell],
    }
    for name, rate in expected.items():
        assert_allclose(steps[f"{name}_rate"], rate, rtol=1e-3)
        assert_allclose(steps[f"{name}_growth"], np.nancumsum(rate), rtol=1e-3)
        assert_allclose(steps[f"{name}_acceleration"][1:], np.diff(rate), rtol=1e-3, atol=1e-6)
    assert catalogue(steps).loc[1, ["duration", "severity"]].tolist() == [3, 7]
    assert shapely.geometry.shape(tracks_geojson(steps)["features"][0]["geometry"]).length == 2


def test_cell_areas_against_pyproj():
    globe = xr.DataArray(
        np.zeros((180, 360)), {"lat": np.arange(89.5, -90, -1), "lon": np.arange(360) + 0.5}
    )
    areas = cell_areas(globe)
    assert_allclose(areas.sum(), 510_065_622, rtol=1e-6)
    polygon = pyproj.Geod(ellps="WGS84").polygon_area_perimeter([0, 1, 1, 0], [60, 60, 61, 61])[0]
    assert_allclose(areas.sel(lat=60.5)[0], polygon / 1e6, rtol=1e-3)


def test_inverse_distance_by_hand_and_over_regions():
    coords = {"lon": ("site", [0.0, 3]), "lat": ("site", [0.0, 0])}
    values = xr.DataArray([[10, 60], [np.nan, 7]], coords, ["time", "site"])
    points = xr.Dataset(coords={"lon": ("point", [0.0, 1]), "lat": ("point", [0.0, 0])})
    assert_allclose(regions.inverse_distance(values, points), [[10, 20], [7, 7]])
    assert_allclose(
        regions.regional_rain(values, {"all": shapely.box(0, -1, 3, 1)}, 0.1)[:, 0], [35, 7]
    )


@pytest.mark.parametrize("reach", [2, 3, 4])
def test_a_wider_neighbourhood_joins_the_cells_within_its_reach(reach):
    dry = np.random.default_rng(reach).random((20, 25)) < 0.04
    cells = np.argwhere(dry)
    near = np.abs(cells[:, None] - cells).max(axis=-1) <= reach
    expected = sparse.csgraph.connected_components(near)[1]
    index = xr.DataArray(-2.0 * dry[None], {"time": [1], "lat": range(20), "lon": range(25)})
    found = track(index, min_area=0, reach=reach).events.values[0]
    assert not found[~dry].any()
    assert np.array_equal(found[dry][:, None] == found[dry], expected[:, None] == expected)


@pytest.mark.parametrize("lazy", [False, True])
def test_by_default_a_cluster_and_an_overlap_need_1_6_percent_below_minus_one(lazy):
    values = np.zeros((4, 1, 125))  # two cells are 1.6%
    values[0, 0, [0, 1, 5]], values[1, 0, :3], values[2, 0, 2:4], values[3] = -1.01, -2, -2, -1
    index = xr.DataArray(values, {"time": range(4), "lat": [0], "lon": range(125)})
    events = track_droughts(index.chunk()) if lazy else track(index).events
    assert drawn(events[..., :6]) == ["11....", "111...", "..22..", "......"]
    assert events.attrs == track_droughts(index).attrs and events.threshold == -1


def test_shares_run_from_zero_to_one():
    assert drawn(track_droughts(field("##", "##"), min_area=1, min_overlap=1)) == ["11", "11"]
    with pytest.raises(ValueError, match="from 0 to 1"):
        track_droughts(field("#"), min_overlap=-0.1)


def test_clusters_know_their_areas_and_a_wider_reach_crosses_the_seam():
    index = field("#.....#.", "#......#", lon=np.arange(8) * 45)
    cell = cell_areas(index)[0, 0].item()
    assert_allclose(track(index, **FREE).clusters.area, [cell, cell, 2 * cell])
    assert drawn(track(index[:1], reach=2, **FREE).events) == ["1.....1."]
    assert drawn(track(field("#.....#."), reach=2, **FREE).events) == ["1.....2."]


def test_the_catalogue_the_onset_and_the_path_of_one_track():
    index = field("#...", "###.", "..#.", lat=[50.0], lon=np.arange(4) / 3)
    index = index.assign_coords(time=xr.date_range("2000-11", periods=3, freq="MS"))
    steps, cell = evolution(index, track_droughts(index)), cell_areas(index)[0, 0].item()
    step = pyproj.Geod(ellps="WGS84").inv(0, 50, 1 / 3, 50)[2] / 1000
    expected = {
        "deficit": 10,
        "mean_severity": 2,
        "mean_area": 5 / 3 * cell,
        "peak_area": 3 * cell,
        "onset_area": cell,
        "path": 2 * step,
        "speed": step,
        "end_lon": 2 / 3,
        "end_lat": 50,
    }
    assert_allclose(catalogue(steps).loc[1, list(expected)].tolist(), [*expected.values()], 1e-4)
    assert [len(from_onset(steps, n * cell)) for n in (1, 3, 3.001)] == [3, 2, 0]
    (feature,) = tracks_geojson(steps)["features"]
    assert feature["properties"] == {"event": 1, "start": "2000-11", "end": "2001-01"}
    assert feature["geometry"]["coordinates"] == [[0, 50], [0.333, 50], [0.667, 50]]
