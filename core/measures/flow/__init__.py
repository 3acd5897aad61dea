"""The demand that can be delivered within limits, and the worst that a few failures can do to that."""

from ..definition import Definition
from .limits import has_usable_limits
from .measure import DemandDelivered, FlowImpact, FlowSolver
from .wording import WORDS, FlowDisplay, FlowWording

MEASURE = Definition(
    title="Within capacities",
    summary="the demand that can be delivered within capacities",
    counting=DemandDelivered,
    words=WORDS,
    wording=FlowWording,
    solver=FlowSolver,
    impact=FlowImpact,
    display=FlowDisplay,
    options=("sources", "source_column", "demand", "capacity", "output_limit", "node_capacity"),
    in_browser=True,
    variant_of="supply",
    suits=has_usable_limits,
)
