"""Causal filters that carry their state from one array of rows to the next."""

import numpy as np
from scipy import signal

from myophony.dsp.presets import USABLE_SHARE
from myophony.signals import Floats

NOTCH_QUALITY = 20  # 2.5 Hz wide at 50 Hz: takes in the drift of the mains, settles in 0.13 s


def band_pass_sections(band_hz: tuple[float, float], rate_hz: float, order: int = 2) -> Floats:
    """A Butterworth band-pass whose upper edge is lowered to stay below Nyquist."""
    edges_hz = (band_hz[0], min(band_hz[1], USABLE_SHARE * rate_hz))
    return np.asarray(signal.butter(order, edges_hz, "bandpass", fs=rate_hz, output="sos"))


def notch_sections(notch_hz: float, rate_hz: float) -> Floats:
    return np.concatenate(signal.iirnotch(notch_hz, NOTCH_QUALITY, fs=rate_hz))[np.newaxis]


class SectionFilter:
    """A filter in second-order sections, starting at rest."""

    def __init__(self, sections: Floats, columns: int) -> None:
        self._sections = sections
        self._state = np.zeros((len(sections), 2, columns))

    def process(self, samples: Floats) -> Floats:
        filtered: Floats
        filtered, self._state = signal.sosfilt(self._sections, samples, axis=0, zi=self._state)
        return filtered


class MovingAverage:
    """Causal mean over the last `window_s` seconds; delays the signal by half of that."""

    def __init__(self, window_s: float, rate_hz: float, columns: int) -> None:
        self._history: Floats = np.zeros((max(1, round(window_s * rate_hz)), columns))

    def process(self, samples: Floats) -> Floats:
        window = len(self._history)
        joined = np.concatenate([self._history, samples])
        self._history = joined[-window:].copy()
        # The sums start afresh in each call, so that rounding errors cannot pile up.
        sums: Floats = np.cumsum(joined, axis=0)
        return np.divide(sums[window:] - sums[:-window], window, dtype=np.float64)


class ExponentialAverage:
    """One-pole low-pass; delays the signal by about its time constant."""

    def __init__(self, time_constant_s: float, rate_hz: float, columns: int) -> None:
        kept = np.exp(-1 / (time_constant_s * rate_hz))
        self._numerator, self._denominator = np.array([1 - kept]), np.array([1, -kept])
        self._state = np.zeros((1, columns))

    def process(self, samples: Floats) -> Floats:
        smoothed: Floats
        smoothed, self._state = signal.lfilter(
            self._numerator, self._denominator, samples, axis=0, zi=self._state
        )
        return smoothed
