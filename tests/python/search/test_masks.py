# SPDX-License-Identifier: GPL-3.0-or-later
"""The mask of W-CDMA's first step, from Python and from the command."""

import functools

import pytest
from gnuradio import cellsync

from support import assert_refused, ids, run, search_command

RATE = 7.68e6
OPTIONS = {"standard": "wcdma", "max_offset_hz": 120e3}


def scene(*cells):
    cells = [{"standard": "wcdma", **cell} for cell in cells]
    return cellsync.generate({"noise_dbfs": -30, "cells": cells}, RATE, 0.04)


@functools.cache
def crowd():
    """Stronger cells, each off frequency in its own way, use up what a dwell tries."""
    unwanted = [{"id": 8 * n, "offset_hz": 40e3 * n - 100e3, "frame_start": 1000 * n + 100}
                for n in range(4)]
    return unwanted, scene(*unwanted, {"id": 300, "offset_hz": 100e3, "frame_start": 4400,
                                       "power_dbfs": -24})


def test_a_cell_that_others_crowd_out_is_found_with_their_timings_masked():
    unwanted, samples = crowd()
    assert 300 not in ids(cellsync.search(samples, RATE, **OPTIONS))
    assert ids(cellsync.search(samples, RATE, mask=unwanted, **OPTIONS)) == [300]


def test_the_command_takes_a_mask():
    unwanted, samples = crowd()
    samples.tofile("a.cf32")
    mask = ",".join(f"{cell['id']}@{cell['frame_start']}@0" for cell in unwanted)
    assert ids(search_command("a.cf32", "--rate", RATE, "--standard", "wcdma",
                              "--max-offset", "120k", "--mask", mask)) == [300]


@pytest.mark.parametrize("frame_start, found", [(1000, []),  (1040, [300])])
def test_the_mask_hides_a_slot_timing_whichever_cell_has_it(frame_start, found):
    samples = scene({"id": 8, "frame_start": 1000},
                    {"id": 300, "frame_start": frame_start, "power_dbfs": -24})
    cells = cellsync.search(samples, RATE, standard="wcdma", max_offset_hz=0)
    assert ids(cells) == [8, 300]
    assert ids(cellsync.search(samples, RATE, standard="wcdma", max_offset_hz=0,
                               mask=cells[:1])) == found


@pytest.mark.parametrize("mask", ["8", "8@x", "8.5@1", "1@2@3@4"])
def test_a_bad_mask_is_refused(mask):
    assert_refused(run("search", "a.cf32", "--mask", mask), "--mask", mask)
