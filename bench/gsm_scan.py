# SPDX-License-Identifier: GPL-3.0-or-later
"""A scan of GSM 900 on the stand-in dongle, whose crystal is 90 ppm off."""

import json
import subprocess
import tempfile
import time
from typing import Any

from common.dongle import Dongle
from common.report import print_table

PPM = 90
CHANNELS_MHZ = {975: 925.2, 1023: 934.8, 30: 941.0, 31: 941.2, 93: 953.6, 124: 959.8}
LOOP_S = 16 * 51 * 0.06 / 13  # whole turns of the BCCH


def scan(folder: str, channels: list[int], *flags: str) -> tuple[list[dict[str, Any]], float]:
    """The cells, and the seconds by the clock. Each cell's identity is its channel."""
    dongle = Dongle(folder)
    for channel in channels:
        cell = {"standard": "gsm", "id": channel % 64, "cell_identity": channel}
        dongle.send(CHANNELS_MHZ[channel] * 1e6, cell, rate=650e3, loop_s=LOOP_S,
                    power_dbfs=-32 if channel == 31 else -20)
    started = time.perf_counter()
    done = subprocess.run(["cellsync", "scan", "--device", "driver=rtlsdr", "--json", *flags],
                          env=dongle.environment(ppm=PPM), capture_output=True, text=True)
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    return [json.loads(line) for line in done.stdout.splitlines()], time.perf_counter() - started


def main() -> None:
    rows = []
    airs: list[list[int]] = [[], [30], list(CHANNELS_MHZ)]
    for channels in airs:
        with tempfile.TemporaryDirectory() as folder:
            cells, wall_s = scan(folder, channels, "--band", "gsm:900", "--threads", "1")
        right = [cell for cell in cells if cell.get("channel", -1) == cell.get("cell_identity")]
        errors = [abs(cell["clock_ppm"] - PPM) for cell in right]
        rows.append([len(channels), len(right), len(cells) - len(right), f"{wall_s:.1f}",
                     f"{max(errors):.3f}" if errors else "-"])
    print_table("cellsync scan --band gsm:900",
                ["cells", "with channel and SI3", "others", "seconds", "worst error, ppm"], rows)


if __name__ == "__main__":
    main()
