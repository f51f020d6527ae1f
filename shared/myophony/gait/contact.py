"""Heel strikes and lifts from a foot switch, or from the force under one foot."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from myophony.gait.activity import activity_of, mean_of_present
from myophony.gait.strides import HEEL_STRIKE, TOE_OFF, Source
from myophony.gait.timing import stance_leaning
from myophony.signals import Block, Channel, Floats

# Shares of the way from unloaded to loaded: where a contact begins, and where it is certain.
# Six hundredths of a walker's peak force are about 50 N.
_THRESHOLDS = {"switch": (0.35, 0.6), "force": (0.06, 0.4)}
_CLOSED_S = 0.03  # shorter contacts are glitches
_OPEN_S = 0.06  # shorter lifts are bounces
_MOST_CHANGES_HZ = 8  # a runner's foot lands or lifts 3 times a second; noise does far more often
_LEAST_AT_REST = 0.15  # the share of time that a real contact signal lies at one of its ends
_CLEARLY_INVERTED = -0.03


class Mark(NamedTuple):
    """A gait event, and the row with which it became certain."""

    row: int
    time_s: float
    name: str


@dataclass(frozen=True, slots=True)
class Levels:
    """What a contact channel reads with the foot in the air and on the ground."""

    lifted: float
    loaded: float


def source_of(channel: Channel) -> Source:
    return "switch" if channel.kind == "switch" else "force"


def find_levels(envelope: Block, column: int) -> Levels | None:
    """The two levels of a contact channel, or None if it is flat or only noise."""
    values = envelope.samples[:, column]
    present = values[np.isfinite(values)]
    if not len(present):
        return None
    low, high = np.percentile(present, (2, 98))
    if high <= low:
        return None
    shares = (present - low) / (high - low)
    changes_hz = np.count_nonzero(np.diff(shares > 0.5)) * envelope.rate_hz / len(present)
    at_low, at_high = np.mean(shares < 0.06), np.mean(shares > 0.94)
    if changes_hz > _MOST_CHANGES_HZ or max(at_low, at_high) < _LEAST_AT_REST:
        return None
    channel = envelope.channels[column]
    if channel.kind == "force":
        inverted = abs(low) > abs(high)
    else:
        inverted = _is_inverted(envelope, channel, values > (low + high) / 2, abs(low) > abs(high))
    return Levels(float(high), float(low)) if inverted else Levels(float(low), float(high))


def _is_inverted(envelope: Block, switch: Channel, high: np.ndarray, negative: bool) -> bool:
    """Whether the muscles of stance work while the switch reads low.

    Where they do not tell, the level further from zero is taken for contact.
    """
    same_leg = [i for i, ch in enumerate(envelope.channels) if ch.side == switch.side]
    activity = activity_of(envelope.columns(same_leg))
    leaning = stance_leaning(activity.channels)
    rise = mean_of_present(activity.samples[high]) - mean_of_present(activity.samples[~high])
    evidence = rise @ leaning / max(np.abs(leaning).sum(), 1e-9)
    return bool(evidence < 0) if abs(evidence) > -_CLEARLY_INVERTED else negative


class ContactDetector:
    """Debounces a contact channel. An event is dated at its first edge, and known soon after."""

    def __init__(self, channel: Channel, levels: Levels, rate_hz: float) -> None:
        self.levels = levels
        self._touching, self._certain = _THRESHOLDS[source_of(channel)]
        self._row_s = 1 / rate_hz
        self._closed_rows = max(2, round(_CLOSED_S * rate_hz))
        self._open_rows = max(2, round(_OPEN_S * rate_hz))
        self.restart()

    def restart(self) -> None:
        """Forget the past, as after a gap."""
        self._down: bool | None = None
        self._previous = np.nan
        self._edge_s: float | None = None
        self._rows_loaded = self._rows_lifted = 0

    def process(self, values: Floats, first_s: float) -> list[Mark]:
        marks = []
        lifted, span = self.levels.lifted, self.levels.loaded - self.levels.lifted
        for row, value in enumerate(values.tolist()):
            share = (value - lifted) / span
            if mark := self._step(share, row, first_s + row * self._row_s):
                marks.append(mark)
        return marks

    def _step(self, share: float, row: int, time_s: float) -> Mark | None:
        previous, self._previous = self._previous, share
        touching = share >= self._touching
        self._rows_loaded = self._rows_loaded + 1 if share >= self._certain else 0
        self._rows_lifted = self._rows_lifted + 1 if share < self._touching else 0
        crossed = share < self._touching <= previous or previous < self._touching <= share
        if crossed and self._edge_s is None and touching != self._down:
            self._edge_s = time_s - self._row_s * (share - self._touching) / (share - previous)
        if self._rows_loaded < self._closed_rows and self._rows_lifted < self._open_rows:
            return None
        was_down, edge_s = self._down, self._edge_s
        self._down, self._edge_s = touching, None
        if was_down is None or was_down == touching or edge_s is None:
            return None
        return Mark(row, edge_s, HEEL_STRIKE if touching else TOE_OFF)
