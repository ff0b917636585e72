# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's recordings, and their right answers. They are not part of the project."""

import json
import os

import pytest

from common.recordings import FOLDER, samples_of  # noqa: F401
from support import search_command

EXACT = ("status", "duplex", "cp", "ports", "n_rb", "phich_duration", "phich_resource", "sttd",
         "mcc", "mnc", "area_code", "cell_identity", "plmns")


def manifest():
    """Skips the test when the recordings are absent, or fails it in CI."""
    if not (FOLDER / "manifest.json").exists():
        message = f"there are no recordings in {FOLDER}; set CELLSYNC_RECORDINGS"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    return json.loads((FOLDER / "manifest.json").read_text())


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
    if "frame_start" in truth:
        frames = (cell["frame_start"] - truth["frame_start"]) / rate / 0.01
        assert frames == pytest.approx(round(frames), abs=1e-4)
        if "sfn" in truth:
            assert cell["sfn"] == (truth["sfn"] + round(frames)) % 4096


def ghosts(recording, cells):
    """Most lists are lower bounds: an unlisted cell is a ghost only in a complete one, or when
    it is of another standard and has no good CRC."""
    listed = [cell for truth in recording["cells"] for cell in matches(truth, cells)]
    standards = {truth["standard"] for truth in recording["cells"]}
    return [cell for cell in cells
            if cell not in listed and cell["id"] not in recording.get("possible_ids", [])
            and (recording["complete"]
                 or standards and cell["standard"] not in standards
                 and cell["status"] != "decoded")]
