# SPDX-License-Identifier: GPL-3.0-or-later
"""Cells that do not send all that most do."""

import numpy as np
import pytest
from gnuradio import cellsync

import recordings


def samples_of(duration_s=0.08, noise_dbfs=-40, **fields):
    scene = {"noise_dbfs": noise_dbfs, "cells": [{"standard": "lte", "id": 301, **fields}]}
    return cellsync.generate(scene, 1.92e6, duration_s)


def search(samples, rate=1.92e6):
    (cell,) = cellsync.search(samples, rate, standard="lte", max_offset_hz=10e3)
    return cell


@pytest.mark.parametrize("frames", [1, 8])
def test_the_zeros_of_a_test_model_are_no_mib(frames):
    samples = np.tile(recordings.samples_of(recordings.entry("test_model_25rb")), frames)
    cell = search(samples, 7.68e6)
    assert (cell.id, cell.status, cell.get("n_rb")) == (1, "confirmed", None)


def test_a_cell_whose_mib_is_once_all_zeros_decodes_from_the_next():
    cell = search(samples_of(phich_resource="1/6"))
    assert (cell.status, cell.n_rb, cell.phich_resource, cell.sfn) == ("decoded", 6, "1/6", 0)


@pytest.mark.parametrize("pattern, silent", [(0b111111, [1, 2, 3, 6, 7, 8]), (0b100010, [1, 7])])
def test_an_mbsfn_subframe_has_no_pilots_after_its_second_symbol(pattern, silent):
    subframes = samples_of(0.01, None, load=0, mbsfn=pattern).reshape(10, 1920)
    assert np.all(np.std(subframes[:, :130], axis=1) > 0.01)
    assert list(np.flatnonzero(np.std(subframes[:, 320:1880], axis=1) < 1e-3)) == silent


@pytest.mark.parametrize("noise_dbfs", [-40, -15])
@pytest.mark.parametrize("fields", [{"ports": 2}, {"ports": 4, "cp": "extended", "load": 0},
                                    {"duplex": "TDD"}])
def test_mbsfn_subframes_change_no_level(fields, noise_dbfs):
    plain, shared = (search(samples_of(0.08, noise_dbfs, mbsfn=pattern, **fields))
                     for pattern in (0, 0b111111))
    assert shared.status == "decoded" and shared.power_dbfs == pytest.approx(-20, abs=0.7)
    assert shared.snr_db == pytest.approx(plain.snr_db, abs=0.5)
    # The subframes that are left hold more than their share of an idle cell's broadcasts.
    assert shared.rsrq_db == pytest.approx(plain.rsrq_db, abs=1)
