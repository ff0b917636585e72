# SPDX-License-Identifier: GPL-3.0-or-later
"""Short scenes with aliases, gaps and bad crystals, and what a search gets wrong in them."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import cellsync

Scene = dict[str, Any]

LARGEST_CLOCK_ERROR_PPM = 10


@dataclass(frozen=True)
class Air:
    """Where a standard's cells are put, and the receiver that they are searched with."""
    narrow_rate: float  # for one carrier
    wide_rate: float  # for two; no multiple of the raster
    width_hz: float
    duration_s: float
    carriers_hz: tuple[float, ...] = (942.4e6, 1842.4e6)
    step_hz: float = 200e3


USUAL_AIR = Air(1.92e6, 3.84e6, 1.4e6, 0.08)
AIRS = {
    "wcdma": Air(7.68e6, 10.24e6, 4.2e6, 0.04, (942.4e6, 2140e6)),
    "tdscdma": Air(2.56e6, 3.84e6, 1.6e6, 0.08, (1900e6, 2350e6)),
    "nr": Air(5.76e6, 10.24e6, 4.2e6, 0.04, (942.15e6, 1842.15e6), 1.2e6),
    "gsm": Air(0.64e6, 1.28e6, 0.4e6, 0.12),
    "nbiot": Air(0.64e6, 1.28e6, 0.4e6, 0.16),
}


def real_standards() -> dict[str, Air]:
    """Those of this build."""
    return {each.name: AIRS.get(each.name, USUAL_AIR)
            for each in cellsync.cellsync_python._standards()
            if each.name != "ofdm"}


@dataclass
class Trial:
    standard: str
    scene: Scene
    rate: float
    center_hz: float
    duration_s: float
    options: dict[str, float]
    seed: int
    needs_neighbour: bool  # its alias falls on the raster


def random_trial(standard: str, seed: int) -> Trial:
    """A cell in the band, an alias, or both; through a crystal that may be beyond the limit of
    the search; and half of the time with up to three gaps.

    Each alias leaves a trace: it falls off the raster, or shows another crystal than its
    neighbour. One that leaves none cannot be told from a carrier by any receiver.
    """
    rng = np.random.default_rng(seed)
    air = real_standards()[standard]
    carrier_hz = float(rng.choice(air.carriers_hz))
    clock_ppm = rng.uniform(-120, 120) * (2 if rng.random() < 0.15 else 1)
    options = {"max_clock_ppm": 20.0} if rng.random() < 0.15 else {}
    kind = rng.random()
    has_direct, has_alias = kind < 0.85, kind >= 0.5
    rate = air.wide_rate if has_alias else air.narrow_rate
    if has_direct and has_alias and abs(clock_ppm) * rate / carrier_hz > 0.3:
        rate = air.step_hz * np.ceil(rate / air.step_hz)

    def cell(cell_id: int, frequency_hz: float, power_dbfs: float) -> Scene:
        return {"standard": standard, "id": cell_id, "frequency_hz": frequency_hz,
                "power_dbfs": power_dbfs, "frame_start": rng.uniform(0, 0.01 * rate),
                "fading": str(rng.choice(["none", "case1", "case3"], p=(0.7, 0.15, 0.15)))}

    scene: Scene = {"clock_ppm": clock_ppm, "noise_dbfs": rng.uniform(-45, -20), "cells": []}
    center_hz = carrier_hz / (1 + clock_ppm * 1e-6) + rng.uniform(-20e3, 20e3)
    if has_direct:
        scene["cells"].append(cell(5, carrier_hz, -20))
    if has_alias:
        side, room_hz = rng.choice([-1, 1]), rate / 2 - air.width_hz / 2
        if has_direct:  # one in each half of the band
            center_hz += side * room_hz
        appears_hz = side * room_hz * rng.uniform(0.8 if has_direct else -0.5, 1)
        steps = round((center_hz + appears_hz - side * rate - carrier_hz) / air.step_hz)
        scene["cells"].append(cell(6, carrier_hz + steps * air.step_hz, rng.uniform(-20, -5)))
        scene["filter_order"] = int(rng.integers(1, 4))
    else:
        options["max_offset_hz"] = 30e3
    if rng.random() < 0.5:
        scene["gaps"] = [[time_s, round((0.01 * rate) ** rng.random())]
                         for time_s in sorted(rng.uniform(0, air.duration_s, rng.integers(1, 4)))]
    return Trial(standard, scene, rate, center_hz, air.duration_s, options, seed,
                 rate % air.step_hz == 0)


def outcome(trial: Trial) -> Counter[str]:
    """Counts cells by what became of them. The keys that begin with "wrong" are faults."""
    samples = cellsync.generate(trial.scene, trial.rate, trial.duration_s, trial.center_hz,
                                seed=trial.seed)
    cells = cellsync.search(samples, trial.rate, trial.center_hz, standard=trial.standard,
                            **trial.options)
    counts = Counter(sent=len(trial.scene["cells"]))
    unseen = {each["id"]: each["frequency_hz"] for each in trial.scene["cells"]}
    for cell in cells:
        faults = []
        if (sent_hz := unseen.pop(cell.id, None)) is None:
            faults.append("wrong cell")
        elif cell.id == 5 and "aliased" in cell:
            faults.append("wrong channel")
        elif "frequency_hz" not in cell:
            counts["no channel"] += 1
        elif cell.id == 6 and trial.needs_neighbour and len(cells) == 1:
            counts["no trace"] += 1  # the neighbour that would show it was not found
        elif abs(cell.frequency_hz - sent_hz) > 1:
            faults.append("wrong channel")
        else:
            counts["right alias" if "aliased" in cell else "right channel"] += 1
        if abs(cell.get("clock_ppm", np.nan) - trial.scene["clock_ppm"]) > LARGEST_CLOCK_ERROR_PPM:
            faults.append("wrong clock")
        if faults:
            print(f"{', '.join(faults)}: {dict(cell)} in {trial}")
        counts.update(faults)
    return counts
