# SPDX-License-Identifier: GPL-3.0-or-later
"""The block behind the live window."""

from collections import deque
from dataclasses import replace
from typing import Any

import pmt

from ..cell import Cell
from ..live_table import cell_table
from .history import Panorama, Tracks, View


class cell_window(cell_table):
    """A live Qt window for a scan: a waterfall of its bands that labels the cells, their
    table, and each one's level over time.

    Its ports `cells`, `status`, `sightings` and `spectrum` take those of a search_controller.
    """

    def __init__(self) -> None:
        super().__init__()
        self._panorama: Panorama | None = None
        self._ends_hz: list[float] = []
        self._tracks = Tracks()
        self._now_s = 0.0
        self._tuning: tuple[float, float] | None = None
        for port, handler in (("sightings", "_take_sighting"), ("spectrum", "_take_spectrum")):
            self.message_port_register_in(pmt.intern(port))
            self.set_msg_handler(pmt.intern(port), getattr(self, handler))

    def view(self) -> View:
        """All that the plots show, as it is now."""
        with self._lock:
            return View(self._panorama, list(self._panorama.rows) if self._panorama else [],
                        [replace(each, points=deque(each.points)) for each in self._tracks.all],
                        self._now_s, self._tuning)

    def widget(self) -> Any:
        """The QWidget to put in a window."""
        from .widget import WindowWidget
        self._widget = self._widget or WindowWidget(self.cells, self.status, self.view)
        return self._widget

    def _take_sighting(self, message: Any) -> None:
        fields = pmt.to_python(message)
        if isinstance(fields, dict) and {"standard", "id", "power_dbfs",
                                         "last_seen_s"} <= fields.keys():
            with self._lock:
                self._tracks.add(Cell(fields))
                self._now_s = max(self._now_s, fields["last_seen_s"])

    def _take_spectrum(self, message: Any) -> None:
        fields = pmt.to_python(message)
        keys = ("center_hz", "sample_rate", "time_s", "power_dbfs")
        if not (isinstance(fields, dict) and set(keys) <= fields.keys()
                and len(fields["power_dbfs"])):
            return
        center_hz, rate = fields["center_hz"], fields["sample_rate"]
        ends_hz = list(self.status().get("ranges_hz", [center_hz - rate / 2, center_hz + rate / 2]))
        with self._lock:
            if self._panorama is None or ends_hz != self._ends_hz:
                self._panorama, self._ends_hz = Panorama(ends_hz), ends_hz
            self._panorama.add(*(fields[key] for key in keys))
            self._now_s = max(self._now_s, fields["time_s"])
            self._tuning = center_hz, rate
