"""The real services under a heavy load, over an hour of data, and while they are killed.

Run: python -m bench.endurance. It takes about eight minutes.
"""

import os
import signal
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from bench.results import Results
from bench.usage import core_share, family, resident_mb
from tests.support.stack import SIMULATOR, loudness, myophony_up, quick_walk

HOUR_SPEED = 12


def wide(stack, results):
    walk = {"kind": "simulator", "muscles": 128, "rate_hz": 4000}
    calibration = stack.api.calibrate(stack.api.record(walk | quick_walk(10))["id"])
    session_id = stack.api.start(walk | {"duration_s": 40}, calibration=calibration)
    time.sleep(3)  # until it runs steadily, and the calibration's worker has gone
    share = core_share(family(stack.process.pid), 30)
    session = stack.api.wait_for_end(session_id)
    print(f"128 channels at 4 kHz: {share:.0%} of a core, latency {session['latency_ms']} ms")
    missing = 160_000 - session["samples"] + session["lost_samples"] + session["dropped_blocks"]
    results.at_most("Samples or blocks lost at 128 channels", missing, 0)


def hour(stack, calibration, results):
    def sample():
        with stack.tap("voices") as tap:
            time.sleep(10)
            latencies_ms = [voices["latency_ms"] for voices in tap.of("voices", session_id)]
        return np.median(latencies_ms), resident_mb(family(stack.process.pid))

    session_id = stack.api.start(SIMULATOR | {"speed": HOUR_SPEED}, calibration=calibration)
    samples = []
    for seconds in (120, 3600):
        while stack.api.session(session_id)["duration_s"] < seconds:
            time.sleep(1)
        samples.append(sample())
    session = stack.api.stop(session_id)
    (early_ms, early_mb), (late_ms, late_mb) = samples
    print(f"An hour at {HOUR_SPEED} times real time: {early_mb:.0f} MB, then {late_mb:.0f} MB")
    results.at_most("Memory after an hour over that at first", late_mb / early_mb, 1.05)
    results.at_most("Latency after an hour over that at first", late_ms / early_ms, 1.25)
    results.at_most("Lost in the hour", session["lost_samples"] + session["dropped_blocks"], 0)


def kills(stack, calibration, results):
    with stack.tap("voices") as tap:
        session_id = stack.api.start(SIMULATOR, calibration=calibration)
        for service in ("acquire", "dsp", "synergy", "sonify", "api"):
            time.sleep(3)
            os.kill(stack.pid(service), signal.SIGKILL)
            killed_s = time.perf_counter()
            time.sleep(0.05)  # for what was on its way
            tap.wait_for("voices", session_id, lambda voices: loudness(voices) > 0.02)
            results.at_most(
                f"Seconds to sound after killing {service}", time.perf_counter() - killed_s, 3
            )
        stack.api.wait_until_healthy()


def main():
    results = Results()
    with TemporaryDirectory() as folder, myophony_up(Path(folder, "data")) as stack:
        calibration = stack.api.calibrate(stack.api.record(quick_walk())["id"])
        wide(stack, results)
        hour(stack, calibration, results)
        kills(stack, calibration, results)
    results.exit()


if __name__ == "__main__":
    main()
