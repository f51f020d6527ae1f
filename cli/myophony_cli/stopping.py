"""Turning Ctrl-C and SIGTERM into an orderly stop."""

import signal
import threading


def stop_on_signal() -> threading.Event:
    stop = threading.Event()

    def handle(_number: int, _frame: object) -> None:
        # The handler may have interrupted `stop.wait`, which holds the lock that `set` needs.
        threading.Thread(target=stop.set).start()

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handle)
    return stop
