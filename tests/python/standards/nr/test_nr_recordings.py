# SPDX-License-Identifier: GPL-3.0-or-later
"""NR against real recordings and other people's generators."""

import pytest
from gnuradio import cellsync
from scipy.signal import resample_poly

import recordings


def nr_cells(recording):
    return [truth for truth in recording["cells"] if truth["standard"] == "nr"]


def test_every_known_cell_is_found_with_its_operator_and_no_ghost():
    checked = 0
    for recording in filter(nr_cells, recordings.manifest()):
        cells = recordings.search_recording(recording, "--standard", "nr")
        assert len(cells) == len(nr_cells(recording))
        for truth in nr_cells(recording):
            recordings.assert_right({**truth, **truth.get("sib1", {})}, cells, recording["rate"])
            if "ssb_frequency_hz" in truth:
                assert cells[0]["frequency_hz"] == truth["ssb_frequency_hz"]
            checked += 1
    assert checked >= 19


@pytest.mark.parametrize("name", ["lab_noise", "f806_s1.92", "gen_srsran_pci401", "gsm_941MHz_16"])
def test_other_signals_hold_no_nr_cell(name):
    assert recordings.search_recording(recordings.entry(name), "--standard", "nr") == []


@pytest.mark.parametrize("name, up, down", [("srs_nr_n3", 5, 32), ("ota_n78_pci0_a", 10, 39)])
def test_the_middle_of_a_block_is_enough(name, up, down):
    """Cut to 2.4 MS/s at 15 kHz, and to 5 MS/s at 30 kHz."""
    recording = recordings.entry(name)
    (truth,) = nr_cells(recording)
    narrow = resample_poly(recordings.samples_of(recording), up, down)
    (cell,) = cellsync.search(narrow, recording["rate"] * up / down, recording["center"],
                              standard="nr")
    assert (cell.id, cell.k_ssb, cell.gscn) == (truth["id"], truth["k_ssb"], truth["gscn"])
