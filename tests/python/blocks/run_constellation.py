# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a generated constellation flowgraph, and prints its cells and its error vector.

Usage: run_constellation.py MODULE [SCREENSHOT]
"""

import importlib
import sys
import time

import numpy as np
from gnuradio import blocks, cellsync
from PyQt5 import QtWidgets

SYMBOLS = 150000

sys.path.insert(0, ".")
application = QtWidgets.QApplication([])
window = getattr(importlib.import_module(sys.argv[1]), sys.argv[1])()
sink = blocks.vector_sink_c()
window.connect(window.phase, sink)
window.resize(1000, 680)
window.start()
window.show()
while sink.nitems_read(0) < SYMBOLS:
    application.processEvents()
    time.sleep(0.05)
if sys.argv[2:]:
    window.grab().save(sys.argv[2])
window.stop()
window.wait()

symbols = np.array(sink.data()[5000:SYMBOLS])
nearest = (np.sign(symbols.real) + 1j * np.sign(symbols.imag)) / np.sqrt(2)
print(cellsync.table(window.table.cells()))
print(np.sqrt(np.mean(np.abs(symbols - nearest) ** 2)))
