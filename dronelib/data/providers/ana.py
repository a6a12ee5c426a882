"""The rain gauges of Ceará, from the old service of Brazil's water agency, ANA.

ana_gauges.csv has their codes, positions and years, from ANA's inventory of June 2026.
"""

import json
from collections.abc import Iterable
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from dronelib.data import ceara
from dronelib.data.providers import ana_replies, parts
from dronelib.data.providers.provider import (
    Inputs,
    Provider,
    ProviderError,
    noted,
    shapes_input,
    sites_input,
    write_netcdf,
)
from dronelib.data.providers.store import Store, origin
from dronelib.data.readers import polygons
from dronelib.data.series import read_series

URL = (
    "https://telemetriaws1.ana.gov.br/ServiceANA.asmx/HidroSerieHistorica"
    "?codEstacao={}&dataInicio=01/01/{}&dataFim=31/12/{}&tipoDados=2&nivelConsistencia="
)
FIRST, LAST = 1911, 2018
PATIENCE = 30
"""If so many of the longest records are all empty, the service is not really answering."""
THIN_YEARS = 10
"""A region's series changes in kind if it lacks most of its gauges in so many years."""
LACKING = "lacking_gauges.json"
"""The gauges for which the service failed in a fetch that otherwise ended, with each cause."""
MOST_LISTED = 100
RECIPE = "with values screened"
"""A file that was derived under other words is made again."""
CLOSED = "ANA has announced the closure of this service, so it may be gone for good"


def gauges() -> pd.DataFrame:
    """By code, each gauge's `lon` and `lat`, and the years in which it `opened` and `closed`."""
    table = pd.read_csv(Path(__file__).with_name("ana_gauges.csv"), dtype={"code": str})
    return table.set_index("code").sort_values("opened", kind="stable")


def _periods(store: Store, code: str, opened: float, closed: float) -> dict[str, tuple[int, int]]:
    """The replies that a gauge needs, with their years.

    A long period can come back empty. If it has, and the inventory promises rain, we ask again by
    decades.
    """
    whole = f"{code}.xml"
    periods = {whole: (FIRST, LAST)}
    if opened <= LAST and store.has(whole) and origin(store.folder / whole).get("months") == 0:
        last = int(closed) if closed < LAST else LAST
        for start in range(max(int(opened), FIRST), last + 1, 10):
            periods[f"{code}_{start}.xml"] = start, min(start + 9, last)
    return periods


def _whole_gauges(store: Store) -> dict[str, list[str]]:
    """The replies of each gauge for which we have all that it needs."""
    listed = gauges()[["opened", "closed"]].itertuples()
    needed = {code: list(_periods(store, code, *span)) for code, *span in listed}
    return {code: names for code, names in needed.items() if all(map(store.has, names))}


def _lacking(whole: Iterable[str]) -> list[str]:
    return gauges().index.drop(list(whole)).tolist()


def _has_enough(store: Store) -> bool:
    """Whether all that is lacking is what an earlier fetch asked for in vain."""
    if not store.has(LACKING):
        return False
    in_vain = json.loads((store.folder / LACKING).read_text("utf-8"))
    return set(_lacking(_whole_gauges(store))) <= set(in_vain)


def _months_at(store: Store, names: Iterable[str]) -> int:
    return sum(origin(store.folder / name).get("months", 0) for name in names)


def _ask(store: Store, name: str, code: str, years: tuple[int, int]) -> None:
    url = URL.format(code, *years)
    store.get(name, url, lambda reply: {"months": ana_replies.count_months(reply, code)})


def _ask_for_all(store: Store) -> dict[str, str]:
    """Ask for one gauge at a time, the oldest first. Gives the faults of those that we lack."""
    listed, answered = gauges()[["opened", "closed"]], dict[str, list[str]]()

    def ask(code: str) -> None:
        _ask(store, f"{code}.xml", code, (FIRST, LAST))
        periods = _periods(store, code, *listed.loc[code])
        for name, years in periods.items():
            _ask(store, name, code, years)
        answered[code] = list(periods)
        if len(answered) == min(PATIENCE, len(listed)):
            names = list(chain(*answered.values()))
            if not _months_at(store, names):
                for name in names:
                    store.forget(name)
                raise parts.StoppedError(
                    f"it has no rain for any of the {len(answered)} oldest gauges"
                )

    faults = parts.ask_for_each(store, listed.index.tolist(), ask)
    if not _months_at(store, chain(*answered.values())):
        raise parts.StoppedError(f"we have no rain for any gauge: {parts.listed(faults)}")
    return faults


def fetch(store: Store) -> None:
    """Get every gauge that can be had, and put the others on record."""
    try:
        faults = _ask_for_all(store)
    except parts.StoppedError as error:
        if _has_enough(store):
            return store.tell(f"{error}; we go on with the gauges that we have", at_once=True)
        only_busy = getattr(error.__cause__, "status", 0) == 429
        raise ProviderError(str(error) if only_busy else f"{error}. {CLOSED}") from error
    store.forget(LACKING)
    if faults:
        store.tell(f"{len(faults):,} gauge(s) are lacking: {parts.listed(faults)}", at_once=True)
        store.scratch(LACKING).write_text(json.dumps(faults, indent=1), "utf-8")
        store.keep(LACKING, store.scratch(LACKING))


def _thin_regions(
    store: Store, shapes: dict[str, shapely.Geometry], whole: dict[str, list[str]]
) -> list[str]:
    """The regions in which, for many years, the lacking gauges outnumber those with rain."""
    listed, years = gauges(), np.arange(FIRST, LAST + 1)[:, None]
    was_open = (listed["opened"].to_numpy() <= years) & ~(listed["closed"].to_numpy() < years)
    is_lacking = ~listed.index.isin(whole)
    has_rain = listed.index.isin([code for code in whole if _months_at(store, whole[code])])
    thin = []
    for region, shape in shapes.items():
        open_here = was_open & shapely.contains_xy(shape, listed[["lon", "lat"]].to_numpy())
        lost = (open_here & is_lacking).sum(axis=1)
        kept = (open_here & has_rain).sum(axis=1)
        if (lost > kept).sum() >= THIN_YEARS:
            thin.append(region)
    return thin


def _write_export(store: Store, replies: list[Path], export: Path) -> list[str]:
    """Lay the replies out as an export of HidroWeb. Gives the values that were screened out."""
    screened = []
    with export.open("w", encoding="utf-8") as file:
        print(ana_replies.HEADER, file=file)
        for number, reply in enumerate(replies, 1):
            lines, wrong = ana_replies.lines_of(reply, reply.stem[:8])
            file.writelines(f"{line}\n" for line in lines)
            screened += wrong
            store.tell(f"reading reply {number:,} of {len(replies):,}")
    return screened


def _monthly(store: Store, replies: list[Path], lacking: list[str], target: Path) -> list[str]:
    export = store.scratch("chuvas.csv")
    try:
        screened = _write_export(store, replies, export)
        rain = read_series(export, missing="none", decimal=".")  # the codes are screened out
    finally:
        export.unlink(missing_ok=True)
    rain = rain.dropna("site", how="all").sel(time=slice(str(FIRST), str(LAST)))
    write_netcdf(rain, "mm", target)
    listed = gauges()
    empty = listed.index[listed["opened"] <= LAST].difference([*rain["site"].values, *lacking])
    reporting = rain.notnull().groupby("time.year").any().sum("site").to_series()
    notes = [
        f"Of the {len(listed):,} gauges in ANA's inventory of Ceará, {rain.sizes['site']:,} have "
        f"rain in {FIRST}–{LAST}; {len(empty):,} have none although the inventory promises some. "
        f"The year with the fewest gauges is {reporting.idxmin()}, with {reporting.min()}."
    ]
    if lacking:
        which = parts.first_of(lacking, MOST_LISTED)
        notes.append(f"The service failed for {len(lacking):,} gauge(s): {which}.")
    if screened:
        which = parts.first_of(screened, MOST_LISTED)
        notes.append(f"Masked {len(screened):,} value(s) that cannot be rain: {which}.")
    return [*notes, *rain.attrs["assumed"].splitlines()]


def settings(store: Store, given: Inputs) -> dict[str, Any]:
    """The monthly rain, the gauges' positions, and the twelve regions."""
    inputs = {"sites": sites_input(store, gauges()[["lon", "lat"]])} | given
    if "shapes" not in given:
        inputs["shapes"] = shapes_input(store, ceara.regions, ceara)
    if "precip" in given:
        return {"inputs": inputs}
    whole = _whole_gauges(store)
    lacking, replies = _lacking(whole), [store.folder / name for name in chain(*whole.values())]
    write = partial(_monthly, store, replies, lacking)
    monthly = store.derive("ana_ceara.nc", replies, write, how=RECIPE)
    outlines = Path(inputs["shapes"]["path"])
    if lacking and (thin := _thin_regions(store, polygons.read(outlines), whole)):
        raise ProviderError(
            f"it failed for {len(lacking):,} gauge(s), which {store.folder / LACKING} lists. They "
            f"are most of the gauges of {', '.join(thin)} in {THIN_YEARS} years or more, so the "
            "regional rain would not be the thesis's. Try again later; or to go on all the same, "
            f"add --input precip={monthly}"
        )
    return {"inputs": inputs | {"precip": noted(monthly, ceara.NUMBERING)}}


PROVIDER = Provider(
    name="ANA",
    what=f"daily rain of {FIRST}–{LAST} at the gauges of Ceará, from Brazil's water agency",
    size="about 1.2 GB, in 1,301 requests or more",
    time="35 minutes at best",
    terms="we found no licence; name ANA as the source",
    citation="Agência Nacional de Águas e Saneamento Básico, HidroWeb",
    by_hand="At https://www.snirh.gov.br/hidroweb/, download the rain (chuvas) of Ceará's gauges "
    "as CSV, and add --input 'precip=FOLDER/*Chuvas*.csv'",
    pace=1.6,  # it refuses over about 40 requests a minute
    has_all=lambda store: not _lacking(_whole_gauges(store)),
    has_enough=_has_enough,
    fetch=fetch,
    settings=settings,
)
