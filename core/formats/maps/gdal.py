"""The way to GDAL, which is an optional install."""

from collections.abc import Mapping
from importlib.util import find_spec

from ...errors import LoadError
from ..limits import SizeLimits
from ..native import read_apart
from .layers import Layer

_KINDS = {"ESRI Shapefile": "shapefile", "GPKG": "GeoPackage", "OSM": "PBF file"}


def gdal_layers(
    driver: str, files: Mapping[str, bytes], limits: SizeLimits, encodings: Mapping[str, str | None] | None = None
) -> list[Layer]:
    """`encodings` has the names of the files to open, if that is not all of them. None leaves an encoding to GDAL."""
    if not find_spec("pyogrio"):
        raise LoadError(
            f"A {_KINDS[driver]} is read with pyogrio, which is not installed. In Weaklink's folder, run "
            '`pip install ".[geo]"` with the pip that installed it (after run.py, the one in .venv). '
            "Or export the lines as GeoJSON."
        )
    opened = encodings or dict.fromkeys(files)
    options = {"driver": driver, "names": list(opened), "encodings": list(opened.values())}
    return [Layer(**layer) for layer in read_apart("with_gdal.py", files, options, limits, _KINDS[driver])]
