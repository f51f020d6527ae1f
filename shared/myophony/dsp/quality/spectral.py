"""Faults that show in the spectrum of a window: mains hum and motion artefact."""

import numpy as np
from numpy.typing import NDArray

from myophony.dsp.presets import USABLE_SHARE
from myophony.dsp.quality.finding import Finding
from myophony.signals import Fault, Floats

WINDOW_S = 0.3  # whole periods of both 50 and 60 Hz
MAINS_HZ = (50.0, 60.0)
_MOTION_HZ = 15.0  # muscles give little below this; cables and skin give little above

# Both faults are measured against the muscle's strongest recent window, not against its rest,
# where a trace of either is the largest thing in a good signal.
_MEMORY_S = 20.0
_HUM_WINDOWS = 4  # a burst can fall on the mains frequency by chance, but not for this long
_HUM_POWER = 0.25
_MOTION_POWER = 6.0
_SETTLING_WINDOWS = 4  # about a stride: before that, the muscle may not have worked yet


class SpectralFaults:
    """Judges one window after another. Live, a verdict holds for the window that follows."""

    def __init__(self, rate_hz: float, is_raw: NDArray[np.bool_], notch_hz: float | None) -> None:
        self.window_rows = max(2, round(WINDOW_S * rate_hz))
        mains_hz = [hz for hz in MAINS_HZ if hz < USABLE_SHARE * rate_hz]
        self._judged = is_raw & bool(mains_hz)
        self._heard = [notch_hz is None or abs(hz - notch_hz) > 1 for hz in mains_hz]
        self._basis = _basis(self.window_rows, rate_hz, mains_hz)
        self._muscle_power = np.zeros(len(is_raw))
        self._hum_powers = np.zeros((_HUM_WINDOWS, sum(self._heard), len(is_raw)))
        self._early_motion: list[Floats] = []
        self._windows = 0

    def process(self, window: Floats, healthy: NDArray[np.bool_]) -> list[Finding]:
        """Judge the next window; only its `healthy` columns are free of sudden faults."""
        self._windows += 1
        if not self._judged.any():
            return []
        motion, hum, muscle = self._powers(np.where(healthy & self._judged, window, 0.0))
        self._muscle_power = np.maximum(muscle, self._muscle_power * (1 - WINDOW_S / _MEMORY_S))
        self._hum_powers[self._windows % _HUM_WINDOWS] = hum
        steady_hum = self._hum_powers.min(axis=0).max(axis=0, initial=0)
        humming = steady_hum > _HUM_POWER * self._muscle_power
        findings = self._findings(humming, Fault.HUM, _HUM_WINDOWS, 0)
        self._early_motion.append(motion)
        if self._windows >= _SETTLING_WINDOWS:
            for age, power in enumerate(reversed(self._early_motion)):
                moving = power > _MOTION_POWER * self._muscle_power
                findings += self._findings(moving, Fault.ARTEFACT, age + 1, age)
            self._early_motion.clear()
        return findings

    def _powers(self, window: Floats) -> tuple[Floats, Floats, Floats]:
        """The power of motion, of hum at each mains frequency that counts, and of the rest."""
        window = window - window[0]  # a large offset would drown the sums in rounding errors
        parts = (self._basis @ window) ** 2
        slow = len(parts) - 2 * len(self._heard)
        hum = parts[slow::2] + parts[slow + 1 :: 2]
        rest = np.einsum("ij,ij->j", window, window) - parts.sum(axis=0)
        return parts[1:slow].sum(axis=0), hum[self._heard], np.maximum(rest, 0)

    def _findings(
        self, faulty: NDArray[np.bool_], fault: Fault, since: int, until: int
    ) -> list[Finding]:
        """Findings that began `since` windows ago and ended `until` windows ago."""
        rows, now = self.window_rows, self._windows * self.window_rows
        held = now if until else now + rows
        return [
            Finding(column, fault, now - since * rows, now - until * rows, now, held)
            for column in np.flatnonzero(faulty).tolist()
        ]


def _basis(rows: int, rate_hz: float, mains_hz: list[float]) -> Floats:
    """Orthonormal rows: the mean, slow cosines, then a cosine and a sine for each mains."""
    times_s = (np.arange(rows) + 0.5) / rate_hz
    slow = [np.cos(2 * np.pi * hz * times_s) for hz in np.arange(0, _MOTION_HZ, rate_hz / rows / 2)]
    mains = [wave(2 * np.pi * hz * times_s) for hz in mains_hz for wave in (np.cos, np.sin)]
    return np.ascontiguousarray(np.linalg.qr(np.column_stack(slow + mains))[0].T)
