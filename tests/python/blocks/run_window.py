# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a generated Qt flowgraph until its scan is over, and prints its table's cells.

Usage: run_window.py MODULE [SCREENSHOT]
"""

import importlib
import sys
import time

from gnuradio import cellsync
from PyQt5 import QtGui, QtWidgets

sys.path.insert(0, ".")
application = QtWidgets.QApplication([])
application.setFont(QtGui.QFont("DejaVu Sans", 9))
window = getattr(importlib.import_module(sys.argv[1]), sys.argv[1])()
window.resize(1360, 680)
window.start()
window.show()


def run_while(condition):
    while condition():
        application.processEvents()
        time.sleep(0.05)


run_while(lambda: window.table.status().get("state") not in ("complete", "no service"))
if sys.argv[2:]:
    settled = time.monotonic() + 20
    run_while(lambda: time.monotonic() < settled)
    window.grab().save(sys.argv[2])
window.stop()
window.wait()
print(cellsync.table(window.table.cells()))
