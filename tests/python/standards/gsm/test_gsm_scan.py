# SPDX-License-Identifier: GPL-3.0-or-later
"""Scans of GSM bands."""

import pytest

from radios import radio_arguments, radio_time_s, scan


def beacon(id, mhz, **fields):
    return {"standard": "gsm", "id": id, "frequency_hz": mhz * 1e6, "cell_identity": id, **fields}


def test_a_scan_of_band_900_names_its_cells_and_the_crystal():
    radio = radio_arguments(beacon(1, 925.2), beacon(2, 941), beacon(3, 941.2, power_dbfs=-32),
                            beacon(4, 959.8), clock_ppm=90, noise_dbfs=-35)
    cells, said = scan(radio, "--band gsm:900")
    assert sorted((cell["channel"], cell["cell_identity"]) for cell in cells) == [
        (30, 2), (31, 3), (124, 4), (975, 1)]
    assert [cell["clock_ppm"] for cell in cells] == pytest.approx([90] * 4, abs=0.1)
    assert radio_time_s(said) < 10
