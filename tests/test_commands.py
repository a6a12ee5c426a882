import io
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from samples import rain

from dronelib import drought_probability, find_events, spi
from dronelib.data.readers import netcdf
from dronelib.workflow.cli import main
from dronelib.workflow.commands import export

NAMES = ["=1+1", "<b>$a^$</b> & Évora"]
RAIN = rain(30, site=2).round(1).assign_coords(site=NAMES)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    RAIN.to_pandas().to_csv("my rain é.csv")

    def run(*words, status=0):
        with pytest.raises(SystemExit) as stop:
            main(words)
        assert stop.value.code == status
        return capsys.readouterr()

    return run


def test_spi_prints_csv_and_says_what_it_assumed(run):
    out, err = run("spi", "my rain é.csv", "--scale", "3", "--calibration", "1981", "2000")
    table = pd.read_csv(io.StringIO(out), index_col="time")
    assert list(table) == ["'=1+1", NAMES[1]] and "taken as mm" in err
    assert_allclose(table, spi(RAIN, 3, calibration=(1981, 2000)), rtol=1e-4)


def test_excel_keeps_names_as_text(run):
    run("spi", "my rain é.csv", "--scale", "3", "--out", "spi.xlsx")
    sheet = openpyxl.load_workbook("spi.xlsx")["result"]
    assert (sheet["B1"].value, sheet["B1"].data_type) == ("=1+1", "s")
    assert_allclose(sheet["C4"].value, spi(RAIN, 3)[2, 1])


@pytest.mark.parametrize("in_memory", [10**9, 100], ids=["loaded", "lazy"])
def test_netcdf_follows_cf_and_records_its_settings(run, monkeypatch, in_memory):
    monkeypatch.setattr(netcdf, "IN_MEMORY", in_memory)
    grid = rain(lat=2, lon=3).rename("pr").assign_attrs(units="mm")
    grid[:, 0, 0] = np.nan
    grid.to_netcdf("grid.nc")
    assert "1 of 6 series" in run("spi", "grid.nc", "--scale", "6", "--out", "spi.nc").err
    with xr.open_dataset("spi.nc") as file:
        assert file.attrs["Conventions"].startswith("CF-") and "--scale 6" in file.attrs["history"]
        assert (file.spi.scale, file.spi.dist, file.spi.units, file.lat.units) == (
            6,
            "gamma",
            "1",
            "degrees_north",
        )
        assert_allclose(file.spi[:, 1], spi(grid[:, 1], 6), rtol=1e-6)


def test_monitor_answers_for_the_season_under_way(run, tmp_path):
    out, _ = run(
        "monitor",
        "my rain é.csv",
        "--season",
        "out-mar",
        "--site",
        NAMES[1],
        "--plot",
        "now.png",
        "--out",
        "now.csv",
    )
    chance = drought_probability(RAIN[:, 1], year=2010).sel(months_known=3).item()
    december = next(line for line in out.splitlines() if line.startswith("end of Dec")).split()
    assert december[3] == f"{RAIN[-3:, 1].sum():.0f}" and december[7] == f"{chance:.0%}"
    assert "2010/11" in out and "Jan is not known" in out
    assert (tmp_path / "now.png").read_bytes().startswith(b"\x89PNG")
    assert_allclose(
        pd.read_csv("now.csv").query("`class` == 'moderate' and months_known == 3").probability,
        chance,
        rtol=1e-4,
    )


def test_monitor_says_when_a_season_is_drier_than_all_it_knows(run):
    series = RAIN[:, 0].copy()
    for last_months, warned in [(300, False), (0.5, True)]:
        series[-3:] = last_months
        series.to_series().rename("rain").to_csv("one.csv")
        out = run("monitor", "one.csv", "--out", "now.csv", "--plot", "now.png").out
        assert ("No other season" in out) == pd.read_csv("now.csv").driest_yet.any() == warned


def test_several_scales_clipping_and_a_plot(run, tmp_path):
    words = ["--scale", "3", "12", "my rain é.csv", "--clip", "--site", NAMES[1], "--plot", "a.png"]
    table = pd.read_csv(io.StringIO(run("spi", *words).out))
    assert list(table)[-2:] == ["spi_3", "spi_12"] and (tmp_path / "a.png").stat().st_size
    assert_allclose(table.spi_12, spi(RAIN[:, 1], 12, clip=True), rtol=1e-4)


def test_monitor_takes_the_remainder_model(run):
    run("monitor", "my rain é.csv", "--model", "remainder", "--year", "2000", "--out", "m.nc")
    expected = drought_probability(RAIN, year=2000, model="remainder")
    assert_allclose(
        xr.load_dataset("m.nc").probability.sel({"class": "moderate"}), expected, rtol=1e-6
    )


def test_monitor_names_the_classes_that_zeros_make_meaningless(run):
    series = rain(40)
    series = series.where((series.time.dt.year % 8 > 2) | ~series.time.dt.month.isin([6, 7, 8]), 0)
    series.to_series().rename("rain").to_csv("arid.csv")
    out = run("monitor", "arid.csv", "--season", "jun-aug", "--year", "2000", "--plot", "a.png").out
    assert "meaningless" in out and "ended" not in out and "0%" not in out


@pytest.mark.slow
def test_events_lists_the_droughts_and_says_that_one_is_under_way(run, tmp_path):
    series = RAIN[:, 0].copy()
    series[-4:] = 3
    series.to_series().rename("rain").to_csv("one.csv")
    out = run(
        "events", "one.csv", "--scale", "3", "--end", "0", "--out", "e.csv", "--plot", "e.svg"
    ).out
    table, expected = pd.read_csv("e.csv"), find_events(spi(series, 3), threshold=-1, end=0)
    assert_allclose(table.severity, expected.severity, rtol=1e-4)
    assert f"under way, since {table.start.iloc[-1]}" in out and table.under_way.sum() == 1
    assert table.return_period.idxmax() == table.severity.idxmax() and (tmp_path / "e.svg").exists()
    assert "no drought that" in run("events", "one.csv", "--scale", "3", "--min-duration", "40").out


@pytest.mark.parametrize("words", [["spi", "--scale", "3"], ["monitor"]])
def test_a_rotated_grid_keeps_its_mapping_and_its_positions(run, words):
    grid = rain(rlat=2, rlon=3).rename("pr").assign_attrs(units="mm", grid_mapping="pole")
    pole = {
        "grid_mapping_name": "rotated_latitude_longitude",
        "grid_north_pole_latitude": 39.25,
        "grid_north_pole_longitude": -162.0,
    }
    lat, lon = xr.broadcast(50.75 + grid.rlat, 18.0 + grid.rlon)
    grid = grid.assign_coords(lat=lat, lon=lon, rlat=grid.rlat.assign_attrs(units="degrees"))
    grid.to_dataset().assign(pole=((), 0, pole)).to_netcdf("grid.nc")
    run(*words, "grid.nc", "--out", "out.nc")
    file = xr.load_dataset("out.nc")
    assert file.pole.attrs == pole and file.rlat.units == "degrees"
    assert_allclose(file.lat, grid.lat)
    assert file["spi" if "spi" in words else "probability"].grid_mapping == "pole"


def test_spi_names_the_years_that_it_calibrated_on(run):
    err = run("spi", "my rain é.csv", "--scale", "1", "--calibration", "1900", "2005").err
    assert f"Calibrated on {RAIN.time.dt.year[0].item()}–2005." in err


def test_a_station_named_after_rain_does_not_displace_the_others(run):
    names = ["Faro", "Rain Gauge 3"]
    RAIN[:, :2].assign_coords(site=names).to_pandas().to_csv("two.csv")
    assert run("spi", "two.csv", "--scale", "1").out.splitlines()[0].split(",")[1:] == names


def test_monitor_takes_a_grid_and_a_past_season(run):
    rain(lat=2, lon=2).rename("pr").assign_attrs(units="mm").to_netcdf("grid.nc")
    assert (
        run("monitor", "grid.nc", "--season", "4-9", "--year", "2000", "--out", "m.nc").out.count(
            "The season ended"
        )
        == 4
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (
            ["spi", "my rain é.csv", "--scale", "3", "--out", "./my rain é.csv"],
            "will not be overwritten",
        ),
        (["spi", "my rain é.csv", "--scale", "3", "--out", "x.pdf"], "ends in one of"),
        (["spi", "absent.csv", "--scale", "3"], "absent.csv is not a file"),
        (["spi", "my rain é.csv", "--scale", "0"], "whole number"),
        (["monitor", "my rain é.csv", "--season", "wet"], "oct-mar"),
        (["monitor", "my rain é.csv", "--plot", "a.png"], "--site"),
        (["events", "my rain é.csv", "--scale", "3", "--end", "-2"], "lies below"),
        (["reproduce", "--set", "year=2019"], "need a study"),
        (["reproduce", "5", "--set", "yaer=2019"], "Did you mean 'year'"),
        (["reproduce", "5", "--input", "rain.csv"], "precip=rain.csv"),
        (["reproduce", "1", "--input", "precip=my rain é.csv"], "needs soil"),
        (["reproduce", "nowhere"], "The studies are kendall_msdi"),
    ],
)
def test_bad_input_gives_one_message_and_changes_nothing(run, tmp_path, words, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert message in run(*words, status=2).err
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_a_failed_write_leaves_the_old_output(run, tmp_path, monkeypatch):
    def fail(result, path):
        path.write_text("half")
        raise OSError("No space left on device")

    monkeypatch.setattr(export, "_netcdf", fail)
    (tmp_path / "spi.nc").write_text("old")
    run("spi", "my rain é.csv", "--scale", "3", "--out", "spi.nc", status=2)
    assert [path.read_text() for path in tmp_path.glob("*.nc")] == ["old"]


def test_compare_lists_what_moved(run, tmp_path):
    for folder, ours, verdict in [
        ("a", 1.0, "reproduced"),
        ("b", 1.5, "differs"),
        ("c", 1.0001, "reproduced"),
    ]:
        (tmp_path / folder / "results" / "study").mkdir(parents=True)
        (tmp_path / folder / "results/study/scorecard.csv").write_text(
            f"item,ours,verdict\nmean,{ours},{verdict}\n"
        )
    out, _ = run("compare", "b", "--against", "a", status=1)
    assert "mean, verdict: reproduced -> differs" in out and "mean, ours: 1.0 -> 1.5" in out
    assert "0 of 1 tables moved" in run("compare", "c", "--against", "a").out


@pytest.mark.parametrize(
    ("old", "new", "moved"),
    [
        (["0.0274", "0.0007"], ["0.0275", "0.0008"], False),
        (["0.03", "0.0007"], ["0.0299", "0.0007"], False),
        (["0.0274", "0.0007"], ["0.0276", "0.0007"], True),
        (["0.03", "0.0007"], ["0.02", "0.0007"], True),
        (["129", "22"], ["129", "23"], True),
        (["1e-05", "0.5"], ["1e-05", ""], True),
        (["It is 0.27 in 61% of 12"], ["It is 0.28 in 62% of 12"], False),
        (["It is 0.27 in 61% of 12"], ["It is 0.29 in 61% of 12"], True),
        (["It is 0.27 in 61% of 12"], ["It is 0.27 in 61% of 11"], True),
    ],
)
def test_a_last_printed_digit_is_no_move_but_a_count_is(run, tmp_path, old, new, moved):
    for folder, column in {"old": old, "new": new}.items():
        (tmp_path / folder / "study").mkdir(parents=True)
        pd.DataFrame({"x": "a", "y": column}).to_csv(tmp_path / folder / "study/table.csv")
    run("compare", "new", "--against", "old", status=int(moved))


def test_help_loads_no_scientific_library():
    command = [sys.executable, "-X", "importtime", "-m", "dronelib", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "reproduce" in result.stdout and "numpy" not in result.stderr
