# SPDX-License-Identifier: GPL-3.0-or-later
"""Every block refuses absurd parameters in its constructor, and survives any samples."""

import re
import subprocess
import sys

import pytest
from gnuradio import cellsync

from signatures import signature_of
from test_examples import BLOCKS

BAD_VALUES = {"float": [float("nan"), float("inf"), -1e300], "int": [-2 ** 31 + 1]}
TAKE_ANY_VALUE = ("seed",)

# In a process of its own, because an exception in work() hangs the flowgraph.
FEED_EVERY_BLOCK = """
import sys
import numpy as np
from gnuradio import blocks, cellsync, gr

np.random.default_rng(0).integers(2 ** 32, size=1500000, dtype=np.uint32).tofile("wild.cf32")
for name in sys.argv[1:]:
    block, graph = getattr(cellsync, name)(), gr.top_block()
    if block.input_signature().min_streams() > 0:
        graph.connect(blocks.file_source(gr.sizeof_gr_complex, "wild.cf32"), block)
        if block.output_signature().min_streams() > 0:
            graph.connect(block, blocks.null_sink(block.output_signature().sizeof_stream_item(0)))
        graph.run()
        assert block.nitems_read(0) > 0 and not getattr(block, "cells", list)(), name
        print(name)
"""


@pytest.mark.parametrize("name", BLOCKS)
def test_absurd_numbers_are_refused(name):
    make = getattr(cellsync, name)
    accepted = []
    for parameter, kind in re.findall(r"(\w+): (?:Optional\[)?(float|int)\b",
                                      signature_of(make.__init__)):
        for value in BAD_VALUES[kind] if parameter not in TAKE_ANY_VALUE else []:
            try:
                make(**{parameter: value})
                accepted.append((parameter, value))
            except ValueError:
                pass
    assert accepted == []


def test_random_bits_as_samples_stop_no_block():
    done = subprocess.run([sys.executable, "-c", FEED_EVERY_BLOCK, *BLOCKS], capture_output=True,
                          text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    assert [line for line in done.stderr.splitlines() if ":error:" in line] == []
    assert {"front_end", "cell_search", "lte_pbch_decoder"} <= set(done.stdout.split())
