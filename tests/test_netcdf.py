import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from samples import rain

from dronelib import read_series
from dronelib.data import own
from dronelib.data.series import read_variable

GRID = (
    rain(12, lat=2, lon=3)
    .assign_coords(lat=[10.0, 20], lon=[-10.0, 0, 10])
    .rename("pr")
    .assign_attrs(units="mm")
)
DAYS = GRID.time.dt.days_in_month


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        data.to_netcdf(tmp_path / "rain é.nc")
        return read_series(tmp_path / "rain é.nc", **options)

    return read


@pytest.mark.parametrize(
    ("units", "per_mm"),
    [
        ("mm/month", 1),
        ("m", 1e-3),
        ("inches", 1 / 25.4),
        ("mm/day", 1 / DAYS),
        ("mm d-1", 1 / DAYS),
        ("kg m-2 s-1", 1 / DAYS / 86400),
        ("kg m**-2 s**-1", 1 / DAYS / 86400),
        ("kg/m2/s", 1 / DAYS / 86400),
    ],
)
def test_units(read, units, per_mm):
    assert_allclose(read((GRID * per_mm).rename("pr").assign_attrs(units=units)), GRID)


def test_names_order_and_longitudes_to_360(read):
    theirs = GRID.assign_coords(lon=GRID.lon % 360).sortby("lon").expand_dims(level=[0])
    theirs = theirs.rename(time="valid_time", lat="latitude", lon="longitude").transpose(
        "longitude", "valid_time", ...
    )
    xr.testing.assert_allclose(read(xr.merge([theirs, (0 * theirs).rename("stn")])), GRID)


def test_a_grid_across_the_date_line_stays_whole(read):
    assert_array_equal(read(GRID.assign_coords(lon=[170, -180, -170])).lon, [170, 180, 190])


@pytest.mark.parametrize(
    ("calendar", "february"), [("360_day", 30), ("noleap", 28), ("standard", 29)]
)
@pytest.mark.parametrize("step", ["MS", "D", "6h"])
def test_calendars_and_steps(read, calendar, february, step):
    time = xr.date_range("2000-01-01", "2001-01-01", freq=step, calendar=calendar, inclusive="left")
    result = read(
        xr.DataArray(np.full(len(time), 2.0), {"time": time}, name="pr", attrs={"units": "mm/day"})
    )
    assert result.shape == (12, 1) and result[1, 0] == 2 * february


def test_months_since_and_stamps_at_the_end_of_their_bounds(read):
    counted = GRID.assign_coords(
        time=("time", np.arange(144) + 0.5, {"units": "months since 1981-01-01"})
    )
    edges = (pd.date_range("1981", periods=145, freq="MS") - pd.Timestamp("1981")).days.to_numpy()
    bounded = GRID.to_dataset().assign(time_bnds=(("time", "nv"), np.c_[edges[:-1], edges[1:]]))
    bounded["time"] = "time", edges[1:], {"units": "days since 1981-01-01", "bounds": "time_bnds"}
    for data in (counted, bounded):
        xr.testing.assert_allclose(read(data), GRID)


def test_several_files_with_a_gap_between_them(tmp_path):
    GRID[60:].to_netcdf(tmp_path / "a.nc")
    GRID[:48].to_netcdf(tmp_path / "b.nc")
    assert_allclose(read_series(tmp_path / "*.nc"), GRID.where(GRID.time.dt.year != 1985))
    GRID[47:50].to_netcdf(tmp_path / "c.nc")
    with pytest.raises(ValueError, match="1984-12-01 occurs twice"):
        read_series(tmp_path / "*.nc")


def test_doubts_name_their_option(read):
    era5 = (GRID / DAYS / 1000).rename("tp").assign_attrs(units="m")
    cases = [
        (era5, "--units m/day", {"units": "m/day"}),
        (GRID.drop_attrs(), "no units", {"units": "mm"}),
        (xr.Dataset({"a": GRID, "b": GRID}), "--variable", {"variable": "b"}),
    ]
    for data, message, option in cases:
        with pytest.raises(ValueError, match=message):
            read(data)
        assert_allclose(read(data, **option), GRID)
    assert_allclose(read(era5.assign_attrs(GRIB_stream="moda")), GRID)


def test_cell_methods_say_what_a_month_holds(read):
    daily_means = (GRID / DAYS).rename("pr")
    with pytest.raises(ValueError, match="--units mm/day"):
        read(daily_means.assign_attrs(units="mm", cell_methods="time: mean"))
    with pytest.raises(ValueError, match="each month's maximum"):
        read(GRID.assign_attrs(cell_methods="time: maximum"))
    for methods in ("time: mean", "time: sum", "area: mean time: sum"):
        assert_allclose(read(GRID.assign_attrs(cell_methods=methods)), GRID)


def test_the_valid_range_and_zero_survive_packing(read):
    data = GRID.copy()
    data[0], data[1] = 0, 2900
    data.attrs["valid_range"] = np.array([-30000, 0], "int16")
    data.encoding = {
        "dtype": "int16",
        "scale_factor": 0.07,
        "add_offset": 2000.0,
        "_FillValue": 32767,
    }
    found = read(data)
    assert (found[0] == 0).all() and found[1].isnull().all()
    assert_allclose(found[2:], GRID[2:], atol=0.036)


def test_the_two_versions_of_era5_are_merged(read):
    final = GRID.time < GRID.time[-3]
    both = xr.concat([GRID.where(~final), GRID.where(final)], pd.Index([5, 1], name="expver"))
    xr.testing.assert_allclose(read(both), GRID)


def test_running_totals_are_not_summed_but_hourly_amounts_are(read):
    time = pd.date_range("2001-01-01", "2001-03-01", freq="h")
    hourly = pd.Series(np.random.default_rng(0).gamma(0.3, 0.5, time.size), time.rename("time"))
    day = (time - pd.Timedelta("1s")).floor("D")
    running = hourly.groupby(day).cumsum().to_xarray().rename("tp").assign_attrs(units="mm")
    assert_allclose(read(running)[:, 0], hourly[1:].groupby(day[1:].month).sum())
    plain = running.copy(data=hourly)
    assert_allclose(read(plain)[:2, 0], hourly.resample("MS").sum()[:2])
    with pytest.raises(ValueError, match="--units mm/h"):
        read(plain[::6].assign_attrs(GRIB_stepType="accum"))


def test_bare_x_and_y_are_not_degrees(read):
    bare = GRID.rename(lat="y", lon="x")
    assert read(bare).dims == ("time", "y", "x")
    bare["y"].attrs["standard_name"], bare["x"].attrs["units"] = "latitude", "degrees_east"
    assert read(bare).dims == ("time", "lat", "lon")


def test_negative_rain_is_refused_unless_declared(read):
    coded = GRID.where(GRID.time != GRID.time[3], -999)
    with pytest.raises(ValueError, match="-999 at time=1981-04-01"):
        read(coded)
    assert read(coded, missing=-999).isnull().sum() == 6


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_cut_off_file_is_refused(tmp_path, form):
    GRID.to_netcdf(tmp_path / "cut.nc", format=form)
    (tmp_path / "cut.nc").write_bytes((tmp_path / "cut.nc").read_bytes()[:-2000])
    with pytest.raises(ValueError, match=r"cut\.nc.*cut off"):
        read_series(tmp_path / "cut.nc")


def test_soil_layers_add_up(tmp_path):
    xr.Dataset({"swvl1": GRID, "swvl2": 2 * GRID}).to_netcdf(tmp_path / "soil.nc")
    assert_allclose(
        read_variable(tmp_path / "soil.nc", kind="soil", variable="7*swvl1 + 21*swvl2"), 49 * GRID
    )


def test_a_study_takes_the_cells_at_its_sites_or_inside_its_shapes(tmp_path):
    GRID.to_netcdf(tmp_path / "rain.nc")
    (tmp_path / "sites.csv").write_text("site;lat;lon\nHere;19,2;351\n")
    (tmp_path / "area.json").write_text(
        '{"type": "Polygon", "coordinates": [[[-5, 5], [15, 5], [15, 15], [-5, 15], [-5, 5]]]}'
    )
    inputs = {"precip": str(tmp_path / "rain.nc"), "soil": str(tmp_path / "rain.nc")}
    picked = own.load(inputs | {"sites": str(tmp_path / "sites.csv")}).data.sel(site="Here")
    assert_allclose(picked.to_dataarray(), [GRID[:, 1, 0]] * 2)
    assert_allclose(
        own.load(inputs | {"shapes": str(tmp_path / "area.json")}).data.soil, GRID[:, :1, 1:]
    )
