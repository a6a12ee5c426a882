"""Agencies' exports, archives and workbooks; and that damage gives a right reading or a refusal."""

import gzip
import io
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyproj
import pytest
import shapefile
from numpy.testing import assert_allclose

from dronelib import read_series
from dronelib.data.readers import archives, cells, exports, polygons
from dronelib.data.readers.agencies import EXPORTS
from dronelib.data.readers.reading import Reading

FOLDER = Path(__file__).with_name("exports")
EXPECTED = pd.read_csv(FOLDER / "expected.tsv", sep="\t", dtype={"site": str}).dropna(
    subset="month"
)
ASKED = {
    "cdo_inches_unnamed.csv": "in",
    "climdiv_no_header.div": "in",
    "monthly_rate_labelled_mm.nc": "mm/day",
}
TEXTS = sorted(
    {name for name in EXPECTED.file if not name.endswith(".nc")} - {"workbook.xls", "workbook.ods"}
)


@pytest.mark.parametrize(
    "row", list(EXPECTED.itertuples()), ids=lambda row: f"{row.file} {row.month}"
)
def test_each_export_is_read_right(row):
    if unit := ASKED.get(row.file):
        with pytest.raises(ValueError, match=rf"^[^-]*--units {unit} "):  # the first hint is right
            read_series(FOLDER / row.file)
    month = read_series(FOLDER / row.file, units=unit).reindex(time=[pd.Timestamp(row.month)])[0]
    found = month.sel(site=row.site) if "site" in month.dims else month[0, 0]
    assert_allclose(found, row.mm, atol=0.006)


def test_every_description_has_a_file():
    known = (exports.recognise(cells.text_of(FOLDER / name, Reading())) for name in TEXTS)
    assert {each[0].name for each in known if each} == {export.name for export in EXPORTS}


def test_an_export_without_rain_is_refused_and_no_column_is_suggested():
    with pytest.raises(ValueError, match=r"holds no rain[^-]*$"):
        read_series(FOLDER / "openmeteo_no_rain_column.csv")


def test_a_users_own_table_is_not_taken_for_an_agencys(tmp_path):
    lines = (FOLDER / "knmi_tenths_in_title.txt").read_text().splitlines()
    (tmp_path / "converted.txt").write_text("\n".join(lines).replace("   85,", "  8.5,"))
    with pytest.raises(ValueError, match="does not state its unit"):
        read_series(tmp_path / "converted.txt")
    days = "".join(f"Faro,2001-01-{day:02d},{day % 3}\n" for day in range(1, 32))
    (tmp_path / "own.csv").write_text("station,date,prcp\n" + days)
    assert read_series(tmp_path / "own.csv").item() == 31


def test_a_zip_of_exports_with_their_metadata_and_a_gz(tmp_path):
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.write(FOLDER / "knmi_minus_one_trace.txt", "../../outside.txt")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.writestr("a/b.txt.gz", gzip.compress((FOLDER / "dwd_daily.txt").read_bytes()))
        archive.writestr("Metadaten.txt", "Stations_id;von_datum;Hoehe\n1777;19500101;50\n")
        archive.writestr("inner.zip", inner.getvalue())
    found = read_series(tmp_path / "all.zip")
    assert_allclose(found.sel(site=["1777", "902"])[0], 88.9)
    assert "Metadaten.txt" in found.attrs["assumed"] and len(list(tmp_path.iterdir())) == 1


def test_an_archive_that_unpacks_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_BYTES", 2**20)
    (tmp_path / "big.csv.gz").write_bytes(gzip.compress(bytes(2**22)))
    with pytest.raises(ValueError, match="unpacks to over"):
        read_series(tmp_path / "big.csv.gz")


def workbook(path, stray=None):
    book = openpyxl.Workbook()
    book.active.append(["date", "rain (mm)"])
    for i, month in enumerate(pd.date_range("1901", periods=1200, freq="MS")):
        book.active.append([month, 1.5 + i % 7])
        book.active.cell(i + 2, 16384).number_format = "0.0"
        book.active._current_row = i + 2
    if stray:
        book.active[stray] = "x"
    book.save(path)
    return path


def test_workbooks_with_far_cells_are_read_or_refused(tmp_path):
    assert_allclose(read_series(workbook(tmp_path / "a.xlsx"))[:, 0], 1.5 + np.arange(1200) % 7)
    with (
        zipfile.ZipFile(tmp_path / "a.xlsx") as whole,
        zipfile.ZipFile(tmp_path / "cut.xlsx", "w") as cut,
    ):
        for name in whole.namelist():
            cut.writestr(name, whole.read(name)[: 9000 if "sheet1" in name else None])
    with pytest.raises(ValueError, match="not a whole"):
        read_series(tmp_path / "cut.xlsx")


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="only Linux enforces the limit")
def test_a_sheet_too_large_to_hold_is_refused(tmp_path):
    with pytest.raises(ValueError, match="too many cells"):
        read_series(workbook(tmp_path / "b.xlsx", stray="XFD1048576"))


@pytest.mark.slow
@pytest.mark.parametrize("name", TEXTS)
def test_damage_gives_a_refusal_or_changes_only_the_damaged_line(name, tmp_path):
    """A line that is lost, doubled, moved or spoilt may cost months, but never alters one."""
    options, rng = {"units": ASKED.get(name)}, np.random.default_rng(list(name.encode()))
    right = read_series(FOLDER / name, **options)
    lines = (FOLDER / name).read_bytes().splitlines(keepends=True)
    for trial in range(12):
        damaged, at = lines.copy(), rng.integers(len(lines) // 2 + 1, len(lines) + 1) - 1
        place = rng.integers(len(lines[at]))
        if trial % 6 < 4:
            junk = (
                rng.choice([b"\0", b'"', b"\xff", b"((", b"1e999", b"\n"])
                if trial % 6 == 3
                else b""
            )
            damaged[at : at + 1] = [
                [],
                [lines[at]] * 2,
                [b"\n", lines[at]],
                [junk + b"?" + lines[at]],
            ][trial % 6]
        elif trial % 6 == 4:
            damaged[at] = lines[at][:place] + rng.bytes(3) + lines[at][place:]
        else:
            damaged = [b"".join(lines)[: rng.integers(1, 400)]]
        (tmp_path / name).write_bytes(b"".join(damaged))
        try:
            found = read_series(tmp_path / name, **options)
        except ValueError as error:
            assert re.search(r"\. [A-Z].*\.$", str(error)), error  # ours: a cause, then a cure
            continue
        assert not (found < 0).any()
        if trial % 6 < 3 and "hidroweb" not in name:  # there another level stands in
            assert not (abs(found - right) > 1e-9).any()


def test_a_projected_shapefile_alone_or_zipped_and_a_geojson_too_deep(tmp_path):
    to_utm = pyproj.Transformer.from_crs(4326, 32724, always_xy=True)
    with shapefile.Writer(tmp_path / "area") as writer:
        writer.field("NOME", "C")
        writer.poly(
            [
                [
                    to_utm.transform(*p)
                    for p in [(-40, -5), (-40, -4), (-39, -4), (-39, -5), (-40, -5)]
                ]
            ]
        )
        writer.record("Acaraú")
    with pytest.raises(ValueError, match=r"with its \.prj"):
        polygons.read(tmp_path / "area.shp")
    (tmp_path / "area.prj").write_text(pyproj.CRS(32724).to_wkt("WKT1_ESRI"))
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for part in tmp_path.glob("area.*"):
            archive.write(part, part.name)
    for name in ("area.shp", "all.zip"):
        assert_allclose(polygons.read(tmp_path / name)["Acaraú"].bounds, (-40, -5, -39, -4))
    (tmp_path / "deep.json").write_text("[" * 100_000)
    with pytest.raises(ValueError, match="nested too deeply"):
        polygons.read(tmp_path / "deep.json")
