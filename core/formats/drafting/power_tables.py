"""What the columns of PyPSA and pandapower mean beyond their headings: which way a link runs, and how much it takes."""

import numpy as np

from ...graphs.limit_columns import RATING_FACTORS, SAME_RATING, usable
from ...graphs.numerals import MISSING, read_numerals
from ...kernels.arrays import Floats
from ...phrases import listed, quoted
from .draft import Draft
from .link_cells import UNUSED, as_text, unlike_thousands
from .marks import BACKWARD, BOTH_WAYS, FORWARD, UNSTATED

_OF_PYPSA_LINKS = frozenset({"p_nom", "p_nom_opt", "p_nom_extendable", "p_min_pu", "p_max_pu", "efficiency"})


def direct_pypsa_links(header: list[str], draft: Draft) -> None:
    """PyPSA's links carry power from bus0 to bus1, and back only if p_min_pu is below 0. Its lines run both ways."""
    header = [heading.lower() for heading in header]
    if not {"bus0", "bus1"} <= set(header) or _OF_PYPSA_LINKS.isdisjoint(header):
        return
    back, ahead = _numbers(draft, "p_min_pu", 0) < 0, _numbers(draft, "p_max_pu", 1) > 0
    ways = np.where(back, np.where(ahead, BOTH_WAYS, BACKWARD), FORWARD)
    ways[_is_filled(draft, "s_nom") & ~_is_filled(draft, "p_nom")] = BOTH_WAYS
    draft.settle_links()  # A column such as "bidirectional" goes first.
    ways[draft.marks.ways(draft.edge_count, UNSTATED) != UNSTATED] = UNSTATED
    draft.marks.fill_ways(ways.astype(np.uint8).tobytes())
    draft.follows_direction = True
    draft.followed.add("p_min_pu")
    draft.notes.append("As in PyPSA, a link runs one way from bus0 to bus1, unless its p_min_pu is below 0.")


def add_usable_ratings(draft: Draft) -> None:
    """A column for each rating that the file's factors change. Flow takes it in place of the rating."""
    headings = draft.values.headings
    for rating, factors in RATING_FACTORS.items():
        other = SAME_RATING.get(rating, "")
        sources = [*factors, other, *RATING_FACTORS[other]] if other in headings else factors
        sources = [heading for heading in sources if heading in headings]
        if rating not in headings or not sources:
            continue
        values, has_rating = _usable(draft, rating), _is_filled(draft, rating)
        if other in headings:  # Lines and links came from separate tables.
            values = np.where(has_rating, values, _usable(draft, other))
            has_rating |= _is_filled(draft, other)
        if np.array_equal(values, _numbers(draft, rating, np.nan), equal_nan=True):
            continue
        # Text in place of a number stops only the measure that needs it.
        cells = [unlike_thousands(as_text(float(f"{value:.12g}"))) or "unclear" for value in values[has_rating]]
        draft.values.put_column(np.flatnonzero(has_rating), usable(rating), cells)
        draft.notes.append(
            f"As a capacity, {quoted(rating)} counts together with {listed(list(map(quoted, sources)))}. "
            f"The result is in {quoted(usable(rating))}."
        )


def _usable(draft: Draft, rating: str) -> Floats:
    """For all the links that a row stands for, together."""
    if rating.startswith("s_nom"):
        factor = _numbers(draft, "s_max_pu", 1)
    elif rating.startswith("p_nom"):
        ahead, back = _numbers(draft, "p_max_pu", 1), -_numbers(draft, "p_min_pu", 0)
        # A link has one capacity, so the weaker of two open ways counts.
        factor = np.where((ahead > 0) & (back > 0), np.minimum(ahead, back), np.maximum(ahead, back).clip(0))
    else:  # pandapower rates each of the parallel units.
        factor = _numbers(draft, "df", 1)
        if "parallel" in draft.values.headings and not draft.choices.repeats:
            factor[list(draft.marks.counts)] *= list(draft.marks.counts.values())
    with np.errstate(invalid="ignore"):
        return np.asarray(np.where(factor == 0, 0, _numbers(draft, rating, np.nan) * factor))


def _numbers(draft: Draft, heading: str, default: float) -> Floats:
    """By row. Text and unclear numbers give NaN."""
    cells, rows = list(draft.values.cells(heading)), draft.values.rows(heading)
    style, known, doubtful = read_numerals(cells)
    known |= {"inf": np.inf} | dict.fromkeys(doubtful if style == "unclear" else (), np.nan)
    values = np.array([default if cell.casefold() in MISSING else known.get(cell, np.nan) for cell in cells])
    by_row = np.full(draft.edge_count, default, dtype=float)
    by_row[rows[rows != UNUSED]] = values[rows != UNUSED]
    return by_row


def _is_filled(draft: Draft, heading: str) -> np.ndarray:
    rows = draft.values.rows(heading)
    is_filled = np.array([cell.casefold() not in MISSING for cell in draft.values.cells(heading)], dtype=bool)
    return np.isin(np.arange(draft.edge_count), rows[is_filled])
