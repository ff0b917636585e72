# SPDX-License-Identifier: GPL-3.0-or-later
"""GSM against real recordings."""

import pytest
from gnuradio import cellsync

import gsm_depth
import recordings


def test_every_known_cell_is_found_and_no_other_recording_gives_one():
    checked = 0
    for recording in recordings.manifest():
        cells = recordings.search_recording(recording, "--standard", "gsm", "--duration", "0.2")
        known = [truth for truth in recording["cells"] if truth["standard"] == "gsm"]
        assert known or cells == [], recording["file"]
        for truth in known:
            recordings.assert_right(truth, cells, recording["rate"])
            checked += 1
    assert checked >= 6


def test_all_cells_show_the_one_crystal_that_recorded_them():
    channels = []
    for name in ("gsm_941.0MHz", "gsm_941MHz", "gsm_953.6MHz", "gsm_937MHz"):
        for cell in recordings.search_recording(recordings.entry(name), "--standard", "gsm"):
            assert (cell["band"], cell["clock_ppm"]) == (900, pytest.approx(-9, abs=0.2))
            channels.append(cell["channel"])
    assert channels == [30, 30, 24, 22, 93, 19]


def test_an_sch_without_its_fcch():
    recording = recordings.entry("gsm_953.6MHz")
    (cell,) = cellsync.search(recordings.samples_of(recording)[:10000], recording["rate"],
                              standard="gsm")
    assert (cell.id, cell["frame_number"]) == (56, 857096)
    assert cell.frame_start == pytest.approx(832.4, abs=0.5)


def test_swapped_i_and_q():
    recording = recordings.entry("gsm_941MHz")
    cells = cellsync.search(recordings.samples_of(recording).conj(), recording["rate"],
                            center_hz=recording["center"], standard="gsm")
    assert [(cell.id, cell.channel, cell.iq_swapped) for cell in cells] == [
        (32, 30, True), (38, 24, True), (33, 22, True)]


def test_si3_is_read_at_2_5_db():
    recordings.entry("gsm_953.6MHz")
    _, named, wrong = gsm_depth.sweep(gsm_depth.recorded(), [2.5], 20)
    assert named[2.5] > 0.8 and wrong == 0
