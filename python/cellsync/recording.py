# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading recordings into NumPy arrays."""

import os
import sys
from datetime import datetime, timezone

import numpy as np
import numpy.typing as npt

from . import cellsync_python


class Recording:
    """Reads any recording that `cellsync search` does, from start to end.

    What is given overrides what the file says. Raises ValueError when it cannot be opened,
    or its format or rate stays unknown.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        sample_rate: float | None = None,
        center_hz: float | None = None,
        format: str = "",
    ) -> None:
        self._reader = cellsync_python._recording_reader(
            os.fsencode(path), sample_rate, center_hz, format)
        self.sample_rate: float = self._reader.sample_rate()
        self.size: int | None = self._reader.size()
        """In samples; None for a pipe or a compressed file."""
        self.notes: list[str] = self._reader.notes()
        """What was assumed, and what looks wrong."""

    @property
    def center_hz(self) -> float | None:
        """Of the next sample."""
        center_hz: float | None = self._reader.center_hz()
        return center_hz

    @property
    def utc(self) -> datetime | None:
        """Of the next sample."""
        utc_s = self._reader.utc_s()
        return None if utc_s is None else datetime.fromtimestamp(utc_s, timezone.utc)

    @property
    def place(self) -> tuple[float, float] | None:
        """The latitude and the longitude of the next sample."""
        place: tuple[float, float] | None = self._reader.place()
        return place

    def skip(self, count: int) -> None:
        """Passes over samples."""
        self._reader.skip(count)

    def read(self, count: int = sys.maxsize) -> npt.NDArray[np.complex64]:
        """The next samples. Fewer come before a retune or a loss, and none at the end."""
        return np.asarray(self._reader.read(count))
