"""The layers of a map file as GeoJSON features, through pyogrio and one driver of GDAL's.

Other drivers open whatever a file names, be it a path, an address or a program, so they are unloaded first.
"""

import contextlib
import importlib
import json
import math
import re
import sqlite3
import struct
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

Shape = dict[str, Any]

_POINT, _LINE, _POLYGON, _TRIANGLE = 1, 2, 3, 17  # In well-known binary. The other types are collections.
_HAS_HEIGHT = 0x80000000  # GDAL's flag in a geometry's type.
_PLAIN_SQL = re.compile(
    r"CREATE (TABLE|(UNIQUE )?INDEX|TRIGGER)\b.*"  # Triggers run only when something is written.
    r'|CREATE VIRTUAL TABLE ("([^"]|"")+"|\'[^\']+\'|\[[^]]+]|\w+) USING rtree ?\([\w\s,]+\)\s*',  # The spatial index.
    re.I | re.S,
)
# How a coordinate system names a file of shifts. Web Mercator's usual definition has the empty one, "@null".
_NAMES_A_FILE = re.compile(
    r"(grids|init|file|model)\s*=(?!@null[\s\"])|PARAMETERFILE|PROJ4_GRIDS|GEOIDMODEL|PROJ-based|\"PROJ |Dataset_"
    r"|\A\s*[{+]",
    re.I,
)
_SHRINKING = 1000  # Degrees that are taken for metres or feet shrink at least 100,000-fold.
# Every way is a line, and all tags are in one field. GDAL's own settings drop some tags and turn rings into areas.
_OSM_SETTINGS = """[general]
report_all_ways=yes
tags_format=json
[points]
osm_id=yes
other_tags=no
all_tags=yes
[lines]
osm_id=yes
other_tags=no
all_tags=yes
"""


def read(most_bytes: int, driver: str, names: list[str], encodings: list[str | None]) -> list[dict[str, Any]]:
    """For each layer its `name`, its `features`, and whether they are `on_globe`. A layer of areas has no features."""
    for slow in ("pandas", "geopandas", "pyarrow", "pyproj", "shapely"):
        sys.modules[slow] = None  # type: ignore[assignment]  # pyogrio would import each, and needs none here.
    import pyogrio

    for path in Path().glob("*.prj"):
        _check_system(path.read_text("latin-1"))
    if driver == "GPKG":
        _check_database(names[0])
    everything = set(pyogrio.list_drivers())
    _allow_only(driver, everything)
    pyogrio.set_gdal_config_options({"SHAPE_RESTORE_SHX": True})  # The index is made again, so it may be missing.
    layers = [layer for name, code in zip(names, encodings, strict=True) for layer in _layers(name, driver, code)]
    _allow_only("GeoJSON", everything)
    for layer in layers:
        system = layer.pop("system")
        layer["on_globe"] = system == "EPSG:4326" or (system is not None and _to_degrees(layer["features"], system))
    return layers


def _allow_only(driver: str, everything: set[str]) -> None:
    import pyogrio

    pyogrio.set_gdal_config_options({"GDAL_SKIP": ",".join(everything - {driver})})
    importlib.reload(pyogrio.core)  # It registers the drivers again, and GDAL then unloads those to skip.
    if set(pyogrio.list_drivers()) != {driver}:
        raise PermissionError(f"This pyogrio cannot be limited to its {driver} driver, so the file was not opened.")


def _check_system(definition: str) -> None:
    if _NAMES_A_FILE.search(definition):
        raise PermissionError(
            "The map's coordinate system names another file, which is not opened. Export the layer in EPSG:4326."
        )


def _check_database(name: str) -> None:
    """Views, virtual tables and computed columns run code when they are read, and some of that can open files."""
    advice = "which is not run. Export its layers to a new GeoPackage."
    with contextlib.closing(sqlite3.connect(f"file:{name}?immutable=1", uri=True)) as database:
        database.text_factory = lambda data: data.decode(errors="replace")
        database.execute("PRAGMA trusted_schema = OFF")
        parts = database.execute("SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
        for _, part, sql in parts:
            if not _PLAIN_SQL.fullmatch(sql):
                raise PermissionError(f"The GeoPackage has the view or virtual table {part[:50]!r}, {advice}")
        for kind, part, _ in parts:
            computed = "SELECT name FROM pragma_table_xinfo(?) WHERE hidden = 2"
            if kind == "table" and (column := database.execute(computed, [part]).fetchone()):
                raise PermissionError(f"The GeoPackage has the computed column {column[0][:50]!r}, {advice}")
        systems = database.execute("SELECT * FROM gpkg_spatial_ref_sys")
        for row in systems:
            for (heading, *_), cell in zip(systems.description, row, strict=True):
                if heading.lower().startswith("definition"):
                    _check_system(cell.decode("latin-1") if isinstance(cell, bytes) else str(cell))


def _layers(name: str, driver: str, encoding: str | None) -> Iterator[dict[str, Any]]:
    import pyogrio.raw

    options: dict[str, Any] = {}
    if driver == "OSM":
        Path("osm.ini").write_text(_OSM_SETTINGS)
        # GDAL's own index of nodes needs them in the order of their ids.
        options = {"CONFIG_FILE": "osm.ini", "USE_CUSTOM_INDEXING": "NO"}
    for layer, kind in [("points", "Point"), ("lines", "LineString")] if options else pyogrio.list_layers(name):
        if kind is None or "Polygon" in kind:
            yield {"name": layer, "features": [], "system": None}
            continue
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            about, ids, shapes, columns = pyogrio.raw.read(
                name, layer=layer, encoding=encoding, return_fids=True, datetime_as_string=True, **options
            )
        for warning in warned:
            if "parsed incompletely" in str(warning.message):  # GDAL has taken 1,5 for 1, or a word for 0.
                raise ValueError(warning.message)
        headings = about["fields"].tolist()
        cells = [_cells(column, str(declared)) for column, declared in zip(columns, about["dtypes"], strict=True)]
        features = [
            {
                "type": "Feature",
                "id": number,
                "geometry": shape and _shape(shape, 0)[0],
                "properties": {heading: cell for heading, cell in zip(headings, row, strict=True) if cell is not None},
            }
            for number, shape, *row in zip(ids.tolist(), shapes, *cells, strict=True)
        ]
        yield {"name": layer, "features": features, "system": about["crs"]}


def _cells(column: Any, declared: str) -> list[Any]:
    """A column of whole numbers or flags arrives as decimals if it has a blank."""

    def plain(value: Any) -> Any:
        if isinstance(value, float):
            if math.isnan(value):
                return None
            if declared == "bool":
                return bool(value)
            if declared == "float32":
                value = float(str(np.float32(value)))  # 0.1, and not 0.10000000149.
            return int(value) if value.is_integer() and abs(value) <= 2**53 else value
        if isinstance(value, np.ndarray):
            return value.tolist()
        return None if isinstance(value, bytes) else value

    return list(map(plain, column.tolist()))


def _shape(data: bytes, start: int) -> tuple[Shape, int]:
    """A geometry in well-known binary, and where it ends. pyogrio has made curves straight, and dropped measures."""
    order = "<" if data[start] else ">"
    (code,) = struct.unpack_from(f"{order}I", data, start + 1)
    thousands, kind = divmod(code & ~_HAS_HEIGHT, 1000)  # The standard adds 1000 for heights instead.
    width, start = 3 if code & _HAS_HEIGHT or thousands else 2, start + 5
    if kind == _POINT:
        point = list(struct.unpack_from(f"{order}{width}d", data, start))
        return {"type": "Empty"} if math.isnan(point[0]) else {"type": "Point", "coordinates": point}, start + 8 * width
    (count,), start = struct.unpack_from(f"{order}I", data, start), start + 4
    if kind == _LINE:
        points = np.frombuffer(data, f"{order}f8", count * width, start).reshape(-1, width)
        return {"type": "LineString", "coordinates": points.tolist()}, start + points.nbytes
    if kind in (_POLYGON, _TRIANGLE):
        for _ in range(count):
            start += 4 + 8 * width * struct.unpack_from(f"{order}I", data, start)[0]
        return {"type": "Polygon"}, start
    parts = []
    for _ in range(count):
        part, start = _shape(data, start)
        parts.append(part)
    return {"type": "GeometryCollection", "geometries": parts}, start


def _positions(shape: Shape | None) -> Iterator[list[float]]:
    if shape and shape["type"] == "Point":
        yield shape["coordinates"]
    elif shape:
        yield from shape.get("coordinates", ())
        for part in shape.get("geometries", ()):
            yield from _positions(part)


def _to_degrees(features: list[Shape], system: str) -> bool:
    """Change the positions to longitude and latitude, if the system fits them. Equal ones stay equal."""
    import pyogrio.raw

    positions = [position for feature in features for position in _positions(feature["geometry"])]
    if not positions:
        return False
    given, places = np.unique(np.array([position[:2] for position in positions]), axis=0, return_inverse=True)
    line = struct.pack("<BII", 1, 2, len(given)) + given.astype("<f8").tobytes()
    try:
        # pyogrio cannot transform by itself. But standard GeoJSON is in degrees, so GDAL does when it writes that.
        Path("degrees.json").unlink(missing_ok=True)
        pyogrio.raw.write(
            "degrees.json",
            np.array([line], dtype=object),
            [],
            [],
            driver="GeoJSON",
            geometry_type="LineString",
            crs=system,
            layer_options={"RFC7946": "YES", "WRAPDATELINE": "NO", "COORDINATE_PRECISION": "12"},
        )
        degrees = np.array(json.loads(Path("degrees.json").read_bytes())["features"][0]["geometry"]["coordinates"])
    except (RuntimeError, LookupError, TypeError, ValueError):  # A local grid, or positions outside the system's area.
        return False
    if degrees.shape != given.shape or not (np.abs(degrees) <= (360, 90)).all():
        return False
    if (np.abs(given) <= (180, 90)).all() and np.ptp(given, axis=0).max() > _SHRINKING * np.ptp(degrees, axis=0).max():
        return False  # Degrees under the name of a projection. They would all fall on a few centimetres.
    for position, point in zip(positions, degrees[places.ravel()].tolist(), strict=True):
        position[:2] = point
    return True
