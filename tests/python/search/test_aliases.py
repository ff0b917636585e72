# SPDX-License-Identifier: GPL-3.0-or-later
"""Carriers from beyond the sampled band, and true ones that must not be taken for such."""

import numpy as np
import pytest
from gnuradio import cellsync
from scipy.signal import resample

import recordings
from common import random_scenes
from searching import search_samples, search_scene

AIRS = random_scenes.real_standards()


def lte(cell_id, frequency_hz, **fields):
    return {"standard": "lte", "id": cell_id, "frequency_hz": frequency_hz, **fields}


def places(cells):
    return {cell["id"]: (cell.get("frequency_hz"), cell.get("aliased", False)) for cell in cells}


@pytest.mark.parametrize("name, direct, aliases", [
    ("f1852.5_s19.2", {271: 1852.5e6, 52: 1850e6}, {48: 1867.5e6, 54: 1867.5e6}),
    ("f1867.5_s19.2", {54: 1867.5e6, 48: 1867.5e6}, {271: 1852.5e6, 272: 1852.5e6}),
    ("f806_s19.2", {300: 806e6, 115: 806e6}, {57: 816e6, 360: 796e6})])
@pytest.mark.parametrize("swapped", [False, True])
def test_real_aliases_get_their_true_frequencies(name, direct, aliases, swapped):
    recording = recordings.entry(name)
    samples = recordings.samples_of(recording)
    cells, notes = search_samples(samples.conj() if swapped else samples, recording["rate"], "lte",
                                  "--center", recording["center"])
    expected = {**{key: (hz, False) for key, hz in direct.items()},
                **{key: (hz, True) for key, hz in aliases.items()}}
    assert expected.items() <= places(cells).items()
    assert all(f"LTE {key} is the alias" in notes for key in aliases)


@pytest.mark.parametrize("standard", AIRS)
def test_an_alias_shows_another_crystal_than_its_neighbour(standard):
    air = AIRS[standard]
    direct_hz, rate = air.carriers_hz[0], air.step_hz * np.ceil(air.wide_rate / air.step_hz)
    center_hz = direct_hz - rate / 2 + air.width_hz / 2
    alias_hz = direct_hz + air.step_hz * np.ceil(air.width_hz / air.step_hz)
    cells = [{"standard": standard, "id": 5, "frequency_hz": direct_hz},
             {"standard": standard, "id": 6, "frequency_hz": alias_hz, "frame_start": 3000}]
    found, _ = search_scene({"clock_ppm": 110, "filter_order": 4, "cells": cells},
                            rate, air.duration_s, center_hz * (1 - 110e-6))
    assert places(found)[5] == (direct_hz, False)
    # The two lie alike about the centre, so only the slope across a wide one says which it is.
    assert places(found)[6] in [(alias_hz, True), (None, False)][:1 if standard == "wcdma" else 2]


def test_an_alias_at_the_very_centre_is_told_by_its_band():
    scene = {"filter_order": 1, "cells": [lte(1, 820e6, n_rb=15)]}
    cells, _ = search_scene(scene, 4e6, 0.04, 824e6, "--max-offset", "10k")
    assert places(cells) == {1: (820e6, True)}
    assert (cells[0]["channel"], cells[0]["offset_hz"]) == (6440, pytest.approx(0, abs=50))


def test_the_phase_of_an_nr_alias_names_its_frequency():
    """The rate is a multiple of the raster's step, and there is no neighbour."""
    sent = {"standard": "nr", "id": 1, "frequency_hz": 1842.15e6}
    (cell,), _ = search_scene({"clock_ppm": 30, "filter_order": 1, "cells": [sent]},
                              8.4e6, 0.08, 1835.5e6)
    assert places([cell]) == {1: (1842.15e6, True)}
    assert cell["clock_ppm"] == pytest.approx(30, abs=0.1)


def test_an_alias_that_lands_on_a_carrier_does_not_take_its_channel():
    scene = {"clock_ppm": 80, "filter_order": 1,
             "cells": [lte(1, 806e6, power_dbfs=-16), lte(2, 801e6, frame_start=9000)]}
    cells, _ = search_scene(scene, 5e6, 0.08, 806e6, "--max-offset", "100k")
    assert places(cells)[1] == (806e6, False)
    assert places(cells)[2] in [(801e6, True), (None, False)]


def test_a_cell_that_may_be_an_alias_or_off_the_raster_gets_no_channel():
    scene = {"filter_order": 1, "cells": [lte(1, 1842.4e6, n_rb=50)]}
    (cell,), notes = search_scene(scene, 1.92e6, 0.08, 1840.5e6, "--max-offset", "100k")
    assert (cell["band"], cell.get("channel"), cell.get("aliased")) == (3, None, None)
    assert "LTE 1 has no channel" in notes


@pytest.mark.parametrize("filter_order", [None, 2])
@pytest.mark.parametrize("clock_ppm", [0, 15, -70])
def test_true_cells_at_the_edges_keep_their_channels(filter_order, clock_ppm):
    cells = [lte(1, 1837.7e6, n_rb=15), lte(2, 1842e6, fading="case3"), lte(3, 1844.2e6)]
    scene = {"clock_ppm": clock_ppm, "filter_order": filter_order, "cells": cells}
    found, _ = search_scene(scene, 7.2e6, 0.04, 1841e6)
    assert places(found) == {each["id"]: (each["frequency_hz"], False) for each in cells}


@pytest.mark.parametrize("rate, doubted", [(4e6, True), (3.84e6, False)])
def test_a_rate_that_would_hide_a_lone_alias_is_named(rate, doubted):
    cells, notes = search_scene({"cells": [lte(1, 1843.6e6)]}, rate, 0.04, 1842.4e6)
    assert places(cells) == {1: (1843.6e6, False)}
    assert ("which this rate would put on a channel too" in notes) == doubted


def test_without_a_centre_a_cell_at_the_edge_may_be_an_alias():
    _, notes = search_scene({"cells": [{"standard": "lte", "id": 1, "offset_hz": 3.5e6}]},
                            7.68e6, 0.02)
    assert "LTE 1 lies at the edge of the input" in notes


@pytest.mark.parametrize("order", [1, 4])
def test_a_scene_has_the_filter_that_it_names(order):
    scene = {"noise_dbfs": -45,
             "cells": [{"standard": "lte", "id": 1, "offset_hz": 7e6, "frame_start": 500}]}
    samples = cellsync.generate({**scene, "filter_order": order}, 10e6, 0.02)
    (cell,) = cellsync.search(samples, 10e6, standard="lte")
    assert cell.offset_hz == pytest.approx(-3e6, abs=50)
    assert cell.frame_start == pytest.approx(500, abs=0.5)
    loss_db = 10 * np.log10(1 + (0.7 / 0.45) ** (2 * order))
    assert cell.power_dbfs == pytest.approx(-20 - loss_db, abs=0.5)


@pytest.mark.parametrize("standard", AIRS)
def test_random_scenes_give_no_wrong_answer(standard):
    for seed in range(3):
        counts = random_scenes.outcome(random_scenes.random_trial(standard, seed))
        assert not [key for key in counts if key.startswith("wrong")]


@pytest.mark.parametrize("standard, own_rate, times, fold", [
    ("lte", 1.92e6, 2, 1), ("lte", 1.92e6, 4, 1), ("lte", 1.92e6, 16, 3), ("wcdma", 7.68e6, 2, 1),
    ("nr", 3.84e6, 4, 1)])
def test_a_cell_without_noise_does_not_fold_into_a_narrow_search(standard, own_rate, times, fold):
    own = cellsync.generate({"cells": [{"standard": standard, "id": 7}]}, own_rate, 0.08)
    centred = resample(own.astype(complex), times * len(own))  # leaves no images

    def found(samples):
        return list(places(cellsync.search(samples.astype(np.complex64), times * own_rate,
                                           standard=standard, max_offset_hz=50e3)))
    assert found(centred) == [7]
    assert found(centred * np.exp(2j * np.pi * fold / times * np.arange(len(centred)))) == []
