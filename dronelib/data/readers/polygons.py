"""Named polygons in degrees, from GeoJSON, a shapefile, or a zip of one."""

import io
import json
import struct
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyproj
import shapefile
import shapely

MAX_BYTES = 256 * 2**20
NAMES = ("name", "nome", "nombre")
PARTS = (".shp", ".dbf", ".prj", ".cpg")


def _parts(path: Path) -> dict[str, bytes]:
    """The files of one shapefile, by their suffix."""
    if path.suffix.lower() == ".shp":
        files = [each for each in path.parent.iterdir() if each.stem == path.stem]
        return {
            each.suffix.lower(): each.read_bytes() for each in files if each.suffix.lower() in PARTS
        }
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise ValueError(f"it unpacks to over {MAX_BYTES // 2**20} MB")
        names = [name for name in archive.namelist() if not Path(name).name.startswith(".")]
        stems = [name[:-4] for name in names if name.lower().endswith(".shp")]
        if len(stems) != 1:
            raise ValueError(f"it holds {len(stems)} .shp files, where one is needed")
        return {name[-4:].lower(): archive.read(name) for name in names if name[:-4] == stems[0]}


def _shapefile(path: Path) -> tuple[list[dict[str, Any]], pyproj.CRS | None]:
    parts = _parts(path)
    crs = pyproj.CRS.from_wkt(parts[".prj"].decode("latin-1")) if ".prj" in parts else None
    shapes = shapefile.Reader(shp=io.BytesIO(parts[".shp"])).shapes()
    records: list[dict[str, Any]] = [{}] * len(shapes)
    for encoding in ("cp1252", "utf-8"):  # the last that fits wins, and the .dbf may be absent
        with suppress(KeyError, UnicodeError, shapefile.ShapefileException):
            table = shapefile.Reader(dbf=io.BytesIO(parts[".dbf"]), encoding=encoding)
            records = [record.as_dict() for record in table.records()]
    pairs = zip(shapes, records, strict=True)
    return [{"geometry": shape, "properties": record} for shape, record in pairs], crs


def _features(path: Path) -> tuple[list[dict[str, Any]], pyproj.CRS | None]:
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"it holds over {MAX_BYTES // 2**20} MB")
    if path.suffix.lower() in (".shp", ".zip"):
        return _shapefile(path)
    content = json.loads(path.read_bytes())
    return content.get("features", [content]), None


def read(path: Path) -> dict[str, shapely.Geometry]:
    """The polygons by their `name` property, or else their number."""
    shapes: dict[str, shapely.Geometry] = {}
    try:
        features, crs = _features(path)
        for number, feature in enumerate(features, 1):
            properties = {
                key.lower(): value for key, value in (feature.get("properties") or {}).items()
            }
            name = str(next(filter(None, map(properties.get, NAMES)), f"region {number}"))
            shape = shapely.geometry.shape(feature.get("geometry", feature))
            if crs:
                degrees = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
                shape = shapely.transform(shape, degrees.transform, interleaved=False)
            shape = shapely.make_valid(shape)
            shapes[name] = shape.union(shapes[name]) if name in shapes else shape
    except (
        *(ValueError, TypeError, LookupError, AttributeError, RuntimeError, struct.error),
        *(shapely.errors.ShapelyError, shapefile.ShapefileException, zipfile.BadZipFile),
    ) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)[:200]
        raise ValueError(
            f"{path.name} is not GeoJSON or a whole shapefile ({cause}). Export the polygons "
            "again, simplified if they are large."
        ) from error
    if not shapes or any(
        shape.area == 0 or not np.abs(shape.bounds).max() <= 360 for shape in shapes.values()
    ):
        raise ValueError(
            f"{path.name} must hold polygons in degrees of longitude and latitude (EPSG:4326), or "
            "be a shapefile with its .prj."
        )
    return shapes


def as_geojson(shapes: dict[str, shapely.Geometry]) -> str:
    """What `read` reads back."""
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shapely.geometry.mapping(x)}
        for name, x in shapes.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})
