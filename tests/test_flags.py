"""No flag is ignored in silence, and the advice that a command gives can be followed."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from dronelib.data.readers import netcdf
from dronelib.workflow import cli
from dronelib.workflow.commands import inputs

DATES = pd.date_range("2001-01-01", "2020-12-31", name="date")
RNG = np.random.default_rng(0)
CHANCE = np.where(DATES.month.isin([6, 7, 8]), 0.02, 0.4)[:, None]
DAYS = pd.DataFrame(
    (RNG.gamma(0.8, 8, (DATES.size, 2)) * (RNG.random((DATES.size, 2)) < CHANCE)).round(1),
    DATES,
    ["Faro", "Évora"],
)
DAYS.loc["2010-02", "Faro"] = 0
DAYS.loc["2015-01", "Faro"] *= 5
DAYS = DAYS.drop(pd.Timestamp("2020-11-05"))
COMMANDS = {
    "spi": ["spi", "--scale", "1", "--calibration", "2001", "2014"],
    "spi by days": ["spi", "--days", "30"],
    "monitor": ["monitor"],
    "events": ["events", "--scale", "3", "--model", "copula", "--site", "Faro"],
}
OTHER_VALUE = {
    "--scale": "6",
    "--days": "60",
    "--dist": "pearson3",
    "--calibration": "2001 2012",
    "--clip": "",
    "--method": "lmoments",
    "--zeros": "centred",
    "--season": "nov-apr",
    "--year": "2010",
    "--model": "process",
    "--threshold": "-1.5",
    "--end": "0",
    "--min-duration": "3",
    "--pool": "3",
    "--site": "Évora",
    "--out": "written.csv",
    "--plot": "written.png",
    "--units": "m",
    "--missing": "0.3",
    "--columns": "Évora",
    "--variable": "Évora",
    "--sheet": "Rain",
    "--encoding": "latin-1",
    "--sep": ";",
    "--decimal": ",",
    "--date-order": "dmy",
    "--water-year": "end",
    "--skip": "400",
    "--names": "date,a,b",
    "--date-format": "%Y-%d-%m",
    "--dry": "0.3",
    "--absent": "dry",
    "--max-missing-days": "2",
}
EXCEPT = {
    ("monitor", "--dist"): "gamma",
    ("monitor", "--model"): "remainder",
    ("spi by days", "--zeros"): "upper",
    ("events", "--encoding"): "utf-16",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    DAYS.to_csv("rain.csv")

    def command(*words, file="rain.csv"):
        with pytest.raises(SystemExit) as ended:
            cli.main([words[0], file, *words[1:]])
        return ended.value.code, *capsys.readouterr()

    return command


def flags_of(command):
    commands = next(each for each in cli._parser()._actions if each.dest == "command")
    flags = {flag for each in commands.choices[command]._actions for flag in each.option_strings}
    return sorted(flags - {"-h", "--help"})


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_changes_the_result_or_is_refused_or_is_named(run, tmp_path, name):
    words = COMMANDS[name]
    status, usual, _ = run(*words)
    assert status == 0
    for flag in flags_of(words[0]):
        value = EXCEPT.get((name, flag), OTHER_VALUE[flag])
        status, printed, said = run(*words, flag, *value.split())
        wrote = [path.unlink() for path in tmp_path.glob("written.*")]
        named = re.search(f"{flag}.*no effect", said)
        assert status == 2 or wrote or printed != usual or named, flag


def test_an_option_for_tables_is_named_when_the_file_is_netcdf(run):
    months = DAYS.resample("MS").sum().rename_axis(index="time", columns="site")
    xr.DataArray(months, name="pr", attrs={"units": "mm"}).to_netcdf("rain.nc")
    usual = run(*COMMANDS["spi"], file="rain.nc")[1]
    for option in (*inputs.READING, "max_missing_days"):
        flag = f"--{option.replace('_', '-')}"
        if option not in ("units", "missing", "dry"):
            status, printed, said = run(*COMMANDS["spi"], flag, OTHER_VALUE[flag], file="rain.nc")
            assert status == 2 or (printed == usual and f"{flag} ({option}) does not" in said), flag


def test_an_option_that_applied_is_not_called_idle(run):
    words = "--columns Faro --encoding utf-8 --sep , --decimal . --skip 1 --max-missing-days 1"
    status, _, said = run(*COMMANDS["spi"], *words.split(), "--absent", "missing")
    assert status == 0 and "no effect" not in said


def test_filled_days_are_among_the_assumptions(run):
    assert "up to 7 missing" in run("spi", "--days", "365")[2]
    assert "filled" not in run("spi", "--days", "365", "--max-missing-days", "0")[2]


@pytest.mark.slow
@pytest.mark.parametrize("lost", [1, 27, 28, 29])
def test_the_advice_on_missing_days_can_be_followed(run, lost):
    DAYS.drop(pd.date_range(end="2020-10-31", periods=lost)).to_csv("rain.csv")
    _, printed, said = run("monitor")
    advised = re.findall(r"--max-missing-days (\d+)", printed + said)
    assert (str(lost) in advised) == (lost <= 27)
    assert all(run("monitor", "--max-missing-days", days)[0] == 0 for days in advised)


@pytest.mark.parametrize("short_by", ["its dates", "its values"])
def test_a_lazy_grid_refuses_too_short_a_record_and_writes_nothing(
    run, tmp_path, monkeypatch, short_by
):
    rain = xr.DataArray(DAYS.Faro.resample("MS").sum().rename_axis("time"), attrs={"units": "mm"})
    rain = rain[:132] if short_by == "its dates" else rain.where(rain.time.dt.year < 2012)
    rain.rename("pr").expand_dims(lat=[1.0, 2.0], lon=[1.0, 2.0]).to_netcdf("grid.nc")
    for most in (netcdf.IN_MEMORY, 10):
        monkeypatch.setattr(netcdf, "IN_MEMORY", most)
        status, _, said = run("spi", "--scale", "36", "--out", "spi.nc", file="grid.nc")
        assert status == 2 and "at least 10" in said and not list(tmp_path.glob("*spi*"))
