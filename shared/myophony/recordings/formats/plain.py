"""Any table with one row for each sample: CSV, TSV, text or a spreadsheet."""

import re
from dataclasses import replace

import numpy as np

from myophony.anatomy.spelling import words_of
from myophony.anatomy.units import SECONDS_IN, known_unit
from myophony.errors import Notice
from myophony.recordings.clock import Clock, find_clock
from myophony.recordings.draft import Draft, Request, Track, on_clock
from myophony.recordings.faults import BadFileError
from myophony.recordings.tables.dialect import Row, parse_number
from myophony.recordings.tables.header import Heading
from myophony.recordings.tables.numbers import Table, read_sheet, without_empty_columns
from myophony.recordings.tables.sheet import Sheet
from myophony.signals import Floats

_TIME = re.compile(
    r"((elapsed|relative|device|lsl|unix|sample) ?)?(time ?(stamp)?s?|tiempo|temps|tempo|zeit)"
    r"( in)?( \d+| m?s| sec\w*)?|date ?time|(経過)?時間|時刻"
)
_COUNTER = re.compile(
    r"((sub ?)?frames?|samples?|index|idx|point|row|item|n|no|nr|unnamed 0|muestra|サンプル)"
    r"( (no|number|index|count))?|"
)
_STATED_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|^\W*(?:frequency|rate|fs)\b|サンプリング(?:周波数|レート)|"
    r"(?:frecuencia|fr[eé]quence|frequenza) d\w*\W?\w+)\D{0,12}?(\d[\d.,]*\d|\d) ?(k?)",
    re.IGNORECASE,
)


def read(sheet: Sheet, request: Request) -> Draft:
    return from_table("table", read_sheet(sheet), request)


def from_table(
    format_name: str, table: Table, request: Request, stated_hz: float | None = None
) -> Draft:
    """Put each column on the time column that precedes it, or else on the first."""
    has_header = any(heading.label for heading in table.headings)
    table = without_empty_columns(table)
    times = _time_columns(table, has_header)
    stated_hz = stated_hz or _stated_rate(table.above)
    draft = Draft(format_name, [], notices=table.notices)
    signals = [
        index
        for index, (heading, column) in enumerate(zip(table.headings, table.columns, strict=True))
        if index not in times and not _is_counter(heading, column, index)
    ]
    clocks: dict[int, tuple[Clock, slice]] = {}
    for index in signals:
        heading, values = table.headings[index], table.columns[index]
        if not times:
            draft.tracks.append(Track(heading.label, values, stated_hz, unit=heading.unit))
            continue
        time = max((time for time in times if time < index), default=times[0])
        if time not in clocks:
            rows = _rows_in_use(table.columns[time], values) if len(times) > 1 else slice(None)
            unit, stamps = _time_unit(table.headings[time]), table.columns[time][rows]
            clocks[time] = _clock(stamps, unit, stated_hz, request.rate_hz), rows
            draft.notices += clocks[time][0].notices
        clock, rows = clocks[time]
        draft.tracks.append(
            _at_own_rate(on_clock(heading.label, values[rows], clock, heading.unit))
        )
    return draft


def _stated_rate(above: list[Row]) -> float | None:
    """The rate in a title row such as `Sampling rate: 2000 Hz`."""
    for row in above:
        if (match := _STATED_RATE.search(" ".join(row))) and (rate := parse_number(match[1])):
            is_grouped = re.fullmatch(r"[1-9]\d?[.,]\d00", match[1])
            return rate * 1000 if match[2] or is_grouped else rate
    return None


def _time_columns(table: Table, has_header: bool) -> list[int]:
    if not has_header:
        return [0] if len(table.columns) > 1 and _rises_in_fractions(table.columns[0]) else []
    named = [
        index
        for index, heading in enumerate(table.headings)
        if _TIME.fullmatch(" ".join(words_of(heading.label)))
        or (_hints_at_time(heading) and _rises(table.columns[index]))
    ]
    if not named and table.headings and table.headings[0].label.lower() in ("1", "x"):
        return [0] if _rises_in_fractions(table.columns[0]) else []
    # Of time columns side by side, the first is used; the others become channels of kind other.
    return [index for index in named if index - 1 not in named]


def _hints_at_time(heading: Heading) -> bool:
    return heading.label.lower() == "t" or _time_unit(heading) is not None


def _time_unit(heading: Heading) -> str | None:
    """From the unit, or from a label such as `millis` or `TimeMs`."""
    units = (heading.unit, *map(known_unit, words_of(heading.label)[-1:]))
    return next((unit for unit in units if unit in SECONDS_IN), None)


def _rises(column: Floats) -> bool:
    start = column[:1000][~np.isnan(column[:1000])]
    return len(start) > 2 and start[-1] > start[0] and bool(np.all(np.diff(start) >= 0))


def _rises_in_fractions(column: Floats) -> bool:
    """Whole numbers in an unnamed column may as well count samples as milliseconds."""
    return _rises(column) and bool(np.any(column[:1000] % 1 > 0))


def _is_counter(heading: Heading, column: Floats, index: int) -> bool:
    if _COUNTER.fullmatch(" ".join(words_of(heading.label))):
        return not np.any(column[:1000] % 1 > 0)
    counts_up = len(column) > 3 and bool(np.all(np.diff(column[:1000]) == 1))
    return index == 0 and heading.label == "1" and counts_up


def _rows_in_use(stamps: Floats, values: Floats) -> slice:
    """Under a slower channel's last row, its time column is empty or filled with zeros."""
    end = int(np.flatnonzero(stamps == np.nanmax(stamps))[-1]) + 1
    is_padding = not np.nan_to_num(stamps[end:]).any() and not np.nan_to_num(values[end:]).any()
    return slice(end if is_padding else None)


def _clock(
    stamps: Floats, unit: str | None, stated_hz: float | None, given_hz: float | None
) -> Clock:
    scale, notices = (
        (SECONDS_IN[unit], ()) if unit in SECONDS_IN else _guess_scale(stamps, stated_hz)
    )
    try:
        clock = find_clock(stamps if scale == 1 else stamps / round(1 / scale, 9))
    except BadFileError:
        if not given_hz:
            raise
        return Clock(given_hz, 0.0, notices=(_rate_replaced(given_hz, "unusable times"),))
    if given_hz:
        agrees = np.isclose(clock.rate_hz, given_hz, rtol=1e-3)
        if not agrees:
            notice = _rate_replaced(given_hz, f"{clock.rate_hz:g} Hz")
            return Clock(given_hz, 0.0 if notices else clock.start_s, notices=(notice,))
        if clock.is_interpolated:
            return Clock(given_hz, clock.start_s)
        return replace(clock, rate_hz=given_hz)
    if stated_hz and np.isclose(clock.rate_hz, stated_hz, rtol=1e-4):
        clock = replace(clock, rate_hz=stated_hz)
    return replace(clock, notices=notices + clock.notices)


def _guess_scale(stamps: Floats, stated_hz: float | None) -> tuple[float, tuple[Notice, ...]]:
    """Nobody records slower than 10 Hz, so longer steps are in a smaller unit than seconds."""
    steps = np.diff(stamps[:10_000])
    steps = steps[steps >= 0]
    step = float(np.mean(steps[steps <= np.quantile(steps, 0.99)])) if len(steps) else 0.0
    if step <= 0.1001 or (stated_hz and 0.5 < step * stated_hz < 2):
        return 1.0, ()
    if stated_hz and step == 1:
        return 1 / stated_hz, ()
    unit = "ms" if step <= 100 else "us" if step <= 1e5 else "ns"
    message = (
        f"The time column states no unit and advances by {step:g}, so it is read as {unit}. "
        "If that is wrong, give --rate."
    )
    return SECONDS_IN[unit], (Notice("time_unit", message),)


def _rate_replaced(given_hz: float, found: str) -> Notice:
    message = f"The time column gives {found}; the rows are read at {given_hz:g} Hz, as given."
    return Notice("rate_replaced", message)


def _at_own_rate(track: Track) -> Track:
    """A column that is filled in every nth row only is a slower channel, not one full of gaps."""
    missing = np.isnan(track.samples)
    if track.rate_hz is None or np.count_nonzero(missing) < 0.49 * len(missing):
        return track
    rows = np.flatnonzero(~missing)
    stride = int(np.gcd.reduce(np.diff(rows))) if len(rows) > 3 else 1
    if stride < 2:
        return track
    return replace(
        track,
        samples=track.samples[rows[0] :: stride].copy(),
        rate_hz=track.rate_hz / stride,
        start_s=track.start_s + rows[0] / track.rate_hz,
    )
