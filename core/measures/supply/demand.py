"""Choosing a network's sources and demand, and saying what was taken."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...errors import WeaklinkError
from ...graphs.columns import all_rows, amounts, node_column, rows_of
from ...graphs.graph import Graph
from ...graphs.network import Network, Utility
from ...graphs.numerals import MISSING, number
from ...graphs.whole_units import NEGLIGIBLE, is_whole, whole
from ...kernels.arrays import Floats, Ints, Mask, frozen
from ...phrases import Side, amount, counted, quoted, share

NEGATIVE_DEMAND = "Negative demand at"
# Demand is kept in whole numbers, so that sums are exact in any order. Fifteen digits still fit in a float.
_DIGITS = 15
_DEMAND_RANGE = 1e-100, 1e100
_YES, _NO = {"true", "yes", "y", "x", "t"}, {"", "false", "no", "n", "f", "-", "none", "nan", "na", "n/a", "null"}


@dataclass(frozen=True, eq=False)
class Supply:
    """Each node's demand is its weight divided by `scale`. `notes` say what was taken.

    Supply does not pass from the first node of a `barred` pair to the second, because of one-way links.
    """

    sources: Mask
    weights: Ints
    barred: Ints
    scale: float = 1.0
    unit: str = ""
    notes: tuple[str, ...] = ()
    rounded: tuple[int, ...] = ()  # The nodes whose demand is too small beside the whole to keep six digits.

    def routes(self, graph: Graph) -> Graph:
        """The graph with only the ways that supply can take."""
        return graph.without_arcs(self.barred)

    def in_network(self, network: Network, *, subdivided: bool) -> "Supply":
        """For this network's graph, or for its subdivided one, whose further nodes have no demand."""
        count, links = network.node_count, network.links
        more = (0, len(links) if subdivided else 0)
        return replace(
            self,
            sources=frozen(np.pad(self.sources[:count], more)),
            weights=frozen(np.pad(self.weights[:count], more)),
            barred=links.barred_when_subdivided(count) if subdivided else links.barred(count),
        )

    def without(self, nodes: Ints) -> "Supply":
        sources, weights = self.sources.copy(), self.weights.copy()
        sources[nodes] = weights[nodes] = 0
        return replace(self, sources=frozen(sources), weights=frozen(weights))


def has_own_supply(network: Network) -> bool:
    return bool(network.utility and network.utility.sources and max(network.utility.demand) > 0)


def find_supply(network: Network, ids: Sequence[str], source_column: str | None, demand_column: str | None) -> Supply:
    """What is not chosen comes from the file. Demand that the file does not give is 1 for each node."""
    check_readable(network, needs_nothing=bool((ids or source_column) and demand_column))
    return supply_from(network, *find_sources(network, ids, source_column), demand_column)


def supply_from(
    network: Network, sources: Mask, about_sources: str, demand_column: str | None, digits: int = _DIGITS,
    side: Side = "nearest",
) -> Supply:  # fmt: skip
    utility = network.utility or Utility()
    doubts: list[str] = []
    demand, unit, about_demand = _demand(network, utility, demand_column, doubts)
    total = float(demand.clip(0).sum())
    if not _DEMAND_RANGE[0] < total < _DEMAND_RANGE[1]:
        fault = "is too large" if total > 1 else "is 0 at every node"
        raise WeaklinkError(f"The demand {fault}, so supply cannot be measured. Choose a column for it with --demand.")
    scale = 10.0 ** (digits - 1 - math.floor(math.log10(total)))
    scaled = demand.clip(0) * scale
    weights = np.where(demand > 0, whole(scaled, side, NEGLIGIBLE).clip(1), 0)
    rounded = tuple(np.flatnonzero(~is_whole(scaled, NEGLIGIBLE)).tolist())
    notes = [
        f"Sources: {about_sources}.",
        f"Demand: {amount(total, unit)} at {counted(int((weights > 0).sum()), 'node')}, {about_demand}.",
        *doubts,
    ]
    if negative := int((demand < 0).sum()):
        notes.append(f"{NEGATIVE_DEMAND} {counted(negative, 'node')} counts as 0, and does not make a source.")
    barred = network.links.barred(network.node_count)
    stranded = (network.graph.without_arcs(barred).distances(np.flatnonzero(sources)) < 0) & (weights > 0)
    if stranded.sum() == (weights > 0).sum():
        advice = "Choose other sources"
        if len(barred):
            advice += ", or check that the one-way links point away from them"
        raise WeaklinkError(f"No demand has a path to a source, even before any failure. {advice}.")
    if stranded.any():
        notes.append(
            f"{share(weights[stranded].sum(), weights.sum())} of the demand has no path to a source even before any "
            f"failure: {counted(int(stranded.sum()), 'node')}, such as {quoted(network.ids[np.argmax(stranded)])}."
        )
    return Supply(frozen(sources), frozen(weights), barred, scale, unit, tuple(notes), rounded)


def check_readable(network: Network, *, needs_nothing: bool) -> None:
    """A model's faulty sources and demand matter unless all is taken from elsewhere."""
    if network.utility and network.utility.fault and not needs_nothing:
        raise WeaklinkError(f"The sources and demand of {network.name} cannot be read. {network.utility.fault}")


def find_sources(network: Network, ids: Sequence[str], column: str | None) -> tuple[Mask, str]:
    """With the words for where they came from."""
    utility = network.utility or Utility()
    if not ids and not column:
        if not utility.sources:
            raise WeaklinkError(
                f"{network.name} names no source of supply. Choose some with --source ID or --source-column COLUMN."
            )
        return ~network.graph.all_but(utility.sources), f"the file's {utility.source_kind} ({len(utility.sources):,})"
    sources = network.mask(ids) | (_marked(network, column) if column else False)
    listing = ", ".join(map(quoted, network.ids_at(np.flatnonzero(sources)[:3])))
    if sources.sum() > 3:
        listing += ", …"
    return sources, f"{counted(int(sources.sum()), 'node')}{f' by {quoted(column)}' if column else ''} ({listing})"


def _marked(network: Network, rule: str) -> Mask:
    """By COLUMN=VALUE, or by a COLUMN of yes and no or of numbers, where those above 0 count."""
    name, equals, wanted = (rule, "", "") if rule in network.attributes else rule.partition("=")
    cells = [{part.casefold() for part in rows_of(cell)} for cell in node_column(network, name)]
    values = sorted(set().union(*cells) - {""})
    listing = ", ".join(map(quoted, values[:6]))
    if equals:
        chosen = {wanted.strip().casefold()}
    elif other := next((value for value in values if value not in _YES | _NO and math.isnan(number(value))), None):
        raise WeaklinkError(f"Say which value marks a source, as in {name}={other}. The column has {listing}.")
    else:
        chosen = {value for value in values if value in _YES or number(value) > 0}
    if chosen.isdisjoint(values):
        raise WeaklinkError(f"No node is a source by {quoted(rule)}. The column has {listing}.")
    return np.array([not chosen.isdisjoint(parts) for parts in cells])


def _demand(network: Network, utility: Utility, column: str | None, notes: list[str]) -> tuple[Floats, str, str]:
    if not column:
        if utility.demand:
            return np.array(utility.demand), utility.unit, f"from {utility.demand_kind}"
        return np.ones(network.node_count), "", "1 at each because no column was chosen"
    cells, owners = all_rows(node_column(network, column))
    missing = np.array([cell.casefold() in MISSING for cell in cells])
    demand = np.where(missing, 0, np.array(amounts(cells, "demand", notes)))
    if np.isnan(demand).any():
        row = int(np.isnan(demand).argmax())
        raise WeaklinkError(
            f"The demand of node {quoted(network.ids[owners[row]])} is {quoted(cells[row])}, which is not a number."
        )
    blanks = f", which is blank and counts as 0 at {counted(int(missing.sum()), 'node')}" if missing.any() else ""
    several = int((np.bincount(owners) > 1).sum())
    summed = f", with several rows summed at {counted(several, 'node')}" if several else ""
    return np.bincount(owners, demand).astype(float), "", f"from the column {quoted(column)}{blanks}{summed}"
