"""The `.trc` marker files of OpenSim and Motion Analysis."""

from myophony.recordings.clock import find_clock
from myophony.recordings.draft import Draft, Request, on_clock
from myophony.recordings.faults import damaged
from myophony.recordings.tables.numbers import read_columns
from myophony.recordings.tables.sheet import Sheet

_HEADER_ROWS = 5  # the file's type, the settings' names, their values, the markers, the axes


def recognises(sheet: Sheet) -> bool:
    return bool(sheet.head) and sheet.head[0][:1] == ["PathFileType"]


def read(sheet: Sheet, request: Request) -> Draft:
    if len(sheet.head) <= _HEADER_ROWS:
        raise damaged("it ends within the five header rows of a TRC file")
    _, keys, values, names, _ = sheet.head[:_HEADER_ROWS]
    unit = dict(zip(keys, values, strict=False)).get("Units")
    labels = [f"{name}_{axis}" for name in filter(None, names[2:]) for axis in "xyz"]
    sheet.skip(_HEADER_ROWS)
    _, times_s, *columns = read_columns(sheet, 2 + len(labels))
    clock = find_clock(times_s)
    tracks = [on_clock(label, xyz, clock, unit) for label, xyz in zip(labels, columns, strict=True)]
    for track in tracks:
        track.kind = "position"
    return Draft("trc", tracks, notices=sheet.notices)
