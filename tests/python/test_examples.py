# SPDX-License-Identifier: GPL-3.0-or-later
"""Every example runs as shipped, and every block can be used from GRC."""

import re
import subprocess
import sys

import pytest
import yaml
from gnuradio import cellsync, gr

from support import ROOT

EXAMPLES = ROOT / "examples"
BLOCKS = sorted(name for name, kind in vars(cellsync).items()
                if isinstance(kind, type) and hasattr(kind, "to_basic_block")
                and not name.endswith("_block"))


def output_of(*words):
    done = subprocess.run(words, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def listed_ids(scene_text):
    return {int(number) for number in re.findall(r'"id": (\d+)', scene_text)}


def table_ids(output):
    return set(map(int, re.findall(r"^\w+ +(\d+) +(?:decoded|confirmed)", output, re.M)))


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.grc")), ids=lambda path: path.stem)
def test_flowgraph_compiles_and_finds_the_cells_that_it_sends(path):
    sent = set()
    for block in yaml.safe_load(path.read_text())["blocks"]:
        if re.fullmatch(r"cellsync_\w+_source", block["id"]):
            parameters = block["parameters"]
            sent |= listed_ids(parameters.get("scene") or f'"id": {parameters["cell_id"]}')
    output_of("grcc", "-o", ".", path)
    assert table_ids(output_of(sys.executable, f"{path.stem}.py")) == sent != set()


def test_demo_finds_the_cells_of_its_scene():
    sent = listed_ids((EXAMPLES / "scenes" / "street.json").read_text())
    assert table_ids(output_of(EXAMPLES / "demo.sh")) == sent


def test_array_example():
    output = output_of(sys.executable, EXAMPLES / "search_array.py")
    assert output == "lte 301 on channel 1303, -40.0 ppm\n"


@pytest.fixture(scope="module")
def editor():
    from gnuradio.grc.core.platform import Platform
    platform = Platform(name="tests", prefs=gr.prefs(), version=gr.version())
    platform.build_library()
    return platform


@pytest.mark.parametrize("name", BLOCKS)
def test_block_has_help_and_builds_from_its_grc_defaults(editor, name):
    assert len(getattr(cellsync, name).__doc__) > 30
    getattr(cellsync, name)()

    graph = editor.make_flow_graph()
    graph.new_block("variable").import_data("samp_rate", {}, {"value": "7.68e6"})
    block = graph.new_block(f"cellsync_{name}")
    graph.rewrite()
    assert len(block.documentation[""]) > 60
    made = eval(block.templates.render("make"), {"cellsync": cellsync, "samp_rate": 7.68e6})
    assert made.name() == name
