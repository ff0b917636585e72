# SPDX-License-Identifier: GPL-3.0-or-later
"""What holds for every block. A new one is covered as soon as it has a header."""

import re
import time
from pathlib import Path

import pmt
import pytest
import yaml
from gnuradio import blocks, cellsync, gr

import block_headers
import write_grc
from support import ROOT, tag
from test_examples import BLOCKS

DECLARED = {block.name: block for block in block_headers.read_blocks() if "editor" in block.tags}
ADJUSTABLE = [name for name, block in DECLARED.items() if block.is_adjustable]
OTHER_VALUES = {"mcc": "262", "mnc": "02", "path": "cells.csv", "scene": '{"noise_dbfs": -9}',
                "sequence": "S2", "utc": "2024-05-01T12:00:00Z", "gps": "48.1,11.5",
                "known": "known.jsonl", "center_hz": 806e6, "output_rate": 3.84e6}


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def other_values(parameter, value):
    """Candidates for another value, of which the block must take one."""
    if parameter.choices:
        return [type(value)(each) for each, _ in parameter.choices if each != str(value)]
    if parameter.name in OTHER_VALUES:
        return [OTHER_VALUES[parameter.name]]
    if isinstance(value, str):  # the last is for a text that nothing here knows
        return ["gcl-combination", "scrambled-cell", "tdscdma", "normal", value]
    if isinstance(value, (bool, list)):
        return [[1] if isinstance(value, list) else not value]
    if isinstance(value, float):
        return [value * 0.5 or 1.0, value * 2]
    return [1, 0, None] if value is None else [value + step for step in (1, -1, 2)]


def try_setter(block, parameter, flows):
    get, put = (getattr(block, prefix + parameter.name) for prefix in ("", "set_"))
    is_tagged = parameter.name == "center_hz"
    old = get()
    for value in other_values(parameter, old):
        try:
            put(value)
        except ValueError:
            assert is_tagged or get() == old
            continue
        assert is_tagged or get() == value
        flows()
        return put(old)
    pytest.fail(f"no other {parameter.name} is taken")


class Rig:
    """A block between a source and sinks for some of its outputs."""

    def __init__(self, name, outputs=None):
        # Only a scheme with a broadcast word lets a frame number be set.
        scheme = {"scheme": "scrambled-primary"} if name == "ofdm_source" else {}
        self.block = getattr(cellsync, name)(**scheme)
        self.graph = gr.top_block()
        self.heads = []
        takes, gives = self.block.input_signature(), self.block.output_signature()
        if takes.max_streams():
            retune = tag(700, "rx_freq", pmt.from_double(816e6))
            source = blocks.vector_source_c([1, 1j, -1, 0.5] * 500, True, 1, [retune])
            self.graph.connect(source, blocks.throttle(8, 200e3), self.head(8), self.block)
        for port in range(gives.max_streams()) if outputs is None else outputs:
            size = gives.sizeof_stream_item(port)
            limit = [] if takes.max_streams() else [blocks.throttle(size, 200e3), self.head(size)]
            self.graph.connect((self.block, port), *limit, blocks.null_sink(size))
        if not self.heads:  # it takes messages only
            self.graph.connect(blocks.null_source(8), blocks.throttle(8, 200e3), self.head(8),
                               searcher := cellsync.lte_cell_search())
            self.graph.msg_connect(searcher, "cells", self.block, "cells")
        if "command" in map(str, pmt.to_python(self.block.message_ports_out())):
            self.graph.msg_connect(self.block, "command", blocks.message_debug(), "store")

    def head(self, size):
        self.heads.append(blocks.head(size, 10 ** 12))
        return self.heads[-1]

    def flows(self):
        """Waits until more samples have passed."""
        takes = self.block.input_signature().max_streams()
        count = (lambda: self.block.nitems_read(0)) if takes else (
            lambda: self.heads[0].nitems_read(0))
        first = count()
        until(lambda: count() > first)

    def run_once(self):
        self.heads[0].set_length(5000)
        self.heads[0].reset()
        self.graph.run()
        assert self.heads[0].nitems_read(0) == 5000


@pytest.mark.parametrize("name", BLOCKS)
def test_restart_lock_retune_and_setters_while_running(name, capfd):
    Path("known.jsonl").write_text('{"standard": "lte", "id": 9}\n')
    rig = Rig(name)
    rig.graph.start()
    try:
        rig.flows()
        rig.graph.lock()
        rig.graph.unlock()
        rig.flows()
        for parameter in DECLARED[name].make.parameters if name in ADJUSTABLE else []:
            try_setter(rig.block, parameter, rig.flows)
    finally:
        rig.graph.stop()
        rig.graph.wait()
    rig.run_once()
    rig.run_once()
    assert ":error:" not in capfd.readouterr().err


@pytest.mark.parametrize("name", BLOCKS)
def test_each_optional_output_works_alone(name):
    gives = getattr(cellsync, name)().output_signature()
    for outputs in [[], *([port] for port in range(gives.max_streams()))]:
        if gives.min_streams() == 0 < gives.max_streams():
            Rig(name, outputs).run_once()


@pytest.mark.parametrize("name", DECLARED)
def test_the_editors_definition_is_current(name):
    stored = (ROOT / "grc" / f"cellsync_{name}.block.yml").read_text()
    assert yaml.safe_load(stored) == yaml.safe_load(write_grc.definition(DECLARED[name])), (
        "build the target cellsync_grc")
    for parameter in DECLARED[name].make.parameters:
        assert re.search(rf"(?m)^    {parameter.name}: \w", getattr(cellsync, name).__doc__)


@pytest.mark.parametrize("name", DECLARED)
def test_the_editor_refuses_nothing_that_the_block_takes(name):
    for parameter in DECLARED[name].make.parameters:
        is_whole = "int" in parameter.kind
        for limit, sense in zip(parameter.limits, (-1, 1)):
            if not limit or parameter.name in ("seed", "neighbours"):
                continue
            beyond = (int(limit) + sense if is_whole else
                      float(limit) + sense * (abs(float(limit)) * 0.01 or 0.01))
            with pytest.raises(ValueError):
                getattr(cellsync, name)(
                    **{parameter.name: [beyond] if "vector" in parameter.kind else beyond})
