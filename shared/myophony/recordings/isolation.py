"""Running another project's parser in a process of its own, with limits on time and memory.

A corrupt file can crash or hang such a parser. The worker is started as a program, so the caller
needs no `__main__` guard, and results come back as plain files, never as pickles.
"""

import importlib
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from myophony.recordings.faults import BadFileError, damaged

_BASE_TIME_S = 30.0
_SLOWEST_BYTES_PER_S = 2e5
_BASE_MEMORY_BYTES = 2**31
_MEMORY_PER_BYTE = 100  # Workbooks and MATLAB files are compressed.
_REFUSED = 3


def run_isolated(module: str, source: Path, folder: Path) -> str:
    """Call `module.convert(source, folder)` in a worker, and give back the text it returns."""
    timeout_s = _BASE_TIME_S + source.stat().st_size / _SLOWEST_BYTES_PER_S
    # -P keeps files in the working folder from standing in for modules.
    command = [sys.executable, "-P", "-m", __name__, module, str(source), str(folder)]
    settings = {"PYTHONIOENCODING": "utf-8", "OPENBLAS_NUM_THREADS": "1"}
    try:
        worker = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=os.environ | settings,
            timeout=timeout_s,
        )
    except subprocess.TimeoutExpired as error:
        raise damaged(f"its parser did not finish in {timeout_s:.0f} s") from error
    if worker.returncode == _REFUSED:
        code, _, message = worker.stdout.partition(" ")
        raise BadFileError(message, code)
    if worker.returncode:
        last_words = worker.stderr.strip().rpartition("\n")[2].rpartition("Error: ")[2]
        raise damaged(last_words or "its parser crashed")
    return worker.stdout


def _limit_memory(size_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        limit = _BASE_MEMORY_BYTES + _MEMORY_PER_BYTE * size_bytes
        with suppress(ValueError, OSError):  # The system's own limit may be lower already.
            resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))


def _work(module: str, source: Path, folder: Path) -> None:
    _limit_memory(source.stat().st_size)
    try:
        sys.stdout.write(importlib.import_module(module).convert(source, folder) or "")
    except BadFileError as error:
        sys.stdout.write(f"{error.code} {error}")
        sys.exit(_REFUSED)


if __name__ == "__main__":
    _work(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
