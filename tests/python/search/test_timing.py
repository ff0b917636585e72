# SPDX-License-Identifier: GPL-3.0-or-later
"""One id at two timings: two transmitters, an echo, or lost samples. And clocks that are out."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync

import recordings
from searching import search_samples, search_scene
from support import run_chain

RATES = {"lte": 1.92e6, "wcdma": 7.68e6, "tdscdma": 2.56e6, "nr": 5.76e6, "nbiot": 0.64e6,
         "gsm": 0.64e6}
CARRIERS_HZ = {"lte": 1842.4e6, "wcdma": 2140e6, "tdscdma": 2017.6e6, "nr": 1842.15e6,
               "nbiot": 1842.4e6, "gsm": 1842.4e6}
NARROW = ("--max-offset", "20k")
LOST = "samples were probably lost"

every_standard = pytest.mark.parametrize("standard", RATES)
quick_standards = pytest.mark.parametrize("standard", ["lte", "wcdma", "tdscdma"])  # to decode


def pair(standard, later_s, **second):
    first = {"standard": standard, "id": 55, "frame_start": 1000, "mcc": "001", "mnc": "01"}
    return {"cells": [first, {**first, "frame_start": 1000 + later_s * RATES[standard],
                              "power_dbfs": -23, **second}]}


@quick_standards
@pytest.mark.parametrize("later_s, mnc", [(0.0032, "02"), (0.0002, "02"), (0.0032, "01")])
def test_two_transmitters_with_one_id_give_two_rows(standard, later_s, mnc):
    cells, notes = search_scene(pair(standard, later_s, mnc=mnc), RATES[standard], 0.1, None,
                                *NARROW)
    assert [(cell["id_conflict"], cell["mnc"]) for cell in cells] == [(True, "01"), (True, mnc)]
    assert [cell["power_dbfs"] for cell in cells] == pytest.approx([-20, -23], abs=1)
    assert cells[1]["frame_start"] == pytest.approx(1000 + later_s * RATES[standard], abs=1)
    assert "more than one transmitter" in notes and LOST not in notes


@pytest.mark.parametrize("standard", ["nr", "nbiot", "gsm"])
@pytest.mark.parametrize("later_s", [0.0017, 0.0032, 0.0071])
def test_the_timing_alone_shows_two_transmitters(standard, later_s):
    cells, notes = search_scene(pair(standard, later_s), RATES[standard], 0.4, None, *NARROW)
    assert [cell["id_conflict"] for cell in cells] == [True, True]
    assert [cell["power_dbfs"] for cell in cells] == pytest.approx([-20, -23], abs=1.5)
    assert "more than one transmitter" in notes and LOST not in notes


def test_a_second_transmitter_that_is_heard_once_is_not_taken_for_lost_samples():
    first = {"standard": "gsm", "id": 7, "frame_start": 1000}
    second = {**first, "frame_start": 4200, "first_seen_s": 0.2, "last_seen_s": 0.25}
    cells, notes = search_scene({"cells": [first, second]}, 0.64e6, 0.5, None, *NARROW)
    assert cells[0]["last_seen_s"] == 0.5 and LOST not in notes


def test_a_conflict_stays_two_rows_across_a_gap_and_in_a_log():
    scene = {**pair("lte", 0.0032, mnc="02"), "noise_dbfs": -35, "gaps": [[0.2, 7000]]}
    block, log = cellsync.lte_cell_search(max_offset_hz=10e3), cellsync.cell_log("log.jsonl")
    run_chain(cellsync.generate(scene, 1.92e6, 0.4), block, log=log)
    logged = [json.loads(line) for line in Path("log.jsonl").read_text().splitlines()]
    for cells in (block.cells(), logged):
        assert [(cell["mnc"], cell["id_conflict"], cell["last_seen_s"]) for cell in cells] == [
            ("01", True, 0.4), ("02", True, 0.4)]


def test_an_id_that_is_used_again_later_is_another_cell_and_no_conflict():
    scene = pair("lte", 0.0032, cell_identity=9, first_seen_s=0.16)
    scene["cells"][0]["last_seen_s"] = 0.08
    cells, _ = search_scene(scene, 1.92e6, 0.24, None, *NARROW)
    assert [(cell["cell_identity"], "id_conflict" in cell) for cell in cells] == [
        (1, False), (9, False)]


@every_standard
@pytest.mark.parametrize("later_s", [15e-6, 60e-6, 400e-6])
def test_an_echo_or_a_repeater_stays_one_row(standard, later_s):
    rate = RATES[standard]
    samples = cellsync.generate({"noise_dbfs": -35, "cells": pair(standard, 0)["cells"][:1]},
                                rate, 0.2)
    (cell,), notes = search_samples(samples + 0.7 * np.roll(samples, round(later_s * rate)), rate,
                                    standard, *NARROW)
    frame = rate * (0.06 / 13 if standard == "gsm" else np.inf)  # GSM names a frame that it heard
    assert cell["frame_start"] % frame == pytest.approx(1000, abs=1)
    assert "id_conflict" not in cell and LOST not in notes


def one_cell(standard, duration_s, *words, fading="none", **scene):
    """It appears at the centre, whatever the crystal."""
    carrier_hz = CARRIERS_HZ[standard]
    sent = {"standard": standard, "id": 55, "frequency_hz": carrier_hz, "fading": fading}
    return search_scene({"cells": [sent], **scene}, RATES[standard], duration_s,
                        carrier_hz / (1 + 1e-6 * scene["clock_ppm"]), *NARROW, *words)


@every_standard
@pytest.mark.parametrize("lost, at_s", [(2, 0.04), (5, 0.03), (25, 0.05), (3333, 0.04),
                                        (3333, 0.08), (3333, 0.1)])
def test_lost_samples_are_told_and_change_no_channel(standard, lost, at_s):
    (cell,), notes = one_cell(standard, 0.2, clock_ppm=41, gaps=[[at_s, lost]])
    assert cell["frequency_hz"] == CARRIERS_HZ[standard]
    assert cell["clock_ppm"] == pytest.approx(41, abs=0.1)
    assert "id_conflict" not in cell
    assert LOST in notes or (standard, lost) == ("nr", 2)  # it needs half a microsecond


@every_standard
@pytest.mark.parametrize("fading", ["none", "flat", "case1", "case2", "case3"])
def test_fading_is_not_taken_for_lost_samples(standard, fading):
    (cell,), notes = one_cell(standard, 0.2, fading=fading, clock_ppm=41)
    assert LOST not in notes
    if (standard, fading) == ("nbiot", "case2"):  # it cannot resolve paths 20 us apart
        assert cell.get("clock_ppm", 41) == pytest.approx(41, abs=3)
        assert cell.get("frequency_hz") in (CARRIERS_HZ[standard], None)
    else:
        assert cell["frequency_hz"] == CARRIERS_HZ[standard]


@every_standard
def test_a_cell_that_is_switched_off_and_on_has_lost_no_samples(standard):
    sent = {"standard": standard, "id": 55}
    scene = {"cells": [{**sent, "last_seen_s": 0.13}, {**sent, "first_seen_s": 0.23}]}
    (cell,), notes = search_scene(scene, RATES[standard], 0.32, None, *NARROW)
    assert cell["last_seen_s"] > 0.3 and LOST not in notes


@pytest.mark.parametrize("fading", ["case1", "case3"])
def test_fading_gives_nr_no_wrong_clock_without_a_centre(fading):
    scene = {"noise_dbfs": -35, "clock_ppm": 41,
             "cells": [{"standard": "nr", "id": 7, "fading": fading}]}
    for seed in range(4):
        (cell,) = cellsync.search(cellsync.generate(scene, 5.76e6, 0.1, seed=seed), 5.76e6,
                                  standard="nr", max_offset_hz=10e3)
        assert cell.get("clock_ppm", 41) == pytest.approx(41, abs=3)


def test_snapshots_joined_without_their_times_give_no_wrong_channel():
    samples = recordings.samples_of(recordings.entry("f2360_s1.92"))
    for seed in range(6):
        starts = np.cumsum(19200 + np.random.default_rng(seed).integers(10000, 90000, 8))
        joined = np.concatenate([samples[start:start + 19200] for start in starts])
        cells = cellsync.search(joined, 1.92e6, 2360e6, standard="lte", max_offset_hz=50e3)
        assert cells and {cell.get("channel") for cell in cells} <= {39250, None}
        assert not any("id_conflict" in cell for cell in cells)


@every_standard
@pytest.mark.parametrize("clock_ppm, max_ppm", [(35, 10), (-55, 0), (150, 120)])
def test_a_clock_beyond_the_limit_is_right_or_absent(standard, clock_ppm, max_ppm):
    cells, notes = one_cell(standard, 0.08, "--max-ppm", max_ppm, clock_ppm=clock_ppm)
    for cell in cells:
        assert cell.get("frequency_hz") in (CARRIERS_HZ[standard], None)
        assert cell.get("clock_ppm", clock_ppm) == pytest.approx(clock_ppm, abs=3)
        assert ("beyond the --max-ppm" in notes) == ("clock_ppm" in cell)
        assert "id_conflict" not in cell
    assert len(cells) == 1 or standard == "wcdma"  # whose chips are the shortest


def test_a_scene_loses_the_samples_that_it_names():
    scene = {"noise_dbfs": -30, "cells": [{"standard": "lte", "id": 1}]}
    whole = cellsync.generate(scene, 1.92e6, 0.04)
    broken = cellsync.generate({**scene, "gaps": [[0.005, 3], [0.01, 20000]]}, 1.92e6, 0.02)
    assert np.array_equal(broken, np.delete(whole, np.r_[9600:9603, 19200:39200])[:38400])


def test_a_cell_of_a_scene_follows_its_gains():
    sent = {"standard": "lte", "id": 1}
    steady = cellsync.generate({"cells": [sent]}, 1.92e6, 0.04)
    moving = cellsync.generate({"cells": [{**sent, "gain_db": [[0.01, -6], [0.03, 14]]}]},
                               1.92e6, 0.04)
    at = [100, 38400, 76000]
    assert 20 * np.log10(abs(moving[at] / steady[at])) == pytest.approx([-6, 4, 14], abs=0.1)
