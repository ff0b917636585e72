# SPDX-License-Identifier: GPL-3.0-or-later
"""NR on generated signals, with noise, offset and drift."""

import numpy as np
import pytest
from gnuradio import cellsync

from support import assert_as_sent, ids, noise

N78_HZ = 3619.2e6  # GSCN 7929
N20_HZ = 806.45e6  # GSCN 2015
OPERATOR = {"mcc": "262", "mnc": "01", "area_code": 0xABCDEF, "cell_identity": 0xF12345678}
OPTIONS = ("case_b", "coreset0", "search_space0", "sib1", "sib1_scs_khz", "beam_rsrp_dbfs")


def nr(**fields):
    return {"standard": "nr", "power_dbfs": -20, **fields}


def found(cells, rate, duration_s, snr_db=10, center=None, told_center=True, clock_ppm=0, seed=1,
          **options):
    """`snr_db` is that of a subcarrier of a cell at -20 dBFS, at the first cell's spacing."""
    spacing = 1e3 * cells[0].get("scs_khz", 30 if (center or 0) > 3e9 else 15)
    scene = {"noise_dbfs": -20 - snr_db + 10 * np.log10(rate / spacing / 240),
             "clock_ppm": clock_ppm, "cells": cells}
    samples = cellsync.generate(scene, rate, duration_s, center, seed=seed)
    return cellsync.search(samples, rate, center if told_center else None,
                           **{"standard": "nr", "threads": 1, **options})


def assert_right(cell, sent, **tolerances):
    assert_as_sent(cell, {key: value for key, value in sent.items()
                          if key not in (*OPTIONS, "beams")}, **{"offset_hz": 300, **tolerances})
    assert sorted(cell.beams) == sorted(sent.get("beams", [0]))


@pytest.mark.parametrize("told_center", [True, False])
@pytest.mark.parametrize("hz, fields", [
    (N20_HZ, {"scs_khz": 15, "beams": [1, 2], "ssb_period_ms": 5}),
    (N78_HZ, {"scs_khz": 15, "beams": [0, 4, 7]}),
    (N20_HZ, {"scs_khz": 30, "beams": [0, 1, 2, 3], "case_b": 1, "ssb_period_ms": 5}),
    (N78_HZ, {"scs_khz": 30, "beams": [3, 4], "case_b": 1}),
    (N20_HZ, {"scs_khz": 30, "beams": [2, 3], "ssb_period_ms": 5, "cell_barred": True}),
    (N78_HZ, {"scs_khz": 30, "beams": list(range(8)), "ssb_period_ms": 10, "k_ssb": 22})])
def test_every_case_round_trips(hz, fields, told_center):
    sent = nr(id=1007 - 50 * len(fields["beams"]), sfn=1022, frame_start=777.3,
              **{"ssb_period_ms": 20, **fields}, **OPERATOR)
    (cell,) = found([{**sent, "frequency_hz": hz}], 15.36e6, 0.03 if told_center else 0.07, 10,
                    hz - 200e3, told_center, clock_ppm=20, max_offset_hz=300e3)
    assert_right(cell, sent)
    assert cell.clock_ppm == pytest.approx(20, abs=0.05 if told_center else 1)
    assert cell.get("frequency_hz") == (hz if told_center else None)


def test_every_pci_is_found_from_one_block():
    for pci in range(0, 1008, 11):  # every root, and every shift of the SSS's first factor
        (cell,) = found([nr(id=pci, load=0, sib1=0)], 3.84e6, 0.001, seed=pci, max_offset_hz=0)
        assert (cell.id, cell.group, cell.status) == (pci, pci // 3, "decoded")


@pytest.mark.parametrize("told_center", [True, False])
@pytest.mark.parametrize("fields", [
    {"scs_khz": 15, "coreset0": 4, "k_ssb": 7},
    {"scs_khz": 15, "coreset0": 12, "sib1": 2, "search_space0": 11},
    {"scs_khz": 15, "sib1_scs_khz": 30, "coreset0": 1, "k_ssb": 13},
    {"scs_khz": 30, "sib1_scs_khz": 15, "coreset0": 3, "search_space0": 5, "beams": [3]},
    {"scs_khz": 30, "coreset0": 13, "sib1": 2, "search_space0": 9, "beams": [7]},
    {"scs_khz": 30, "beams": [3], "case_b": 1}])  # only the grant shows that it is case B
def test_sib1_of_every_layout(fields, told_center):
    plmns = [{"mcc": "262", "mnc": "01"}, {"mcc": "262", "mnc": "002"}, {"mcc": "310", "mnc": "41"}]
    sent = nr(id=333, frame_start=5000, sfn=8, load=0, plmns=plmns, **OPERATOR, **fields)
    (cell,) = found([{**sent, "frequency_hz": N78_HZ}], 23.04e6, 0.02, 8, N78_HZ + 10e3,
                    told_center, max_offset_hz=20e3)
    assert_right(cell, sent, frame_start=1)


def test_repeats_of_sib1_are_combined():
    def operators(duration_s):
        sent = nr(id=7, load=0, sib1=2, **OPERATOR)
        return [cell.get("mcc") for seed in range(4)
                for cell in found([sent], 7.68e6, duration_s, -3, seed=seed, max_offset_hz=5e3)]
    assert operators(0.02) == [None] * 4
    assert operators(0.16) == ["262"] * 4


@pytest.mark.parametrize("ppm", [-119, 119])
def test_a_bad_crystal_in_n78(ppm):
    sent = nr(id=500, frequency_hz=N78_HZ, beams=[2, 5], **OPERATOR)
    (cell,) = found([sent], 15.36e6, 0.045, 3, N78_HZ + 1e6, clock_ppm=ppm)
    assert_right(cell, sent)
    assert (cell.gscn, cell.band, cell.channel) == (7929, 78, 641280)
    assert cell.clock_ppm == pytest.approx(ppm, abs=0.05)


@pytest.mark.parametrize("gscn, hz", [(2015, 806.45e6), (2016, 806.55e6), (2017, 806.65e6)])
def test_the_phase_step_tells_raster_points_apart_in_one_block(gscn, hz):
    """Each crystal puts its cell at the same offset, and one block shows no drift."""
    ppm = (hz / 806.55e6 - 1) * 1e6
    (cell,) = found([nr(id=9, frequency_hz=hz)], 3.84e6, 0.001, 5, 806.5e6, clock_ppm=ppm,
                    max_clock_ppm=130)
    assert (cell.gscn, cell.frequency_hz, cell.band) == (gscn, hz, 20)
    assert cell.clock_ppm == pytest.approx(ppm, abs=0.2)


def test_a_cell_off_the_raster_has_a_channel_and_no_gscn():
    sent = nr(id=9, channel=641300, k_ssb=31)
    (cell,) = found([sent], 11.52e6, 0.07, 10, N78_HZ - 1e6, clock_ppm=-40)
    assert_right(cell, sent)
    assert cell.frequency_hz == N78_HZ + 300e3 and "gscn" not in cell and "mcc" not in cell


@pytest.mark.parametrize("center", [N20_HZ, None])
@pytest.mark.parametrize("duration_s", [0.035, 0.055, 0.075])
@pytest.mark.parametrize("lost", [2, 9, 30, 700])
def test_samples_lost_between_bursts_do_not_pass_for_drift(lost, duration_s, center):
    place = {"frequency_hz": center} if center else {}
    scene = {"noise_dbfs": -35, "clock_ppm": 25, "gaps": [[0.012, lost]],
             "cells": [nr(id=9, frame_start=3000, **place)]}
    samples = cellsync.generate(scene, 3.84e6, duration_s, center, seed=1)
    (cell,) = cellsync.search(samples, 3.84e6, center, standard="nr", threads=1, max_offset_hz=30e3)
    assert cell.get("clock_ppm", 25) == pytest.approx(25, abs=1)
    assert cell.get("frequency_hz") in (center, None)


@pytest.mark.parametrize("rate", [1.92e6, 2.048e6, 2.4e6])
def test_an_rtl_sdr_decodes_the_mib_from_the_middle_of_the_block(rate):
    sent = nr(id=421, frequency_hz=N20_HZ, beams=[1], sfn=500, frame_start=3000, k_ssb=6)
    (cell,) = found([sent], rate, 0.08, 0, N20_HZ, clock_ppm=70)
    assert_right(cell, sent, power_dbfs=1.5)
    assert cell.gscn == 2015


@pytest.mark.parametrize("period_ms", [40, 80, 160])
def test_long_periods_are_measured(period_ms):
    sent = nr(id=3, ssb_period_ms=period_ms, sfn=1019, frame_start=100, load=0, offset_hz=30e3)
    (cell,) = found([sent], 2.4e6, 0.9, clock_ppm=-100)
    assert cell.ssb_period_ms == period_ms
    assert cell.clock_ppm == pytest.approx(-100, abs=1)


def test_each_beam_has_its_level_also_when_too_weak_to_decode():
    sent = nr(id=77, scs_khz=30, beams=[5, 0, 6], beam_rsrp_dbfs=[0, -9, -21], load=0)
    (cell,) = found([sent], 11.52e6, 0.08, 10, max_offset_hz=20e3)
    rsrp = -20 - 10 * np.log10(240)
    assert cell.beams == [5, 0, 6]
    assert cell.beam_rsrp_dbfs == pytest.approx([rsrp, rsrp - 9, rsrp - 21], abs=0.8)
    assert (cell.rsrp_dbfs, cell.snr_db, cell.rsrq_db) == pytest.approx((rsrp, 10, -11.1), abs=0.4)


@pytest.mark.parametrize("weak_id, later", [(303, 0), (304, 0), (612, 7.4), (101, -5)])
def test_a_weak_cell_under_a_synchronised_strong_one(weak_id, later):
    strong = nr(id=300, frame_start=2000, sfn=77, beams=[0, 1])
    weak = nr(id=weak_id, frame_start=2000 + later, sfn=77, beams=[1], power_dbfs=-38)
    cells = found([strong, weak], 5.76e6, 0.04, 22, clock_ppm=30, max_offset_hz=20e3)
    assert [cell.id for cell in cells] == [300, weak_id]
    assert_right(cells[1], weak, frame_start=1, power_dbfs=1.5)
    assert cells[1].snr_db == pytest.approx(-18, abs=2)


@pytest.mark.parametrize("gain_db", [-140, -59, -40, 28, 100])
def test_the_level_of_the_input_changes_only_the_levels(gain_db):
    scene = {"noise_dbfs": -26, "cells": [nr(id=300, beams=[0, 1]), nr(id=304, power_dbfs=-32)]}
    samples = cellsync.generate(scene, 7.68e6, 0.08)
    usual, other = (cellsync.search(samples * np.float32(10 ** (each / 20)), 7.68e6, standard="nr",
                                    max_offset_hz=50e3) for each in (0, gain_db))
    assert ids(usual) == ids(other) == [300, 304]
    for a, b in zip(usual, other):
        assert (b.power_dbfs - gain_db, b.snr_db) == pytest.approx((a.power_dbfs, a.snr_db),
                                                                   abs=0.05)


def test_four_bursts_reach_deeper_than_one():
    def decoded(duration_s):
        cells = [found([nr(id=40 + seed, sfn=2 * seed, offset_hz=4e3 * seed, load=0, sib1=0)],
                       3.84e6, duration_s, -10.5, clock_ppm=90, seed=seed, max_offset_hz=50e3)
                 for seed in range(10)]
        assert all(cell.id == 40 + seed and cell.sfn == 2 * seed + round(cell.frame_start / 38400)
                   for seed, each in enumerate(cells) for cell in each)
        return sum(map(len, cells))
    assert decoded(0.02) <= 3 and decoded(0.08) >= 7


@pytest.mark.parametrize("fading", ["case1", "case3"])
def test_fading(fading):
    for seed in range(3):
        sent = nr(id=800, frequency_hz=N20_HZ, fading=fading, **OPERATOR)
        (cell,) = found([sent], 7.68e6, 0.08, 12, N20_HZ + 600e3, clock_ppm=50, seed=seed,
                        max_offset_hz=700e3)
        assert (cell.id, cell.gscn, cell.cell_identity) == (800, 2015, OPERATOR["cell_identity"])


def test_nr_and_lte_that_share_a_carrier_are_both_found():
    cells = found([nr(id=500, frequency_hz=N20_HZ, load=0, beams=[2]),
                   {"standard": "lte", "id": 301, "frequency_hz": 806e6, "n_rb": 50, "load": 0.2,
                    "power_dbfs": -25}],
                  7.68e6, 0.08, 15, 806e6, clock_ppm=25, standard="nr,lte", max_offset_hz=500e3)
    assert {(cell.standard, cell.id, cell.status) for cell in cells} == {
        ("nr", 500, "decoded"), ("lte", 301, "decoded")}


def test_two_cells_in_one_input_and_swapped_iq():
    cells = found([nr(id=1, offset_hz=-3.1e6, iq_swapped=True),
                   nr(id=2, offset_hz=2.2e6, scs_khz=30, iq_swapped=True, frame_start=9000)],
                  15.36e6, 0.01)
    assert ids(cells) == [1, 2] and all(cell.iq_swapped for cell in cells)


def test_noise_silence_and_tones_hold_no_cell():
    tone = np.exp(2j * np.pi * 0.01 * np.arange(200000)).astype(np.complex64)
    for samples in (noise(1e6), np.zeros(200000, np.complex64), tone, noise(300)):
        assert cellsync.search(samples, 3.84e6, standard="nr", threads=1) == []


@pytest.mark.parametrize("fields, words", [
    ({"id": 1008}, "id"), ({"scs_khz": 60}, "scs_khz"), ({"beams": [8]}, "beams"),
    ({"beams": []}, "beams"), ({"beams": [1, 1]}, "twice"), ({"ssb_period_ms": 30}, "period"),
    ({"beam_rsrp_dbfs": [0, 1]}, "one level"), ({"k_ssb": 32}, "k_ssb"), ({"case_b": 1}, "case_b"),
    ({"coreset0": 15}, "reserved"), ({"sib1": 0.5}, "whole"), ({"gscn": 0}, "gscn"),
    ({"area_code": 1 << 24}, "area_code"), ({"cell_identity": 1 << 36}, "cell_identity")])
def test_a_cell_that_cannot_be_is_refused(fields, words):
    with pytest.raises(ValueError, match=words):
        cellsync.generate({"cells": [nr(**{"id": 1, **fields})]}, 3.84e6, 0.001)
