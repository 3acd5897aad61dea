"""Splitting text into a table: finding the separator, and telling comments from names that start with #."""

import collections
import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from ...arrays import Ints
from ...errors import LoadError
from ..source import Source, split_lines
from .names import end_pairs
from .table import SAMPLE_ROWS, Row, Table, is_number

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_MARKS = ("#", "%")
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_ATTRIBUTE_DICT = re.compile(r"[ \t,;]\{(?:'.*)?\}[ \t]*$")  # networkx's third column.
_MOST_TITLE_LINES = 12


def text_table(source: Source) -> Table:
    text = source.text
    if hint := re.match(r'\s*"?sep=(.)"?[,;\t]*\n', text):
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    head = [line for line in itertools.islice(split_lines(text), 5 * SAMPLE_ROWS) if line.strip()]
    plain = [line for line in head if not line.lstrip().startswith(_MARKS)][:SAMPLE_ROWS]
    with_dicts = bool(plain and _ATTRIBUTE_DICT.search(plain[-1][-500:]))
    if with_dicts:
        text = "\n".join(map(_without_dict, split_lines(text))) + "\n" * text.endswith("\n")
        plain = list(map(_without_dict, plain))
        source.notes.append("Weights and other edge attributes were ignored.")
    chosen = source.choices.separator
    separator = SEPARATORS.get(chosen, chosen) if chosen else hint[1] if hint else _separator(plain or head)
    if len(separator) != 1 or separator in '"\n\r':
        raise LoadError(f"The separator must be one character or one of {', '.join(SEPARATORS)}.")
    table = Table(lambda: iter(()), split_at_spaces=separator == " ", ends_mid_line=not text.endswith("\n"))
    is_comment = _CommentRule(head, plain, separator)
    marked = any(mark in text for mark in _MARKS)

    def rows() -> Iterator[Row]:
        table.comments.clear()
        lines: Iterable[str] = split_lines(text)
        if marked:
            lines = _mute_comments(lines, is_comment, table.comments)
        return _split(lines, separator, quotes='"' in text)

    table.rows, table.whole_numbers = rows, partial(_whole_numbers, text, separator)
    return table


def _whole_numbers(text: str, separator: str, first_line: int) -> tuple[Ints, int] | None:
    body = text.split("\n", first_line - 1)[-1].encode()
    if len(body) < 100_000 or body.translate(None, f"0123456789 \t\n{separator}".encode()):
        return None
    codes = np.frombuffer(b" " + body, dtype=np.uint8)
    digit = (codes >= ord("0")) & (codes <= ord("9"))
    if (~digit[:-2] & (codes[1:-1] == ord("0")) & digit[2:]).any():  # 007 is not 7.
        return None
    try:
        rows = np.loadtxt(io.BytesIO(body), dtype=np.int64, delimiter=None if separator == " " else separator, ndmin=2)
    except ValueError:
        return None
    return rows, body.count(b"\n", 0, -1) + 1 - len(rows)


def _without_dict(line: str) -> str:
    start = line.find("{'") if "{'" in line else line.rfind("{}")
    return line[:start].rstrip(" \t,;") if start > 0 and line.rstrip().endswith("}") else line


_COMMENT_LINE = "\0"  # The text has no such character.


def _mute_comments(lines: Iterable[str], is_comment: "_CommentRule", comments: list[str]) -> Iterator[str]:
    after_data = False
    for line in lines:
        stripped = line.lstrip()
        if stripped.startswith(_MARKS) and is_comment(stripped, after_data):
            comments.append(stripped)
            yield _COMMENT_LINE
        else:
            after_data = after_data or bool(stripped)
            yield line.partition(" # ")[0] if is_comment.separator == " " else line


def _split(lines: Iterable[str], separator: str, quotes: bool) -> Iterator[Row]:
    if quotes and separator != " ":
        yield from _split_quoted(lines, separator)
        return
    splitter = None if separator == " " else separator
    for line_number, line in enumerate(lines, 1):
        if quotes and '"' in line:
            yield line_number, [inside.replace('""', '"') or bare for inside, bare in _SPACED_CELL.findall(line)]
        elif line != _COMMENT_LINE:
            yield line_number, line.split(splitter)


def _split_quoted(lines: Iterable[str], separator: str) -> Iterator[Row]:
    # A last line that no file has shows whether a quote was left open, without refusing padding after a quote.
    ended = itertools.chain((f"{line}\n" for line in lines), [_COMMENT_LINE * 2])
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    line_number = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_COMMENT_LINE * 2):
                if cells != [_COMMENT_LINE * 2]:
                    raise csv.Error
            elif cells != [_COMMENT_LINE]:
                yield line_number, cells
            line_number = reader.line_num + 1
    except csv.Error:
        raise LoadError(f"Line {line_number}: A quote is opened and never closed. The file may be cut off.") from None


def _cells(line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for _, cells in _split([line], separator, '"' in line) for cell in cells]
    except LoadError:
        return line.split(separator)


def _separator(lines: list[str]) -> str:
    splits = {mark: [_cells(line.strip(" "), mark) for line in lines] for mark in SEPARATORS.values()}
    spaced = splits.pop(" ")
    for mark, rows in splits.items():
        if any(end_pairs(cells, certain=True) for cells in rows[:_MOST_TITLE_LINES]):
            return mark
    evenly_spaced = len({len(cells) for cells in spaced}) == 1 and len(spaced[0]) > 1
    scores = {}
    for mark, rows in splits.items():
        body = list(itertools.dropwhile(lambda cells: len(cells) < 2, rows))
        split = [cells for cells in body if len(cells) > 1]
        if len(split) < max(0.6 * len(body), 1) or len(rows) - len(body) > min(_MOST_TITLE_LINES, len(split) + 1):
            continue
        if evenly_spaced and len(split) < len(rows) and not any(mark in cell for cells in spaced for cell in cells):
            continue  # Tabs among spaces.
        if all(_is_spaced_row(cells, mark) for cells in split[len(split) > 1 :]):
            continue
        # Decimal commas can be as regular as the separator, so the others need only come close.
        regular = collections.Counter(map(len, split)).most_common(1)[0][1] / len(split)
        scores[mark] = len(split) / len(rows) + regular / 10 - (0.11 if mark in ",|" else 0)
    return max(scores, key=lambda mark: scores[mark], default=" ")


def _is_spaced_row(cells: list[str], mark: str) -> bool:
    """Whether the first cell is itself a row, as in "1 2<tab>5" or "a b 0,5"."""
    inner = cells[0].split()
    decimal_comma = mark == "," and len(inner) > 2 and is_number(inner[-1]) and cells[1].split(" ")[0].isdigit()
    return decimal_comma or (len(inner) > 1 and all(map(is_number, inner)))


class _CommentRule:
    """Hashtags are names too. A marked line is a row only if it looks like the other rows."""

    def __init__(self, head: list[str], plain: list[str], separator: str) -> None:
        self.separator = separator
        rows = [_cells(line, separator) for line in plain or head]
        self._width = collections.Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        self._numeric = all(is_number(cells[0]) for cells in rows[len(rows) > 1 :] if cells)
        self._tags = any(re.match(r"#\w", cell) for line in head for cell in _cells(line, separator)[1:2])

    def __call__(self, line: str, after_data: bool) -> bool:
        cells = _cells(line, self.separator)
        if len(cells) != self._width or self._width < 2:
            return True
        if not after_data and self.separator != " " and (len(cells[0]) == 1 or end_pairs(cells, certain=True)):
            return False  # A header.
        if re.match(r"[#%]+ ", line) or (self._numeric and is_number(cells[0].lstrip("#%"))):
            return True
        return not (self._tags or (after_data and self.separator != " "))
