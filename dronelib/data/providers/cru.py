"""CRU TS 4.05, the very file of the thesis's chapter on clusters. We keep only its region."""

import gzip
import shutil
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from dronelib.data import brazil, sources
from dronelib.data.paths import expand
from dronelib.data.providers.provider import (
    Inputs,
    Provider,
    ProviderError,
    noted,
    require_months,
    shapes_input,
    write_netcdf,
)
from dronelib.data.providers.store import Store

RUN = "2103051243"
"""The run ID of version 4.05, with which the file's attribute `source` begins."""
FILE = "cru_ts4.05.1901.2020.pre.dat.nc"
URL = f"https://crudata.uea.ac.uk/cru/data/hrg/cru_ts_4.05/cruts.{RUN}.v4.05/pre/{FILE}.gz"
REGION = {"lon": slice(-50, -33), "lat": slice(-20, 0)}
YEARS = range(1950, 2019)
KEPT = "cru_ts4.05_northeast_brazil.nc"


def _region(path: Path) -> xr.DataArray:
    """The rain of Northeast Brazil, from a file that must be of the thesis's version."""
    try:
        file = xr.open_dataset(path, engine="netcdf4", decode_timedelta=False)
    except (OSError, ValueError) as error:
        raise ProviderError("the file is not NetCDF") from error
    with file:
        source = str(file.attrs.get("source", "no run ID"))
        if not source.startswith(f"Run ID = {RUN}"):
            raise ProviderError(
                f"the file is another version of CRU TS. It has {source[:19]!r}, where version "
                f"4.05 has 'Run ID = {RUN}'"
            )
        if "pre" not in file or set(file["pre"].dims) != {"time", *REGION}:
            raise ProviderError(f"the file has no rain, `pre`, but only {list(file.data_vars)}")
        rain = file["pre"].sel(REGION).load().drop_encoding()
    if not all(rain[axis].size > 1 and np.allclose(np.diff(rain[axis]), 0.5) for axis in REGION):
        raise ProviderError("the file lacks the cells of 0.5° over Northeast Brazil")
    require_months(rain, YEARS)
    return rain


def _download_and_unpack(store: Store, packed: Path, unpacked: Path) -> None:
    """A transfer may be cut with no sign but gzip's missing end. Then we ask for the rest."""
    size = -1
    while True:
        store.resume(URL, packed)
        store.tell("unpacking")
        try:
            with gzip.open(packed) as zipped, unpacked.open("wb") as out:
                return shutil.copyfileobj(zipped, out, 2**22)
        except EOFError:
            if size == (size := packed.stat().st_size):
                raise ProviderError("the server's file is cut short") from None
        except (gzip.BadGzipFile, zlib.error) as error:
            raise ProviderError(f"what arrived is damaged, or is not gzip ({error})") from error


def fetch(store: Store) -> None:
    """What has arrived stays until the region has been cut from it, or it has proved wrong."""
    packed, unpacked = store.folder / f"{FILE}.gz.part", store.scratch(FILE)
    try:
        _download_and_unpack(store, packed, unpacked)
        rain = _region(unpacked)
    except ProviderError:
        packed.unlink(missing_ok=True)
        raise
    finally:
        unpacked.unlink(missing_ok=True)
    write_netcdf(rain, "mm/month", store.scratch(KEPT))
    note = f"CRU TS 4.05, with the run ID {RUN}, cut to Northeast Brazil."
    received = sources.checksum(packed)
    store.keep(KEPT, store.scratch(KEPT), url=URL, sha256_as_received=received, notes=[note])
    packed.unlink()


def settings(store: Store, given: Inputs) -> dict[str, Any]:
    """The rain, cut to the nine states. A file that was brought by hand is checked too."""
    inputs = dict(given)
    if "precip" in given:
        for path in expand(given["precip"]["path"]):
            _region(path)
    else:
        outline = "The thesis does not give its outline, so we take the nine states."
        inputs["precip"] = noted(store.folder / KEPT, outline)
    if "shapes" not in given:
        inputs["shapes"] = shapes_input(store, brazil.states, brazil)
    return {"inputs": inputs}


PROVIDER = Provider(
    name="CRU",
    what="monthly rain of CRU TS 4.05, from the University of East Anglia",
    size="about 700 MB, and 4 GB of disk while it is unpacked; we keep 5 MB",
    time="some minutes, depending on your line",
    terms="Open Government Licence",
    citation="Harris, Osborn, Jones and Lister (2020), doi:10.1038/s41597-020-0453-3",
    by_hand=f"Get {FILE}.gz from CRU, or with an account from "
    "https://dap.ceda.ac.uk/badc/cru/data/cru_ts/cru_ts_4.05/data/pre/. Unpack it, and add "
    f"--input precip={FILE}",
    pace=1,
    has_all=lambda store: store.has(KEPT),
    fetch=fetch,
    settings=settings,
)
