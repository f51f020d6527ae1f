"""The ASCII export of BTS, `.emt`."""

from myophony.recordings.draft import Draft, Request, cut_short
from myophony.recordings.formats import plain
from myophony.recordings.tables.header import settings_in
from myophony.recordings.tables.numbers import read_sheet
from myophony.recordings.tables.sheet import Sheet


def recognises(sheet: Sheet) -> bool:
    return any(" ".join(row).lower().startswith("bts ascii") for row in sheet.head[:10])


def read(sheet: Sheet, request: Request) -> Draft:
    table = read_sheet(sheet)
    settings = settings_in(table.above)
    draft = plain.from_table("bts_emt", table, Request(request.path))
    for track in draft.tracks:
        track.unit = track.unit or settings.get("measure unit")
        track.kind = "emg" if "emg" in settings.get("type", "").lower() else None
    if settings.get("frames", "").isdecimal():
        draft.notices += cut_short(len(table.columns[0]), int(settings["frames"]), "frames")
    return draft
