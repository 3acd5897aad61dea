"""The registry of file formats, and the one way in.

The readers are in `tables/`, `maps/`, `matrices/`, `infrastructure/` and `graph_tools/`. Each takes a `Source`, which
the files beside this one unpack and decode, and fills in a `Draft`, which `drafting/` turns into a `Network`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from ..errors import LoadError
from ..graphs.network import Network
from . import tables
from .asking import Unclear
from .decoding import encoding_doubt
from .drafting.assembling import assembled
from .drafting.draft import Draft, Format, Read
from .drafting.uniting import absorb
from .foreign import refuse_foreign_text
from .graph_tools import (
    dimacs,
    dot,
    gdf,
    geoda,
    gexf,
    gml,
    graphml,
    json_graph,
    lgl,
    metis,
    multiline,
    pajek,
    sif,
    tgf,
    ucinet,
)
from .infrastructure import epanet, gtfs, matpower, opendss, sndlib, swmm, tntp
from .maps import geopackage, kml, osm, shapefile
from .matrices import matlab, matrix_market, npz
from .packing import is_zip, unpacked
from .source import Choices, Source
from .tables.nodes import add_node_table
from .tables.table import Table
from .xml_events import root_name

# Asked in this order whether they recognise a file: binary formats, those with a signature, and those known by shape.
FORMATS: dict[str, Format] = {
    "xlsx": tables.WORKBOOK,
    "npz": npz.FORMAT,
    "mat": matlab.FORMAT,
    "gpkg": geopackage.FORMAT,
    "pbf": osm.PBF,
    "gtfs": gtfs.FORMAT,
    "shapefile": shapefile.FORMAT,
    "kml": kml.FORMAT,
    "osm": osm.XML,
    "graphml": graphml.FORMAT,
    "gexf": gexf.FORMAT,
    "mtx": matrix_market.FORMAT,
    "json": json_graph.FORMAT,
    "gml": gml.FORMAT,
    "dot": dot.FORMAT,
    "pajek": pajek.FORMAT,
    "swmm": swmm.FORMAT,
    "epanet": epanet.FORMAT,
    "matpower": matpower.FORMAT,
    "opendss": opendss.FORMAT,
    "dl": ucinet.FORMAT,
    "gdf": gdf.FORMAT,
    "tntp": tntp.FORMAT,
    "sndlib": sndlib.FORMAT,
    "dimacs": dimacs.FORMAT,
    "geoda": geoda.FORMAT,
    "metis": metis.FORMAT,
    "multiline": multiline.FORMAT,
    "tgf": tgf.FORMAT,
    "lgl": lgl.FORMAT,
    "sif": sif.FORMAT,
    "table": tables.TEXT,
    "matrix": tables.MATRIX,
    "two-mode": tables.MATRIX,
    "adjacency": tables.TEXT,
    "counted": tables.TEXT,
}
_BINARY = ("xlsx", "npz", "mat", "gpkg", "pbf")
# Choosing columns says that the file is a table, so these are then not guessed from its shape.
_KNOWN_BY_SHAPE = ("geoda", "metis", "multiline", "tgf", "lgl")


def format_of(source: Source) -> str:
    if chosen := source.choices.format:
        if chosen not in FORMATS:
            raise LoadError(f"There is no format {chosen!r}. Choose from {', '.join(FORMATS)}.")
        return chosen
    if binary := next((name for name in _BINARY if FORMATS[name].recognises(source)), None):
        return binary
    if not is_zip(source):
        refuse_foreign_text(source.text)
    for name, entry in FORMATS.items():
        if not (source.choices.columns and name in _KNOWN_BY_SHAPE) and entry.recognises(source):
            return name
    root = root_name(source)
    if root in ("html", "head", "body"):
        raise LoadError("This is a saved web page, not a network file. Download the raw file instead.")
    if source.text.lstrip().startswith("<?xml"):
        raise LoadError(
            f"This XML is cut off, or its root <{root or ''}> is neither GraphML nor GEXF, nor KML or OpenStreetMap."
        )
    return next((name for name, entry in FORMATS.items() if source.suffix in entry.suffixes), "table")


def read_network(source: Source, node_table: Source | Table | None = None, also: Sequence[Source] = ()) -> Network:
    """`also` are further files of links. Raises LoadError, with the file's name before the cause."""
    first, *further = shapefile.gathered(gtfs.gathered([source, *also]))
    return united([read_draft(first), *(read_further(each, source.choices) for each in further)], node_table)


def read_further(source: Source, choices: Choices) -> Read:
    """A further file takes the `choices` of the first about meaning. It takes those about layout only if they fit."""
    own = replace(choices.of_meaning, encoding=choices.encoding, join=choices.join)
    attempts = [own, choices]
    if choices.columns and not any(name.lstrip("#").isdigit() for name in choices.columns):
        attempts.insert(0, replace(own, columns=choices.columns))
    for attempt in attempts:
        with suppress(LoadError):
            return read_draft(replace(source, choices=attempt, notes=[]))
    try:
        return read_draft(replace(source, choices=own, notes=[]))
    except Unclear as unclear:  # Its remedies would change how the first file is read.
        raise LoadError(f"{unclear.args[0]} Give this file a header that names its ends, such as from,to.") from None


def read_draft(source: Source) -> Read:
    with _blaming(source):
        inner = unpacked(source)
    with _blaming(source, inner):
        entry, draft = FORMATS[format_of(inner)], Draft(inner)
        entry.read(inner, draft)
    return Read(draft, source.name, entry.title, lambda: _blaming(source, inner))


def united(parts: Sequence[Read], node_table: Source | Table | None) -> Network:
    """One network, which has the name of its first part."""
    first = parts[0]
    for part in parts[1:]:
        with part.blame():
            absorb(first.draft, part.draft, part.name)
    if isinstance(node_table, Source):
        with _blaming(node_table):
            inner = unpacked(node_table)
        with _blaming(node_table, inner):
            add_node_table(tables.node_table(inner), first.draft)
    with first.blame():
        if isinstance(node_table, Table):
            add_node_table(node_table, first.draft)
        return assembled(first.draft, first.name, first.title)


@contextmanager
def _blaming(source: Source, inner: Source | None = None) -> Iterator[None]:
    """`inner` is the file once it is unpacked."""
    try:
        yield
    except LoadError as error:
        inner = inner or source
        doubt = encoding_doubt(inner.data, inner.choices.encoding, inner.notes)
        error.args = (f"{source.name}: {error.args[0]}{doubt}",)
        raise
