# SPDX-License-Identifier: GPL-3.0-or-later
"""The search that people run: the whole band of a real recording, with few flags or none."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly

from . import recordings
from .report import print_table
from .timing import cost_of, yardstick_s

THREE = ["--standard", "lte,wcdma,tdscdma"]
TARGET_YARDSTICK_S = 0.045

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


# The target is in CPU seconds for a second of input, at TARGET_YARDSTICK_S.
WORKS: list[tuple[str, Input, float, list[str], float]] = [
    ("19.2 MS/s, busy, three standards", busy_band, 2, THREE, 3),
    ("19.2 MS/s, busy, --revisit 1", busy_band, 5, ["--revisit", "1"], 1.5),
    ("2.4 MS/s, one short cell, three standards", quiet_band, 6, THREE, 1),
    ("2.4 MS/s, one short cell, --revisit 0.5", quiet_band, 6, ["--revisit", "0.5"], 0.5),
]


def whole_band(folder: Path) -> None:
    if not recordings.entries():
        print(f"\nThe whole band needs the recordings in {recordings.FOLDER}")
        return
    rows = []
    for title, write, duration_s, flags, target in WORKS:
        cost = cost_of("cellsync", "search", *write(folder, duration_s), *flags, "--threads", 1,
                       "--json", repeats=1)
        load = cost.cpu_s / duration_s
        rows.append([title, f"{duration_s} s", cost.cells, f"{cost.peak_mb:.0f}", f"{load:.2f}",
                     f"{load * TARGET_YARDSTICK_S / yardstick_s():.2f}", target])
    print_table("The whole band: CPU seconds for a second of input, with one thread",
                ["Input", "Length", "Cells", "MB", "Here", "At a yardstick of 45 ms", "Target"],
                rows)
