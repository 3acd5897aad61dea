"""The registry of measures: what counts as left after failures. Nothing outside this room asks which one is in use."""

from ..errors import WeaklinkError
from . import flow, largest, pairs, supply
from .definition import Definition

MEASURES: dict[str, Definition] = {
    "largest": largest.MEASURE,
    "pairs": pairs.MEASURE,
    "supply": supply.MEASURE,
    "flow": flow.MEASURE,
}


def measure_named(name: str) -> Definition:
    if not isinstance(name, str) or name not in MEASURES:
        raise WeaklinkError(f"The measure is {' or '.join(map(repr, MEASURES))}, not {name!r}.")
    return MEASURES[name]


def measures_in_browser() -> dict[str, Definition]:
    return {name: measure for name, measure in MEASURES.items() if measure.in_browser}
