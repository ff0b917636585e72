# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps with a radio whose filter lets aliases in."""

import pytest

from radios import channels, lte, radio_arguments, scan


@pytest.mark.parametrize("words", ["", "--rate 2.4M"])
def test_alias_gets_no_channel_though_it_lies_on_the_raster(words):
    # It shows 2.4 MHz either side, even with the radio centred there.
    radio = radio_arguments(lte(1, 806, power_dbfs=-14), filter_order=2, noise_dbfs=-40)
    cells, said = scan(radio, f"--from 803M --to 809M --standard lte {words}")
    assert channels(cells) == [(1, 6300)] and "left out LTE 1" in said


def test_true_twin_one_sample_rate_away_is_kept():
    radio = radio_arguments(lte(1, 806, power_dbfs=-14),
                            lte(1, 808.4, power_dbfs=-28, frame_start=5000), noise_dbfs=-40)
    cells, _ = scan(radio, "--from 805M --to 809M --standard lte")
    assert channels(cells) == [(1, 6300), (1, 6324)]
