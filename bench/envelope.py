"""The `responsive` envelope's lag on real walks, and offline speed beside pyomeca.

Run: MYOPHONY_TEST_DATA=... python -m bench.envelope
"""

import os
import timeit
from dataclasses import replace
from pathlib import Path

import numpy as np
from pyomeca import Analogs
from scipy import signal

import myophony
from bench.results import Results

WALKS = {
    "treadmill, 13 muscles": "santuz/*_emg.csv",
    "overground, 15 muscles": "motonms/*.c3d",
    "cerebral palsy": "cerebral_palsy/*_emg.csv",
    "knee patients": "uci_knee/*Amar.txt",
}
EDGE_S = 0.2
LAGS_S = np.arange(0, 0.15, 0.001)


def zero_phase(raw):
    band = signal.butter(4, [20, 450], "band", fs=raw.rate_hz, output="sos")
    low_pass = signal.butter(2, 6, fs=raw.rate_hz, output="sos")
    rectified = np.abs(signal.sosfiltfilt(band, np.nan_to_num(raw.samples), axis=0))
    return signal.sosfiltfilt(low_pass, rectified, axis=0)


def lags_and_likeness(recording):
    """For each muscle: the lag at which it is most like the zero-phase envelope, and r there."""
    raw, causal = recording.block().emg(), myophony.envelope(recording)
    causal = causal.between(raw.origin_s + EDGE_S, raw.end_s - EDGE_S)
    for ours, reference in zip(causal.samples.T, zero_phase(raw).T, strict=True):
        earlier = [np.interp(causal.times_s - lag_s, raw.times_s, reference) for lag_s in LAGS_S]
        r = np.corrcoef(np.nan_to_num(ours), earlier)[0, 1:]
        yield 1000 * LAGS_S[r.argmax()], r.max()


def with_pyomeca(raw):
    """The same band-pass and smoothing order; pyomeca's filters are zero-phase."""
    emg = Analogs(raw.samples.T, time=raw.times_s, attrs={"rate": raw.rate_hz})
    rectified = emg.meca.band_pass(order=2, cutoff=[20, 450]).meca.abs()
    return rectified.meca.low_pass(order=1, cutoff=6).values[:, ::9]


def main():
    results = Results()
    for name, pattern in WALKS.items():
        paths = sorted(Path(os.environ["MYOPHONY_TEST_DATA"], "gait").glob(pattern))
        found = [
            pair for path in paths for pair in lags_and_likeness(myophony.read_recording(path))
        ]
        lag_ms, r = np.mean(found, axis=0)
        results.at_most(f"Lag in ms, {name}", lag_ms, 25)
        results.at_least(f"r, {name}", r, 0.98)

    walk = myophony.simulate_walk(600)
    # Each channel in an array of its own, as the readers give them.
    walk = replace(walk, signals=[replace(s, samples=s.samples.copy()) for s in walk.signals])
    raw = walk.block().emg()
    tasks = (lambda: myophony.envelope(walk), lambda: with_pyomeca(raw))
    ours_s, theirs_s = np.min(
        [[timeit.timeit(t, number=1) for t in tasks] for _ in range(5)], axis=0
    )
    print(f"Ten minutes of 16 channels: {ours_s:.2f} s, and {theirs_s:.2f} s with pyomeca")
    results.at_least("Times faster than pyomeca", theirs_s / ours_s, 2)
    results.exit()


if __name__ == "__main__":
    main()
