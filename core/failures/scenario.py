"""The two choices, and where the sources, demand and costs come from."""

from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from ..errors import WeaklinkError
from ..measures import MEASURES, measure_named

Remove = Literal["nodes", "links"]
REMOVABLE = get_args(Remove)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """See `attack` for the meaning of each field."""

    remove: Remove = "nodes"
    measure: str = "largest"
    sources: tuple[str, ...] = ()
    source_column: str | None = None
    demand: str | None = None
    capacity: str | None = None
    output_limit: str | None = None
    node_capacity: str | None = None
    cost: str | None = None

    def __post_init__(self) -> None:
        if self.remove not in REMOVABLE:
            raise WeaklinkError(f"What fails is 'nodes' or 'links', not {self.remove!r}.")
        own_options = measure_named(self.measure).options
        columns = self.source_column, self.demand, self.capacity, self.output_limit, self.node_capacity, self.cost
        if not all(isinstance(name, str | None) for name in columns):
            raise WeaklinkError(
                "Sources, demand, limits and costs are each taken from a column, which is given by its name."
            )
        given = [option for measure in MEASURES.values() for option in measure.options if getattr(self, option)]
        if stray := [option for option in given if option not in own_options]:
            name = max(MEASURES, key=lambda name: len(set(given) & set(MEASURES[name].options)))
            raise WeaklinkError(f"The option {stray[0]!r} counts only with the measure {name!r} (--measure {name}).")

    @property
    def choices(self) -> dict[str, Any]:
        """Only these fields, even of a subclass."""
        return {field.name: getattr(self, field.name) for field in fields(Scenario)}
