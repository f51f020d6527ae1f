"""Starting a job's process and reading its answer."""

import json
import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, get_type_hints

from pydantic import TypeAdapter
from pydantic_core import to_json

from myophony.errors import MyophonyError
from myophony_api.errors import BusyError

AT_ONCE = 2
MOST_WAITING = 12
LONGEST_S = 1800

P = ParamSpec("P")
R = TypeVar("R")

log = logging.getLogger(__name__)


class Jobs:
    """`on_progress` hears a job's name and the share done."""

    def __init__(self, on_progress: Callable[[str, float], None]) -> None:
        self._on_progress = on_progress
        self._running = threading.Semaphore(AT_ONCE)
        self._waiting = threading.Semaphore(MOST_WAITING)

    def run(self, job: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Call `job` in a new process and wait. Its crash or hang is a `MyophonyError` here."""
        if not self._waiting.acquire(blocking=False):
            raise BusyError
        try:
            with self._running:
                call = {"module": job.__module__, "name": job.__name__}
                result = self._call(job.__name__, to_json(call | {"args": args, "kwargs": kwargs}))
        finally:
            self._waiting.release()
        adapter: TypeAdapter[R] = TypeAdapter(get_type_hints(job)["return"])
        return adapter.validate_python(result)

    def _call(self, name: str, request: bytes) -> Any:
        command = [sys.executable, "-m", "myophony_api.jobs"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
            assert worker.stdin
            assert worker.stdout
            deadline = threading.Timer(LONGEST_S, worker.kill)
            deadline.daemon = True
            deadline.start()
            try:
                with suppress(OSError):
                    worker.stdin.write(request + b"\n")
                    worker.stdin.flush()
                for answer in map(json.loads, worker.stdout):
                    if "error" in answer:
                        raise MyophonyError(answer["error"], answer["code"])
                    if "result" in answer:
                        return answer["result"]
                    self._on_progress(name, answer["done"])
            finally:
                deadline.cancel()
        log.error("The job %s ended with status %s", name, worker.returncode)
        raise MyophonyError(
            "The work broke off: the data may be damaged, or too large for this machine's memory.",
            "job_failed",
        )
