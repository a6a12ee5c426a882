"""The 45 gauges of the CDPMS paper, from Portugal's water information system, SNIRH.

snirh_gauges.csv has their codes, the numbers by which the server knows them, and their first years.
"""

import io
import re
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr
import yaml

from dronelib.data import portugal
from dronelib.data.download import DownloadError
from dronelib.data.paths import expand
from dronelib.data.providers import parts
from dronelib.data.providers.provider import (
    Inputs,
    Provider,
    ProviderError,
    noted,
    shapes_input,
    sites_input,
    write_netcdf,
)
from dronelib.data.providers.store import Store
from dronelib.data.series import read_series
from dronelib.data.sources import LOADER
from dronelib.home import HOME

URL = (
    "https://snirh.apambiente.pt/snirh/_dadosbase/site/paraCSV/dados_csv.php"
    "?sites={}&pars=1436794570&tmin=01/10/1918&tmax=30/09/2018&formato=csv"
)
CODE = r"\d\d[A-Z]/\d\d"
"""The part of a gauge's code that stays when it gets another kind of instrument."""


def gauges() -> pd.DataFrame:
    """By the paper's name, such as RG07: the `code`, `site`, `opened`, and Table 3's position."""
    published = yaml.load((HOME / "data/published/cdpms_portugal.yaml").read_text("utf-8"), LOADER)
    table_3 = pd.read_csv(io.StringIO(published["inputs"]["gauges"]["table"]), index_col=0)
    listed = pd.read_csv(Path(__file__).with_name("snirh_gauges.csv"), index_col=0)
    return listed.join(table_3[["lon", "lat"]])


def _check(code: str, reply: Path) -> None:
    text = reply.read_bytes().decode("latin-1")
    if not (header := re.search(r"(?m)^DATA,(.*)\n(.*)", text)):
        raise ProviderError(f"the reply for gauge {code} is no table, but {text[:100]!r}")
    if (named := re.search(CODE, header[1])) and not code.startswith(named[0]):
        raise ProviderError(f"we asked for gauge {code}, and got gauge {named[0]}")
    if "Dados obtidos" not in text[-300:]:
        raise ProviderError(f"the reply for gauge {code} lacks its last line, so it was cut off")
    if not re.search(r"(?m)^\d\d/\d\d/\d{4}", text):
        raise ProviderError(f"its reply is empty for gauge {code}")
    if not re.search(r"Precipita\S+ mensal", header[2]):
        raise ProviderError(f"the reply for gauge {code} holds {header[2].strip()!r}, and no rain")


def _readable(code: str, reply: Path) -> None:
    """A reply that we kept but could not read would make every later try fail."""
    _check(code, reply)
    try:
        read_series(reply)
    except ValueError as error:
        raise ProviderError(str(error).removeprefix(f"{reply.name}: ")) from error


def fetch(store: Store) -> None:
    """Ask for one gauge at a time. A refusal ends it at once."""
    listed = gauges()

    def ask(gauge: str) -> None:
        site, code = listed.loc[gauge, ["site", "code"]]
        try:
            store.get(f"{gauge}.csv", URL.format(site), partial(_readable, code))
        except DownloadError as error:
            if error.status != 403:
                raise
            raise parts.StoppedError(
                "it refused us, with HTTP 403. SNIRH answers only requests from Portugal, and we "
                "do not work around that"
            ) from error

    if faults := parts.ask_for_each(store, listed.index.tolist(), ask):
        text = f"we have no rain for {parts.listed(faults)}"
        if len(faults) < len(listed):
            pattern = store.folder / "RG*.csv"
            text += f". To go on without those gauges, add --input 'precip={pattern}'"
        raise ProviderError(text)


def _gauge_of(name: str, listed: pd.DataFrame) -> str | None:
    """The paper's name for a series that is named by it, or by its code."""
    if own := re.search(r"RG\d\d", name):
        return own[0] if own[0] in listed.index else None
    code = re.search(CODE, name)
    matches = listed.index[listed["code"].str.startswith(code[0])] if code else []
    return next(iter(matches), None)


def _monthly(store: Store, files: list[Path], options: dict[str, Any], target: Path) -> list[str]:
    listed, series = gauges(), {}
    for path in files:
        try:
            read = read_series(path, **options)
        except ValueError:
            if path.parent == store.folder and not options:  # so that the next try asks again
                store.forget(path.name)
            raise
        for rain in read.transpose("site", "time"):
            name = rain["site"].item()
            if not (gauge := _gauge_of(name, listed) or _gauge_of(path.stem, listed)):
                raise ProviderError(
                    f"{name!r}, in {path.name}, is none of the paper's gauges. Name each file or "
                    "column by its gauge, from RG01 to RG45, or by its code, such as 04K/02G"
                )
            if gauge in series:
                raise ProviderError(f"{path.name} gives {gauge} a second time. Leave one out")
            series[gauge] = rain.to_series()
    table = pd.DataFrame(series).sort_index(axis=1).asfreq("MS")
    write_netcdf(xr.DataArray(table, dims=["time", "site"], name="precip"), "mm", target)
    first_years = table.apply(pd.Series.first_valid_index).dt.year
    return [
        f"SNIRH's records of {len(series)} of the paper's {len(listed)} gauges. "
        f"{(first_years <= 1918).sum()} begin by 1918, and the last in {first_years.max():.0f}."
    ]


def settings(store: Store, given: Inputs) -> dict[str, Any]:
    """The gauges' rain under the paper's names for them, with their positions and the mainland."""
    options = dict(given.get("precip", {"path": store.folder / "RG*.csv"}))
    files = expand(options.pop("path"))
    notes = options.pop("notes", [])
    name = "snirh_gauges_by_hand.nc" if "precip" in given else "snirh_gauges.nc"
    monthly = store.derive(name, files, partial(_monthly, store, files, options), how=options or "")
    ours = {
        "sites": sites_input(store, gauges()[["lon", "lat"]]),
        "shapes": shapes_input(store, portugal.outline, portugal),
    }
    return {"inputs": ours | given | {"precip": noted(monthly, *notes)}}


PROVIDER = Provider(
    name="SNIRH",
    what="monthly rain of 1918–2018 at the paper's 45 gauges; it answers only in Portugal",
    size="about 1 MB, in 45 requests",
    time="four minutes",
    terms="use is allowed if the source is named",
    citation="SNIRH, Agência Portuguesa do Ambiente, snirh.apambiente.pt",
    by_hand="In Portugal, export the monthly rain (precipitação mensal) of the gauges in the "
    "paper's Table 3 from https://snirh.apambiente.pt as CSV, or ask a colleague there to run "
    "`dronelib fetch --original cdpms_portugal --to FOLDER`. Then add --input "
    "'precip=FOLDER/*.csv' for your exports, or set DRONELIB_MIRROR=FOLDER for the colleague's",
    pace=5,
    has_all=lambda store: all(store.has(f"{gauge}.csv") for gauge in gauges().index),
    fetch=fetch,
    settings=settings,
)
