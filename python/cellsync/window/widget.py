# SPDX-License-Identifier: GPL-3.0-or-later
"""The widget of cell_window."""

from collections.abc import Callable
from typing import Any

from PyQt5 import QtCore, QtWidgets

from ..cell import Cell
from ..table_widget import REFRESH_MS, TableWidget
from .history import View
from .plots import Levels, Waterfall


class WindowWidget(QtWidgets.QSplitter):
    """The waterfall and the levels side by side, above the table."""

    def __init__(self, cells: Callable[[], list[Cell]], status: Callable[[], dict[str, Any]],
                 view: Callable[[], View]) -> None:
        super().__init__(QtCore.Qt.Orientation.Vertical)
        self._view = view
        self.waterfall = Waterfall(view())
        self.levels = Levels(view())
        self.cells = TableWidget(cells, status)
        plots = QtWidgets.QSplitter()
        for splitter, parts in ((plots, (self.waterfall, self.levels)),
                                (self, (plots, self.cells))):
            for part in parts:
                splitter.addWidget(part)
            splitter.setSizes([6500, 3500])
        timer = QtCore.QTimer(self)
        timer.timeout.connect(self.redraw)
        timer.start(REFRESH_MS)

    def redraw(self) -> None:
        view = self._view()
        for plot in (self.waterfall, self.levels):
            plot.view = view
            plot.update()
