# SPDX-License-Identifier: GPL-3.0-or-later
"""Retunes a dongle as a slider would, and prints what a searcher and a chain have listed."""

import json
import time

from gnuradio import cellsync, gr, soapy

RATE = 1.92e6

radio = soapy.source("driver=rtlsdr", "fc32", 1, "", "", [""], [""])
radio.set_sample_rate(0, RATE)
radio.set_frequency(0, 806e6)
search = cellsync.lte_cell_search(RATE, 806e6, max_offset_hz=5e3)
front, last = cellsync.front_end(RATE, center_hz=806e6), cellsync.lte_pilot_verifier()
graph = gr.top_block()
graph.connect(radio, search)
graph.connect(radio, front, cellsync.pss_correlator(5e3, 0), cellsync.ssch_pair_detector(), last)
graph.start()
for center_hz in (806e6, 796e6, 816e6):
    radio.set_frequency(0, center_hz)
    for block in (search, front):
        block.set_center_hz(center_hz)
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline and not all(
            center_hz in (cell.get("frequency_hz") for cell in block.cells())
            for block in (search, last)):
        time.sleep(0.05)
graph.stop()
graph.wait()
print(json.dumps([sorted([cell.id, cell.frequency_hz / 1e6] for cell in block.cells())
                  for block in (search, last)]))
