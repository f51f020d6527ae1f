"""Reading a large CSV: time beside pandas.read_csv, time against size, and memory.

Run: python -m bench.read_csv [MEGABYTES]. Exits with status 1 if a target is missed.
"""

import io
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from myophony.recordings.read import read_recording

CHANNELS = 16
RATE_HZ = 2000
ROUNDS = 7
MEASURE_MEMORY = """
import sys, threading, time, psutil
from myophony.recordings.read import read_recording

sizes = [psutil.Process().memory_info().rss]

def watch():
    while True:
        sizes.append(psutil.Process().memory_info().rss)
        time.sleep(0.002)

threading.Thread(target=watch, daemon=True).start()
signals = read_recording(sys.argv[1]).signals
print((max(sizes) - sizes[0]) / sum(signal.samples.nbytes for signal in signals))
"""


def write_table(path: Path, size_bytes: float) -> None:
    """One second of noise with seven digits, repeated under a time column that goes on."""
    second = io.StringIO()
    np.savetxt(second, np.random.default_rng(0).normal(0, 0.05, (RATE_HZ, CHANNELS)), "%.7g", ",")
    lines = second.getvalue().splitlines()
    with path.open("w") as file:
        file.write(",".join(["time", *(f"EMG {n}" for n in range(1, CHANNELS + 1))]) + "\n")
        start_s = 0
        while file.tell() < size_bytes:
            file.writelines(f"{start_s + i / RATE_HZ:.4f},{row}\n" for i, row in enumerate(lines))
            start_s += 1


def best_times_s(*tasks: Callable[[], object]) -> list[float]:
    """Run the tasks in turn, so that a busy moment of the machine slows them alike."""
    times_s = np.empty((ROUNDS, len(tasks)))
    for round_, task in np.ndindex(times_s.shape):
        start = time.perf_counter()
        tasks[task]()
        times_s[round_, task] = time.perf_counter() - start
    return list(times_s.min(axis=0))


def memory_over_samples(path: Path) -> float:
    """How much a fresh process grows, at its peak, while it reads."""
    return float(subprocess.check_output([sys.executable, "-c", MEASURE_MEMORY, path]))


def main(megabytes: float) -> bool:
    with TemporaryDirectory() as folder:
        large, small = Path(folder, "large.csv"), Path(folder, "small.csv")
        write_table(large, megabytes * 1e6)
        write_table(small, megabytes * 1e5)
        ours_s, pandas_s, small_s = best_times_s(
            lambda: read_recording(large), lambda: pd.read_csv(large), lambda: read_recording(small)
        )
        results = [
            (f"{megabytes:g} MB: time over pandas.read_csv's", ours_s / pandas_s, 1),
            ("time for ten times the size", ours_s / small_s, 12),
            ("peak memory over the samples'", memory_over_samples(large), 2.5),
        ]
    for name, ratio, target in results:
        print(f"{name}: {ratio:.2f} (target: at most {target})")
    return all(ratio <= target for _, ratio, target in results)


if __name__ == "__main__":
    sys.exit(not main(float(sys.argv[1]) if len(sys.argv) > 1 else 200))
