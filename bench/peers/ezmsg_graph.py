"""The four stages as four ezmsg units, each in a process of its own."""

import asyncio
import sys
import time

import ezmsg.core as ez
from ezmsg.core.netprotocol import Address

from bench.peers.stages import Stages, due_blocks, report_latency


class Acquire(ez.Unit):
    OUTPUT = ez.OutputStream(tuple)

    @ez.publisher(OUTPUT)
    async def produce(self):
        for due_s, block in due_blocks():
            await asyncio.sleep(max(0, due_s - time.perf_counter()))
            yield self.OUTPUT, (time.perf_counter(), block)


class StageSettings(ez.Settings):
    stage: str
    calibration_file: str


class Stage(ez.Unit):
    SETTINGS = StageSettings
    INPUT = ez.InputStream(tuple)
    OUTPUT = ez.OutputStream(tuple)

    async def initialize(self):
        self._work = getattr(Stages(self.SETTINGS.calibration_file), self.SETTINGS.stage)

    @ez.subscriber(INPUT)
    @ez.publisher(OUTPUT)
    async def process(self, message):
        acquired_s, block = message
        yield self.OUTPUT, (acquired_s, self._work(block))
        if self.SETTINGS.stage == "sonify":
            report_latency(acquired_s)


if __name__ == "__main__":
    units = {"ACQUIRE": Acquire()}
    for name in ("dsp", "synergy", "sonify"):
        units[name.upper()] = Stage(StageSettings(name, sys.argv[2]))
    chain = list(units.values())
    links = [(chain[place].OUTPUT, chain[place + 1].INPUT) for place in range(3)]
    address, server = ("127.0.0.1", int(sys.argv[1])), ez.GraphServer()
    server.start(Address(*address))
    ez.run(components=units, connections=links, process_components=chain, graph_address=address)
    server.stop()
