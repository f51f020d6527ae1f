"""The simulated walker as a source."""

import math
from collections.abc import Iterator

from myophony.errors import Notice
from myophony.signals import Block
from myophony.simulation.walker import Walker
from myophony.sources import SimulatorSpec
from myophony_acquire.sources.base import Link, Readings
from myophony_acquire.sources.pacing import paced, rows_per_block


def simulator_readings(spec: SimulatorSpec, link: Link, rows_gone: int) -> Readings:
    """`rows_gone` of the walk's duration have passed already."""
    link.notices.append(Notice("simulated", "This walker is simulated; no person was recorded."))
    return paced(_walk(spec, rows_gone), spec.speed, link)


def _walk(spec: SimulatorSpec, rows_gone: int) -> Iterator[Block]:
    walker = Walker(spec)
    rows = rows_per_block(walker.rate_hz, spec.speed)
    left = round(spec.duration_s * walker.rate_hz) - rows_gone if spec.duration_s else math.inf
    while left > 0:
        yield walker.read(int(min(rows, left)))
        left -= rows
