# SPDX-License-Identifier: GPL-3.0-or-later
"""CPU time of an NB-IoT search of a whole array, with one thread."""

import time

from gnuradio import cellsync

from common.report import print_table
from common.timing import processor

SITE = [{"standard": "nbiot", "id": 300 + sector, "offset_hz": 143e3, "ports": 2,
         "power_dbfs": -20 - 6 * sector} for sector in range(3)]
CASES = [("noise", 2.4e6, 2, []), ("one cell", 2.4e6, 2, SITE[:1]),
         ("three sectors", 2.4e6, 2, SITE), ("noise", 20e6, 0.5, [])]


def row(name: str, rate: float, duration_s: float, cells: object) -> list[object]:
    samples = cellsync.generate({"noise_dbfs": -25, "clock_ppm": 60, "cells": cells}, rate,
                                duration_s)
    times_s = []
    for _ in range(3):
        started_s = time.process_time()
        found = cellsync.search(samples, rate, standard="nbiot", threads=1)
        times_s.append(time.process_time() - started_s)
    return [name, rate / 1e6, len(found), f"{min(times_s) / duration_s:.3f}"]


if __name__ == "__main__":
    print_table(f"NB-IoT, the whole input, on {processor()}",
                ["Input", "MS/s", "Cells", "CPU s per s"], [row(*case) for case in CASES])
