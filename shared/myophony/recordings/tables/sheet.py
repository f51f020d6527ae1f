"""A table that is read from top to bottom: its first rows as cells, the rest as text in pieces."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from io import TextIOWrapper
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO, cast

from myophony.errors import Notice
from myophony.recordings.faults import BadFileError
from myophony.recordings.isolation import run_isolated
from myophony.recordings.tables.dialect import Row, find_delimiter, split
from myophony.recordings.tables.text import check_is_text, open_text

Progress = Callable[[float], None]

_HEAD_CHARACTERS = 2**18
_PIECE_CHARACTERS = 2**22
_LONGEST_LINE = 2**20
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Sheet:
    """`head` holds the next rows, one for each line; the first of them is on `line`."""

    def __init__(self, file: TextIOWrapper, size_bytes: int, progress: Progress | None) -> None:
        self._file, self._size_bytes, self._progress = file, size_bytes, progress
        self._ahead = file.read(_HEAD_CHARACTERS)
        check_is_text(self._ahead)
        self._ahead += self._rest_of_line()
        self.line = 1
        self.notices: list[Notice] = []
        self.delimiter = find_delimiter(self._ahead.split("\n"))
        self.head: list[Row] = []
        self.look_ahead()

    @property
    def share_read(self) -> float:
        return min(1.0, cast(BinaryIO, self._file.buffer).tell() / self._size_bytes)

    def look_ahead(self) -> None:
        """Fill `head` from the present line on."""
        if len(self._ahead) < _HEAD_CHARACTERS:
            self._ahead += self._read(_HEAD_CHARACTERS)
        end = self._ahead.find("\n", _HEAD_CHARACTERS)
        lines = self._ahead[: end if end > 0 else None].split("\n")
        self.head = [split(line, self.delimiter) for line in lines]

    def skip(self, rows: int) -> None:
        self._ahead = "".join(self._ahead.split("\n", rows)[rows:])
        self.head = self.head[rows:]
        self.line += rows

    def pieces(self, stop: re.Pattern[str] | None = None) -> Iterator[str]:
        """Whole lines, up to the end or to where `stop` matches. `line` is that of each piece."""
        while piece := self._ahead + self._read(_PIECE_CHARACTERS):
            end = stop.search(piece) if stop else None
            piece, self._ahead = (
                (piece[: end.start()], piece[end.start() :]) if end else (piece, "")
            )
            yield piece
            self.line += piece.count("\n")
            if self._progress:
                self._progress(self.share_read)
            if end:
                return

    def _read(self, characters: int) -> str:
        # A writer that died leaves zero bytes, and DOS programs end a file with Ctrl-Z.
        return (self._file.read(characters) + self._rest_of_line()).rstrip("\0\x1a")

    def _rest_of_line(self) -> str:
        rest = self._file.readline(_LONGEST_LINE)
        if len(rest.rstrip("\0")) == _LONGEST_LINE:
            raise BadFileError(
                "a line is over a million characters long. "
                "Save it with one row for each sample and one column for each channel.",
                "too_large",
            )
        return rest


@contextmanager
def open_sheet(path: Path, progress: Progress | None = None) -> Iterator[Sheet]:
    """Open a text table, or the fullest sheet of a workbook."""
    with ExitStack() as stack:
        notices = []
        if is_workbook(path):
            folder = Path(stack.enter_context(TemporaryDirectory(prefix="myophony-")))
            said = run_isolated("myophony.recordings.tables.workbook", path, folder)
            notices = [Notice("several_sheets", said)] if said else []
            path = folder / "sheet.csv"
        sheet = Sheet(stack.enter_context(open_text(path)), path.stat().st_size, progress)
        sheet.notices += notices
        yield sheet


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) in _WORKBOOK_MARKS
