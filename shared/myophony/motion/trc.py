"""The `.trc` marker files of OpenSim and Motion Analysis."""

from pathlib import Path

from myophony.anatomy.units import tidy_unit
from myophony.recordings.clock import find_clock
from myophony.recordings.faults import damaged, reading
from myophony.recordings.model import Recording, Signal
from myophony.recordings.tables.numbers import read_columns
from myophony.recordings.tables.sheet import open_sheet
from myophony.signals import Channel

_HEADER_ROWS = 5  # the file's type, the settings' names, their values, the markers, the axes


def read_trc(path: Path) -> Recording:
    with reading(path), open_sheet(path) as sheet:
        if len(sheet.head) <= _HEADER_ROWS or sheet.head[0][:1] != ["PathFileType"]:
            raise damaged("it does not begin with the five header rows of a TRC file")
        _, keys, values, names, _ = sheet.head[:_HEADER_ROWS]
        unit = tidy_unit(dict(zip(keys, values, strict=False)).get("Units"))
        labels = [f"{name}_{axis}" for name in filter(None, names[2:]) for axis in "xyz"]
        sheet.skip(_HEADER_ROWS)
        _, times_s, *columns = read_columns(sheet, 2 + len(labels))
        clock = find_clock(times_s)
    signals = tuple(
        Signal(
            Channel(label, "position", unit=unit), clock.spread(xyz), clock.rate_hz, clock.start_s
        )
        for label, xyz in zip(labels, columns, strict=True)
    )
    return Recording(path.name, "trc", signals)
