"""Writing signals and events as CSV that any program reads."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from myophony.files import atomic_output
from myophony.recordings.tables.dialect import as_text
from myophony.signals import Block, Event, Floats

_PIECE_VALUES = 2**20


def write_csv(block: Block, path: str | Path) -> None:
    """Write `time`, then each channel under its label. A gap is an empty cell.

    Every value has the digits that read back as the same 64-bit number.
    """
    header = ["time", *(as_text(channel.label) for channel in block.channels)]
    names = [str(column) for column in range(len(header))]
    options = arrow_csv.WriteOptions(include_header=False)
    with atomic_output(Path(path)) as scratch, scratch.open("wb") as file:
        file.write(_encoded([header]))
        for piece in block.pieces(max(1, _PIECE_VALUES // len(header))):
            columns = [np.round(piece.times_s, 9), *piece.samples.T]
            table = pa.Table.from_arrays([_to_arrow(column) for column in columns], names)
            arrow_csv.write_csv(table, file, options)


def write_events(events: Iterable[Event], path: str | Path) -> None:
    rows = [[repr(float(one.time_s)), one.side or "", as_text(one.name)] for one in events]
    with atomic_output(Path(path)) as scratch:
        scratch.write_bytes(_encoded([["time", "side", "event"], *rows]))


def _encoded(rows: list[list[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    # Excel reads UTF-8 only after a byte-order mark, which ASCII can do without.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _to_arrow(column: Floats) -> pa.Array:
    """Built from buffers, because `pa.array` imports pandas where that is installed."""
    values = np.ascontiguousarray(column, dtype=np.float64)
    present = np.packbits(np.isfinite(values), bitorder="little")
    buffers = [pa.py_buffer(present), pa.py_buffer(values)]
    return pa.Array.from_buffers(pa.float64(), len(values), buffers)
