"""Labelled trials, and the table that lists them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from myophony.errors import MyophonyError
from myophony.intent.frames import Frame, Framer
from myophony.recordings.model import Recording, Signal
from myophony.recordings.tables.cells import read_records
from myophony.recordings.tables.dialect import parse_number
from myophony.recordings.waveform import runs
from myophony.signals import Block

_COLUMNS = {
    "file": "file|filename|path",
    "label": "label|class|movement",
    "start": "start",
    "end": "end",
    "marker": "marker",
}


@dataclass(frozen=True, slots=True)
class LabelledTrial:
    """Rest, and then the movement that `label` names."""

    name: str
    label: str
    block: Block

    def frames(self) -> list[Frame]:
        return Framer(self.block.rate_hz, len(self.block.channels)).process(self.block)

    def between(self, start_s: float | None, end_s: float | None) -> "LabelledTrial":
        if start_s is None and end_s is None:
            return self
        block = self.block.between(start_s, end_s)
        if not len(block):
            raise MyophonyError(
                f"No samples of {self.name} lie between that start and end: it runs from "
                f"{self.block.times_s[0]:g} to {self.block.end_s:g} s.",
                "too_short",
            )
        return replace(self, name=f"{self.name} from {block.times_s[0]:.1f} s", block=block)


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Say in an error which of the many trials it is about."""
    try:
        yield
    except MyophonyError as error:
        raise MyophonyError(f"{place}: {error}", error.code) from error


def read_trials(path: Path, read: Callable[[Path], Recording]) -> list[LabelledTrial]:
    """Read a table of `file,label`, and of `start,end` or `marker` where files hold several."""
    read = lru_cache(maxsize=1)(read)
    trials: list[LabelledTrial] = []
    for line, row in read_records(path, _COLUMNS, required=("file", "label")).items():
        with naming(f"{path}, line {line}"):
            if not (row["file"] and row["label"]):
                raise MyophonyError("A trial needs both a file and a label. Fill in the row.")
            trials += _trials_in(read(path.parent / row["file"].replace("\\", "/")), row)
    if not trials:
        raise MyophonyError(f"{path} lists no trials. Add a row for each.", "too_few_trials")
    return trials


def _trials_in(recording: Recording, row: Mapping[str, str]) -> list[LabelledTrial]:
    marker = _marker(recording.signals, row["marker"]) if row.get("marker") else None
    others = tuple(signal for signal in recording.signals if signal is not marker)
    whole = LabelledTrial(row["file"], row["label"], replace(recording, signals=others).block())
    part = whole.between(_time_s(row.get("start")), _time_s(row.get("end")))
    if marker is None:
        return [part]
    # Each trial ends with a marked stretch, and begins where the one before it ends.
    ends_s = (
        marker.start_s + (runs(np.nan_to_num(marker.samples) != 0)[:, 1] - 0.5) / marker.rate_hz
    )
    first_s, last_s = part.block.times_s[0], part.block.end_s
    edges_s = [first_s, *ends_s[(ends_s > first_s) & (ends_s <= last_s)]]
    return [whole.between(*span_s) for span_s in pairwise(edges_s)] or [part]


def _marker(signals: Sequence[Signal], label: str) -> Signal:
    for signal in signals:
        if signal.channel.label == label:
            return signal
    there = ", ".join(signal.channel.label for signal in signals)
    raise MyophonyError(f"The file has no channel {label!r} to be the marker. It has: {there}.")


def _time_s(cell: str | None) -> float | None:
    if not cell:
        return None
    time_s = parse_number(cell)
    if time_s is None or not np.isfinite(time_s):
        raise MyophonyError(f"{cell!r} is not a time. Give it in seconds, such as 1.25.")
    return time_s
