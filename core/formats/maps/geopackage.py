"""GeoPackage: an SQLite database with a table for each layer."""

from ...errors import LoadError
from ..drafting.draft import Draft, Format
from ..source import Source
from .gdal import gdal_layers
from .layers import read_layers

_SQLITE = b"SQLite format 3\0"
_APPLICATIONS = (b"GPKG", b"GP10", b"GP11")  # At byte 68 of the database's header.


def read(source: Source, draft: Draft) -> None:
    if not source.data.startswith(_SQLITE):
        raise LoadError("This is not a GeoPackage.")
    layers = gdal_layers("GPKG", {"map.gpkg": source.data}, source.limits)
    for layer in layers:
        for feature in layer.features:  # Each layer counts its rows from 1.
            feature["id"] = f"{layer.name}/{feature['id']}"
    read_layers(layers, draft)


def _recognises(source: Source) -> bool:
    return source.data.startswith(_SQLITE) and (source.data[68:72] in _APPLICATIONS or source.suffix == ".gpkg")


FORMAT = Format("a GeoPackage", (), _recognises, read)
