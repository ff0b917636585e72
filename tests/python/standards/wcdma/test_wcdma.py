# SPDX-License-Identifier: GPL-3.0-or-later
"""W-CDMA against generated signals."""

import numpy as np
import pytest
from gnuradio import blocks, cellsync

from support import assert_as_sent, ids, noise, run_chain, tags_of, take

RATE = 7.68e6
SETTINGS = ("tstd", "sch_db", "pccpch_db")


def generate(cells, duration_s=0.1, rate=RATE, center_hz=None, seed=0, **scene):
    scene = {"noise_dbfs": -25, **scene, "cells": [{"standard": "wcdma", **cell} for cell in cells]}
    return cellsync.generate(scene, rate, duration_s, center_hz, seed=seed)


def search(samples, rate=RATE, **options):
    return cellsync.search(samples, rate, standard="wcdma", **{"max_offset_hz": 3e3, **options})


def assert_cell(cell, sent, **tolerances):
    assert_as_sent(cell, {key: sent[key] for key in sent if key not in SETTINGS}, **tolerances)


@pytest.mark.parametrize("extra", [
    {"sttd": False}, {"sttd": True}, {"sttd": True, "tstd": 1}, {"sttd": False, "tstd": 1},
    {"iq_swapped": True, "load": 1}, {"load": 0, "sfn": 4095},
], ids=str)
def test_a_cell_reads_back(extra):
    sent = {"id": 366, "frame_start": 4321.6, "offset_hz": -2100, "power_dbfs": -18, "sfn": 1234,
            "mcc": "310", "mnc": "026", "area_code": 4660, "cell_identity": 73673683, **extra}
    (cell,) = search(generate([sent]))
    assert_cell(cell, sent, frame_start=0.15, offset_hz=3, power_dbfs=0.3)
    assert (cell.status, cell.group) == ("decoded", 45)


def test_ecio_is_the_pilots_share_of_the_filtered_input():
    (cell,) = search(generate([{"id": 1, "load": 1}], noise_dbfs=-17))
    assert cell.ecio_db == pytest.approx(-13, abs=0.3)


@pytest.mark.parametrize("fading", ["case1", "case2", "case3"])
@pytest.mark.parametrize("sttd", [False, True])
def test_fading(fading, sttd):
    sent = {"id": 200, "fading": fading, "sttd": sttd, "tstd": int(sttd), "mcc": "001"}
    (cell,) = search(generate([{**sent, "mnc": "01"}], noise_dbfs=-20))
    assert_cell(cell, sent)


@pytest.mark.parametrize("rate, clock_ppm", [(2.4e6, 69), (5e6, -69), (RATE, 33)])
def test_a_cheap_radio_gives_channel_and_crystal_error(rate, clock_ppm):
    sent = {"id": 30, "frequency_hz": 2137.6e6, "frame_start": 777, "sfn": 50, "sttd": False}
    samples = generate([sent], 0.2, rate, 2137.6e6, clock_ppm=clock_ppm, dc_dbfs=-15)
    (cell,) = search(samples, rate, center_hz=2137.6e6, max_offset_hz=150e3)
    assert_cell(cell, sent)
    assert (cell.band, cell.channel, cell.mnc) == (1, 10688, "01")
    assert cell.clock_ppm == pytest.approx(clock_ppm, abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_blind_search_at_the_limit_of_the_standard(seed):
    random = np.random.default_rng(seed)
    sent = {"id": int(random.integers(512)), "offset_hz": random.uniform(-150e3, 150e3),
            "frame_start": random.uniform(0, 76000), "load": 1, "sch_db": -10}
    samples = generate([sent], seed=seed, noise_dbfs=-7.45, clock_ppm=random.uniform(-100, 100))
    (cell,) = search(samples, max_offset_hz=150e3)
    assert_cell(cell, sent)
    assert cell.ecio_db == pytest.approx(-20, abs=0.7)


def test_sectors_share_a_group_and_one_needs_no_sch():
    sent = [{"id": 366, "frame_start": 4000, "power_dbfs": -15},
            {"id": 364, "frame_start": 4000 - 1024, "power_dbfs": -23},
            {"id": 361, "frame_start": 4000, "power_dbfs": -26},
            {"id": 12, "frame_start": 4000 + 9 * 512, "power_dbfs": -33, "sch_db": -100}]
    cells = search(generate(sent, noise_dbfs=-30))
    assert len(cells) == len(sent)
    for cell, truth in zip(cells, sent):
        assert_cell(cell, truth)


def test_a_neighbour_far_under_an_idle_cell_decodes():
    sent = [{"id": 5, "load": 0, "power_dbfs": -10},
            {"id": 400, "frame_start": 33333, "power_dbfs": -44, "mcc": "262", "mnc": "07"}]
    strong, weak = search(generate(sent, 0.2, noise_dbfs=-60))
    assert (strong.id, weak.last_seen_s) == (5, 0.2)
    assert_cell(weak, sent[1])


def test_a_listed_neighbour_is_found_without_its_sch():
    samples = generate([{"id": 5}, {"id": 99, "frame_start": 20001, "power_dbfs": -35,
                                    "sch_db": -100}])
    assert ids(search(samples)) == [5]
    assert ids(search(samples, neighbours=[5, 98, 99])) == [5, 99]


def test_cells_with_their_own_frequencies_and_clocks():
    sent = [{"id": 1, "offset_hz": -90e3, "clock_ppm": 42, "frame_start": 100},
            {"id": 2, "offset_hz": 31e3, "clock_ppm": -15, "frame_start": 2500, "power_dbfs": -24},
            {"id": 3, "offset_hz": 33e3, "clock_ppm": -15, "frame_start": 9000, "power_dbfs": -26}]
    cells = search(generate(sent), max_offset_hz=150e3)
    assert len(cells) == len(sent)
    for cell, truth in zip(cells, sent):
        assert_cell(cell, truth, clock_ppm=0.5)


def test_carriers_anywhere_in_a_wide_input():
    sent = [{"id": 7, "offset_hz": -4.9e6, "power_dbfs": -10},
            {"id": 7, "offset_hz": 0.1e6, "power_dbfs": -30, "frame_start": 500}]
    cells = search(generate(sent, 0.05, 15.36e6, noise_dbfs=-35), 15.36e6, max_offset_hz=None)
    assert len(cells) == len(sent)
    for cell, truth in zip(cells, sent):
        assert_cell(cell, truth)


@pytest.mark.parametrize("offset_hz", [9e3, 12e3, 15e3, 18e3, 30e3])
def test_a_strong_cell_just_out_of_range_is_not_misplaced(offset_hz):
    cells = search(generate([{"id": 7, "load": 0, "offset_hz": offset_hz}], noise_dbfs=-50))
    assert [cell for cell in cells if cell.id != 7 or abs(cell.offset_hz - offset_hz) > 50] == []


def test_cells_come_and_go_and_samples_are_dropped():
    samples = generate([{"id": 10, "last_seen_s": 0.2}, {"id": 20, "frame_start": 3000},
                        {"id": 30, "frame_start": 7000, "first_seen_s": 0.3}], 0.61)
    cells = {cell.id: cell for cell in search(np.delete(samples, np.s_[3080000:3081234]))}
    assert {key: (round(cell.first_seen_s, 1), round(cell.last_seen_s, 1))
            for key, cell in cells.items()} == {10: (0, 0.2), 20: (0, 0.6), 30: (0.3, 0.6)}


def test_system_information_is_gathered_over_dwells():
    """The first dwell cuts SIB3 in half, and the cell is silent for the one before it."""
    sent = {"id": 9, "sfn": 1, "first_seen_s": 0.03, "cell_identity": 55, "area_code": 66}
    samples = generate([sent], 0.2)
    assert "cell_identity" not in search(samples[:768000])[0]
    (cell,) = search(samples)
    assert (cell.cell_identity, cell.area_code, cell.mcc) == (55, 66, "001")


def unwanted_signals():
    count = int(0.1 * RATE)
    time_s = np.arange(count) / RATE
    cell = generate([{"id": 100, "load": 0}], noise_dbfs=-50)
    yield noise(count)
    yield noise(count) * 0.01 + np.exp(2j * np.pi * 45e3 * time_s)
    yield noise(count) * (time_s % 0.005 < 0.0005)
    yield np.resize(noise(5120), count)
    yield np.resize(noise(76800), count)
    yield cell[::-1]
    yield cellsync.generate({"cells": [{"standard": "lte", "id": 1, "n_rb": 25}]}, RATE, 0.1)


def test_no_ghosts():
    for samples in unwanted_signals():
        assert search(samples, max_offset_hz=50e3) == []


@pytest.mark.parametrize("count", [38400, 38401, 50000, 76801])
def test_a_short_input_confirms_a_strong_cell(count):
    assert ids(search(generate([{"id": 77, "frame_start": 3333}], 0.011)[:count])) == [77]


def findings(samples, key, *chain):
    sink = blocks.vector_sink_c()
    run_chain(samples, *chain, sink)
    return tags_of(sink, key)


def test_the_steps_tag_their_decisions_and_the_mask_hides_a_timing():
    samples = generate([{"id": 80, "frame_start": 6000},
                        {"id": 17, "frame_start": 2000, "power_dbfs": -25}], 0.04)
    peaks = findings(samples, "psc", cellsync.wcdma_hgc_correlator(max_offset_hz=0))
    assert [(round(peak["position"]), peak["firm"]) for peak in peaks] == [(880, 1), (2000, 1)]
    assert peaks[0]["state"] == 1

    masked = cellsync.wcdma_hgc_correlator(max_offset_hz=0, frames=2, mask=[6000])
    (group,) = findings(samples, "ssc", masked, cellsync.wcdma_ssc_decoder())
    assert (group["code"], round(group["position"]), group["firm"]) == (2, 2000, True)


def test_noise_gives_only_tentative_peaks():
    peaks = findings(noise(0.02 * RATE), "psc", cellsync.wcdma_hgc_correlator())
    assert [peak["firm"] for peak in peaks] == [False, False]


def test_a_rejected_code_is_not_reported():
    samples = generate([{"id": 80}, {"id": 17, "frame_start": 2000, "power_dbfs": -25}], 0.04)
    chain = [cellsync.wcdma_hgc_correlator(max_offset_hz=0), cellsync.wcdma_ssc_decoder(),
             cellsync.wcdma_scrambling_correlator(rejected=[80]), cellsync.wcdma_bch_decoder()]
    run_chain(samples, *chain)
    assert [(cell.id, cell.status) for cell in chain[-1].cells()] == [(17, "decoded")]


def test_the_source_block_sends_its_parameters():
    sent = {"id": 511, "sttd": True, "sfn": 8, "mcc": "460", "mnc": "01", "area_code": 53533,
            "cell_identity": 102250491, "power_dbfs": -30, "offset_hz": 900, "frame_start": 40}
    samples = take(cellsync.wcdma_source(tstd=True, load=1, **sent), 0.07 * RATE)
    (cell,) = search(samples)
    assert_cell(cell, sent)


@pytest.mark.parametrize("block, settings, word", [
    ("wcdma_source", {"id": 512}, "id"),
    ("wcdma_source", {"sfn": 4096}, "sfn"),
    ("wcdma_source", {"cell_identity": 1 << 28}, "cell_identity"),
    ("wcdma_source", {"sch_db": 3}, "sch_db"),
    ("wcdma_hgc_correlator", {"max_offset_hz": 2e6}, "max_offset_hz"),
    ("wcdma_hgc_correlator", {"frames": 0}, "frames"),
    ("wcdma_hgc_correlator", {"mask": [float("nan")]}, "mask"),
    ("wcdma_ssc_decoder", {"false_alarm_probability": 0}, "false_alarm_probability"),
    ("wcdma_scrambling_correlator", {"votes": 6}, "votes"),
    ("wcdma_scrambling_correlator", {"rejected": [512]}, "rejected"),
    ("wcdma_bch_decoder", {"fingers": 0}, "fingers"),
    ("wcdma_cell_search", {"sample_rate": 1.92e6}, "2.4 MS/s"),
])
def test_bad_settings_are_refused(block, settings, word):
    with pytest.raises(ValueError, match=word):
        getattr(cellsync, block)(**settings)
