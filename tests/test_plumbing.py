"""Checks of input, the blocks of lazy arrays, months by date, pandas, and spreading work."""

import uuid
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client
from numpy.testing import assert_array_equal
from samples import rain

from dronelib import spi
from dronelib.methods.core import arrays, parallel
from dronelib.methods.core.alignment import align_exactly
from dronelib.methods.core.months import accumulate, by_year, in_years
from dronelib.methods.core.pandas_tables import takes_pandas


@pytest.mark.parametrize("value", [0, True, 1.0, "1"])
def test_a_count_is_a_whole_number_from_one(value):
    arrays.require_count("n", np.int8(1))
    with pytest.raises(ValueError, match="whole number"):
        arrays.require_count("n", value)


@pytest.mark.parametrize(("bad", "shown"), [(-0.01, "-0.01"), (np.inf, "inf")])
def test_bad_rain_is_counted_and_the_first_is_placed(bad, shown):
    x = rain(1, site=2)
    x[0], x[1], x[2], x[[4, 7], 1] = 0, np.nan, 0.5, bad
    with pytest.raises(ValueError, match=rf"2 value.*first {shown} at time=1981-05-01, site=1\."):
        arrays.require_rain(x)
    arrays.require_rain(x[:0])


def test_a_unit_of_totals_brings_no_warning():
    with warnings.catch_warnings(action="error"):
        spi(rain(10).assign_attrs(units="kg m-2"), 1)


def test_series_are_matched_by_month_in_any_order_but_days_are_not():
    x = rain(2)
    late = x.assign_coords(time=x.indexes["time"] + pd.Timedelta(days=14))
    assert all(each.equals(x) for each in align_exactly(x, late[::-1], x))
    with pytest.raises(
        ValueError, match="24 from 1981-01 to 1982-12 and 23 from 1981-01 to 1982-11"
    ):
        align_exactly(x, late[:-1], x)
    daily = x.assign_coords(time=pd.date_range("1981", periods=24))
    for pair in [(x, daily), (x.assign_coords(time=range(24)), x)]:
        with pytest.raises(ValueError, match="same times and places"):
            align_exactly(*pair)


def test_blocks_fill_their_room_from_the_last_axis_and_small_chunks_are_kept(monkeypatch):
    monkeypatch.setattr(arrays, "BLOCK_VALUES", 120)
    for steps, lat, lon in [(1, 5, 4), (12, 2, 4), (40, 1, 3), (500, 1, 1)]:
        assert arrays.block_shape({"lat": 5, "lon": 4}, steps) == {"lat": lat, "lon": lon}
    x = rain(1, site=30)
    assert accumulate(x.chunk(site=20, time=5), 1).chunks == ((12,), (20, 10))
    assert accumulate(x.chunk(site=21), 1).chunks == ((12,), (10, 10, 10))


def test_a_result_keeps_the_attributes_of_its_coordinates_and_the_name_of_its_grid_mapping():
    x = rain(10, lat=1).assign_attrs(grid_mapping="crs", source="a gauge")
    x["lat"].attrs["units"] = "degrees_north"
    index = spi(x, 1)
    assert index.lat.units == "degrees_north" and index.grid_mapping == "crs"
    assert "source" not in index.attrs and "source" not in by_year(x, 1).attrs


def test_months_and_years_include_both_their_ends():
    x = rain(3).copy(data=np.arange(36.0))
    assert_array_equal([by_year(x, 1), by_year(x, 12)], [[0, 12, 24], [11, 23, 35]])
    assert accumulate(x, 36)[-1] == 630 and accumulate(x, 37).isnull().all()
    assert in_years(x, (1982, 1982)).equals(x[12:24]) and in_years(x, None).equals(x)
    assert in_years(x, (1900, 1982)).equals(x[:24])
    for call, message in [
        (lambda: by_year(x, 0), "from 1 to 12"),
        (lambda: by_year(x, 13), "from 1 to 12"),
        (lambda: in_years(x, (1984, 1990)), "outside the record"),
        (lambda: accumulate(x[:0], 1), "empty"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    assert accumulate(x[5:6], 1) == 5


def test_a_table_keeps_the_names_of_its_axes_and_must_be_plain():
    table = rain(10, site=2).to_pandas().rename_axis(index="date", columns="gauge")
    found = spi(table, 1)
    assert (found.index.name, found.columns.name) == ("date", "gauge")
    for bad in (table.stack(), pd.concat({"a": table}, axis=1)):
        with pytest.raises(ValueError, match="one level"):
            spi(bad, 1)

    @takes_pandas
    def summary(x, *, dim="year"):
        return xr.Dataset({"q": x.expand_dims(level=[0.5]), "x": x}, {"label": 1})

    assert list(summary(table[::12])) == ["x", "q_0.5"]
    with pytest.raises(ValueError, match="One value a year"):
        summary(table)


class Cluster:
    """Answers after `seconds`, and has a worker in the seconds that are `staffed`."""

    scheduler = SimpleNamespace(address="the test")

    def __init__(self, seconds, staffed=()):
        self.seconds, self.staffed, self.waited = seconds, staffed, 0

    def map(self, function, items, **_):
        (self.answer,) = map(function, items)
        return [self]

    def result(self, timeout=None):
        if timeout is None:
            return self.answer
        self.waited += timeout
        raise TimeoutError

    def done(self):
        return self.waited >= self.seconds

    def nthreads(self):
        return self.waited in self.staffed


def test_work_waits_for_a_cluster_until_it_has_had_no_worker_for_thirty_seconds(monkeypatch):
    def spread(cluster):
        monkeypatch.setattr("distributed.default_client", lambda: cluster)
        return parallel.parallel_map(abs, [-3], "numbers")

    assert spread(Cluster(30)) == spread(Cluster(50, staffed=[20])) == [3]
    for cluster in (Cluster(31), Cluster(51, staffed=[20])):
        with pytest.raises(TimeoutError, match="no worker for 30"):
            spread(cluster)


def test_a_short_loop_reports_nothing(capsys):
    assert parallel.parallel_map(abs, [-2, 1, -3], "numbers") == [2, 1, 3]
    assert not capsys.readouterr().err


def test_a_cluster_works_on_equal_items_once_each_as_threads_do():
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(processes=False, protocol="tcp://", n_workers=1, **loopback):
        assert len(set(parallel.parallel_map(lambda _: uuid.uuid4(), [0, 0], "names"))) == 2
