"""The study that a network opens with, and what a link, a reload or a saved analysis changes about it."""

import json
import zlib
from collections.abc import Callable, Container
from typing import Any, NamedTuple

from pydantic import ValidationError

from weaklink.core import Network, Result
from weaklink.core.measures import measures_in_browser
from weaklink.core.saved.analysis import Analysis
from weaklink.core.strategies import GIVEN_ORDERS, STRATEGIES

from ..learn.lessons import LESSONS
from . import NetworkChoice, OwnRun, Question, Study, Telling
from .earlier import in_todays_form

_LOG_SCALE_ABOVE = 1000  # Nodes. On a linear scale, the few removals that matter would vanish in the corner.
_WITH_NUMBERS = "sources", "protected", "own", "event", "selected"  # These fields name nodes and links.
_PARTS = "question", "runs", "changes", "telling"  # The network is chosen first, by its key.


class Revised(NamedTuple):
    """`left_out` names the fields that were damaged, or did not fit the network."""

    study: Study
    left_out: list[str]


def first_study(choice: NetworkChoice, network: Network) -> Study:
    """A water or power model opens on the failure of its pipes or lines, by the last measure that it suits."""
    if suited := [name for name, measure in measures_in_browser().items() if measure.suits(network)]:
        telling = Telling.model_validate({"shown": "optimized", "detailTab": "weak", "xScale": "log"})
        return Study(network=choice, question=Question(remove="links", measure=suited[-1]), telling=telling)
    scale = "log" if network.node_count > _LOG_SCALE_ABOVE else "linear"
    return Study(network=choice, telling=Telling.model_validate({"xScale": scale}))


def fingerprint(network: Network) -> str:
    """Short, since it goes into links and only has to catch a mistake."""
    return f"{zlib.crc32(network.links.ends.tobytes(), zlib.crc32(json.dumps(network.ids).encode())):08x}"


def saved_study(first: Study, saved: Analysis) -> Study:
    """One that the library saved has no study, so that follows from its results."""
    if saved.study:
        return revised(first, saved.study, saved.network).study
    fields: dict[str, Any] = {"wantedDefence": _wanted_defence(saved)}
    if names := list(filter(_is_run, saved.results)):
        fields |= {"ticked": names, "shown": names[0], **settings_of(saved.results[names[0]])}
    elif saved.defence and saved.defence.before:
        fields |= settings_of(saved.defence.before)
    fields |= _flattened(saved.view)
    return revised(first, fields, saved.network).study


def settings_of(result: Result) -> dict[str, Any]:
    """With numbers for ids, as the page has them."""
    settings, model = result.settings, result.model
    return {
        **vars(settings),
        "sources": model.network.numbers(settings.sources).tolist(),
        "protected": model.numbers(settings.protected).tolist(),
        "start": model.numbers(settings.start).tolist(),
    }


def _wanted_defence(saved: Analysis) -> dict[str, Any] | None:
    if not (defence := saved.defence):
        return None
    return {
        "by": "links" if defence.by == "links" else "nodes",
        "budget": defence.budget,
        "max_length": defence.max_length,
        "new_capacity": defence.new_capacity,
    }


def revised(base: Study, outside: dict[str, Any], network: Network) -> Revised:
    """`outside` is a study, or some of its fields side by side. A bad field is left out, and the rest still counts."""
    fields, left_out = in_todays_form(_flattened(outside), base), list[str]()
    if fields.get("fingerprint", base.network.fingerprint) != base.network.fingerprint:
        left_out = [name for name in _WITH_NUMBERS if fields.pop(name, None)]
    parts: dict[str, Any] = {name: getattr(base, name) for name in _PARTS}
    for part_name, part in parts.items():
        for name, field in type(part).model_fields.items():
            if (key := field.alias or name) not in fields:
                continue
            try:
                value = getattr(type(part).model_validate_json(json.dumps({key: fields[key]})), name)
            except ValidationError:
                left_out.append(key)
                continue
            if name in _FITS and value is not None and not _FITS[name](value, network):
                left_out.append(key)
            else:
                parts[part_name] = parts[part_name].model_copy(update={name: value})
    return Revised(_consistent(base.model_copy(update=parts), fields), left_out)


def _flattened(outside: dict[str, Any]) -> dict[str, Any]:
    """Earlier releases had one part, the settings."""
    fields = dict(outside)
    for name in ("network", *_PARTS, "settings"):
        if isinstance(fields.get(name), dict):
            fields |= fields.pop(name)
    return fields


def _consistent(study: Study, given: Container[str]) -> Study:
    """If no ticks are given, the runs that are named in other ways are ticked."""
    runs, telling = study.runs, study.telling
    named = [telling.shown] if "shown" in given else []
    if "own" in given:
        named += [run.name for run in runs.own]
    ticked = runs.ticked if "ticked" in given else list(dict.fromkeys([*runs.ticked, *named]))
    runs = runs.model_copy(update={"ticked": ticked, "listed": list(dict.fromkeys([*runs.listed, *ticked]))})
    switches = {
        "uses_own_graph": telling.uses_own_graph and bool(telling.own_graph),
        "shows_event": telling.shows_event and bool(study.changes.event),
    }
    telling = telling.model_copy(update=switches)
    return study.model_copy(update={"runs": runs, "telling": telling})


def _is_run(name: str) -> bool:
    return name in STRATEGIES or name in GIVEN_ORDERS


def _are_items(items: list[int], network: Network) -> bool:
    return max(items, default=0) < network.node_count + network.link_count


def _is_own_run(run: OwnRun, network: Network) -> bool:
    of_links = run.remove == "links"
    if run.then and (run.then not in STRATEGIES or (of_links and not STRATEGIES[run.then].for_links)):
        return False
    is_of_its_kind = all((item >= network.node_count) == of_links for item in run.order)
    return run.name in GIVEN_ORDERS and is_of_its_kind and _are_items(run.order, network)


def _is_event(event: Any, network: Network) -> bool:
    if event.circle:
        return bool(event.circle[2] > 0)
    return bool(event.column or event.items) and _are_items(event.items, network)


# What a field's type cannot say, by its name.
_FITS: dict[str, Callable[[Any, Network], bool]] = {
    "measure": lambda name, _: name in measures_in_browser(),
    "sources": lambda nodes, network: max(nodes, default=0) < network.node_count,
    "protected": _are_items,
    "listed": lambda names, _: all(map(_is_run, names)),
    "ticked": lambda names, _: all(map(_is_run, names)),
    "own": lambda runs, network: all(_is_own_run(run, network) for run in runs),
    "hazard": lambda hazard, _: len(hazard.model_dump(exclude_none=True)) == 1,
    "event": _is_event,
    "shown": lambda name, _: _is_run(name),
    "beside": lambda name, _: _is_run(name),
    "selected": lambda item, network: _are_items([item], network),
    "colour_by": lambda column, network: column in network.attributes,
    "lesson_page": lambda page, _: page in map(str, range(len(LESSONS))),
}
