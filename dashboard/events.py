"""What the page keeps about events: the kind that it ranks, and the one that was chosen.

Both are part of a view, so they come in requests and in saved analyses.
"""

import base64
import binascii
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from weaklink.core import WeaklinkError
from weaklink.core.api.events import read_sheet
from weaklink.core.events import groups
from weaklink.core.events.ground import Ground
from weaklink.core.events.outage import Judge, Outage
from weaklink.core.events.run import Hazard
from weaklink.core.events.tables import Sheet
from weaklink.core.failures.model import Model
from weaklink.core.failures.scenario import Remove
from weaklink.core.formats.limits import SizeLimits
from weaklink.core.formats.source import Source
from weaklink.core.kernels.arrays import node_array
from weaklink.core.saved.records import Count

_TABLE_LIMITS = SizeLimits(bytes=32 << 20)  # About a million valves.


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class SentTable(_Part):
    name: Annotated[str, Field(min_length=1, max_length=300)]
    data: str  # In base64.

    def sheet(self) -> Sheet:
        try:
            content = base64.b64decode(self.data, validate=True)
        except (binascii.Error, ValueError):
            raise WeaklinkError(f"{self.name} is damaged. Choose the table again.") from None
        return read_sheet(Source(self.name, content, limits=_TABLE_LIMITS), self.name)


class ChosenHazard(_Part):
    """One of these."""

    radius: float | None = None
    column: str | None = None
    groups: SentTable | None = None
    valves: SentTable | None = None

    def hazard(self) -> Hazard:
        return Hazard(
            radius=self.radius,
            group_column=self.column,
            groups=self.groups.sheet() if self.groups else None,
            valves=self.valves.sheet() if self.valves else None,
        )


class ChosenEvent(_Part):
    """A circle, a column's group by name, or a name with its items, which are numbered as when links fail."""

    circle: tuple[float, float, float] | None = None
    name: str = ""
    column: str | None = None
    of: Remove = "nodes"  # Whose column it is, where both have one of that name.
    items: list[Count] = []
    valves: list[tuple[str, str]] | None = None

    @staticmethod
    def naming(outage: Outage, column: str | None, node_count: int) -> "ChosenEvent":
        if outage.circle:
            return ChosenEvent(circle=outage.circle)
        if column:
            return ChosenEvent(
                name=outage.name, column=column, of="links" if outage.items[0] >= node_count else "nodes"
            )
        return ChosenEvent(name=outage.name, items=outage.items.tolist(), valves=list(outage.valves) or None)

    def outage(self, model: Model, protected: tuple[str, ...]) -> tuple[Judge, Outage]:
        network, items = model.network, node_array(sorted(set(self.items)))
        if self.circle:
            judge = Judge(model, protected, with_links=False)
            return judge, Ground(judge, self.circle[2]).outage_at(*self.circle[:2])
        if self.column:
            known = groups.from_column(network, self.column, [], of_links=self.of == "links")
            items = next((each.items for each in known if each.name == self.name), node_array())
        if not len(items) or items.max() >= network.node_count + network.link_count:
            raise WeaklinkError("The chosen event does not fit the network.")
        judge = Judge(model, protected, with_links=bool(items.max() >= model.real))
        return judge, Outage(self.name, judge.exposed(items), tuple(self.valves or ()))


class EventsInView(BaseModel):
    hazard: ChosenHazard | None = None
    event: ChosenEvent | None = None

    @staticmethod
    def of(view: dict[str, Any]) -> "EventsInView":
        try:
            return EventsInView.model_validate(view)
        except ValidationError as error:
            raise WeaklinkError(f"The analysis is damaged at view.{error.errors()[0]['loc'][0]}.") from None
