"""Which rows a column turns off. Where its heading and values do not settle that, a person is asked."""

from collections.abc import Iterable, Mapping

from ....errors import LoadError
from ....graphs.reading import Alternative
from ....phrases import counted, quoted
from ...asking import Remedy, Unclear
from ...source import Choices
from ..account import Account
from .headings import NO, YES, Role, is_firm, role_of, squashed, word

_ON_WORDS = frozenset({
    "on", "in", "up", "ok", "in service", "inservice", "active", "enabled", "online", "operational", "operating",
    "in operation", "in use", "energized", "energised", "existing", "working", "available", "connected", "built",
    "commissioned", "live",
})  # fmt: skip
OFF_WORDS = frozenset({
    "off", "out", "down", "out of service", "outofservice", "not in service", "oos", "inactive", "disabled", "offline",
    "outage", "de energized", "de energised", "failed", "broken", "disconnected", "removed", "retired", "abandoned",
    "disused", "decommissioned", "dismantled", "planned", "proposed", "under construction", "construction", "cancelled",
})  # fmt: skip
_OPEN_WORDS = frozenset({"open", "opened", "closed"})
_STATE_WORDS = (_ON_WORDS | OFF_WORDS | _OPEN_WORDS) - {"in", "ok", "on", "up"}  # Those are places too.
_MOST_STATES = 8  # A column with more values than this holds dates, amounts or remarks.


class States:
    """`seen` are the headings that were looked at, so that a choice of a column that is not there can be refused."""

    def __init__(self, choices: Choices, account: Account) -> None:
        self.choices, self.account = choices, account
        self.seen: set[str] = set()

    def off_rows(self, heading: str, cells: Mapping[int, str], row_count: int, noun: str) -> dict[int, str]:
        """What to call each row that is off. A row without a cell is blank. Nobody is asked about a "node"."""
        self.seen.add(squashed(heading))
        words = {cell: word(cell) for cell in dict.fromkeys(cells.values())}
        if len(cells) < row_count:
            words[""] = ""
        spellings = {plain: cell.strip() for cell, plain in reversed(words.items())}
        off = self._off_words(heading, dict(sorted(spellings.items())), noun)
        rows = range(row_count) if "" in off else cells
        what = f"closed {noun}" if off == {"closed"} else f"out-of-service {noun}"
        return {row: what for row in rows if words[cells.get(row, "")] in off}

    def refuse_unknown_columns(self) -> None:
        for heading, _, _ in (rule.partition("=") for rule in self.choices.off):
            if squashed(heading) not in self.seen:
                raise LoadError(f"No link or node has a column {quoted(heading)} that could turn it off.")

    def _off_words(self, heading: str, values: dict[str, str], noun: str) -> set[str]:
        """`values` has each distinct word with its spelling."""
        role, filled, notes = role_of(heading), values.keys() - {""}, self.account.notes
        on, off = (filled & known for known in _known_words(heading, len(values) > 1, noun))
        unknown = filled - on - off
        rules = [rule.partition("=") for rule in self.choices.off]
        chosen = {word(value) for name, _, value in rules if squashed(name) == squashed(heading)}
        if missing := sorted(chosen - values.keys()):
            notes.append(f"No {noun} has {quoted(missing[0])} in column {quoted(heading)}.")
        if chosen := chosen & values.keys():
            off = chosen if chosen & on else chosen | off
        elif unknown and noun != "node" and _needs_asking(role, values, unknown):
            if not self.choices.keep_off:
                raise self._question(heading, values, unknown, off, noun)
            self.account.alternatives.append(Alternative(f"Say which {noun}s are off", {"keep_off": False}))
            self._say_unread(heading, values, noun)
            return set()
        elif unknown:
            if any(map(_is_amount, unknown)):  # Then 0 and 1 are amounts too.
                off -= YES | NO
            if noun != "node" or role is not Role.STATE or not _STATE_WORDS.isdisjoint(filled):
                self._say_unread(heading, {plain: values[plain] for plain in sorted(filled - off)}, noun)
        elif on and not off:
            notes.append(f"Column {quoted(heading)} turns no {noun} off.")
        if off:
            blanks = ", and a blank means on" if "" in values.keys() - off else ""
            listing = " or ".join(quoted(values[plain]) for plain in sorted(off)[:_MOST_STATES])
            notes.append(f"In column {quoted(heading)}, {listing} means off{blanks}.")
        return off

    def _say_unread(self, heading: str, values: dict[str, str], noun: str) -> None:
        self.account.notes.append(
            f"Column {quoted(heading)} may be a state, but no {noun} was left out for {_listing(values)}. "
            "If a value means off, name it with --off COLUMN=VALUE."
        )
        if any(values):
            self.account.assume(f"{_listing(values)} in {quoted(heading)} does not mean off")

    def _question(self, heading: str, values: dict[str, str], unknown: set[str], off: set[str], noun: str) -> Unclear:
        def remedy(case: str, words: set[str]) -> Remedy:
            rules = (f"{heading}={values[plain]}" for plain in sorted(words))
            return Remedy(case, {"off": (*self.choices.off, *rules)})

        remedies = [remedy(f"{quoted(values[plain])} means off", {plain}) for plain in sorted(unknown)]
        if off:
            remedies.append(remedy(f"only {_listing({plain: values[plain] for plain in sorted(off)})} means off", off))
        cause = f"Column {quoted(heading)} has {_listing(values)}, and it is not clear which {noun}s are off."
        if role_of(heading) is Role.OPEN or unknown & _OPEN_WORDS:
            cause += " An open switch is off, and so is a closed pipe or road."
        return Unclear(cause, *remedies, Remedy(f"every {noun} counts", {"keep_off": True}))


def off_like(cells: Iterable[str]) -> str | None:
    """A cell that may mean off, in a column whose heading says nothing."""
    values = {word(cell): cell for cell in sorted(cells)}
    found = sorted(values.keys() & (_STATE_WORDS - _ON_WORDS), key=lambda plain: (plain.startswith("open"), plain))
    return values[found[0]].strip() if found else None


def _known_words(heading: str, varies: bool, noun: str) -> tuple[frozenset[str], frozenset[str]]:
    """Those that mean on, and those that mean off."""
    role, name = role_of(heading), squashed(heading)
    if role in (Role.ON, Role.OFF):
        on, off = (NO, YES) if role is Role.OFF else (YES | _ON_WORDS, NO | OFF_WORDS)
        return on, off if is_firm(heading) or (varies and noun != "node") else frozenset()
    if noun == "node" or role not in (Role.OPEN, Role.STATUS, Role.STATE):  # A person's status is no outage.
        return frozenset(), frozenset()
    is_switch, is_passage = name.startswith(("switch", "breaker")), name.startswith(("pipe", "pump", "valve", "road"))
    if role is Role.OPEN and (is_switch or is_passage):
        return (YES, NO) if name.endswith("closed") == is_switch else (NO, YES)
    if role is Role.OPEN:
        return frozenset(), frozenset()
    on, off = _ON_WORDS, OFF_WORDS
    if role is Role.STATUS:
        on, off = on | YES, off | NO if varies else off  # A status of 0 throughout was never filled in.
    if is_switch:
        return on | {"closed"}, off | {"open"}
    return (on | {"open"}, off | {"closed"}) if is_passage else (on, off)


def _needs_asking(role: Role | None, values: dict[str, str], unknown: set[str]) -> bool:
    if len(values) < 2 or len(values) > _MOST_STATES or role is None:
        return False
    if role is Role.STATE:
        return not _STATE_WORDS.isdisjoint(values) or values.keys() <= YES | NO | {""}
    # A flag's heading may be that of an amount too, such as active power or the year of opening.
    return role is Role.STATUS or not (YES | NO).isdisjoint(values) or not all(map(_is_amount, unknown))


def _is_amount(plain: str) -> bool:
    return plain.lstrip("-")[:1].isdigit()


def _listing(values: dict[str, str]) -> str:
    shown = [quoted(spelling) for plain, spelling in values.items() if plain]
    if len(shown) > _MOST_STATES:
        return f"{counted(len(shown), 'value')} such as {shown[0]}"
    return ", ".join(shown)
