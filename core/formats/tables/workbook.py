"""The sheets of an Excel workbook as tables."""

import datetime
import io
import itertools
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from ...errors import LoadError
from ...phrases import quoted
from ..link_cells import unlike_thousands
from ..packing import member_names, open_zip
from ..source import Source
from .table import Row, Table, column

_EXCEL_ROWS = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"(f>|<(\w+:)?f\b[^<>]*+/>)\s*+(<(\w+:)?v\s*+/>|<(\w+:)?v>\s*+</|</(\w+:)?c>)")
_WITH_COMMA = re.compile(r"[-−\d\s.'’]*+,\d++\s*+")
UNCALCULATED = "Formulas that have no saved value were read as text."


def is_workbook(source: Source) -> bool:
    return "[Content_Types].xml" in member_names(source)


def sheets(source: Source) -> dict[str, Table]:
    """The sheets that have anything in them. Hidden ones count only if chosen."""
    import openpyxl  # It takes a third of a second to import.

    def book(*, values: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=values, keep_links=False)

    try:
        archive, unsaved = open_zip(source), False
        for name in archive.namelist():
            part = archive.read(name)
            if b"<!ATTLIST" in part.replace(b"\0", b""):  # Its defaults would be copied into every element.
                raise LoadError("The workbook's XML has a DTD, which no spreadsheet program writes.")
            unsaved |= name.startswith("xl/worksheets/") and bool(_FORMULA_WITHOUT_VALUE.search(part))
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which are not used here.
            wanted = [
                sheet
                for sheet in book(values=True).worksheets
                if sheet.sheet_state == "visible" or source.choices.sheet
            ]
            formulas = book(values=False) if unsaved else None
            contents = {sheet.title: _rows(sheet, formulas and formulas[sheet.title], source) for sheet in wanted}
    except LoadError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises.
        raise LoadError(f"The workbook is damaged or is not an .xlsx file ({type(error).__name__}).") from None
    if not any(contents.values()):
        raise LoadError("The workbook is empty.")
    return {title: Table(partial(iter, rows), unit="Row") for title, rows in contents.items() if rows}


def _cells(sheet: Any, formulas: Any, notes: list[str]) -> Iterator[Sequence[Any]]:
    """The rows, with a formula in place of each value that was never calculated. Saved empty text is a value."""
    sheet.reset_dimensions()  # The stated size is often wrong.
    if formulas is None:
        yield from sheet.iter_rows()
        return
    formulas.reset_dimensions()
    for saved, written in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True):
        lacking = [
            a.value is None and a.data_type != "str" and b.data_type == "f" for a, b in zip(saved, written, strict=True)
        ]
        if any(lacking) and UNCALCULATED not in notes:
            notes.append(UNCALCULATED)
        yield [b if lacks else a for a, b, lacks in zip(saved, written, lacking, strict=True)]


def _rows(sheet: Any, formulas: Any, source: Source) -> list[Row]:
    rows: list[Row] = []
    cell_count, like_thousands = 0, []
    for line, cells in enumerate(itertools.islice(_cells(sheet, formulas, source.notes), _EXCEL_ROWS), 1):
        cell_count += len(cells)
        source.limits.check_bytes(8 * cell_count, "unpacks to")
        rows.append((line, texts := [_text(cell) for cell in cells]))
        like_thousands += [
            (texts, place) for place, text in enumerate(texts) if text[-4:-3] == "." and cells[place].data_type == "n"
        ]
    _set_apart_from_commas(like_thousands, rows)
    while rows and not any(rows[-1][1]):
        rows.pop()
    # A sheet leaves out blank cells at the end of a row, where a text file would show separators.
    width = max((len(cells) for _, cells in rows), default=0)
    source.limits.check_bytes(8 * width * len(rows), "unpacks to")
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _set_apart_from_commas(numbers: list[tuple[list[str], int]], rows: list[Row]) -> None:
    """The number 2.125 is no thousand, even if 2,5 was typed as text in its column. `numbers` are rows and places."""
    places = {place for _, place in numbers}
    with_commas = {place for place in places if any(map(_WITH_COMMA.fullmatch, column(rows, place)))}
    for texts, place in numbers:
        if place in with_commas:
            texts[place] = unlike_thousands(texts[place])


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and value % 1 == 0:
        padded = re.fullmatch("0+", cell.number_format or "")  # The sheet shows 007.
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def refuse_uncalculated_names(names: Iterable[str], notes: list[str]) -> None:
    """=A2 would stand for some other node."""
    formulas = (name for name in names if name.startswith("=") and re.search("[A-Za-z]", name))
    if UNCALCULATED in notes and (formula := next(formulas, None)):
        raise LoadError(
            f"The name {quoted(formula)} is a formula that was never calculated. "
            "Open the workbook in a spreadsheet program and save it."
        )
