"""Core objects as the browser receives them. Long arrays travel as base64 of their little-endian bytes."""

import base64
import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from weaklink.core import Defence, Network, Result, Verdict
from weaklink.core.datasets import DATASETS
from weaklink.core.datasets.generators import GENERATORS
from weaklink.core.defence.plans import usual_longest_link
from weaklink.core.defence.result import limits_of
from weaklink.core.events.groups import likely_columns
from weaklink.core.failures.model import Model
from weaklink.core.formats import FORMATS
from weaklink.core.graphs.layout import has_usable_positions
from weaklink.core.graphs.limit_columns import has_own_limits, likely_capacity_column
from weaklink.core.kernels.arrays import Floats
from weaklink.core.measures import measures_in_browser
from weaklink.core.measures.frontier.search import FrontierSolver
from weaklink.core.runs.result import MILESTONES
from weaklink.core.runs.worst_found import worst_found
from weaklink.core.saved.analysis import Analysis
from weaklink.core.saved.records import DefenceRecord, VerdictRecord
from weaklink.core.spectral.cut import Cut
from weaklink.core.strategies import DEFAULT_STRATEGIES, GIVEN_ORDERS, STRATEGIES
from weaklink.core.strategies.betweenness import SAMPLING_NOTE

from ..basemap import basemap, has_basemap
from ..palette import stroke
from ..study.opening import settings_of
from ..wording import network_title, without_flags

_MAP_REACH = 5  # Times the network's extent: as far as a wide window shows when it is zoomed out.
_CELLS_JUDGED = 2000  # Of a link column, to tell whether it has numbers.
_MOST_VALUES = 12  # Of a node column, to choose the sources by.


def packed(values: Any, dtype: str = "<i4") -> str:
    return base64.b64encode(np.ascontiguousarray(values, dtype=dtype).tobytes()).decode()


def catalog() -> dict[str, Any]:
    return {
        "strategies": {
            name: {
                "title": entry.title,
                "summary": entry.summary,
                "reason": entry.reason,
                "searches": entry.searches,
                "aims": entry.aims,
                "weighs": entry.weighs,
                "isGiven": entry.is_given,
                "links": entry.for_links and {"summary": entry.for_links.summary, "reason": entry.for_links.reason},
                **stroke(name)._asdict(),
            }
            for name, entry in (STRATEGIES | GIVEN_ORDERS).items()
        },
        "defaultStrategies": DEFAULT_STRATEGIES,
        "measures": {
            name: {
                "title": measure.title,
                "variantOf": measure.variant_of,
                "options": measure.options,
                "findsWorstCases": issubclass(measure.solver, FrontierSolver),
                "words": asdict(measure.words),
            }
            for name, measure in measures_in_browser().items()
        },
        "formats": list(FORMATS),
        "datasets": {name: dataset._asdict() for name, dataset in DATASETS.items()},
        "generators": {
            name: {
                "title": generator.title,
                "description": generator.description,
                "parameters": {
                    key: {**parameter._asdict(), "whole": isinstance(parameter.default, int)}
                    for key, parameter in generator.parameters.items()
                },
            }
            for name, generator in GENERATORS.items()
        },
    }


def screen_frame(places: Floats) -> tuple[Floats, float]:
    """The centre and the scale that put the drawing within 500 of the origin."""
    centre = (places.min(axis=0) + places.max(axis=0)) / 2
    return centre, float(500 / (np.abs(places - centre).max() or 1))


def _on_screen(points: Floats, places: Floats) -> str:
    """With y down."""
    centre, scale = screen_frame(places)
    return packed((points - centre) * [scale, -scale], "<f4")


def basemap_payload(network: Network, places: Floats) -> dict[str, Any]:
    return {
        name: {"lengths": list(map(len, lines)), "points": _on_screen(np.concatenate([places[:0], *lines]), places)}
        for name, lines in basemap(network, places, _MAP_REACH)._asdict().items()
    }


def network_payload(key: str, network: Network, places: Floats) -> dict[str, Any]:
    """`plainModel` is for the default scenario, so that the first picture needs no further request."""
    return {
        "key": key,
        "title": network_title(network),
        "notes": list(map(without_flags, network.notes)),
        "about": DATASETS[network.name].description if network.name in DATASETS else "",
        "hasBasemap": has_basemap(network),
        "ids": network.ids,
        "labels": None if network.labels == network.ids else network.labels,
        "edges": packed(network.graph.edges),
        "places": _on_screen(places, places),
        "located": has_usable_positions(network),
        "linkLength": usual_longest_link(network),
        "geographic": network.geographic,
        "listed": None if network.listed is None else _links_payload(network),
        "hasRepeats": network.has_repeats,
        "linkColumns": [name for name, cells in network.link_attributes.items() if _has_numbers(cells)],
        "groupColumns": likely_columns(network),
        "likelyCapacity": likely_capacity_column(network),
        "hasLimits": has_own_limits(network),
        "hasSources": bool(network.utility and network.utility.sources),
        "plainModel": model_payload(Model.of(network)),
        "isUtility": network.utility is not None,
        "columns": {name: sorted(set(cells) - {""})[:_MOST_VALUES] for name, cells in network.attributes.items()},
    }


def _has_numbers(cells: Sequence[str]) -> bool:
    return any(re.search(r"(?<![^\W\d])\d|^inf$", cell) for cell in cells[:_CELLS_JUDGED])


def _links_payload(network: Network) -> dict[str, Any]:
    """`edges` has each link's place among the network's edges, which its twins share."""
    links, keys = network.links, np.array([network.node_count, 1], dtype=np.int64)
    edges = np.searchsorted(network.graph.edges @ keys, np.sort(links.ends, axis=1) @ keys)
    one_way = () if links.one_way is None else np.flatnonzero(links.one_way)
    return {
        "ends": packed(links.ends),
        "edges": packed(edges),
        "oneWay": packed(one_way),
        "labels": links.labels,
        "names": links.names,
    }


def model_payload(model: Model) -> dict[str, Any]:
    """Values travel in the file's unit, and floors as weights, which are `scale` times that."""
    measure = model.measure
    return {
        "remove": model.scenario.remove,
        "measure": model.scenario.measure,
        "findsWorstCases": model.frontier_solver is not None,
        "whole": measure.value(measure.whole),
        "stranded": measure.value(measure.stranded),
        "scale": measure.scale,
        "unit": measure.unit,
        "notes": list(map(without_flags, model.notes)),
        "assumptions": model.assumptions,
        "limits": limits_of(model),
        "newCapacity": measure.new_link(None).capacity,
        "words": asdict(model.words),
        "costs": _costs_payload(model) if model.costs.given else None,
        "arrays": {name: packed(values, "<f8") for name, values in model.display.for_browser().items()},
    }


def _costs_payload(model: Model) -> dict[str, Any]:
    costs = model.costs
    return {"units": packed(costs.units, "<f8"), "scale": costs.scale, "notes": costs.notes}


def cut_payload(cut: Cut) -> dict[str, Any]:
    return {
        "lambda2": cut.lambda2,
        "edgeCount": cut.edge_count,
        "candidateCount": cut.candidate_count,
        "tied": cut.tied,
        "decidedBy": cut.decided_by,
        "edges": packed(cut.edges),
        "candidates": packed(cut.candidates),
        "scores": packed(cut.scores),
    }


def result_payload(result: Result, known: int = 0) -> dict[str, Any]:
    """The steps from `known` on, and the measures."""
    summary = result.summary()
    return {
        "from": known,
        "revision": result.revision,
        "order": packed(result.order[known:]),
        "largest": packed(result.curve.largest[known:]),
        "left": packed(result.model.measure.in_units(result.curve.left[known:]), "<f8"),
        "floors": None if result.floors is None else result.floors.tolist(),
        "grain": result.grain,
        "cost_to": summary.get("cost_to", summary["removals_to"]),
        "guarantee": result.guarantee,
        "isSampled": SAMPLING_NOTE in result.notes,
        "notes": [note for note in result.notes if note not in result.model.notes],
        "cuts": {index: cut_payload(cut) for index, cut in result.cuts.items() if index >= known},
        "progress": result.progress,
        **{name: summary[name] for name in ("stopped", "area", "robustness", "removals_to", "unavailable")},
    }


def verdicts_payload(verdicts: Sequence[Verdict]) -> list[dict[str, Any]]:
    """`record` is what the browser sends back for an export."""
    return [
        {
            "record": VerdictRecord.of(verdict).model_dump(),
            "limit": verdict.limit,
            "sentence": verdict.sentence,
            "ifBeaten": {"atTheBound": verdict._claim(verdict.at_least or 1), "aboveIt": verdict._claim(None)},
            "basis": verdict.basis,
            "isFinal": verdict.progress == 1,
        }
        for verdict in verdicts
    ]


def worst_found_payload(verdicts: Sequence[Verdict]) -> str:
    """Pairs of what is spent and what is left."""
    if not verdicts:
        return ""
    model, (spent, left) = verdicts[0].model, worst_found(verdicts)
    return packed(np.column_stack([spent / model.costs.scale, model.measure.in_units(left)]), "<f8")


def defence_payload(defence: Defence) -> dict[str, Any]:
    """`record` is what the browser sends back for an export."""
    judged = defence.before and defence.after
    return {
        "by": defence.by,
        "additions": defence.additions.tolist(),
        "lengths": defence.lengths,
        "newCapacity": defence.new_capacity,
        "sentence": defence.sentence,
        "guarantee": defence.guarantee,
        "finding": defence._with_guarantee,
        "hasRange": any(
            least not in (None, most) for least, most in zip(defence.at_least, defence.halving, strict=True)
        ),
        "figures": defence.figures,
        "halving": defence.halving,
        "worst": defence.worst_figures,
        "worstShares": defence.worst,
        "worstSets": defence.losses and [losses.items for losses in defence.losses],
        "settings": defence.before and settings_of(defence.before),
        "progress": defence.progress,
        "attacks": [_attack_payload(result) for result in (defence.before, defence.after) if result and judged],
        "record": DefenceRecord.of(defence).model_dump(mode="json") if judged else None,
    }


def _attack_payload(result: Result) -> dict[str, Any]:
    """A defended network has costs of its own."""
    costs = result.model.costs
    return {**result_payload(result), "spent": packed(costs.spent(result.order) / costs.scale, "<f8")}


def saved_payload(saved: Analysis) -> dict[str, Any]:
    runs = {
        name: {"settings": settings_of(result), "news": result_payload(result)}
        for name, result in saved.results.items()
    }
    # The page has a column for each milestone, so verdicts for other targets would stand under the wrong heading.
    fits = all(verdict.target == target for verdict, target in zip(saved.verdicts, MILESTONES.values(), strict=False))
    verdicts = saved.verdicts[: len(MILESTONES)] if fits else ()
    return {
        "runs": runs,
        "verdicts": verdicts_payload(verdicts),
        "worstFound": worst_found_payload(verdicts),
        "band": saved.view.get("band"),
        "defence": saved.defence and defence_payload(saved.defence),
    }
