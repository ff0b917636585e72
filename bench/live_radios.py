# SPDX-License-Identifier: GPL-3.0-or-later
"""Live use, on the stand-in dongle under Debian's real driver. Run it on an idle computer.

Usage: live_radios.py [--scans N] [pipe] [centre] [band] [late]
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common.dongle import Dongle
from common.recordings import entries
from common.report import print_table

ROOT = Path(__file__).resolve().parents[1]
FLOWGRAPH = [sys.executable, str(ROOT / "bench/common/dongle_flowgraph.py")]
SCAN = ["cellsync", "scan", "--device", "driver=rtlsdr", "--json"]
PPM = 40
# Recording, its radio's error, where it is put, its level, and the cells that must be found.
CARRIERS = [("f796_s1.92", 61.56, 796e6, -26, {360}), ("f806_s1.92", 61.56, 806e6, -20, {300, 115}),
            ("f1860_s1.92", 23.7, 816e6, -23, {86})]

Cells = list[dict[str, Any]]


@dataclass(frozen=True)
class Outcome:
    cells: Cells
    said: str
    wall_s: float
    cpu_s: float

    def figure(self, pattern: str) -> str:
        found = re.search(pattern, self.said)
        return found[1] if found else "-"

    def times(self) -> list[str]:
        return [f"{self.wall_s:.1f}", self.figure(r"([\d.]+) s of radio time"), f"{self.cpu_s:.1f}"]


def run(words: Sequence[str], env: dict[str, str] | None = None) -> Outcome:
    def cpu_s() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    started, before_s = time.monotonic(), cpu_s()
    done = subprocess.run(words, env=env, capture_output=True, text=True)
    if done.returncode > 1:
        raise RuntimeError(f"{words} failed: {done.stderr}")
    rows = [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]
    return Outcome([cell for row in rows for cell in row.get("cells", [row])], done.stderr,
                   time.monotonic() - started, cpu_s() - before_s)


def band_20(folder: str) -> Dongle:
    dongle = Dongle(tempfile.mkdtemp(dir=folder))
    for name, clock_ppm, center_hz, power_dbfs, _ in CARRIERS:
        dongle.play(entries(name)[0], center_hz, clock_ppm, power_dbfs)
    return dongle


def mistakes(cells: Cells) -> tuple[int, int]:
    """How many cells are lost, and how many are on a carrier that is not theirs."""
    found = {(cell["id"], cell.get("frequency_hz")) for cell in cells}
    wanted: set[tuple[int, float | None]] = {
        (id, center_hz) for _, _, center_hz, _, ids in CARRIERS for id in ids}
    homes = dict(wanted)
    return len(wanted - found), sum(
        hz != homes.get(id, hz) or hz not in homes.values() for id, hz in found)


def longest_pause_s(updates: Cells, id: int, end_s: float) -> str:
    times = [0, *(cell["last_seen_s"] for cell in updates if cell["id"] == id), end_s]
    return f"{max(later - earlier for earlier, later in zip(times, times[1:])):.2f}"


def pipe(folder: str, _: int) -> None:
    dongle = band_20(folder)
    outcome = run(["bash", "-c", "rtl_sdr -f 806e6 -s 2.4e6 -n 144e6 - | cellsync search - "
                   "--format cu8 --rate 2.4M --center 806M --threads 1 --json"],
                  dongle.environment(ppm=PPM))
    print_table("rtl_sdr | cellsync search, for a minute, one thread",
                ["samples lost", "wall s", "CPU s", "% searched for new cells"],
                [[dongle.counts()["dropped"], *outcome.times()[::2],
                  outcome.figure(r"searched ([\d.]+) %")]])


def centre(folder: str, _: int) -> None:
    outcome = run([*SCAN, "--center", "806M", "--duration", "10", "--follow", "--threads", "1"],
                  band_20(folder).environment(ppm=PPM))
    print_table("scan --center 806M --duration 10, one thread",
                ["wall s", "radio s", "CPU s", "lines of levels", "longest pause of 300, s",
                 "of 115, s", "% searched for new cells"],
                [[*outcome.times(), len(re.findall(r"\d s: LTE", outcome.said)),
                  *(longest_pause_s(outcome.cells, id, 10) for id in (300, 115)),
                  outcome.figure(r"searched ([\d.]+) %")]])


def band(folder: str, _: int) -> None:
    subprocess.run(["grcc", "-o", folder, ROOT / "examples/live_rtlsdr.grc"], check=True,
                   capture_output=True)
    ways = {"cellsync scan": [*SCAN, "--band", "lte:20"],
            "live_rtlsdr.grc": [*FLOWGRAPH, "window", f"{folder}/live_rtlsdr.py"]}
    airs = {"three carriers": band_20(folder), "empty": Dongle(tempfile.mkdtemp(dir=folder))}
    rows = []
    for way, words in ways.items():
        for air, dongle in airs.items():
            outcome = run(words, {**dongle.environment(ppm=PPM), "QT_QPA_PLATFORM": "offscreen"})
            rows.append([way, air, *outcome.times(), len(outcome.cells)])
    print_table("Band 20, from the start of the program",
                ["", "on the air", "wall s", "radio s", "CPU s", "cells"], rows)


def late(folder: str, scans: int) -> None:
    ways = {"cellsync scan": [*SCAN, "--band", "lte:20"],
            "search_controller": [*FLOWGRAPH, "scan", "791e6", "820.9e6"],
            "a retuned searcher": [*FLOWGRAPH, "retune", "806e6", "796e6", "816e6"]}
    dongle = band_20(folder)
    rows = []
    for way, words in ways.items():
        for latency_ms in (60, 200):
            runs = [run(words, dongle.environment(ppm=PPM, latency_ms=latency_ms))
                    for _ in range(scans)]
            rows.append([way, latency_ms, *map(sum, zip(*(mistakes(each.cells) for each in runs))),
                         f"{max(each.wall_s for each in runs):.1f}"])
    print_table(f"Late buffers, {scans} runs each",
                ["", "ms late", "cells lost", "misplaced", "longest wall s"], rows)


def main() -> None:
    cases: dict[str, Callable[[str, int], None]] = {
        each.__name__: each for each in (pipe, centre, band, late)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=", ".join(cases))
    parser.add_argument("--scans", type=int, default=20)
    given = parser.parse_args()
    if not entries("f806_s1.92") or not set(given.cases) <= cases.keys():
        parser.error("it needs the recordings, and cases of: " + ", ".join(cases))
    with tempfile.TemporaryDirectory() as folder:
        for name in given.cases or cases:
            cases[name](folder, given.scans)


if __name__ == "__main__":
    main()
