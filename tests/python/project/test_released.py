# SPDX-License-Identifier: GPL-3.0-or-later
"""What was released keeps working: its interface, and the files that users stored with it."""

import json
import runpy
import subprocess
import sys

import pytest
from gnuradio import cellsync

from support import ROOT, ids

RELEASED = ROOT / "tests" / "released"


def facts(lines):
    return {(*words[:2], item) for words in map(str.split, lines) for item in words[2:]}


def test_the_released_interface_is_still_offered():
    released = facts((RELEASED / "interface.txt").read_text().splitlines())
    offered = facts(runpy.run_path(RELEASED / "interface.py")["lines"]())
    assert len(released) > 800
    assert sorted(released - offered) == []

    functions = {fact[:2] for fact in released if fact[0] == "python"}
    assert [fact for fact in offered - released
            if fact[:2] in functions and not fact[2].endswith("=")] == [], "must now be given"


def test_a_stored_scene_gives_the_cells_that_were_logged_from_it():
    samples = cellsync.generate(RELEASED / "scene.json", 15.36e6, 0.16, 1934e6)
    found = {cell.id: cell for cell in cellsync.search(samples, 15.36e6, 1934e6, threads=2)}
    logged = list(map(json.loads, (RELEASED / "cells.jsonl").read_text().splitlines()))
    assert sorted(found) == ids(logged)
    assert len(cellsync.table(logged).splitlines()) == 1 + len(logged)
    for old in logged:
        for key in ("standard", "frequency_hz", "channel", "mcc", "mnc", "cell_identity"):
            assert found[old["id"]][key] == old[key]


def test_a_stored_scheme_is_sent_and_found():
    scheme = RELEASED / "scheme.json"
    scene = {"noise_dbfs": -30, "cells": [{"standard": "ofdm", "scheme": str(scheme), "id": 41}]}
    samples = cellsync.generate(scene, 1.92e6, 0.04)
    assert ids(cellsync.search(samples, 1.92e6, scheme=scheme, max_offset_hz=20e3)) == [41]


@pytest.mark.parametrize("name, script", [("stages", "lte_stages"), ("link", "ofdm_link")])
def test_a_stored_flowgraph_finds_cells(name, script):
    subprocess.run(["grcc", "-o", ".", RELEASED / f"{name}.grc"], check=True, capture_output=True)
    done = subprocess.run([sys.executable, f"{script}.py"], check=True, capture_output=True,
                          text=True, timeout=120)
    assert "decoded" in done.stdout
