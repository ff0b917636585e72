# SPDX-License-Identifier: GPL-3.0-or-later
"""Debian's real RTL-SDR module, and rtl_sdr, on the stand-in dongle."""

import json
import re
import subprocess
import sys

import pytest

import recordings
from common.dongle import Dongle
from radios import cells_in, channels, lte
from support import ROOT, run, search_command


@pytest.fixture
def dongle():
    return Dongle()


def scan(dongle, words, status=0, **settings):
    """The cells, and what was said on stderr."""
    done = run("scan", "--device", "driver=rtlsdr", "--json", "--threads", "1", *words.split(),
               env=dongle.environment(ppm=40, **settings))
    assert done.returncode == status, done.stderr
    return cells_in(done.stdout), done.stderr


def flowgraph(dongle, *words, **settings):
    """What bench/common/dongle_flowgraph.py reports, and what it said on stderr."""
    done = subprocess.run([sys.executable, ROOT / "bench/common/dongle_flowgraph.py", *words],
                          env=dongle.environment(ppm=40, **settings), capture_output=True,
                          text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


def test_rtl_sdr_records_what_is_on_the_air(dongle):
    dongle.send(806e6, lte(301, 806))
    subprocess.run(["rtl_sdr", "-f", "806e6", "-s", "1.92e6", "-n", "200000", "air.cu8"],
                   env=dongle.environment(ppm=40), check=True, capture_output=True, timeout=300)
    cells = search_command("air.cu8", "--rate", "1.92M", "--center", "806M", "--standard", "lte")
    assert channels(cells) == [(301, 6300)]
    assert cells[0]["clock_ppm"] == pytest.approx(40, abs=0.5)
    assert dongle.counts()["delivered"] >= 200000


RANGE = "--from 804M --to 808.5M --standard lte"


@pytest.mark.parametrize("latency_ms", [60, 200])
def test_late_buffers_lose_no_cell_and_misplace_none(dongle, latency_ms):
    dongle.play(recordings.entry("f806_s1.92"), clock_ppm=61.56)
    dongle.send(808.3e6, lte(7, 808.3))
    cells, said = scan(dongle, RANGE, latency_ms=latency_ms)
    assert channels(cells) == [(7, 6323), (115, 6300), (300, 6300)]
    assert "left out" not in said  # not even a second look was needed
    assert dongle.counts()["retunes"] > 4
    assert [line for line in said.splitlines() if not line.startswith("cellsync: ")] == [
        "rtlsdr stand-in: allocating 15 buffers"]


def test_centre_lasts_as_long_as_asked_and_gives_levels_each_second(dongle):
    dongle.send(806e6, lte(301, 806, load=1))
    _, said = scan(dongle, "--center 806M --duration 2.5 --standard lte --max-offset 150k")
    seconds = re.findall(r"(\d)\.\d s: LTE 301 at 806 MHz[^;\n]*: -(?:19|20|21)\.\d dBFS", said)
    assert seconds == ["0", "1", "2"]
    assert "2.50 s of radio time" in said
    counts = dongle.counts()
    assert counts["delivered"] + counts["dropped"] > 2.3 * counts["rate"]


def test_gain_avoids_clipping_and_levels_stay_comparable(dongle):
    dongle.send(804.5e6, lte(1, 804.5, load=1), power_dbfs=3)
    dongle.send(808e6, lte(2, 808, load=1), power_dbfs=-50)
    cells, said = scan(dongle, RANGE, noise_dbfs=-55)
    levels = {cell["id"]: cell["power_dbfs"] for cell in cells}
    assert levels == pytest.approx({1: 3, 2: -50}, abs=1)
    assert "clips" not in said
    _, said = scan(dongle, "--from 804.5M --to 804.5M --standard lte --gain 30")
    assert said.count("the radio clips at 804.") == 1 and "--gain" in said


@pytest.mark.parametrize("settings, words, wrong", [
    ({"state": "busy"}, "another program", "plug it in"),
    ({"state": "absent"}, "plug it in", "busy"),
    ({"unplug_s": 0.3}, "unplugged", "busy")])
def test_fault_is_named(dongle, settings, words, wrong):
    _, said = scan(dongle, "--band lte:20", 3, **settings)
    assert words in said.splitlines()[-1] and wrong not in said


@pytest.mark.parametrize("latency_ms", [60, 200])
def test_controller_searches_no_late_buffer_as_the_next_tuning(dongle, latency_ms):
    dongle.send(806e6, lte(301, 806))
    dongle.send(808.3e6, lte(7, 808.3))
    report, _ = flowgraph(dongle, "scan", "804e6", "808.5e6", latency_ms=latency_ms)
    assert report["state"] == "complete"
    assert channels(report["cells"]) == [(7, 6323), (301, 6300)]
    # A stale cell would have been listened to before it was dropped.
    assert {round(hz / 1e5) for hz in report["listened_hz"]} == {8060, 8083}


@pytest.mark.parametrize("latency_ms", [60, 200])
def test_retuned_searcher_lists_no_cell_again_at_the_new_centre(dongle, latency_ms):
    dongle.send(806e6, lte(301, 806))
    dongle.send(796e6, lte(7, 796))
    report, _ = flowgraph(dongle, "retune", "806e6", "796e6", latency_ms=latency_ms)
    assert channels(report["cells"]) == [(7, 6200), (301, 6300)]


@pytest.mark.parametrize("words, settings", [(("791e6", "821e6"), {"unplug_s": 0.3}),
                                             (("1900e6", "1910e6"), {})])
def test_controller_says_when_its_radio_has_gone(dongle, words, settings):
    report, said = flowgraph(dongle, "scan", *words, **settings)
    assert report["state"] == "no radio" and "unplugged, or cannot tune to" in said
