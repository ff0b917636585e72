# SPDX-License-Identifier: GPL-3.0-or-later
"""How weak an NR cell may be: in a real recording, in fading, and under a neighbour."""

import argparse
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import cellsync
from scipy.signal import resample_poly

from common import recordings
from common.recordings import Samples
from common.report import Curve, crossing, plot_curves, print_table

RATE = 7.68e6  # 256 subcarriers of 30 kHz, or 512 of 15
Fields = dict[str, Any]


@dataclass(frozen=True)
class Input:
    samples: Samples
    truth: Fields  # of the cell to find
    others: tuple[int, ...] = ()  # the other ids on the air
    max_offset_hz: float = 50e3


Trial = Callable[[float, int], Input]
"""From a level and a seed."""


def sweep(trial: Trial, levels: Iterable[float], trials: int) -> tuple[Curve, int]:
    """The share with every field right, and the count of cells with a wrong one."""
    right, wrong = {}, 0
    for level in levels:
        right[level] = 0.0
        for seed in range(trials):
            given = trial(level, seed)
            for cell in cellsync.search(given.samples, RATE, standard="nr", threads=1,
                                        max_offset_hz=given.max_offset_hz):
                seen = [cell.get(key) for key in given.truth]
                right[level] += (seen == list(given.truth.values())) / trials
                wrong += cell.id not in given.others and any(
                    value not in (None, sent) for value, sent in zip(seen, given.truth.values()))
    return right, wrong


def recorded() -> Trial:
    """20 ms with one block, moved by up to 45 kHz. Its level is that of its PBCH symbols."""
    (entry,) = recordings.entries("ota_n78_pci0_a")
    (truth,) = entry["cells"]
    clean = resample_poly(recordings.samples_of(entry), 128, 325)
    pss = round(truth["first_ssb"]["pss_sample"] * RATE / entry["rate"])
    bins = np.fft.fft([clean[pss + 274 * symbol - 4:][:256] for symbol in (1, 3)]) / 256
    clean /= np.sqrt(256 * np.mean(np.abs(bins[:, np.r_[:100, -100:0]]) ** 2))

    def trial(snr_db: float, seed: int) -> Input:
        rng = np.random.default_rng(seed)
        delay = np.exp(-2j * np.pi * rng.uniform(0, 2) * np.fft.fftfreq(len(clean), 1))
        turn = np.exp(2j * np.pi * rng.uniform(-45e3, 45e3) / RATE * np.arange(len(clean)))
        moved = np.fft.ifft(np.fft.fft(clean) * delay) * turn
        return Input(moved + recordings.noise(len(clean), seed) * 10 ** (-snr_db / 20),
                     {key: truth[key] for key in ("id", "sfn", "k_ssb")})
    return trial


def random_cell(rng: np.random.Generator, **fields: Any) -> Fields:
    return {"standard": "nr", "id": int(rng.integers(1008)), "scs_khz": 30, "load": 0, "sib1": 0,
            "sfn": 2 * int(rng.integers(512)), "frame_start": rng.uniform(0, 50000),
            "beams": [int(rng.integers(4))], "offset_hz": rng.uniform(-45e3, 45e3), **fields}


def generated(duration_s: float, reach_hz: float = 50e3, wanted: str = "k_ssb",
              **fields: Any) -> Trial:
    def trial(snr_db: float, seed: int) -> Input:
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, k_ssb=4, cell_identity=seed, **fields)
        cell["power_dbfs"] = snr_db + 10 * np.log10(240e3 * cell["scs_khz"] / RATE)
        if reach_hz > 50e3:
            cell["offset_hz"] = rng.uniform(0.6, 1) * reach_hz
        scene = {"noise_dbfs": 0, "clock_ppm": rng.uniform(-100, 100), "cells": [cell]}
        return Input(cellsync.generate(scene, RATE, duration_s, seed=seed),
                     {key: cell[key] for key in ("id", "sfn", wanted)}, max_offset_hz=reach_hz)
    return trial


def neighbour(level_db: float, seed: int) -> Input:
    """The strong cell is 30 dB over the noise."""
    rng = np.random.default_rng(seed)
    strong = random_cell(rng, power_dbfs=0)
    weak = {**strong, "id": int(strong["id"] + rng.integers(1, 1008)) % 1008,
            "power_dbfs": level_db,
            "frame_start": strong["frame_start"] + rng.choice([0, rng.uniform(-8, 8)])}
    scene = {"noise_dbfs": -30, "clock_ppm": rng.uniform(-100, 100), "cells": [strong, weak]}
    return Input(cellsync.generate(scene, RATE, 0.02, seed=seed),
                 {key: weak[key] for key in ("id", "sfn")}, (strong["id"],))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=40, help="for each point")
    parser.add_argument("--only", default="", help="the cases whose name holds this")
    arguments = parser.parse_args()

    cases: dict[str, tuple[Trial, range]] = {
        "one block": (generated(0.02), range(-10, -4)),
        "four blocks": (generated(0.08), range(-14, -8)),
        "four, Case 3": (generated(0.08, fading="case3"), range(-12, -1, 2)),
        "four, at any offset": (generated(0.08, 700e3, scs_khz=15), range(-8, 1, 2)),
        "SIB1, 80 ms": (generated(0.08, wanted="cell_identity", scs_khz=15, sib1=1),
                        range(-6, 3, 2)),
        "under a neighbour": (neighbour, range(-40, -19, 4)),
    }
    if recordings.entries("ota_n78_pci0_a"):
        cases["one recorded block"] = (recorded(), range(-10, -4))

    rows, curves = [], {}
    for name, (trial, levels) in cases.items():
        if arguments.only in name:
            curve, wrong = sweep(trial, levels, arguments.trials)
            if trial is not neighbour:
                curves[name] = curve
            rows.append([name, *(f"{crossing(curve, share):.1f}" for share in (0.5, 0.9)), wrong])
    print_table("NR: the level in dB at which a share of the trials is decoded",
                ["Case", "50 %", "90 %", "Wrong cells"], rows)
    plot_curves("nr_depth", "NR: decoded", "SNR of a subcarrier (dB)", "share of trials", curves)


if __name__ == "__main__":
    main()
