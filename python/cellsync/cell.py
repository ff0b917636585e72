# SPDX-License-Identifier: GPL-3.0-or-later
"""The cell record."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import cellsync_python


class Cell(dict[str, Any]):
    """One cell. `cell.id` and `cell["id"]` are the same; what is not known is absent."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"this cell has no {name}") from None


def table(cells: Iterable[Mapping[str, Any]]) -> str:
    """The cells as the table that the command prints."""
    text: str = cellsync_python._table([dict(cell) for cell in cells])
    return text
