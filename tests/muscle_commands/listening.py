"""An OSC receiver on loopback, and calibration tables for a robot's ankle."""

import socket
from contextlib import contextmanager

from pythonosc.osc_message import OscMessage


def ankle_table(agonist, antagonist, ratios):
    names = {"joint": "ankle", "agonist": agonist, "antagonist": antagonist}
    return [names | {"angle": a, "ratio": r} for a, r in zip((-20, 20), ratios, strict=True)]


PERSON = ankle_table("right_soleus", "right_tibialis_anterior", (0.1, 10))
ROBOT = ankle_table("front", "back", (4, 0.25))


@contextmanager
def osc_listener():
    """Gives its address, and a function that waits for the next row of commands."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as line:
        line.bind(("127.0.0.1", 0))
        line.settimeout(60)

        def next_row():
            while (message := OscMessage(line.recv(4096))).address != "/myophony/commands":
                pass
            return message.params

        yield f"127.0.0.1:{line.getsockname()[1]}", next_row
