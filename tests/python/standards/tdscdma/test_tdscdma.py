# SPDX-License-Identifier: GPL-3.0-or-later
"""TD-SCDMA on generated signals: the project's own, and those of a separate generator."""

import numpy as np
import pytest
from gnuradio import cellsync

import recordings
import tdscdma_reference as reference
from support import (assert_as_sent, assert_same_cells, ids, noise, run_chain, run_stages,
                     tags_of, take)

RATE = 2.56e6
SUBFRAME = 12800
MULTIFRAME = 4 * SUBFRAME


def tdscdma(**fields):
    return {"standard": "tdscdma", **fields}


def search(samples, rate=RATE, center=None, max_offset_hz=5e3):
    return cellsync.search(samples, rate, center, standard="tdscdma", max_offset_hz=max_offset_hz)


def scene(cells, duration_s=0.08, rate=RATE, center=None, seed=0, **receiver):
    return cellsync.generate({"noise_dbfs": -30, "cells": cells, **receiver}, rate, duration_s,
                             center, seed=seed)


def with_noise(samples, snr_db, seed=0):
    """For a SYNC-DL of power 1, at 2.56 MS/s."""
    return samples + noise(len(samples), seed) * np.sqrt(2 / 10 ** (snr_db / 10))


def test_the_transmitter_sends_what_the_separate_generator_does():
    sent = tdscdma(id=93, sequence="S1,S2", power_dbfs=0, load=0, sfn=6, frame_start=10.3)
    ours = cellsync.generate({"cells": [sent]}, RATE, 0.04)
    theirs = reference.on_air(reference.downlink(93, ["S1", "S2"], sfn=6), RATE, 10.3)
    error = np.abs(ours - theirs).reshape(8, SUBFRAME)
    assert error[:, 730:980].max() < 0.05  # the midamble
    assert error[:, 1730:2400].max() < 0.05  # DwPTS and its guards


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("turn, multipliers", [(1j, (-1, -1j)), (-1j, (-1, -1j)), (1j, (1, 1j)),
                                               (-1j, (1j, 1))])
def test_the_separate_generator_decodes_however_the_open_points_fall(turn, multipliers, swapped):
    chips = reference.downlink(58, ["S2", "S1", "S1", "S1"], 700, turn=turn,
                               multipliers=multipliers)
    samples = with_noise(reference.on_air(chips, RATE, 321.4, 2500), 0)
    (cell,) = search(samples.conj() if swapped else samples)
    assert_as_sent(cell, dict(id=58, group=14, status="decoded", sfn=700, sequence="S2",
                              frame_start=321.4, offset_hz=-2500 if swapped else 2500,
                              power_dbfs=0, iq_swapped=swapped or None))


@pytest.mark.parametrize("snr_db, max_offset_hz, levels", [
    (-10, 4e3, {}), (-6, 100e3, {}), (-6, 100e3, {"beacon": 0.7, "uplink": 30})])
def test_blind_from_45_ms(snr_db, max_offset_hz, levels):
    right = 0
    for seed in range(20):
        random = np.random.default_rng(seed)
        cell_id, sequences = random.integers(128), random.choice(["S1", "S2"], 3)
        delay = random.uniform(0, MULTIFRAME)
        samples = reference.on_air(reference.downlink(cell_id, sequences, seed=seed, **levels),
                                   RATE, delay, random.uniform(-max_offset_hz, max_offset_hz))
        cells = search(with_noise(samples[:9 * SUBFRAME], snr_db, seed),
                       max_offset_hz=max_offset_hz)
        assert [(cell.id, cell.status) for cell in cells] in ([], [(cell_id, "confirmed")])
        right += any(abs(cell.frame_start - delay) < 1 and cell.get("sequence") == sequences[0]
                     for cell in cells)
    assert right >= 19


def test_every_cell_is_found_and_no_other_beside_it():
    for cell_id in range(128):
        samples = cellsync.generate({"cells": [tdscdma(id=cell_id, frame_start=90 * cell_id)]},
                                    RATE, 0.01, seed=cell_id)
        (cell,) = search(samples)
        assert (cell.id, round(cell.frame_start)) == (cell_id, 90 * cell_id)
        assert "sequence" not in cell


@pytest.mark.parametrize("rate", [1.3e6, 1.92e6, 2.048e6, 2.56e6, 5.12e6, 10e6])
def test_a_scene_reads_back_at_any_sample_rate(rate):
    sent = tdscdma(id=77, frame_start=4321, offset_hz=3e3, power_dbfs=-20, sfn=4094,
                   sequence="S1", mcc="460", mnc="07", area_code=4321, cell_identity=87654321)
    (cell,) = search(scene([sent], 0.1, rate), rate)
    assert_as_sent(cell, sent, frame_start=0.1e-6 * rate, power_dbfs=1.5 if rate < 1.6e6 else 0.2)


def test_levels_are_those_of_the_beacon():
    sent = tdscdma(id=9, power_dbfs=-17, dwpts_db=5, ts0_channels=6, downlink_db=9)
    (cell,) = search(scene([sent]))
    assert cell.power_dbfs == pytest.approx(-17, abs=0.2)
    assert cell.snr_db == pytest.approx(13 + 3, abs=1)
    assert (cell.status, cell.offset_hz) == ("decoded", pytest.approx(0, abs=60))


def test_an_odd_frame_lies_inside_its_multiframe():
    (cell,) = search(scene([tdscdma(id=9, sfn=11, sequence="S1,S2,S1", frame_start=100)]))
    assert_as_sent(cell, dict(frame_start=100 + 2 * SUBFRAME, sfn=12, sequence="S2"))


@pytest.mark.parametrize("step_hz", [650, 1270, -2000])
@pytest.mark.parametrize("step_at", [30000, 70000, 170000])
def test_a_step_in_frequency_inside_a_dwell(step_at, step_hz):
    samples = scene([tdscdma(id=9, sequence="S1,S1,S2,S1", frame_start=100)])
    samples[step_at:] *= np.exp(2j * np.pi * step_hz / RATE * np.arange(len(samples) - step_at))
    (cell,) = search(samples)
    index = round(cell.frame_start / MULTIFRAME)
    assert_as_sent(cell, dict(frame_start=100 + index * MULTIFRAME,
                              sequence="S2" if index == 2 else "S1"))


def test_s2_announces_no_bch():
    (cell,) = search(scene([tdscdma(id=9, sequence="S2")], 0.2))
    assert (cell.status, cell.sequence, cell.get("sfn")) == ("confirmed", "S2", None)


@pytest.mark.parametrize("frame_start", range(0, 16 * SUBFRAME, 23000))
def test_no_block_is_lost_between_dwells(frame_start):
    sent = tdscdma(id=9, frame_start=frame_start, first_seen_s=0.06, last_seen_s=0.17)
    (cell,) = search(scene([sent], 0.26))
    assert (cell.mcc, cell.area_code, cell.cell_identity) == ("001", 1, 9)


@pytest.mark.parametrize("ppm", [-70, 23, 70])
def test_a_cheap_crystal_gives_the_right_channel_and_its_error(ppm):
    samples = scene([tdscdma(id=5, channel=10088)], center=2017.6e6, clock_ppm=ppm, noise_dbfs=-15)
    (cell,) = search(samples, center=2017.6e6, max_offset_hz=150e3)
    assert (cell.band, cell.channel, cell.frequency_hz) == (34, 10088, 2017.6e6)
    assert cell.clock_ppm == pytest.approx(ppm, abs=0.05)


@pytest.mark.parametrize("ppm, offset_hz", [(120, 150e3), (-120, 0), (0, -150e3)])
def test_drift_need_not_be_tied_to_the_offset(ppm, offset_hz):
    sent = tdscdma(id=77, offset_hz=offset_hz, frame_start=100, sequence="S1")
    (cell,) = search(scene([sent], clock_ppm=ppm, noise_dbfs=-12), max_offset_hz=150e3)
    assert_as_sent(cell, sent)
    assert cell.clock_ppm == pytest.approx(ppm, abs=2)


@pytest.mark.parametrize("fading", ["case1", "case2", "case3"])
def test_fading(fading):
    for seed in range(4):
        cells = search(scene([tdscdma(id=100, fading=fading)], seed=seed, noise_dbfs=-24))
        assert [(cell.id, cell.status, cell.sequence) for cell in cells] == [(100, "decoded", "S1")]


@pytest.mark.parametrize("max_offset_hz", [5e3, 150e3])
def test_cells_of_one_network_are_found_under_each_other(max_offset_hz):
    sent = [tdscdma(id=30, power_dbfs=-20, frame_start=500, sequence="S1"),
            tdscdma(id=101, power_dbfs=-26, frame_start=500, sequence="S2"),
            tdscdma(id=64, power_dbfs=-38, frame_start=505.5, sequence="S1", offset_hz=150)]
    found = search(scene(sent, noise_dbfs=-40), max_offset_hz=max_offset_hz)
    assert [cell.id for cell in found] == [30, 101, 64]
    for cell, expected in zip(found, sent):
        assert_as_sent(cell, expected, offset_hz=200, power_dbfs=2)


@pytest.mark.parametrize("late", [0, 7])
def test_two_cells_of_one_group(late):
    sent = [tdscdma(id=40, frame_start=500), tdscdma(id=42, power_dbfs=-26, frame_start=500 + late)]
    for cell, expected in zip(search(scene(sent)), sent, strict=True):
        assert_as_sent(cell, expected, offset_hz=500, power_dbfs=1.5)


def test_the_whole_band_shows_each_carrier_once():
    """Without noise, so that the likeness of a cell 640 kHz away with I and Q swapped shows."""
    sent = [tdscdma(id=1, offset_hz=-1.6e6, power_dbfs=-20),
            tdscdma(id=2, offset_hz=0, power_dbfs=-35),
            tdscdma(id=3, offset_hz=1.63e6, power_dbfs=-40, iq_swapped=True, frame_start=999)]
    found = search(cellsync.generate({"cells": sent}, 5.12e6, 0.045), 5.12e6, max_offset_hz=None)
    for cell, expected in zip(found, sent, strict=True):
        assert_as_sent(cell, expected)


@pytest.mark.parametrize("offset_hz", [0, 1.48e6])
def test_what_leaks_through_the_filters_is_no_second_cell(offset_hz):
    sent = tdscdma(id=7, offset_hz=offset_hz, frame_start=4504, load=0, dwpts_db=6)
    (cell,) = search(cellsync.generate({"cells": [sent]}, 5.12e6, 0.045), 5.12e6,
                     max_offset_hz=None)
    assert_as_sent(cell, dict(id=7, offset_hz=offset_hz, power_dbfs=-20))


def test_a_receivers_mirror_image_is_no_second_cell():
    samples = scene([tdscdma(id=7, offset_hz=900e3)], 0.045, 3.84e6, noise_dbfs=-60)
    (cell,) = search(samples + 0.05 * samples.conj(), 3.84e6, max_offset_hz=None)
    assert_as_sent(cell, dict(id=7, offset_hz=900e3, iq_swapped=None))


@pytest.mark.parametrize("fading", ["none", "case2"])
def test_a_wide_search_finds_a_cell_with_no_noise_and_empty_slots(fading):
    for seed in range(4):
        sent = tdscdma(id=seed, offset_hz=40e3 * seed, frame_start=3000 * seed, load=0,
                       fading=fading)
        samples = cellsync.generate({"cells": [sent]}, RATE, 0.045, seed=seed)
        assert ids(search(samples, max_offset_hz=150e3)) == [seed]


def no_cells():
    time = np.arange(8 * SUBFRAME)
    yield "noise", noise(RATE / 2)
    yield "silence", np.zeros(len(time), np.complex64)
    yield "tones", np.exp(2j * np.pi * time / 8) + np.exp(-0.1j * time) + noise(len(time)) / 100
    yield "bursts", noise(len(time)) * (0.01 + (time % SUBFRAME < 900))
    yield "repeats", np.tile(noise(SUBFRAME), 8)
    yield "lte", scene([{"standard": "lte", "id": 7, "duplex": "TDD", "load": 0}], 0.04)
    yield "backwards", scene([tdscdma(id=7, load=1)], 0.04)[::-1]
    yield "no midamble", with_noise(
        reference.on_air(reference.downlink(7, ["S1", "S1"], beacon=0), RATE), 20)


@pytest.mark.parametrize("samples", [pytest.param(each, id=name) for name, each in no_cells()])
def test_no_ghosts(samples):
    assert search(samples) == search(samples, max_offset_hz=None) == []


@pytest.mark.parametrize("name", ["f2360_s1.92", "f2585_s1.92", "f739_capbuf", "gsm_941MHz_16"])
def test_no_ghosts_in_recordings_of_other_standards(name):
    recording = recordings.entry(name)
    samples = recordings.samples_of(recording)[:int(0.17 * recording["rate"])]
    for played in (samples, samples[::-1]):
        assert search(played, recording["rate"], max_offset_hz=150e3) == []


def test_python_drives_the_trellis_through_a_frequency_step():
    states = np.array([0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3] * 4)
    degrees = np.array([*reference.PHASES["S1"], *reference.PHASES["S2"]])[states]
    degrees[:22] += 70
    degrees[22:] -= 100
    trellis = cellsync.tdscdma_trellis()
    found = [trellis.push(value) for value in np.exp(1j * np.radians(degrees))]
    assert found[:22] == [0] * 7 + list(states[7:22] + 1)
    assert found[29:] == list(states[29:] + 1)
    trellis.reset()
    assert trellis.push(1) == 0


@pytest.mark.parametrize("make, options, word", [
    (cellsync.tdscdma_trellis, {"subframes": 5}, "subframes"),
    (cellsync.tdscdma_multiframe_tracker, {"subframes": 20}, "subframes"),
    (cellsync.tdscdma_phase_extractor, {"paths": "all"}, "paths"),
    (cellsync.tdscdma_dwpts_correlator, {"max_offset_hz": 1e6}, "max_offset_hz"),
    (cellsync.tdscdma_midamble_detector, {"false_alarm_probability": 0}, "false_alarm"),
    (cellsync.tdscdma_source, {"id": 128}, "id"),
    (cellsync.tdscdma_source, {"sequence": "S1,S3"}, "S3"),
    (cellsync.tdscdma_source, {"sequence": ""}, "sequence")])
def test_bad_parameters_are_named(make, options, word):
    with pytest.raises(ValueError, match=word):
        make(**options)


def test_source_block_sends_its_parameters():
    sent = dict(id=123, sfn=8, power_dbfs=-10, offset_hz=4e3, frame_start=600, mcc="460", mnc="00")
    source = cellsync.tdscdma_source(sample_rate=2.4e6, sequence="S2,S1,S1", **sent)
    (cell,) = search(take(source, 240000), 2.4e6)
    assert_as_sent(cell, {**sent, "sequence": "S2"})


def test_the_search_block_gives_the_same_cells_however_the_stream_is_cut():
    samples = scene([tdscdma(id=5), tdscdma(id=99, power_dbfs=-28)], 0.11)
    for piece in (None, 1001):
        block = cellsync.tdscdma_cell_search(max_offset_hz=5e3)
        run_chain(samples, block, piece=piece)
        assert ids(block.cells()) == [5, 99]
        assert_same_cells(block.cells(), search(samples))


@pytest.mark.parametrize("paths", ["combined", "strongest"])
def test_each_stage_passes_samples_on_tags_its_findings_and_plots_its_metric(paths):
    samples = scene([tdscdma(id=77, frame_start=3000, sequence="S1,S2")], 0.11)
    stages = [cellsync.tdscdma_dwpts_correlator(max_offset_hz=5e3),
              cellsync.tdscdma_midamble_detector(), cellsync.tdscdma_phase_extractor(paths),
              cellsync.tdscdma_multiframe_tracker(), cellsync.tdscdma_bch_decoder()]
    out, metrics = run_stages(samples, stages)

    degrees = np.resize([*reference.PHASES["S1"], *reference.PHASES["S2"]], 19)
    assert np.array_equal(out.data(), samples)
    assert tags_of(out, "dwpts")[0]["code"] == 19
    assert tags_of(out, "dwpts")[0]["position"] % SUBFRAME == pytest.approx(3000 + 1792, abs=1)
    assert tags_of(out, "midamble")[0]["record"]["id"] == 77
    assert tags_of(out, "phase")[0]["values"] == pytest.approx(np.exp(1j * np.radians(degrees)),
                                                               abs=0.2)
    assert tags_of(out, "multiframe")[0]["state"] == 3
    assert tags_of(out, "bch")[0]["record"]["sfn"] == 0
    assert [ids(stage.cells()) for stage in stages] == [[], [77], [77], [77], [77]]

    def curve(stage, period):
        first = -(-250000 // period) * period
        return np.array(metrics[stage].data()[first:first + period])
    late = (3000 + 1792 + stages[0].metric_delay()) % SUBFRAME
    assert curve(0, SUBFRAME).argmax() == pytest.approx(late, abs=1)
    assert curve(1, 81).argmax() == 40
    assert curve(2, 19) == pytest.approx(degrees, abs=12)
    assert list(curve(3, 19)) == [0] * 7 + [8, 1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3]
    assert np.std(curve(4, 704)) == pytest.approx(1, abs=0.1)
