"""An analysis keeps the figures that it was saved with, also where the rules have since become stricter."""

from collections.abc import Iterable
from dataclasses import replace

from ..errors import WeaklinkError
from ..failures.columns import find_costs
from ..failures.scenario import Scenario
from ..graphs.network import Network
from ..graphs.whole_units import ROUNDED_AS_SAVED
from ..measures import measure_named
from ..measures.flow.capacities import NODES_AS_SAVED
from ..measures.flow.limits import find_limits, node_capacity_column


def as_in_version_4(network: Network, scenarios: Iterable[Scenario]) -> Network:
    """Until then, nodes had no capacities and amounts were rounded to the nearest.

    Where that matters to a scenario, the network gets an assumption, which keeps the old rule and says so.
    """
    distinct = {Scenario(**scenario.choices) for scenario in scenarios}
    if any(node_capacity_column(network, **scenario.choices) for scenario in distinct):
        network = replace(network, assumptions=(*network.assumptions, NODES_AS_SAVED))
    if any(_is_rounded(network, scenario) for scenario in distinct):
        network = replace(network, assumptions=(*network.assumptions, ROUNDED_AS_SAVED))
    return network


def _is_rounded(network: Network, scenario: Scenario) -> bool:
    options = {name: scenario.choices[name] for name in measure_named(scenario.measure).options}
    try:
        if find_costs(network, scenario.cost, of_links=scenario.remove == "links").assumptions:
            return True
        return "capacity" in options and find_limits(network, **options).is_rounded
    except WeaklinkError:  # If the old rule refuses it too, that is said when its run is read.
        return True
