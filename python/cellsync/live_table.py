# SPDX-License-Identifier: GPL-3.0-or-later
"""The block behind the live table. It needs no Qt until its widget is asked for."""

import threading
from typing import Any, ClassVar

import pmt
from gnuradio import gr

from .cell import Cell
from .cellsync_python import _same_cell


class cell_table(gr.basic_block):  # type: ignore[misc]
    """A live Qt table of the cells that arrive on its port `cells`.

    The port `status` takes that of a search_controller, and shows it below the table.
    """

    # A flowgraph holds only the C++ half of a Python block, which then calls a dead object.
    _connected: ClassVar[set["cell_table"]] = set()
    _widget: Any

    def __init__(self) -> None:
        super().__init__(name=type(self).__name__, in_sig=None, out_sig=None)
        self._lock = threading.Lock()
        self._cells: list[Cell] = []
        self._status: dict[str, Any] = {}
        self._widget = None
        self._senders: set[str] = set()
        self._senders_done = 0
        self.set_msg_handler(pmt.intern("system"), self._count_senders)
        for port, handler in (("cells", "_take_cell"), ("status", "_take_status")):
            self.message_port_register_in(pmt.intern(port))
            self.set_msg_handler(pmt.intern(port), getattr(self, handler))

    def to_basic_block(self) -> Any:
        self._connected.add(self)
        return super().to_basic_block()

    def stop(self) -> bool:
        self._senders.clear()
        self._senders_done = 0
        return True

    def cells(self) -> list[Cell]:
        """The latest of each cell, strongest first."""
        with self._lock:
            return sorted(self._cells, key=lambda cell: -float(cell.get("power_dbfs", 0)))

    def status(self) -> dict[str, Any]:
        """The controller's latest."""
        return self._status

    def widget(self) -> Any:
        """The QWidget to put in a window."""
        from .table_widget import TableWidget
        self._widget = self._widget or TableWidget(self.cells, self.status)
        return self._widget

    def _count_senders(self, message: Any) -> None:
        """It ends with the last of the blocks that have announced themselves."""
        if str(pmt.car(message)) == "sender":
            self._senders.add(str(pmt.cdr(message)))
            return
        self._senders_done += 1
        if self._senders_done >= len(self._senders):
            self.system_handler(message)

    def _take_cell(self, message: Any) -> None:
        fields = pmt.to_python(message)
        if isinstance(fields, dict) and {"standard", "id"} <= fields.keys():
            cell = Cell(fields)
            with self._lock:
                self._cells = [each for each in self._cells if not _same_cell(each, cell)]
                self._cells.append(cell)

    def _take_status(self, message: Any) -> None:
        fields = pmt.to_python(message)
        if isinstance(fields, dict) and {"state", "center_hz", "swept"} <= fields.keys():
            self._status = fields
