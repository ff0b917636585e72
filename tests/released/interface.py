# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists what a build offers to other programs, a line for each place.

interface.txt is this list for the released builds. To add a release, append the new lines of
    python3 tests/released/interface.py
with the build's commands on PATH and its package on PYTHONPATH. No line is ever taken out.
"""

import inspect
import json
import os
import re
import subprocess
from pathlib import Path

import pmt
import yaml
from gnuradio import blocks, cellsync, gr

CHAINS = {
    "lte": "pss_correlator ssch_pair_detector lte_pilot_verifier lte_pbch_decoder lte_sib1_decoder",
    "wcdma": "wcdma_hgc_correlator wcdma_ssc_decoder wcdma_scrambling_correlator wcdma_bch_decoder",
    "tdscdma": "tdscdma_dwpts_correlator tdscdma_midamble_detector tdscdma_phase_extractor "
               "tdscdma_multiframe_tracker tdscdma_bch_decoder",
    "nr:15": "nr_pss_correlator nr_sss_detector nr_pbch_decoder nr_sib1_decoder",
    "gsm": "gsm_fcch_detector gsm_sch_decoder gsm_bcch_decoder",
    "nbiot": "nbiot_npss_correlator nbiot_nsss_detector nbiot_npbch_decoder nbiot_sib1_decoder",
    "ofdm": "gcl_timing_correlator gcl_code_detector ofdm_pilot_verifier",
}
SAMPLES = {"gsm": 9000000, "nbiot": 12000000}  # their system information takes longer
ONE_CELL = '{"noise_dbfs": -40, "cells": [{"standard": "lte", "id": 1}]}'
RAW = "--rate 1.92M --format ci16"


def output(*words):
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def arguments(function):
    """By position where that counts, and marked `=` when they may be left out."""
    if inspect.isfunction(function):
        listed = [(each.name, each.kind != each.KEYWORD_ONLY, each.default is not each.empty)
                  for each in inspect.signature(function).parameters.values()]
    else:
        signature = (function.__doc__ or "").split("\n")[0]
        listed = [(name, True, " = " in rest)
                  for name, rest in re.findall(r"(\w+): (.*?)(?=, \w+: |\) ->)", signature)]
    return [f"{index if positional else 'keyword'}:{name}{'=' * optional}"
            for index, (name, positional, optional) in enumerate(listed) if name != "self"]


def python_facts():
    for name, thing in vars(cellsync).items():
        if name.startswith("_") or inspect.ismodule(thing):
            continue
        members = {name: thing}
        if inspect.isclass(thing):
            members = {f"{name}.{key}": getattr(thing, key) for kind in thing.__mro__
                       if kind.__module__.startswith(cellsync.__name__) for key in vars(kind)
                       if key == "__init__" or not key.startswith("_")}
        for path, member in members.items():
            yield f"python {path}", ["exists", *(arguments(member) if callable(member) else [])]


def grc_facts():
    for path in Path(os.environ["GRC_BLOCKS_PATH"]).glob("*.block.yml"):
        block = yaml.safe_load(path.read_text())
        items = [f"parameter:{each['id']}" for each in block.get("parameters", [])]
        for side in ("inputs", "outputs"):
            streams = [each for each in block.get(side, []) if each.get("domain") != "message"]
            items += [f"{side}:{index}:{each['dtype']}" for index, each in enumerate(streams)]
            items += [f"{side}:{each['id']}" for each in block.get(side, []) if each not in streams]
        yield f"grc {block['id']}", items


def command_facts():
    names = re.findall(r"(?m)^  ([a-z]+)  ", output("cellsync", "--help"))
    for words in [*(["cellsync", name] for name in names), ["cellsync-plot"]]:
        yield f"flags {'.'.join(words)}", re.findall(r"(?m)^  (?:-\w \[ )?(--[\w-]+)",
                                                     output(*words, "--help"))
    header = output("sh", "-c", f"cellsync generate '{ONE_CELL}' --duration 0.02 -o - {RAW} |"
                                f"cellsync search - --csv --standard lte {RAW}").splitlines()[0]
    yield "csv columns", [f"{index}:{name}" for index, name in enumerate(header.split(","))]
    yield "schemes presets", [f"{row['name']}:{row['cells']}" for row in
                              map(json.loads, output("cellsync", "schemes", "--json").splitlines())]


def tag_facts():
    for standard, names in CHAINS.items():
        scheme = {"scheme": "gcl-common"} if standard == "ofdm" else {}
        cell = {"standard": standard.partition(":")[0], "id": 57, **scheme}
        scene = {"noise_dbfs": -35, "cells": [cell]}
        sink, graph = blocks.vector_sink_c(), gr.top_block()
        graph.connect(cellsync.scene_source(json.dumps(scene), 7.68e6),
                      blocks.head(gr.sizeof_gr_complex, SAMPLES.get(standard, 800000)),
                      cellsync.front_end(7.68e6, standard),
                      *(getattr(cellsync, name)(**scheme) for name in names.split()), sink)
        graph.run()
        keys = {}
        for tag in sink.tags():
            if str(tag.key) != "spectrum":
                keys.setdefault(f"tag {standard}.{tag.key}", set()).update(
                    f"{key}:{type(value).__name__}"
                    for key, value in pmt.to_python(tag.value).items())
        yield from ((place, sorted(items)) for place, items in keys.items())


def lines():
    return sorted(f"{place} {' '.join(items)}" for facts in
                  (python_facts, grc_facts, command_facts, tag_facts) for place, items in facts())


if __name__ == "__main__":
    print(*lines(), sep="\n")
