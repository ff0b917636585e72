# SPDX-License-Identifier: GPL-3.0-or-later
"""What many tests do: run the command, run a flowgraph, compare a cell with its scene."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr

from common.recordings import noise  # noqa: F401

ROOT = Path(__file__).resolve().parents[2]


def run(*words, **options):
    """Runs the command."""
    options.setdefault("text", "input" not in options)
    return subprocess.run(["cellsync", *map(str, words)], capture_output=True, timeout=300,
                          **options)


def search_command(*words, **options):
    done = run("search", "--json", *words, **options)
    assert done.returncode in (0, 1), done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def assert_refused(done, *words):
    """Bad input: exit status 2, and one line that holds the words."""
    assert (done.returncode, done.stdout) == (2, "")
    assert len(done.stderr.splitlines()) == 1
    for word in words:
        assert word in done.stderr


def run_chain(samples, *chain, piece=None, tags=(), log=None):
    """Feeds the samples through the blocks, at most `piece` at a time."""
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(np.asarray(samples).tolist(), tags=tags), *chain)
    if log:
        graph.msg_connect(chain[-1], "cells", log, "cells")
    graph.run(piece or 100000000)


def run_stages(samples, stages):
    """Sinks that hold what the last stage passed on, and each stage's metric."""
    out = blocks.vector_sink_c()
    metrics = [blocks.vector_sink_f() for _ in stages]
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(samples.tolist()), *stages, out)
    for stage, sink in zip(stages, metrics):
        graph.connect((stage, 1), sink)
    graph.run()
    return out, metrics


def take(source, count):
    """The first samples of a source block."""
    sink = blocks.vector_sink_c()
    graph = gr.top_block()
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, int(count)), sink)
    graph.run()
    return np.array(sink.data(), np.complex64)


def tag(offset, key, value):
    return gr.python_to_tag((offset, pmt.intern(key), value, pmt.PMT_F))


def tags_of(sink, key):
    """The values of a vector sink's tags with that key."""
    return [pmt.to_python(each.value) for each in sink.tags() if str(each.key) == key]


def ids(cells):
    return sorted(cell["id"] for cell in cells)


def assert_same_cells(cells, expected):
    """Equal, but for the rounding of JSON."""
    def flat(cell):
        return {key: str(value) if key == "plmns" else value for key, value in cell.items()}
    assert [flat(cell) for cell in cells] == [pytest.approx(flat(cell), abs=1e-3, rel=0)
                                              for cell in expected]


def assert_as_sent(cell, sent, **tolerances):
    """Every field of the scene's cell that the record has too; exactly, unless a tolerance
    is given."""
    tolerances = {"frame_start": 0.5, "offset_hz": 50, "power_dbfs": 1, **tolerances}
    for key, value in sent.items():
        if key in tolerances:
            assert cell[key] == pytest.approx(value, abs=tolerances[key]), key
        elif key not in ("fading", "doppler_hz", "load", "tdd_config"):
            assert cell.get(key) == value, key
