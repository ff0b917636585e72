# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenes for the simulated radio, and scans of them."""

import json
import re
import time
from pathlib import Path

from gnuradio import soapy

from support import run

RATE = 2.4e6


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


def radio_time_s(said):
    return float(re.search(r"([\d.]+) s of radio time", said)[1])


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def soapy_radio(arguments):
    radio = soapy.source("driver=cellsync_sim", "fc32", 1, arguments, "", [""], [""])
    radio.set_sample_rate(0, RATE)
    radio.set_frequency(0, 800.5e6)
    return radio
