"""The sheets of an .xls or .ods workbook, through calamine."""

from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_BYTES_PER_CELL = 8


def read(most_bytes: int, name: str, with_hidden: bool) -> dict[str, list[list[Any]]]:
    """Rows from the sheet's first, so that their numbers are the ones that a person sees."""
    try:
        book = CalamineWorkbook.from_path(name)
    except PasswordError:
        raise PermissionError("The workbook has a password. Save it without one.") from None
    sheets, cells = {}, 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and (with_hidden or about.visible == SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if _BYTES_PER_CELL * cells > most_bytes:
                raise MemoryError
            sheets[about.name] = [list(map(_plain, row)) for row in sheet.to_python(skip_empty_area=False)]
    return sheets


def _plain(value: Any) -> Any:
    """Dates and times become text."""
    return value if isinstance(value, str | int | float) else str(value).removesuffix(" 00:00:00")
