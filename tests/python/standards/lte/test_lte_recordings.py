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


def test_symbols_that_an_overlapping_carrier_spares_count_for_more():
    """Its traffic is 10 dB over this cell in two symbols of three. With one noise level for all
    symbols it takes all four transmissions."""
    recording = recordings.entry("f1867.5_s19.2")
    cells = recordings.search_recording(recording, "--standard", "lte", "--duration", "0.06")
    assert [cell.get("cell_identity") for cell in cells if cell["id"] == 272] == [4749443]


def test_every_known_sib1_is_read():
    checked = 0
    for recording in recordings.manifest():
        if known := [truth for truth in recording["cells"]
                     if truth["standard"] == "lte" and "sib1" in truth]:
            cells = recordings.search_recording(recording, "--standard", "lte")
            for truth in known:
                recordings.assert_right({**truth, **truth["sib1"]}, cells, recording["rate"])
                checked += 1
    assert checked >= 12


@pytest.mark.parametrize("name, piece", [
    ("f806_s19.2", None), ("f739_capbuf", 97), ("f2604.9_s1.92", 4099)])
def test_command_block_and_chain_agree_however_the_stream_is_cut(name, piece):
    recording = recordings.entry(name)
    rate, center = recording["rate"], recording["center"]
    samples = recordings.samples_of(recording)[:int(0.205 * rate)]
    expected = recordings.search_recording(
        recording, "--standard", "lte", "--max-offset", "150k", "--duration", len(samples) / rate)
    assert len(expected) >= 2
    assert all(("mcc" in cell) == (rate > 2e6) for cell in expected[:2])

    whole = cellsync.lte_cell_search(sample_rate=rate, center_hz=center)
    run_chain(samples, whole, piece=piece)
    assert_same_cells(whole.cells(), expected)

    chain = [cellsync.front_end(sample_rate=rate, center_hz=center), cellsync.pss_correlator(),
             cellsync.ssch_pair_detector(), cellsync.lte_pilot_verifier(),
             cellsync.lte_pbch_decoder(), cellsync.lte_sib1_decoder()]
    run_chain(samples, *chain, piece=piece)
    assert_same_cells(chain[-1].cells(), expected)


@pytest.mark.parametrize("rate, piece", [(5e6, 1001), (4.9317e6, None)])
def test_a_chain_reads_a_wide_cell_that_appears_in_a_later_dwell(rate, piece):
    sent = {"standard": "lte", "id": 7, "n_rb": 15, "offset_hz": 1e6, "first_seen_s": 0.225,
            "cell_identity": 99}
    samples = cellsync.generate({"noise_dbfs": -25, "cells": [sent]}, rate, 0.27)
    chain = [cellsync.front_end(sample_rate=rate, shift_hz=1e6), cellsync.pss_correlator(5e3),
             cellsync.ssch_pair_detector(), cellsync.lte_pilot_verifier(),
             cellsync.lte_pbch_decoder(), cellsync.lte_sib1_decoder()]
    run_chain(samples, *chain, piece=piece)
    assert [cell.get("cell_identity") for cell in chain[-1].cells()] == [99]
