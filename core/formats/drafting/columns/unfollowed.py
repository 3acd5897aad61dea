"""Columns that may bear on states or directions, and that no rule follows. Every claim then names them.

Those that may bear on limits are named by flow, which knows the column that was chosen.
"""

import re
from collections.abc import Container, Iterable

from ....phrases import quoted
from ...source import Choices
from ..account import Account
from ..details import Details
from ..link_values import LinkValues
from ..unkept import columns_called
from . import is_telling
from .headings import NO, word
from .states import off_like

_OF_STATES = re.compile(
    r"\b(status|open|closed|closures?|shut|switch|switched|breaker|outages?|faulty?|failed|maintenance|barrier|gate"
    r"|(de)?commission\w*|retire\w*|expir\w+|valid|lifetime|build year|end date|opening hours|seasonal|temporary"
    r"|conditional|locked|(im)?passable|standby|backup|emergency|planned|proposed|future|abandoned|disused|inactive"
    r"|active(?! power)|enabled|disabled|energi[sz]ed|deleted|removed|(in|out of) service)\b"
)
_OF_DIRECTIONS = re.compile(
    r"\b((uni|bi)?direct(ed|ion|ional|ionality)|dir|(one|two) ?way|reversible|flap|check ?valve|non ?return|p min pu)\b"
)
_NOTHING = NO | {"", "none", "inf"}  # A column of these was never filled in.
_MOST_VALUES = 50  # A column with more holds names, amounts or remarks.


def assume_of_link_columns(values: LinkValues, choices: Choices, account: Account, followed: Container[str]) -> None:
    """`followed` are the headings that a reader has taken care of."""
    silent = [heading for heading in values.headings if heading not in followed and not is_telling(heading, choices)]
    for heading in silent:
        _assume_of_values(heading, values.few_words(heading, _MOST_VALUES), "link", account)
    doubtful = [heading for heading in silent if _is_doubtful(heading) and _says_anything(values.cells(heading))]
    _assume_of_headings([*doubtful, *values.unkept], "link", account)


def assume_of_node_columns(details: Details, account: Account) -> None:
    silent = {heading: cells for heading, cells in details.columns.items() if heading not in details.settled}
    for heading, cells in silent.items():
        if len(distinct := set(cells.values())) <= _MOST_VALUES:
            _assume_of_values(heading, distinct, "node", account)
    doubtful = [heading for heading in silent if _is_doubtful(heading) and _says_anything(silent[heading].values())]
    _assume_of_headings([*doubtful, *details.unkept], "node", account)


def _assume_of_values(heading: str, cells: set[str], noun: str, account: Account) -> None:
    if not _OF_STATES.search(_spaced(heading)) and (cell := off_like(cells)):
        account.notes.append(
            f"{noun.title()}s with {quoted(cell)} in column {quoted(heading)} count like any other. "
            "If that means off, name it with --off COLUMN=VALUE."
        )
        account.assume(f"{quoted(cell)} in {quoted(heading)} does not mean off")


def _assume_of_headings(headings: list[str], noun: str, account: Account) -> None:
    if found := [heading for heading in headings if _OF_STATES.search(_spaced(heading))]:
        account.assume(f"no {noun} is off by the {columns_called(found)}")
    if noun == "link" and (found := [heading for heading in headings if _OF_DIRECTIONS.search(_spaced(heading))]):
        account.assume(f"no link runs one way by the {columns_called(found)}", about="supply")


def _is_doubtful(heading: str) -> bool:
    return bool(_OF_STATES.search(_spaced(heading)) or _OF_DIRECTIONS.search(_spaced(heading)))


def _says_anything(cells: Iterable[str]) -> bool:
    return any(word(cell) not in _NOTHING for cell in cells)


def _spaced(heading: str) -> str:
    return re.sub(r"[\W_]+", " ", heading[:200])
