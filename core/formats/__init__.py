"""The registry of file formats, and the one way in."""

from ..errors import LoadError
from ..network import Network
from . import dot, epanet, gexf, gml, graphml, json_graph, matpower, matrix_market, pajek, sif, tables
from .draft import Draft, Format
from .source import Source, unpacked
from .tables.nodes import add_node_table
from .xml_events import root_name

# Asked in this order whether they recognise a file.
FORMATS: dict[str, Format] = {
    "xlsx": tables.WORKBOOK,
    "graphml": graphml.FORMAT,
    "gexf": gexf.FORMAT,
    "mtx": matrix_market.FORMAT,
    "json": json_graph.FORMAT,
    "gml": gml.FORMAT,
    "dot": dot.FORMAT,
    "pajek": pajek.FORMAT,
    "epanet": epanet.FORMAT,
    "matpower": matpower.FORMAT,
    "sif": sif.FORMAT,
    "table": tables.TEXT,
    "matrix": tables.MATRIX,
}


def format_of(source: Source) -> str:
    if chosen := source.choices.format:
        if chosen not in FORMATS:
            raise LoadError(f"There is no format {chosen!r}. Choose from {', '.join(FORMATS)}.")
        return chosen
    for name, entry in FORMATS.items():
        if entry.recognises(source):
            return name
    root = root_name(source)
    if root in ("html", "head", "body"):
        raise LoadError("This is a saved web page, not a network file. Download the raw file instead.")
    if source.text.lstrip().startswith("<?xml"):
        raise LoadError(f"This XML is cut off, or its root <{root or ''}> is neither GraphML nor GEXF.")
    return next((name for name, entry in FORMATS.items() if source.suffix in entry.suffixes), "table")


def read_network(source: Source, node_table: Source | None = None) -> Network:
    """Raises LoadError, with the file's name before the cause."""
    at_fault = source.name
    try:
        inner = unpacked(source)
        entry, draft = FORMATS[format_of(inner)], Draft(inner)
        entry.read(inner, draft)
        if node_table:
            at_fault = node_table.name
            add_node_table(tables.first_table(unpacked(node_table)), draft)
        return draft.finish(source.name, entry.title)
    except LoadError as error:
        error.args = (f"{at_fault}: {error}",)
        raise
