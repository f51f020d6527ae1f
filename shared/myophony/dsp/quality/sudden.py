"""Faults that must be known at once: missing samples, a value that sticks, an absurd jump."""

import math

import numpy as np
from numpy.typing import NDArray

from myophony.dsp.quality.finding import Finding
from myophony.signals import Fault, Floats

HOLD_S = 0.3  # the longest preset's window, and the ringing of the band-pass before it
_DECAY_S = 0.03  # what an envelope needs on top of that, for each factor e of a jump
_CONTEXT = 64  # rows before a suspect sample that say what is normal for the channel
_SHORTEST_RUN = 3

# A value that repeats is stuck once chance would give so long a run less often than e ** -this.
_SURPRISE = 30
_ALWAYS_STUCK_S = 1.0
_ENVELOPE_STUCK_S = 3.0  # a stored envelope may rest at exactly zero between bursts
_RAIL_STEPS = 12  # a signal that arrives at this many converter steps a sample cannot stop dead

_ABSURD = 12  # times the largest healthy step so far
_ABRUPT = 25  # times the largest step just before
_FORGIVING = 1.5  # growth of the largest healthy step in a faulty window, so no channel locks up


class SuddenFaults:
    """Looks at every sample. A healthy block costs a few array operations and no loop.

    `stuck` holds the fault of each column whose value is still stuck at the last row.
    """

    def __init__(self, rate_hz: float, is_envelope: NDArray[np.bool_]) -> None:
        columns = len(is_envelope)
        self.stuck = np.zeros(columns, dtype=np.uint8)
        self._rate_hz, self._is_envelope = rate_hz, is_envelope
        self._hold_rows = round(HOLD_S * rate_hz)
        self._past: Floats = np.full((_CONTEXT + _SHORTEST_RUN, columns), np.nan)
        self._rows = 0
        self._runs: dict[int, Finding] = {}
        self._largest_step = np.zeros(columns)
        self._step_limit = np.full(columns, np.finfo(float).max)
        self._wild_until = [0] * columns
        self._lowest, self._highest = np.full(columns, np.inf), np.full(columns, -np.inf)

    def process(self, samples: Floats) -> list[Finding]:
        """Check rows in which every missing sample is +inf, and so equal to the next."""
        joined = np.concatenate([self._past, samples])
        recent = joined[_CONTEXT:]
        same = recent[1:] == recent[:-1]
        repeated = same[2:] & same[1:-1]
        with np.errstate(invalid="ignore", over="ignore"):
            wild = np.abs(recent[3:] - recent[2:-1]) > self._step_limit
        suspect = repeated | wild
        first = self._rows - len(self._past)
        findings: list[Finding] = []
        if self._runs or suspect.any() or not self._rows:
            changed = np.where(self.stuck, ~same[2:].all(axis=0), suspect.any(axis=0))
            changed |= np.isinf(samples[0]) & (self.stuck == 0)
            for column in {*np.flatnonzero(changed).tolist(), *self._undecided()}:
                findings += self._stuck_values(column, joined[:, column], first)
                if wild[:, column].any():
                    findings += self._jumps(column, joined[:, column], first)
        self._past = joined[len(samples) :]
        self._rows += len(samples)
        return findings

    def learn(self, window: Floats, healthy: NDArray[np.bool_]) -> None:
        """Take the size of healthy signals from a finished window with no missing sample."""
        steps = np.abs(window[1:] - window[:-1]).max(axis=0)
        forgiven = np.minimum(steps, _FORGIVING * self._largest_step)
        self._largest_step = np.maximum(self._largest_step, np.where(healthy, steps, forgiven))
        known = self._largest_step > 0
        self._step_limit[known] = _ABSURD * self._largest_step[known]
        np.minimum(self._lowest, window.min(axis=0), out=self._lowest, where=healthy)
        np.maximum(self._highest, window.max(axis=0), out=self._highest, where=healthy)

    def unfinished(self) -> list[Finding]:
        """The runs that are stuck at the last row."""
        runs = (run for column, run in self._runs.items() if self.stuck[column])
        return [run._replace(ended=self._rows, held=self._rows) for run in runs]

    def _undecided(self) -> list[int]:
        return [column for column in self._runs if not self.stuck[column]]

    def _stuck_values(self, column: int, values: Floats, first: int) -> list[Finding]:
        edges = np.flatnonzero(values[1:] != values[:-1]) + 1
        starts, stops = np.append(0, edges), np.append(edges, len(values))
        long = (stops - starts >= _SHORTEST_RUN) | np.isinf(values[starts])
        chosen = long & (stops >= len(self._past))
        carried = self._runs.pop(column, None)
        self.stuck[column] = 0
        findings = []
        for start, stop in zip(starts[chosen].tolist(), stops[chosen].tolist(), strict=True):
            goes_on = carried is not None and start < len(self._past)
            run = carried if carried and goes_on else self._judge_run(column, values, start, first)
            end = first + stop
            if run.noticed < end:
                # A run that is not over is held by `stuck`, and reported again when it is.
                held = end if stop == len(values) else end + self._hold_rows
                findings.append(run._replace(ended=held, held=held))
            if stop == len(values):
                self._runs[column] = run
                self.stuck[column] = run.fault if run.noticed < end else 0
        return findings

    def _judge_run(self, column: int, values: Floats, start: int, first: int) -> Finding:
        """What a run that starts here will be, and from which row, if it lasts that long."""
        value, before = float(values[start]), values[max(0, start - _CONTEXT) : start]
        before = before[np.isfinite(before)]
        if math.isinf(value):
            fault, rows = Fault.DROPOUT, 1
        elif self._is_envelope[column]:
            fault, rows = Fault.FLAT, round(_ENVELOPE_STUCK_S * self._rate_hz)
        else:
            fault, rows = self._judge_value(column, value, before)
        began = first + start
        return Finding(column, fault, began, began, began + rows - 1, began)

    def _judge_value(self, column: int, value: float, before: Floats) -> tuple[Fault, int]:
        steps = np.abs(np.diff(before))
        moves = steps[steps > 0]
        repeating = (len(steps) - len(moves) + 1) / (len(steps) + 2)
        rows = math.ceil(min(_SURPRISE / -math.log(repeating), _ALWAYS_STUCK_S * self._rate_hz))
        rows = max(rows, _SHORTEST_RUN)
        if not len(moves):
            return Fault.FLAT, rows
        if value == 0:
            return Fault.DROPOUT, rows
        lowest = min(self._lowest[column], before.min())
        highest = max(self._highest[column], before.max())
        if lowest < value < highest:
            return Fault.FLAT, rows
        arrival = np.abs(before[-_SHORTEST_RUN:] - value).max()
        return Fault.CLIPPING, _SHORTEST_RUN if arrival > _RAIL_STEPS * moves.min() else rows

    def _jumps(self, column: int, values: Floats, first: int) -> list[Finding]:
        with np.errstate(invalid="ignore", over="ignore"):
            steps = np.nan_to_num(np.abs(np.diff(values, prepend=np.nan)), posinf=0)
        new = len(self._past)
        findings = []
        for at in (np.flatnonzero(steps[new:] > self._step_limit[column]) + new).tolist():
            row, step = first + at, steps[at]
            if row < self._wild_until[column] or step > _ABRUPT * steps[at - _CONTEXT : at].max():
                size = math.log(step) - math.log(self._largest_step[column])
                held = row + self._hold_rows + round(_DECAY_S * size * self._rate_hz)
                self._wild_until[column] = max(held, self._wild_until[column])
                findings.append(Finding(column, Fault.CLIPPING, row, held, row, held))
        return findings
