"""Files that are known and not read. Each refusal names the kind, and how to get a file that is read."""

import re

from ..errors import LoadError

SHAPEFILE_PART = "A shapefile is several files. Open the .shp together with its .dbf and .prj, or a zip of them."
_PACKED = "This is packed with {}. Unpack it first."
_BY_FIRST_BYTES = {
    rb"%PDF": "This is a PDF document, not a network file.",
    rb"\x89PNG|\xff\xd8\xff": "This is a picture, not a network file.",
    rb"\xd0\xcf\x11\xe0": "This Office file has a password, or is no workbook. Save it as .xlsx or CSV.",
    rb"\{\\rtf": "This is a rich text document. Save it as plain text.",
    rb"version https://git-lfs": "This is a Git LFS pointer, not the file itself. Fetch it with `git lfs pull`.",
    rb"\x80[\x02-\x05]": "This is a Python pickle, which can run code when opened. Save it as GraphML.",
    rb"PAR1\x15": "This is a Parquet file. Convert it: `pandas.read_parquet(FILE).to_csv('edges.csv', index=False)`.",
    rb"ARROW1\0": "This is an Arrow file. Convert it: `pandas.read_feather(FILE).to_csv('edges.csv', index=False)`.",
    rb"\0\0\x27\x0a\0{20}|\x03.[\x01-\x0c][\x01-\x1f].{8}\0\0": SHAPEFILE_PART,
    rb"SQLite format 3\0": "This is an SQLite database, and no GeoPackage. Export it as one, or its links as CSV.",
    rb"\x89HDF|CDF[\x01\x02]": "This is an HDF5 or netCDF file. Export its links as CSV.",
    rb"RD[XA][23]\n|X\n\0\0\0[\x02\x03]": "This is R data. In R, save the edges with write.csv.",
    rb"\xfd7zXZ": _PACKED.format("xz"),
    rb"7z\xbc\xaf": _PACKED.format("7-Zip"),
    rb"Rar!\x1a": _PACKED.format("RAR"),
    rb"\x28\xb5\x2f\xfd": _PACKED.format("Zstandard"),
    rb".{257}ustar[\0 ][0 ][0\0]": _PACKED.format("tar"),
}
_EDGES_ONLY = "This is {}, which is not read. Save its edges as a table with the columns source and target."
# The end of a section, a heading of version 34, or three lines of head and then a bus: number, name, kV and type.
_PSSE = (
    r"(?:.*\n)?[ \t]*+0[ \t]*+/[ \t]*+END OF (?:BUS|SYSTEM-WIDE) DATA|@!IC,"
    r"|[ \t]*+[01][ ,]++[\d.]++[^\n]*+\n(?:[^\n]*+\n){2}[ \t]*+\d++[ ,]++'[^'\n]*+'[ ,]++[\d.]++[ ,]++[1-4][ ,]"
)
_BY_TEXT = {
    r'\s*+\{.{0,200}"_class":\s*+"pandapowerNet"|\s*+\{\s*+"bus":\s*+\{\s*+"_module":\s*+"pandas': (
        "This is a pandapower network. Convert it with `networkx.write_adjlist("
        "pandapower.topology.create_nxgraph(pandapower.from_json(FILE), multi=False), 'grid.adjlist')`."
    ),
    _PSSE: ("This is a PSS/E RAW case. Convert it in MATPOWER with `psse2mpc('case.raw', 'case.m')`."),
    r"(?:.*\n)?BUS DATA FOLLOWS": (
        "This is an IEEE Common Data Format case. Convert it in MATPOWER with `cdf2mpc('case.txt', 'case.m')`."
    ),
    r'\s*+\{\s*+"type":\s*+"Topology"': "This is TopoJSON. Convert it with `ogr2ogr lines.geojson FILE`.",
    r"\s*+(?:<\?xml[^>]*+>\s*+)?<OGRVRT": "This is a GDAL virtual file, which only names others. Open one of those.",
    r"\s*+\*(?:node|tie) data": _EDGES_ONLY.format("a NetDraw VNA file"),
    r"(?:.*\n)?LEDA\.GRAPH": _EDGES_ONLY.format("a LEDA graph"),
    r"\s*+\(tlp ": _EDGES_ONLY.format("a Tulip graph"),
    r"\s*+(?:33D32945|SECTION (?:Graph|Comment))": _EDGES_ONLY.format("a SteinLib problem"),
    r"(?:.*\n)?(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA)_SECTION": _EDGES_ONLY.format("a TSPLIB problem"),
    r"(?:.*\n)?@(?:nodes|arcs|edges)[ \t]*+\n": _EDGES_ONLY.format("a LEMON graph"),
    r">>(?:graph6|sparse6)<<": _EDGES_ONLY.format("a graph6 or sparse6 file"),
}
_HEAD = 5000  # Every sign above is in a file's first lines.


def refuse_foreign_bytes(data: bytes) -> None:
    for pattern, cause in _BY_FIRST_BYTES.items():
        if re.match(pattern, data[:_HEAD], re.S):
            raise LoadError(cause)


def refuse_foreign_text(text: str) -> None:
    for pattern, cause in _BY_TEXT.items():
        if re.match(pattern, text[:_HEAD], re.S | re.I):
            raise LoadError(cause)
