"""Choosing the sources' outputs and the capacities of links and nodes, and saying what was taken."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import WeaklinkError
from ...graphs.columns import heading_of, node_column
from ...graphs.limit_columns import has_own_limits
from ...graphs.network import Network, Utility
from ...graphs.whole_units import NEGLIGIBLE, ROUNDED_AS_SAVED, is_whole, whole
from ...kernels.arrays import Floats, Ints, Mask
from ...phrases import Side, amount, counted, price, quoted
from ..supply.demand import NEGATIVE_DEMAND, Supply, check_readable, find_sources, has_own_supply, supply_from
from .capacities import (
    NONE,
    limits_by_row,
    link_capacities,
    link_capacity_column,
    namesake,
    node_capacities,
    passed_over,
)

_DIGITS = 12  # Of all demand. The capacities of a million links must still add up within 64 bits.


@dataclass(frozen=True, eq=False)
class Limited:
    """A supply with its limits, in the unit of demand. No limit is infinite.

    `column` has the links' capacities and `node_column` the nodes', if any. Limits are rounded to this `side`.
    """

    supply: Supply
    outputs: Floats
    capacities: Floats
    node_capacities: Floats
    column: str = ""
    node_column: str = ""
    side: Side = "down"
    assumptions: tuple[str, ...] = ()
    is_rounded: bool = False  # Some amount is too small beside all demand to keep six digits.

    @property
    def unlimited(self) -> int:
        """A weight above all demand."""
        return int(self.supply.weights.sum()) + 1

    def scaled(self, limits: Floats) -> Floats:
        scale, unlimited = self.supply.scale, self.unlimited
        return np.where(limits >= unlimited / scale, unlimited, limits.clip(max=unlimited / scale) * scale)

    def weights(self, limits: Floats) -> Ints:
        return whole(self.scaled(limits), self.side, NEGLIGIBLE)


def has_usable_limits(network: Network) -> bool:
    if not has_own_supply(network) or not has_own_limits(network):
        return False
    try:
        find_limits(network)
    except WeaklinkError:  # Supply still works, and the switch will say what is wrong.
        return False
    return True


def find_limits(
    network: Network, *, sources: Sequence[str] = (), source_column: str | None = None, demand: str | None = None,
    capacity: str | None = None, output_limit: str | None = None, node_capacity: str | None = None,
) -> Limited:  # fmt: skip
    """What is not chosen comes from the file, or else has no limit."""
    check_readable(network, needs_nothing=bool((sources or source_column or output_limit) and demand))
    notes, assumptions = list[str](), list[str]()
    is_source, about_sources, outputs = _outputs(network, sources, source_column, output_limit, notes, assumptions)
    as_saved = ROUNDED_AS_SAVED in network.assumptions
    supply = supply_from(network, is_source, about_sources, demand, _DIGITS, "nearest" if as_saved else "up")
    kept = list(supply.notes)
    if network.utility and network.utility.outputs and not (output_limit or demand or sources or source_column):
        kept = [
            note.replace("as 0, and does not make a source", "as an output")
            if note.startswith(NEGATIVE_DEMAND)
            else note
            for note in kept
        ]
    column = link_capacity_column(network, capacity, notes)
    of_links = link_capacities(network, column, notes, assumptions)
    taken = _headings(network, source_column, demand, output_limit)
    on_nodes = node_capacity_column(
        network, source_column=source_column, demand=demand, capacity=capacity, output_limit=output_limit,
        node_capacity=node_capacity,
    )  # fmt: skip
    of_nodes = node_capacities(network, on_nodes, bool(node_capacity), notes, assumptions)
    assumptions += passed_over(network, column, [*taken, on_nodes])
    if not column and not on_nodes and not np.isfinite(outputs[is_source]).any():
        notes.append(
            "Nothing has a limit, so this is the same as supply. "
            "Name columns with --capacity, --node-capacity and --output-limit."
        )
    limited = Limited(supply, outputs, of_links, of_nodes, column, on_nodes, "nearest" if as_saved else "down")
    if rounding := [] if as_saved else _on_rounding(network, limited):
        step = price(1 / supply.scale)
        notes += [f"Beside all demand, amounts are counted in steps of {step}.", *rounding]
        assumptions.append(f"limits are rounded down, and demand up, to steps of {step}")
    supply = replace(supply, notes=(*kept, *notes))
    return replace(limited, supply=supply, assumptions=tuple(assumptions), is_rounded=bool(rounding))


def node_capacity_column(
    network: Network, *, source_column: str | None, demand: str | None, capacity: str | None, output_limit: str | None,
    node_capacity: str | None, **_: object,
) -> str:  # fmt: skip
    """Its heading, if any. The choices are those of a Scenario."""
    if not node_capacity:
        return namesake(network, capacity, _headings(network, source_column, demand, output_limit))
    return heading_of(network.attributes, node_capacity) or ("" if node_capacity == NONE else node_capacity)


def _headings(network: Network, *names: str | None) -> list[str]:
    return [heading for name in names if name and (heading := heading_of(network.attributes, name))]


def _on_rounding(network: Network, limited: Limited) -> list[str]:
    """A note for each kind of amount that loses digits."""
    notes = []
    for what, noun, limits in (
        ("capacity", "link", limited.capacities),
        ("capacity", "node", limited.node_capacities),
        ("output", "source", limited.outputs),
    ):
        rounded = np.flatnonzero(~is_whole(limited.scaled(limits), NEGLIGIBLE))
        if len(rounded):
            least = int(rounded[np.argmin(limits[rounded])])
            name = quoted((network.link_ids if noun == "link" else network.ids)[least])
            after = int(limited.weights(limits[[least]])[0]) / limited.supply.scale
            notes.append(
                f"The {what} of {counted(len(rounded), noun)} is rounded down, so losses may be overstated. "
                f"That of {name} goes from {price(limits[least])} to {price(after)}."
            )
    if nodes := limited.supply.rounded:
        notes.append(
            f"The demand of {counted(len(nodes), 'node')} is rounded up, such as {quoted(network.ids[nodes[0]])}."
        )
    return notes


def _outputs(
    network: Network, ids: Sequence[str], source_column: str | None, column: str | None, notes: list[str],
    assumptions: list[str],
) -> tuple[Mask, str, Floats]:  # fmt: skip
    """The sources, the words for them, and each node's output."""
    utility = network.utility or Utility()
    stated, origin = np.full(network.node_count, np.nan), "the file"
    if column:
        rows, owners = limits_by_row(
            node_column(network, column), "output limit", lambda node: f"node {quoted(network.ids[node])}", notes
        )
        given = np.bincount(owners, ~np.isnan(rows), network.node_count) > 0
        stated[given] = np.bincount(owners, np.where(np.isnan(rows), 0, rows), network.node_count)[given]
        origin = f"the column {quoted(column)}"
    elif utility.outputs:
        stated[: len(utility.outputs)] = [output or math.nan for output in utility.outputs]
    gives = stated > 0
    if ids or source_column or not (gives.any() or column) or (column and utility.sources):
        is_source, about = find_sources(network, ids, source_column)
    elif gives.any():
        is_source, about = gives, f"{counted(int(gives.sum()), 'node')} with an output in {origin}"
    else:
        raise WeaklinkError(f"No node has an output above 0 in {origin}, so there is no source.")
    outputs = np.where(is_source, np.where(np.isnan(stated), np.inf, stated), 0)
    limited, unstated = is_source & np.isfinite(outputs), int((is_source & np.isnan(stated)).sum())
    if limited.any():
        total = amount(float(outputs[limited].sum()), "" if column else utility.unit)
        notes.append(f"Output: at most {total} from {counted(int(limited.sum()), 'source')}, by {origin}.")
    if unstated and (column or utility.outputs):
        notes.append(f"There is no output in {origin} for {counted(unstated, 'source')}, so it is taken as unlimited.")
    if unlimited := int(np.isinf(outputs).sum()):
        assumptions.append(f"the output of {counted(unlimited, 'source') if limited.any() else 'sources'} has no limit")
    if column and (unused := int((gives & ~is_source).sum())):
        notes.append(f"An output in {origin} does not make a source, so that of {counted(unused, 'node')} is not used.")
    return is_source, about, outputs
