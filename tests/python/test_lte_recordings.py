# SPDX-License-Identifier: GPL-3.0-or-later
"""LTE against real recordings and other people's generators."""

import pytest
from gnuradio import cellsync

import recordings
from support import assert_same_cells, run_chain


def test_every_known_cell_is_found_and_no_ghost():
    checked = 0
    for recording in recordings.manifest():
        if recording["rate"] < 1e6:
            continue
        cells = recordings.search_recording(recording, "--standard", "lte", "--max-offset", "150k")
        assert recordings.ghosts(recording, cells) == []
        for truth in recording["cells"]:
            if truth["standard"] == "lte" and truth["tier"] != "off-centre":
                recordings.assert_right(truth, cells, recording["rate"])
                checked += 1
    assert checked >= 33


@pytest.mark.parametrize("name, piece", [
    ("f806_s19.2", None), ("f739_capbuf", 97), ("f2604.9_s1.92", 4099)])
def test_command_block_and_chain_agree_however_the_stream_is_cut(name, piece):
    recording = recordings.entry(name)
    rate, center = recording["rate"], recording["center"]
    samples = recordings.samples_of(recording)[:int(0.205 * rate)]
    expected = recordings.search_recording(
        recording, "--standard", "lte", "--max-offset", "150k", "--duration", len(samples) / rate)
    assert len(expected) >= 2

    whole = cellsync.lte_cell_search(sample_rate=rate, center_hz=center)
    run_chain(samples, whole, piece=piece)
    assert_same_cells(whole.cells(), expected)

    chain = [cellsync.front_end(sample_rate=rate, center_hz=center), cellsync.pss_correlator(),
             cellsync.ssch_pair_detector(), cellsync.lte_pilot_verifier(),
             cellsync.lte_pbch_decoder()]
    run_chain(samples, *chain, piece=piece)
    assert_same_cells(chain[-1].cells(), expected)
