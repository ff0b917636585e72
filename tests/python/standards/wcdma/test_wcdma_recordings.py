# SPDX-License-Identifier: GPL-3.0-or-later
"""W-CDMA against real recordings."""

import numpy as np
import pytest
from gnuradio import cellsync
from scipy.signal import resample

import recordings
from support import assert_same_cells, run_chain

RATE = 7.68e6
NAMES = ["beeline", "megafon5"]
OPTIONS = ("--standard", "wcdma", "--max-offset", "150k")


def search(samples, rate=RATE, **options):
    return cellsync.search(samples, rate, standard="wcdma", max_offset_hz=150e3, **options)


def assert_strong_cells(recording, cells, rate, count, **changes):
    known = {truth["id"] for truth in recording["cells"]} | set(recording["possible_ids"])
    assert {cell.id for cell in cells} <= known
    for truth in recording["cells"][:count]:
        moved = {**truth, "frame_start": truth["frame_start"] * rate / RATE, **changes}
        recordings.assert_right(moved, cells, rate)


def test_every_known_cell_is_found_and_no_ghost():
    checked = 0
    for recording in recordings.manifest():
        if recording["rate"] < 2.4e6:
            continue
        cells = recordings.search_recording(recording, *OPTIONS)
        truths = [truth for truth in recording["cells"] if truth["standard"] == "wcdma"]
        assert {cell["id"] for cell in cells} <= {
            *(truth["id"] for truth in truths), *recording.get("possible_ids", [])}
        for truth in truths:
            recordings.assert_right(truth, cells, recording["rate"])
            (cell,) = recordings.matches(truth, cells)
            assert cell["ecio_db"] == pytest.approx(truth["ecio_db"], abs=1.5)
            checked += 1
    assert checked == 11


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("clock_ppm", [60, -60])
def test_with_a_crystal_error_at_2_ghz(name, clock_ppm):
    recording = recordings.entry(name)
    samples = recordings.samples_of(recording)
    stretched = resample(samples, round(len(samples) * (1 + clock_ppm * 1e-6)))
    offset_hz = -2140e6 * clock_ppm * 1e-6
    moved = stretched * np.exp(2j * np.pi * offset_hz / RATE * np.arange(len(stretched)))
    cells = search(moved, center_hz=2140e6)
    assert_strong_cells(recording, cells, RATE * (1 + clock_ppm * 1e-6), 9, offset_hz=offset_hz)
    assert (cells[0].channel, round(cells[0].clock_ppm)) == (10700, clock_ppm)


@pytest.mark.parametrize("name", NAMES)
def test_cut_to_the_rate_of_an_rtl_sdr(name):
    recording = recordings.entry(name)
    cells = search(resample(recordings.samples_of(recording), 240000), 2.4e6)
    assert_strong_cells(recording, cells, 2.4e6, 3)


@pytest.mark.parametrize("name", NAMES)
def test_with_i_and_q_swapped(name):
    recording = recordings.entry(name)
    cells = search(recordings.samples_of(recording).conj())
    assert_strong_cells(recording, cells, RATE, 9)
    assert all(cell.iq_swapped for cell in cells)


@pytest.mark.parametrize("name", NAMES)
def test_played_backwards_it_holds_no_cell(name):
    assert search(recordings.samples_of(recordings.entry(name))[::-1]) == []


def test_command_block_and_chain_agree_however_the_stream_is_cut():
    recording = recordings.entry("megafon5")
    samples = recordings.samples_of(recording)
    expected = recordings.search_recording(recording, *OPTIONS)

    whole = cellsync.wcdma_cell_search()
    run_chain(samples, whole, piece=4099)
    assert_same_cells(whole.cells(), expected)

    chain = [cellsync.front_end(sample_rate=RATE, standard="wcdma"),
             cellsync.wcdma_hgc_correlator(), cellsync.wcdma_ssc_decoder(),
             cellsync.wcdma_scrambling_correlator(), cellsync.wcdma_bch_decoder()]
    run_chain(samples, *chain, piece=1021)
    assert_same_cells(chain[-1].cells(), expected)
