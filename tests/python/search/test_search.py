# SPDX-License-Identifier: GPL-3.0-or-later
"""The search as a whole: the whole band, depth, ghosts, and what an empty result says."""

import numpy as np
import pytest
from gnuradio import cellsync

import ghosts
import lte_depth
import recordings
from support import assert_as_sent, ids, noise


def lte(**fields):
    return {"standard": "lte", **fields}


def test_every_cell_of_every_recording_is_found_in_one_search_of_everything():
    checked = 0
    for recording in recordings.manifest():
        if recording["rate"] < 1e6 and not recording["cells"]:
            continue  # it may be too narrow for every standard
        cells = recordings.search_recording(recording)
        assert recordings.ghosts(recording, cells) == []
        for truth in recording["cells"]:
            recordings.assert_right(truth, cells, recording["rate"])
            checked += 1
    assert checked >= 48


@pytest.mark.parametrize("center", [None, 1842e6])
def test_carriers_anywhere_in_the_band_with_any_number_of_threads(center):
    cells = [lte(id=1, offset_hz=-3.3e6, n_rb=15),
             lte(id=1, offset_hz=0.7e6, power_dbfs=-41),    # too weak to show in the spectrum
             lte(id=2, offset_hz=2.123e6, power_dbfs=-28),  # off the raster
             lte(id=3, offset_hz=4.7e6, power_dbfs=-24)]    # partly outside the band
    samples = cellsync.generate({"noise_dbfs": -22, "cells": cells}, 10e6, 0.08)
    found = cellsync.search(samples, 10e6, center, standard="lte")
    assert len(found) == len(cells)
    for cell, sent in zip(sorted(found, key=lambda cell: cell.offset_hz), cells):
        assert_as_sent(cell, sent, power_dbfs=1.5 if sent["id"] < 3 else 6)
    assert cellsync.search(samples, 10e6, center, standard="lte", threads=3) == found


def test_a_carrier_on_the_border_of_two_lanes_appears_once():
    for offset_hz in (230e3, 232e3, 234e3):
        scene = {"noise_dbfs": -30, "cells": [lte(id=9, offset_hz=offset_hz)]}
        samples = cellsync.generate(scene, 1.92e6, 0.04)
        assert ids(cellsync.search(samples, 1.92e6, standard="lte", max_offset_hz=696e3)) == [9]


def test_lte_with_i_and_q_swapped_gives_the_same_cell():
    recording = recordings.entry("f806_s1.92")
    samples = recordings.samples_of(recording)
    plain, swapped = (cellsync.search(each, 1.92e6, 806e6, standard="lte")[0]
                      for each in (samples, 1j * samples.conj()))
    assert swapped.iq_swapped and "iq_swapped" not in plain
    assert swapped.offset_hz == pytest.approx(-plain.offset_hz, abs=1)
    assert (swapped.id, swapped.sfn, swapped.channel) == (plain.id, plain.sfn, 6300)


def test_a_real_cell_decodes_21_db_under_added_noise():
    recordings.manifest()
    _, decoded, wrong = lte_depth.sweep(lte_depth.recorded(), [-21], 10)
    assert decoded[-21] > 0.75 and wrong == 0


@pytest.mark.parametrize("same_pss", [False, True])
def test_a_neighbour_far_under_a_synchronised_cell(same_pss):
    _, decoded, wrong = lte_depth.sweep(lte_depth.neighbour(same_pss), [-12, -20], 10)
    assert min(decoded.values()) > 0.85 and wrong == 0


def test_a_longer_recording_reaches_deeper():
    short, long = (lte_depth.sweep(lte_depth.generated(duration_s), [-17], 6)[0][-17]
                   for duration_s in (0.08, 0.64))
    assert short < 0.2 and long > 0.8


def test_a_cell_that_stays_keeps_its_measurements():
    sent = lte(id=44, offset_hz=3e3, frame_start=77, power_dbfs=-20)
    samples = cellsync.generate({"clock_ppm": -50, "noise_dbfs": -20, "cells": [sent]}, 1.92e6, 1)
    (cell,) = cellsync.search(samples, 1.92e6, standard="lte", max_offset_hz=7e3)
    assert_as_sent(cell, sent, power_dbfs=0.2)
    assert (cell.last_seen_s, cell.clock_ppm) == (1, pytest.approx(-50, abs=0.2))


@pytest.mark.parametrize("standard, rate", ghosts.RATES.items())
def test_no_ghosts(standard, rate):
    assert ghosts.cells_in(ghosts.noise(rate, 2), rate, standard, 20e3) == 0
    for kind in (ghosts.tones, ghosts.bursts):
        for seed in range(4):
            assert ghosts.cells_in([kind(rate, seed)], rate, standard, 150e3) == 0


@pytest.mark.parametrize("standard, name", [
    ("lte", "f739_capbuf"), ("lte", "f806_s19.2"), ("wcdma", "beeline"),
    ("tdscdma", "f2360_s19.2")])
def test_no_ghosts_in_a_recording_played_backwards(standard, name):
    recording = recordings.entry(name)
    backwards = recordings.samples_of(recording)[::-1]
    assert ghosts.cells_in([backwards], recording["rate"], standard, 150e3) == 0


@pytest.mark.parametrize("standard, rate, offset_hz", [
    ("wcdma", 7.68e6, 3.84e6), ("wcdma", 15.36e6, -3.9e6), ("tdscdma", 2.4e6, 1.28e6),
    ("tdscdma", 2.4e6, -1.2e6), ("tdscdma", 7.68e6, 1.28e6), ("lte", 1.92e6, 1.1e6)])
def test_the_edge_of_a_carrier_beyond_the_search_is_no_cell(standard, rate, offset_hz):
    scene = {"clock_ppm": 20, "noise_dbfs": -50,
             "cells": [{"standard": standard, "id": 5, "offset_hz": offset_hz}]}
    samples = cellsync.generate(scene, rate, 0.1)
    assert cellsync.search(samples, rate, standard=standard, max_offset_hz=800e3) == []


@pytest.mark.parametrize("standard, rate", ghosts.RATES.items())
def test_strong_tones_hide_no_cell(standard, rate):
    sent = {"standard": standard, "id": 5, "power_dbfs": -40}
    samples = cellsync.generate({"noise_dbfs": -45, "cells": [sent]}, rate, 0.1)
    for hz, level in ((123456, 0.3), (-15e3, 0.1)):
        samples += level * np.exp(2j * np.pi * hz / rate * np.arange(len(samples)))
    (cell,) = cellsync.search(samples, rate, standard=standard, max_offset_hz=10e3)
    assert_as_sent(cell, sent)


@pytest.mark.parametrize("lost, at", [(1, 76800), (3, 76800), (4, 40000), (5, 110000)])
def test_lost_samples_are_not_taken_for_drift(lost, at):
    samples = recordings.samples_of(recordings.entry("f2585_s1.92"))[:153600]
    cell = cellsync.search(np.delete(samples, range(at, at + lost)), 1.92e6, 2585e6,
                           standard="lte", max_offset_hz=50e3)[0]
    assert (cell.channel, cell.clock_ppm) == (37900, pytest.approx(-12.9, abs=0.1))


def test_a_cell_that_comes_on_late_in_a_dwell_has_its_timing():
    sent = lte(id=3, frame_start=1000, first_seen_s=0.07)
    samples = cellsync.generate({"noise_dbfs": -50, "cells": [sent]}, 1.92e6, 0.2)
    (cell,) = cellsync.search(samples, 1.92e6, standard="lte", max_offset_hz=10e3)
    assert cell.frame_start == pytest.approx(1000 + 19200 * cell.sfn, abs=0.5)


def one_cell(rate, **fields):
    return cellsync.generate({"noise_dbfs": -35, "cells": [lte(id=1, **fields)]}, rate, 0.04)


@pytest.mark.parametrize("make, cause", [
    (lambda: np.full(50000, 0.3 + 0.1j), "dead input"),
    (lambda: 0.1 * noise(2000), "too short"),
    (lambda: 1e-3 * noise(100000), "weak input"),
    (lambda: np.clip(2 * noise(100000).view(np.float32), -1, 1).view(np.complex64),
     "too much gain"),
    (lambda: np.random.default_rng(0).integers(0, 2 ** 32, 10 ** 5, np.uint32).view(np.complex64),
     "wrong sample format"),
    (lambda: one_cell(7.68e6, offset_hz=2e6), "at about 2 MHz lies beyond"),
    (lambda: one_cell(5e6), "wrong sample rate"),
])
def test_an_empty_result_names_a_likely_cause(make, cause):
    searcher = cellsync.Searcher(7.68e6, standard="lte", max_offset_hz=100e3)
    searcher.push(make())
    searcher.flush()
    assert searcher.cells() == []
    assert searcher.diagnosis()[1] == "searched: LTE within 100 kHz of the centre"
    assert cause in searcher.diagnosis()[-1]
