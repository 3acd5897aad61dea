"""A file's bytes and text, with the choices made about how to read it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePosixPath

from ..errors import LoadError
from .decoding import decode
from .foreign import refuse_foreign_bytes
from .limits import SizeLimits

REPEATS = ("parallel", "directions", "merged")
JOINS = ("vertices", "ends")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """None leaves a choice to the reader. See `load` for the meaning of each."""

    format: str | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    header: int | None = None
    columns: tuple[str, str] | None = None
    repeats: str | None = None
    keep_off: bool = False
    off: tuple[str, ...] = ()
    directed: bool | None = None
    join: str | None = None
    threshold: str | None = None
    walk: float | None = None

    def __post_init__(self) -> None:
        if self.repeats not in (None, *REPEATS):
            raise LoadError(f"There is no rule {self.repeats!r} for repeats. Choose from {', '.join(REPEATS)}.")
        if self.join not in (None, *JOINS):
            raise LoadError(f"Lines cannot be joined at {self.join!r}. Choose from {', '.join(JOINS)}.")
        if self.keep_off not in (True, False) or self.directed not in (None, True, False):
            raise LoadError("`keep_off` and `directed` must be True or False.")
        if self.walk is not None and not (isinstance(self.walk, int | float) and 0 < self.walk < math.inf):
            raise LoadError(f"A walk is a number of metres above 0, not {self.walk!r}.")
        if self.threshold is not None:
            object.__setattr__(self, "threshold", str(self.threshold))
        object.__setattr__(self, "off", (self.off,) if isinstance(self.off, str) else tuple(self.off))
        for rule in self.off:
            if not isinstance(rule, str) or not re.match(r"[^=]*[^=\s][^=]*=", rule[:1000]):
                raise LoadError(f"Say what is off as COLUMN=VALUE, such as status=open, not {rule!r}.")

    @property
    def of_meaning(self) -> "Choices":
        """Without the choices that describe one file's layout."""
        return replace(
            self, format=None, encoding=None, separator=None, sheet=None, header=None, columns=None, join=None
        )


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
    choices: Choices = field(default_factory=Choices)
    limits: SizeLimits = field(default_factory=SizeLimits)
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    @cached_property
    def text(self) -> str:
        """With \\n for every kind of line end."""
        refuse_foreign_bytes(self.data)
        text = (
            decode(self.data, self.choices.encoding, self.notes)
            .lstrip("\ufeff")
            .rstrip("\x1a")
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace("\r", "\n")
        )
        if "\0" in text and (padded := re.search(r"^[ \t]*+\[END\][\s\0\x1a]*+\Z", text, re.I | re.M)):
            text = text[: padded.start()] + "[END]\n"  # Some programs pad an EPANET file to a block's size.
        if "\0" in text:
            raise LoadError(f"Line {line_at(text, text.index(chr(0)))}: This is binary data, not a network file.")
        if not text or text.isspace():
            raise LoadError("The file is empty.")
        if fence := re.match(r"\s*```\w*\n", text):  # Copied from a chat or a README.
            text = "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
        return text.replace("\n\ufeff", "\n")  # Joined files keep their marks.

    @cached_property
    def opening(self) -> str:
        """The start of the text without blank lines and comments, for telling formats apart."""
        head = re.sub(r"/\*.*?(\*/|\Z)", "", self.text[:200_000], flags=re.S)
        return "\n".join(
            line for line in map(str.strip, head.split("\n")) if line and not line.startswith(("#", "%", "//", ";"))
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, stripped, with its number."""
        return ((number, line) for number, line in enumerate(map(str.strip, split_lines(self.text)), 1) if line)

    def words(self, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, list[str]]]:
        """The same lines split at spaces, without those that start with a comment mark."""
        return ((number, line.split()) for number, line in self.lines() if not line.startswith(comments))


def split_lines(text: str) -> Iterator[str]:
    """Lines without their ends, made a block at a time to save memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 100_000)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
