# SPDX-License-Identifier: GPL-3.0-or-later
"""Debian's real RTL-SDR module, and rtl_sdr, on the stand-in dongle."""

import subprocess

import pytest

from common.dongle import Dongle
from radios import channels, lte
from support import search_command


@pytest.fixture
def dongle():
    return Dongle()


def test_rtl_sdr_records_what_is_on_the_air(dongle):
    dongle.send(806e6, lte(301, 806))
    subprocess.run(["rtl_sdr", "-f", "806e6", "-s", "1.92e6", "-n", "200000", "air.cu8"],
                   env=dongle.environment(ppm=40), check=True, capture_output=True, timeout=300)
    cells = search_command("air.cu8", "--rate", "1.92M", "--center", "806M", "--standard", "lte")
    assert channels(cells) == [(301, 6300)]
    assert cells[0]["clock_ppm"] == pytest.approx(40, abs=0.5)
    assert dongle.counts()["delivered"] >= 200000
