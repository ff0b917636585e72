# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the cells of mobile networks, and of OFDM schemes, in IQ samples.

Use the blocks in a flowgraph, or search() on a NumPy array.
"""

from .arrays import Searcher, generate, search  # noqa: F401
from .cell import Cell, table  # noqa: F401
from .cellsync_python import *  # noqa: F401, F403
from .cellsync_python import __version__  # noqa: F401
from .live_table import cell_table  # noqa: F401
from .logs import geojson, merge, read_log  # noqa: F401
from .recording import Recording  # noqa: F401
from .window.block import cell_window  # noqa: F401
