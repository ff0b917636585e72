# SPDX-License-Identifier: GPL-3.0-or-later
"""What a narrow NR search loses by glancing: long random scenes, with and without revisit_s=0."""

import argparse
from collections import Counter
from typing import Any

import numpy as np
from gnuradio import cellsync

from common.report import print_table

RATE = 7.68e6
DURATION_S = 2.4
CARRIERS_HZ = (806.45e6, 2150.45e6, 3619.2e6)  # with 15 kHz, either spacing, and 30 kHz
Fields = dict[str, Any]


def random_scene(seed: int) -> Fields:
    """A steady cell, up to two others that come and go, and half of the time lost samples."""
    rng = np.random.default_rng(seed)
    hz = rng.choice(CARRIERS_HZ)
    shared = {"standard": "nr", "frequency_hz": hz, "frame_start": rng.uniform(0, 70000)}
    cells: list[Fields] = []
    for cell_id in rng.choice(1008, rng.integers(1, 4), replace=False):
        cell = {**shared, "id": int(cell_id), "cell_identity": int(cell_id), "power_dbfs": -20,
                "beams": rng.choice(4, rng.integers(1, 4), replace=False).tolist(),
                "ssb_period_ms": int(rng.choice([5, 10, 20, 20, 20, 20, 20, 40, 80, 160])),
                "load": rng.choice([0, 0.5]), "fading": str(rng.choice(["none", "flat", "case3"]))}
        if cells:
            cell["power_dbfs"] += rng.uniform(-12, 6)
            cell["frame_start"] += rng.choice([0, rng.uniform(0, 70000)])
            cell["first_seen_s"] = rng.uniform(0, 1.8)
            cell["last_seen_s"] = cell["first_seen_s"] + rng.choice([0.1, 0.6, DURATION_S])
        cells.append(cell)
    gaps = [[rng.uniform(0.3, 2.3), int(10 ** rng.uniform(0, 5))]] if rng.random() < 0.5 else []
    return {"cells": cells, "gaps": gaps, "noise_dbfs": rng.uniform(-35, -15),
            "clock_ppm": rng.uniform(-10, 10)}


def is_wrong(cell: Any, sent: Fields, scene: Fields) -> bool:
    return (any(cell.get(key, sent[key]) != sent[key]
                for key in ("frequency_hz", "ssb_period_ms", "cell_identity"))
            or not set(cell.beams) <= set(sent["beams"]) or cell.get("id_conflict", False)
            or abs(cell.get("clock_ppm", scene["clock_ppm"]) - scene["clock_ppm"]) > 3)


def count_cells(samples: Any, scene: Fields, revisit_s: float | None) -> Counter[str]:
    sent = {cell["id"]: cell for cell in scene["cells"]}
    counts: Counter[str] = Counter()
    for cell in cellsync.search(samples, RATE, scene["cells"][0]["frequency_hz"], standard="nr",
                                threads=1, max_offset_hz=50e3, revisit_s=revisit_s):
        if cell.id not in sent or is_wrong(cell, sent[cell.id], scene):
            counts["with a wrong field"] += 1
        if cell.id in sent:
            counts[kind_of(sent[cell.id])] += 1
            counts["with their operator"] += "mcc" in cell
    return counts


def kind_of(cell: Fields) -> str:
    stay_s = cell.get("last_seen_s", DURATION_S) - cell.get("first_seen_s", 0)
    return "on the air for 0.1 s" if stay_s < 0.2 else "on the air for 0.6 s or more"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenes", type=int, default=80)
    totals: list[Counter[str]] = [Counter(), Counter(), Counter()]
    for seed in range(parser.parse_args().scenes):
        scene = random_scene(seed)
        samples = cellsync.generate(scene, RATE, DURATION_S, scene["cells"][0]["frequency_hz"],
                                    seed=seed)
        totals[0].update(map(kind_of, scene["cells"]))
        totals[1].update(count_cells(samples, scene, None))
        totals[2].update(count_cells(samples, scene, 0))
    rows = [*sorted(totals[0]), "with their operator", "with a wrong field"]
    print_table("NR: the cells of narrow searches", ["Cells", "Sent", "Found", "With revisit_s=0"],
                [[row, totals[0].get(row, ""), totals[1][row], totals[2][row]] for row in rows])


if __name__ == "__main__":
    main()
