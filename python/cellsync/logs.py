# SPDX-License-Identifier: GPL-3.0-or-later
"""Results that have been written down."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from . import cellsync_python
from .cell import Cell


def _warning_of_notes(rows: list[Cell], notes: list[str]) -> list[Cell]:
    for line in notes:
        warnings.warn(line, stacklevel=3)
    return rows


def read_log(path: str | os.PathLike[str]) -> list[Cell]:
    """The rows of JSON Lines, CSV or GeoJSON. Raises ValueError naming a wrong line."""
    return _warning_of_notes(*cellsync_python._read_log(os.fsencode(path)))


def merge(*paths: str | os.PathLike[str]) -> list[Cell]:
    """One row for each cell in the logs, strongest first, as `cellsync merge` gives."""
    return _warning_of_notes(*cellsync_python._merge_logs([os.fsencode(each) for each in paths]))


def geojson(cells: Iterable[Mapping[str, Any]]) -> str:
    """The cells as the GeoJSON that the command writes."""
    text: str = cellsync_python._geojson([dict(cell) for cell in cells])
    return text
