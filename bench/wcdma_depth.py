# SPDX-License-Identifier: GPL-3.0-or-later
"""How weak a W-CDMA cell may be: in noise, in fading, and under another cell."""

import argparse
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import cellsync

from common.recordings import Samples, noise
from common.report import Curve, crossing, plot_curves, print_table

RATE = 7.68e6
DURATION_S = 0.1
FRAME = 76800
PILOT_SHARE = 0.1


@dataclass(frozen=True)
class Condition:
    label: str
    max_offset_hz: float
    fading: str
    levels_db: tuple[float, ...]


CONDITIONS = (
    Condition("AWGN, 3 kHz", 3e3, "none", (-26, -24, -23, -22, -21, -20, -18, -16)),
    Condition("AWGN, 150 kHz", 150e3, "none", (-24, -23, -22, -21, -20, -18, -16)),
    Condition("Case 1, 150 kHz", 150e3, "case1", (-26, -23, -20, -17, -14, -11)),
    Condition("Case 3, 150 kHz", 150e3, "case3", (-22, -20, -18, -17, -16, -14)),
)
UNDER_DB = (9, 12, 14, 16, 18, 22, 26, 28, 30, 34, 38, 42, 46)


def random_cell(rng: np.random.Generator, **fields: Any) -> dict[str, Any]:
    return {"standard": "wcdma", "id": int(rng.integers(512)), "sfn": int(rng.integers(4096)),
            "frame_start": rng.uniform(0, FRAME), "power_dbfs": 0, **fields}


def render(cell: dict[str, Any], seed: int) -> Samples:
    samples: Samples = cellsync.generate({"cells": [cell]}, RATE, DURATION_S, seed=seed)
    return samples


class Tally:
    """The shares of trials in which one cell was found and decoded, and any wrong cells."""

    def __init__(self, trials: int) -> None:
        self.share = 1 / trials
        self.found: dict[float, float] = {}
        self.decoded: dict[float, float] = {}
        self.wrong = 0

    def add(self, level_db: float, samples: Samples, max_offset_hz: float,
            on_air: list[dict[str, Any]]) -> None:
        wanted = on_air[0]
        self.found.setdefault(level_db, 0)
        self.decoded.setdefault(level_db, 0)
        for cell in cellsync.search(samples, RATE, standard="wcdma", max_offset_hz=max_offset_hz):
            frames = (cell.frame_start - wanted["frame_start"]) / FRAME
            sfn = (wanted["sfn"] + round(frames)) % 4096
            if (cell.id == wanted["id"] and abs(frames - round(frames)) < 2e-4
                    and abs(cell.offset_hz - wanted["offset_hz"]) < 500
                    and cell.get("sfn", sfn) == sfn):
                self.found[level_db] += self.share
                self.decoded[level_db] += self.share * (cell.status == "decoded")
            elif all(cell.id != other["id"] for other in on_air[1:]):
                self.wrong += 1


def in_noise(condition: Condition, trials: int) -> Tally:
    tally = Tally(trials)
    for seed in range(trials):
        rng = np.random.default_rng(seed)
        cell = random_cell(rng, load=1, sch_db=-10, fading=condition.fading,
                           offset_hz=rng.uniform(-1, 1) * condition.max_offset_hz,
                           clock_ppm=rng.uniform(-70, 70))
        signal = render(cell, seed)
        background = noise(len(signal), seed)
        for ecio_db in condition.levels_db:
            # Half of the noise passes the matched filter.
            noise_power = 2 * (PILOT_SHARE / 10 ** (ecio_db / 10) - 1)
            tally.add(ecio_db, signal + background * noise_power ** 0.5,
                      condition.max_offset_hz, [cell])
    return tally


def under_a_cell(load: float, is_sector: bool, trials: int) -> Tally:
    tally = Tally(trials)
    for seed in range(trials):
        rng = np.random.default_rng(seed)
        strong = random_cell(rng, load=load, offset_hz=rng.uniform(-3e3, 3e3))
        weak = random_cell(rng, offset_hz=strong["offset_hz"])
        weak["id"] = (strong["id"] + int(rng.integers(1, 512))) % 512
        if is_sector:
            weak["frame_start"] = strong["frame_start"] + 512 * int(rng.integers(1, 10))
        signal = render(weak, seed + trials)
        background = render(strong, seed) + noise(len(signal), seed) * 0.01
        for under_db in UNDER_DB:
            tally.add(-under_db, background + signal * 10 ** (-under_db / 20), 3e3, [weak, strong])
    return tally


def report(title: str, tallies: dict[str, Tally]) -> None:
    def levels(curve: Curve) -> list[str]:
        return [f"{crossing(curve, share):.1f}" for share in (0.5, 0.9)]
    print_table(title,
                ["", "found 50 %", "found 90 %", "decoded 50 %", "decoded 90 %", "wrong cells"],
                [[label, *levels(tally.found), *levels(tally.decoded), tally.wrong]
                 for label, tally in tallies.items()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=60, help="per point; a third for neighbours")
    trials = parser.parse_args().trials

    alone = {condition.label: in_noise(condition, trials) for condition in CONDITIONS}
    report("A blind search of 100 ms: Ec/Io of CPICH and SCH, dB", alone)
    print_table("Found at -20 dB", list(alone),
                [[f"{100 * tally.found[-20]:.0f} %" for tally in alone.values()]])
    plot_curves("wcdma_depth", "W-CDMA, a blind search of 100 ms", "Ec/Io of CPICH and SCH (dB)",
                "Share found", {label: tally.found for label, tally in alone.items()})

    fewer = max(1, trials // 3)
    report("A second cell: its level against the first, dB",
           {"Neighbour of a half-loaded cell": under_a_cell(0.5, False, fewer),
            "Sector of a half-loaded cell": under_a_cell(0.5, True, fewer),
            "Neighbour of an idle cell": under_a_cell(0, False, fewer)})


if __name__ == "__main__":
    main()
