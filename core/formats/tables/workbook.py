"""The sheets of an Excel workbook as tables."""

import datetime
import io
import itertools
import re
import warnings
import zipfile
from functools import partial
from typing import Any

from ...errors import LoadError
from ..source import Source
from .table import Row, Table

_EXCEL_ROWS = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>\s*(<v\s*/>|<v>\s*</v>|</c>)")


def sheets(source: Source) -> dict[str, Table]:
    """The sheets that have anything in them. Hidden ones count only if chosen."""
    import openpyxl  # It takes a third of a second to import.

    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        parts = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
        uncalculated = any(_FORMULA_WITHOUT_VALUE.search(part) for part in parts)
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which are not used here.
            book = openpyxl.load_workbook(
                io.BytesIO(source.data), read_only=True, data_only=not uncalculated, keep_links=False
            )
            wanted = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible" or source.choices.sheet]
            contents = {sheet.title: _rows(sheet, source) for sheet in wanted}
    except LoadError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises.
        raise LoadError(f"The workbook is damaged or is not an .xlsx file ({type(error).__name__}).") from None
    if uncalculated:
        source.notes.append("The workbook has formulas without saved values, so formulas were read as text.")
    if not any(contents.values()):
        raise LoadError("The workbook is empty.")
    return {title: Table(partial(iter, rows), unit="Row") for title, rows in contents.items() if rows}


def _rows(sheet: Any, source: Source) -> list[Row]:
    sheet.reset_dimensions()  # The stated size is often wrong.
    rows: list[Row] = []
    cell_count = 0
    for line, cells in enumerate(itertools.islice(sheet.iter_rows(), _EXCEL_ROWS), 1):
        cell_count += len(cells)
        source.limits.check_bytes(8 * cell_count, "unpacks to")
        rows.append((line, [_text(cell) for cell in cells]))
    while rows and not any(rows[-1][1]):
        rows.pop()
    # A sheet leaves out blank cells at the end of a row, where a text file would show separators.
    width = max((len(cells) for _, cells in rows), default=0)
    source.limits.check_bytes(8 * width * len(rows), "unpacks to")
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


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
