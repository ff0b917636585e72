# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scan has shown lately: the spectrum of its bands, and the levels of its cells."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import numpy.typing as npt

from ..cell import Cell
from ..cellsync_python import _same_cell

MEMORY_S = 120.0
ROW_S = 0.25
COLUMNS = 1024
USABLE_SHARE = 0.9  # of a tuning; a radio's filter bends the rest
MARGIN_HZ = 0.6e6

Floats = npt.NDArray[np.float64]


class Panorama:
    """A waterfall across ranges of frequency, which lie side by side. A radio hears only a
    part at a time, so each column holds its last level until the radio returns."""

    def __init__(self, ends_hz: Sequence[float]) -> None:
        self.ranges: list[tuple[float, float]] = []
        for low, high in zip(ends_hz[::2], ends_hz[1::2]):
            if self.ranges and low - MARGIN_HZ <= self.ranges[-1][1]:
                low = self.ranges.pop()[0] + MARGIN_HZ
            self.ranges.append((low - MARGIN_HZ, high + MARGIN_HZ))
        widths = np.array([high - low for low, high in self.ranges])
        self.width_hz = float(widths.sum())
        self._starts = np.cumsum(widths) - widths
        along = (np.arange(COLUMNS) + 0.5) * self.width_hz / COLUMNS
        index = np.searchsorted(self._starts, along) - 1
        self._columns_hz = np.array(self.ranges)[index, 0] + along - self._starts[index]
        self.rows: deque[Floats] = deque([np.full(COLUMNS, np.nan)], round(MEMORY_S / ROW_S))
        self._row = 0

    def share_of(self, frequency_hz: float) -> float | None:
        """How far across a frequency lies, from 0 to 1; None outside the ranges."""
        for start, (low, high) in zip(self._starts, self.ranges):
            if low <= frequency_hz <= high:
                return float(start + frequency_hz - low) / self.width_hz
        return None

    def add(self, center_hz: float, sample_rate: float, time_s: float,
            power_dbfs: npt.ArrayLike) -> None:
        """The levels come out in dBFS per MHz, so that they do not depend on the rate."""
        row = int(time_s / ROW_S)
        for _ in range(min(row - self._row, round(MEMORY_S / ROW_S))):
            self.rows.appendleft(self.rows[0])
        self._row = row

        powers = 10 ** (np.asarray(power_dbfs, np.float64) / 10)
        edges = (np.arange(len(powers) + 1) - 0.5) / len(powers) - 0.5
        edges_hz = center_hz + sample_rate * edges
        below = np.concatenate([[0], np.cumsum(powers)])
        heard = np.abs(self._columns_hz - center_hz) <= USABLE_SHARE * sample_rate / 2
        half_hz = min(self.width_hz / COLUMNS, (1 - USABLE_SHARE) * sample_rate) / 2
        lower, upper = (np.interp(self._columns_hz[heard] + side, edges_hz, below)
                        for side in (-half_hz, half_hz))
        latest = self.rows[0].copy()  # rows are shared, also with the thread that draws
        latest[heard] = 10 * np.log10(np.maximum(upper - lower, 1e-20) * 0.5e6 / half_hz)
        self.rows[0] = latest


@dataclass
class Track:
    """One cell's level over time. `number` counts cells in the order that they came."""
    cell: Cell
    number: int
    points: deque[tuple[float, float]] = field(default_factory=deque)


class Tracks:
    """The cells that were sighted within the memory."""

    def __init__(self) -> None:
        self.all: list[Track] = []
        self._count = 0

    def add(self, sighting: Cell) -> None:
        track = next((each for each in self.all if _same_cell(each.cell, sighting)), None)
        if track is None:
            track = Track(sighting, self._count)
            self._count += 1
            self.all.append(track)
        track.cell = sighting
        now_s = sighting["last_seen_s"]
        track.points.append((now_s, sighting["power_dbfs"]))
        while track.points[0][0] < now_s - MEMORY_S:
            track.points.popleft()
        self.all = [each for each in self.all if each.points[-1][0] >= now_s - MEMORY_S]


@dataclass(frozen=True)
class View:
    """A copy of it all, for the thread that draws."""
    panorama: Panorama | None
    rows: list[Floats]
    tracks: list[Track]
    now_s: float
    tuning: tuple[float, float] | None  # centre and rate

    @property
    def span_s(self) -> float:
        return min(MEMORY_S, max(10.0, self.now_s))
