#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the cells in a NumPy array, without a flowgraph."""

from gnuradio import cellsync

scene = {
    "clock_ppm": -40,
    "noise_dbfs": -15,
    "cells": [{"standard": "lte", "id": 301, "frequency_hz": 1815.3e6, "n_rb": 100}],
}
samples = cellsync.generate(scene, sample_rate=2.4e6, duration_s=0.08, center_hz=1815.3e6)

for cell in cellsync.search(samples, sample_rate=2.4e6, center_hz=1815.3e6):
    print(f"{cell.standard} {cell.id} on channel {cell.channel}, {cell.clock_ppm:+.1f} ppm")
