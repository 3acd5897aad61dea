"""The shape and bounds of everything that a browser may send."""

from typing import Annotated, TypeVar

import flask
from pydantic import BaseModel, ConfigDict, Field

from weaklink.core import Network, WeaklinkError
from weaklink.core.arrays import Ints, node_array
from weaklink.core.settings import Settings

Count = Annotated[int, Field(ge=0, le=2**31 - 1)]
Name = Annotated[str, Field(min_length=1, max_length=300)]
Nodes = Annotated[list[Count], Field(max_length=5_000_000)]


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class RunSettings(Message):
    """Like core Settings, with node numbers for ids."""

    strategy: Name
    budget: Count | None = None
    target: Annotated[float, Field(ge=0, le=1)] | None = None
    seed: Count = 0
    protected: Nodes = []
    start: Nodes = []

    def for_network(self, network: Network) -> Settings:
        fields = self.model_dump()
        for name in ("protected", "start"):
            fields[name] = tuple(network.ids_at(checked_nodes(network, fields[name])))
        return Settings(**fields)


class AboutNetwork(Message):
    network: Name


class RunRequest(AboutNetwork):
    tab: Name
    settings: RunSettings


class CutRequest(AboutNetwork):
    removed: Nodes
    protected: Nodes = []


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
    return kind.model_validate_json(flask.request.get_data())


def checked_nodes(network: Network, nodes: list[int]) -> Ints:
    if max(nodes, default=0) >= network.node_count or len(set(nodes)) < len(nodes):
        raise WeaklinkError("The request names a node twice, or one that is not in this network.")
    return node_array(nodes)
