"""One door for every kind of source."""

import difflib
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..datasets import DATASETS, load_dataset
from ..datasets.generators import GENERATORS, generate, is_generator
from ..errors import LoadError
from ..formats import read_draft, read_further, united
from ..formats.drafting.draft import Read
from ..formats.graph_tools.objects import is_frame, node_frame_table, read_object
from ..formats.infrastructure import gtfs
from ..formats.limits import SizeLimits
from ..formats.maps import shapefile
from ..formats.source import Choices, Source
from ..formats.tables.table import Table
from ..graphs.network import Network
from ..saved.analysis import Analysis, is_analysis, read_analysis

_FILE = (bytes, str, os.PathLike)
_ONLY_FOR_FILES = "Options for reading apply only to a network in a file."


def load(
    source: Any,
    *,
    nodes: Any = None,
    also: Any = (),
    format: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet: str | int | None = None,
    header: int | None = None,
    columns: Sequence[str | int] | None = None,
    repeats: str | None = None,
    keep_off: bool = False,
    off: str | Sequence[str] = (),
    directed: bool | None = None,
    join: str | None = None,
    threshold: float | str | None = None,
    walk: float | None = None,
) -> Network:
    """Read a network from a file, a bundled name, a generator or a Python object.

    How to read a file is worked out from its content, so most files need no option. docs/files.md has the rules.

    Parameters
    ----------
    source : path, str, bytes or object
        A path, a file's bytes, a bundled name such as "karate", or a generator such as "lattice:rows=2,columns=3".
        Or a networkx or igraph graph, a square matrix, a list of pairs, or a pandas or Polars data frame. A list of
        paths, bytes or frames is read as several tables of one network.
    nodes : path or data frame, optional
        A table of nodes, with their labels, coordinates or other columns.
    also : path, bytes or data frame, or a list of them
        Further tables of links.
    format : str, optional
        The file's format, if it is detected wrongly.
    encoding, separator : str, optional
        Of a text file, such as "cp1251" and "tab".
    sheet : str or int, optional
        A workbook's sheet or a map's layer, by name or by number from 1.
    header : int, optional
        The line number of a table's header, or 0 if it has none.
    columns : pair of str or int, optional
        The two columns that hold the ends of each link, by name or by number from 1.
    repeats : {"parallel", "directions", "merged"}, optional
        What it means when a pair of nodes is listed again: a parallel link, a parallel link unless it is listed the
        other way round, or the same link. It matters when links fail.
    keep_off : bool, default False
        Keep the nodes and links that the source marks as closed or out of service.
    off : str or list of str
        A value that means out of service, such as "status=open".
    directed : bool, optional
        Whether supply follows the links' directions. By default only water, sewer and power models have any.
    join : {"vertices", "ends"}, optional
        Whether a map's lines are joined at every vertex that they share, or only at their ends.
    threshold : float or str, optional
        Keep only the strong links: 0.3 keeps those with at least that weight, and "10%" the strongest tenth of all
        pairs. "abs:0.3" ignores signs, and "r=0.3" takes the weights from the column r.
    walk : float, optional
        Also link any two nodes that are within this many metres.

    Returns
    -------
    Network
        Its `notes` say how the source was read.

    Raises
    ------
    LoadError
        If the source cannot be read, or could mean several things. The message gives the cause.

    Examples
    --------
    >>> load("lattice:rows=2,columns=3")
    <Network 'lattice:rows=2,columns=3': 6 nodes, 7 edges>
    >>> load(b"km;from;to\\n1,5;007;7\\n").ids
    ('007', '7')
    """
    options: dict[str, Any] = {
        "format": format,
        "encoding": encoding,
        "separator": separator,
        "sheet": sheet,
        "header": header,
        "repeats": repeats,
        "keep_off": keep_off,
        "off": off,
        "directed": directed,
        "join": join,
        "threshold": threshold,
        "walk": walk,
    }
    return load_analysis(source, nodes=nodes, also=also, columns=columns, **options).network


def load_analysis(
    source: Any,
    *,
    nodes: Any = None,
    also: Any = (),
    sheet: str | int | None = None,
    header: int | None = None,
    columns: Sequence[str | int] | None = None,
    **options: Any,
) -> Analysis:
    """Like `load`, with the runs too if the source is a saved analysis."""
    also = list(also) if isinstance(also, list | tuple) else [also]
    if _is_list_of_tables(source):
        source, also = source[0], [*source[1:], *also]
    source, *also = shapefile.without_further_parts([source, *also])
    if columns is not None and (isinstance(columns, str) or len(columns) != 2):
        raise LoadError(f"Exactly two columns hold the ends of an edge, not {columns!r}.")
    if header is not None and (not isinstance(header, int) or header < 0):
        raise LoadError(f"The header must be a line number, or 0 for none, not {header!r}.")
    if columns is not None and is_frame(source) and all(name in list(source.columns) for name in columns):
        columns = [str(name) for name in columns]  # A frame's columns may be called 0 and 1.
    choices = Choices(
        **options,
        sheet=None if sheet is None else str(sheet),
        header=header,
        columns=None if columns is None else tuple(f"#{name}" if isinstance(name, int) else name for name in columns),  # type: ignore[arg-type]
    )
    if isinstance(source, Network) or (isinstance(source, str) and is_built_in(source)):
        if nodes is not None or also:
            raise LoadError(_ONLY_FOR_FILES)
        return Analysis(_ready_made(source, choices), {})
    if not isinstance(source, _FILE):
        first = read_object(source, choices)
    elif is_analysis(file := _file(source, choices)):
        if also or choices.of_meaning != Choices(repeats=choices.repeats):
            raise LoadError("A saved analysis keeps the network that it was saved with. Open the original file.")
        return read_analysis(file)
    else:
        first = read_draft(file)
    others = [_read_further(each, place, choices) for place, each in enumerate(also, 2)]
    return Analysis(united([first, *others], _node_table(nodes, choices)), {})


def _ready_made(source: Network | str, choices: Choices) -> Network:
    if isinstance(source, str) and source in DATASETS:
        return load_dataset(source, choices)
    if choices != Choices():
        raise LoadError(_ONLY_FOR_FILES)
    return source if isinstance(source, Network) else generate(source)


def _is_list_of_tables(source: Any) -> bool:
    """A pair of nodes is none of these, so a list of pairs or a matrix stays what it is."""
    if not isinstance(source, list | tuple) or not source:
        return False
    if all(isinstance(each, str) for each in source):  # Otherwise they may be meant as nodes, as in ["ab", "bc"].
        return any(os.path.exists(each) or Path(each).suffix for each in source)  # noqa: PTH110 (Path may raise)
    return all(isinstance(each, _FILE) or is_frame(each) for each in source)


def _file(source: Any, choices: Choices) -> Source:
    return Source("network", source, choices) if isinstance(source, bytes) else read_file(source, choices)


def _read_further(source: Any, place: int, choices: Choices) -> Read:
    if isinstance(source, bytes):
        return read_further(Source(f"table {place}", source), choices)
    if isinstance(source, _FILE):
        return read_further(read_file(source), choices)
    has_columns = is_frame(source) and set(choices.columns or [""]) <= set(map(str, source.columns))
    own = replace(choices.of_meaning, columns=choices.columns if has_columns else None)
    return read_object(source, own)._replace(name=f"table {place}")


def _node_table(nodes: Any, choices: Choices) -> Source | Table | None:
    if nodes is None:
        return None
    return node_frame_table(nodes) if is_frame(nodes) else read_file(nodes, Choices(encoding=choices.encoding))


def is_built_in(name: str) -> bool:
    """A file of the same name goes first."""
    return (name in DATASETS or is_generator(name)) and not os.path.isfile(name)  # noqa: PTH113 (Path may raise)


def read_file(location: Any, choices: Choices | None = None) -> Source:
    path, limits = Path(location).expanduser(), SizeLimits()
    try:
        if path.is_dir():
            return Source(path.resolve().name, gtfs.zipped_folder(path, limits), choices or Choices(), limits)
        limits.check_bytes(path.stat().st_size)
        blocks, size = [], 0
        with path.open("rb") as file:
            while block := file.read(1 << 24):  # A pipe does not tell its size.
                limits.check_bytes(size := size + len(block))
                blocks.append(block)
    except FileNotFoundError:
        close = difflib.get_close_matches(str(location).partition(":")[0], [*DATASETS, *GENERATORS], n=1)
        hint = f"Did you mean {close[0]}?" if close else f"The bundled networks are {', '.join(DATASETS)}."
        raise LoadError(f"There is no file or bundled network called {str(location)!r}. {hint}") from None
    except (OSError, ValueError) as error:
        raise LoadError(f"{path}: {getattr(error, 'strerror', None) or error}") from None
    source = Source(path.name.encode(errors="replace").decode(), b"".join(blocks), choices or Choices(), limits)
    return shapefile.with_siblings(source, path)
