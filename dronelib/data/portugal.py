"""Monthly rain at SNIRH gauges in mainland Portugal, and IPMA's mean for the mainland."""

import numpy as np
import pandas as pd
import shapely
import xarray as xr

from dronelib.data import outlines, sources, synthetic
from dronelib.data.records import Records, from_table, month_starts
from dronelib.methods.geography.distances import great_circle_km


def outline() -> dict[str, shapely.Geometry]:
    """The mainland."""
    return {"mainland": outlines.territory((-10, 36, -5, 43), (-8, 39.5))}


def _neighbours_share(precip: xr.DataArray) -> xr.DataArray:
    """The median, over the five nearest gauges that report, of rain as a share of their mean."""
    shares = (precip / precip.mean("time")).values
    result = np.empty(shares.shape)
    for site, distance in enumerate(great_circle_km(precip, precip)):
        others = shares[:, np.argsort(distance, kind="stable")[1:]]
        nearest = np.where(np.isfinite(others).cumsum(axis=1) <= 5, others, np.nan)
        result[:, site] = pd.DataFrame(nearest).median(axis=1)
    return precip.copy(data=result)


def screen(precip: xr.DataArray) -> tuple[xr.DataArray, list[str]]:
    """Mask months that the neighbours contradict, and say which."""
    expected = _neighbours_share(precip) * precip.mean("time")
    dry = (precip == 0).to_pandas()
    run = dry.apply(lambda column: column.groupby((~column).cumsum()).transform("sum") * column)
    faults = {
        "over 500 mm and four times what the neighbours suggest": (precip > 500)
        & (precip > 4 * expected),
        "zero for eight months or more on end": precip.copy(data=run.to_numpy() >= 8),
        "zero where the neighbours suggest over 100 mm": (precip == 0) & (expected > 100),
    }
    notes = []
    for fault, found in faults.items():
        cases = precip.where(found).to_series().dropna().reset_index()
        listed = [
            f"{site} {rows['time'].min():%Y-%m}"
            + (f" and {len(rows) - 1} more" if len(rows) > 1 else "")
            for site, rows in cases.groupby("site")
        ]
        notes.append(f"Masked {len(cases)} month(s) as {fault}: {', '.join(listed) or 'none'}.")
        precip = precip.where(~found)
    return precip, notes


def load() -> Records:
    """`precip` over (time, site), named with their SNIRH codes; and `areal`, IPMA's series."""
    paths = sources.files("portugal")
    rows = pd.read_csv(paths["no_missing_data.csv"], parse_dates=["date"])
    table = rows.assign(date=rows["date"].dt.normalize()).pivot(
        index="date", columns="station", values="rainfall"
    )
    gauges = pd.read_csv(paths["station_list_meteo.csv"]).dropna(subset="marker site")
    gauges = gauges.set_index("marker site").loc[table.columns]
    table.columns = (
        gauges["estacao"].str.replace(r" \(.*", "", regex=True).str.title() + " " + gauges["codigo"]
    )
    precip = from_table(table).assign_coords(
        lon=("site", gauges["longitude"].to_numpy()), lat=("site", gauges["latitude"].to_numpy())
    )
    precip, notes = screen(precip)
    sheet = pd.read_excel(
        paths["PT100-tx-tn-prec.xlsx"], "prec", index_col="year", engine="calamine"
    ).iloc[:, :12]
    areal = sheet.set_axis(range(1, 13), axis=1).stack().dropna()
    time = month_starts(*(areal.index.get_level_values(i) for i in (0, 1)))
    notes.append(
        "IPMA's mainland mean runs 1931–2019; its seasonal sums and empty 2020 were left out."
    )
    data = xr.merge(
        [precip.rename("precip"), xr.DataArray(areal.to_numpy(), {"time": time}, name="areal")],
        join="outer",
    )
    return Records("SNIRH gauges and IPMA's mainland mean", data, notes, outline())


def stand_in(rng: np.random.Generator) -> Records:
    """Gauges with wet winters, wetter to the north, and records of uneven length."""
    shapes = outline()
    places = synthetic.scattered(rng, shapes["mainland"], 24)
    normals = [120, 105, 90, 75, 65, 30, 10, 12, 45, 95, 115, 130]
    wetness = np.exp((places["lat"].values - 39.5) / 5)
    precip = synthetic.monthly_rain(
        rng, synthetic.months(1930, 2019), places, normals, wetness=wetness, memory=0.1
    )
    year = precip["time"].dt.year
    first, last = (xr.DataArray(rng.integers(a, a + 18, 24), dims="site") for a in (1930, 1985))
    kept = (year >= first) & (year <= last) & (rng.random(precip.shape) > 0.005)
    data = xr.Dataset({"precip": precip.where(kept), "areal": precip.mean("site")})
    return Records("synthetic gauges", data, [synthetic.NOTE], shapes)
