"""Linux network namespaces, as stand-ins for separate machines."""

import ctypes
import subprocess
import uuid
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from tests.support.processes import need_programs

CLONE_NEWNET = 0x40000000


def ip(*arguments):
    subprocess.run(["ip", *arguments], check=True)


@contextmanager
def namespace():
    """A network with loopback alone, from which nothing leads out."""
    need_programs("ip")
    name = f"myophony-{uuid.uuid4().hex[:8]}"
    if subprocess.call(["ip", "netns", "add", name], stderr=subprocess.DEVNULL):
        pytest.skip("network namespaces need root")
    try:
        ip("-n", name, "link", "set", "lo", "up")
        yield name
    finally:
        ip("netns", "delete", name)


@contextmanager
def two_machines(*addresses):
    """Two namespaces with a cable between them, whose ends are named `cable`."""
    with ExitStack() as stack:
        first, second = (stack.enter_context(namespace()) for _ in addresses)
        ip("-n", first, "link", "add", "cable", "type", "veth", "peer", "cable", "netns", second)
        for name, address in zip((first, second), addresses, strict=True):
            ip("-n", name, "address", "add", f"{address}/24", "dev", "cable")
            ip("-n", name, "link", "set", "cable", "up")
        yield first, second


@contextmanager
def inside(name):
    """Sockets, threads and processes that this thread makes in the block belong to `name`."""

    def enter(file):
        if ctypes.CDLL(None, use_errno=True).setns(file.fileno(), CLONE_NEWNET):
            raise OSError(ctypes.get_errno(), "setns")

    with Path("/proc/thread-self/ns/net").open() as home, Path("/run/netns", name).open() as away:
        enter(away)
        try:
            yield
        finally:
            enter(home)
