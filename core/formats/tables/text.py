"""Splitting text into a table: finding the separator, and telling comments from names that start with #."""

import collections
import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from ...errors import LoadError
from ...kernels.arrays import Ints
from ..drafting.columns import is_telling
from ..limits import SizeLimits
from ..source import Choices, Source, split_lines
from .names import end_pairs, is_heading, is_section, names_neighbours
from .python_syntax import printed_in, telling_attributes, without_python_syntax
from .table import SAMPLE_ROWS, Comments, Row, Table, is_number

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_MARKS = ("#", "%")
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_QUOTED_CELL = re.compile(r'(?<![^\n,;\t| ])"(?:[^"]|"")*+"(?![^\n,;\t| ])')
_HIDE_SEPARATORS = str.maketrans(dict.fromkeys(",;\t| \n", "_"))
_MOST_COMMENTS_KEPT = 10  # Headers that declare a size or a kind come first.
_MOST_TITLE_LINES = 12


def text_table(source: Source) -> Table:
    text = source.text
    if hint := re.match(r'\s*"?sep=(.)"?[,;\t]*\n', text):
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    printed = printed_in(text)
    text = without_python_syntax(_unmark_header(text, source.choices))
    lines = itertools.islice(filter(str.strip, split_lines(text)), 5 * SAMPLE_ROWS)
    top = "\n".join(_within_limits(lines, source.limits))
    # A separator inside quotes must not count, whichever separator is being tried.
    top = _QUOTED_CELL.sub(lambda cell: cell[0].translate(_HIDE_SEPARATORS), top)
    head = [line for line in top.split("\n") if line.strip()]
    plain = [line for line in head if not line.lstrip().startswith(_MARKS)][:SAMPLE_ROWS]
    chosen = source.choices.separator
    separator = SEPARATORS.get(chosen, chosen) if chosen else hint[1] if hint else _separator(plain or head or [""])
    if len(separator) != 1 or separator in '"\n\r':
        raise LoadError(f"The separator must be one character or one of {', '.join(SEPARATORS)}.")
    table = Table(lambda: iter(()), split_at_spaces=separator == " ", ends_mid_line=not text.endswith("\n"))
    is_comment = _CommentRule(head, plain, separator)
    marked = any(mark in text for mark in _MARKS)

    def rows() -> Iterator[Row]:
        lines: Iterable[str] = _within_limits(split_lines(text), source.limits)
        if marked:
            lines = _mute_comments(lines, is_comment, table.comments)
        return _split(lines, separator, quotes='"' in text)

    table.printed, table.attributes = printed, telling_attributes(printed, source.choices)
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


def _within_limits(lines: Iterable[str], limits: SizeLimits) -> Iterator[str]:
    """No row of a network has more cells than there may be nodes, and splitting one would take their memory."""
    for line in lines:
        if len(line) > limits.nodes and max(map(line.count, SEPARATORS.values())) > max(limits.nodes, 1 << 20):
            raise LoadError(f"A row has more cells than the limit of {limits.nodes:,} nodes.")
        yield line


def _unmark_header(text: str, choices: Choices) -> str:
    """A line like "#node1 node2" is no comment once a person has chosen it, or its columns."""
    wanted = {name.lstrip("#% ").casefold() for name in choices.columns or () if not name.lstrip("#").isdigit()}
    if not wanted and not choices.header:
        return _unmark_plain_header(text, choices) if choices.header is None else text
    lines = text.split("\n", SAMPLE_ROWS)
    for number, line in enumerate(lines[:SAMPLE_ROWS], 1):
        cells = {cell.strip('#%" ').casefold() for mark in SEPARATORS.values() for cell in line[:5000].split(mark)}
        if number == choices.header or (choices.header is None and wanted <= cells):
            lines[number - 1] = line.lstrip("#% ")
    return "\n".join(lines)


def _unmark_plain_header(text: str, choices: Choices) -> str:
    """The last comment above the rows is their header if it names the ends, and more than an edge list's comment does.

    STRING's files start with "#node1", and "# from to active" would otherwise hide a state.
    """
    if not (top := re.match(r"(?:[#%].*+\n|\n)*?([#%] *+)(.{1,5000}+)\n([^#%\n].{0,5000}+)", text[:100_000])):
        return text
    separator = next((mark for mark in SEPARATORS.values() if mark in top[2]), " ")
    names, cells = (_cells(line, separator) for line in (top[2], top[3]))
    pairs = end_pairs(names, certain=True) or end_pairs(names, certain=False)
    if not pairs or not len(names) == len(cells) > 2 or any(map(is_number, names)):
        return text
    is_wordy = all(len(names[place]) > 2 for place in pairs[0]) and len(top[1]) == 1
    if is_wordy or any(is_telling(name, choices) for name in names):
        return text[: top.start(1)] + text[top.end(1) :]
    return text


_COMMENT_LINE = "\0"  # The text has no such character.


def _mute_comments(lines: Iterable[str], is_comment: "_CommentRule", comments: Comments) -> Iterator[str]:
    after_data, count = False, 0
    for number, line in enumerate(lines, 1):
        stripped = line.lstrip()
        if stripped.startswith(_MARKS) and is_comment(stripped, after_data):
            if (count := count + 1) > comments.count:  # An earlier pass may have come further.
                comments.count = count
                comments.first += [stripped] * (count <= _MOST_COMMENTS_KEPT)
                if is_section(stripped) and len(comments.sections) < _MOST_COMMENTS_KEPT:
                    comments.sections.append((number, stripped))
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
    csv.field_size_limit(max(csv.field_size_limit(), 2**31 - 1))  # A line's geometry can fill megabytes.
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
        if len(rows[0]) > 1 and all(
            " " not in cell and (is_heading(cell) or names_neighbours(cell)) for cell in rows[0]
        ):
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
    if not scores and all(len(cells) < 2 for cells in spaced):  # Mostly lone names, as in an adjacency list.
        scores = {mark: count for mark, rows in splits.items() if (count := sum(len(cells) > 1 for cells in rows))}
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
