"""The MATLAB code of a MATPOWER case: its literal tables, and the statements that would change them if run."""

import re
from collections.abc import Iterator

from ...errors import LoadError
from ..drafting.draft import number
from ..source import line_at

_COMMENT = re.compile(r"^[ \t]*+%\{[ \t]*+$.*?(?:^[ \t]*+%\}[ \t]*+$|\Z)|('[^'\n]*+')|[%#][^\n]*+", re.M | re.S)
_INDEXED = r"[ \t]*+\(([^=\n]{0,200}(?:[=~<>]=[^=\n]{0,200})?)\)[ \t]*+=(?!=)"
_EDITED, _SUPPLY_EDITED = (re.compile(rf"\b({tables}){_INDEXED}") for tables in ("bus|branch|switch|dcline", "bus|gen"))
_SCALING = re.compile(r"[ \t]*+\w++\.bus\(([^()\n]{0,200})\)[ \t]*+([*/])[ \t]*+([\w.]++)[ \t]*+[;\n]")
_SUPPLY = {
    "bus": {"2", "3", "BUS_TYPE", "PD"},
    "gen": {"1", "8", "9", "10", "GEN_BUS", "GEN_STATUS", "PMAX", "PMIN"},
}
_CHANGED = "Code changes the loads or generators, and code is never run. Save the finished case with savecase."
_CHANGED_TYPE = "Code changes a bus's type, and code is never run. Save the finished case with savecase."
# A table set to anything but a literal, or the whole case set to what a function makes of it.
_REASSIGNED = re.compile(
    r"\.(bus|branch|switch|dcline)[ \t]*+=(?!=|\s*+\[)"
    r"|\b(mpc)[ \t]*+=[ \t]*+(?!toggle_|scale_load)\w++[ \t]*+\([ \t]*+mpc\b"
)
_TOPOLOGY = {
    "bus": {"1", "BUS_I"},
    "branch": {"1", "2", "11", "F_BUS", "T_BUS", "BR_STATUS"},
    "switch": {"1", "2", "5", "7"},
    "dcline": {"1", "2", "3", "F_BUS", "T_BUS", "BR_STATUS"},
}
_BUS_TYPE = {"2", "BUS_TYPE"}
_RATINGS = {
    "branch": {"6", "RATE_A"},
    "switch": {"6"},
    "dcline": {"10", "11", "16", "17", "PMIN", "PMAX", "LOSS0", "LOSS1"},
}
_TYPE_IN_SERVICE = re.compile(r"[ \t]*+(?:PQ|PV|REF|[123])[ \t]*+(?:[;\n]|\Z)")


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text)


def fields(code: str) -> list[str]:
    """The names of the case's tables that have rows."""
    return list(dict.fromkeys(re.findall(r"\.(\w++)\s*+=\s*+\[(?!\s*+\])", code)))


def table(code: str, name: str) -> Iterator[tuple[int, list[str]]]:
    starts = list(re.finditer(rf"\b{name}\s*=\s*\[", code))
    if len(starts) != 1:
        raise LoadError(f"A MATPOWER case needs one {name} table, and this has {len(starts)}. It may be cut off.")
    body, closed, after = code[starts[0].end() :].partition("]")
    first_line = line_at(code, starts[0].end())
    if not closed or "=" in body:
        raise LoadError(f"Line {first_line}: The {name} table that starts here is cut off.")
    if not re.match(r"[ \t]*+([;,\n]|$)", after):
        raise LoadError(f"Line {first_line}: Code changes the {name} table, and code is never run. Use savecase.")
    carried = ""
    for line, text in enumerate(body.split("\n"), first_line):
        text, continued, _ = text.partition("...")
        carried += f" {text}"
        if not continued:
            yield from ((line, cells) for row in carried.split(";") if (cells := row.replace(",", " ").split()))
            carried = ""


def refuse_edits(code: str, has_isolated_buses: bool) -> None:
    def changes_links(edit: re.Match[str]) -> bool:
        if edit[1] == "bus" and _may_touch(_BUS_TYPE, edit[2]):
            return (
                has_isolated_buses
                or not _TYPE_IN_SERVICE.match(code, edit.end())
                or _may_touch(_TOPOLOGY["bus"], edit[2])
            )
        return _may_touch(_TOPOLOGY[edit[1]], edit[2])

    if edit := next(filter(changes_links, _EDITED.finditer(code)), None) or _REASSIGNED.search(code):
        raise LoadError(
            f"Line {line_at(code, edit.start())}: Code changes the {f'{edit[1]} table' if edit[1] else 'case'}, "
            "and code is never run. Save the finished case with savecase."
        )


def rating_edit(code: str) -> int | None:
    """The line of the first statement that may change what a link can carry."""
    for edit in _EDITED.finditer(code):
        if edit[1] in _RATINGS and _may_touch(_RATINGS[edit[1]], edit[2]):
            return line_at(code, edit.start())
    return None


def demand_scale(code: str) -> tuple[float, str]:
    """Distribution cases give kW, and divide by 1e3 in code. Scaling every load alike leaves the shares as they are."""
    scale, unit = 1.0, "MW"
    if whole := re.search(r"\.gen[ \t]*+=(?!=|\s*+\[)|\bscale_load\b", code):
        raise LoadError(f"Line {line_at(code, whole.start())}: {_CHANGED}")
    for edit in _SUPPLY_EDITED.finditer(code):
        if not _may_touch(_SUPPLY[edit[1]], edit[2]):
            continue
        if edit[1] == "bus" and not _may_touch({"3", "PD"}, edit[2]):
            raise LoadError(f"Line {line_at(code, edit.start())}: {_CHANGED_TYPE}")
        scaling = _SCALING.match(code, edit.end())
        index = "".join(edit[2].split())
        is_every_load = edit[1] == "bus" and index.startswith(":,") and not _may_touch(_BUS_TYPE, index)
        if not (is_every_load and scaling and index == "".join(scaling[1].split())):
            raise LoadError(f"Line {line_at(code, edit.start())}: {_CHANGED}")
        if (factor := number(scaling[3])) > 0:
            scale *= factor if scaling[2] == "*" else 1 / factor
        else:
            unit = ""
    return scale, unit


def _may_touch(wanted: set[str], index: str) -> bool:
    """False only if the columns are plainly others: numbers, or MATPOWER's upper-case names for them."""
    *rows, columns = re.split(r",(?![^\[]*\])", index)
    names = [name.removeprefix("c.") for name in re.findall(r"[^\s,\[\]]+", columns)]  # As idx_dcline gives them.
    for span in filter(None, (re.fullmatch(r"(\d{1,2}):(\d{1,2})", name) for name in list(names))):
        names.remove(span[0])
        names += map(str, range(int(span[1]), int(span[2]) + 1))
    return not rows or any(name in wanted or not re.fullmatch(r"[A-Z_0-9]+", name) for name in names)
