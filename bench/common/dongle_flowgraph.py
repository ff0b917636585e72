# SPDX-License-Identifier: GPL-3.0-or-later
"""Scans with search_controller and gr-soapy, and prints what came of it as JSON.

Usage, in the environment of a Dongle: dongle_flowgraph.py FROM_HZ TO_HZ
"""

import json
import os
import sys
import time

import pmt
from gnuradio import blocks, cellsync, gr, soapy

RATE = 2.4e6


def main() -> None:
    radio = soapy.source("driver=rtlsdr", "fc32", 1, "", "", [""], [""])
    radio.set_sample_rate(0, RATE)
    radio.set_frequency(0, 806e6)
    controller = cellsync.search_controller(
        sample_rate=RATE, from_hz=float(sys.argv[1]), to_hz=float(sys.argv[2]), standard="lte",
        settle_s=0.02, stay=False)
    sent = blocks.message_debug()
    graph = gr.top_block()
    graph.connect(radio, controller)
    graph.msg_connect(controller, "command", radio, "cmd")
    graph.msg_connect(controller, "status", sent, "store")
    started = time.monotonic()
    graph.run()
    statuses = [pmt.to_python(sent.get_message(index)) for index in range(sent.num_messages())]
    print(json.dumps({
        "state": controller.state(), "cells": controller.cells(),
        "wall_s": time.monotonic() - started,
        "listened_hz": [each["center_hz"] for each in statuses if each["state"] == "listening"]}))


if __name__ == "__main__":
    if "rtlsdr_standin" not in os.environ.get("LD_PRELOAD", ""):
        sys.exit(__doc__)
    main()
