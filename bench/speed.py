# SPDX-License-Identifier: GPL-3.0-or-later
"""The CPU time of whole searches, beside their floors and stock GNU Radio blocks.

Name tables to print only those: whole_band, searches, long_inputs, two_threads.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gnuradio import cellsync

from common.flowgraphs import block_cpu_s, stock_cpu_s
from common.report import print_table
from common.timing import Cost, cost_of, processor
from common.whole_band import whole_band

CENTER_HZ = 1842e6
CELLS = {
    "lte": [{"id": 301, "n_rb": 100, "ports": 2},
            {"id": 115, "n_rb": 100, "ports": 2, "power_dbfs": -26, "frame_start": 5000}],
    "wcdma": [{"id": 366}, {"id": 9, "power_dbfs": -24, "frame_start": 5000}],
    "tdscdma": [{"id": 77}],
}
STOCK_TAPS = {"lte": 128, "wcdma": 512, "tdscdma": 128}
MOST_STOCK_FILTERS = 120  # each is three threads; beyond that the time is scaled up


@dataclass(frozen=True)
class Work:
    title: str
    standard: str
    rate: float
    duration_s: float
    max_offset_hz: float | None
    codes: int
    offsets: int
    floor: dict[str, float] = field(default_factory=dict)  # kernel: items per input sample


def lte_floor(filters: int, lanes: float = 1) -> dict[str, float]:
    """Blocks overlap, so 600 samples take an FFT of 768 and, for each filter, one of 512."""
    return {"memory_pass": 2, "fft/768": lanes * 768 / 600, "matched_filters": filters * 512 / 600}


WORKS = [
    Work("LTE, 80 ms, 140 kHz", "lte", 1.92e6, 0.08, 140e3, 3, 39, lte_floor(117)),
    Work("LTE, 20 s, 7 kHz", "lte", 1.92e6, 20, 7e3, 3, 3, lte_floor(9)),
    Work("LTE, 80 ms, all of 19.2 MS/s", "lte", 19.2e6, 0.08, None, 3, 2500,
         {**lte_floor(57, 3.9), "fft/9600": 8 / 7, "fft/960": 3.9 * 8 / 7}),
    Work("W-CDMA, 5 s, 3 kHz", "wcdma", 7.68e6, 5, 3e3, 1, 1, {"memory_pass": 4}),
    # Beside a strong cell, step 1 takes a fifth of four dwells in five.
    Work("W-CDMA, 2 s, 150 kHz", "wcdma", 7.68e6, 2, 150e3, 1, 41,
         {"memory_pass": 3 + 41 * 0.36}),
    Work("TD-SCDMA, 5 s, 5 kHz", "tdscdma", 2.56e6, 5, 5e3, 32, 1,
         {"memory_pass": 3, "matched_filters": 32 * 4 / 3}),
]


def record(work: Work, folder: Path, sample_format: str = "ci16") -> Path:
    """A second is generated, and then repeated."""
    cells = [{"standard": work.standard, "offset_hz": 1000, **cell}
             for cell in CELLS[work.standard]]
    name = folder / "scene"
    subprocess.run(["cellsync", "generate", json.dumps({"noise_dbfs": -30, "cells": cells}),
                    "--rate", str(work.rate), "--duration", str(min(work.duration_s, 1)),
                    "--format", sample_format, "--force", "-o", name], check=True)
    path = folder / f"input.{sample_format}"
    second = name.with_suffix(".sigmf-data").read_bytes()
    with path.open("wb") as out:
        for _ in range(max(1, round(work.duration_s))):
            out.write(second)
    return path


def search_cost(work: Work, path: Path, threads: int = 1) -> Cost:
    limit = [] if work.max_offset_hz is None else ["--max-offset", work.max_offset_hz]
    return cost_of("cellsync", "search", path, "--rate", work.rate, "--center", CENTER_HZ, "--json",
                   "--standard", work.standard, "--threads", threads, *limit,
                   repeats=3 if work.duration_s > 1 else 10)


def kernel_seconds() -> dict[str, float]:
    """For one item, at the best vector width."""
    output = subprocess.run(
        ["bench_kernels", "--benchmark_format=json", "--benchmark_min_time=0.1",
         "--benchmark_filter=memory_pass|fft|matched_filters/"],
        capture_output=True, check=True).stdout
    return {each["name"] if each["name"].startswith("fft") else each["name"].split("/")[0]:
            1 / each["items_per_second"]
            for each in json.loads(output)["benchmarks"] if "items_per_second" in each}


def stock_seconds(work: Work, path: Path) -> float:
    if work.max_offset_hz is None:  # it would first need a channel filter for each carrier
        work = replace(work, rate=1.92e6)
    count = round(work.rate * min(work.duration_s, 0.5))
    filters = work.codes * work.offsets
    built = min(filters, MOST_STOCK_FILTERS)
    offsets = [index * 7.5e3 / work.rate for index in range(built)]
    return (stock_cpu_s(path, count, STOCK_TAPS[work.standard], offsets)
            * filters / built * work.rate * work.duration_s / count)


def seconds_text(seconds: float) -> str:
    return f"{seconds * 1e3:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"


def searches(folder: Path) -> None:
    kernels, start_s = kernel_seconds(), cost_of("cellsync", "--version", repeats=10).cpu_s
    rows = []
    for work in WORKS:
        cost = search_cost(work, record(work, folder))
        floor_s = start_s + work.rate * work.duration_s * sum(
            items * kernels[name] for name, items in work.floor.items())
        stock_s = stock_seconds(work, record(replace(work, duration_s=min(work.duration_s, 1)),
                                             folder, "cf32"))
        rows.append([work.title, seconds_text(cost.cpu_s), f"{work.duration_s / cost.cpu_s:.1f}",
                     f"{cost.peak_mb:.0f}", seconds_text(floor_s), seconds_text(stock_s),
                     f"{stock_s / cost.cpu_s:.0f}"])
    print_table(f"One thread, whole process, of which {seconds_text(start_s)} is starting",
                ["Work", "CPU", "Times real time", "MB", "Floor", "Stock blocks", "Times faster"],
                rows)


def long_inputs(folder: Path) -> None:
    rows: list[list[Any]] = []
    for work in (WORKS[1], WORKS[3], WORKS[5]):
        path = record(work, folder, "cf32")
        command_s = search_cost(work, path).cpu_s
        block_s = min(block_cpu_s(path, getattr(cellsync, f"{work.standard}_cell_search")(
            sample_rate=work.rate, max_offset_hz=work.max_offset_hz)) for _ in range(3))
        usual, long = (search_cost(each, record(each, folder)) for each in (
            replace(work, duration_s=work.duration_s * times / 5) for times in (2, 20)))
        rows.append([work.title, f"{block_s / command_s:.2f}", f"{long.cpu_s / usual.cpu_s:.1f}",
                     f"{long.peak_mb / usual.peak_mb:.2f}"])
    print_table("Ratios", ["Work", "Block over command", "CPU at ten times the length",
                           "Memory at ten times the length"], rows)


def two_threads(folder: Path) -> None:
    rows = []
    for work, standard in [(WORKS[2], "lte"),
                           (replace(WORKS[2], title="the same, 1 s", duration_s=1), "lte"),
                           (replace(WORKS[4], title="every standard, 2 s, 150 kHz"), ""),
                           (replace(WORKS[0], title="LTE, 2 s, 140 kHz", duration_s=2), "lte"),
                           (WORKS[4], "wcdma"),
                           (replace(WORKS[5], title="TD-SCDMA, 2 s, 150 kHz", duration_s=2,
                                    max_offset_hz=150e3), "tdscdma")]:
        path = record(work, folder)
        one, two = (search_cost(replace(work, standard=standard), path, threads).wall_s
                    for threads in (1, 2))
        rows.append([work.title, seconds_text(one), seconds_text(two), f"{one / two:.2f}"])
    print_table("Elapsed time", ["Work", "One thread", "Two threads", "Ratio"], rows)


def main() -> None:
    tables = {each.__name__: each for each in (whole_band, searches, long_inputs, two_threads)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(f"the tables are {', '.join(tables)}")
    print(f"On {processor()}")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or tables:
            tables[name](Path(folder))


if __name__ == "__main__":
    main()
