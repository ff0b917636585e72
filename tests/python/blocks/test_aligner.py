# SPDX-License-Identifier: GPL-3.0-or-later
"""frame_aligner, and the resource grid after it."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, cellsync, gr

from recordings import entry, samples_of
from support import noise, run_chain, tag, tags_of

RATE = 1.92e6
STANDARDS = {each.name: each for each in cellsync.cellsync_python._standards()}


def aligned(samples, piece=None, tags=(), **parameters):
    """The block, its frames as rows, and their tags."""
    block, sink = cellsync.frame_aligner(**parameters), blocks.vector_sink_c()
    run_chain(samples, block, sink, piece=piece, tags=tags)
    frames = np.array(sink.data()).reshape(-1, block.frame_samples())
    assert [each.offset for each in sink.tags()] == list(range(0, frames.size, frames.shape[1]))
    return block, frames, tags_of(sink, "frame")


def likeness(frames, sent):
    """Of each row, as a complex correlation."""
    return (np.sum(frames * sent.conj(), axis=1)
            / np.linalg.norm(frames, axis=1) / np.linalg.norm(sent, axis=1))


@pytest.mark.parametrize("name", STANDARDS)
def test_frames_are_those_sent_whatever_the_crystal(name):
    frame_s = STANDARDS[name].frame_s
    size = cellsync.frame_aligner(name, 30.72e6).frame_samples()
    rate = max(1.25 * size / frame_s, 1e6)
    cell = {"standard": name, "id": 37}
    received = cellsync.generate(
        {"clock_ppm": 70, "noise_dbfs": -50,
         "cells": [{**cell, "offset_hz": -41e3, "frame_start": 700.4}]}, rate, 0.33)
    _, frames, tags = aligned(received, standard=name, sample_rate=rate, max_offset_hz=60e3)

    length = rate * frame_s * (1 + 70e-6)
    counts = [round((each["frame_start"] - 700.4) / length) for each in tags]
    assert len(frames) * frame_s > 0.2
    assert counts == list(range(counts[0], counts[0] + len(frames)))
    assert all(each["contiguous"] for each in tags[1:])
    sent = cellsync.generate({"cells": [cell]}, size / frame_s, 0.35)
    match = likeness(frames, sent[:(counts[-1] + 1) * size].reshape(-1, size)[counts])
    assert np.abs(match).min() > 0.9
    assert np.abs(np.angle(match[1:] / match[:-1])).max() / (2 * np.pi * frame_s) < 10  # Hz


def lte(pci, duration_s=0.17, **fields):
    return cellsync.generate(
        {"noise_dbfs": -45, "cells": [{"standard": "lte", "id": pci, **fields}]}, RATE, duration_s)


def test_frame_numbers_count_on_through_their_wrap_in_any_pieces():
    samples = lte(5, 0.25, sfn=1013, frame_start=100, iq_swapped=True, offset_hz=9e3)
    _, frames, tags = aligned(samples)
    assert [each["sfn"] for each in tags] == [*range(1013, 1024), *range(13)]
    sent = lte(5, 0.24, sfn=1013).reshape(-1, 19200)
    assert np.abs(likeness(frames, sent)).min() > 0.98
    assert np.array_equal(aligned(samples, piece=1111)[1], frames)


def test_it_takes_the_strongest_or_the_one_named_and_follows_a_retune():
    first = lte(1, 0.08) + lte(2, 0.08, power_dbfs=-24, frame_start=5000)
    assert {each["id"] for each in aligned(first)[2]} == {1}
    assert {round(each["frame_start"]) % 19200 for each in aligned(first, id=2)[2]} == {5000}
    assert len(aligned(first, id=3)[1]) == 0

    retune = tag(len(first), "rx_freq", pmt.from_double(816e6))
    block, _, tags = aligned(np.concatenate([first, lte(3, 0.08, frame_start=300)]), tags=[retune],
                             center_hz=806e6)
    assert [each["id"] for each in tags] == [1] * 8 + [3] * 7
    assert (round(tags[8]["frame_start"]), tags[8]["contiguous"]) == (len(first) + 300, False)
    assert [(cell.id, cell.frequency_hz) for cell in block.cells()] == [(3, 816e6)]


def test_it_holds_a_faded_cell_for_a_second_and_recovers_from_lost_samples():
    cell = lte(1, 0.32)
    samples = np.concatenate([cell[:153600], cell[160000:313600], 0.01 * noise(1.6 * RATE)])
    _, frames, tags = aligned(samples, max_offset_hz=5e3)
    starts = [round(each["frame_start"]) % 19200 for each in tags]
    assert starts[:8] == [0] * 8 and set(starts[8:]) == {12800}
    assert len(frames) == pytest.approx(116, abs=3)


def test_it_catches_up_with_a_crystal_that_jumps():
    def part(ppm):
        scene = {"clock_ppm": ppm, "noise_dbfs": -40,
                 "cells": [{"standard": "lte", "id": 1, "frequency_hz": 100e6}]}
        return cellsync.generate(scene, RATE, 0.56, 100e6)
    tags = aligned(np.concatenate([part(0), part(60)]), max_offset_hz=10e3)[2]
    assert all(each["contiguous"] for each in tags[-30:])
    assert [each["clock_ppm"] for each in tags[-30:]] == pytest.approx([60] * 30, abs=1)
    assert tags[-30]["offset_hz"] == pytest.approx(-6000, abs=10)


@pytest.mark.parametrize("cp, n_rb, rate, symbols", [("normal", 6, RATE, 140),
                                                     ("extended", 15, 2 * RATE, 120)])
def test_the_grid_has_the_pss_of_the_standard_in_its_place(cp, n_rb, rate, symbols):
    scene = {"clock_ppm": -50, "noise_dbfs": -50, "cells": [
        {"standard": "lte", "id": 301, "cp": cp, "n_rb": n_rb, "offset_hz": 30e3,
         "frame_start": 333.3}]}
    aligner = cellsync.frame_aligner(sample_rate=4e6, output_rate=rate)
    sink = blocks.vector_sink_c(12 * n_rb)
    run_chain(cellsync.generate(scene, 4e6, 0.085), aligner, cellsync.lte_resource_grid(n_rb), sink)
    grid = np.array(sink.data()).reshape(8, symbols, 12 * n_rb)
    assert [each.offset for each in sink.tags()] == list(range(0, 8 * symbols, symbols))

    heard = grid[:, symbols // 20 - 1, 6 * n_rb - 31:6 * n_rb + 31]
    assert np.abs(likeness(heard, pss(301)[None])).min() > 0.99
    assert 10 * np.log10(np.mean(np.abs(heard) ** 2)) == pytest.approx(
        aligner.cells()[0].rsrp_dbfs, abs=0.5)


def pss(pci):
    """TS 36.211 6.11.1.1"""
    n = np.delete(np.arange(63), 31)
    return np.exp(-1j * np.pi * (25, 29, 34)[pci % 3] * n * (n + 1) / 63)


@pytest.mark.parametrize("pci", [68, 354])
def test_it_holds_a_real_cell_beside_an_equally_strong_one(pci):
    aligner, sink = cellsync.frame_aligner(id=pci, max_offset_hz=20e3), blocks.vector_sink_c(72)
    samples = samples_of(entry("f2584.9_s1.92_g0_1s"))
    run_chain(samples, aligner, cellsync.lte_resource_grid(), sink)
    tags = tags_of(sink, "frame")
    assert len(tags) == len(samples) // 19200 - 1
    assert all(each["contiguous"] for each in tags[1:])
    assert set(np.diff([each["sfn"] for each in tags if "sfn" in each]) % 1024) == {1}

    # Subframes 0 and 5 are downlink in any TDD. The two cells' frames lie 1.7 samples apart.
    grid = np.array(sink.data()).reshape(-1, 140, 72)
    channel = np.stack([grid[:, 7 * slot, pci % 6::6] * crs(pci, slot).conj()
                        for slot in (0, 1, 10, 11)])
    delays = np.arange(-40, 41) / 10
    paths = channel @ np.exp(2j * np.pi * np.outer(6 * np.arange(12), delays) / 128)
    profiles = (np.abs(paths) ** 2).sum(axis=0).reshape(-1, 21, len(delays)).sum(axis=1)
    assert np.abs(delays[profiles.argmax(axis=1)]).max() <= 0.5

    def error_hz(earlier, later, apart_s):
        turn = np.sum(paths[later, :, 40] * paths[earlier, :, 40].conj())
        return abs(np.angle(turn)) / (2 * np.pi * apart_s)
    assert error_hz([0, 1], [2, 3], 5e-3) < 10  # of 12 kHz, give or take a multiple of 200
    assert error_hz([0, 2], [1, 3], 0.5e-3) < 100


def crs(pci, slot):
    """Port 0 in the first symbol of a slot, on six resource blocks: TS 36.211 6.10.1.1, 7.2"""
    seed = 1024 * (7 * slot + 8) * (2 * pci + 1) + 2 * pci + 1
    first, second = [1] + [0] * 30, [seed >> bit & 1 for bit in range(31)]
    for n in range(1600 + 232):
        first.append(first[n + 3] ^ first[n])
        second.append(second[n + 3] ^ second[n + 2] ^ second[n + 1] ^ second[n])
    signs = 1 - 2 * (np.array(first) ^ np.array(second))[1808:1832]
    return signs[::2] + 1j * signs[1::2]


def test_a_grid_that_gets_no_fit_frames_says_so(capfd):
    for before in ([], [cellsync.frame_aligner()]):
        run_chain(lte(1), *before, cellsync.lte_resource_grid(25),
                  blocks.null_sink(300 * gr.sizeof_gr_complex))
    said = capfd.readouterr().err
    assert "put a frame_aligner before it" in said and "from 5.76 MS/s" in said
