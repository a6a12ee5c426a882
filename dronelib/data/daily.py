"""Thirteen long records of daily rain, on six continents."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy import special

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table

Reading = tuple[pd.Series, str]


def _ghcn(path: Path) -> Reading:
    rows = pd.read_csv(path, parse_dates=["date"], index_col="date")
    failed, presumed = rows["qflag_prcp"].str.strip() != "", rows["mflag_prcp"] == "P"
    note = (
        f"{failed.sum()} failed NOAA's quality checks and are masked; {presumed.sum()} that NOAA "
        "presumes dry are kept"
    )
    return rows["prcp_mm"].mask(failed), note


def _winnipeg(path: Path) -> Reading:
    rows = pd.read_csv(path, usecols=["LOCAL_DATE", "TOTAL_PRECIPITATION_WINNIPEG"], index_col=0)
    dates = pd.to_datetime(rows.index, format="%d-%b-%Y %H:%M:%S")
    return rows.iloc[:, 0].set_axis(dates), "one column of a file of Canadian cities"


def _sydney(path: Path) -> Reading:
    rows = pd.read_csv(
        path, header=0, names=["", "id", "year", "month", "day", "mm", "days", "flag"]
    )
    rain = rows["mm"].set_axis(pd.to_datetime(rows[["year", "month", "day"]]))
    several = np.flatnonzero(rows["days"] > 1)
    for last in several:
        rain.iloc[last - int(rows["days"].iloc[last]) + 1 : last + 1] = np.nan
    return rain, f"the days of {several.size} total(s) over several days are masked"


def _hong_kong(path: Path) -> Reading:
    rows = pd.read_csv(
        path, skiprows=3, names=["year", "month", "day", "mm", "flag"], dtype=str
    ).dropna(subset="day")
    dates = pd.to_datetime(rows["year"] + "-" + rows["month"] + "-" + rows["day"], errors="coerce")
    rain = rows["mm"].replace({"Trace": "0", "***": "nan"}).astype(float).set_axis(dates)
    note = (
        f"{(rows['mm'] == 'Trace').sum()} traces count as zero; {dates.isna().sum()} impossible "
        "date is dropped"
    )
    return rain[rain.index.notna()], note


def _hadukp(path: Path) -> Reading:
    rows = pd.read_csv(
        path, sep=r"\s+", skiprows=3, names=["year", "month", *range(1, 32)], na_values="-99.99"
    )
    days = rows.melt(["year", "month"], var_name="day").dropna()
    return days["value"].set_axis(
        pd.to_datetime(days[["year", "month", "day"]])
    ), "a regional mean, not a gauge"


def _samaru(path: Path) -> Reading:
    rain = pd.read_csv(path, parse_dates=["date"], index_col="date")["rain"]
    coded = rain == 8888
    return rain.mask(coded), f"{coded.sum()} days with the unexplained code 8888 are masked"


def _kankan(path: Path) -> Reading:
    rows = pd.read_csv(path).query("station == 'Kankan'")
    rain = rows["rain"].set_axis(pd.to_datetime(rows[["year", "month", "day"]]))
    return rain, "one station of a file of two"


def _hidroweb(path: Path) -> Reading:
    rows = pd.read_csv(path, header=0, names=["", "date", "level", "mm"], parse_dates=["date"])
    best = rows.dropna(subset="mm").sort_values("level").groupby("date")["mm"].last()
    return best, "ANA's checked value replaces the raw one where both exist"


SITES: dict[str, tuple[str, Callable[[Path], Reading], str, float, float]] = {
    "Winnipeg": ("Canadian_climate_history.csv", _winnipeg, "North America", -97.2, 49.9),
    "Marysville, Ohio": ("MAR_USC00334979.csv", _ghcn, "North America", -83.4, 40.2),
    "New York": ("NYC_USW00094728.csv", _ghcn, "North America", -74.0, 40.8),
    "Los Angeles": ("USC_USW00093134.csv", _ghcn, "North America", -118.3, 34.0),
    "Albany, Georgia": ("ALB_USC00090140.csv", _ghcn, "North America", -84.1, 31.5),
    "San Juan": ("SAN_RQW00011641.csv", _ghcn, "North America", -66.0, 18.4),
    "Hong Kong": ("daily_HKO_RF_ALL.csv", _hong_kong, "Asia", 114.2, 22.3),
    "South-west England and Wales": ("HadSWEP_daily_qc.txt", _hadukp, "Europe", -3.7, 51.5),
    "Sydney": ("IDCJAC0009_066062_1800_Data.csv", _sydney, "Oceania", 151.2, -33.9),
    "Samaru, Nigeria": ("samaru_56.csv", _samaru, "Africa", 7.6, 11.2),
    "Kankan, Guinea": ("guinea_two_stations.csv", _kankan, "Africa", -9.3, 10.4),
    "ANA 1143010, Brazil": ("2_1143010.csv", _hidroweb, "South America", -43.8, -11.4),
    "ANA 1443001, Brazil": ("2_1443001.csv", _hidroweb, "South America", -43.9, -14.8),
}
"""Each site's file, reader, continent and position, which is only good enough for a world map."""


def load() -> Records:
    """Daily `precip` over (time, site); `group` is the site's continent."""
    paths, columns, notes = sources.files("daily"), {}, []
    for site, (name, read, *_) in SITES.items():
        rain, note = read(paths[name])
        columns[site] = rain = rain.dropna().sort_index().asfreq("D")
        notes.append(
            f"{site}, {rain.index[0].year}–{rain.index[-1].year}: {note}; {rain.isna().sum()} "
            "days are unknown in all."
        )
    group, lon, lat = (("site", [site[i] for site in SITES.values()]) for i in (2, 3, 4))
    precip = from_table(pd.DataFrame(columns), "D").assign_coords(group=group, lon=lon, lat=lat)
    return Records("thirteen long daily records", precip.to_dataset(name="precip"), notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Wet spells of a few days, with a rainy season that differs by site."""
    time = pd.date_range("1940-01-01", "2009-12-31")
    places = synthetic.sites(np.linspace(-120, 150, len(SITES)), np.linspace(50, -35, len(SITES)))
    chance = 0.3 + 0.18 * np.cos(
        2 * np.pi * (time.day_of_year.to_numpy()[:, None] / 365.25 - rng.random(len(SITES)))
    )
    wet = special.ndtr(synthetic.anomalies(rng, len(time), places, 300, 0.4)) < chance
    rain = (wet * rng.gamma(0.7, 12, wet.shape)).round(1)
    precip = xr.DataArray(rain, {"time": time, **places.coords}, ("time", "site"))
    groups = [group for _, _, group, _, _ in SITES.values()]
    data = precip.assign_coords(group=("site", [f"set {groups.index(g) + 1}" for g in groups]))
    return Records("synthetic daily records", data.to_dataset(name="precip"), [synthetic.NOTE])
