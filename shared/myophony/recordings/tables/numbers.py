"""Reading the numbers of a table, piece by piece, into one array for each column.

Arrow parses a clean piece. Any other is parsed cell by cell, which mends what can be mended and
names the line of what cannot.
"""

import math
import re
from array import array
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv

from myophony.errors import Notice
from myophony.recordings.faults import BadFileError, reading
from myophony.recordings.limits import check_size
from myophony.recordings.tables.dialect import (
    SPACES,
    Row,
    find_decimal_mark,
    is_text,
    parse_number,
    split,
)
from myophony.recordings.tables.header import Heading, find_headings, find_numbers, padded
from myophony.recordings.tables.sheet import Sheet, open_sheet
from myophony.signals import Floats

_SAMPLE_ROWS = 40


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length under their headings. A missing value is NaN."""

    headings: list[Heading]
    columns: list[Floats]
    above: list[Row]  # every row above the numbers
    notices: list[Notice]


def read_table(path: str | Path) -> Table:
    """Read a table of numbers as it is. Columns that hold no number are left out."""
    with reading(Path(path)), open_sheet(Path(path)) as sheet:
        return without_empty_columns(read_sheet(sheet))


def read_sheet(sheet: Sheet) -> Table:
    """Read a whole sheet. Every column keeps its place; one of text is all NaN."""
    above = sheet.head[: find_numbers(sheet.head)]
    sheet.skip(len(above))
    headings = find_headings(above, _usual_width(sheet.head))
    columns = read_columns(sheet, len(headings))
    return Table(headings, columns, above, sheet.notices)


def without_empty_columns(table: Table) -> Table:
    """Leave out the columns with no number, and name those with no label by their position."""
    headings, columns, empty = [], [], []
    for position, (heading, column) in enumerate(
        zip(table.headings, table.columns, strict=True), 1
    ):
        if not np.isnan(column[:1000]).all() or not np.isnan(column).all():
            headings.append(Heading(heading.label or str(position), heading.unit))
            columns.append(column)
        elif heading.label:
            empty.append(heading.label)
    notice = Notice("empty_columns", f"Left out, as they hold no numbers: {', '.join(empty)}.")
    return Table(headings, columns, table.above, table.notices + [notice] * bool(empty))


def read_columns(sheet: Sheet, width: int, stop: re.Pattern[str] | None = None) -> list[Floats]:
    """Read from the sheet's present line to its end, or to where `stop` matches."""
    check_size(width)
    parser = _Parser(sheet, width)
    # These grow in place, so that memory stays close to the size of the samples.
    stores = [array("d") for _ in range(width)]
    for piece in sheet.pieces(stop):
        for store, column in zip(stores, parser.parse(piece), strict=True):
            store.frombytes(np.where(np.isinf(column), np.nan, column).tobytes())
        check_size(width, width * len(stores[0]) / (1 if stop else sheet.share_read))
    columns: list[Floats] = [np.frombuffer(store) for store in stores]
    parser.check_text(columns)
    return columns


def _usual_width(rows: list[Row]) -> int:
    """The most cells that the first rows fill; a delimiter that ends each line adds none."""
    sample = [row for row in rows[: 10 * _SAMPLE_ROWS] if any(row)]
    ends = Counter(max(i for i, cell in enumerate(row, 1) if cell) for row in sample)
    return max((end for end, count in ends.items() if count > 1), default=max(ends))


class _Parser:
    def __init__(self, sheet: Sheet, width: int) -> None:
        self._sheet, self._width = sheet, width
        self._delimiter = "\t" if sheet.delimiter == SPACES else sheet.delimiter
        self._decimal_mark = self._find_mark(sheet.head[:_SAMPLE_ROWS])
        self._first_text: dict[int, tuple[int, str]] = {}  # by column: its line, and the cell
        self._last_remark: tuple[int, str] | None = None
        self._remarks = 0

    def parse(self, piece: str) -> list[Floats]:
        if self._sheet.delimiter == SPACES:
            piece = "\n".join("\t".join(split(line, SPACES)) for line in piece.split("\n"))
        try:
            return self._parse_clean(piece)
        except (pa.ArrowInvalid, ValueError):
            return self._parse_cells(piece)

    def check_text(self, columns: list[Floats]) -> None:
        """Refuse text among numbers. A column of text alone is no fault."""
        for column, (line, cell) in self._first_text.items():
            if not np.isnan(columns[column]).all():
                raise BadFileError(
                    f"line {line}, column {column + 1} holds {cell[:40]!r}, which is not a number "
                    "like the others. Correct that cell, or empty it to mark a gap.",
                    "not_a_number",
                )
        if self._last_remark:
            line, text = self._last_remark
            message = f"Lines of text among the numbers were left out: {self._remarks}, the last"
            self._notify("text_lines", f"{message} on line {line} ({text[:40]!r}).")

    def _parse_clean(self, piece: str) -> list[Floats]:
        cells = len(split(piece[: piece.find("\n")], self._delimiter))
        names = [str(column) for column in range(max(cells, self._width))]
        # Cells past the last column must be empty, as after a delimiter that ends each line.
        types = {name: pa.float64() if int(name) < self._width else pa.null() for name in names}
        table = csv.read_csv(
            pa.BufferReader(piece.encode()),
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=self._delimiter),
            csv.ConvertOptions(
                column_types=types, null_values=["", " "], decimal_point=self._decimal_mark or "."
            ),
        )
        columns = table.columns[: self._width]
        values = [_to_numpy(column) for column in columns]
        if all(column.null_count for column in columns):
            filled = np.any([_is_filled(column) for column in columns], axis=0)
            return [column[filled] for column in values]
        return values

    def _parse_cells(self, piece: str) -> list[Floats]:
        lines = enumerate(piece.split("\n"), self._sheet.line)
        rows = [(line, row) for line, text in lines if any(row := split(text, self._delimiter))]
        if self._sheet.share_read == 1 and len(rows) > 1 and self._is_cut(rows[-1][1], rows[-2][1]):
            self._notify("cut_line", f"Line {rows.pop()[0]} is incomplete and was left out.")
        self._decimal_mark = self._decimal_mark or self._find_mark([row for _, row in rows])
        values = array("d")
        for line, row in rows:
            values.extend(self._parse_row(line, row))
        return list(np.frombuffer(values).reshape(-1, self._width).T)

    def _parse_row(self, line: int, row: Row) -> list[float]:
        mark = self._decimal_mark or "."
        values = [parse_number(cell, mark) for cell in padded(row, self._width)]
        if None in values and (row[0].startswith("#") or all(map(is_text, filter(None, row)))):
            self._remarks += 1
            self._last_remark = (line, next(filter(None, row)))
            return []
        if not all(map(is_text, filter(None, row[self._width :]))):
            raise BadFileError(
                f"line {line} has {len(row)} cells where the table has {self._width} columns. "
                "Correct or remove that line.",
                "ragged_row",
            )
        if None in values:
            for column in (column for column, value in enumerate(values) if value is None):
                self._first_text.setdefault(column, (line, row[column]))
        return [math.nan if value is None else value for value in values]

    def _is_cut(self, last: Row, before: Row) -> bool:
        """Whether the file ends inside its last line, whose last number may then lack digits."""
        ends_in_number = re.fullmatch(r"[-+]|[-+]?[\d.,]+[eE][-+]?", last[-1])
        is_short = len(last) < min(len(before), self._width) and any(before[len(last) :])
        return bool(ends_in_number) or (is_short and not is_text(last[0]))

    def _find_mark(self, rows: list[Row]) -> str | None:
        return find_decimal_mark(cell for row in rows for cell in row)

    def _notify(self, code: str, message: str) -> None:
        self._sheet.notices.append(Notice(code, message))


def _is_filled(column: pa.ChunkedArray) -> Floats:
    return np.concatenate([_validity(chunk) for chunk in column.chunks])


def _validity(chunk: pa.Array) -> Floats:
    if not chunk.null_count:
        return np.ones(len(chunk), bool)
    bits = np.frombuffer(chunk.buffers()[0], np.uint8)
    return np.unpackbits(bits, count=len(chunk), bitorder="little").view(bool)


def _to_numpy(column: pa.ChunkedArray) -> Floats:
    """Arrow's own `to_numpy` imports pandas where that is installed, which takes half a second."""
    parts = [np.frombuffer(chunk.buffers()[1], count=len(chunk)) for chunk in column.chunks]
    values = np.concatenate(parts)
    return np.where(_is_filled(column), values, np.nan) if column.null_count else values
