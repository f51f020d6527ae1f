"""A recording as its file holds it: each signal at its own rate and in its own unit."""

from dataclasses import dataclass

from myophony.errors import Notice
from myophony.signals import Channel, Event, Floats


@dataclass(frozen=True, eq=False)
class Signal:
    """One channel's samples, evenly spaced from `start_s` on. A missing sample is NaN."""

    channel: Channel
    samples: Floats
    rate_hz: float
    start_s: float = 0.0


@dataclass(frozen=True, eq=False)
class Recording:
    """Signals in file order, with unique labels, and events on the same clock."""

    name: str
    format: str
    signals: tuple[Signal, ...]
    events: tuple[Event, ...] = ()
    notices: tuple[Notice, ...] = ()
