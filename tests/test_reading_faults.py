"""Tables and records that could be read as the wrong rain, and the options that settle them."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from test_cures import DAYS, LAYOUTS, MONTHS, cures, refusal, saved

from dronelib import read_series
from dronelib.data import own
from dronelib.workflow.pipeline import config

LINES = "".join(f"{date:%Y-%m-%d},{amount}\n" for date, amount in DAYS.items())
BY_YEAR = MONTHS.groupby([MONTHS.index.month, MONTHS.index.year]).sum().unstack().round(1)


def written(tmp_path, text, name="rain.csv"):
    (tmp_path / name).write_text(text, "utf-8")
    return tmp_path / name


def hourly(zone, step="h"):
    """It rains in every step, so that a lost or a doubled one shows."""
    stamps = pd.date_range("2015-01-01", "2017-01-01", freq=step, tz=zone, inclusive="left")
    amounts = np.random.default_rng(1).choice([0.02, 0.04, 0.3], stamps.size, p=[0.8, 0.1, 0.1])
    return pd.Series(amounts, stamps.rename("time"), name="rain (mm)")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("zone", "step"),
    [("Europe/Berlin", "h"), ("America/Sao_Paulo", "h"), ("Australia/Sydney", "30min")],
)
def test_local_time_keeps_every_month_in_any_form(tmp_path, zone, step):
    rain = hourly(zone, step)
    naive = rain.tz_localize(None)
    files = saved(tmp_path, rain), saved(tmp_path, naive, "naive.csv")
    for form in (rain, *files, xr.DataArray(naive).rename("pr").assign_attrs(units="mm")):
        found = read_series(form)
        assert_allclose(found[:, 0], naive.groupby(naive.index.to_period("M")).sum())
        assert "clocks changed on 4 day(s)" in found.attrs["assumed"]


def test_a_lost_hour_is_not_taken_for_a_change_of_the_clocks():
    rain = hourly("UTC").tz_localize(None)
    for lost in (
        "2015-03-11 02:00",
        "2015-03-29 02:00",
    ):  # Europe's clocks did change at the second
        found = read_series(rain.drop(pd.Timestamp(lost)))[:, 0].to_series()
        assert found.index[found.isna()].tolist() == [pd.Timestamp("2015-03")]


@pytest.mark.parametrize(
    ("header", "sep"),
    [("date\t\train\tevap", "\t"), ("date;;rain;evap", ";"), ("\tdate\train\tevap", "\t")],
)
def test_a_doubled_separator_in_the_header_does_not_move_the_rain(tmp_path, header, sep):
    lines = "".join(f"{date:%Y-%m-%d}{sep}{x}{sep}4.5\n" for date, x in DAYS.items())
    file = written(tmp_path, f"{header}\n{lines}")
    assert "shifted the headings" in str(refusal(file)) + str(refusal(file, skip=1))
    assert_allclose(read_series(file, skip=1, names="date,rain,-")[:, 0], MONTHS)


@pytest.mark.parametrize(
    "title", ["Rain from a 5 inch gauge", "Rain below 0.1 mm is a trace", "Once 12.5cm of rain"]
)
def test_an_amount_in_a_sentence_is_no_unit(tmp_path, title):
    assert_allclose(read_series(written(tmp_path, f"{title}\ndate,rain\n{LINES}"))[:, 0], MONTHS)


@pytest.mark.parametrize(("title", "size"), [("Rain in 0.1 mm", 0.1), ("Rain 2001-2003 cm", 10)])
def test_a_unit_beside_a_number_is_still_one(tmp_path, title, size):
    found = read_series(written(tmp_path, f"{title}\ndate,rain\n{LINES}"))
    assert_allclose(found[:, 0], size * MONTHS)


@pytest.mark.parametrize("last", ["data,last,2003-12-31", "Source,Example Agency"])
@pytest.mark.parametrize("fact", ["series,parameter,Flow", "Parameter: discharge"])
def test_a_preamble_that_states_another_variable_is_heeded(tmp_path, fact, last):
    file = written(tmp_path, f"note,Heavy rain floods it\n{fact}\n{last}\n{LINES}")
    assert "holds no monthly or daily totals of rain" in str(refusal(file))


def test_a_preambles_last_line_names_no_site():
    assert read_series(LAYOUTS / "preamble_as_header.csv").site.values == ["preamble_as_header"]


@pytest.mark.parametrize(
    ("sheet", "is_rain"),
    [("Sunshine hours", False), ("TMAX", False), ("Sunshine Coast", True), ("Total", True)],
)
def test_a_sheets_name_is_its_title(tmp_path, sheet, is_rain):
    BY_YEAR.T.rename_axis("year").to_excel(file := tmp_path / "a.xlsx", sheet_name=sheet)
    if is_rain:
        assert_allclose(read_series(file)[:, 0], MONTHS)
    else:
        assert repr(sheet) in str(refusal(file))


@pytest.mark.parametrize("months", [range(1, 13), MONTHS.index[:12].strftime("%B")])
@pytest.mark.parametrize("style", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t"}])
def test_months_down_and_years_across(tmp_path, months, style):
    table = BY_YEAR.set_axis(months).assign(Mean=BY_YEAR.mean(axis=1).round(1).values)
    table.loc["Annual"] = table.sum().round(1)
    assert_allclose(read_series(saved(tmp_path, table.iloc[:, ::-1], **style))[:, 0], MONTHS)


def test_days_down_and_years_across(tmp_path):
    dates = DAYS.index
    table = DAYS.groupby([dates.month.rename("month"), dates.day.rename("day"), dates.year]).sum()
    assert_allclose(read_series(saved(tmp_path, table.unstack()))[:, 0], MONTHS)


def test_water_years_across_are_asked_about_unless_labelled(tmp_path):
    seasons = MONTHS["2001-10":"2003-09"]
    table = pd.DataFrame(
        seasons.values.reshape(2, 12).T.round(1), seasons.index[:12].strftime("%b")
    )
    file = saved(tmp_path, table.set_axis([2002, 2003], axis=1))
    assert {"water_year": "end"} in cures(refusal(file))
    labelled = saved(tmp_path, table.set_axis(["2001/02", "2002/03"], axis=1), "pairs.csv")
    for found in (read_series(file, water_year="end"), read_series(labelled)):
        assert_allclose(found[:, 0].sel(time=seasons.index.values), seasons)


def test_days_with_no_line_can_be_dry_in_every_form(tmp_path):
    days = DAYS.copy()
    days.iloc[[0, -1]], days["2002-06-10"], days["2001-12-28":"2002-01-03"] = 1, np.nan, 0
    expected, wet = days.resample("MS").apply(lambda x: x.sum(skipna=False)), days[days != 0]
    files = [
        saved(tmp_path, part.rename("rain"), f"{y}.csv") for y, part in wet.groupby(wet.index.year)
    ]
    assert cures(refusal(wet))[0] == {"absent": "dry"}
    for form in (wet, files, xr.DataArray(wet).rename(date="time")):
        assert_allclose(read_series(form, absent="dry")[:, 0], expected)
    words = [f"precip={tmp_path / '*.csv'}", "precip.absent=dry"]
    inputs = config.from_words(["cdpms_portugal"], words, [])["studies"]["cdpms_portugal"]["inputs"]
    assert_allclose(own.load(inputs).data.precip[:, 0], expected)


def test_a_site_is_not_dry_before_its_first_line_or_after_its_last():
    short = DAYS["2002-03-05":"2002-09-20"]
    lines = pd.concat({"long": DAYS, "short": short[short > 0]}, names=["station"])
    table = lines.rename("rain").reset_index()
    assert cures(refusal(table)) == [{"absent": "dry"}, {"absent": "missing"}]
    assert "['short']" in read_series(table, absent="missing").attrs["assumed"]
    found = read_series(table, absent="dry").sel(site="short").dropna("time")
    assert_allclose(found, MONTHS["2002-04":"2002-08"])


def test_the_note_on_lost_months_names_an_option_that_keeps_them():
    days = DAYS.drop(pd.to_datetime(["2002-12-31", "2003-12-30"]))
    (cure,) = cures(read_series(days).attrs["assumed"])
    assert read_series(days, **cure).notnull().all()


def test_a_month_that_an_agency_gives_twice_is_lost_alone():
    rain = read_series(LAYOUTS / "hidroweb_month_twice_Chuvas.csv")
    assert_allclose(rain[:, 0], [10, np.nan, np.nan, np.nan, 5])
    assert "2010-03 at 999001" in rain.attrs["assumed"]


def test_the_template_has_a_name_for_every_column():
    file = LAYOUTS / "template_stops_at_40.csv"
    names = str(refusal(file)).split("--names=")[1].split()[0].split(",")
    assert read_series(file, skip=2, names=[*names[:-1], "rain"]).site.size == 1


def test_a_web_page_and_a_mixed_archive_are_called_what_they_are(tmp_path):
    assert "web page" in str(refusal(LAYOUTS / "html_named_xls.xls"))
    assert "Unzip it" in str(refusal(LAYOUTS / "zip_of_variables.zip"))
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, table in {"rainfall": MONTHS, "sunshine": MONTHS + 9}.items():
            archive.writestr(f"1_{name}.csv", table.rename("value").to_csv())
    (tmp_path / "a.zip").write_bytes(packed.getvalue())
    assert "Unzip it" in str(refusal(tmp_path / "a.zip"))


@pytest.mark.parametrize(("code", "times"), [(99.9, 12), (999, 1), (8888, 1)])
def test_a_code_is_found_in_an_array_as_in_a_table(code, times):
    days = DAYS.copy()
    days.iloc[5 : 5 + 40 * times : 40] = code
    for form in (days, xr.DataArray(days.astype("f4")).rename(date="time")):
        assert cures(refusal(form))[0] == {"missing": f"{code:g}"}


def test_a_studys_inputs_are_paired_as_those_of_an_index(tmp_path):
    def inputs(**places):
        for name, sites in places.items():
            parts = [
                pd.DataFrame({"station": site, "lat": 10, "lon": lon, name: MONTHS.round(1) + lon})
                for site, lon in sites.items()
            ]
            saved(tmp_path, pd.concat(parts), f"{name}.csv")
        return {name: str(tmp_path / f"{name}.csv") for name in places}

    data = own.load(inputs(precip={"A": 1, "B": 2}, soil={"x": 2, "y": 3, "z": 1})).data
    assert_allclose(data.soil, data.precip)
    for precip, soil in [({"A": 1, "B": 2}, {"A": 1, "B": 130}), ({"A": 2}, {"x": 130})]:
        with pytest.warns(UserWarning, match="128° apart"):
            assert "128° apart" in own.load(inputs(precip=precip, soil=soil)).notes[-1]
    with pytest.raises(ValueError, match=r"inputs\.soil lacks"):
        own.load(inputs(precip={"A": 1, "B": 2}, soil={"A": 1, "C": 9}))
