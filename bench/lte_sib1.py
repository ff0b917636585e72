# SPDX-License-Identifier: GPL-3.0-or-later
"""What LTE's SIB1 costs, and how weak a cell may be for it to be read."""

import argparse
import subprocess
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import cellsync

from common.report import crossing, plot_curves, print_table

RATE = 4.8e6
N_RB = 25
IDENTITY = ("mcc", "mnc", "area_code", "cell_identity")

Cell = dict[str, Any]
Scene = Callable[[float, np.random.Generator], list[Cell]]
"""The cells at a level, over noise of 0 dBFS. The last is the one to read."""


def random_cell(rng: np.random.Generator, snr_db: float, **fields: Any) -> Cell:
    return {"standard": "lte", "id": int(rng.integers(504)), "ports": 2, "n_rb": N_RB,
            "sfn": int(rng.integers(1024)), "frame_start": rng.uniform(0, RATE / 100),
            "offset_hz": 5e3, "power_dbfs": snr_db + 10 * np.log10(72 * 15e3 / RATE),
            "mcc": f"{rng.integers(1000):03}", "mnc": f"{rng.integers(100):02}",
            "area_code": int(rng.integers(2 ** 16)), "cell_identity": int(rng.integers(2 ** 28)),
            **fields}


def alone(**fields: Any) -> Scene:
    return lambda snr_db, rng: [random_cell(rng, snr_db, **fields)]


def second_sector(level_db: float, rng: np.random.Generator) -> list[Cell]:
    strong = random_cell(rng, 25, load=0)
    shared = {key: strong[key] for key in ("sfn", "frame_start", "load")}
    sector = strong["id"] // 3 * 3 + (strong["id"] + 1) % 3
    return [strong, random_cell(rng, 25 + level_db, id=sector, **shared)]


def trial(scene: Scene, level: float, duration_s: float, seed: int) -> tuple[bool, bool]:
    """Whether there was the right SIB1, and whether a wrong one."""
    rng = np.random.default_rng(seed)
    cells = scene(level, rng)
    samples = cellsync.generate({"noise_dbfs": 0, "clock_ppm": rng.uniform(-100, 100),
                                 "cells": cells}, RATE, duration_s, seed=seed)
    sent = cells[-1]
    for cell in cellsync.search(samples, RATE, standard="lte", max_offset_hz=10e3):
        if cell.id == sent["id"]:
            right = all(cell.get(key) == sent[key] for key in IDENTITY)
            return right, "mcc" in cell and not right
    return False, False


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=30, help="for each point")
    trials = parser.parse_args().trials

    costs = subprocess.run("bench_lte_sib1", capture_output=True, text=True, check=True).stdout
    print_table("LTE: CPU time of SIB1 for a 20 MHz cell in 80 ms at 19.2 MS/s",
                ["Cell", "Read", "First time, ms", "Later, ms", "Of the rest of the search"],
                [line.split("\t") for line in costs.splitlines()])

    cases: dict[str, tuple[Scene, float, range]] = {
        "AWGN": (alone(), 0.08, range(-14, -6)),
        "AWGN, 320 ms": (alone(), 0.32, range(-16, -10)),
        "Case 1": (alone(fading="case1"), 0.08, range(-16, 1, 2)),
        "Case 3": (alone(fading="case3"), 0.08, range(-14, -3, 2)),
        "under another sector": (second_sector, 0.08, range(-34, -23, 2)),
    }
    rows, curves = [], {}
    for name, (scene, duration_s, levels) in cases.items():
        shares = np.mean([[trial(scene, level, duration_s, seed) for seed in range(trials)]
                          for level in levels], axis=1)
        curves[name] = dict(zip(map(float, levels), shares[:, 0]))
        rows.append([name, *(f"{crossing(curves[name], share):.1f}" for share in (0.5, 0.9)),
                     f"{shares[:, 1].sum() * trials:.0f} of {len(levels) * trials}"])
    print_table("LTE: the level in dB at which a share of the trials succeeds, at 5 MHz",
                ["Case", "50 %", "90 %", "Wrong"], rows)
    plot_curves("lte_sib1", "LTE: the right SIB1", "SNR of a pilot, or level under the stronger "
                "cell (dB)", "share of trials", curves)


if __name__ == "__main__":
    main()
