# SPDX-License-Identifier: GPL-3.0-or-later
"""Chains and searchers in the ways that flowgraphs are used: retuned, restarted, miswired."""

import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, cellsync, gr

from common.dongle import Dongle
from support import ids, noise, run_chain, run_stages, tag, tags_of
from test_every_block import until

RATE = 1.92e6


def lte(pci, duration_s=0.08, rate=RATE, **fields):
    scene = {"noise_dbfs": -35, "cells": [{"standard": "lte", "id": pci, **fields}]}
    return cellsync.generate(scene, rate, duration_s)


def stages():
    return [cellsync.pss_correlator(max_offset_hz=20e3), cellsync.ssch_pair_detector(),
            cellsync.lte_pilot_verifier(), cellsync.lte_pbch_decoder(),
            cellsync.lte_sib1_decoder()]


def searcher(**parameters):
    return cellsync.lte_cell_search(max_offset_hz=5e3, **parameters)


def test_a_chain_follows_tags_within_a_dwell_and_passes_them_on():
    first, second = lte(11, 0.05, 4e6, n_rb=15), lte(22, 0.08, 5e6, n_rb=25, frame_start=900)
    tags = [tag(len(first), "rx_freq", pmt.from_double(816e6)), tag(50000, "mine", pmt.PMT_T),
            tag(len(first), "rx_rate", pmt.from_double(5e6))]
    front, chain, sink = cellsync.front_end(4e6, center_hz=806e6), stages(), blocks.vector_sink_c()
    run_chain(np.concatenate([first, second]), front, *chain, sink, tags=tags)

    cells = {cell.id: cell for cell in chain[-1].cells()}
    assert (cells[11].channel, cells[22].channel, cells[22].mcc) == (6300, 6400, "001")
    assert cells[22].frame_start == pytest.approx(len(first) + 900, abs=0.5)
    assert cells[22].first_seen_s == pytest.approx(0.05)
    assert (front.center_hz(), front.sample_rate()) == (816e6, 5e6)
    places = {str(each.key): each.offset for each in sink.tags()}
    assert (places["mine"], places["rx_freq"], tags_of(sink, "rx_rate")) == (24000, 96000, [RATE])
    assert "spectrum" not in places
    record = tags_of(sink, "sib1")[-1]["record"]
    assert [record[key] for key in ("frame_start", "last_seen_s")] == pytest.approx(
        [cells[22].frame_start, 0.13])


def test_a_chain_runs_again_with_its_tags_and_its_whole_band():
    source, chain, graph = blocks.vector_source_c([]), stages(), gr.top_block()
    graph.connect(source, cellsync.front_end(4e6), *chain)
    for pci in (11, 22):
        source.set_data(lte(pci, rate=4e6, n_rb=15, area_code=pci))
        source.rewind()
        graph.run()
    assert {(cell.id, cell.area_code) for cell in chain[-1].cells()} == {(11, 11), (22, 22)}


def test_a_chain_finds_swapped_i_and_q():
    chain = stages()
    run_chain(lte(301, rate=4e6, n_rb=15, offset_hz=212e3, iq_swapped=True),
              cellsync.front_end(4e6, shift_hz=200e3), *chain)
    (cell,) = chain[-1].cells()
    assert (cell.id, cell.iq_swapped, cell.mcc, round(cell.offset_hz, -2)) == (
        301, True, "001", 212e3)


def test_a_correlators_metric_shows_each_signal_where_it_was_and_no_other():
    samples = lte(301, 0.17, offset_hz=12e3, frame_start=2000, last_seen_s=0.02)
    stage = cellsync.pss_correlator(max_offset_hz=20e3)
    _, (sink,) = run_stages(samples, [stage])
    metric = np.array(sink.data())[stage.metric_delay():]
    peaks = [n for n in np.flatnonzero(metric > 2) if metric[n] == metric[n - 9:n + 9].max()]
    assert peaks == [2832 + 9600 * n for n in range(4)]
    assert not sink.tags()


def test_a_repetition_shows_in_the_metric_where_it_was():
    cell = {"standard": "ofdm", "scheme": "gcl-common", "id": 7, "last_seen_s": 0.01}
    stage = cellsync.gcl_timing_correlator(max_offset_hz=5e3)
    samples = cellsync.generate({"noise_dbfs": -30, "cells": [cell]}, RATE, 0.07)
    out, (sink,) = run_stages(samples, [stage])
    high = np.flatnonzero(np.array(sink.data())[stage.metric_delay():] > 1.5)
    assert set(high // 4800) == {0, 1, 2, 3}
    assert np.abs(high % 4800 - tags_of(out, "timing")[0]["position"] % 4800).max() < 64


@pytest.mark.parametrize("chain, said", [
    (lambda: stages()[:1] + stages()[2:3], "no block before it makes the tags sss"),
    (lambda: stages()[1::-1], "the order is pss, sss, crs"),
    (lambda: [cellsync.front_end(RATE, "tdscdma"), *stages()], "put a front_end for lte"),
    (lambda: stages(), "for another rate, put a front_end before the chain"),
    (lambda: [cellsync.front_end(2.4e6), *stages()], "in input taken as 2.4 MS/s")])
def test_a_miswired_chain_says_so(chain, said, capfd):
    run_chain(lte(1, 0.03, 3e6), *chain())
    assert said in capfd.readouterr().err


def test_a_right_chain_says_nothing(capfd):
    run_chain(lte(1), cellsync.front_end(), *stages())
    assert capfd.readouterr().err == ""


def test_setters_change_the_results_and_refuse_as_a_whole():
    source = cellsync.lte_source(id=1)
    source.set(id=7, cp="extended")
    with pytest.raises(ValueError, match="ports"):
        source.set(id=8, ports=3)
    with pytest.raises(ValueError, match="no parameter 'pci'"):
        source.set(pci=8)
    search, graph = searcher(neighbours=[1]), gr.top_block()
    search.set_neighbours([7])
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, 80000), search)
    graph.run()
    assert [(cell.id, cell.cp) for cell in search.cells()] == [(7, "extended")]


@pytest.mark.parametrize("make", [searcher, cellsync.front_end, cellsync.frame_aligner])
def test_commands_set_parameters(make, capfd):
    block, graph = make(), gr.top_block()
    graph.connect(blocks.null_source(8), blocks.throttle(8, 1e5), block)
    if block.output_signature().min_streams():
        graph.connect(block, blocks.null_sink(8))
    graph.start()
    for message in (pmt.to_pmt({"freq": 816e6, "gain": 20, "settle_s": 2}), pmt.from_long(3),
                    pmt.to_pmt({"settle_s": -1}), pmt.cons(pmt.intern("rate"), pmt.to_pmt(2.4e6))):
        block._post(pmt.intern("command"), message)
    until(lambda: block.sample_rate() == 2.4e6)
    graph.stop()
    graph.wait()
    assert (block.center_hz(), block.settle_s()) == (816e6, 2)
    assert capfd.readouterr().err.count("ignored a command") == 2


def test_receivers_wait_for_every_searcher():
    graph, log, table = gr.top_block(), cellsync.cell_log("log"), cellsync.cell_table()
    for samples in (lte(1, 0.02), np.concatenate([noise(0.24 * RATE) / 99, lte(2, 0.02)])):
        graph.connect(blocks.vector_source_c(samples), search := searcher())
        for receiver in (log, table, cellsync.cell_table()):  # no variable holds the last
            graph.msg_connect(search, "cells", receiver, "cells")
    del receiver
    graph.run()
    assert ids(map(json.loads, Path("log").read_text().splitlines())) == [1, 2]
    assert ids(table.cells()) == [1, 2]


@pytest.mark.parametrize("path", ["log.csv", "log.geojson", "-"])
def test_a_log_has_each_cell_once_whatever_the_unlocks(path, capfd):
    graph, search = gr.top_block(), searcher()
    graph.connect(cellsync.lte_source(id=477), search)
    graph.msg_connect(search, "cells", cellsync.cell_log(path), "cells")
    graph.start()
    for seen_s in (0.2, 0.6):
        until(lambda: any(cell.last_seen_s > seen_s for cell in search.cells()))
        time.sleep(0.05)
        graph.lock()
        graph.unlock()
    graph.stop()
    graph.wait()
    text = capfd.readouterr().out if path == "-" else Path(path).read_text()
    assert text.count("decoded") == 1
    if path == "log.geojson":
        assert json.loads(text)["features"][0]["properties"]["last_seen_s"] > 0.4


def test_a_searcher_makes_a_series_with_time_place_and_changes():
    Path("known").write_text('{"standard": "lte", "id": 9, "frequency_hz": 806e6}\n')
    search = searcher(center_hz=806e6, series_s=0.08, gps="48.1,11.5", known="known")
    noon = pmt.make_tuple(pmt.from_uint64(1714564800), pmt.from_double(0))
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(lte(1, 0.24), tags=[tag(0, "rx_time", noon)]), search)
    graph.msg_connect(search, "series", cellsync.cell_log("rows", follow=True), "cells")
    graph.run()
    rows = list(map(json.loads, Path("rows").read_text().splitlines()))
    assert [row["utc"][11:] for row in rows] == [f"12:00:00.{ms:03}Z" for ms in (40, 120, 200)]
    assert [(cell.latitude, cell.change) for cell in search.cells()] == [(48.1, "new")]


@pytest.mark.parametrize("latency_ms", [60, 200])
def test_samples_of_the_old_tuning_are_never_searched_as_the_new(latency_ms):
    dongle = Dongle()
    sent = [[1, 806], [2, 796], [3, 816]]
    for pci, mhz in sent:
        dongle.send(mhz * 1e6, {"standard": "lte", "id": pci})
    done = subprocess.run([sys.executable, Path(__file__).with_name("retune_dongle.py")],
                          env=dongle.environment(latency_ms=latency_ms), capture_output=True,
                          text=True, timeout=300, check=True)
    assert json.loads(done.stdout) == [sent, sent]


def test_a_searcher_with_a_revisit_time_says_what_share_it_searched(capfd):
    search = cellsync.lte_cell_search(revisit_s=0.5)
    run_chain(np.tile(lte(1), 12), search)
    assert ids(search.cells()) == [1] and search.cells()[0].last_seen_s > 0.6
    assert 0.05 < search.share_searched() < 0.5
    assert "% of the input for new cells" in capfd.readouterr().err
