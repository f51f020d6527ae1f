"""The live screen with 16 channels and sound: its frame rate, and whether its memory grows.

Run: python -m bench.console [--minutes 10]. Exits with status 1 if a target is missed.
"""

import argparse
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psutil

from tests.support.browser import chromium, opened
from tests.support.stack import SIMULATOR, myophony_up, quick_walk

LEAST_FPS = 30
MOST_HEAP_GROWTH_MB = 1.0
MOST_PROCESS_GROWTH_MB = 25.0  # a renderer's allocator swings by several megabytes on its own
SAMPLE_S = 10
COUNT_FRAMES = """seconds => new Promise((resolve) => {
    const start = performance.now();
    let frames = 0;
    requestAnimationFrame(function count() {
        const elapsed = (performance.now() - start) / 1000;
        frames += 1;
        if (elapsed < seconds) requestAnimationFrame(count);
        else resolve(frames / elapsed);
    });
})"""


class Sample(NamedTuple):
    fps: float
    heap_mb: float
    process_mb: float
    nodes: int


def take_sample(page: Any, tools: Any) -> Sample:
    fps = page.evaluate(COUNT_FRAMES, SAMPLE_S)
    tools.send("HeapProfiler.collectGarbage")
    children = psutil.Process().children(recursive=True)
    renderers = [child for child in children if "--type=renderer" in " ".join(child.cmdline())]
    return Sample(
        fps=fps,
        heap_mb=tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
        process_mb=max(renderer.memory_info().rss for renderer in renderers) / 1e6,
        nodes=tools.send("Memory.getDOMCounters")["nodes"],
    )


def measure(minutes: float) -> list[Sample]:
    with (
        TemporaryDirectory() as folder,
        myophony_up(Path(folder) / "data") as stack,
        chromium() as browser,
    ):
        calibration = stack.api.calibrate(stack.api.record(quick_walk())["id"])
        stack.api.start(SIMULATOR, calibration=calibration, output="browser", design="stereo")
        with opened(browser, stack.api.url) as console:
            console.press("Turn the sound on")
            console.page.locator(".loops canvas").first.wait_for()
            tools = console.page.context.new_cdp_session(console.page)
            take_sample(console.page, tools)  # while the code is still being compiled
            count = max(3, round(minutes * 60 / SAMPLE_S))
            return [take_sample(console.page, tools) for _ in range(count)]


def growth(values: list[float]) -> float:
    """From the first third of the run to the last."""
    third = len(values) // 3
    return median(values[-third:]) - median(values[:third])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    fps, heap, process, nodes = map(list, zip(*measure(parser.parse_args().minutes), strict=True))
    print(f"Frames a second: median {median(fps):.1f}, lowest over {SAMPLE_S} s {min(fps):.1f}")
    print(f"JavaScript heap: {heap[-1]:.1f} MB, growth {growth(heap):+.2f} MB")
    print(f"Renderer process: {process[-1]:.0f} MB, growth {growth(process):+.1f} MB")
    print(f"DOM nodes: {nodes[-1]}, growth {growth(nodes):+.0f}")
    holds = (
        min(fps) >= LEAST_FPS
        and growth(heap) <= MOST_HEAP_GROWTH_MB
        and growth(process) <= MOST_PROCESS_GROWTH_MB
    )
    print("Targets met." if holds else "A target is missed.")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
