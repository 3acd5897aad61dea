"""Shapefiles: shapes in a .shp, their columns in a .dbf, and other files of the same name. They travel as one zip."""

import codecs
import os
import re
import struct
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from ...errors import LoadError
from ...phrases import listed, quoted
from ..decoding import decode
from ..drafting.columns.headings import completed
from ..drafting.draft import Draft, Format
from ..foreign import SHAPEFILE_PART
from ..packing import is_paperwork, map_members, member_names, open_zip, unpacking, zipped
from ..source import Source
from .gdal import gdal_layers
from .layers import Layer, read_layers

_READ = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_PART = re.compile(r"\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|qml|fix|shp\.xml)$", re.I)
_SHAPES = b"\0\0\x27\x0a"
_UNSTATED_LANGUAGES = (b"\0", b"\x57")  # At byte 29 of a .dbf. The second means whatever the writer's Windows used.
_LONGEST_HEADING = 10  # In a .dbf.
_AS_BYTES = "ISO-8859-1"  # It has a character for each byte, so the text can be decoded here.


def with_siblings(source: Source, path: Path) -> Source:
    """A part of a shapefile that was read from this path, together with its other parts. Any other file as it is."""
    if path.suffix.lower() not in _READ:
        return source
    try:
        parts = [each for each in path.parent.iterdir() if each.stem == path.stem and each.suffix.lower() in _READ]
        if not any(each.suffix.lower() == ".shp" for each in parts):
            return source
        source.limits.check_bytes(sum(each.stat().st_size for each in parts))
        stem = PurePosixPath(source.name).stem
        return replace(source, data=zipped((stem + each.suffix, each.read_bytes()) for each in parts))
    except OSError as error:
        raise LoadError(f"{error.filename}: {error.strerror}") from None


def without_further_parts(locations: Sequence[Any]) -> list[Any]:
    """Any one part brings its whole shapefile, so naming a second must not double its lines."""
    kept, seen = [], set[Path]()
    for location in locations:
        if isinstance(location, str | os.PathLike) and Path(location).suffix.lower() in _READ:
            whole = Path(location).absolute().with_suffix("")
            if whole in seen:
                continue
            seen.add(whole)
        kept.append(location)
    return kept


def is_part(source: Source) -> bool:
    return bool(_PART.search(source.name))


def gathered(sources: Sequence[Source]) -> list[Source]:
    """Files that were sent together, with the parts of all shapefiles made into one, which takes the first's place."""
    parts = [source for source in sources if is_part(source)]
    shapes = [source for source in parts if source.suffix == ".shp" and source.data.startswith(_SHAPES)]
    if not shapes:
        return list(sources)
    files = {part.name: part.data for part in parts}
    if clash := next((part.name for part in parts if files[part.name] != part.data), None):
        raise LoadError(f"Two different files are called {quoted(clash)}. Rename the parts of one shapefile.")
    whole = replace(parts[0], name=shapes[0].name, data=zipped(files.items()))
    return [whole if each is parts[0] else each for each in sources if each is parts[0] or not is_part(each)]


def read(source: Source, draft: Draft) -> None:
    if not (shapes := map_members(source, ".shp")):
        raise LoadError(SHAPEFILE_PART)
    members, archive = {name.lower(): name for name in member_names(source)}, open_zip(source)
    files, encodings, declared = dict[str, bytes](), dict[str, str | None](), list[str | None]()
    for place, name in enumerate(shapes):
        with unpacking():
            own = {end: archive.read(members[key]) for end in _READ if (key := name[:-4].lower() + end) in members}
        _check_parts(name, own)
        declared.append(source.choices.encoding or _code_page(own.get(".cpg", b"")))
        by_language = not declared[-1] and own[".dbf"][29:30] not in _UNSTATED_LANGUAGES
        encodings[f"{place}.shp"] = None if by_language else _AS_BYTES
        files |= {f"{place}{end}": data for end, data in own.items() if end != ".cpg"}
    layers = gdal_layers("ESRI Shapefile", files, source.limits, encodings)
    for layer, name, as_read, encoding in zip(layers, shapes, encodings.values(), declared, strict=True):
        layer.name = PurePosixPath(name).stem
        for feature in layer.features:
            feature["id"] = None  # A row's number changes whenever the file is edited.
        if as_read:
            _decode(layer, encoding, draft.notes)
        _complete_headings(layer, draft.notes)
    if others := [name for name in members.values() if not (_PART.search(name) or is_paperwork(name))]:
        draft.notes.append(f"Only the shapefiles in the zip were read, and not {listed([*map(quoted, others[:5])])}.")
    read_layers(layers, draft)


def _check_parts(name: str, parts: dict[str, bytes]) -> None:
    """GDAL reads what it can of parts that are cut off or do not belong together."""
    shapes, table = parts[".shp"], parts.get(".dbf")
    if table is None:
        raise LoadError(f"{quoted(name)} came without its .dbf, which has the lines' names and states. Give both.")
    if len(shapes) < 100 or not shapes.startswith(_SHAPES) or 2 * int.from_bytes(shapes[24:28]) > len(shapes):
        raise LoadError(f"The shapefile {quoted(name)} is cut off or damaged.")
    rows, head, width = struct.unpack_from("<IHH", table.ljust(12, b"\xff"), 4)
    if head + rows * width > len(table):
        raise LoadError(f"The .dbf of {quoted(name)} is cut off or damaged.")
    if (index := parts.get(".shx")) is not None:
        count = (len(index) - 100) // 8
    else:
        count, start = 0, 100
        while start < 2 * int.from_bytes(shapes[24:28]):
            count, start = count + 1, start + 8 + 2 * int.from_bytes(shapes[start + 4 : start + 8])
    if count != rows:
        raise LoadError(f"The parts of {quoted(name)} do not fit: it has {max(count, 0):,} shapes and {rows:,} rows.")


def _complete_headings(layer: Layer, notes: list[str]) -> None:
    """Otherwise out_of_service, which a .dbf cuts to out_of_ser, would turn nothing off."""
    headings = dict.fromkeys(heading for feature in layer.features for heading in feature["properties"])
    for heading in headings:
        if len(heading) == _LONGEST_HEADING and (whole := completed(heading)) != heading:
            notes.append(f"A shapefile cuts headings short, so {quoted(heading)} was read as {quoted(whole)}.")
            for feature in layer.features:
                if heading in feature["properties"]:
                    feature["properties"][whole] = feature["properties"].pop(heading)


def _code_page(text: bytes) -> str | None:
    """A .cpg says UTF-8, 1252, ANSI 1251 or 88591, among others."""
    name = text[:40].decode("ascii", "ignore").strip()
    if iso := re.fullmatch(r"(?:ISO)?[ -]?8859[ -]?(\d+)", name, re.I):
        name = f"iso-8859-{iso[1]}"
    elif page := re.fullmatch(r"(?:ANSI|OEM)? ?(\d+)", name, re.I):
        name = f"cp{page[1]}"
    try:
        b" ".decode(name)
    except (LookupError, ValueError):
        return None
    return name


def _decode(layer: Layer, encoding: str | None, notes: list[str]) -> None:
    def text(value: str) -> str:
        if value.isascii():
            return value
        data = value.encode(_AS_BYTES)
        if not encoding:
            guesses = list[str]()
            decoded = decode(data + b"\n", None, guesses)[:-1]
            notes.extend(guess for guess in guesses if guess not in notes)
            return decoded
        try:
            decoder = codecs.getincrementaldecoder(encoding)()
            # A column has a width in bytes, which may end within a character.
            return decoder.decode(data) + ("\ufffd" if decoder.getstate()[0] else "")
        except ValueError:
            raise LoadError(f"The text of {quoted(layer.name)} is not in {encoding}. Set the encoding.") from None

    if encoding:
        decode(b"    ", encoding, notes)  # Refuses a name that is no encoding.
    for feature in layer.features:
        cells = feature["properties"].items()
        feature["properties"] = {text(key): text(cell) if isinstance(cell, str) else cell for key, cell in cells}


FORMAT = Format("a shapefile", (), lambda source: map_members(source, ".shp"), read)
