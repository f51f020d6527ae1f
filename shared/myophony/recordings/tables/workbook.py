"""Turning a spreadsheet into CSV. Its parser is native code, so this runs through `isolation`."""

import csv
from pathlib import Path

from python_calamine import CalamineWorkbook


def convert(source: Path, folder: Path) -> str:
    """Write the fullest sheet to `sheet.csv`, and say which it is if there was a choice."""
    with source.open("rb") as file:  # By content, since an upload may have any name.
        workbook = CalamineWorkbook.from_filelike(file)
    sheets = [workbook.get_sheet_by_name(name) for name in workbook.sheet_names]
    filled = [sheet for sheet in sheets if sheet.height]
    fullest = max(sheets, key=lambda sheet: sheet.height * sheet.width)
    with (folder / "sheet.csv").open("w", encoding="utf-8", newline="") as output:
        rows = fullest.iter_rows() if filled else ()
        csv.writer(output, delimiter="\t").writerows(map(_cell, row) for row in rows)
    if len(filled) < 2:
        return ""
    return f"Of {len(filled)} sheets, only the fullest was read: {fullest.name}."


def _cell(value: object) -> str:
    text = str(value)
    return text.removesuffix(".0") if isinstance(value, float) else " ".join(text.split())
