# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that every standard shares, and the functions for arrays."""

import csv
import json
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, cellsync, gr

from support import assert_same_cells, ids, noise, run_chain, tag, take

RATE = 1.92e6
SCENE = {"noise_dbfs": -25, "cells": [
    {"standard": "lte", "id": 301, "frequency_hz": 806e6, "frame_start": 500},
    {"standard": "lte", "id": 7, "frequency_hz": 816e6, "frame_start": 900}]}


def tuned(center_hz, duration_s=0.17, rate=RATE):
    return cellsync.generate(SCENE, rate, duration_s, center_hz)


def test_scene_source_plays_what_generate_gives():
    source = cellsync.scene_source(scene=json.dumps(SCENE), center_hz=806e6, seed=3)
    assert np.array_equal(take(source, 38400), cellsync.generate(SCENE, RATE, 0.02, 806e6, seed=3))
    assert not np.array_equal(tuned(806e6, 0.02), take(source, 38400))


def test_cell_search_looks_at_the_whole_band():
    block = cellsync.cell_search(sample_rate=2.4e6, center_hz=805.4e6)
    run_chain(tuned(805.4e6, 0.08, 2.4e6), block)
    (cell,) = block.cells()
    assert (cell.id, cell.channel, round(cell.offset_hz, -2)) == (301, 6300, 600e3)


def test_the_last_message_holds_the_final_values():
    block, sink = cellsync.lte_cell_search(center_hz=806e6), blocks.message_debug()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(tuned(806e6).tolist()), block)
    graph.msg_connect(block, "cells", sink, "store")
    graph.run()
    assert sink.num_messages() == 3
    assert [pmt.to_python(sink.get_message(2))] == block.cells()


def test_radio_tags_retune_the_searcher_and_mark_gaps():
    first, second = tuned(806e6, 0.05), tuned(816e6, 0.05, 2.4e6)

    def time(seconds):
        return pmt.make_tuple(pmt.from_uint64(1700000000), pmt.from_double(seconds))
    tags = [tag(0, "rx_freq", pmt.from_double(806e6)), tag(0, "rx_time", time(0.25)),
            tag(10, "rx_freq", pmt.intern("nonsense")),
            tag(len(first), "rx_freq", pmt.from_double(816e6)),
            tag(len(first), "rx_rate", pmt.from_double(2.4e6)),
            tag(len(first), "rx_time", time(0.75))]
    block = cellsync.lte_cell_search(max_offset_hz=10e3)
    run_chain(np.concatenate([first, second]), block, tags=tags)
    cells = {cell.id: cell for cell in block.cells()}
    assert (cells[301].channel, cells[7].channel) == (6300, 6400)
    assert cells[7].frame_start == pytest.approx(len(first) + 900, abs=0.5)
    assert cells[7].first_seen_s == pytest.approx(0.5)


def test_a_rate_that_is_too_low_pauses_the_searcher():
    tags = [tag(0, "rx_rate", pmt.from_double(1e5)), tag(1000, "rx_rate", pmt.from_double(RATE))]
    block = cellsync.lte_cell_search(max_offset_hz=10e3)
    run_chain(np.concatenate([noise(1000), tuned(806e6, 0.05)]), block, tags=tags)
    assert block.cells()[0].frame_start == pytest.approx(1500, abs=0.5)


def test_front_end_shifts_and_resamples_to_the_last_sample():
    front, out = cellsync.front_end(sample_rate=2.4e6, shift_hz=300e3), blocks.vector_sink_c()
    run_chain(2 + np.exp(2j * np.pi * 400e3 / 2.4e6 * np.arange(50000)), front, out, piece=333)
    assert (front.output_rate(), len(out.data())) == (RATE, 40000)
    expected = np.exp(2j * np.pi * 100e3 / RATE * np.arange(40000))
    assert np.abs(out.data() - expected)[50:-50].max() < 0.01


def test_cell_log_writes_final_values_and_appends():
    for _ in range(2):
        for name in ("cells.csv", "cells.jsonl"):
            block = cellsync.lte_cell_search(center_hz=806e6, max_offset_hz=10e3)
            run_chain(tuned(806e6), block, log=cellsync.cell_log(name))
    lines = Path("cells.jsonl").read_text().splitlines()
    assert_same_cells([json.loads(line) for line in lines], 2 * block.cells())
    rows = csv.DictReader(Path("cells.csv").read_text().splitlines())
    assert [(row["id"], row["last_seen_s"]) for row in rows] == 2 * [("301", "0.17")]


def test_cell_log_follows_every_update():
    run_chain(tuned(806e6), cellsync.lte_cell_search(max_offset_hz=10e3),
              log=cellsync.cell_log("log", follow=True))
    lines = Path("log").read_text().splitlines()
    assert [json.loads(line)["last_seen_s"] for line in lines] == [0.08, 0.16, 0.17]


@pytest.mark.parametrize("block, parameters, words", [
    ("lte_cell_search", {"sample_rate": 1e5}, "too low"),
    ("lte_cell_search", {"sample_rate": float("nan")}, "sample rate"),
    ("cell_search", {"standard": "tetra"}, "tetra"),
    ("front_end", {"shift_hz": 5e6}, "shift_hz"),
    ("pss_correlator", {"max_offset_hz": -1}, "max_offset_hz"),
    ("ssch_pair_detector", {"false_alarm_probability": 0}, "false_alarm_probability"),
    ("lte_pilot_verifier", {"false_alarm_probability": 2}, "false_alarm_probability"),
    ("lte_pbch_decoder", {"repeat_s": -1}, "repeat_s"),
    ("lte_source", {"id": 504}, "id"),
    ("lte_source", {"offset_hz": 9e6}, "offset_hz"),
    ("scene_source", {"scene": "absent.json"}, "absent.json"),
    ("cell_log", {"path": "no/such/folder"}, "no/such/folder"),
    ("cell_log", {"format": "xml"}, "xml"),
])
def test_bad_parameters_are_refused_in_the_constructor(block, parameters, words):
    with pytest.raises(ValueError, match=words):
        getattr(cellsync, block)(**parameters)


def test_a_searcher_takes_pieces_of_any_size():
    samples = tuned(806e6)
    searcher = cellsync.Searcher(RATE, max_offset_hz=10e3)
    for piece in np.split(samples, [0, 1, 70001, 153600, 153601]):
        searcher.push(piece)
    searcher.flush()
    assert ids(searcher.cells()) == [301]
    assert searcher.cells() == cellsync.search(samples.astype(complex), RATE, max_offset_hz=10e3)


def test_an_identity_of_36_bits_passes_whole():
    record = {"standard": "lte", "id": 1, "status": "decoded", "cell_identity": 2 ** 36 - 1}
    assert str(2 ** 36 - 1) in cellsync.table([record])
    log = cellsync.cell_log("log.jsonl")
    log.to_basic_block()._post(pmt.intern("cells"), pmt.to_pmt(record))
    log.stop()
    assert json.loads(Path("log.jsonl").read_text())["cell_identity"] == 2 ** 36 - 1
    with pytest.raises(ValueError, match="cell_identity.* 268435455, not 68719476735"):
        cellsync.generate({"cells": [record]}, RATE, 0.01)


def test_a_cell_is_a_dictionary_without_placeholders():
    (cell,) = cellsync.search(tuned(806e6, 0.04), RATE, max_offset_hz=10e3)
    assert cell.id == cell["id"] == json.loads(json.dumps(cell))["id"] == 301
    assert "channel" not in cell and not hasattr(cell, "channel")
    assert cellsync.table([cell]).splitlines()[1].split()[:3] == ["lte", "301", "decoded"]


@pytest.mark.parametrize("samples", [np.zeros(10), np.zeros((2, 5), complex), "file.cu8"])
def test_search_refuses_what_is_no_complex_array(samples):
    with pytest.raises(ValueError, match="complex array"):
        cellsync.search(samples, RATE)
