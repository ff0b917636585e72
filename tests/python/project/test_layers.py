# SPDX-License-Identifier: GPL-3.0-or-later
"""The tree keeps to the layers of docs/architecture.md."""

import re

import pytest
import yaml
from gnuradio import cellsync

from signatures import defaults_of
from support import ROOT

LAYERS = ["support", "dsp", "core", "phy", "standards/*", "standards", "recordings", "results",
          "sim", "search", "surveys", "scan", "blocks"]
STANDARDS = sorted(path.name for path in (ROOT / "lib" / "standards").iterdir() if path.is_dir())
MAY_NAME_ANY = ("lib/standards/list.cc", "include/gr_cellsync/cell.h",
                "include/gr_cellsync/defaults.h")
# The blocks of the schemes' family, and those that it shares with LTE, are named by method.
OWN_FILE = re.compile(r"(^|[/_])(%s|ofdm|gcl|pss|ssch)(?=[/_.])" % "|".join(STANDARDS))
# "OFDM" and "scheme" are plain words too, so that standard counts by its name and its namespace.
NAME = re.compile(r"""["']ofdm["']|\bschemes(::|/)|(?<![a-z])(%s)(?![a-z])""" % "|".join(
    "-?".join(name) for name in STANDARDS if name != "schemes"), re.I)


def sources(*folders):
    return {str(path.relative_to(ROOT)): path.read_text() for folder in folders
            for path in sorted((ROOT / folder).rglob("*"))
            if path.suffix in (".h", ".cc", ".py", ".cmake", ".txt")}


def layer_of(path):
    """Its rank, and the standard that it belongs to; `path` is from lib/."""
    parts = path.split("/")
    if parts[0] == "standards" and len(parts) > 2:
        return LAYERS.index("standards/*"), parts[1]
    return LAYERS.index(parts[0]), None


def wrong_uses(path, text):
    rank, owner = layer_of(path)
    for used in re.findall(r'#include "(\w+/.*)"', text):
        used_rank, used_owner = layer_of(used)
        if used_rank > rank or owner and used_owner not in (None, owner):
            yield used
    if rank < LAYERS.index("blocks"):
        yield from re.findall(r"#include <((?:gnuradio|pmt)/.*)>", text)


def names_in(path, text):
    if path.startswith("lib/phy/"):  # it says whose clauses it follows
        text = re.sub(r"//.*", "", text)
    elif path in MAY_NAME_ANY or OWN_FILE.search(path):
        return []
    if path.startswith("apps/"):  # the examples of the help, which are the man pages
        text = re.sub(r'R"\(Usage:.*?\)";', "", text, flags=re.S)
    return [each[0] for each in NAME.finditer(text.replace("LTE-Cell-Scanner", ""))]


def test_a_folder_uses_only_those_below_it():
    assert [(path, used) for path, text in sources("lib").items() if not path.endswith(".txt")
            for used in wrong_uses(path.removeprefix("lib/"), text)] == []


def test_no_shared_file_names_a_standard():
    files = sources("lib", "apps", "include", "python", "cmake")
    assert {path: names for path, text in files.items() if (names := names_in(path, text))} == {}


def test_stages_hide_no_state_in_threads():
    assert [path for path, text in sources("lib").items() if "thread_local" in text] == []


@pytest.mark.parametrize("path, text", [
    ("core/stage.h", '#include "search/diagnosis.h"'),
    ("standards/lte/a.h", '#include "standards/wcdma/frame.h"'),
    ("standards/lte/a.h", '#include "standards/list.h"'),
    ("scan/radio.h", "#include <gnuradio/block.h>")])
def test_a_wrong_use_is_seen(path, text):
    assert list(wrong_uses(path, text))


@pytest.mark.parametrize("text", ["// as in TD-SCDMA", 'name == "ofdm"', "bind_wcdma()", "lte::x"])
def test_a_name_is_seen(text):
    assert names_in("lib/search/filter.cc", text)
    assert not names_in("lib/blocks/lte.cc", text)


@pytest.mark.parametrize("path", sorted((ROOT / "grc").glob("*.yml")), ids=lambda path: path.stem)
def test_the_editor_has_the_defaults_of_the_header(path):
    block = yaml.safe_load(path.read_text())
    declared = defaults_of(getattr(cellsync, block["id"].removeprefix("cellsync_")).__init__)
    keywords = {parameter: keyword for keyword, parameter in
                re.findall(r"(\w+)='?\$\{(\w+)\}", block["templates"]["make"])}
    for each in block.get("parameters", []):
        if each["id"] in keywords and each["default"] != "samp_rate":
            wanted = declared[keywords[each["id"]]]
            shown = str(each["default"])
            assert (shown.strip("'") if isinstance(wanted, str) else eval(shown)) == wanted, each
