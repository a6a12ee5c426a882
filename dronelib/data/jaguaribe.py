"""Eighteen long rain records in the Jaguaribe basin, 1912–2015."""

import gzip
import re
import struct
from itertools import combinations

import numpy as np
import pandas as pd
import pyproj
import shapely

from dronelib.data import sources, synthetic
from dronelib.data.records import Records, from_table
from dronelib.methods.core.arrays import Array

REGIONS = ("HR07", "HR08", "HR10", "HR11", "HR12")
"""The regions of Ceará that these gauges cover."""
ROWS = 683_748


def _columns(stream: bytes) -> tuple[Array, Array, Array]:
    """Day, rain and (x, y) of each row, from R's big-endian serialisation of the table.

    The rdata package needs three minutes for the file, which holds an R object per row. Its
    checksum pins the layout: a vector is its type, its length and its values.
    """
    day, rain, *_ = (
        np.frombuffer(stream, ">f8", ROWS, found.end()).astype(float)
        for found in re.finditer(re.escape(struct.pack(">ii", 14, ROWS)), stream)
    )
    start = stream.index(struct.pack(">ii", 0x313, ROWS))
    points = re.compile(re.escape(struct.pack(">ii", 0x30E, 2)) + b"(.{16})", re.DOTALL).findall(
        stream, start
    )
    return day, rain, np.frombuffer(b"".join(points), ">f8").astype(float).reshape(ROWS, 2)


def load() -> Records:
    """Monthly `precip` over (time, site)."""
    day, rain, xy = _columns(
        gzip.decompress(sources.files("jaguaribe")["hymet.RData"].read_bytes())
    )
    site, places = pd.factorize(xy[:, 0] + 1j * xy[:, 1])
    rows = pd.DataFrame({"time": pd.to_datetime(day, unit="D"), "site": site + 1, "rain": rain})
    table = rows.pivot(index="time", columns="site", values="rain")
    year = table.index.year
    rainless, copied = (
        table.groupby(year).sum() == 0,
        pd.DataFrame(False, year.unique(), table.columns),
    )
    for a, b in combinations(table.columns, 2):
        wet = (table[a] + table[b] > 0).to_numpy()
        same = (table[a] == table[b])[wet].groupby(year[wet]).mean()
        copied.loc[same.index[same > 0.5], b] = True
    monthly = table.mask((rainless | copied).loc[year].to_numpy()).resample("MS").sum(min_count=28)
    lon, lat = pyproj.Transformer.from_crs(32724, 4326, always_xy=True).transform(
        places.real, places.imag
    )
    notes = [
        "The file has no gaps and so seems to have been filled. Its coordinates are read as UTM "
        "zone 24S.",
        f"Masked {rainless.sum().sum()} gauge-years with no rain, and {copied.sum().sum()} in "
        "which most wet days repeat another gauge. Of each such pair one stays, as the file does "
        "not say which is the copy.",
    ]
    precip = from_table(monthly).assign_coords(lon=("site", lon), lat=("site", lat))
    return Records("long Jaguaribe gauges", precip.to_dataset(name="precip"), notes)


def stand_in(rng: np.random.Generator) -> Records:
    """Long records that are independent of the other stand-in, so their overlap shows no link."""
    places = synthetic.scattered(rng, shapely.box(-40.3, -7.5, -37.8, -4.8), 18)
    normals = [95, 125, 195, 180, 85, 35, 15, 5, 3, 6, 10, 35]
    precip = synthetic.monthly_rain(
        rng, synthetic.months(1912, 2015), places, normals, reach_km=900, memory=0.6
    )
    return Records("synthetic long gauges", precip.to_dataset(name="precip"), [synthetic.NOTE])
