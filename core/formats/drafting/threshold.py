"""Keeping only the strong links, for correlations and the like, where nearly every pair has a value."""

import math
import re
from typing import NamedTuple

import numpy as np

from ...errors import LoadError
from ...graphs.numerals import MISSING, number, read_numerals
from ...graphs.reading import Alternative
from ...kernels.arrays import Floats, Ints, Mask
from ...phrases import counted, quoted, share
from .account import Account
from .columns.headings import squashed
from .draft import Draft
from .link_cells import UNUSED, edge_keys
from .link_values import WEIGHT, LinkValues

NEARLY_ALL = 0.9  # Of the pairs. A real network this dense has nothing to attack.
_FEWEST_NODES = 4  # Fewer are all linked by chance.
_USUAL_DENSITY = "10%"  # Common in studies of the brain, and only offered.
_RULE = re.compile(r"(?:(.{1,80})=)?\s*(abs:)?\s*([^%=\s]{1,40})\s*(%)?")


class Threshold(NamedTuple):
    """`least` is a value, or with `is_density` the percentage of all pairs to keep."""

    column: str
    is_absolute: bool
    least: float
    is_density: bool

    @staticmethod
    def parse(text: str) -> "Threshold":
        rule = _RULE.fullmatch(text.strip())
        least = number(rule[3]) if rule else math.nan
        if not rule or math.isnan(least) or (rule[4] and not 0 < least <= 100):
            raise LoadError(
                f"A threshold is a value such as 0.3, or a share of all pairs such as 10%, not {quoted(text)}. "
                "Put abs: in front to ignore signs, and COLUMN= in front of that to choose the column."
            )
        return Threshold((rule[1] or "").strip(), bool(rule[2]), least, bool(rule[4]))


def apply_threshold(draft: Draft, rule: str) -> None:
    """Leave out the weak rows. Their nodes stay."""
    draft.parts = draft.parts or [draft.part(0)]
    draft.drop_rows(_weak_rows(Threshold.parse(rule), draft.pairs, len(draft.numbers), draft.values, draft.account))


def _weak_rows(threshold: Threshold, pairs: Ints, node_count: int, values: LinkValues, account: Account) -> Mask:
    """The rows to leave out. A matrix's pair has two values, of which the larger counts."""
    heading = _heading(threshold.column, values.headings)
    strength, weakest = _strengths(values, heading, len(pairs), threshold.is_absolute)
    keys, possible = edge_keys(*pairs.T), max(node_count * (node_count - 1) // 2, 1)
    is_link = keys != UNUSED
    least = threshold.least
    if threshold.is_density:
        least = _least_of_strongest(keys[is_link], strength[is_link], max(round(least / 100 * possible), 1))
    weak = is_link & (strength < least)
    kept = len(np.unique(keys[is_link & ~weak]))
    size = f"{'absolute ' if threshold.is_absolute else ''}{quoted(heading)}"
    account.notes.append(
        f"Kept the links whose {size} is at least {least:.6g}: {counted(kept, 'pair')}, or {share(kept, possible)} "
        f"of all. Left out {int(weak.sum()):,} weaker ones."
    )
    account.assume(f"a pair is linked if its {size} is at least {least:.6g}")
    account.alternatives.append(Alternative("Use no threshold", {"threshold": None}))
    if least > 0 and (opposed := int((weak & (strength <= -least)).sum())):
        account.notes.append(f"Of those, {opposed:,} are as strong but negative. To keep them, put abs: in front.")
    if unknown := int((is_link & np.isnan(strength)).sum()):
        account.assume(f"{counted(unknown, 'link')} without a {quoted(heading)} would pass the threshold")
    if one_sided := int((is_link & ~weak & (weakest < least) & ~np.isclose(weakest, strength)).sum()):
        account.assume(f"the stronger direction counts for {counted(one_sided, 'pair')} that are weak in the other")
    return np.asarray(weak)


def note_if_nearly_all_linked(edge_count: int, node_count: int, values: LinkValues, account: Account) -> None:
    possible = node_count * (node_count - 1) // 2
    if node_count < _FEWEST_NODES or edge_count < NEARLY_ALL * possible or not values.headings:
        return
    account.notes.append(
        f"{'Every' if edge_count == possible else 'Nearly every'} pair of nodes is linked. If a weak value means no "
        f"link, keep the strong ones with --threshold, as in --threshold 0.3 or --threshold {_USUAL_DENSITY}. "
        "If a value such as 999 means no link, make it 0."
    )
    account.assume("every value is a link, however weak")
    if WEIGHT in values.headings or len(values.headings) == 1:
        action = f"Keep the strongest {_USUAL_DENSITY} of all pairs"
        account.alternatives.append(Alternative(action, {"threshold": _USUAL_DENSITY}))


def _heading(chosen: str, headings: list[str]) -> str:
    if not headings:
        raise LoadError("The links have no values, so there is nothing to apply a threshold to.")
    if chosen:
        found = [heading for heading in headings if squashed(heading) == squashed(chosen)]
    else:
        found = [WEIGHT] if WEIGHT in headings else headings
    if len(found) != 1:
        known = ", ".join(map(quoted, headings))
        raise LoadError(f"Say which link column the threshold is for, as in COLUMN=0.3. The links have {known}.")
    return found[0]


def _strengths(values: LinkValues, heading: str, row_count: int, is_absolute: bool) -> tuple[Floats, Floats]:
    """The largest and the smallest value of each row, or NaN if it has none."""
    numbers, rows = values.numbers(heading), values.rows(heading)
    if numbers is None:
        cells = list(values.cells(heading))
        style, known, doubtful = read_numerals(cells)
        if style == "unclear":
            raise LoadError(f"{quoted(doubtful[0])} in {quoted(heading)} could have a decimal comma or thousands.")
        known |= {"inf": math.inf, "-inf": -math.inf}
        if text := next((cell for cell in cells if cell not in known and cell.casefold() not in MISSING), None):
            raise LoadError(f"The threshold needs numbers, and column {quoted(heading)} has {quoted(text)}.")
        numbers = np.array([known.get(cell, math.nan) for cell in cells])
    if is_absolute:
        numbers = np.abs(numbers)
    largest, smallest = np.full((2, row_count), np.nan)
    np.fmax.at(largest, rows[rows != UNUSED], numbers[rows != UNUSED])
    np.fmin.at(smallest, rows[rows != UNUSED], numbers[rows != UNUSED])
    return largest, smallest


def _least_of_strongest(keys: Ints, strength: Floats, count: int) -> float:
    """The value of the last of so many pairs. Those that tie with it stay too, since nothing tells them apart."""
    distinct, pair_of = np.unique(keys, return_inverse=True)
    by_pair = np.full(len(distinct), np.nan)
    np.fmax.at(by_pair, pair_of, strength)
    ranked = np.sort(by_pair[~np.isnan(by_pair)])[::-1]
    return float(ranked[:count][-1]) if len(ranked) else 0.0
