# SPDX-License-Identifier: GPL-3.0-or-later
"""How weak a GSM cell may be: in noise, in a real recording, in fading, and beside others."""

import argparse
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from gnuradio import cellsync

from common import recordings
from common.recordings import Samples
from common.report import Curve, crossing, plot_curves, print_table

BIT_RATE = 1625e3 / 6
RATE = 4 * BIT_RATE
FRAME_S = 1250 / BIT_RATE
HYPERFRAME = 26 * 51 * 2048
CENTER_HZ = 940e6
ONE_BLOCK_S = 0.16  # as long as the recording


@dataclass
class Air:
    samples: Samples
    cell: dict[str, Any]
    """The one to find: its id, frame and cell identity."""
    other_ids: set[int] = field(default_factory=set)
    rate: float = RATE
    center_hz: float = CENTER_HZ


Trial = Callable[[float, int], Air]
"""From a level in decibels and a seed."""


def is_right(found: cellsync.Cell, air: Air) -> bool:
    """In all that it states."""
    frames = round((found.frame_start - air.cell["frame_start"]) / air.rate / FRAME_S)
    return (found.id == air.cell["id"]
            and found["frame_number"] == (air.cell["frame_number"] + frames) % HYPERFRAME
            and found.get("frequency_hz") in (None, air.center_hz)
            and found.get("cell_identity") in (None, air.cell["cell_identity"]))


def sweep(trial: Trial, levels: Iterable[float], trials: int) -> tuple[Curve, Curve, int]:
    """The shares with the cell and with its SI3, and the count of wrong cells."""
    found, named, wrong = {}, {}, 0
    for level in levels:
        found[level] = named[level] = 0.0
        for seed in range(trials):
            air = trial(level, seed)
            cells = cellsync.search(air.samples, air.rate, center_hz=air.center_hz,
                                    standard="gsm", max_offset_hz=150e3)
            right = [cell for cell in cells if is_right(cell, air)]
            found[level] += bool(right) / trials
            named[level] += any("cell_identity" in cell for cell in right) / trials
            wrong += sum(cell not in right and cell.id not in air.other_ids for cell in cells)
    return found, named, wrong


def random_cell(rng: np.random.Generator, **fields: Any) -> dict[str, Any]:
    """It starts up to 28 frames before a BCCH block, and sends SI3 in each."""
    return {"standard": "gsm", "id": int(rng.integers(64)), "frequency_hz": CENTER_HZ,
            "frame_number": 51 * int(rng.integers(1, 50000)) - int(rng.integers(26)),
            "frame_start": rng.uniform(0, 5000), "cell_identity": int(rng.integers(65536)),
            "power_dbfs": 0, "only_si3": 1, **fields}


def noise_dbfs(es_n0_db: float, rate: float = RATE) -> float:
    return float(10 * np.log10(rate / BIT_RATE) - es_n0_db)


def generated(duration_s: float = ONE_BLOCK_S, most_ppm: float = 0, **fields: Any) -> Trial:
    def trial(es_n0_db: float, seed: int) -> Air:
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, **fields)
        scene = {"noise_dbfs": noise_dbfs(es_n0_db), "cells": [cell],
                 "clock_ppm": rng.uniform(-most_ppm, most_ppm)}
        return Air(cellsync.generate(scene, RATE, duration_s, center_hz=CENTER_HZ, seed=seed), cell)
    return trial


def beside(apart_hz: float) -> Trial:
    """The level is that over another beacon, at an Es/N0 of 15 dB."""
    def trial(over_db: float, seed: int) -> Air:
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, load=1)
        other = random_cell(rng, id=(cell["id"] + 9) % 64, load=1, power_dbfs=-over_db,
                            frequency_hz=CENTER_HZ + apart_hz * (-1) ** seed + rng.uniform(-40, 40))
        scene = {"noise_dbfs": noise_dbfs(15), "cells": [cell, other]}
        samples = cellsync.generate(scene, RATE, ONE_BLOCK_S, center_hz=CENTER_HZ, seed=seed)
        return Air(samples, cell, {other["id"]})
    return trial


def recorded() -> Trial:
    """All of the recording's power counts as the cell's, which flatters no result."""
    (entry,) = recordings.entries("gsm_953.6MHz_128")
    clean = recordings.samples_of(entry)
    clean = (clean - clean.mean()) / clean.std()
    return lambda es_n0_db, seed: Air(
        clean + recordings.noise(len(clean), seed)
        * np.float32(10 ** (noise_dbfs(es_n0_db, entry["rate"]) / 20)),
        entry["cells"][0], set(entry["possible_ids"]), entry["rate"], entry["center"])


def main() -> None:
    weak = range(-5, 3)
    cases: dict[str, tuple[Callable[[], Trial], Iterable[float]]] = {
        "noise": (lambda: generated(load=0), weak),
        "120 ppm": (lambda: generated(most_ppm=120), weak),
        "recording": (recorded, weak),
        "120 km/h": (lambda: generated(fading="case3"), range(-4, 11, 2)),
        "20 us echo": (lambda: generated(fading="case2"), range(-4, 11, 2)),
        "next channel": (lambda: beside(200e3), range(-33, -11, 3)),
        "same channel": (lambda: beside(0), range(-10, 5, 2)),
        "one SCH": (lambda: generated(0.02, frame_number=5109), weak),
        "no FCCH": (lambda: generated(0.02, frame_number=5111, frame_start=1000), range(-3, 7)),
        "4 s": (lambda: generated(4, only_si3=0), range(-7, -1)),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="of " + ", ".join(cases))
    parser.add_argument("--trials", type=int, default=24)
    args = parser.parse_args()

    rows, curves = [], {}
    for name in args.cases or cases:
        if name == "recording" and not recordings.entries("gsm_953.6MHz_128"):
            continue
        make, levels = cases[name]
        found, named, wrong = sweep(make(), levels, args.trials // (8 if name == "4 s" else 1))
        rows.append([name, *(f"{crossing(curve, share):.1f}".replace("nan", "-")
                             for curve in (found, named) for share in (0.5, 0.9)), wrong])
        if "channel" not in name and any(named.values()):
            curves[name] = named
    print_table("Es/N0, or the level over the other beacon, in dB",
                ["case", "cell, 50 %", "90 %", "SI3, 50 %", "90 %", "wrong"], rows)
    if curves:
        plot_curves("gsm-depth", "GSM: SI3 read, blind", "Es/N0 (dB)", "share of trials", curves)


if __name__ == "__main__":
    main()
