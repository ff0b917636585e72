# SPDX-License-Identifier: GPL-3.0-or-later
"""Scans that read operators: --plmn, and going back for SIB1."""

import json
import re
from pathlib import Path

import pytest

from radios import channels, lte, radio_arguments, scan
from support import ids


def wcdma(id, mhz, **fields):
    return {"standard": "wcdma", "id": id, "frequency_hz": mhz * 1e6, **fields}


def recorded_rates():
    return [json.loads(path.read_text())["global"]["core:sample_rate"]
            for path in sorted(Path("kept").glob("*.sigmf-meta"))]


@pytest.mark.parametrize("place", ["--from 2139M --to 2146M --standard wcdma",
                                   "--center 2140M --max-offset 200k"])
def test_wanted_wcdma_cell_5_db_under_another_operators(place):
    radio = radio_arguments(
        wcdma(100, 2140, mcc="250", mnc="01"),
        wcdma(333, 2140, mcc="250", mnc="02", power_dbfs=-25, frame_start=21000),
        max_rate=7.68e6, clock_ppm=30, noise_dbfs=-35)
    cells, said = scan(radio, place + " --plmn 250-02")
    assert channels(cells) == [(333, 10700)] and "100" not in said


def test_no_service_after_the_other_operators_cell_is_excluded():
    radio = radio_arguments(wcdma(100, 2140, mcc="250", mnc="01"), max_rate=7.68e6)
    cells, said = scan(radio, "--from 2140M --to 2140M --standard wcdma --plmn 250-02", 1)
    assert cells == [] and "no service: no cell of 250-02 among 1 cell" in said


@pytest.mark.parametrize("words", ["--to 2146M", "--to 2146M --plmn 001-01"])
def test_cut_wcdma_carrier_has_no_echo_a_chip_rate_away(words):
    # The first tuning holds only the carrier's skirt, which despreads at 2136.16 MHz.
    radio = radio_arguments(wcdma(5, 2140, power_dbfs=-12), max_rate=7.68e6, clock_ppm=0,
                            noise_dbfs=-50)
    updates, _ = scan(radio, f"--from 2135.5M --standard wcdma --follow {words}")
    assert set(channels(updates)) == {(5, 10700)}
    assert scan(radio, "--from 2135.5M --to 2136.4M --standard wcdma --follow", 1)[0] == []


def test_every_standard_in_one_range():
    radio = radio_arguments(
        lte(1, 2112), wcdma(1, 2116.4), {"standard": "tdscdma", "id": 1, "frequency_hz": 2120e6},
        max_rate=7.68e6, clock_ppm=-40)
    cells, _ = scan(radio, "--from 2112M --to 2120M")
    assert {cell["standard"]: cell["frequency_hz"] for cell in cells} == pytest.approx(
        {"lte": 2112e6, "wcdma": 2116.4e6, "tdscdma": 2120e6}, abs=5e3)


def test_wide_radio_goes_back_for_sib1_and_then_sweeps_on():
    radio = radio_arguments(lte(1, 806, n_rb=50, mcc="262", mnc="02", cell_identity=77),
                            lte(2, 813), max_rate=20e6)
    cells, _ = scan(radio, "--from 805M --to 813M --standard lte --record kept")
    assert sorted((cell["id"], cell["mnc"]) for cell in cells) == [(1, "02"), (2, "01")]
    rates = recorded_rates()
    assert rates[0] == rates[-1] == 7.68e6 and max(rates) > 9e6


def test_narrow_radio_says_which_rate_sib1_needs():
    (cell,), said = scan(radio_arguments(lte(1, 806, n_rb=50)),
                         "--from 806M --to 806M --standard lte")
    (needed,) = re.findall(r"SIB1 needs ([\d.]+) MS/s", said)
    assert "mcc" not in cell and 9 <= float(needed) <= 11.52


def test_scan_ends_at_the_first_lte_cell_of_the_operator():
    shared = [{"mcc": "262", "mnc": "01"}, {"mcc": "262", "mnc": "02"}]
    radio = radio_arguments(lte(1, 800, mcc="262", mnc="03"), lte(2, 802, plmns=shared),
                            lte(3, 806, mcc="262", mnc="02"))
    assert ids(scan(radio, "--from 800M --to 806M --standard lte --plmn 262-02")[0]) == [2]
