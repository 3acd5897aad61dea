"""The shape and bounds of everything that a browser may send."""

from typing import Annotated, Any, ClassVar, TypeVar

import flask
from pydantic import BaseModel, Field

from weaklink.core import Network, Result
from weaklink.core.defence.result import Kind as DefenceKind
from weaklink.core.events.run import USUAL_AREAS
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Remove, Scenario
from weaklink.core.runs.result import Stop
from weaklink.core.runs.settings import Settings
from weaklink.core.saved.records import (
    Amount,
    Count,
    CutRecord,
    DefenceRecord,
    RunRecord,
    VerdictRecord,
    Weight,
    distinct_items,
    distinct_nodes,
)

from ..events import ChosenHazard
from ..study import MOST_ADDITIONS, Counting, Name, Numbers, Searching, Share, Strict, Study


class Message(BaseModel):
    model_config = Strict.model_config
    most_bytes: ClassVar[int] = 100_000


class RunSettings(Counting, Searching, Message):
    """Like core Settings, with the model's numbers for ids. The browser works them out from its study."""

    strategy: Name
    start: Numbers = []
    target: Share | None = None
    budget: Amount | None = None
    cost: Name | None = None

    def for_network(self, network: Network) -> Settings:
        fields, names = self.model_dump(), Model.of(network, Scenario(remove=self.remove))
        for name in ("protected", "start"):
            fields[name] = tuple(names.ids_at(distinct_items(names, fields[name])))
        fields["sources"] = tuple(network.ids_at(distinct_nodes(network, self.sources)))
        return Settings(**fields)


class AboutNetwork(Message):
    network: Name


class WithNodes(AboutNetwork):
    most_bytes = 64 << 20


class StudyRequest(WithNodes):
    """`fields` come from a link or a reload, and may hold anything."""

    fields: dict[str, Any]


class WithSettings(WithNodes):
    settings: RunSettings


class SinglesRequest(WithSettings):
    find: Annotated[str, Field(max_length=300)] = ""


class EventsRequest(SinglesRequest):
    tab: Name
    hazard: ChosenHazard
    areas: Annotated[int, Field(ge=1, le=USUAL_AREAS)] = USUAL_AREAS


class GroupsRequest(AboutNetwork):
    column: Name
    remove: Remove


class RunRequest(WithSettings):
    tab: Name
    rivals: Annotated[list[Numbers], Field(max_length=4)] = []


class VerdictRequest(WithSettings):
    tab: Name
    rivals: Annotated[list[Numbers], Field(max_length=16)] = []


class DefenceRequest(WithNodes):
    tab: Name
    by: DefenceKind
    budget: Annotated[int, Field(ge=1, le=MOST_ADDITIONS)]
    max_length: float | None = None
    new_capacity: float | None = None
    settings: RunSettings


class CutRequest(WithNodes):
    removed: Numbers
    protected: Numbers = []
    remove: Remove = "nodes"
    cost: Name | None = None
    weight: Name | None = None


class HeldRun(Message):
    """A run as the browser holds it, which may be stopped early or come from a saved file."""

    settings: RunSettings
    order: Numbers
    cuts: dict[Count, CutRecord] = {}
    stopped: Stop
    notes: list[str] = []
    floors: list[Weight] | None = None
    grain: Weight = 1

    def result(self, network: Network) -> Result:
        return RunRecord(**{**vars(self), "settings": self.settings.for_network(network)}).result(network)


class ExportRequest(WithNodes):
    runs: Annotated[dict[Name, HeldRun], Field(max_length=32)]
    shown: Name
    step: Count
    view: dict[str, Any] = {}
    study: Study | None = None
    defence: DefenceRecord | None = None
    verdicts: Annotated[list[VerdictRecord], Field(max_length=3)] = []
    events: EventsRequest | None = None


class AnimationRequest(Message):
    """Comes in a form, beside a picture for each delay. The page sends at most 71."""

    most_bytes = 64 << 20
    delays: Annotated[list[Annotated[int, Field(ge=10, le=10_000)]], Field(min_length=1, max_length=80)]


class Cursor(Message):
    job: Name
    revision: Count = 0
    steps: Count = 0


class Poll(Message):
    tab: Name
    cursors: Annotated[list[Cursor], Field(max_length=64)]


class Release(Message):
    tab: Name
    jobs: Annotated[list[Name], Field(max_length=64)]
    leaving: bool = False


Kind = TypeVar("Kind", bound=Message)


def received(kind: type[Kind]) -> Kind:
    flask.request.max_content_length = kind.most_bytes
    return kind.model_validate_json(flask.request.get_data())
