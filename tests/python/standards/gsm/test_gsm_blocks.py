# SPDX-License-Identifier: GPL-3.0-or-later
"""GSM's blocks."""

import numpy as np
import pytest
from gnuradio import cellsync

import gsm_depth
import recordings
from support import noise, run_chain, run_stages, tags_of, take


def stages(rate, center_hz=None, **decoding):
    return [cellsync.front_end(sample_rate=rate, standard="gsm", center_hz=center_hz),
            cellsync.gsm_fcch_detector(), cellsync.gsm_sch_decoder(),
            cellsync.gsm_bcch_decoder(**decoding)]


@pytest.mark.parametrize("piece", [None, 997])
def test_command_block_and_chain_agree_however_the_stream_is_cut(piece):
    recording = recordings.entry("gsm_953.6MHz")
    rate, center = recording["rate"], recording["center"]
    expected = recordings.search_recording(recording, "--standard", "gsm", "--max-offset", "150k")
    assert [cell["cell_identity"] for cell in expected] == [15149]
    for chain in ([cellsync.gsm_cell_search(sample_rate=rate, center_hz=center)],
                  stages(rate, center)):
        run_chain(recordings.samples_of(recording), *chain, piece=piece)
        assert [dict(cell) for cell in chain[-1].cells()] == [pytest.approx(expected[0], abs=0.05)]


def test_each_stage_tags_and_plots_what_the_source_sent():
    rate = 1.152e6
    sent = take(cellsync.gsm_source(sample_rate=rate, id=9, frame_number=101, frame_start=300,
                                    offset_hz=20e3, power_dbfs=0, cell_identity=77), 0.25 * rate)
    chain = stages(rate)[1:]
    out, metrics = run_stages(sent + 0.3 * noise(len(sent)), chain)
    frame = gsm_depth.FRAME_S * rate

    tone = min(tags_of(out, "fcch")[:2], key=lambda each: each["position"])
    assert tone["has_tone"] and tone["offset_hz"] == pytest.approx(20e3, abs=100)
    assert tone["position"] == pytest.approx(300 + frame, abs=40)
    assert [tags_of(out, "sch")[0][key] for key in ("code", "frame_number")] == [9, 103]
    assert tags_of(out, "bcch")[0]["record"]["cell_identity"] == 77

    curve = np.array(metrics[0].data())[chain[0].metric_delay():][:int(5 * frame)]
    assert curve.argmax() == pytest.approx(300 + frame, abs=40)
    assert all(np.abs(sink.data()).max() > 10 for sink in metrics[1:])


@pytest.mark.parametrize("combine_repeats", [True, False])
def test_repeats_of_si3_are_added_up(combine_repeats):
    rate = 250e3
    sent = {"standard": "gsm", "id": 5, "power_dbfs": 0, "cell_identity": 8}
    scene = {"noise_dbfs": gsm_depth.noise_dbfs(-3, rate), "cells": [sent]}
    chain = stages(rate, combine_repeats=combine_repeats)
    run_chain(cellsync.generate(scene, rate, 3.5), *chain)
    assert [cell.get("cell_identity") for cell in chain[-1].cells()] == [
        8 if combine_repeats else None]
