# SPDX-License-Identifier: GPL-3.0-or-later
"""How weak an LTE cell may be: in a real recording, in fading, and under a neighbour."""

import argparse
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from gnuradio import cellsync
from scipy.signal import resample_poly

from common import recordings
from common.recordings import Samples
from common.report import Curve, crossing, plot_curves, print_table

RATE = 1.92e6

Trial = Callable[[float, int], tuple[Samples, dict[str, Any], set[int]]]
"""From a level and a seed: the samples, the cell to find, and every id that is on the air."""


def sweep(trial: Trial, levels: Iterable[float], trials: int) -> tuple[Curve, Curve, int]:
    """The shares with the right PCI and with the right MIB, and the count of wrong cells."""
    found, decoded, wrong = {}, {}, 0
    for level in levels:
        found[level] = decoded[level] = 0.0
        for seed in range(trials):
            samples, truth, on_air = trial(level, seed)
            for cell in cellsync.search(samples, RATE, standard="lte", max_offset_hz=20e3):
                right = all(cell.get(key) == value for key, value in truth.items())
                found[level] += (cell.id == truth["id"]) / trials
                decoded[level] += right / trials
                wrong += cell.id not in on_air or (
                    cell.id == truth["id"] and cell.status == "decoded" and not right)
    return found, decoded, wrong


def random_cell(rng: np.random.Generator, **fields: Any) -> dict[str, Any]:
    return {"standard": "lte", "id": int(rng.integers(504)), "ports": 2, "n_rb": 6,
            "sfn": int(rng.integers(1024)), "frame_start": rng.uniform(0, 19200),
            "offset_hz": rng.uniform(-15e3, 15e3), **fields}


def truth_of(cell: Mapping[str, Any]) -> dict[str, Any]:
    return {key: cell[key] for key in ("id", "ports", "n_rb")}


def recorded() -> Trial:
    (entry,) = recordings.entries("f1815.3_s19.2")
    clean = resample_poly(recordings.samples_of(entry), 1, 10)
    clean -= clean.mean()
    clean /= np.sqrt(np.mean(np.abs(clean) ** 2))
    return lambda level, seed: (
        clean + recordings.noise(len(clean), seed) * 10 ** (-level / 20),
        {"id": 301, "ports": 2, "n_rb": 100}, {301, 196})


def generated(duration_s: float, **fields: Any) -> Trial:
    def trial(snr_db: float, seed: int) -> tuple[Samples, dict[str, Any], set[int]]:
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, power_dbfs=snr_db + 10 * np.log10(72 / 128), **fields)
        scene = {"noise_dbfs": 0, "clock_ppm": rng.uniform(-100, 100), "cells": [cell]}
        return cellsync.generate(scene, RATE, duration_s, seed=seed), truth_of(cell), {cell["id"]}
    return trial


def neighbour(same_pss: bool, synchronised: bool = True) -> Trial:
    def trial(level_db: float, seed: int) -> tuple[Samples, dict[str, Any], set[int]]:
        rng = np.random.default_rng(seed)
        strong = random_cell(rng, power_dbfs=0)
        step = 3 * rng.integers(1, 167) + (0 if same_pss else rng.integers(1, 3))
        later = rng.choice([0, rng.uniform(-2, 2)]) if synchronised else rng.uniform(0, 19200)
        weak = {**strong, "id": int(strong["id"] + step) % 504, "power_dbfs": level_db,
                "frame_start": strong["frame_start"] + later}
        scene = {"noise_dbfs": -20, "clock_ppm": rng.uniform(-100, 100), "cells": [strong, weak]}
        return (cellsync.generate(scene, RATE, 0.08, seed=seed), truth_of(weak),
                {strong["id"], weak["id"]})
    return trial


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=40, help="for each point")
    parser.add_argument("--only", default="", help="the cases whose name holds this")
    arguments = parser.parse_args()

    cases: dict[str, tuple[Trial, range]] = {
        "AWGN": (generated(0.08), range(-20, -9)),
        "AWGN, TDD": (generated(0.08, duplex="TDD"), range(-19, -6)),
        "AWGN, 640 ms": (generated(0.64), range(-23, -12)),
        "Case 1": (generated(0.08, fading="case1"), range(-20, 1, 2)),
        "Case 3": (generated(0.08, fading="case3"), range(-18, -5)),
        "neighbour, other PSS": (neighbour(False), range(-32, -11, 2)),
        "neighbour, same PSS": (neighbour(True), range(-42, -21, 2)),
        "neighbour, other timing": (neighbour(False, False), range(-24, -7, 2)),
    }
    if recordings.entries():
        cases["recording plus noise"] = (recorded(), range(-27, -17))

    rows, curves = [], {}
    for name, (trial, levels) in cases.items():
        if arguments.only in name:
            found, decoded, wrong = sweep(trial, levels, arguments.trials)
            if name.startswith(("AWGN", "Case")):
                curves[name] = found
            rows.append([name, *(f"{crossing(curve, share):.1f}" for curve in (found, decoded)
                                 for share in (0.5, 0.9)), str(wrong)])
    print_table("LTE: the level in dB at which a share of the trials succeeds",
                ["Case", "PCI 50 %", "PCI 90 %", "MIB 50 %", "MIB 90 %", "Wrong cells"], rows)
    plot_curves("lte_depth", "LTE: the right PCI", "SNR of a pilot (dB)", "share of trials",
                curves)


if __name__ == "__main__":
    main()
