# SPDX-License-Identifier: GPL-3.0-or-later
"""The CPU time of NR's searches, and the radio time of a scan of band n78."""

import argparse
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from gnuradio import cellsync

from common.report import print_table
from common.timing import cost_of

RATE = 15.36e6
SSB_HZ = 3619.2e6
DURATION_S = 10.24
LOOP_S = 0.32  # is generated, and then repeated
CELL: dict[str, Any] = {"standard": "nr", "id": 500, "frequency_hz": SSB_HZ, "beams": [0, 1, 2, 3]}

SEARCHES: dict[str, list[object]] = {
    "within 50 kHz of the centre": ["--center", SSB_HZ, "--max-offset", "50k"],
    "the same with --revisit 0": ["--center", SSB_HZ, "--max-offset", "50k", "--revisit", 0],
    "the same without the centre frequency": ["--max-offset", "50k"],
    "all of the input, with the centre and --ppm": ["--center", SSB_HZ, "--ppm", "0"],
    "all of the input, with nothing known": [],
}


def time_searches(folder: Path) -> None:
    paths = []
    for name, cells in (("cell", [CELL]), ("noise", [])):
        samples = cellsync.generate({"noise_dbfs": -25, "cells": cells}, RATE, LOOP_S, SSB_HZ)
        paths.append(folder / f"{name}.ci16")
        paths[-1].write_bytes((samples.view("f4") * 32767).astype("<i2").tobytes()
                              * round(DURATION_S / LOOP_S))

    def cpu_share(path: Path, *words: object) -> str:
        cost = cost_of("cellsync", "search", path, "--format", "ci16", "--rate", RATE,
                       "--standard", "nr", "--threads", 1, *words, repeats=5)
        return f"{1e3 * cost.cpu_s / DURATION_S:.0f}"
    print_table("NR at 15.36 MS/s: milliseconds of CPU for each second, on one thread",
                ["Search", "One cell", "Noise"],
                [[name, *(cpu_share(path, *words) for path in paths)]
                 for name, words in SEARCHES.items()])


def time_scan(folder: Path) -> None:
    cells = [{**CELL, "id": 10 * n, "frequency_hz": hz, "ssb_period_ms": period_ms}
             for n, (hz, period_ms) in enumerate([(3351.36e6, 20), (SSB_HZ, 20),
                                                  (3748.8e6, 160)])]
    scene = folder / "n78.json"
    scene.write_text(json.dumps({"clock_ppm": 15, "noise_dbfs": -25, "max_rate": 30.72e6,
                                 "cells": cells}))
    done = subprocess.run(["cellsync", "scan", "--device", f"driver=cellsync_sim,scene={scene}",
                           "--band", "nr:78", "--json"], capture_output=True, text=True, check=True)
    named = [cell for cell in map(json.loads, done.stdout.splitlines()) if "mcc" in cell]
    print_table("NR: a scan of band n78 on the simulated radio, at 30.72 MS/s",
                ["Cells", "With their operator", "Radio time (s)"],
                [[len(cells), len(named), *re.findall(r"([\d.]+) s of radio time", done.stderr)]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["search", "scan"])
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder:
        if only != "scan":
            time_searches(Path(folder))
        if only != "search":
            time_scan(Path(folder))


if __name__ == "__main__":
    main()
