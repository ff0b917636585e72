# SPDX-License-Identifier: GPL-3.0-or-later
"""Every example runs as shipped, and every block can be used from GRC."""

import inspect
import json
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from gnuradio import cellsync, gr

from support import ROOT

EXAMPLES = ROOT / "examples"
WITH_RADIOS = sorted([*EXAMPLES.glob("live_*.grc"), *EXAMPLES.glob("remote_*.grc")])
CONSTELLATIONS = sorted(EXAMPLES.glob("*_constellation.grc"))
PLAIN = sorted({*EXAMPLES.glob("*.grc")} - {*WITH_RADIOS, *CONSTELLATIONS})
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


@pytest.mark.parametrize("path", PLAIN, ids=lambda path: path.stem)
def test_flowgraph_compiles_and_finds_the_cells_that_it_sends(path):
    sent = set()
    for block in yaml.safe_load(path.read_text())["blocks"]:
        if re.fullmatch(r"cellsync_\w+_source", block["id"]):
            parameters = block["parameters"]
            sent |= listed_ids(parameters.get("scene") or f'"id": {parameters["cell_id"]}')
    output_of("grcc", "-o", ".", path)
    assert table_ids(output_of(sys.executable, f"{path.stem}.py")) == sent != set()


@pytest.mark.parametrize("path", CONSTELLATIONS, ids=lambda path: path.stem)
def test_a_bad_crystal_gives_a_clean_constellation(path):
    output_of("grcc", "-o", ".", path)
    output = output_of(sys.executable, Path(__file__).with_name("run_constellation.py"), path.stem)
    assert len(table_ids(output)) == 1
    assert float(output.split()[-1]) < 0.12  # the scene's noise alone gives 0.06


def test_a_flowgraph_becomes_cpp_that_compiles():
    graph = yaml.safe_load((EXAMPLES / "wcdma_stages.grc").read_text())
    graph["options"]["parameters"]["output_language"] = "cpp"
    for block in graph["blocks"]:
        if block["id"] == "cellsync_wcdma_hgc_correlator":
            block["parameters"]["mask"] = "[100, 200.5]"
    Path("graph.grc").write_text(yaml.safe_dump(graph))
    output_of("grcc", "-o", ".", "graph.grc")
    source = Path("wcdma_stages/wcdma_stages.cpp")
    assert 'this->front->set("center_hz", this->center)' in source.read_text()
    output_of("c++", "-std=c++17", "-fsyntax-only", "-I", ROOT / "include", source,
              *output_of("pkg-config", "--cflags", "gnuradio-runtime", "spdlog").split())


def scene_ids(name):
    return listed_ids((EXAMPLES / "scenes" / f"{name}.json").read_text())


@pytest.mark.parametrize("name", ["live_rtlsdr", "live_usrp"])
def test_flowgraph_for_a_physical_radio_compiles(name):
    output_of("grcc", "-o", ".", EXAMPLES / f"{name}.grc")
    script = Path(f"{name}.py").read_text()
    compile(script, name, "exec")  # never run: it would look for a radio
    assert re.search(r"msg_connect\(\(self.controller, 'command'\), \(self.radio, ", script)


def test_live_window_lists_the_cells_of_the_simulated_radio():
    output_of("grcc", "-o", ".", EXAMPLES / "live_simulated.grc")
    output = output_of(sys.executable, Path(__file__).with_name("run_window.py"), "live_simulated")
    assert table_ids(output) == scene_ids("band20")


def test_remote_radio_feeds_a_searcher_on_loopback():
    output_of("grcc", "-o", ".", EXAMPLES / "remote_radio.grc", EXAMPLES / "remote_search.grc")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"--address=tcp://127.0.0.1:{probe.getsockname()[1]}"
    radio, search = (
        subprocess.Popen(["timeout", "100", sys.executable, *words, address],
                         stdout=subprocess.PIPE)
        for words in (["remote_radio.py", "--center=818.3M", "--samp-rate=2M"],
                      ["remote_search.py"]))
    try:
        cell = json.loads(search.stdout.readline())
    finally:
        for each in (search, radio):
            each.terminate()
            each.communicate()
    assert (cell["id"], cell["channel"]) == (47, 6423)


def test_demo_finds_the_cells_of_its_scenes():
    sent = scene_ids("city") | scene_ids("band20")
    assert table_ids(output_of(EXAMPLES / "demo.sh")) == sent


def test_array_example():
    output = output_of(sys.executable, EXAMPLES / "search_array.py")
    assert output == "lte 301 on channel 1303, -40.0 ppm\n"


@pytest.fixture(scope="module")
def editor():
    from gnuradio.grc.core.platform import Platform
    needs_prefix = "install_prefix" in inspect.signature(Platform.Config).parameters  # 3.10.12
    prefix = {"install_prefix": gr.prefix()} if needs_prefix else {}
    platform = Platform(name="tests", prefs=gr.prefs(), version=gr.version(), **prefix)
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
    make = block.templates.render("make").split("\nself.")[0]  # without placing a widget
    made = eval(make, {"cellsync": cellsync, "samp_rate": 7.68e6})
    assert made.name() == name
    for callback in block.templates.render("callbacks"):
        eval(f"made.{callback}", {"made": made, "samp_rate": 7.68e6})
    assert [each for each in block.asserts if not block.evaluate(each)] == []
