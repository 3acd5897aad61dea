"""The registry of measures: what counts as left after failures. Nothing outside this room asks which one is in use."""

from ..errors import WeaklinkError
from .flow.measure import DemandDelivered
from .largest.measure import LargestPart
from .measure import Measure
from .pairs.measure import ConnectedPairs
from .supply.measure import DemandSupplied

MEASURES: dict[str, type[Measure]] = {
    "largest": LargestPart,
    "pairs": ConnectedPairs,
    "supply": DemandSupplied,
    "flow": DemandDelivered,
}


def measure_named(name: str) -> type[Measure]:
    if not isinstance(name, str) or name not in MEASURES:
        raise WeaklinkError(f"The measure is {' or '.join(map(repr, MEASURES))}, not {name!r}.")
    return MEASURES[name]
