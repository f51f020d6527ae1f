"""How a table parts its cells and writes its numbers."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from myophony.recordings.faults import BadFileError

Row = list[str]

SPACES = " "  # as a delimiter: any run of white space
MISSING = frozenset(
    {"na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-", "--", ".", "?"}
    | {"#num!", "#value!", "#div/0!", "#ref!", "1.#qnan", "-1.#ind", "-nan(ind)", "inf", "-inf"}
)
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBERS = {
    mark: re.compile(
        rf"[-+]?(\d+|[1-9]\d{{0,2}}([{group} '\u2019])\d{{3}}(?:\2\d{{3}})*|(?=\{mark}\d))"
        rf"(\{mark}\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in ((".", ","), (",", "."))
}
_ACCOUNTED = re.compile(r"\((\d+[.,]\d+)\)|(\d+[.,]\d+)-")
_MEASUREMENT = re.compile(r"\W{0,2}\d*[.,]\d+([eE][-+]?\d+)? ?[^\d.,]{0,4}")
_TIME_OF_DAY = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)")
_DATE_AND_TIME = re.compile(r"\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d.*")


def split(line: str, delimiter: str) -> Row:
    """The cells of one line, without the quotes and spaces around them."""
    line = line.replace("\u00a0", " ").replace("\0", "")
    if '"' not in line:
        cells = line.split() if delimiter == SPACES else line.split(delimiter)
    else:
        line = line.strip() if delimiter == SPACES else line
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise BadFileError(f"it is not a table ({error}).", "unknown_format") from error
    return list(map(str.strip, cells))


def find_delimiter(lines: Sequence[str]) -> str:
    """Of the delimiters that most lines hold, the one that puts most characters in numbers."""
    filled = [line for line in lines if line.strip()]
    sample = filled[-min(30, len(filled) // 2 + 1) :]
    shares = {}
    for delimiter in _DELIMITERS:
        rows = [split(line, delimiter) for line in sample]
        if 2 * sum(len(row) > 1 for row in rows) >= len(rows):
            cells = [cell for row in rows for cell in row]
            in_numbers = sum(len(cell) for cell in cells if not is_text(cell))
            shares[delimiter] = in_numbers / max(sum(map(len, cells)), 1)
    if shares.get(SPACES, 1) < 0.8 and len(shares) > 1:
        del shares[SPACES]  # They are the spaces inside names such as `Sensor 1`.
    best = max(shares, key=shares.__getitem__, default="\t")
    return "\t" if best == "," and _is_one_column_with_commas(filled) else best


def find_decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most numbers need. None if all can be read with either."""
    votes = dict.fromkeys(_NUMBERS, 0.0)
    for cell in (cell for cell in cells if "e" not in cell.lower()):
        marks = [mark for mark, form in _NUMBERS.items() if form.fullmatch(_normalised(cell))]
        for mark in marks:
            # 1,234 may be a thousand and more, so one 0.5 elsewhere outweighs any number of them.
            votes[mark] += (mark in cell) * (1 if len(marks) == 1 else 1e-9)
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def parse_number(cell: str, decimal_mark: str | None = None) -> float | None:
    """A cell's value: NaN where it is missing, seconds for a clock time, None for text."""
    cell = _normalised(cell)
    if negative := _ACCOUNTED.fullmatch(cell):
        cell = f"-{negative[1] or negative[2]}"
    # A spreadsheet leaves 1.5e-06 as it is where it writes the other numbers with commas.
    if not decimal_mark or "e" in cell.lower():
        decimal_mark = "," if cell.rfind(",") > cell.rfind(".") else "."
    if match := _NUMBERS[decimal_mark].fullmatch(cell):
        ungrouped = cell.replace(match[2], "") if match[2] else cell
        return float(ungrouped.replace(decimal_mark, "."))
    return math.nan if not cell or cell.lower() in MISSING else _parse_time(cell)


def is_text(cell: str) -> bool:
    return not _NUMBERS["."].fullmatch(cell) and parse_number(cell) is None


def is_note(cell: str) -> bool:
    """Whether a cell is text, and not a number in a form that we refuse, such as `0.5 mV`."""
    return is_text(cell) and not _MEASUREMENT.fullmatch(cell)


def is_comment(row: Row) -> bool:
    """Whether a row starts with `#`, other than in `#3` or a spreadsheet's `#REF!`."""
    return bool(row and re.match(r"#(?!\d|[A-Z/0]+[!?]?$)", row[0]))


def as_text(label: str) -> str:
    """Keep a spreadsheet from running a label as a formula."""
    return f"'{label}" if _FORMULA.match(label) else label


def from_text(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def _normalised(cell: str) -> str:
    """Without full-width digits or a typographic minus."""
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("\u2212", "-")


def _parse_time(cell: str) -> float | None:
    if match := _TIME_OF_DAY.fullmatch(cell):
        return (
            3600 * float(match[1] or 0) + 60 * float(match[2]) + float(match[3].replace(",", "."))
        )
    if not _DATE_AND_TIME.fullmatch(cell):
        return None
    try:
        moment = datetime.fromisoformat(cell.replace("/", "-"))
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _is_one_column_with_commas(lines: Sequence[str]) -> bool:
    """Whether `0,25` under a single heading is one number."""
    headed = not any("," in line and is_text(line.strip()) for line in lines[:50])
    return headed and is_text(lines[0].strip()) and bool(re.fullmatch(r"-?\d+,\d+", lines[-1]))
