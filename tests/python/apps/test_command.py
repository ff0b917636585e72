# SPDX-License-Identifier: GPL-3.0-or-later
"""The search and generate commands, as users call them."""

import csv
import json
from pathlib import Path

import pytest

from support import assert_refused, ids, noise, run, search_command

SCENE = json.dumps({"noise_dbfs": -30, "cells": [
    {"standard": "lte", "id": 301, "frame_start": 1000, "sfn": 40},
    {"standard": "lte", "id": 11, "frame_start": 9000, "power_dbfs": -24}]})
NARROW = ("--standard", "lte", "--max-offset", "10k")


def generate(name="scene", *words, scene=SCENE):
    return run("generate", scene, "--rate", "1.92M", "--duration", "0.1", "-o", name, *words)


@pytest.mark.parametrize("name", ["cu8", "ci8", "ci16", "cf32"])
def test_each_format_reads_as_sigmf_and_raw(name):
    assert generate("scene", "--format", name).returncode == 0
    cells = search_command("scene.sigmf-meta", *NARROW)
    assert [(cell["id"], round(cell["power_dbfs"])) for cell in cells] == [(301, -20), (11, -24)]
    Path("scene.sigmf-data").rename(f"raw.{name}")
    assert search_command(f"raw.{name}", "--rate", "1.92e6", *NARROW) == cells


def test_table_json_and_csv_hold_the_same_cells():
    generate("scene", "--center", "806M")
    cells = search_command("scene", *NARROW)
    rows = list(csv.DictReader(run("search", "scene", "--csv", *NARROW).stdout.splitlines()))
    assert [{key: row[key] for key in cell if key != "plmns"} for row, cell in zip(rows, cells)] \
        == [{key: str(value) for key, value in cell.items() if key != "plmns"} for cell in cells]
    table = run("search", "scene", *NARROW).stdout.splitlines()
    assert [line.split()[:6] for line in table] == [
        ["standard", "id", "status", "MHz", "band", "channel"],
        ["lte", "301", "decoded", "806.0", "20", "6300"],
        ["lte", "11", "decoded", "806.0", "20", "6300"]]


def test_positions_count_from_the_start_of_the_file():
    generate()
    cell = search_command("scene", "--start", "0.03", "--duration", "0.05", *NARROW)[0]
    assert (cell["first_seen_s"], cell["last_seen_s"], cell["sfn"]) == (0.03, 0.08, 43)
    assert cell["frame_start"] == pytest.approx(1000 + 3 * 19200, abs=0.2)


def test_neighbours_narrow_the_results():
    generate()
    assert ids(search_command("scene", "--neighbours", "11,12", *NARROW)) == [11]


def test_follow_writes_every_update():
    generate()
    assert ids(search_command("scene", "--follow", *NARROW)) == [11, 11, 301, 301]


def test_no_cell_is_exit_status_1_with_an_explanation():
    (0.1 * noise(100000)).tofile("noise.cf32")
    done = run("search", "noise.cf32", "--rate", "1.92M")
    assert (done.returncode, done.stdout) == (1, "")
    assert "-20.0 dBFS" in done.stderr and "LTE" in done.stderr


@pytest.mark.parametrize("words, cause", [
    ([], "no command"),
    (["find"], "find"),
    (["search"], "no file"),
    (["search", "a.cu8", "--rate", "2M", "--fast"], "--fast"),
    (["search", "a.cu8"], "--rate"),
    (["search", "a.cu8", "--rate"], "--rate"),
    (["search", "a.cu8", "--rate", "fast"], "fast"),
    (["search", "a.cu8", "--rate", "100k"], "too low"),
    (["search", "a.cu8", "--rate", "2M", "--format", "mp3"], "mp3"),
    (["search", "a.cu8", "--rate", "2M", "--standard", "tetra"], "tetra"),
    (["search", "a.cu8", "--rate", "2M", "--max-offset=-1"], "--max-offset"),
    (["search", "a.cu8", "--rate", "2M", "--threads", "1.5"], "--threads"),
    (["search", "a.cu8", "--rate", "2M", "--json", "--csv"], "not both"),
    (["search", "absent.cu8", "--rate", "2M"], "No such file"),
    (["search", ".", "--rate", "2M", "--format", "cu8"], "directory"),
    (["generate", "{}", "--rate", "2M", "-o", "x"], "--duration"),
])
def test_bad_usage_names_its_cause(words, cause):
    Path("a.cu8").write_bytes(bytes(1000))
    assert_refused(run(*words), cause)


@pytest.mark.parametrize("scene, cause", [
    ('{"cells": [{"standard": "lte"}]}', '"id"'),
    ('{"cells": [{"standard": "lte", "id": 504}]}', "504"),
    ('{"cells": [{"standard": "lte", "id": 1, "n_rb": 7}]}', "n_rb"),
    ('{"cells": [{"standard": "lte", "id": 1, "power": -3}]}', "did you mean 'power_dbfs'"),
    ('{"cells": [{"standard": "lte", "id": 1, "fading": "fog"}]}', "fog"),
    ('{"cells": [{"standard": "lte", "id": 1, "frequency_hz": 806e6}]}', "centre frequency"),
    ('{"cells": [{"standard": "lte", "id": 1, "id": 2}]}', "twice"),
    ('{"noise_dbfs": "loud"}', "noise_dbfs"),
    ('{"cells": [', "not valid JSON"),
])
def test_a_wrong_scene_names_its_fault_and_writes_nothing(scene, cause):
    assert_refused(generate(scene=scene), cause)
    assert list(Path().iterdir()) == []


def test_generate_is_seeded_and_overwrites_only_when_told():
    generate()
    first = Path("scene.sigmf-data").read_bytes()
    assert_refused(generate("scene", "--seed", "1"), "exists", "--force")
    assert Path("scene.sigmf-data").read_bytes() == first
    generate("scene", "--seed", "1", "--force")
    assert Path("scene.sigmf-data").read_bytes() != first
    generate("scene", "--force")
    assert Path("scene.sigmf-data").read_bytes() == first
