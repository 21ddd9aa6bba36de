"""Time and memory of reading, and the longest that it keeps another thread waiting.

python -m benchmarks.reading [matrices] [points] [--only csv tsp ...]
"""

import argparse
import math
import multiprocessing
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil

from benchmarks.harness import Table, chosen, run_parts
from core.formats.reading import read_instance
from core.formats.writing import write_instance
from core.model.distances import Distances
from core.model.generate import random_instance
from core.model.instance import Instance
from core.model.metrics import Metric

_LARGEST_WORKBOOK = 1_000_000  # cells; writing more takes minutes


def matrices(arguments: argparse.Namespace) -> None:
    def matrix(size: int, _: str) -> Instance:
        return _named(random_instance(size, high=9999))

    kinds = chosen(("csv", "tsp", "toursmith", "xlsx"), arguments)
    _measure("Matrices", kinds, (500, 1_000, 2_000, 5_000), matrix)


def points(arguments: argparse.Namespace) -> None:
    def places(size: int, kind: str) -> Instance:
        angles = np.random.default_rng(0).uniform(-80, 80, (size, 2)).round(5)
        metric = Metric.ROUNDED_EUCLIDEAN if kind == "tsp" else Metric.GREAT_CIRCLE
        return _named(Instance(Distances.from_points(angles, metric)))

    kinds = chosen(("csv", "tsp", "toursmith", "gpx", "geojson", "xlsx"), arguments)
    _measure("Points", kinds, (20_000, 200_000), places)


def _named(instance: Instance) -> Instance:
    return replace(instance, names=tuple(f"City {n + 1}" for n in range(instance.size)))


def _measure(
    title: str, kinds: Sequence[str], sizes: Sequence[int], make: Callable[[int, str], Instance]
) -> None:
    table = Table(title, "format", "cities", "file MB", "CPU s", "added MB", "longest wait ms")
    spawn = multiprocessing.get_context("spawn")
    for kind in kinds:
        for size in sizes:
            instance = make(size, kind)
            if kind == "xlsx" and instance.distances.values.size > _LARGEST_WORKBOOK:
                continue
            with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, spawn) as fresh:
                path = Path(folder, f"instance.{kind}")
                write_instance(path, instance)
                figures = fresh.submit(measured, read_instance, path).result()
                table.row(kind, size, f"{path.stat().st_size / 1e6:.1f}", *figures)


def measured(read: Callable[[Path], object], path: Path) -> tuple[float, int, int]:
    """Read on a thread, as the window does, while this one tries to wake each millisecond."""
    process = psutil.Process()
    before = peak = process.memory_info().rss
    started, longest = time.process_time() - time.thread_time(), 0.0
    with ThreadPoolExecutor(1) as thread:
        woke = time.process_time()  # by the CPU's clock, which a busy machine does not stretch
        reading = thread.submit(read, path)
        while not reading.done():
            time.sleep(0.001)
            longest, woke = max(longest, time.process_time() - woke), time.process_time()
            peak = max(peak, process.memory_info().rss)
            longest, woke = max(longest, time.process_time() - woke), time.process_time()
        reading.result()
    seconds = time.process_time() - time.thread_time() - started
    return seconds, math.ceil((peak - before) / 1e6), math.ceil(1000 * longest)


if __name__ == "__main__":
    run_parts(__doc__, (matrices, points))
