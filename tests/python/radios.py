# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenes for the simulated radio, and scans of them."""

import json
from pathlib import Path

from support import run


def lte(id, mhz, **fields):
    return {"standard": "lte", "id": id, "frequency_hz": mhz * 1e6, **fields}


def radio_arguments(*cells, quirks="", **scene):
    """A noisy radio of 2.4 MS/s with 83 ppm of error, unless the scene says otherwise."""
    Path("scene.json").write_text(json.dumps(
        {"clock_ppm": 83, "noise_dbfs": -28, "dc_dbfs": -20, "max_rate": 2.4e6,
         "cells": cells, **scene}))
    return "scene=scene.json" + (quirks and f",{quirks}")


def scan_words(arguments, words):
    return ["scan", "--device", f"driver=cellsync_sim,{arguments}", "--json", "--threads", "1",
            *words.split()]


def cells_in(output):
    return [json.loads(line) for line in output.splitlines()]


def scan(arguments, words, status=0):
    """The cells, and what was said on stderr."""
    done = run(*scan_words(arguments, words))
    assert done.returncode == status, done.stderr
    return cells_in(done.stdout), done.stderr


def channels(cells):
    return sorted((cell["id"], cell.get("channel")) for cell in cells)
