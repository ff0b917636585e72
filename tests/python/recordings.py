# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's recordings, and their right answers. They are not part of the project."""

import os

import pytest
from gnuradio import cellsync

from common.recordings import FOLDER, entries, samples_of  # noqa: F401
from support import search_command

EXACT = ("status", "duplex", "cp", "ports", "n_rb", "phich_duration", "phich_resource", "sttd",
         "mcc", "mnc", "area_code", "cell_identity", "plmns", "scs_khz", "k_ssb", "cell_barred",
         "gscn", "operation_mode")

# The frame's length, its counter and where that wraps, and the tolerance of frame_start.
FRAMES = {"lte": (0.01, "sfn", 1024, 1e-6), "wcdma": (0.01, "sfn", 4096, 1e-6),
          "nr": (0.01, "sfn", 1024, 1e-6), "nbiot": (0.01, "sfn", 1024, 3e-6),
          "gsm": (0.06 / 13, "frame_number", 2715648, 4e-6)}


def manifest():
    """Every recording, with its cells of the standards that this build has. Skips the test when
    the recordings are absent, or fails it in CI."""
    if not entries():
        message = f"there are no recordings in {FOLDER}; set CELLSYNC_RECORDINGS"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    built = {standard.name for standard in cellsync.cellsync_python._standards()}
    return [{**each, "cells": [truth for truth in each["cells"] if truth["standard"] in built]}
            for each in entries()]


def entry(name):
    """The one whose file name holds `name`."""
    (found,) = [each for each in manifest() if name in each["file"]]
    return found


def search_recording(recording, *words):
    center = ["--center", recording["center"]] if recording.get("center") else []
    return search_command(FOLDER / recording["file"], "--format", recording["format"],
                          "--rate", recording["rate"], *center, *words)


def matches(truth, cells):
    return [cell for cell in cells
            if (cell["standard"], cell["id"]) == (truth["standard"], truth["id"])
            and abs(cell["offset_hz"] - truth.get("offset_hz", cell["offset_hz"])) < 50e3]


def assert_right(truth, cells, rate):
    """The cell is there once, and agrees with all that the manifest knows of it."""
    assert len(matches(truth, cells)) == 1, truth["id"]
    (cell,) = matches(truth, cells)
    known = [key for key in EXACT if key in truth]
    assert {key: cell.get(key) for key in known} == {key: truth[key] for key in known}
    if "offset_hz" in truth:
        assert cell["offset_hz"] == pytest.approx(truth["offset_hz"], abs=1000)
    assert sorted(cell.get("beams", [])) == truth.get("beams", [])
    if "frame_start" in truth:
        frame_s, counter, wrap, tolerance_s = FRAMES[truth["standard"]]
        frame_s *= 1 + 1e-6 * cell.get("clock_ppm", 0)
        apart_s = (cell["frame_start"] - truth["frame_start"]) / rate
        frames = round(apart_s / frame_s)
        assert apart_s == pytest.approx(frames * frame_s, abs=tolerance_s)
        if counter in truth:
            assert cell[counter] == (truth[counter] + frames) % wrap


# Not in the manifests. A plain correlation finds this cell's pilots 11.7 dB over the noise, on
# the carrier and at the timing of cell 57.
ALSO_POSSIBLE = {"lte/f821_s1.92_bw1.2_0.08s_rtlsdr.cu8": [59]}


def ghosts(recording, cells):
    """Most lists are lower bounds, so there a cell may be unlisted if it has a good CRC. Without
    one, it must be among the `possible_ids`, which an independent search has seen."""
    listed = [cell for truth in recording["cells"] for cell in matches(truth, cells)]
    return [cell for cell in cells
            if cell not in listed and cell["id"] not in recording["possible_ids"]
            and cell["id"] not in ALSO_POSSIBLE.get(recording["file"], [])
            and (recording["complete"] or cell["status"] != "decoded")]
