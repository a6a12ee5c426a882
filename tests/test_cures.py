"""The options that state a layout, the checks of every reading, and that each cure is a cure."""

import ast
import json
import re
import shlex
import warnings
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from dronelib import read_series, spi
from dronelib.data import own
from dronelib.data.readers import netcdf
from dronelib.workflow.cli import main
from dronelib.workflow.pipeline import config

LAYOUTS, EXPORTS = (Path(__file__).with_name(name) for name in ("layouts", "exports"))
EXPECTED = pd.read_csv(LAYOUTS / "expected.tsv", sep="\t", index_col=0).fillna({"options": "{}"})
RNG = np.random.default_rng(0)
DATES = pd.date_range("2001-01-01", "2003-12-31", name="date")
DAYS = pd.Series((RNG.gamma(0.7, 9, DATES.size) * (RNG.random(DATES.size) < 0.4)).round(1), DATES)
MONTHS = DAYS.resample("MS").sum()


def is_right(name, options):
    row, found = EXPECTED.loc[name], read_series(LAYOUTS / name, **options)
    return found.site.size == row.sites and abs(found.sel(time=row.month)[0, 0] - row.mm) < 0.06


def cures(error):
    """The options that a message offers, as arguments of read_series."""
    offered = re.findall(r"\((\w+)=('[^']*'|\d+)\)", str(error))
    return [{name: ast.literal_eval(value)} for name, value in offered]


def refusal(*arguments, **options):
    with pytest.raises(ValueError) as raised:
        read_series(*arguments, **options)
    return raised.value


def saved(tmp_path, table, name="rain.csv", **options):
    table.to_csv(tmp_path / name, **options)
    return tmp_path / name


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED.index)
def test_a_layout_reads_under_its_options_and_is_never_misread_without(name):
    options, has_rain = json.loads(EXPECTED.options[name]), EXPECTED.sites[name] > 0
    if options and has_rain:
        assert is_right(name, options)
    elif options:
        assert re.search("snowpack|its sheet", str(refusal(LAYOUTS / name, **options)))
    try:
        assert is_right(name, {})
    except ValueError as error:
        assert re.search(r"--\w|pandas", str(error))


@pytest.mark.parametrize(
    "name",
    [
        "yyddd_dates.WTH",
        "code_8888.csv",
        "dash_means_dry.csv",
        "inches_no_header.div",
        "power_title_removed.csv",
        "power_other_rain_code.csv",
        "unit_from_a_sentence.csv",
        "dry_days_left_out.csv",
    ],
)
def test_the_first_cure_gives_the_right_total(name):
    assert is_right(name, cures(refusal(LAYOUTS / name))[0])


@pytest.mark.parametrize("name", ["inches_no_header.div", "power_title_removed.csv"])
def test_each_unit_that_is_offered_gives_the_total_that_it_promises(name):
    error = refusal(LAYOUTS / name)
    promised = [
        float(x.replace(",", "")) for x in re.findall(r"for ([\d,]+) mm a year", str(error))
    ]
    found = [
        12 * read_series(LAYOUTS / name, **cure).mean("time").median() for cure in cures(error)
    ]
    assert len(found) == 3
    assert_allclose(found, promised, rtol=0.02)


def test_the_cures_through_pandas_give_the_right_totals():
    tips = pd.read_csv(
        LAYOUTS / "uneven_times.csv", sep=";", decimal=",", index_col="datahora", parse_dates=True
    )
    assert "resample('D').sum()" in str(refusal(tips.valorMedida))
    assert_allclose(read_series(tips.valorMedida.resample("D").sum()).sel(time="2019-06"), 79.8)
    joined = pd.read_fwf(
        LAYOUTS / "fixed_width_joined.pcp", widths=[7, 5, 5], skiprows=4, header=None
    )
    found = read_series(joined, names=["date", "a", "b"], date_format="%Y%j")
    assert_allclose(found.sel(time="1991-03", site="a"), 106.3)


def test_a_refusal_shows_the_lines_and_its_command_works_once_the_rain_is_marked(tmp_path, capsys):
    lines = "".join(
        f"x,{date:%Y-%m},{x:.1f},{x:.1f}\n"
        for date, x in pd.concat([MONTHS.shift(36 * i, freq="MS") for i in range(4)]).items()
    )
    (file := tmp_path / "a.csv").write_text(f"A title\nk,when,a,a\n{lines}")
    said = str(refusal(file))
    assert "line 2: k | when | a | a" in said
    flags = shlex.split(re.search("adapt: (.*)", said)[1])
    assert flags == ["--skip", "2", "--names=-,date,-,-"]
    for names, status in [
        (["--names=-,date,-,-"], "2"),
        (["--names", "-,date,rain,-"], "0"),
        (["--names", "-", "date", "rain", "-"], "0"),
    ]:
        with pytest.raises(SystemExit, match=status):
            main(["spi", "--scale", "1", "--skip", "2", *names, str(file)])
    printed = [line.split(",")[1] for line in capsys.readouterr().out.splitlines()[1:145]]
    expected = spi(read_series(file, skip=2, names="-,date,rain,-"), 1)[:, 0]
    assert_allclose(np.array(printed, float), expected, atol=1e-4)

    words = [f"precip={file}", "precip.skip=2", "precip.names=-,date,rain,-"]
    inputs = config.from_words(["cdpms_portugal"], words, [])["studies"]["cdpms_portugal"]["inputs"]
    assert_allclose(own.load(inputs).data.precip[:36, 0], MONTHS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"names": "date,rain"}, "2 names were given, but its lines have 3"),
        ({"names": "-,rain,-"}, "place no line in time"),
        ({"names": "date,a,a"}, "twice"),
        ({"names": "date,rain,-", "columns": "a"}, "not both"),
        ({"date_format": "%d.%m.%Y"}, "no column has dates"),
        ({"date_format": "%m-%d"}, "no year"),
        ({"skip": 5000}, "smaller --skip"),
        ({"skip": -1}, "whole number"),
    ],
)
def test_a_wrong_statement_is_refused(tmp_path, options, message):
    file = saved(tmp_path, pd.DataFrame({"a": DAYS, "b": DAYS}))
    assert message in str(refusal(file, **{"skip": 1} | options))


def test_names_keep_the_unit_of_the_files_own_heading_and_may_place_hours_and_points(tmp_path):
    file = saved(tmp_path, (DAYS / 25.4).rename("Niederschlag (inch)"), date_format="%j/%y")
    assert_allclose(read_series(file, skip=1, names="date,rain", date_format="%j/%y")[:, 0], MONTHS)
    rows = [
        (f"{t:%Y-%m-%d}", h, lat, 8, lat * x / 2)
        for t, x in DAYS[:31].items()
        for h in (0, 12)
        for lat in (1, 2)
    ]
    found = read_series(
        saved(tmp_path, pd.DataFrame(rows), header=False, index=False),
        names="date,hour,lat,lon,rain",
    )
    assert_allclose(found[0], MONTHS.iloc[0] * found.lat)


HOURLY = pd.Series(
    np.repeat(DAYS.values / 24, 24), pd.date_range("2001", periods=24 * len(DAYS), freq="h")
)
ARRAY = DAYS.rename_axis("time").to_xarray()
IN_MEMORY = {
    "series": lambda: DAYS,
    "unsorted, with a zone": lambda: DAYS.tz_localize("Etc/GMT+3")[::-1],
    "periods": lambda: MONTHS.to_period("M"),
    "hours": lambda: HOURLY,
    "frame": lambda: pd.DataFrame({"rain": DAYS, "tmax": 30 + DAYS / 100}),
    "long": lambda: DAYS.rename("rain").reset_index().assign(station="Faro"),
    "array": lambda: ARRAY,
    "lazy grid of rates": lambda: (
        (ARRAY / 86400)
        .assign_attrs(units="kg m-2 s-1")
        .expand_dims(latitude=[1.0], longitude=[2.0])
        .chunk()
    ),
    "data set": lambda: xr.Dataset({"pr": (ARRAY / 25.4).assign_attrs(units="in"), "tas": ARRAY}),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", IN_MEMORY)
def test_what_a_user_has_read_gets_our_sums(kind):
    given = IN_MEMORY[kind]()
    found = read_series(given)
    assert_allclose(found.values.ravel(), MONTHS)
    assert found.attrs["units"] == "mm" and given.equals(IN_MEMORY[kind]())
    assert bool(found.chunks) == ("lazy" in kind)


def as_table(values, tmp_path):
    return saved(tmp_path, values.rename("rain"))


def as_netcdf(values, tmp_path):
    file = tmp_path / f"{len(list(tmp_path.iterdir()))}.nc"  # a lazy reading keeps its file open
    values.rename_axis("time").to_xarray().rename("pr").assign_attrs(units="mm").to_netcdf(file)
    return file


FORMS = [as_table, as_netcdf, lambda x, _: x, lambda x, _: x.rename_axis("time").to_xarray()]


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("lazy", [False, True])
def test_every_reader_gets_the_same_checks(form, lazy, tmp_path, monkeypatch):
    monkeypatch.setattr(netcdf, "IN_MEMORY", 0 if lazy else 10**9)
    coded = DAYS.mask(DATES.isin(DATES[[5, 9]]), 8888)
    (cure,) = cures(refusal(form(coded, tmp_path)))
    assert_allclose(read_series(form(coded, tmp_path), **cure)[:, 0], [np.nan, *MONTHS[1:]])
    assert "build up" in str(refusal(form(DAYS.groupby(DATES.to_period("M")).cumsum(), tmp_path)))
    assert "no place gets" in str(refusal(form(30 * DAYS, tmp_path), units="mm"))
    with pytest.raises(ValueError, match="more than any gauge"):
        read_series(
            form(DAYS.mask(DATES.isin(DATES[[5]]), 2500), tmp_path), missing="none"
        ).compute()

    so_far = (HOURLY[: 24 * 59]).groupby(lambda time: time.date()).cumsum()
    assert_allclose(read_series(form(so_far, tmp_path))[:, 0], MONTHS[:2])


def test_projections_are_read_but_dates_that_may_be_misread_are_not(tmp_path):
    projected = MONTHS.shift(12 * 70, freq="MS").rename("rain")
    assert "projection" in read_series(saved(tmp_path, projected)).attrs["assumed"]
    far = saved(tmp_path, projected.shift(12 * 50, freq="MS"))
    assert "future" in str(refusal(far)) and read_series(far, date_format="%Y-%m-%d").size == 36
    slip = MONTHS.rename("rain").rename({DATES[0]: pd.Timestamp("2091")})
    assert "mistyped" in str(refusal(saved(tmp_path, slip)))
    early = saved(tmp_path, DAYS.rename("rain"), date_format="%y%j")
    assert_allclose(read_series(early, **cures(refusal(early))[0])[:, 0], MONTHS)


def test_a_counter_of_rows_is_not_taken_for_the_station(tmp_path):
    table = MONTHS.rename("rain").reset_index()
    assert read_series(saved(tmp_path, table, index_label="id")).shape == (36, 1)
    assert "one value each" in str(
        refusal(tmp_path / "rain.csv", skip=1, names="station,date,rain")
    )


def test_one_wet_site_does_not_silence_the_question_of_the_unit(tmp_path):
    inches = pd.DataFrame({"a": MONTHS, "b": MONTHS, "wet": 5 * MONTHS}).div(25.4).round(2)
    assert cures(refusal(saved(tmp_path, inches)))[0] == {"units": "in"}


def edited(tmp_path, name, change, **options):
    with warnings.catch_warnings(action="ignore", category=pd.errors.ParserWarning):
        # HidroWeb's lines end in a separator, which its header lacks.
        table = pd.read_csv(
            EXPORTS / name, dtype=str, keep_default_na=False, index_col=False, **options
        )
    changed = change(table)
    table = table if changed is None else changed
    return saved(tmp_path, table, name, index=False, **options)


def test_the_bureaus_total_over_several_days_counts_for_its_month(tmp_path):
    def gather(table, last=9):
        rain, period = table.columns[5:7]
        table.loc[last, [rain, period]] = [
            f"{table[rain][last - 2 : last + 1].astype(float).sum():.1f}",
            "3",
        ]
        table.loc[last - 2 : last - 1, [rain, period]] = ""

    whole = read_series(EXPORTS / "bom_daily.csv")
    assert_allclose(read_series(file := edited(tmp_path, "bom_daily.csv", gather)), whole)
    assert read_series(file, daily=True)[7:10].isnull().all()
    across_months = edited(tmp_path, "bom_daily.csv", lambda table: gather(table, 31))
    assert read_series(across_months, daily=False, max_missing_days=2).notnull().all()
    assert "no month has all its days" in str(refusal(across_months))


@pytest.mark.parametrize(
    ("name", "column", "flags", "known"),
    [
        ("gsod.csv", "PRCP_ATTRIBUTES", "H", False),
        ("canada_daily.csv", "Total Precip Flag", "C", False),
        ("canada_daily.csv", "Total Precip Flag", "CLA", True),
    ],
)
def test_a_flag_of_an_uncertain_day_costs_its_month_unless_a_total_covers_it(
    tmp_path, name, column, flags, known
):
    def flag(table):
        table.replace({column: {"I": "G"}}, inplace=True)  # so that February is whole
        table.loc[range(3 - len(flags), 3), column] = list(flags)  # the first two days are dry

    found, whole = read_series(edited(tmp_path, name, flag)), read_series(EXPORTS / name)
    assert whole[0, 0] > 0
    assert_allclose(found.reindex_like(whole)[0, 0], whole[0, 0] if known else np.nan)


@pytest.mark.parametrize("with_statuses", [True, False])
def test_a_doubtful_total_is_not_replaced_by_its_doubtful_days(tmp_path, with_statuses):
    def doubt(table):
        table = table[:2].copy()
        table.loc[0, table.columns.str.contains("TotalStatus|Chuva..Status")] = "3"
        if with_statuses:
            return table
        return table.drop(columns=table.filter(regex="Chuva..Status").columns)

    found = read_series(edited(tmp_path, "hidroweb_total_only.csv", doubt, sep=";"))
    assert found[0].isnull() and found[-1] == 88.9


def test_an_ideam_station_with_only_a_second_label_is_read_or_named(tmp_path):
    table = pd.read_csv(EXPORTS / "ideam_long.csv", dtype=str).query("Etiqueta == 'PTPM_CON'")
    first = table[table.CodigoEstacion == "99010010"]
    second = first.assign(CodigoEstacion="99020020", Etiqueta="PTPG_TT_D")
    monthly = first[first.Fecha.str.contains("-01 ")].assign(
        CodigoEstacion="99030030", Etiqueta="PTPM_TT_M", Valor="50"
    )
    file = saved(tmp_path, pd.concat([first, second, monthly]), index=False)
    found = read_series(file)
    assert_allclose(found.sel(site="99020020"), found.sel(site="99010010"))
    assert "99030030" in found.attrs["assumed"]
    assert (read_series(file, **cures(found.attrs["assumed"])[0]) == 50).all()


def test_what_was_never_written_to_a_packed_file_is_missing(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("time", 59)
        file.createVariable("time", "i4", "time").units = "days since 2001-01-01"
        file["time"][:] = range(59)
        file.createVariable("pr", "u2", "time").setncatts({"scale_factor": 0.01, "units": "mm"})
        file["pr"][:40] = DAYS.values[:40]
    assert_allclose(read_series(tmp_path / "a.nc")[:, 0], [MONTHS.iloc[0], np.nan])


def test_an_export_whose_dates_a_spreadsheet_has_numbered_gets_a_cure_that_works(tmp_path):
    def renumber(table):
        days = pd.to_datetime(table["Date/Time"]) - pd.Timestamp("1899-12-30")
        table["Date/Time"] = days.dt.days
        return table.drop(columns=["Total Rain (mm)", "Total Rain Flag"])

    file = edited(tmp_path, "canada_daily.csv", renumber)
    (cure,) = cures(refusal(file))
    assert_allclose(read_series(file, **cure), read_series(EXPORTS / "canada_daily.csv"))
