"""The saved analysis: a network, its drawing and its runs in one versioned file. docs/files.md gives the format."""

import gzip
import math
import re
import zlib
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from .arrays import Floats, Ints, frozen, node_array
from .curve import trace
from .errors import LoadError, WeaklinkError
from .formats.json_graph import parse_json
from .formats.source import Source, unpacked
from .graph import Graph
from .network import Network
from .result import Result, Stop
from .settings import Settings
from .spectral.cut import Cut, Decider
from .strategies import strategy_named

VERSION = 1
Count = Annotated[int, Field(ge=0, le=2**31 - 1)]


@dataclass(frozen=True)
class Analysis:
    """`results` are by name, usually the strategy's. `drawing` and `view` belong to the page."""

    network: Network
    results: dict[str, Result]
    drawing: Floats | None = field(default=None, repr=False)
    view: dict[str, Any] = field(default_factory=dict, repr=False)


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class CutRecord(Record):
    lambda2: float
    edge_count: Count
    candidate_count: Count
    tied: Count
    edges: list[tuple[Count, Count]]
    candidates: list[Count]
    scores: list[Count]
    decided_by: Decider


class RunRecord(Record):
    settings: Settings
    order: list[Count]
    cuts: dict[Count, CutRecord] = {}
    stopped: Stop
    notes: list[str] = []
    seconds: float = 0

    @staticmethod
    def of(result: Result) -> "RunRecord":
        def plain(cut: Cut) -> dict[str, Any]:
            return {
                name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in vars(cut).items()
            }

        return RunRecord(
            settings=result.settings,
            order=result.order.tolist(),
            cuts={index: CutRecord(**plain(cut)) for index, cut in result.cuts.items()},
            stopped=result.stopped,
            notes=list(result.notes),
            seconds=result.seconds,
        )

    def result(self, network: Network) -> Result:
        """The sizes are traced again, which is quick, so they cannot disagree with the order."""
        strategy_named(self.settings.strategy)
        network.numbers(self.settings.protected + self.settings.start)
        order = frozen(distinct_nodes(network, self.order))
        cuts = {}
        for index, cut in self.cuts.items():
            if (
                index >= len(order)
                or len(cut.scores) != len(cut.candidates)
                or max(map(max, cut.edges), default=0) >= network.node_count
            ):
                raise WeaklinkError(f"The cut of step {index} does not fit the network.")
            arrays = {"edges": node_array(cut.edges).reshape(-1, 2), "scores": node_array(cut.scores)}
            cuts[index] = Cut(**{**vars(cut), **arrays, "candidates": distinct_nodes(network, cut.candidates)})
        return Result(
            network=network,
            settings=self.settings,
            order=order,
            curve=trace(network.graph, order),
            cuts=cuts,
            stopped="cancelled" if self.stopped == "running" else self.stopped,
            notes=tuple(self.notes),
            seconds=self.seconds,
            progress=1.0,
        )


class _NetworkRecord(Record):
    name: str
    ids: Annotated[list[str], Field(min_length=1)]
    labels: list[str] | None
    edges: list[Count]
    positions: list[float | None] | None
    geographic: bool
    notes: list[str]


class _File(Record):
    format: Literal["weaklink-analysis"] = "weaklink-analysis"
    version: int = VERSION
    network: _NetworkRecord
    drawing: list[float] | None
    runs: dict[str, RunRecord]
    view: dict[str, Any]


def distinct_nodes(network: Network, nodes: list[int]) -> Ints:
    if max(nodes, default=0) >= network.node_count or len(set(nodes)) < len(nodes):
        raise WeaklinkError("A node is named twice, or is not in this network.")
    return node_array(nodes)


def analysis_bytes(analysis: Analysis) -> bytes:
    network = analysis.network
    positions = None if network.positions is None else network.positions.ravel().tolist()
    record = _NetworkRecord(
        name=network.name,
        ids=list(network.ids),
        labels=None if network.labels == network.ids else list(network.labels),
        edges=network.graph.edges.ravel().tolist(),
        positions=None if positions is None else [None if math.isnan(value) else value for value in positions],
        geographic=network.geographic,
        notes=list(network.notes),
    )
    drawing = None if analysis.drawing is None else analysis.drawing.ravel().tolist()
    runs = {name: RunRecord.of(result) for name, result in analysis.results.items()}
    file = _File(network=record, drawing=drawing, runs=runs, view=analysis.view)
    return gzip.compress(file.model_dump_json().encode(), compresslevel=4, mtime=0)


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
        document = parse_json(unpacked(source).text)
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
    saved, count = file.network, len(file.network.ids)
    source.limits.check_nodes(count)
    fits = [
        len(set(saved.ids)) == count == len(saved.labels or saved.ids),
        len(saved.edges) % 2 == 0 and max(saved.edges, default=0) < count,
        all(points is None or len(points) == 2 * count for points in (saved.positions, file.drawing)),
    ]
    if not all(fits):
        raise LoadError("The analysis is damaged: its nodes, edges and positions do not fit together.")
    network = Network(
        graph=Graph.from_edges(count, saved.edges),
        ids=tuple(saved.ids),
        labels=tuple(saved.labels or ()),
        positions=None if saved.positions is None else np.array(saved.positions, dtype=float).reshape(-1, 2),
        geographic=saved.geographic,
        name=saved.name,
        notes=tuple(saved.notes),
    )
    drawing = None if file.drawing is None else np.array(file.drawing).reshape(-1, 2)
    return Analysis(network, {name: run.result(network) for name, run in file.runs.items()}, drawing, file.view)
