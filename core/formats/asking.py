"""The refusal of a file that can be read once a person has said how."""

import shlex
from typing import Any, NamedTuple

from ..errors import LoadError


class Remedy(NamedTuple):
    """`case` completes "If …", and `choices` are the arguments of `load` that read the file in that case."""

    case: str
    choices: dict[str, Any]

    @property
    def flags(self) -> str:
        return " ".join(_flag(name, value) for name, value in self.choices.items())


def _flag(name: str, value: Any) -> str:
    if name == "columns":
        return f"--columns {' '.join(part.lstrip('#') for part in value)}"
    if name == "off":
        return " ".join(f"--off {shlex.quote(rule)}" for rule in value)
    if name == "directed":
        return "--directed" if value else "--undirected"
    if name == "keep_off":
        return "--keep-off" if value else "no --keep-off"
    return f"--{'input-format' if name == 'format' else name} {shlex.quote(str(value))}"


class Unclear(LoadError):
    """The page shows the cause with a button for each remedy. `flag` is for a choice that has no short list."""

    def __init__(self, cause: str, *remedies: Remedy, flag: str = "") -> None:
        super().__init__(cause)
        self.remedies, self.flag = remedies, flag

    def __str__(self) -> str:
        advice = [f"If {remedy.case}, use {remedy.flags}." for remedy in self.remedies]
        if self.flag:
            advice.append(f"{'Otherwise, use' if advice else 'Use'} {self.flag}.")
        return " ".join([self.args[0], *advice])
