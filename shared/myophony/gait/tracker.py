"""The stage that follows the stride as it happens."""

from bisect import insort
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from myophony.errors import MyophonyError
from myophony.gait.activity import usable_samples
from myophony.gait.clock import StrideClock
from myophony.gait.contact import ContactDetector, Mark, find_levels, source_of
from myophony.gait.legs import emg_sides, leg_of
from myophony.gait.model import StrideModel, StrikeDetector
from myophony.gait.strides import HEEL_STRIKE, SIDES, TOE_OFF, Source, Stride, cadence_spm
from myophony.gait.training import train_stride_model
from myophony.signals import Block, Channel, Event, Floats, Side

_MEMORY_S = 12.0
_REVIEW_S = 1.0  # how often contact levels or a rhythm are looked for, while they are lacking
_REVIEWS_PER_REFRESH = 10  # and how much more rarely levels that are known follow a drift
_LEARNING_S = 6.0  # the least EMG to learn untrained cycles from
_TOLERANCE_S = 1e-9  # an event on a row's time belongs to that row, however it was rounded

Found = tuple[Mark, Side | None, Source]


@dataclass(frozen=True, slots=True, eq=False)
class Tracking:
    """What one block showed.

    `phase` has the keys "right", "left" and None, and for each row a share of the stride from
    0 up to 1, or NaN while that is unknown. `cadence_spm` is None unless the person is walking.
    """

    phase: dict[Side | None, Floats]
    heel_strikes: tuple[Event, ...]
    strides: tuple[Stride, ...]
    cadence_spm: float | None


class StrideTracker:
    """Causal stride phase from events, contact channels, a model or the EMG's own rhythm.

    `lag_s` is how far the envelopes lag the muscles; only untrained cycles need it.
    """

    def __init__(
        self,
        rate_hz: float,
        channels: Sequence[Channel],
        model: StrideModel | None = None,
        *,
        lag_s: float = 0.0,
    ) -> None:
        self._rate_hz, self._channels, self._lag_s = rate_hz, tuple(channels), lag_s
        known_s = {leg.side: leg.stride_time_s for leg in model.legs} if model else {}
        self._clocks = {side: StrideClock(side, known_s.get(side)) for side in SIDES}
        self._waiting: list[Event] = []
        self._contacts: dict[int, ContactDetector] = {}
        self._detector = StrikeDetector(model, rate_hz, channels) if model else None
        self._emg_source: Source = "trained" if model else "untrained"
        self._review_rows = max(1, round(_REVIEW_S * rate_hz))
        self._memory = np.empty((round(_MEMORY_S / _REVIEW_S) * self._review_rows, len(channels)))
        self._rows_seen = 0
        self._next_index: int | None = None
        self._cadence_spm: float | None = None
        self._idle_reviews = 0

    @property
    def sources(self) -> dict[Side | None, Source]:
        """Where each leg's latest heel strike came from."""
        return {side: clock.source for side, clock in self._clocks.items() if clock.source}

    def process(self, block: Block) -> Tracking:
        if len(block):
            if block.first_index != self._next_index:
                self._restart()
            self._next_index = block.end_index
        for event in block.events:
            if event.name in (HEEL_STRIKE, TOE_OFF):
                insort(self._waiting, event, key=lambda event: event.time_s)
        output = _Output()
        done = 0
        while done < len(block):
            rows = self._review_rows - self._rows_seen % self._review_rows
            piece = block if rows >= len(block) and not done else block.rows(done, done + rows)
            self._follow(piece, output)
            done += len(piece)
        phase = dict(zip(SIDES, np.array(output.phases), strict=True))
        return Tracking(phase, tuple(output.heel_strikes), tuple(output.strides), self._cadence_spm)

    def _restart(self) -> None:
        self._rows_seen = 0
        for part in (*self._clocks.values(), *self._contacts.values(), self._detector):
            if part:
                part.restart()

    def _follow(self, piece: Block, output: "_Output") -> None:
        """Follow rows that end at the next review or before it."""
        indices = range(piece.first_index, piece.end_index)
        times_s = [piece.origin_s + index / self._rate_hz for index in indices]
        found = self._due_events(times_s)
        for column, contact in self._contacts.items():
            for mark in contact.process(piece.samples[:, column], times_s[0]):
                found.append(self._from_contact(mark, column))
        if self._detector:
            found += [
                (mark, side, self._emg_source) for side, mark in self._detector.process(piece)
            ]
        at = self._rows_seen % len(self._memory)
        self._memory[at : at + len(piece)] = usable_samples(piece)
        self._rows_seen += len(piece)
        self._run_clocks(found, times_s, output)
        if self._rows_seen % self._review_rows == 0:
            self._review(self._remembered(piece), output)
        running = [c.stride_time_s or 0 for c in self._clocks.values() if c.is_running(times_s[-1])]
        self._cadence_spm = cadence_spm(sum(running) / len(running)) if running else None

    def _due_events(self, times_s: list[float]) -> list[Found]:
        due: list[Found] = []
        while self._waiting and self._waiting[0].time_s <= times_s[-1] + _TOLERANCE_S:
            event = self._waiting.pop(0)
            row = int(np.searchsorted(times_s, event.time_s - _TOLERANCE_S))
            mark = Mark(row, min(event.time_s, times_s[row]), event.name)
            due.append((mark, leg_of(event.side, self._channels), "events"))
        return due

    def _from_contact(self, mark: Mark, column: int) -> Found:
        channel = self._channels[column]
        return mark, leg_of(channel.side, self._channels), source_of(channel)

    def _run_clocks(self, found: list[Found], times_s: list[float], output: "_Output") -> None:
        done = 0
        for mark, side, source in sorted(found, key=lambda each: each[0].row):
            output.add_phases(self._clocks, times_s[done : mark.row])
            output.add_mark(self._clocks[side], mark, side, source)
            done = mark.row
        output.add_phases(self._clocks, times_s[done:])

    def _remembered(self, piece: Block) -> Block:
        rows = min(self._rows_seen, len(self._memory))
        samples = self._memory.take(range(self._rows_seen - rows, self._rows_seen), 0, mode="wrap")
        return Block(samples, self._rate_hz, self._channels, piece.end_index - rows, piece.origin_s)

    def _review(self, recent: Block, output: "_Output") -> None:
        """Start sources that have become usable, and let them catch up with the recent past."""
        refresh = self._rows_seen // self._review_rows % _REVIEWS_PER_REFRESH == 0
        found: list[Found] = []
        for column, channel in enumerate(self._channels):
            if channel.is_contact and (refresh or column not in self._contacts):
                found += self._review_contact(recent, column)
        if self._emg_source == "untrained" and not found:
            found += self._review_rhythm(recent)
        for mark, side, source in sorted(found, key=lambda each: each[0].row):
            output.add_mark(self._clocks[side], mark, side, source)

    def _review_contact(self, recent: Block, column: int) -> list[Found]:
        if not (levels := find_levels(recent, column)):
            return []
        if contact := self._contacts.get(column):
            contact.levels = levels
            return []
        contact = ContactDetector(self._channels[column], levels, self._rate_hz)
        marks = contact.process(recent.samples[:, column], recent.times_s[0])
        if sum(mark.name == HEEL_STRIKE for mark in marks) < 2:
            return []
        self._contacts[column] = contact
        return [self._from_contact(mark, column) for mark in marks]

    def _review_rhythm(self, recent: Block) -> list[Found]:
        running = {side for side, c in self._clocks.items() if c.is_running(recent.times_s[-1])}
        served = running and emg_sides(self._channels) <= running
        self._idle_reviews = 0 if served else self._idle_reviews + 1
        if self._idle_reviews * _REVIEW_S < _LEARNING_S or recent.duration_s < _LEARNING_S - 0.1:
            return []
        with suppress(MyophonyError):
            model = train_stride_model([recent.emg()], lag_s=self._lag_s)
            self._detector = StrikeDetector(model, self._rate_hz, self._channels)
            self._idle_reviews = 0
            return [(mark, side, "untrained") for side, mark in self._detector.process(recent)]
        return []


class _Output:
    """What is gathered for one block."""

    def __init__(self) -> None:
        self.phases: list[list[float]] = [[] for _ in SIDES]
        self.heel_strikes: list[Event] = []
        self.strides: list[Stride] = []

    def add_phases(self, clocks: dict[Side | None, StrideClock], times_s: list[float]) -> None:
        for phases, clock in zip(self.phases, clocks.values(), strict=True):
            phases += clock.phases(times_s)

    def add_mark(self, clock: StrideClock, mark: Mark, side: Side | None, source: Source) -> None:
        if mark.name == TOE_OFF:
            clock.lift(source, mark.time_s)
            return
        is_new, stride = clock.strike(source, mark.time_s)
        if is_new:
            self.heel_strikes.append(Event(mark.time_s, side, HEEL_STRIKE))
        if stride:
            self.strides.append(stride)
