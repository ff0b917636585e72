# SPDX-License-Identifier: GPL-3.0-or-later
"""Searching and generating NumPy arrays, without a flowgraph."""

import json
import os
import threading
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

import numpy as np
import numpy.typing as npt

from . import cellsync_python
from .cell import Cell

Document = str | os.PathLike[str] | Mapping[str, Any]
"""A scene or a scheme: a name, a JSON file, JSON text, or a dictionary."""


def _text_of(document: Document) -> str:
    if isinstance(document, Mapping):
        return json.dumps(dict(document), default=lambda number: number.item())
    return os.fspath(document)


class Searcher:
    """Finds the cells in a stream that arrives in pieces, in bounded memory.

    center_hz: with it, cells get a band and a channel.
    standard: names, in a list or separated by commas; by default every real standard.
    scheme: an OFDM scheme to search for.
    max_offset_hz: how far from the centre a carrier may lie; by default anywhere.
    max_clock_ppm: the largest error of the sample clock to follow.
    neighbours: report only these cell ids.
    mask: cells to ignore, as an earlier search gave them: each with its id, frame_start and
        clock_ppm. A standard that has a mask stays away from their timing.
    frame_start, antennas, first_layer_group: what is known of an OFDM scheme's cell.
    revisit_s: look for new cells once in this many seconds, and in between follow the known.
    clock_ppm: the error of the receiver's crystal, if it is known.
    series_s: the length of an interval, for rows().
    utc: when the samples begin: ISO 8601, a datetime with its zone, or "now" if they are live.
    gps: a GPX or NMEA file, "gpsd", "gpsd:PORT", or a fixed "LATITUDE,LONGITUDE".
    known: an earlier result to compare with.

    Raises ValueError for options that cannot be met.
    """

    def __init__(
        self,
        sample_rate: float,
        center_hz: float | None = None,
        *,
        standard: str | Iterable[str] = "",
        scheme: Document = "",
        max_offset_hz: float | None = None,
        max_clock_ppm: float = cellsync_python._default_max_clock_ppm,
        neighbours: Iterable[int] = (),
        mask: Iterable[Mapping[str, Any]] = (),
        frame_start: float | None = None,
        antennas: int | None = None,
        first_layer_group: int | None = None,
        threads: int = 1,
        revisit_s: float | None = None,
        clock_ppm: float | None = None,
        series_s: float | None = None,
        utc: str | datetime | None = None,
        gps: str | os.PathLike[str] = "",
        known: str | os.PathLike[str] = "",
    ) -> None:
        if isinstance(utc, datetime) and utc.utcoffset() is None:
            raise ValueError("utc must be a datetime with its zone")
        survey = cellsync_python._survey_options(
            series_s, str(utc or ""), os.fsencode(gps), os.fsencode(known))
        options = cellsync_python._search_options()
        options.sample_rate = sample_rate
        options.center_hz = center_hz
        options.standard = standard if isinstance(standard, str) else ",".join(standard)
        options.scheme = _text_of(scheme)
        options.max_offset_hz = max_offset_hz
        options.max_clock_ppm = max_clock_ppm
        options.threads = threads
        options.revisit_s = revisit_s
        options.clock_ppm = clock_ppm
        options.hints.neighbours = list(neighbours)
        options.hints.excluded = [
            cellsync_python._excluded_cell(cell["id"], cell["frame_start"],
                                           cell.get("clock_ppm", 0), True) for cell in mask]
        options.hints.frame_start = frame_start
        options.hints.antennas = antennas
        options.hints.first_layer_group = first_layer_group
        self._engine = cellsync_python._searcher(options, survey)
        self._lock = threading.Lock()  # the engine runs without the interpreter's

    def push(self, samples: npt.ArrayLike) -> None:
        """Takes the next samples. The results do not depend on how they are cut."""
        array = np.asarray(samples)
        if array.ndim != 1 or (array.size > 0 and not np.iscomplexobj(array)):
            raise ValueError("the samples must be a one-dimensional complex array, "
                             f"not {array.dtype} of shape {array.shape}")
        with self._lock:
            self._engine.push(array)

    def flush(self) -> None:
        """Searches what is still buffered. Call it when the input ends."""
        with self._lock:
            self._engine.flush()

    def cells(self) -> list[Cell]:
        """The cells so far, strongest first."""
        with self._lock:
            return list(self._engine.cells())

    def rows(self) -> list[Cell]:
        """With series_s: a row for each cell in each interval that has ended since last asked."""
        with self._lock:
            return list(self._engine.rows())

    def notes(self) -> list[str]:
        """What the command would say: why a field is left out, and which known cells are."""
        with self._lock:
            return list(self._engine.notes())

    def diagnosis(self) -> list[str]:
        """Lines on the input, what was searched, and what came closest to being a cell."""
        with self._lock:
            return list(self._engine.diagnosis())


def search(
    samples: npt.ArrayLike, sample_rate: float, center_hz: float | None = None, **options: Any
) -> list[Cell]:
    """The cells in a complex array, strongest first; or with series_s, their rows.

    The options are those of Searcher.
    """
    searcher = Searcher(sample_rate, center_hz, **options)
    searcher.push(samples)
    searcher.flush()
    return searcher.cells() if options.get("series_s") is None else searcher.rows()


def generate(
    scene: Document,
    sample_rate: float,
    duration_s: float,
    center_hz: float | None = None,
    *,
    seed: int = 0,
) -> npt.NDArray[np.complex64]:
    """The samples of a scene. Raises ValueError naming a wrong key or value."""
    return np.asarray(
        cellsync_python._generate(_text_of(scene), sample_rate, duration_s, center_hz, seed))
