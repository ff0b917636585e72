# SPDX-License-Identifier: GPL-3.0-or-later
"""How weak an NB-IoT cell may be: in noise, in fading, under a neighbour and in a recording."""

import argparse
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import cellsync
from scipy.signal import resample_poly

from common import recordings
from common.recordings import Samples
from common.report import crossing, plot_curves, print_table

RATE = 480e3
FRAME = RATE / 100
SUBCARRIERS = RATE / 15e3  # that share the noise
OPERATOR = {"mcc": "262", "mnc": "02", "area_code": 4711, "cell_identity": 1234567}

Cell = dict[str, Any]
Trial = Callable[[float, int], tuple[Samples, list[Cell]]]
"""From a level and a seed: the samples, and the cells on the air, the one to find first."""


def grade(cell: Cell, sent: Cell) -> list[bool]:
    """Whether the record has the identity, the MIB-NB and SIB1-NB right."""
    frames = round((cell["frame_start"] - sent["frame_start"]) / FRAME)
    truth = {**sent, "sfn": (sent["sfn"] + frames) % 1024}
    return [all(cell.get(key) == truth[key] for key in ("id", *keys))
            for keys in ((), ("sfn", "ports", "operation_mode"), OPERATOR)]


def run(trial: Trial, level: float, seed: int) -> list[bool]:
    """The grades of the cell to find, and whether anything was wrong."""
    samples, on_air = trial(level, seed)
    grades, wrong = [False] * 3, False
    for cell in cellsync.search(samples, RATE, standard="nbiot", max_offset_hz=110e3):
        best = max(grade(cell, sent) for sent in on_air)
        wrong |= best != [True, "sfn" in cell, "mcc" in cell]
        grades = max(grades, grade(cell, on_air[0]))
    return [*grades, wrong]


def random_cell(rng: np.random.Generator, **fields: Any) -> Cell:
    return {"standard": "nbiot", "id": int(rng.integers(504)), "ports": 2,
            "operation_mode": "guardband", "sfn": int(rng.integers(1024)),
            "frame_start": rng.uniform(0, FRAME), "offset_hz": rng.uniform(-100e3, 100e3),
            **OPERATOR, **fields}


def render(cells: list[Cell], noise_dbfs: float, duration_s: float,
           rng: np.random.Generator) -> tuple[Samples, list[Cell]]:
    scene = {"noise_dbfs": noise_dbfs, "clock_ppm": rng.uniform(-100, 100), "cells": cells}
    return cellsync.generate(scene, RATE, duration_s, seed=int(rng.integers(1 << 30))), cells


def generated(duration_s: float, **fields: Any) -> Trial:
    def trial(snr_db: float, seed: int) -> tuple[Samples, list[Cell]]:
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, power_dbfs=snr_db + 10 * np.log10(12 / SUBCARRIERS), **fields)
        return render([cell], 0, duration_s, rng)
    return trial


def neighbour(synchronised: bool) -> Trial:
    def trial(level_db: float, seed: int) -> tuple[Samples, list[Cell]]:
        rng = np.random.default_rng(seed)
        strong = random_cell(rng, power_dbfs=0)
        later = rng.uniform(-1e-6, 1e-6) * RATE if synchronised else rng.uniform(0.1, 0.9) * FRAME
        weak = {**strong, "id": int(strong["id"] + rng.integers(1, 504)) % 504,
                "power_dbfs": level_db, "frame_start": strong["frame_start"] + later}
        return render([weak, strong], -20 + 10 * np.log10(SUBCARRIERS / 12), 0.32, rng)
    return trial


def recorded() -> Trial:
    """Against the level of its pilots, as measured without the noise."""
    (entry,) = recordings.entries("f821_s1.92")
    (truth,) = entry["cells"]
    samples = recordings.samples_of(entry)
    shift = np.exp(-2j * np.pi * truth["offset_hz"] / entry["rate"] * np.arange(len(samples)))
    clean = resample_poly(samples * shift, 1, round(entry["rate"] / RATE))
    clean *= 10 ** (-cellsync.search(clean, RATE, standard="nbiot")[0].rsrp_dbfs / 20)
    sent = {**truth, **truth["sib1"], "frame_start": truth["frame_start"] * RATE / entry["rate"]}
    return lambda level, seed: (
        clean + recordings.noise(len(clean), seed) * np.sqrt(SUBCARRIERS) * 10 ** (-level / 20),
        [sent])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20, help="for each point")
    parser.add_argument("--only", default="", help="the cases whose name holds this")
    arguments = parser.parse_args()

    cases: dict[str, tuple[Trial, range]] = {
        "AWGN, 80 ms": (generated(0.08), range(-14, -2)),
        "AWGN, 1.3 s": (generated(1.3), range(-18, -9)),
        "fewest pilots, one port, 1.3 s": (
            generated(1.3, ports=1, sparse_pilots=1, operation_mode="inband-same-pci"),
            range(-16, -7)),
        "Case 1, 1.3 s": (generated(1.3, fading="case1", doppler_hz=2.2), range(-20, -5, 2)),
        "Case 3, 1.3 s": (generated(1.3, fading="case3", doppler_hz=90), range(-16, -1, 2)),
        "neighbour in step": (neighbour(True), range(-36, -7, 4)),
        "neighbour, other timing": (neighbour(False), range(-24, -2, 3)),
    }
    if recordings.entries():
        cases["recording plus noise"] = (recorded(), range(-13, 4))

    rows, curves = [], {}
    for name, (trial, levels) in cases.items():
        if arguments.only not in name:
            continue
        counts = np.array([[run(trial, level, seed) for seed in range(arguments.trials)]
                           for level in levels]).sum(axis=1)
        shares = [dict(zip(map(float, levels), each / arguments.trials)) for each in counts.T[:3]]
        if "neighbour" not in name:
            curves[name] = shares[1]
        rows.append([name, *(f"{crossing(curve, share):.1f}" for curve in shares
                             for share in (0.5, 0.9)), str(counts[:, 3].sum())])
    print_table("NB-IoT: the level in dB at which a share of the trials succeeds",
                ["Case", *(f"{what} {share} %" for what in ("Identity", "MIB-NB", "SIB1-NB")
                           for share in (50, 90)), "Wrong"], rows)
    plot_curves("nbiot_depth", "NB-IoT: the right MIB-NB", "SNR of a subcarrier (dB)",
                "share of trials", curves)


if __name__ == "__main__":
    main()
