# SPDX-License-Identifier: GPL-3.0-or-later
"""Scans of the simulated radio with the habits of each real driver."""

import re
import runpy
import subprocess
from pathlib import Path

import pytest

from radios import channels, lte, radio_arguments, radio_time_s, scan, scan_words
from support import ROOT, assert_refused, run

ONE = "--from 806M --to 806M --standard lte"
CENTRE = "--center 806M --standard lte --max-offset 100k"
DRIVERS = ["rtlsdr", "hackrf", "uhd", "airspy", "lime", "plutosdr"]


def like(driver, *cells, quirks="", **scene):
    return radio_arguments(*cells or [lte(1, 806)], max_rate=None, **scene,
                           quirks=f"like={driver},log=told.txt" + (quirks and f",{quirks}"))


def told(what):
    """The values that the driver was given."""
    return re.findall(f"^{what} (.*)", Path("told.txt").read_text(), re.M)


@pytest.mark.parametrize("driver, rate",
                         [*zip(DRIVERS, [2.4e6, 7.68e6, 7.68e6, 10e6, 7.68e6, 5e6])])
def test_scan_needs_no_flag(driver, rate):
    (cell,), said = scan(like(driver, quirks="queue_s=1"), ONE)
    assert channels([cell]) == [(1, 6300)] and cell["power_dbfs"] == pytest.approx(-20, abs=1)
    assert float(told("rate")[-1]) == rate
    assert radio_time_s(said) < 0.5 and "overflow" not in said and "left out" not in said


def test_b200_runs_beyond_its_list_of_rates():
    (cell,), _ = scan(like("uhd", lte(1, 806, n_rb=100, mcc="262", mnc="02")), ONE)
    assert cell["mnc"] == "02"
    scan(like("uhd"), CENTRE + " --duration 0.09 --rate 30.72M")
    assert told("rate")[-1] == "30720000"
    assert_refused(run(*scan_words(like("uhd"), ONE + " --rate 80M")), "highest sample rate")


def test_b200_is_read_while_a_dwell_is_searched():
    # Searching takes far longer than its own queue lasts.
    cells, said = scan(like("uhd", quirks="realtime=1"), ONE + " --rate 2M --dwell 0.3")
    assert channels(cells) == [(1, 6300)] and "overflow" not in said


def test_jump_in_a_limes_time_is_an_overflow():
    (cell,), said = scan(like("lime", quirks="overflow_every_s=0.1"),
                         CENTRE + " --duration 0.4 --rate 2M")
    assert "3 overflows" in said and cell["clock_ppm"] == pytest.approx(83, abs=0.5)


def test_limes_input_suits_the_band_unless_one_is_named():
    radio = like("lime", lte(1, 2650), clock_ppm=10)
    place = "--from 2650M --to 2650M --standard lte --rate 2M --max-ppm 0"
    (cell,), said = scan(radio, place)
    assert told("antenna") == ["LNAH"] and "LNAH" in said
    assert cell["power_dbfs"] == pytest.approx(-20, abs=1)
    scan(radio, place + " --antenna LNAW")
    assert told("antenna") == ["LNAW"]


def test_pluto_is_not_asked_for_more_than_its_link_carries():
    _, said = scan(like("plutosdr", lte(1, 806, n_rb=50)), ONE)
    assert max(map(float, told("rate"))) == 5e6 and "cannot be read at 5 MS/s" in said
    _, said = scan(like("plutosdr"), ONE + " --rate 5.5M")
    assert "may lose samples without saying so" in said


def test_hackrfs_amplifier_stays_off_at_any_gain():
    (cell,), _ = scan(like("hackrf", lte(1, 806, power_dbfs=-55), noise_dbfs=-60, dc_dbfs=-70),
                      ONE + " --rate 2M")
    assert set(told("gain AMP")) == {"0"} and len(set(told("gain VGA"))) > 1
    assert cell["power_dbfs"] == pytest.approx(-55, abs=1)


def test_rate_that_an_airspy_lacks_is_named():
    _, said = scan(like("airspy"), ONE + " --rate 2M")
    assert "no rate of 2 MS/s, and runs at 2.5 MS/s" in said


@pytest.mark.parametrize("driver", ["airspy", "plutosdr"])
def test_unplugged_driver_that_returns_at_once_is_not_spun_on(driver):
    _, said = scan(like(driver, quirks="unplug_after_s=0"), ONE, 3)
    assert "unplugged" in said and int(told("reads")[0]) < 100


def test_remote_radio_example_keeps_the_radios_own_antenna():
    subprocess.run(["grcc", "-o", ".", ROOT / "examples/remote_radio.grc"], check=True,
                   capture_output=True)
    graph = runpy.run_path("remote_radio.py")["remote_radio"]
    for antenna, used in (("", "RX2"), ("TX/RX", "TX/RX")):
        made = graph(address="tcp://127.0.0.1:*", arguments="like=uhd", antenna=antenna,
                     samp_rate=2e6)
        assert made.radio.get_antenna(0) == used
