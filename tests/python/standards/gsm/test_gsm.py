# SPDX-License-Identifier: GPL-3.0-or-later
"""GSM on generated signals."""

import numpy as np
import pytest
from gnuradio import cellsync

import gsm_depth
from gsm_depth import BIT_RATE, FRAME_S, HYPERFRAME
from support import ids, noise

RATE = 1e6
SI3_NUMBER = 51 * 2  # a multiframe whose BCCH block is SI3; the next has SI4
WHO = {"mcc": "310", "mnc": "260", "area_code": 65534, "cell_identity": 40001}


def beacon(**fields):
    return {"standard": "gsm", "id": 43, "frame_number": SI3_NUMBER - 5, "frame_start": 777.3,
            **WHO, **fields}


def air(*cells, duration_s=0.1, rate=RATE, center_hz=None, **scene):
    return cellsync.generate({"noise_dbfs": -35, "cells": list(cells), **scene}, rate, duration_s,
                             center_hz=center_hz)


def search(samples, rate=RATE, **options):
    return cellsync.search(samples, rate, standard="gsm", **options)


def assert_timed(cell, sent, rate=RATE, clock_ppm=0, tolerance_s=0.4e-6):
    frames = (cell.frame_start - sent["frame_start"]) / rate / FRAME_S / (1 + clock_ppm * 1e-6)
    assert frames == pytest.approx(round(frames), abs=tolerance_s / FRAME_S)
    assert cell["frame_number"] == (sent["frame_number"] + round(frames)) % HYPERFRAME


def who(cell):
    return {key: cell[key] for key in WHO if key in cell}


@pytest.mark.parametrize("rate, options", [
    (250e3, {}), (BIT_RATE, {"load": 0}), (1.152e6, {"uneven_slots": 1}), (2.4e6, {"load": 1})])
def test_a_cell_comes_out_as_it_went_in(rate, options):
    sent = beacon(offset_hz=-9000, power_dbfs=-20, **options)
    (cell,) = search(air(sent, rate=rate, noise_dbfs=-30), rate)
    assert (cell.id, cell.group, cell.status, who(cell)) == (43, 5, "decoded", WHO)
    assert cell.offset_hz == pytest.approx(-9000, abs=40)
    assert cell.power_dbfs == pytest.approx(-20, abs=0.5)
    assert cell.snr_db == pytest.approx(10 + 10 * np.log10(rate / BIT_RATE), abs=1)
    assert_timed(cell, sent, rate)


@pytest.mark.parametrize("mhz, band, channel, clock_ppm", [
    (460.6, 450, 259, 120), (495.8, 480, 340, -120), (869.2, 850, 128, 120), (918.2, 900, 940, 60),
    (934.8, 900, 1023, -120), (935.0, 900, 0, 120), (959.8, 900, 124, -110),
    (1805.2, 1800, 512, 111), (1879.8, 1800, 885, -120), (1930.2, 1900, 512, -104),
    (1989.8, 1900, 810, 120)])
def test_the_drift_settles_the_channel_of_a_bad_crystal(mhz, band, channel, clock_ppm):
    """From 1800 MHz up, the carrier appears nearer to the next channel, or on it."""
    sent = beacon(frequency_hz=mhz * 1e6)
    (cell,) = search(air(sent, center_hz=mhz * 1e6, clock_ppm=clock_ppm), center_hz=mhz * 1e6)
    assert (cell.frequency_hz, cell.band, cell.channel) == (round(mhz * 1e6), band, channel)
    assert cell.clock_ppm == pytest.approx(clock_ppm, abs=0.1)
    assert who(cell) == WHO
    assert_timed(cell, sent, clock_ppm=clock_ppm)


def test_one_burst_names_no_channel_that_the_crystal_leaves_open():
    samples = air(beacon(frequency_hz=1850e6, frame_number=0), duration_s=0.007, center_hz=1850e6,
                  clock_ppm=100)
    (cell,) = search(samples, center_hz=1850e6)
    assert "channel" not in cell and "clock_ppm" not in cell


@pytest.mark.parametrize("lost", range(2, 13))
def test_a_few_lost_samples_are_not_taken_for_the_drift_of_another_channel(lost):
    samples = air(beacon(frequency_hz=1960e6), center_hz=1960e6, clock_ppm=30)
    for at in (30000, 50000):
        (cell,) = search(np.delete(samples, slice(at, at + lost)), center_hz=1960e6)
        assert cell.get("frequency_hz") in (None, 1960e6)
        assert cell.get("clock_ppm", 30) == pytest.approx(30, abs=45)


def test_every_channel_at_once_with_every_other_one_12_db_down():
    sent = [beacon(id=5 * index, offset_hz=200e3 * (index - 5) + 15e3, cell_identity=index,
                   power_dbfs=-20 - 12 * (index % 2), frame_start=700 * index, load=1)
            for index in range(11)]
    cells = search(air(*sent, rate=2.56e6, noise_dbfs=-45), 2.56e6)
    assert sorted((cell.id, cell.get("cell_identity")) for cell in cells) == [
        (5 * index, index) for index in range(11)]


def test_cells_of_one_site_share_their_timing_and_may_share_a_bsic():
    cells = search(air(beacon(offset_hz=-200e3, cell_identity=1),
                       beacon(offset_hz=200e3, cell_identity=2)))
    assert sorted((round(cell.offset_hz, -3), cell.cell_identity) for cell in cells) == [
        (-200e3, 1), (200e3, 2)]


@pytest.mark.parametrize("delay_us", [2, 5, 11, 20])
@pytest.mark.parametrize("turn", [1, 1j, -1])
def test_an_echo_nearly_as_strong(delay_us, turn):
    sent = beacon(load=1)
    direct = air(sent, noise_dbfs=-100)
    samples = direct + 0.8 * turn * np.roll(direct, delay_us) + 0.01 * noise(len(direct))
    (cell,) = search(samples)
    assert who(cell) == WHO and abs(cell.offset_hz) < 100
    assert_timed(cell, sent, tolerance_s=4e-6)


@pytest.mark.parametrize("duration_s", [0.0015, 0.04])
def test_an_input_that_begins_after_the_fcch(duration_s):
    sent = beacon(frame_number=11, frame_start=400, offset_hz=123456)
    (cell,) = search(air(sent, duration_s=duration_s))
    assert (cell.id, cell.offset_hz) == (43, pytest.approx(123456, abs=100))
    assert_timed(cell, sent)


def test_a_long_input_whose_fcch_is_missing():
    samples = air(beacon(frame_number=0, frame_start=0, offset_hz=-50e3), duration_s=0.56)
    for frame in range(122):
        if frame % 51 % 10 == 0:
            samples[round(frame * FRAME_S * RATE):][:560] = 0.1 * noise(560, frame)
    (cell,) = search(samples)
    assert who(cell) == WHO


@pytest.mark.parametrize("duration_s", [0.015, 0.1])
@pytest.mark.parametrize("offset_hz", [-100e3, 0, 250e3])
def test_swapped_i_and_q_give_no_image_half_the_bit_rate_away(offset_hz, duration_s):
    (cell,) = search(air(beacon(offset_hz=offset_hz, frame_number=SI3_NUMBER),
                         duration_s=duration_s).conj())
    assert cell.iq_swapped and cell.offset_hz == pytest.approx(-offset_hz, abs=100)


def test_a_carrier_beyond_the_maximum_offset_leaves_no_image_within_it():
    assert search(air(beacon(offset_hz=-200e3)), max_offset_hz=100e3) == []


def test_si4_names_the_operator_but_not_the_cell():
    (cell,) = search(air(beacon(frame_number=SI3_NUMBER + 51 - 5)))
    assert who(cell) == {key: WHO[key] for key in ("mcc", "mnc", "area_code")}


def test_other_messages_name_nothing():
    (cell,) = search(air(beacon(frame_number=HYPERFRAME - 8)))
    assert who(cell) == {} and cell["frame_number"] == 1


@pytest.mark.parametrize("frames_before", range(15, 21))
def test_a_block_across_two_dwells_and_the_end_of_the_hyperframe(frames_before):
    sent = beacon(frame_number=HYPERFRAME - frames_before, only_si3=1)
    (cell,) = search(air(sent, duration_s=0.2, clock_ppm=-100))
    assert who(cell) == WHO
    assert_timed(cell, sent, clock_ppm=-100)


@pytest.mark.parametrize("trial, level_db", [
    (gsm_depth.generated(load=0), 1), (gsm_depth.generated(fading="case3"), 7),
    (gsm_depth.beside(200e3), -15), (gsm_depth.beside(0), 2)],
    ids=["noise", "120 km/h", "next channel", "same channel"])
def test_depth(trial, level_db):
    _, named, wrong = gsm_depth.sweep(trial, [level_db], 10)
    assert named[level_db] > 0.65 and wrong == 0


def test_cells_too_weak_to_read_are_never_read_wrongly():
    found, _, wrong = gsm_depth.sweep(gsm_depth.generated(), [-5, -4], 15)
    assert 0 < found[-4] and found[-5] < 1 and wrong == 0


def test_spurs_and_pulsed_tones_are_no_cells():
    time_s = np.arange(int(0.3 * RATE)) / RATE
    pulses = time_s % (10 * FRAME_S) < 148 / BIT_RATE
    samples = noise(len(time_s)) + sum(
        gate * 3 * np.exp(2j * np.pi * hz * time_s)
        for gate, hz in [(1, -4e5), (1, 4e5), (pulses, BIT_RATE / 4), (pulses, -2e5)])
    assert search(samples) == []


def test_a_spur_on_the_fcch_hides_no_cell():
    samples = air(beacon())
    spur = 0.03 * np.exp(2j * np.pi * BIT_RATE / 4 * np.arange(len(samples)) / RATE)
    assert ids(search(samples + spur)) == [43]


@pytest.mark.parametrize("fields, words", [
    ({"id": 64}, "id"), ({"frame_number": HYPERFRAME}, "frame_number"),
    ({"cell_identity": 65536}, "cell_identity"), ({"area_code": -1}, "area_code"),
    ({"mnc": "1"}, "mnc|MNC"), ({"uneven_slots": 2}, "uneven_slots"), ({"load": 2}, "load")])
def test_a_cell_that_cannot_be_sent_is_refused(fields, words):
    with pytest.raises(ValueError, match=words):
        air(beacon(**fields))
