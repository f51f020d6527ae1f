"""Ending a child process with its parent, however the parent died, on every system."""

import os
import sys
import threading
from collections.abc import Callable


def when_parent_dies(action: Callable[[], object]) -> None:
    """Call `action` once standard input closes. The parent holds that pipe open while it lives."""

    def watch() -> None:
        # Not sys.stdin: a thread that holds its lock would make the interpreter's exit abort.
        while os.read(sys.stdin.fileno(), 1024):
            pass
        action()

    threading.Thread(target=watch, name="lifeline", daemon=True).start()
