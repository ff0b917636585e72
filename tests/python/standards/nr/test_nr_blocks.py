# SPDX-License-Identifier: GPL-3.0-or-later
"""NR's blocks, and its scans on the simulated radio."""

import re

import numpy as np
import pytest
from gnuradio import cellsync

from radios import radio_arguments, scan
from support import noise, run_chain, run_stages, tags_of, take


def stages(scs_khz):
    return [cellsync.nr_pss_correlator(scs_khz, max_offset_hz=20e3),
            cellsync.nr_sss_detector(scs_khz), cellsync.nr_pbch_decoder(scs_khz),
            cellsync.nr_sib1_decoder(scs_khz)]


@pytest.mark.parametrize("scs_khz", [15, 30])
def test_the_stages_and_the_searcher_find_what_the_source_sends(scs_khz):
    rate = 512e3 * scs_khz
    sent = {"id": 901, "scs_khz": scs_khz, "beams": [3], "sfn": 40, "mcc": "310", "mnc": "260",
            "area_code": 70000, "cell_identity": 2 ** 35 + 1}
    samples = take(cellsync.nr_source(rate, **sent, offset_hz=9e3, frame_start=1000), 0.025 * rate)
    samples += 0.03 * noise(len(samples))

    chain = stages(scs_khz)
    run_chain(samples, cellsync.front_end(rate, f"nr:{scs_khz}"), *chain)
    whole = cellsync.nr_cell_search(rate, max_offset_hz=20e3)
    run_chain(samples, whole)
    for (cell,) in (chain[-1].cells(), whole.cells()):
        assert {key: cell[key] for key in sent} == sent
        assert cell["frame_start"] == pytest.approx(1000, abs=0.5)
        assert cell["offset_hz"] == pytest.approx(9e3, abs=10 * scs_khz)  # five standard errors


def test_each_stage_tags_its_findings_and_draws_its_metric():
    samples = take(cellsync.nr_source(3.84e6, id=500, beams=[1, 2], load=0), 0.1 * 3.84e6)
    out, metrics = run_stages(samples + 0.03 * noise(len(samples)), stages(15)[:3])
    assert [tags_of(out, key)[0]["code"] for key in ("pss", "sss", "mib")] == [2, 500, 500]
    assert max(metrics[0].data()) > 3
    for metric, size, best in ((metrics[1], 336, {166}), (metrics[2], 8, {1, 2})):
        values = np.array(metric.data())
        assert set(np.flatnonzero(values > values.max() / 2) % size) == best


def test_a_scan_finds_a_cell_that_is_silent_for_160_ms():
    cell = {"standard": "nr", "id": 7, "frequency_hz": 806.45e6, "ssb_period_ms": 160, "sfn": 3,
            "load": 0}
    cells, _ = scan(radio_arguments(cell), "--from 805M --to 808M --standard nr")
    assert [(each["id"], each["gscn"], each["band"]) for each in cells] == [(7, 2015, 20)]


def test_a_scan_names_the_operator_in_n78():
    cell = {"standard": "nr", "id": 500, "frequency_hz": 3619.2e6, "mcc": "262", "mnc": "02"}
    cells, said = scan(radio_arguments(cell, max_rate=23.04e6, clock_ppm=-20),
                       "--from 3612M --to 3622M --standard nr")
    assert [(each["id"], each["gscn"], each["mnc"]) for each in cells] == [(500, 7929, "02")]
    assert float(re.search(r"([\d.]+) s of radio time", said)[1]) < 2
