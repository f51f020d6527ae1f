"""The thesis's method written out plainly, with none of the product's code, to compare with."""

import numpy as np
from scipy import signal


def read_table(path):
    """Columns by name, from a path or from lines of text."""
    table = np.genfromtxt(path, delimiter=",", names=True, deletechars="", encoding="utf-8-sig")
    return {name: table[name] for name in table.dtype.names}


def arv(samples, rate_hz, order=2):
    """Band-pass, rectify, and the mean of the last 0.2 s; at the full rate."""
    filtered = signal.lfilter(*signal.butter(order, [20, 450], "band", fs=rate_hz), samples)
    window = round(0.2 * rate_hz)
    return np.convolve(np.abs(filtered), np.ones(window) / window)[: len(samples)]


def thresholds(envelope):
    """From an envelope at 66.7 Hz: windows of 100 samples, in steps of 10."""
    windows = [envelope[at : at + 100] for at in range(0, len(envelope) - 99, 10)]
    return np.median([min(w) for w in windows]), np.median([max(w) for w in windows])


def normalised(samples, rate_hz, order=2):
    envelope = arv(samples, rate_hz, order)
    lower, upper = thresholds(envelope[:: round(0.015 * rate_hz)])
    return np.clip((envelope - lower) / (upper - lower), 0, 1)
