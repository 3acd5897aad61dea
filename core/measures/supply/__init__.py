"""The demand that has a path from a source, and the worst that a few failures can do to that."""

from ..definition import Definition
from .demand import has_own_supply
from .measure import DemandSupplied, SupplyImpact, SupplySolver
from .wording import WORDS, SupplyDisplay, SupplyWording

MEASURE = Definition(
    title="Supply",
    summary="the demand that has a path to a source",
    counting=DemandSupplied,
    words=WORDS,
    wording=SupplyWording,
    solver=SupplySolver,
    impact=SupplyImpact,
    display=SupplyDisplay,
    options=("sources", "source_column", "demand"),
    in_browser=True,
    suits=has_own_supply,
)
