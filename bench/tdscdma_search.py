# SPDX-License-Identifier: GPL-3.0-or-later
"""TD-SCDMA: blind detection curves, and weak neighbours."""

import argparse
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from gnuradio import cellsync

from common.report import crossing, plot_curves, print_table

RATE = 2.56e6
MULTIFRAME = 51200
SNRS_DB = (-16, -14, -12, -10, -8, -6, -3, 0, 4)
UNDER_DB = (6, 12, 18, 24, 30)
OUTCOMES = ("found", "synchronised", "decoded")

Samples = npt.NDArray[np.complex64]


@dataclass(frozen=True)
class Condition:
    label: str
    duration_s: float
    max_offset_hz: float
    fading: str = "none"


CONDITIONS = (
    Condition("45 ms, 4 kHz", 0.045, 4e3),
    Condition("45 ms, 100 kHz", 0.045, 100e3),
    Condition("95 ms, 4 kHz", 0.095, 4e3),
    Condition("45 ms, 4 kHz, Case 1", 0.045, 4e3, "case1"),
    Condition("45 ms, 4 kHz, Case 3", 0.045, 4e3, "case3"),
    Condition("45 ms, 100 kHz, Case 3", 0.045, 100e3, "case3"),
)


def noise(count: int, random: np.random.Generator) -> Samples:
    """Of power 1 in the chip rate's bandwidth."""
    return random.standard_normal(2 * count, np.float32).view(np.complex64)


def random_cell(random: np.random.Generator, max_offset_hz: float) -> dict[str, Any]:
    return {"standard": "tdscdma", "id": random.integers(128), "power_dbfs": 0,
            "offset_hz": random.uniform(-max_offset_hz, max_offset_hz),
            "frame_start": random.uniform(0, MULTIFRAME), "clock_ppm": random.uniform(-50, 50),
            "sequence": ",".join(random.choice(["S1", "S2"], 8))}


def is_synchronised(cell: Any, sent: dict[str, Any]) -> bool:
    length = MULTIFRAME * (1 + sent["clock_ppm"] * 1e-6)
    index = round((cell.frame_start - sent["frame_start"]) / length)
    late = cell.frame_start - sent["frame_start"] - index * length
    latest = 1 if sent["fading"] == "none" else 9  # the strongest path may be an echo
    return bool(-1 < late < latest
                and cell.get("sequence") == sent["sequence"].split(",")[index % 8])


def detect(condition: Condition, trials: int) -> Counter[tuple[str, float]]:
    counts: Counter[tuple[str, float]] = Counter()
    for trial in range(trials):
        random = np.random.default_rng(trial)
        sent = {**random_cell(random, condition.max_offset_hz), "fading": condition.fading}
        signal = cellsync.generate({"cells": [sent]}, RATE, condition.duration_s, seed=trial)
        background = noise(len(signal), random)
        for snr_db in SNRS_DB:
            for cell in cellsync.search(background + signal * 10 ** (snr_db / 20), RATE,
                                        standard="tdscdma", max_offset_hz=condition.max_offset_hz):
                if cell.id != sent["id"]:
                    counts["ghost", 0] += 1
                    continue
                counts["found", snr_db] += 1
                counts["synchronised", snr_db] += is_synchronised(cell, sent)
                counts["decoded", snr_db] += cell.status == "decoded"
                counts["wrong", 0] += "sequence" in cell and not is_synchronised(cell, sent)
    return counts


def report_detection(trials: int) -> None:
    counts = {condition.label: detect(condition, trials) for condition in CONDITIONS}
    for outcome in OUTCOMES:
        curves = {label: {float(snr): each[outcome, snr] / trials for snr in SNRS_DB}
                  for label, each in counts.items()}
        print_table(f"Cells {outcome}, in %, by SNR in dB", ["", *map(str, SNRS_DB), "half at"],
                    [[label, *(f"{100 * share:.0f}" for share in curve.values()),
                      f"{crossing(curve, 0.5):.1f}".replace("nan", "-")]
                     for label, curve in curves.items()])
        plot_curves(f"tdscdma_{outcome}", f"TD-SCDMA cells {outcome}", "SNR in DwPTS (dB)",
                    "share of trials", curves)
    total: Counter[tuple[str, float]] = sum(counts.values(), Counter())
    print(f"\nIn {trials * len(SNRS_DB) * len(CONDITIONS)} searches: {total['ghost', 0]} wrong "
          f"cells, {total['wrong', 0]} wrong timings or sequences")


def report_neighbours(trials: int) -> None:
    """The strong cell is 30 dB over the noise; the weak one is up to 4 chips from it."""
    found: Counter[int] = Counter()
    ghosts = 0
    for trial in range(trials):
        random = np.random.default_rng(trial)
        strong = random_cell(random, 4e3)
        weak = {**strong, "id": (strong["id"] + random.integers(1, 128)) % 128,
                "frame_start": strong["frame_start"] + random.uniform(-8, 8),
                "offset_hz": strong["offset_hz"] + random.uniform(-100, 100)}
        rest = cellsync.generate({"noise_dbfs": -27, "cells": [strong]}, RATE, 0.08, seed=trial)
        signal = cellsync.generate({"cells": [weak]}, RATE, 0.08, seed=trials + trial)
        for under_db in UNDER_DB:
            ids = {cell.id for cell in cellsync.search(rest + signal * 10 ** (-under_db / 20), RATE,
                                                       standard="tdscdma", max_offset_hz=5e3)}
            found[under_db] += ids >= {strong["id"], weak["id"]}
            ghosts += len(ids - {strong["id"], weak["id"]})
    print_table("A synchronised neighbour found in 80 ms, in %, by dB under the strong cell",
                [*map(str, UNDER_DB), "wrong cells"],
                [[*(f"{100 * found[under_db] / trials:.0f}" for under_db in UNDER_DB), ghosts]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200, help="for each point")
    trials = parser.parse_args().trials
    report_detection(trials)
    report_neighbours(trials)


if __name__ == "__main__":
    main()
