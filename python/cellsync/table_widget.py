# SPDX-License-Identifier: GPL-3.0-or-later
"""The widget of cell_table."""

from collections.abc import Callable
from typing import Any

from PyQt5 import QtCore, QtWidgets

from .cell import Cell
from .cellsync_python import _standards

REFRESH_MS = 250

# Field, title, and for a measure its unit and decimals.
COLUMNS: list[tuple[str, str, tuple[float, int] | None]] = [
    ("standard", "Standard", None), ("id", "Id", None), ("status", "Status", None),
    ("frequency_hz", "MHz", (1e6, 1)), ("band", "Band", None), ("channel", "Channel", None),
    ("power_dbfs", "dBFS", (1, 1)), ("snr_db", "SNR dB", (1, 1)),
    ("mcc", "MCC", None), ("mnc", "MNC", None),
    ("area_code", "Area", None), ("cell_identity", "Identity", None),
    *((name, title, (1, 1) if "_db" in name else None) for name, title in
      dict(field for standard in _standards() for field in standard.fields).items() if title),
    ("offset_hz", "Offset kHz", (1e3, 1)),
    ("clock_ppm", "ppm", (1, 1)), ("last_seen_s", "Last seen s", (1, 1)),
]


def _status_text(count: int, status: dict[str, Any]) -> str:
    parts = [f"{count} cell" + "s" * (count != 1)]
    if status:
        parts += [f"{status['state']}, at {status['center_hz'] / 1e6:.1f} MHz",
                  f"{status['swept']:.0%} swept"]
    if "clock_ppm" in status:
        parts.append(f"crystal error {status['clock_ppm']:+.1f} ppm")
    return "  |  ".join(parts)


class TableWidget(QtWidgets.QWidget):
    """It polls, because messages come on a thread that must not touch Qt. A click on a
    title sorts by that column, and a column that no cell fills is hidden."""

    def __init__(self, cells: Callable[[], list[Cell]],
                 status: Callable[[], dict[str, Any]]) -> None:
        super().__init__()
        self._cells = cells
        self._status = status
        self.table = QtWidgets.QTableWidget(0, len(COLUMNS))
        self.table.setHorizontalHeaderLabels([title for _, title, _ in COLUMNS])
        self.table.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        self.table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
        self.table.setAlternatingRowColors(True)
        self.table.verticalHeader().hide()
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        header.setSortIndicatorShown(True)
        header.setSortIndicator([field for field, _, _ in COLUMNS].index("power_dbfs"),
                                QtCore.Qt.SortOrder.DescendingOrder)
        header.sortIndicatorChanged.connect(self.refresh)
        self.summary = QtWidgets.QLabel()
        self.summary.setTextFormat(QtCore.Qt.TextFormat.PlainText)

        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self.table)
        layout.addWidget(self.summary)
        timer = QtCore.QTimer(self)
        timer.timeout.connect(self.refresh)
        timer.start(REFRESH_MS)
        self.refresh()

    def refresh(self) -> None:
        header = self.table.horizontalHeader()
        key = COLUMNS[header.sortIndicatorSection()][0]
        cells = sorted(self._cells(), key=lambda cell: (key in cell, cell.get(key, 0)),
                       reverse=header.sortIndicatorOrder() == QtCore.Qt.SortOrder.DescendingOrder)
        self.table.setRowCount(len(cells))
        for column, (field, _, measure) in enumerate(COLUMNS):
            self.table.setColumnHidden(column, not any(field in cell for cell in cells))
            for row, cell in enumerate(cells):
                value = cell.get(field, "")
                item = QtWidgets.QTableWidgetItem(
                    f"{value / measure[0]:.{measure[1]}f}" if measure and field in cell
                    else str(value))
                if not isinstance(value, str):
                    item.setTextAlignment(int(QtCore.Qt.AlignmentFlag.AlignRight)
                                          | int(QtCore.Qt.AlignmentFlag.AlignVCenter))
                self.table.setItem(row, column, item)
        self.summary.setText(_status_text(len(cells), self._status()))
