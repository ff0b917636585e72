# SPDX-License-Identifier: GPL-3.0-or-later
"""Random scenes in which a drift is hard to measure, or misleads: one or two of each kind."""

import pytest
from gnuradio import cellsync

from common import random_scenes


def search_trial(standard, seed):
    """The cells found, and the scene."""
    trial = random_scenes.random_trial(standard, seed)
    samples = cellsync.generate(trial.scene, trial.rate, trial.duration_s, trial.center_hz,
                                seed=seed)
    return cellsync.search(samples, trial.rate, trial.center_hz, standard=standard,
                           **trial.options), trial.scene


@pytest.mark.parametrize("standard, seed", [
    pytest.param("nbiot", 28, id="a clear cell beyond the limit"),
    pytest.param("gsm", 179, id="a clock far beyond the limit"),
    pytest.param("nbiot", 3700, id="gaps that undo the drift"),
    pytest.param("lte", 498, id="the weaker part of a split dwell shows the drift"),
    pytest.param("nr", 309, id="the weaker part of a split dwell shows the frequency"),
    pytest.param("wcdma", 2023, id="only the neighbour shows the drift")])
def test_the_carrier_gets_its_channel(standard, seed):
    cells, scene = search_trial(standard, seed)
    (cell,) = [each for each in cells if each.id == 5]
    assert cell.frequency_hz == scene["cells"][0]["frequency_hz"] and "aliased" not in cell
    assert cell.clock_ppm == pytest.approx(scene["clock_ppm"], abs=1)


@pytest.mark.parametrize("standard, seed", [
    pytest.param("wcdma", 655, id="a rough drift fits an alias better"),
    pytest.param("nbiot", 2062, id="the same at the centre"),
    pytest.param("nbiot", 4102, id="an alias fits a perfect crystal"),
    pytest.param("gsm", 293, id="an alias passes for a downconverter"),
    pytest.param("wcdma", 3337, id="no drift and a clock beyond the limit"),
    pytest.param("nbiot", 136, id="no drift tells which is the alias"),
    pytest.param("nbiot", 1372, id="slow fading bends the drift"),
    pytest.param("lte", 1374, id="two paths take turns"),
    pytest.param("lte", 5850, id="a path fades slowly into another"),
    pytest.param("lte", 5009, id="the same, with little scatter"),
    pytest.param("tdscdma", 944, id="paths lie side by side"),
    pytest.param("lte", 2538, id="fading hides gaps"),
    pytest.param("nr", 1521, id="a gap fits an alias"),
    pytest.param("nr", 4815, id="a gap cancels the drift"),
    pytest.param("wcdma", 3283, id="the roll-off matches a chip rate away")])
def test_each_cell_has_one_row_whose_fields_are_right_or_absent(standard, seed):
    cells, scene = search_trial(standard, seed)
    sent = {each["id"]: each["frequency_hz"] for each in scene["cells"]}
    assert cells and len({cell.id for cell in cells}) == len(cells)
    for cell in cells:
        assert cell.get("frequency_hz") in (sent[cell.id], None)
        assert cell.id == 6 or "aliased" not in cell
        assert cell.get("clock_ppm", scene["clock_ppm"]) == pytest.approx(
            scene["clock_ppm"], abs=random_scenes.LARGEST_CLOCK_ERROR_PPM)
