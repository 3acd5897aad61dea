"""A study: all that a person has set up in the page. A link, a reload, an analysis and Undo each carry one.

This is its one definition. `python run.py generate` makes the browser's types and defaults from it. Nodes are their
places in `network.ids`, and links are numbered after the nodes. No two parts share a field's name, so that a link can
list the fields side by side.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator
from pydantic.alias_generators import to_camel

from weaklink.core.failures.scenario import Remove
from weaklink.core.runs.settings import DEFAULT_TARGET
from weaklink.core.saved.records import Amount, Count
from weaklink.core.strategies import DEFAULT_STRATEGIES
from weaklink.core.strategies.task import Goal

from ..events import ChosenEvent, ChosenHazard

MOST_SECONDS = 600  # For one search, so that nobody holds a shared server for long.
MOST_ADDITIONS = 50  # A larger plan takes longer than anyone waits at the page.
MOST_SKETCHED_NODES, MOST_SKETCHED_LINKS = 64, 400  # Every lesson still answers within a second.


def _all_different(values: list[Any]) -> list[Any]:
    if len(set(values)) < len(values):
        raise ValueError("one is named twice")
    return values


Name = Annotated[str, Field(min_length=1, max_length=300)]
Names = Annotated[list[Name], Field(max_length=64), AfterValidator(_all_different)]
Numbers = Annotated[list[Count], Field(max_length=5_000_000)]
DistinctNumbers = Annotated[Numbers, AfterValidator(_all_different)]
Share = Annotated[float, Field(ge=0, le=1)]
Length = Annotated[float, Field(gt=0)]
_Coordinate = Annotated[float, Field(gt=-1e4, lt=1e4)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class StudyPart(Strict):
    """In the browser, a part always has all of its fields."""

    model_config = ConfigDict(json_schema_extra=lambda schema: schema.update(required=list(schema["properties"])))


class ReadingChoices(Strict):
    """How to read a file. See `load` for the meaning of each."""

    format: Name | None = None
    encoding: Name | None = None
    separator: Name | None = None
    sheet: Name | None = None
    header: Count | None = None
    columns: tuple[Name, Name] | None = None
    repeats: Name | None = None
    keep_off: bool = False
    off: Annotated[tuple[Name, ...], Field(max_length=64)] = ()
    directed: bool | None = None
    join: Name | None = None
    threshold: Name | None = None
    walk: float | None = None


class NetworkChoice(StudyPart):
    """`key` is what the server calls the network. An upload also has its file's name, and how that was read.

    A person's own network has a `fingerprint`, since another of the same name may number its nodes otherwise.
    """

    key: str = ""
    fingerprint: str = ""
    file: Name | None = None
    reading: ReadingChoices = ReadingChoices()


class Counting(Strict):
    """What a study's question and a single run's settings have alike. See `attack` for the meaning of each."""

    remove: Remove = "nodes"
    measure: Name = "largest"
    sources: DistinctNumbers = []
    source_column: Name | None = None
    demand: Name | None = None
    capacity: Name | None = None
    output_limit: Name | None = None
    node_capacity: Name | None = None
    weight: Name | None = None
    protected: DistinctNumbers = []


class Searching(Strict):
    """How strategies search, in a study and in a single run."""

    seed: Count = 0
    goal: Goal = "curve"
    seconds: Annotated[float, Field(gt=0, le=MOST_SECONDS)] | None = None
    reinsert: bool = False


class Question(Counting, StudyPart):
    """What fails and what counts. Choices that do not apply now are kept for when they do again.

    So `protected` may hold both nodes and links, and `costs` has a column for each of the two.
    """

    costs: dict[Remove, Name] = {}


class OwnRun(StudyPart):
    """Removals in a given order, and the strategy that carries on from them, if any."""

    name: Name
    remove: Remove
    order: DistinctNumbers
    then: Name | None = None


class Runs(Searching, StudyPart):
    """A run's name is that of a strategy or of one of the `own` runs. Those that are `ticked` are on screen.

    `budgets` go by their unit, such as "nodes" or "links:price", so that none is ever taken in another.
    """

    listed: Names = list(DEFAULT_STRATEGIES)
    ticked: Names = list(DEFAULT_STRATEGIES)
    own: Annotated[list[OwnRun], Field(max_length=32)] = []
    target: Share | None = DEFAULT_TARGET
    budgets: Annotated[dict[str, Amount], Field(max_length=64)] = {}

    @model_validator(mode="after")
    def _with_whole_counts(self) -> Self:
        if any(self.budgets.get(unit, 0) % 1 for unit in ("nodes", "links")):
            raise ValueError("a number of removals must be whole")
        return self


class WantedDefence(StudyPart):
    """`by` is "links" to add some, and "nodes" to protect whatever fails."""

    by: Literal["links", "nodes"]
    budget: Count
    max_length: Length | None = None
    new_capacity: Length | None = None


class Changes(StudyPart):
    """What is done to the network. `hazard` says which events are ranked, and `event` is the one that was chosen."""

    model_config = ConfigDict(alias_generator=to_camel)

    wanted_defence: WantedDefence | None = None
    hazard: ChosenHazard | None = None
    event: ChosenEvent | None = None


class Sketched(StudyPart):
    """A small graph for the lessons."""

    places: Annotated[list[list[_Coordinate]], Field(max_length=MOST_SKETCHED_NODES)]
    edges: Annotated[list[list[Count]], Field(max_length=MOST_SKETCHED_LINKS)]
    names: list[str]
    removed: DistinctNumbers

    @model_validator(mode="after")
    def _as_a_simple_graph(self) -> Self:
        size, pairs = len(self.places), [frozenset(edge) for edge in self.edges]
        _all_different(pairs)
        if {*map(len, self.places), *map(len, self.edges)} - {2}:
            raise ValueError("a place and a link have two numbers each")
        if any(len(pair) < 2 or max(pair) >= size for pair in pairs) or max(self.removed, default=0) >= size:
            raise ValueError("a link or a removal does not fit the nodes")
        if len(self.names) > size or len(self.removed) == size:
            raise ValueError("there are too few nodes")
        return self


class Telling(StudyPart):
    """What is on screen. `step` may lie beyond the steps that have arrived, and `apart` is null until it is chosen."""

    model_config = ConfigDict(alias_generator=to_camel)

    view: Literal["explore", "learn", "defend"] = "explore"
    shown: Name = "spectral"
    beside: Name | None = None
    step: Count = 0
    selected: Count | None = None
    apart: bool | None = None
    x_scale: Literal["linear", "log"] = "linear"
    y_scale: Literal["percent", "count"] = "percent"
    detail_tab: Literal["why", "cuts", "fiedler", "weak", "whatif"] = "why"
    weak_view: Literal["singles", "agreed", "areas", "groups", "valves"] = "singles"
    shows_event: bool = False
    colour_by: Name | None = None
    defence_kind: Literal["links", "nodes"] = "links"
    defence_scene: Literal["plan", "before", "after"] = "plan"
    lesson_page: Name = "0"
    own_graph: Sketched | None = None
    uses_own_graph: bool = False


class Study(StudyPart):
    network: NetworkChoice = NetworkChoice()
    question: Question = Question()
    runs: Runs = Runs()
    changes: Changes = Changes()
    telling: Telling = Telling()

    def for_browser(self) -> dict[str, Any]:
        """As JSON. An event, a hazard and a file's reading have only the fields that were set."""
        study = self.model_dump(mode="json", by_alias=True)
        study["network"]["reading"] = self.network.reading.model_dump(mode="json", exclude_defaults=True)
        for name in ("hazard", "event"):
            if chosen := getattr(self.changes, name):
                study["changes"][name] = chosen.model_dump(mode="json", exclude_defaults=True)
        return study
