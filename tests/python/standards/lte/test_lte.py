# SPDX-License-Identifier: GPL-3.0-or-later
"""LTE on generated signals, with noise, offset and drift."""

import numpy as np
import pytest
from gnuradio import blocks, cellsync

from support import assert_as_sent, ids, noise, run_chain, run_stages, tags_of, take

RATE = 1.92e6


def lte(**fields):
    return {"standard": "lte", **fields}


def search(samples, rate=RATE, center=None, max_offset_hz=20e3, **options):
    return cellsync.search(samples, rate, center, standard="lte", max_offset_hz=max_offset_hz,
                           **options)


@pytest.mark.parametrize("duplex", ["FDD", "TDD"])
@pytest.mark.parametrize("cp", ["normal", "extended"])
@pytest.mark.parametrize("ports, n_rb", [(1, 100), (2, 15), (4, 6)])
def test_every_layout_round_trips(duplex, cp, ports, n_rb):
    sent = lte(id=97 * ports + n_rb, duplex=duplex, cp=cp, ports=ports, n_rb=n_rb, sfn=1022,
               phich_duration="extended", phich_resource="1/6", frame_start=7777.3,
               offset_hz=-13e3, power_dbfs=-20)
    scene = {"noise_dbfs": -15, "clock_ppm": 30, "cells": [sent]}
    (cell,) = search(cellsync.generate(scene, RATE, 0.08))
    assert_as_sent(cell, sent)
    assert (cell.status, cell.group) == ("decoded", sent["id"] // 3)


def test_every_pci_is_found_from_one_half_frame():
    for pci in range(504):
        scene = {"noise_dbfs": -30, "cells": [lte(id=pci, frame_start=300 - 9600 * (pci % 2))]}
        (cell,) = search(cellsync.generate(scene, RATE, 0.005, seed=pci), max_offset_hz=0)
        assert (cell.id, round(cell.frame_start)) == (pci, 300 + 9600 * (pci % 2))


@pytest.mark.parametrize("rate", [1e6, 1.92e6, 2.048e6, 2.4e6, 11.703e6])
def test_any_sample_rate(rate):
    sent = lte(id=5, n_rb=25, frame_start=4321, offset_hz=9e3, power_dbfs=-20)
    (cell,) = search(cellsync.generate({"noise_dbfs": -25, "cells": [sent]}, rate, 0.05), rate)
    assert_as_sent(cell, sent, frame_start=0.3e-6 * rate, power_dbfs=1.5)


@pytest.mark.parametrize("ppm", [-82, 27, 82])
def test_a_cheap_crystal_gives_the_right_channel_and_its_error(ppm):
    sent = lte(id=301, frequency_hz=1815.3e6)
    samples = cellsync.generate({"clock_ppm": ppm, "noise_dbfs": -14, "cells": [sent]},
                                RATE, 0.08, 1815.3e6)
    (cell,) = search(samples, center=1815.3e6, max_offset_hz=150e3)
    assert (cell.band, cell.channel, cell.frequency_hz) == (3, 1303, 1815.3e6)
    assert cell.clock_ppm == pytest.approx(ppm, abs=0.05)


@pytest.mark.parametrize("ppm, offset_hz", [(120, 150e3), (-120, 0), (0, -150e3)])
def test_drift_need_not_be_tied_to_the_offset(ppm, offset_hz):
    sent = lte(id=77, offset_hz=offset_hz, frame_start=100)
    samples = cellsync.generate({"clock_ppm": ppm, "noise_dbfs": -12, "cells": [sent]}, RATE, 0.08)
    (cell,) = search(samples, max_offset_hz=150e3)
    assert_as_sent(cell, sent)
    assert cell.clock_ppm == pytest.approx(ppm, abs=3)


@pytest.mark.parametrize("load, rsrq_db", [(0, -3.0), (1, -10.8)])
def test_levels_are_as_defined(load, rsrq_db):
    scene = {"noise_dbfs": -40, "cells": [lte(id=1, power_dbfs=-17, load=load, sib1=0)]}
    (cell,) = search(cellsync.generate(scene, RATE, 0.08))
    assert cell.power_dbfs == pytest.approx(-17, abs=0.1)
    assert cell.rsrp_dbfs == pytest.approx(-17 - 10 * np.log10(72), abs=0.1)
    assert cell.snr_db == pytest.approx(23 + 10 * np.log10(128 / 72), abs=0.5)
    assert cell.rsrq_db == pytest.approx(rsrq_db, abs=0.6)


@pytest.mark.parametrize("fading, doppler_hz", [("case1", 5), ("case3", 220), ("flat", 400)])
def test_fading(fading, doppler_hz):
    sent = lte(id=400, ports=2, fading=fading, doppler_hz=doppler_hz)
    for seed in range(4):
        cells = search(cellsync.generate({"noise_dbfs": -15, "cells": [sent]}, RATE, 0.08,
                                         seed=seed))
        assert [(cell.id, cell.status) for cell in cells] == [(400, "decoded")]


def test_several_cells_on_a_carrier_come_strongest_first():
    cells = [lte(id=30, power_dbfs=-20), lte(id=31, power_dbfs=-24, frame_start=1),
             lte(id=333, power_dbfs=-27, frame_start=12000)]
    found = search(cellsync.generate({"noise_dbfs": -30, "cells": cells}, RATE, 0.08))
    assert [(cell.id, cell.status) for cell in found] == [
        (30, "decoded"), (31, "decoded"), (333, "decoded")]


def test_cells_come_and_go():
    cells = [lte(id=1, last_seen_s=0.16), lte(id=2, first_seen_s=0.4, power_dbfs=-23)]
    first, second = search(cellsync.generate({"noise_dbfs": -25, "cells": cells}, RATE, 0.56))
    assert (first.id, first.first_seen_s, first.last_seen_s) == (1, 0, 0.16)
    assert (second.id, second.first_seen_s, second.last_seen_s) == (2, 0.4, 0.56)


def test_a_weak_cell_is_found_after_a_strong_one_with_another_drift():
    cells = [lte(id=1, clock_ppm=110, last_seen_s=0.08, power_dbfs=0),
             lte(id=2, clock_ppm=-110, first_seen_s=0.08, power_dbfs=-33)]
    assert ids(search(cellsync.generate({"noise_dbfs": -20, "cells": cells}, RATE, 0.16))) == [1, 2]


def test_noise_and_silence_hold_no_cell():
    assert search(noise(RATE), max_offset_hz=150e3) == []
    assert search(np.zeros(200000, np.complex64)) == []


def test_source_block_sends_its_parameters():
    sent = dict(id=123, duplex="TDD", cp="extended", ports=2, n_rb=25, sfn=9, power_dbfs=-10,
                offset_hz=5e3, frame_start=600)
    (cell,) = search(take(cellsync.lte_source(sample_rate=2.4e6, **sent), 120000), 2.4e6)
    assert_as_sent(cell, sent)


def test_each_stage_passes_samples_on_tags_its_findings_and_plots_its_metric():
    scene = {"noise_dbfs": -20, "cells": [lte(id=301, frame_start=2000, n_rb=50)]}
    samples = cellsync.generate(scene, RATE, 0.1)
    stages = [cellsync.pss_correlator(max_offset_hz=5e3), cellsync.ssch_pair_detector(),
              cellsync.lte_pilot_verifier(), cellsync.lte_pbch_decoder()]
    out, metrics = run_stages(samples, stages)

    assert np.array_equal(out.data(), samples)
    assert tags_of(out, "pss")[0]["code"] == 1
    assert tags_of(out, "pss")[0]["position"] % 9600 == pytest.approx(2000 + 832, abs=1)
    assert tags_of(out, "sss")[0]["code"] == 301
    assert tags_of(out, "crs")[0]["record"]["status"] == "confirmed"
    assert tags_of(out, "mib")[0]["record"]["n_rb"] == 50
    assert [ids(stage.cells()) for stage in stages] == [[], [], [301], [301]]

    def curve(stage, period):
        first = -(-160000 // period) * period
        return np.array(metrics[stage].data()[first:first + period])
    assert curve(0, 9600).argmax() == pytest.approx(2832, abs=1.5)
    assert curve(1, 336).argmax() // 2 == 100
    assert curve(2, 25).argmax() == 12
    assert np.std(curve(3, 480)) == pytest.approx(1, abs=0.1)


def test_a_lower_false_alarm_probability_gives_fewer_peaks():
    counts = []
    for probability in (1e-4, 1e-9):
        out = blocks.vector_sink_c()
        run_chain(noise(153600), cellsync.pss_correlator(5e3, 0, probability), out)
        counts.append(len(tags_of(out, "pss")))
    assert counts[0] > 0 == counts[1]
