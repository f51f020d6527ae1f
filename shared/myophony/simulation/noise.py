"""Turns muscle activity into surface EMG. It knows nothing of the movement."""

import math

import numpy as np

from myophony.signals import Floats

BAND_HZ = (20.0, 450.0)  # what a Trigno sensor passes
NOISE_FLOOR_V = 1.5e-6
_SHORTEST_KERNEL_S = 0.1  # two periods of the band's lower edge


class EmgNoise:
    """Gaussian noise with the spectrum of surface EMG, independent for each channel.

    It is made `chunk_rows` rows at a time, which keeps it cheap and repeatable.
    """

    def __init__(self, channels: int, rate_hz: float, rng: np.random.Generator) -> None:
        self.chunk_rows: int = 2 ** math.ceil(math.log2(_SHORTEST_KERNEL_S * rate_hz))
        self._rng = rng
        # Fibre speed and the depth of fat differ from site to site, and shift the whole spectrum.
        stretch = rng.uniform(0.8, 1.25, (channels, 1))
        kernels = _kernels(self.chunk_rows, rate_hz, stretch)
        self._response = np.fft.rfft(kernels, 2 * self.chunk_rows)
        self._tail: Floats = np.zeros_like(kernels)
        self._next_carrier()  # fills the filter, so that the first rows are as loud as the rest

    def next_chunk(self, rms_v: Floats) -> Floats:
        """EMG in volts whose RMS follows `rms_v` (`chunk_rows` x channels), over a noise floor."""
        return self._next_carrier() * np.hypot(rms_v, NOISE_FLOOR_V)

    def _next_carrier(self) -> Floats:
        """Noise of unit variance, filtered by overlap-add."""
        rows = self.chunk_rows
        white = self._rng.standard_normal(self._tail.shape)
        filtered = np.fft.irfft(np.fft.rfft(white, 2 * rows) * self._response)
        carrier = filtered[:, :rows] + self._tail
        self._tail = filtered[:, rows:]
        return carrier.T


def _kernels(taps: int, rate_hz: float, stretch: Floats) -> Floats:
    """One FIR filter of unit energy for each row of `stretch`."""
    frequency_hz = np.fft.rfftfreq(taps, 1 / rate_hz)
    power = _muscle_power(frequency_hz / stretch) * _sensor_power(frequency_hz)
    kernels = np.fft.fftshift(np.fft.irfft(np.sqrt(power)), axes=1) * np.hanning(taps)
    unit_energy: Floats = kernels / np.linalg.norm(kernels, axis=1, keepdims=True)
    return unit_energy


def _muscle_power(frequency_hz: Floats) -> Floats:
    """The usual two-corner model. These corners put the median near 80 Hz, as in real walks."""
    squared = frequency_hz**2
    power: Floats = squared / ((squared + 45.0**2) * (squared + 105.0**2) ** 2)
    return power


def _sensor_power(frequency_hz: Floats) -> Floats:
    """Butterworth edges: second order below the band and fourth order above."""
    low, high = (frequency_hz / BAND_HZ[0]) ** 4, (frequency_hz / BAND_HZ[1]) ** 8
    power: Floats = low / (1 + low) / (1 + high)
    return power
