"""The sheets of a workbook as tables: .xlsx through openpyxl, and .xls and .ods through calamine.

calamine reads .xlsx too, and faster. But it gives no number formats, so 007 would be 7, and it makes blanks of errors
and of formulas that were never calculated, so their links would vanish.
"""

import datetime
import io
import itertools
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...errors import LoadError
from ...phrases import quoted
from ..drafting.link_cells import unlike_thousands
from ..native import read_apart
from ..packing import member_names, open_zip, unpacking
from ..source import Source
from .table import Row, Table, column

_EXCEL_ROWS = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"(f>|<(\w+:)?f\b[^<>]*+/>)\s*+(<(\w+:)?v\s*+/>|<(\w+:)?v>\s*+</|</(\w+:)?c>)")
_WITH_COMMA = re.compile(r"[-−\d\s.'’]*+,\d++\s*+")
UNCALCULATED = "Formulas that have no saved value were read as text."
_OFFICE = b"\xd0\xcf\x11\xe0"  # The start of any old Office file, and of a new one with a password.
_XLS_STREAMS = "Workbook\0".encode("utf-16-le"), "Book\0".encode("utf-16-le")
# A number format of two zeros or more: the record that .xls has for it, and the attribute of .ods.
_XLS_PADS = re.compile(rb"\x1e\x04.\0...\0(\x0000|\x010\x000\0)", re.S)
_ODS_PADS = re.compile(rb'min-integer-digits="([2-9]|\d\d)"')
# A cell such as #N/A: in .xls the record of an error, or of a formula that gave one.
_XLS_ERRORS = re.compile(rb"\x05\x02\x08\0.{7}\x01|\x06\0.{8}\x02\0.\0\0\0\xff\xff", re.S)
_ODS_ERRORS = re.compile(rb'value-type="error"')
BLANKED_ERRORS = "Cells with an error, such as #N/A, were read as blank. Mend them, or save the workbook as .xlsx."


class _Cell(NamedTuple):
    """A value from calamine, in the shape of openpyxl's cells."""

    value: Any
    data_type: str
    number_format: str = ""


def is_workbook(source: Source) -> bool:
    return _is_xls(source) or not {"[Content_Types].xml", "mimetype"}.isdisjoint(member_names(source))


def _is_xls(source: Source) -> bool:
    return source.data.startswith(_OFFICE) and any(stream in source.data for stream in _XLS_STREAMS)


def sheets(source: Source) -> dict[str, Table]:
    """The sheets that have anything in them. Hidden ones count only if chosen."""
    contents = _through_openpyxl(source) if "[Content_Types].xml" in member_names(source) else _through_calamine(source)
    if not any(contents.values()):
        raise LoadError("The workbook is empty.")
    return {title: Table(partial(iter, rows), unit="Row") for title, rows in contents.items() if rows}


def _through_calamine(source: Source) -> dict[str, list[Row]]:
    if _is_xls(source):
        name, raw, pads, errors = "book.xls", source.data, _XLS_PADS, _XLS_ERRORS
    else:
        name, raw, pads, errors = "book.ods", _ods_markup(source), _ODS_PADS, _ODS_ERRORS
    options = {"name": name, "with_hidden": bool(source.choices.sheet)}
    book = read_apart("with_calamine.py", {name: source.data}, options, source.limits, "workbook")
    if errors.search(raw):
        source.notes.append(BLANKED_ERRORS)
    if pads.search(raw):
        source.notes.append("Numbers that the sheet pads with zeros, as in 007, were read without. .xlsx keeps them.")
    return {title: _rows(map(_as_cells, rows), source) for title, rows in book.items()}


def _ods_markup(source: Source) -> bytes:
    archive, names = open_zip(source), member_names(source)
    with unpacking():
        if b"opendocument.spreadsheet" not in archive.read("mimetype"):
            raise LoadError("This document is not a spreadsheet. Save its table of links as CSV.")
        markup = b"".join(archive.read(name) for name in ("content.xml", "styles.xml") if name in names)
    if b"<!DOCTYPE" in markup:
        raise LoadError("The workbook's XML has a DTD, which no spreadsheet program writes.")
    return markup


def _as_cells(values: list[Any]) -> list[_Cell]:
    return [_Cell(value, "s" if isinstance(value, str) else "n") for value in values]


def _through_openpyxl(source: Source) -> dict[str, list[Row]]:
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
            return {
                sheet.title: _rows(_cells(sheet, formulas and formulas[sheet.title], source.notes), source)
                for sheet in wanted
            }
    except LoadError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part raises.
        raise LoadError(f"The workbook is damaged or is not an .xlsx file ({type(error).__name__}).") from None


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


def _rows(sheet: Iterable[Sequence[Any]], source: Source) -> list[Row]:
    rows: list[Row] = []
    cell_count, like_thousands = 0, []
    for line, cells in enumerate(itertools.islice(sheet, _EXCEL_ROWS), 1):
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
