"""Columns and attributes that say whether a link is there, how many there are, and which way it runs."""

from collections.abc import Mapping
from typing import Any

from ....phrases import quoted
from ...source import Choices
from ..link_cells import as_cell
from ..marks import Marks
from .directions import is_direction_word, mark_ways
from .headings import STATES, Role, role_of, squashed
from .states import States
from .tags import is_tag, mark_implied_ways, mark_unbuilt, note_barred
from .twins import mark_circuits, mark_counts


def is_telling(heading: str, choices: Choices) -> bool:
    return role_of(heading) is not None or is_tag(heading) or is_chosen(heading, choices)


def is_state(heading: str, choices: Choices) -> bool:
    return role_of(heading) in STATES or is_chosen(heading, choices)


def is_chosen(heading: str, choices: Choices) -> bool:
    return any(squashed(rule.partition("=")[0]) == squashed(heading) for rule in choices.off)


class LinkColumns:
    """`cells` has the text of each telling column by row, until `settle` has turned it into marks."""

    def __init__(self, choices: Choices) -> None:
        self.cells: dict[str, dict[int, str]] = {}
        self._choices = choices
        self._silent: set[str] = set()

    def take(self, row: int, attributes: Mapping[str, Any]) -> None:
        if self._silent.issuperset(attributes):
            return
        for heading, value in attributes.items():
            if heading not in self.cells and (heading in self._silent or not is_telling(heading, self._choices)):
                self._silent.add(heading)
            elif (cell := as_cell(value)) is not None and self.is_wanted(heading, str(cell)):
                self.cells.setdefault(heading, {})[row] = str(cell)

    def is_wanted(self, heading: str, cell: str) -> bool:
        """Most columns called "type" say nothing about direction."""
        return role_of(heading) is not Role.TYPE or is_direction_word(cell) or is_chosen(heading, self._choices)

    def settle(
        self, marks: Marks, row_count: int, states: States, headings: list[str], *, directed: bool, unordered: bool
    ) -> None:
        """`headings` are those of all the links' columns."""
        account = states.account
        mark_unbuilt(self.cells, marks, account)
        note_barred(self.cells, marks, account, self._choices)
        if not unordered:
            mark_implied_ways(self.cells, row_count, marks)
        for heading, cells in self.cells.items():
            role = role_of(heading)
            if is_state(heading, self._choices):
                marks.off.update(states.off_rows(heading, cells, row_count, "link"))
            elif role is None:
                continue
            elif role is Role.COUNT:
                mark_counts(heading, cells, marks, account, may_turn_off=not self._choices.repeats)
            elif role is Role.CIRCUIT:
                mark_circuits(cells, marks)
            elif not unordered:
                is_geofabrik = "fclass" in headings
                mark_ways(heading, cells, row_count, marks, account, directed=directed, is_geofabrik=is_geofabrik)
            else:
                account.notes.append(f"The graph is undirected, so its {quoted(heading)} gives no direction.")
                account.assume(f"no link runs one way by the column {quoted(heading)}", about="supply")
        self.cells = {}
