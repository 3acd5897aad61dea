"""The saved analysis: a network, its drawing and its runs in one versioned file. docs/files.md gives the format."""

import gzip
import math
import re
import zlib
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationError

from ..defence.result import Defence
from ..errors import LoadError, WeaklinkError
from ..failures.scenario import Scenario
from ..formats.json_text import parse_json
from ..formats.packing import unpacked
from ..formats.source import Source
from ..graphs.graph import Graph
from ..graphs.links import Links
from ..graphs.network import Network, Utility
from ..graphs.reading import Assumption, LeftOut
from ..kernels.arrays import Floats, frozen, node_array
from ..runs.result import Result
from ..runs.verdict import Verdict
from .earlier_rules import as_in_version_4
from .records import Count, DefenceRecord, Record, RunRecord, VerdictRecord

VERSION = 5  # Each version only adds keys, so earlier ones are read with those at their defaults.
_FIRST_WITH_STATES = 4
_FIRST_WITH_NODE_CAPACITIES = _FIRST_WITH_STUDIES = 5
_STATES_UNREAD = Assumption("links that the file closes or makes one-way are open both ways, as it was read when saved")


@dataclass(frozen=True)
class Analysis:
    """`results` are by name, usually the strategy's. `drawing`, `view` and `study` belong to the page.

    `view` has what the page drew and no result holds. Before there were studies, it had the page's choices too.
    """

    network: Network
    results: dict[str, Result]
    drawing: Floats | None = field(default=None, repr=False)
    view: dict[str, Any] = field(default_factory=dict, repr=False)
    defence: Defence | None = None
    verdicts: tuple[Verdict, ...] = ()
    study: dict[str, Any] = field(default_factory=dict, repr=False)


class _LinksRecord(Record):
    ends: list[Count]
    names: list[str]
    labels: list[str]
    one_way: list[Count] = Field(default=[])


class _LeftOutRecord(Record):
    nodes: tuple[str, ...] = ()
    links: tuple[tuple[str, str, str], ...] = ()


class _AssumptionRecord(Record):
    clause: str
    about: Literal["structure", "supply"]


class _UtilityRecord(Record):
    sources: tuple[Count, ...]
    demand: tuple[float, ...]
    unit: str
    source_kind: str
    demand_kind: str
    fault: str
    outputs: tuple[Annotated[float, Field(ge=0)] | None, ...] = ()  # None is no limit.
    capacity_column: str = ""

    @staticmethod
    def of(utility: Utility) -> "_UtilityRecord":
        outputs = tuple(None if math.isinf(output) else output for output in utility.outputs)
        return _UtilityRecord(**{**utility._asdict(), "outputs": outputs})

    def utility(self) -> Utility:
        outputs = tuple(math.inf if output is None else output for output in self.outputs)
        return Utility(**{**vars(self), "outputs": outputs})


class _NetworkRecord(Record):
    name: str
    ids: Annotated[list[str], Field(min_length=1)]
    labels: list[str] | None
    edges: list[Count]
    positions: list[float | None] | None
    geographic: bool
    notes: list[str]
    links: _LinksRecord | None = None
    attributes: dict[str, tuple[str, ...]] = Field(default={})
    link_attributes: dict[str, tuple[str, ...]] = Field(default={})
    utility: _UtilityRecord | None = None
    left_out: _LeftOutRecord = _LeftOutRecord()
    assumptions: list[_AssumptionRecord] = Field(default=[])


class _File(Record):
    format: Literal["weaklink-analysis"] = "weaklink-analysis"
    version: int = VERSION
    network: _NetworkRecord
    drawing: list[float] | None
    runs: dict[str, RunRecord]
    defence: DefenceRecord | None
    verdicts: list[VerdictRecord] = Field(default=[], max_length=8)
    view: dict[str, Any]
    study: dict[str, Any] = Field(default={})


def analysis_bytes(analysis: Analysis) -> bytes:
    network, links = analysis.network, analysis.network.listed
    positions = None if network.positions is None else network.positions.ravel().tolist()
    record = _NetworkRecord(
        name=network.name.encode(errors="replace").decode(),  # A graph's name may hold half of a character.
        ids=list(network.ids),
        labels=None if network.labels == network.ids else list(network.labels),
        edges=network.graph.edges.ravel().tolist(),
        positions=None if positions is None else [None if math.isnan(value) else value for value in positions],
        geographic=network.geographic,
        notes=list(network.notes),
        links=None if links is None else _links_record(links),
        attributes=dict(network.attributes),
        utility=network.utility and _UtilityRecord.of(network.utility),
        link_attributes={name: tuple(cells) for name, cells in network.link_attributes.items()},
        left_out=_LeftOutRecord(**network.left_out._asdict()),
        assumptions=[_AssumptionRecord(**each._asdict()) for each in network.assumptions],
    )
    drawing = None if analysis.drawing is None else analysis.drawing.ravel().tolist()
    runs = {name: RunRecord.of(result) for name, result in analysis.results.items()}
    defence = DefenceRecord.of(analysis.defence) if analysis.defence else None
    verdicts = list(map(VerdictRecord.of, analysis.verdicts))
    file = _File(
        network=record,
        drawing=drawing,
        runs=runs,
        defence=defence,
        verdicts=verdicts,
        view=analysis.view,
        study=analysis.study,
    )
    return gzip.compress(file.model_dump_json().encode(), compresslevel=4, mtime=0)


def _links_record(links: Links) -> _LinksRecord:
    one_way = [] if links.one_way is None else np.flatnonzero(links.one_way).tolist()
    return _LinksRecord(
        ends=links.ends.ravel().tolist(), names=list(links.names), labels=list(links.labels), one_way=one_way
    )


def is_analysis(source: Source) -> bool:
    head = source.data[:2000]
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(wbits=31).decompress(head, 200)
        except zlib.error:
            return False
    return bool(re.match(rb'\s*\{\s*"format"\s*:\s*"weaklink-analysis"', head))


def read_analysis(source: Source) -> Analysis:
    try:
        if not is_analysis(source):
            raise LoadError("This is not a saved analysis.")
        limits = source.limits
        lists = {"ids": limits.check_nodes, "edges|ends": lambda ends: limits.check_edges(ends // 2)}
        document = parse_json(unpacked(source).text, limits, lists)
        version = document.get("version")
        if isinstance(version, int) and version > VERSION:
            raise LoadError(f"This analysis has format version {version}, from a later Weaklink. Update to open it.")
        return _analysis(_File.model_validate(document), source)
    except ValidationError as error:
        fault = error.errors()[0]
        raise LoadError(
            f"{source.name}: The analysis is damaged at {'.'.join(map(str, fault['loc']))}: {fault['msg']}."
        ) from None
    except WeaklinkError as error:
        raise LoadError(f"{source.name}: {error}") from None


def _analysis(file: _File, source: Source) -> Analysis:
    saved, count, utility = file.network, len(file.network.ids), file.network.utility
    source.limits.check_nodes(count)
    fits = [
        len(set(saved.ids)) == count == len(saved.labels or saved.ids),
        len(saved.edges) % 2 == 0 and max(saved.edges, default=0) < count,
        all(points is None or len(points) == 2 * count for points in (saved.positions, file.drawing)),
        all(len(cells) == count for cells in saved.attributes.values()),
        not utility or utility.fault or (len(utility.demand) == count and max(utility.sources, default=0) < count),
        not utility or len(utility.outputs) <= count,
    ]
    if not all(fits):
        raise LoadError("The analysis is damaged: its nodes, edges and positions do not fit together.")
    graph = Graph.from_edges(count, saved.edges)
    network = Network(
        graph=graph,
        ids=tuple(saved.ids),
        labels=tuple(saved.labels or ()),
        positions=None if saved.positions is None else np.array(saved.positions, dtype=float).reshape(-1, 2),
        geographic=saved.geographic,
        name=saved.name,
        notes=tuple(saved.notes),
        attributes=saved.attributes,
        listed=_links(saved.links, graph) if saved.links else None,
        utility=utility.utility() if utility else None,
        link_attributes=saved.link_attributes,
        left_out=LeftOut(**vars(saved.left_out)),
        assumptions=_assumptions(file),
    )
    if any(len(cells) != network.link_count for cells in saved.link_attributes.values()):
        raise LoadError("The analysis is damaged: the links' columns do not fit its links.")
    if file.version < _FIRST_WITH_NODE_CAPACITIES:
        network = as_in_version_4(network, _scenarios(file))
    drawing = None if file.drawing is None else np.array(file.drawing).reshape(-1, 2)
    results = {name: run.result(network) for name, run in file.runs.items()}
    if file.version < _FIRST_WITH_STUDIES and "yours" in results and not _is_continued(file.view):
        # Removals by hand were saved as the start of a degree attack that never began.
        settings = replace(results["yours"].settings, strategy="yours", budget=None)
        results["yours"] = replace(results["yours"], settings=settings)
    defence = file.defence.defence(network) if file.defence else None
    verdicts = tuple(each.verdict(network) for each in file.verdicts)
    return Analysis(network, results, drawing, file.view, defence, verdicts, file.study)


def _is_continued(view: dict[str, Any]) -> bool:
    return isinstance(view.get("yours"), dict) and bool(view["yours"].get("then"))


def _scenarios(file: _File) -> list[Scenario]:
    defences = [file.defence] if file.defence else []
    judged: list[VerdictRecord | DefenceRecord] = [*file.verdicts, *defences]
    return [*(run.settings for run in file.runs.values()), *(each.scenario for each in judged)]


def _assumptions(file: _File) -> tuple[Assumption, ...]:
    """An older analysis keeps its network and its figures, so it must say what they may have missed."""
    if file.version >= _FIRST_WITH_STATES:
        return tuple(Assumption(**vars(each)) for each in file.network.assumptions)
    signs = "Read as EPANET", "Read as MATPOWER", "Directions were ignored", "Weights and other edge"
    may_have_states = file.network.utility or any(note.startswith(signs) for note in file.network.notes)
    return (_STATES_UNREAD,) if may_have_states else ()


def _links(saved: _LinksRecord, graph: Graph) -> Links:
    count = len(saved.ends) // 2
    if len(saved.ends) % 2 == 0 and max(saved.ends, default=0) < graph.size and max(saved.one_way, default=-1) < count:
        ends = frozen(node_array(saved.ends).reshape(-1, 2))
        same_pairs = np.array_equal(Graph.from_edges(graph.size, ends).edges, graph.edges)
        if same_pairs and (ends[:, 0] != ends[:, 1]).all() and {len(saved.names), len(saved.labels)} <= {0, count}:
            one_way = frozen(np.isin(np.arange(count), saved.one_way)) if saved.one_way else None
            return Links(ends, tuple(saved.names), tuple(saved.labels), one_way)
    raise LoadError("The analysis is damaged: its links do not fit its edges.")
