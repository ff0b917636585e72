# SPDX-License-Identifier: GPL-3.0-or-later
"""CPU time of a GSM search of the whole input, with one thread."""

import json
import subprocess
import tempfile
from pathlib import Path

from common.report import print_table
from common.timing import cost_of

CENTER_HZ = 945e6


def beacons(count: int) -> list[dict[str, object]]:
    """On neighbouring channels, every other one 12 dB down."""
    return [{"standard": "gsm", "id": 5 * index, "power_dbfs": -20 - 12 * (index % 2),
             "frequency_hz": CENTER_HZ + 200e3 * (index - count // 2),
             "frame_start": 777 * index, "frame_number": 1001 * index} for index in range(count)]


def main() -> None:
    cases = [("1 beacon", 2.4e6, 2, beacons(1)), ("3 beacons", 2.4e6, 2, beacons(3)),
             ("11 beacons", 2.4e6, 2, beacons(11)), ("1 beacon", 20e6, 1, beacons(1))]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, rate, duration_s, cells in cases:
            scene = json.dumps({"noise_dbfs": -35, "clock_ppm": 40, "cells": cells})
            path = Path(folder) / "air"
            subprocess.run(["cellsync", "generate", scene, "--rate", str(rate), "--format", "cu8",
                            "--center", str(CENTER_HZ), "--duration", str(duration_s),
                            "-o", path, "--force"], check=True)
            cost = cost_of("cellsync", "search", f"{path}.sigmf-meta", "--standard", "gsm",
                           "--threads", 1)
            rows.append([name, rate / 1e6, f"{cost.cpu_s / duration_s:.3f}", round(cost.peak_mb)])
    print_table("GSM, every channel", ["input", "MS/s", "CPU s per s", "MB"], rows)


if __name__ == "__main__":
    main()
