# SPDX-License-Identifier: GPL-3.0-or-later
"""The CPU time of flowgraphs on a file of complex floats, without that of building them."""

import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, filter, gr

from .recordings import noise

os.environ.setdefault("GR_CONF_LOG_LOG_FILE", "stderr")


def cpu_s_of(graph: Any) -> float:
    started = time.process_time()
    graph.run()
    return time.process_time() - started


def block_cpu_s(path: Path, block: Any) -> float:
    graph = gr.top_block()
    graph.connect(blocks.file_source(gr.sizeof_gr_complex, str(path)), block)
    return cpu_s_of(graph)


def stock_cpu_s(path: Path, count: int, taps: int, offsets: Iterable[float]) -> float:
    """The first stage alone, from stock blocks: for each offset, in turns per sample, an FFT
    filter and its power. What the taps are does not change the time."""
    graph = gr.top_block()
    head = blocks.head(gr.sizeof_gr_complex, count)
    graph.connect(blocks.file_source(gr.sizeof_gr_complex, str(path)), head)
    for offset in offsets:
        shifted = noise(taps) * np.exp(2j * np.pi * offset * np.arange(taps))
        graph.connect(head, filter.fft_filter_ccc(1, shifted.tolist()),
                      blocks.complex_to_mag_squared(), blocks.null_sink(gr.sizeof_float))
    return cpu_s_of(graph)
