"""The five providers, imitated on loopback with SYNTHETIC values, at a small or at the full size.

They follow the providers' protocols as far as public code and recorded replies show them. The
tests and benchmarks/rehearsal.py use them.
"""

import gzip
import io
import json
import re
import shutil
import threading
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import cache, cached_property
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import netCDF4
import numpy as np
import pandas as pd
import shapely
import xarray as xr
from scipy import ndimage, signal, special

from dronelib.data import ceara, outlines, synthetic
from dronelib.data.providers import ana, cru, era5, isimip, snirh

KEY = "a-made-up-key-0123"
PAGE = b"<!DOCTYPE html>\n<html><head><title>Em manutencao</title></head><body></body></html>"
SUMMER = np.array([130, 135, 165, 125, 65, 40, 32, 18, 18, 42, 85, 110])


@dataclass
class Reply:
    body: bytes | Path = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None
    """The connection is closed after so many bytes."""


def as_json(content, status=200):
    return Reply(json.dumps(content).encode(), status, {"Content-Type": "application/json"})


def fields(seed, shape, cells, memory):
    """Standard normal maps that are smooth over so many cells, and remember the month before."""
    noise = np.random.default_rng(seed).standard_normal(shape, np.float32)
    smooth = signal.lfilter([1], [1, -memory], ndimage.gaussian_filter(noise, (0, cells, cells)), 0)
    return (smooth / smooth.std(axis=0)).astype(np.float32)


def rain_of(scores, means):
    """Skewed amounts with about these means, in the order of the normal scores."""
    return means * (-np.log(special.ndtr(-scores))) ** 0.6


def cru_file(folder, *, whole_globe=False, run=cru.RUN, variable="pre", months=1440):
    """Gzip of classic NetCDF, written month by month."""
    lat, lon = np.arange(-89.75, 90, 0.5), np.arange(-179.75, 180, 0.5)
    near = (lat > -21) & (lat < 1), (lon > -51) & (lon < -32)
    scores = fields(1, (months, near[0].sum(), near[1].sum()), 5, 0.4)
    if not whole_globe:
        lat, lon, near = lat[near[0]], lon[near[1]], [each[each] for each in near]
    rng, path = np.random.default_rng(2), folder / "cru.nc"
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.source = f"Run ID = {run}. SYNTHETIC values"
        dates = synthetic.months(1901, 2020)[:months] + pd.Timedelta(days=15)
        axes = {"lon": lon, "lat": lat, "time": (dates - pd.Timestamp("1900")).days}
        for name, values in axes.items():
            file.createDimension(name, None if name == "time" else len(values))
            file.createVariable(name, "f4", name)
        file["time"].setncatts({"units": "days since 1900-1-1", "calendar": "gregorian"})
        dims = ("time", "lat", "lon")
        file.createVariable(variable, "f4", dims, fill_value=9.96921e36).units = "mm/month"
        file.createVariable("stn", "i4", dims, fill_value=-999)
        for name, values in axes.items():
            file[name][:] = np.asarray(values)
        sea = np.add.outer(0 * lat, np.sin(np.deg2rad(3 * lon + 210))) < -0.1
        for month in range(months):
            rain = rng.exponential(70, sea.shape)
            rain[np.ix_(*near)] = rain_of(scores[month], SUMMER[month % 12])
            file[variable][month] = np.ma.array(rain.round(1), mask=sea)
            file["stn"][month] = np.ma.array(np.full(sea.shape, 8), mask=sea)
    with path.open("rb") as plain, gzip.open(f"{path}.gz", "wb", 1) as packed:
        shutil.copyfileobj(plain, packed, 2**22)
    path.unlink()
    return Path(f"{path}.gz")


def ana_reply(rows="", table="SerieHistorica"):
    return (
        '<?xml version="1.0" encoding="utf-8"?>\r\n<DataTable xmlns="http://MRCS/">\r\n'
        '<xs:schema id="NewDataSet" xmlns="" xmlns:xs="http://www.w3.org/2001/XMLSchema">'
        f'<xs:element name="{table}" /></xs:schema>\r\n'
        '<diffgr:diffgram xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1">\r\n'
        f'<DocumentElement xmlns="">\r\n{rows}</DocumentElement></diffgr:diffgram></DataTable>'
    ).encode()


def ana_error(text="Sem dados para esta estação no período solicitado!"):
    return Reply(ana_reply(f"<ErrorTable><Error>{text}</Error></ErrorTable>", "ErrorTable"))


@cache
def _ana_form(days, level, status):
    """A month whose rain all falls on the ninth. It is cached, so that the benchmark times us."""
    cells = {
        "EstacaoCodigo": "CODE",
        "NivelConsistencia": level,
        "DataHora": "DATE 00:00:00",
        "Total": "SUM",
        "TotalStatus": status,
        **{f"Chuva{day:02d}": "SUM" if day == 9 else 0 for day in range(1, days + 1)},
        **{f"Chuva{day:02d}Status": status for day in range(1, days + 1)},
    }
    lines = "".join(f"        <{tag}>{text}</{tag}>\r\n" for tag, text in cells.items())
    return f"<SerieHistorica>\r\n{lines}</SerieHistorica>\r\n"


def ana_month(code, date, total, level=1, status=1):
    form = _ana_form(date.days_in_month, level, status)
    when = f"{date.year}-{date.month:02d}-{date.day:02d}"
    return form.replace("CODE", str(int(code))).replace("DATE", when).replace("SUM", str(total))


def snirh_reply(series, name=""):
    lines = [
        "SNIRH - SISTEMA NACIONAL DE INFORMAÇÃO DE RECURSOS HÍDRICOS",
        "",
        f"DATA,{name},," if name else "DATA,",
        ",Precipitação mensal (mm),FLAG,",
        *(f"{date:%d/%m/%Y} 09:00,{amount:g},," for date, amount in series.items()),
        "",
        "(vc) Valor calculado",
        "",
        "Dados obtidos através do site http://snirh.apambiente.pt em 01/12/2026 09:40",
    ]
    return Reply("\r\n".join(lines).encode("latin-1"), headers={"Content-Type": "text/html"})


def gswp3_rain(first, lon):
    """A decade's days, in mm."""
    days = pd.date_range(f"{first}-01-01", f"{first + 9}-12-31")
    rng = np.random.default_rng([first, round(-4 * lon)])
    chance = 0.35 + 0.15 * np.cos(2 * np.pi * days.day_of_year / 365.25 + lon)
    return pd.Series((rng.random(len(days)) < chance) * rng.gamma(0.7, 10, len(days)), days)


def cutout(paths, lon, lat, errors=None):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        zipped.writestr("README.txt", "SYNTHETIC values")
        if errors:
            zipped.writestr("errors.json", json.dumps(errors))
        for path in paths:
            rain = gswp3_rain(int(path[-13:-9]), lon) / 86400
            coords = {"time": rain.index, "lat": [lat], "lon": [lon]}
            flux = xr.DataArray(rain.to_numpy("f4")[:, None, None], coords, name="pr")
            flux.attrs["units"] = "kg m-2 s-1"
            since = {"time": {"units": "days since 1860-01-01"}}
            content = flux.to_netcdf(engine="netcdf4", encoding=since)
            zipped.writestr(f"{Path(path).stem}_lon{lon}lat{lat}.nc4", bytes(content))
    return archive.getvalue()


def china_fields(step):
    """Monthly rain in mm a day, and a share of soil water that remembers it, over China's box."""
    coords = {
        "time": synthetic.months(1961, 2018),
        "lat": np.arange(era5.NORTH, era5.SOUTH - 0.1, -step),
        "lon": np.arange(era5.WEST, era5.EAST + 0.1, step),
    }
    shape = [len(each) for each in coords.values()]
    weather, other = (fields(seed, shape, 2.5 / step, 0.1) for seed in (3, 4))
    means = np.exp((coords["lon"] - 105) / 25 - (coords["lat"][:, None] - 35) / 14)
    season = np.roll(SUMMER, 4)[coords["time"].month - 1, None, None] / 40
    stored = signal.lfilter([0.5], [1, -0.7], weather + 0.5 * other, 0)
    rain, soil = rain_of(weather, season * means), 0.1 + 0.3 * special.ndtr(stored)
    return (xr.DataArray(each.astype("f4"), coords) for each in (rain, soil))


def era5_file(folder, step=1.0, change=lambda file: file):
    _, soil = china_fields(step)
    layers = xr.Dataset({f"swvl{i}": soil.assign_attrs(units="m**3 m**-3") for i in (1, 2, 3)})
    named = change(layers).rename(time="valid_time", lat="latitude", lon="longitude")
    named.assign_coords(number=0).to_netcdf(folder / "era5.nc")
    return folder / "era5.nc"


def cn051_file(folder):
    """What a user would bring: the rain of some 15,000 cells of 0.25°."""
    rain, _ = china_fields(0.25)
    land = outlines.territory((72, 17, 136, 55), (105, 35))
    inside = shapely.contains_xy(land, *np.meshgrid(rain["lon"], rain["lat"]))
    masked = rain.where(inside).sortby("lat").assign_attrs(units="mm/day").rename("pre")
    masked.to_netcdf(folder / "synthetic_CN05.1.nc", encoding={"pre": {"_FillValue": -9999}})
    return folder / "synthetic_CN05.1.nc"


class Providers:
    """A server for DRONELIB_PROVIDERS, as a context manager.

    `faults` lists (pattern, reply) pairs. The first whose pattern is in a request answers it, once.
    Its reply may be a function of the proper one. `lasting` has such pairs that answer every time,
    and `failing` has replies by the number of the request. A job of ISIMIP fails if it has more
    files than `most_paths`.
    """

    def __init__(self, folder, *, full=False):
        self.folder, self.full = folder, full
        self.faults, self.requests, self.jobs = [], [], {}
        self.lasting, self.failing, self.most_paths = [], {}, 32

    @cached_property
    def cru_file(self):
        return cru_file(self.folder, whole_globe=self.full)

    @cached_property
    def era5_file(self):
        return era5_file(self.folder, 0.25 if self.full else 1)

    @staticmethod
    def _at_gauges(listed, period, normals, **options):
        places = synthetic.sites(listed["lon"].to_numpy(), listed["lat"].to_numpy())
        time, rng = synthetic.months(*period), np.random.default_rng(5)
        rain = synthetic.monthly_rain(rng, time, places, normals, **options).clip(max=1500)
        table = rain.to_pandas().set_axis(listed.index, axis=1)
        year = time.year.to_numpy()[:, None]
        shut = listed.get("closed", np.nan * listed["opened"]).fillna(9999).to_numpy()
        is_open = (year >= listed["opened"].to_numpy()) & (year <= shut)
        return table.where(is_open & (rng.random(table.shape) > 0.02))

    @cached_property
    def ceara(self):
        return self._at_gauges(ana.gauges(), (1911, 2018), ceara.NORMALS, reach_km=900, memory=0.6)

    @cached_property
    def portugal(self):
        normals = [120, 105, 90, 75, 65, 30, 10, 12, 45, 95, 115, 130]
        return self._at_gauges(snirh.gauges(), (1918, 2018), normals)["1918-10":"2018-09"]

    def _ana(self, query):
        code = query["codEstacao"]
        series = self.ceara[code].dropna()[query["dataInicio"][-4:] : query["dataFim"][-4:]]
        if series.empty:
            return ana_error()
        rows = [ana_month(code, date, total) for date, total in series[::-1].items()]
        checked = series["1980":"1999"].items()
        rows += [ana_month(code, date, total, level=2) for date, total in checked]
        return Reply(ana_reply("".join(rows)))

    def _snirh(self, query):
        gauge = snirh.gauges().query(f"site == {query['sites']}").iloc[0]
        name = f"SYNTHETIC ({gauge['code']})" if gauge["opened"] % 2 else ""
        return snirh_reply(self.portugal[gauge.name].dropna(), name)

    def _isimip(self, path, body):
        if path.startswith("/api/v1/files"):
            names = [f"{isimip.PREFIX}gswp3_{y}_{y + 9}.nc4" for y in range(1901, 2011, 10)]
            listed = [{"path": name, "rights": {"short": "made up"}} for name in names]
            if "page" in path:
                return as_json({"next": None, "results": listed[10:]})
            return as_json({"next": f"{isimip.CATALOGUE}?page=2", "results": listed[:10]})
        if body:
            self.jobs[number := str(zlib.crc32(body))] = json.loads(body)
            job_url = f"{isimip.JOBS}/{number}"
            return as_json({"id": number, "job_url": job_url, "status": "queued", "meta": {}}, 201)
        number = re.search(r"\d{3,}", path)[0]
        if path.endswith(".zip"):
            west, east, south, north = self.jobs[number]["operations"][0]["bbox"]
            centre = round((west + east) / 2, 2), round((south + north) / 2, 2)
            return Reply(cutout(self.jobs[number]["paths"], *centre))
        if len(self.jobs[number]["paths"]) > self.most_paths:
            return as_json({"status": "failed"})
        file_url = f"{isimip.JOBS}/output/{number}.zip"
        return as_json({"status": "finished", "meta": {"errors": {}}, "file_url": file_url})

    def _cds(self, path, headers):
        if "catalogue" in path:
            return as_json({"messages": []})
        if headers.get("PRIVATE-TOKEN") != KEY:
            detail = f"{headers.get('PRIVATE-TOKEN')} is no key"
            return as_json({"title": "Authentication failed", "detail": detail}, 401)
        job = f"{era5.API}/retrieve/v1/jobs/7"
        if path.endswith("/results"):
            asset = {"href": "https://objects.example/7.nc", "file:size": 1}
            return as_json({"asset": {"value": asset}})
        if "/jobs/" in path:
            return as_json({"status": "successful", "links": [{"rel": "self", "href": job}]})
        return as_json({"status": "accepted", "links": [{"rel": "monitor", "href": job}]})

    def _proper(self, host, path, headers, body):
        query = {name: values[0] for name, values in parse_qs(urlsplit(path).query).items()}
        match host:
            case "crudata.uea.ac.uk":
                return Reply(self.cru_file)
            case "telemetriaws1.ana.gov.br":
                return self._ana(query)
            case "snirh.apambiente.pt":
                return self._snirh(query)
            case "data.isimip.org" | "files.isimip.org":
                return self._isimip(path, body)
            case "cds.climate.copernicus.eu":
                return self._cds(path, headers)
            case "objects.example":
                return Reply(self.era5_file)
            case "pinned.example":
                return Reply(path.encode() * 500)
        return Reply(status=404)

    def answer(self, target, headers, body):
        self.requests.append((target, dict(headers)))
        host, slash, path = target[1:].partition("/")
        fault = next((pair for pair in self.faults if re.search(pair[0], target)), None)
        if fault:
            self.faults.remove(fault)
        fault = fault or next((pair for pair in self.lasting if re.search(pair[0], target)), None)
        reply = fault[1] if fault else self.failing.get(len(self.requests), lambda proper: proper)
        return reply(self._proper(host, slash + path, headers, body)) if callable(reply) else reply

    def asked(self, pattern):
        """The headers of each request so far that has this pattern."""
        return [headers for target, headers in self.requests if re.search(pattern, target)]

    def __enter__(self):
        self.server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self.server.providers = self
        self.address = f"http://127.0.0.1:{self.server.server_port}"
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.server.shutdown()
        self.server.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        reply = self.server.providers.answer(self.path, self.headers, sent)
        if reply is None:  # hang up without a word
            return
        body = reply.body.read_bytes() if isinstance(reply.body, Path) else reply.body
        status, headers = reply.status, dict(reply.headers)
        asked = re.match(r"bytes=(\d+)-", self.headers.get("Range", ""))
        if asked and isinstance(reply.body, Path):
            headers["Content-Range"] = f"bytes {asked[1]}-{len(body) - 1}/{len(body)}"
            body = body[int(asked[1]) :]
            status = 206 if body else 416
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: reply.cut_at])

    do_POST = do_GET

    def log_message(self, *_):
        pass
