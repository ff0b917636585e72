# SPDX-License-Identifier: GPL-3.0-or-later
"""The search that people run: the whole band of a real recording, with few flags or none."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

from . import recordings
from .report import print_table
from .timing import Cost, cost_of, yardstick_s

THREE = ["--standard", "lte,wcdma,tdscdma"]
TARGET_YARDSTICK_S = 0.045
RUNS = 3

Input = Callable[[Path, float], list[object]]  # writes so many seconds, and gives the flags


def busy_band(folder: Path, duration_s: float) -> list[object]:
    """80 ms of two LTE carriers, looped."""
    entry = recordings.entries("f1867.5_s19.2")[0]
    path = folder / "busy.ci8"
    once = (recordings.FOLDER / entry["file"]).read_bytes()
    path.write_bytes((once * (int(duration_s / 0.08) + 1))[:2 * round(duration_s * entry["rate"])])
    return [path, "--rate", entry["rate"], "--center", entry["center"]]


def quiet_band(folder: Path, duration_s: float) -> list[object]:
    """Noise, with 80 ms of a real carrier of the same power from second 3 on."""
    entry, rate = recordings.entries("f806_s1.92")[0], 2.4e6
    carrier = resample_poly(recordings.samples_of(entry), 5, 4)
    samples = recordings.noise(duration_s * rate)
    samples[round(3 * rate):][:len(carrier)] += carrier / carrier.std()
    path = folder / "quiet.cu8"
    np.clip(20 * samples.view(np.float32) + 128, 0, 255).astype(np.uint8).tofile(path)
    return [path, "--rate", rate, "--center", entry["center"]]


def crowded_carrier(folder: Path, duration_s: float) -> list[object]:
    """100 ms of a W-CDMA carrier with 17 cells, looped."""
    entry = recordings.entries("ota_megafon5")[0]
    path = folder / "crowded.ci16"
    once = (recordings.FOLDER / entry["file"]).read_bytes()
    with path.open("wb") as out:
        for _ in range(round(duration_s / 0.1)):
            out.write(once)
    return [path, "--rate", entry["rate"], "--standard", "wcdma"]


# The target is in CPU seconds for a second of input, at TARGET_YARDSTICK_S.
WORKS: list[tuple[str, Input, float, list[str], float]] = [
    ("19.2 MS/s, busy, three standards", busy_band, 2, THREE, 3),
    ("19.2 MS/s, busy, --revisit 1", busy_band, 5, ["--revisit", "1"], 1.5),
    ("2.4 MS/s, one short cell, three standards", quiet_band, 6, THREE, 1),
    ("2.4 MS/s, one short cell, --revisit 0.5", quiet_band, 6, ["--revisit", "0.5"], 0.5),
    ("W-CDMA, 17 cells, 3 kHz", crowded_carrier, 3, ["--max-offset", "3k"], 1 / 15),
    ("W-CDMA, 17 cells, 3 kHz", crowded_carrier, 20, ["--max-offset", "3k"], 1 / 15),
]


def cost_and_yardstick(flags: list[object]) -> tuple[Cost, float]:
    """Taken in turns, and the least of each, so that both saw the computer at its best."""
    costs, yardsticks = [], [yardstick_s()]
    for _ in range(RUNS):
        costs.append(cost_of("cellsync", "search", *flags, "--threads", 1, "--json", repeats=1))
        yardsticks.append(yardstick_s())
    return min(costs, key=lambda cost: cost.cpu_s), min(yardsticks)


def whole_band(folder: Path) -> None:
    if not recordings.entries():
        print(f"\nThe whole band needs the recordings in {recordings.FOLDER}")
        return
    timings = [cost_and_yardstick([*write(folder, duration_s), *flags])
               for _, write, duration_s, flags, _ in WORKS]
    # A disturbed yardstick would flatter its row, so all are scaled by the least.
    scale = TARGET_YARDSTICK_S / min(yardstick for _, yardstick in timings)
    rows = []
    for (title, _, duration_s, _, target), (cost, yardstick) in zip(WORKS, timings):
        load = cost.cpu_s / duration_s
        rows.append([title, f"{duration_s} s", cost.cells, f"{cost.peak_mb:.0f}", f"{load:.3f}",
                     f"{yardstick * 1e3:.0f} ms", f"{load * scale:.3f}", f"{target:.2g}"])
    print_table("Real recordings: CPU seconds for a second of input, with one thread",
                ["Input", "Length", "Cells", "MB", "Here", "Yardstick", "At 45 ms", "Target"], rows)
