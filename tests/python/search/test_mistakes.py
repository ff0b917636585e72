# SPDX-License-Identifier: GPL-3.0-or-later
"""What still runs, and is probably not what was meant, is named on stderr."""

import json

import pytest

from searching import search_scene
from support import run

SCENE = {"cells": [{"standard": "lte", "id": 1}]}


def notes_with(*words):
    cells, notes = search_scene(SCENE, 1.92e6, 0.04, None, *words)
    assert len(cells) == 1
    return notes


@pytest.mark.parametrize("words, told", [
    (("--center", "806"), "806 Hz lies in no band; for 806 MHz, write 806M"),
    (("--center", "806k"), "write 806M"),
    (("--center", "1.8425"), "write 1842.5M"),
    (("--center", "100M"), "LTE 1 has no channel: it lies in no band"),
    (("--max-offset", "150"), "write 150k"),
    (("--scheme", "no-such-scheme"), "--scheme is ignored"),
    (("--antennas", "64"), "--antennas is ignored: it is for --standard ofdm"),
    (("--frame-start", "5"), "--frame-start is ignored"),
    (("--first-layer-group", "1"), "--first-layer-group is ignored")])
def test_a_doubtful_flag(words, told):
    assert told in notes_with(*words)


def test_right_flags_draw_no_note():
    assert notes_with("--center", "806M", "--max-offset", "150k") == ""


def notes_on(cell):
    done = run("generate", json.dumps({"cells": [cell]}), "--rate", "7.68M", "--center", "806M",
               "--duration", "0.001", "--force", "-o", "a")
    assert done.returncode == 0, done.stderr
    return done.stderr


@pytest.mark.parametrize("cell, told", [
    ({"standard": "wcdma", "duplex": "junk"}, "cell 1: duplex is ignored: W-CDMA has none"),
    ({"standard": "lte", "sttd": True}, "sttd is ignored"),
    ({"standard": "tdscdma", "scheme": "x"}, "scheme is ignored"),
    ({"standard": "lte", "status": "junk"}, "status"),
    ({"standard": "lte", "channel": 6200, "frequency_hz": 806e6}, "channel 6200 is not at"),
    ({"standard": "wcdma", "band": 99}, "has no band 99"),
    ({"standard": "lte", "first_seen_s": 2, "last_seen_s": 1}, "never on")])
def test_a_key_of_a_scene_that_has_no_effect(cell, told):
    assert told in notes_on({"id": 1, **cell})


def test_a_found_cell_can_be_pasted_into_a_scene():
    (cell,), _ = search_scene(SCENE, 1.92e6, 0.04, 806e6)
    assert notes_on(cell) == ""
