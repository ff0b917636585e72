# SPDX-License-Identifier: GPL-3.0-or-later
"""The stand-in for an RTL-SDR (tests/dongle), under Debian's real driver."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

from .recordings import FOLDER, Entry

BUILD = Path(os.environ.get("CELLSYNC_BUILD_DIR", Path(__file__).resolve().parents[2] / "build"))


class Dongle:
    """Put signals on its air, and run a program with `env=dongle.environment()`. That program
    sees no SoapySDR module but the RTL-SDR's, and never touches USB."""

    def __init__(self, folder: Path | str = ".") -> None:
        self._folder = Path(folder).resolve() / "dongle"
        self._air: list[str] = []
        self._library = BUILD / "dongle" / "librtlsdr_standin.so"
        modules = sorted(Path("/usr/lib").glob("*/SoapySDR/modules*/librtlsdrSupport.so"))
        if not modules or not self._library.exists():
            raise FileNotFoundError("install soapysdr0.8-module-rtlsdr, and build rtlsdr_standin")
        (self._folder / "modules").mkdir(parents=True)
        (self._folder / "modules" / modules[0].name).symlink_to(modules[0])

    def play(self, entry: Entry, center_hz: float | None = None, clock_ppm: float = 0,
             power_dbfs: float = -20) -> None:
        """A recording of the manifest, in 8 bits. `clock_ppm` is that of the radio that made it."""
        center_hz = center_hz or entry["center"]
        # That error moved the carrier by a share of the frequency that it was recorded at.
        center_hz += 1e-6 * clock_ppm * (entry["center"] - center_hz)
        self._air.append(f"{center_hz},{FOLDER / entry['file']},{entry['rate']},{clock_ppm},"
                         f"{power_dbfs}")

    def send(self, center_hz: float, *cells: dict[str, Any], rate: float = 1.92e6,
             loop_s: float = 0.08, power_dbfs: float = -20) -> None:
        """Cells of a scene, by default on `center_hz`. `power_dbfs` is that of them all."""
        name = self._folder / f"air{len(self._air)}"
        scene = {"cells": [{"frequency_hz": center_hz, **cell} for cell in cells]}
        subprocess.run(["cellsync", "generate", json.dumps(scene), "--rate", str(rate), "--center",
                        str(center_hz), "--duration", str(loop_s), "--format", "cu8", "-o", name],
                       check=True, capture_output=True)
        self._air.append(f"{center_hz},{name}.sigmf-data,{rate},0,{power_dbfs}")

    def environment(self, **settings: object) -> dict[str, str]:
        """Settings are the stand-in's, such as ppm=40, latency_ms=60 or state="busy"."""
        settings = {"recordings": ";".join(self._air), "counts": self._folder / "counts.json",
                    **settings}
        return {**os.environ, "LD_PRELOAD": str(self._library),
                "SOAPY_SDR_ROOT": str(self._folder),
                "SOAPY_SDR_PLUGIN_PATH": str(self._folder / "modules"),
                **{f"RTLSDR_STANDIN_{name.upper()}": str(value)
                   for name, value in settings.items()}}

    def counts(self) -> dict[str, float]:
        """Of the last run: samples `delivered` and `dropped`, `retunes`, its own `cpu_s`, ..."""
        counts: dict[str, float] = json.loads((self._folder / "counts.json").read_text())
        return counts
