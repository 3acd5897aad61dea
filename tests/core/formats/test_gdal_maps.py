"""Shapefile, GeoPackage and PBF. Each reading starts a process, so a test checks as much as it can with one."""

import contextlib
import itertools
import math
import sqlite3
import struct
import zlib

import numpy as np
import pytest

from tests.core.formats.test_maps import MEANINGS, ROAD, osm, way, zipped
from weaklink.core import LoadError, load
from weaklink.core.formats import read_network
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.maps.gdal import gdal_layers
from weaklink.core.formats.source import Source

raw = pytest.importorskip("pyogrio.raw")
PATH = [[(8, 50), (9, 50)], [(9, 50), (9, 51)]]


def binary(shape):
    if isinstance(shape, tuple):
        return struct.pack("<BI2d", 1, 1, *shape)
    if isinstance(shape[0], list):
        return struct.pack("<BII", 1, 5, len(shape)) + b"".join(map(binary, shape))
    return struct.pack("<BII", 1, 1002 if len(shape[0]) == 3 else 2, len(shape)) + np.array(shape, "<f8").tobytes()


def write(path, shapes, columns=None, crs="EPSG:4326", **options):
    cells = [np.array(each, dtype=object if isinstance(each[0], str) else None) for each in (columns or {}).values()]
    geometry = np.array(list(map(binary, shapes)), dtype=object)
    raw.write(path, geometry, cells, list(columns or {}), crs=crs, geometry_type="Unknown", **options)
    return path


def parts(folder, *without):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix not in without}


def mercator(longitude, latitude):
    return 6378137 * math.radians(longitude), 6378137 * math.asinh(math.tan(math.radians(latitude)))


@pytest.mark.parametrize("name", ["lines.gpkg", "shapefile.zip"])
def test_the_samples_are_the_network_that_their_kml_is(name):
    network, expected = load(MEANINGS / name), load(MEANINGS / "lines.kml")
    assert (network.ids, network.link_ids, network.geographic) == (expected.ids, expected.link_ids, True)


def test_a_geopackage_joins_layers_in_different_systems_and_keeps_their_columns(tmp_path):
    path = tmp_path / "town.gpkg"
    mains = [[mercator(*point) for point in line] for line in [*PATH, [(8, 50), (9, 51)]]]
    columns = {
        "in_service": [True, True, False],
        "mw": np.array([0.1, 2, 3], np.float32),
        "year": [1990, 0, 1],
    }
    blanks = [None, None, np.array([False, True, False])]
    write(path, mains, columns, "EPSG:3857", layer="mains", field_mask=blanks)
    write(path, [[(9, 51, 3), (10, 51, 4)], [[(10, 51), (11, 51)], [(11, 51), (12, 51)]]], layer="spurs")
    write(path, [(8, 50)], {"name": ["Wörks"]}, layer="sites")
    network = load(path, sheet="all")
    assert network.labels == ("Wörks", "9,50", "9,51", "10,51", "11,51", "12,51")
    assert network.link_ids == ("mains/1", "mains/2", "spurs/1", "spurs/2:1", "spurs/2:2")
    assert [tuple(network.link_attributes[name])[:2] for name in ("mw", "year")] == [("0.1", "2"), ("1990", "")]


@pytest.mark.parametrize("crs", ["EPSG:32632", 'LOCAL_CS["Works",UNIT["metre",1]]', None])
def test_positions_that_fit_no_system_stay_as_they_are(tmp_path, crs):
    write(tmp_path / "a.shp", [[(8, 50), (8.001, 50)], [(8.002, 50), (8.003, 50)]], crs=crs or "EPSG:4326")
    network = load(zipped(parts(tmp_path, ".shx", *[".prj"] * (not crs))))
    assert (network.ids, network.geographic) == (("8,50", "8.001,50", "8.002,50", "8.003,50"), False)


def test_each_shapefile_in_a_zip_has_its_own_encoding(tmp_path):
    cases = [("Łódź", "UTF-8", None), ("Sœur", "CP1252", None), ("Тверь", "CP1251", "ANSI 1251"), ("Тула", "CP866", "")]
    for place, (name, encoding, declared) in enumerate(cases):
        path = write(tmp_path / f"{place}.shp", [[(place, 0), (place + 1, 0)]], {"name": [name]}, encoding=encoding)
        path.with_suffix(".cpg").write_text(declared or "")
    table = (tmp_path / "3.dbf").read_bytes()
    (tmp_path / "3.dbf").write_bytes(table[:29] + b"\x26" + table[30:])  # dBASE's number for code page 866.
    files = {f"Town/{name.upper()}": data for name, data in parts(tmp_path).items()} | {"__MACOSX/._0.shp": "x"}
    assert set(load(zipped(files), sheet="all").link_ids) == {name for name, _, _ in cases}


def test_a_chosen_encoding_overrules_a_wrong_one(tmp_path):
    write(tmp_path / "a.shp", PATH, {"name": ["東京", "大阪"]}, encoding="CP932")
    (tmp_path / "a.cpg").write_text("UTF-8")
    with pytest.raises(LoadError, match=r"not in UTF-8\. Set the encoding"):
        load(zipped(parts(tmp_path)))
    assert load(zipped(parts(tmp_path)), encoding="cp932").link_ids == ("東京", "大阪")


def test_the_parts_of_a_shapefile_are_found_beside_it_or_among_the_uploads(tmp_path):
    path = write(tmp_path / "pipes.shp", PATH, {"name": ["a", "b"]})
    write(tmp_path / "sites.shp", [(8, 50)], {"name": ["Works"]})
    alone = load(path, also=path.with_suffix(".dbf"))
    assert (alone.name, alone.link_ids, alone.labels[0]) == ("pipes.shp", ("a", "b"), "8,50")
    first, *others = (Source(name, data) for name, data in sorted(parts(tmp_path).items()))
    together = read_network(first, None, others)
    assert (together.name, together.link_ids, together.labels[0]) == ("pipes.shp", ("a", "b"), "Works")


def test_a_heading_that_was_cut_short_still_turns_links_off(tmp_path):
    columns = {"out_of_ser": [0, 1], "number_of_": [3, 3], "constructi": [1, 0]}
    network = load(write(tmp_path / "a.shp", PATH, {"name": ["a", "b"], **columns}))
    assert network.link_ids == ("a",)
    assert {"number_of_", "constructi"} <= network.link_attributes.keys()


def test_two_uploads_of_one_name_are_refused(tmp_path):
    one, other = (write(tmp_path / f"{n}.shp", [line]).read_bytes() for n, line in enumerate(PATH))
    with pytest.raises(LoadError, match="Two different files"):
        read_network(Source("a.shp", one), None, [Source("a.shp", other)])


def test_parts_that_are_missing_or_cut_off_are_refused(tmp_path):
    write(tmp_path / "b.shp", PATH[:1], {"name": ["a"]})
    other = (tmp_path / "b.dbf").read_bytes()
    write(tmp_path / "a.shp", PATH, {"name": ["a", "b"]})
    whole = {name: data for name, data in parts(tmp_path).items() if name.startswith("a.")}
    for change, cause in [
        ({"a.dbf": None}, "without its .dbf"),
        ({"a.shp": whole["a.shp"][:-8]}, "cut off"),
        ({"a.dbf": whole["a.dbf"][:-8]}, "cut off"),
        ({"a.dbf": other}, "2 shapes and 1 rows"),
        ({"a.dbf": other, "a.shx": None}, "2 shapes and 1 rows"),
    ]:
        with pytest.raises(LoadError, match=cause):
            load(zipped({name: data for name, data in (whole | change).items() if data}))


def test_no_other_driver_reads_a_file_that_is_named(tmp_path):
    other = write(tmp_path / "other.gpkg", PATH)
    pointer = f"<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>"
    pointer = f"{pointer}</OGRVRTDataSource>".encode()
    (tmp_path / "pointer.pbf").write_bytes(pointer)
    assert len(raw.read(tmp_path / "pointer.pbf")[2]) == 2  # GDAL as it comes does follow it.
    with pytest.raises(LoadError, match="not recognized"):
        gdal_layers("ESRI Shapefile", {"map.pbf": pointer}, SizeLimits())
    for name in ("shapefile", "gpkg", "pbf", "kml", "osm", None):
        with pytest.raises(LoadError):
            load(pointer, format=name)


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("CREATE VIEW again AS SELECT * FROM lines", "view or virtual table 'again'"),
        (
            "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
            "('table', 'v', 'v', 0, 'CREATE VIRTUAL TABLE v /* USING rtree(a) */ USING VirtualOGR(\"other.shp\")')",
            "view or virtual table 'v'",
        ),
        ("ALTER TABLE lines ADD twice AS (2 * fid)", "computed column 'twice'"),
        ('UPDATE gpkg_spatial_ref_sys SET definition = \'A[EXTENSION["PROJ4","+init=./x:1"]]\'', "another file"),
    ],
)
def test_a_geopackage_that_could_open_other_files_is_refused(tmp_path, sql, cause):
    (path := tmp_path / "a.gpkg").write_bytes((MEANINGS / "lines.gpkg").read_bytes())
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(sql)
    with pytest.raises(LoadError, match=cause):
        load(path)


def test_a_map_that_unpacks_to_too_much_is_refused(tmp_path):
    write(tmp_path / "a.shp", [[(n / 7, n / 9) for n in range(5000)]])
    with pytest.raises(LoadError, match="unpacks to more than"):
        read_network(Source("a.zip", zipped(parts(tmp_path)), limits=SizeLimits(bytes=100_000)))


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def field(number, value):
    """Of a protocol buffer."""
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def steps(numbers):
    changes = (b - a for a, b in itertools.pairwise([0, *numbers]))
    return b"".join(varint(2 * change if change >= 0 else -2 * change - 1) for change in changes)


def pbf(ways):
    """With the same nine nodes as `osm`."""
    words = ["", *{word: 0 for _, _, tags in ways for pair in tags.items() for word in pair}]
    ids = range(1, 10)
    nodes = field(1, steps(ids)) + field(8, steps(n % 2 * 10**7 for n in ids)) + field(9, steps(n * 10**7 for n in ids))
    records = [
        field(1, number)
        + field(2, bytes(map(words.index, tags)))
        + field(3, bytes(map(words.index, tags.values())))
        + field(8, steps(route))
        for number, route, tags in ways
    ]
    table = field(1, b"".join(field(1, word.encode()) for word in words))
    groups = field(2, field(2, nodes)) + field(2, b"".join(field(3, record) for record in records))
    data = b""
    for kind, block in [(b"OSMHeader", field(4, b"OsmSchema-V0.6")), (b"OSMData", table + groups)]:
        blob = field(2, len(block)) + field(3, zlib.compress(block))
        head = field(1, kind) + field(3, len(blob))
        data += len(head).to_bytes(4) + head + blob
    return data


WAYS = [
    (1, [1, 2, 3], {**ROAD, "oneway": "-1", "name": 'Große "Allee" \\ =>'}),
    (2, [4, 2, 5], {**ROAD, "lanes": "2"}),
    (3, [5, 6, 7, 5], {**ROAD, "junction": "roundabout", "amenity": "x"}),
    (4, [7, 8], ROAD),
    (5, [8, 1], {"highway": "construction"}),
    (6, [8, 9], {"waterway": "canal"}),
]


def test_a_pbf_is_read_as_its_xml_is():
    def told(data):
        network = load(data, sheet="highway", directed=True)
        columns = {name: tuple(cells) for name, cells in network.link_attributes.items()}
        return network.ids, network.link_ids, network.links.ends.tolist(), network.links.one_way.tolist(), columns

    escaped = [(n, route, {k: v.replace('"', "&quot;") for k, v in tags.items()}) for n, route, tags in WAYS]
    assert told(pbf(WAYS)) == told(osm(*itertools.starmap(way, escaped)))


def test_a_pbf_that_is_cut_off_is_refused():
    with pytest.raises(LoadError, match="cut off"):
        load(pbf(WAYS)[:-20])
