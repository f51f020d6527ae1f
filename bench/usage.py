"""The processor time and memory of a set of processes."""

import time

import psutil


def family(pid):
    parent = psutil.Process(pid)
    return [parent, *parent.children(recursive=True)]


def core_share(processes, seconds):
    """The share of one core that they use together over the next `seconds`."""

    def used_s():
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    before_s, started_s = used_s(), time.perf_counter()
    time.sleep(seconds)
    return (used_s() - before_s) / (time.perf_counter() - started_s)


def resident_mb(processes):
    """Libraries that several share are counted for each, so this errs on the high side."""
    return sum(process.memory_info().rss for process in processes) / 1e6
