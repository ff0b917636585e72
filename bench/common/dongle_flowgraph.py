# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a flowgraph on gr-soapy's RTL-SDR source, and prints what came of it as JSON.

Usage, in the environment of a Dongle:
    dongle_flowgraph.py scan FROM_HZ TO_HZ     search_controller sweeps that range
    dongle_flowgraph.py retune HZ HZ...        a searcher is retuned once it has a cell there
    dongle_flowgraph.py window FILE.py         what grcc has made of a live example, for a round
"""

import json
import os
import runpy
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pmt
from gnuradio import blocks, cellsync, gr, soapy

RATE = 2.4e6
Report = dict[str, Any]


def wait_until(condition: Callable[[], bool], pause: Callable[[], None] = lambda: None) -> None:
    deadline = time.monotonic() + 200
    while not condition() and time.monotonic() < deadline:
        pause()
        time.sleep(0.02)


def radio_at(center_hz: float) -> Any:
    radio = soapy.source("driver=rtlsdr", "fc32", 1, "", "", [""], [""])
    radio.set_sample_rate(0, RATE)
    radio.set_frequency(0, center_hz)
    return radio


def scan(from_hz: str, to_hz: str) -> Report:
    radio = radio_at(806e6)
    controller = cellsync.search_controller(sample_rate=RATE, from_hz=float(from_hz),
                                            to_hz=float(to_hz), standard="lte", settle_s=0.02,
                                            stay=False)
    sent = blocks.message_debug()
    graph = gr.top_block()
    graph.connect(radio, controller)
    graph.msg_connect(controller, "command", radio, "cmd")
    graph.msg_connect(controller, "status", sent, "store")
    graph.run()
    statuses = [pmt.to_python(sent.get_message(index)) for index in range(sent.num_messages())]
    return {"state": controller.state(), "cells": controller.cells(),
            "listened_hz": [each["center_hz"] for each in statuses if each["state"] == "listening"]}


def retune(*places: str) -> Report:
    radio = radio_at(float(places[0]))
    search = cellsync.lte_cell_search(sample_rate=RATE, center_hz=float(places[0]))
    graph = gr.top_block()
    graph.connect(radio, search)
    graph.start()
    for center_hz in map(float, places):
        since_s = max((cell.last_seen_s for cell in search.cells()), default=0)
        radio.set_frequency(0, center_hz)
        search.set_center_hz(center_hz)
        wait_until(lambda: any(cell.last_seen_s > since_s + 0.6 and
                               cell.get("frequency_hz") == center_hz for cell in search.cells()))
    graph.stop()
    graph.wait()
    return {"cells": search.cells()}


def window(script: str) -> Report:
    from PyQt5 import QtWidgets
    application = QtWidgets.QApplication([])
    graph = runpy.run_path(script)[Path(script).stem]()
    graph.start()
    graph.show()
    wait_until(lambda: graph.controller.state() in ("complete", "no service"),
               application.processEvents)
    cells = graph.controller.cells()
    graph.stop()
    graph.wait()
    return {"cells": cells}


if __name__ == "__main__":
    kinds: dict[str, Callable[..., Report]] = {"scan": scan, "retune": retune, "window": window}
    if "rtlsdr_standin" not in os.environ.get("LD_PRELOAD", "") or len(sys.argv) < 3:
        sys.exit(__doc__)
    print(json.dumps(kinds[sys.argv[1]](*sys.argv[2:])))
