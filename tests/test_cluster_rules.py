"""The readings of the thesis's rules, against loops over every cell."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from scipy import ndimage

from dronelib import describe_tracks, track_droughts
from dronelib.methods.droughts.track_measures import catalogue
from dronelib.methods.droughts.tracking_rules import (
    CLOSEST_RULES,
    STATED_RULES,
    TrackingRules,
    median_filter,
)


def index_of(seed):
    """Smooth noise with a ragged coast, on cells of one size."""
    rng = np.random.default_rng(seed)
    values = ndimage.gaussian_filter(rng.normal(size=(60, 7, 9)), (1.2, 0.8, 0.8))
    values[:, rng.random((7, 9)) < 0.15] = np.nan
    coords = {"time": range(60), "lat": range(7), "lon": range(9)}
    index = xr.DataArray(values / np.nanstd(values), coords)
    return index.assign_coords(cell_area=(("lat", "lon"), np.ones((7, 9)), {"units": "km2"}))


def filtered_by_loops(values):
    filtered = values.copy()
    for t, i, j in np.argwhere(np.isfinite(values)):
        around = values[t, max(i - 1, 0) : i + 2, max(j - 1, 0) : j + 2]
        filtered[t, i, j] = np.median(around[np.isfinite(around)])
    return filtered


def events_by_loops(values, reading, min_area, min_overlap):
    """The first month and the cells in each month, of every event."""
    values = filtered_by_loops(values) if reading.median_filter else values
    domain, clusters = np.isfinite(values[0]).sum(), []
    for month, one in enumerate(values):
        labels, count = ndimage.label(one < -0.6, np.ones((3, 3)))
        clusters += [(month, set(np.flatnonzero(labels == k + 1))) for k in range(count)]
    event = list(range(len(clusters)))
    for (a, (month, cells)), (b, (later, its_cells)) in product(enumerate(clusters), repeat=2):
        shared, whole = len(cells & its_cells), len(cells) if reading.overlap_of_cluster else domain
        if later == month + 1 and shared and shared >= min_overlap * whole:
            event = [event[a] if each == event[b] else each for each in event]
    found = []
    for number in set(event):
        sizes = np.zeros(len(values), int)
        for each, (month, cells) in zip(event, clusters, strict=True):
            sizes[month] += len(cells) if each == number else 0
        months, large = np.flatnonzero(sizes), np.flatnonzero(sizes >= max(min_area * domain, 1))
        if large.size and not (reading.whole_events and large[0] > months[0]):
            kept = sizes[large[0] : months[-1] + 1].tolist()
            found += [(large[0], kept)] if len(kept) >= reading.least_months else []
    return sorted(found)


@pytest.mark.parametrize("seed", range(3))
def test_the_filter_is_the_median_of_the_known_cells_around(seed):
    index = index_of(seed)
    assert_array_equal(median_filter(index), filtered_by_loops(index.values))
    assert median_filter(index.T).equals(median_filter(index).T)


@pytest.mark.parametrize("steps", list(product([False, True], repeat=3)))
@pytest.mark.parametrize(("seed", "min_area", "min_overlap"), [(0, 0.05, 0.05), (1, 0.1, 0.5)])
def test_every_combination_of_steps_against_brute_force(steps, seed, min_area, min_overlap):
    index, reading = index_of(seed), TrackingRules(*steps, least_months=3 - 2 * seed)
    rows = reading.steps(index, threshold=-0.6, min_area=min_area, min_overlap=min_overlap)
    ours = [(x.index[0][1], x.cells.tolist()) for _, x in rows.groupby("event")]
    assert sorted(ours) == events_by_loops(index.values, reading, min_area, min_overlap) != []


def test_with_equal_thresholds_the_stated_rules_are_those_of_track_droughts():
    index, rules = index_of(2), {"threshold": -0.6, "min_area": 0.05, "min_overlap": 0.05}
    expected = describe_tracks(track_droughts(index, **rules), index)
    assert_array_equal(catalogue(STATED_RULES.steps(index, **rules)), expected)
    assert replace(CLOSEST_RULES, least_months=61).steps(index, **rules).empty
