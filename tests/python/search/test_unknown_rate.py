# SPDX-License-Identifier: GPL-3.0-or-later
"""--rate auto, and what a search at the wrong rate says."""

import json
import re

import numpy as np
import pytest
from gnuradio import cellsync

import recordings
from support import assert_refused, ids, noise, run

WIDTHS_HZ = {"lte": 1.08e6, "wcdma": 3.84e6, "tdscdma": 1.28e6}


def write(standard, rate, name="a.cf32", snr_db=0, **scene):
    noise_dbfs = -20 - snr_db + 10 * np.log10(rate / WIDTHS_HZ[standard])
    cell = {"standard": standard, "id": 41, "offset_hz": 52e3, "power_dbfs": -20}
    samples = cellsync.generate({"noise_dbfs": noise_dbfs, "cells": [cell], **scene}, rate, 0.08)
    samples.tofile(name)
    return samples


def search_auto(*words):
    done = run("search", "--json", "--rate", "auto", *words)
    return done, [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("standard, rate, text", [
    ("lte", 2.63e6, "2.63 MS/s"), ("wcdma", 5.17e6, "5.17 MS/s"),
    ("tdscdma", 2.048e6, "2.048 MS/s")])
def test_the_rate_is_found_from_80_ms_at_0_db(standard, rate, text):
    write(standard, rate, clock_ppm=60)
    done, cells = search_auto("a.cf32")
    assert f"sample rate of {text}" in done.stderr
    assert ids(cells) == [41]
    assert cells[0]["clock_ppm"] == pytest.approx(60, abs=3)


def test_a_rate_that_is_not_round_gives_no_crystal_error_and_no_channel():
    write("lte", 2345678)
    done, [cell] = search_auto("a.cf32", "--center", "806M")
    assert float(re.search(r"rate of (\S+) MS/s", done.stderr)[1]) == pytest.approx(2.345678, 5e-6)
    assert not {"clock_ppm", "channel", "frequency_hz"} & set(cell)


@pytest.mark.parametrize("name, kind, scale, zero", [("cu8", "u1", 127, 127.5),
                                                     ("ci16", "<i2", 2e3, 0)])
def test_the_format_is_found_too(name, kind, scale, zero):
    parts = write("lte", 2.63e6).view(np.float32)
    np.round(parts * scale + zero).astype(kind).tofile("unknown")
    done, cells = search_auto("unknown")
    assert f"2.63 MS/s, in the format {name}" in done.stderr
    assert ids(cells) == [41]


def test_noise_gives_no_rate():
    noise(100000).tofile("a.cf32")
    done, cells = search_auto("a.cf32")
    assert (done.returncode, cells) == (1, [])
    assert "no sample rate" in done.stderr
    assert "There are cells" not in run("search", "a.cf32", "--rate", "2M").stderr


@pytest.mark.parametrize("stated", [2.4012e6, 2.048e6])
def test_a_search_at_the_wrong_rate_names_the_one_that_works(stated):
    write("lte", 2.4e6)
    done = run("search", "a.cf32", "--rate", stated)
    assert done.returncode == 1
    [advised] = re.findall(r"likely cause: .* --rate (\S+)", done.stderr)
    assert float(advised) == 2.4e6
    assert run("search", "a.cf32", "--rate", advised).returncode == 0


def test_a_pipe_is_refused():
    assert_refused(run("search", "-", "--rate", "auto", "--format", "cu8", input="", text=True),
                   "file")


@pytest.mark.parametrize("name", ["f2585_s1.92", "gsm_953.6MHz_128"])
def test_the_rate_of_a_real_recording(name):
    entry = recordings.entry(name)
    done, cells = search_auto(recordings.FOLDER / entry["file"], "--format", entry["format"],
                              "--duration", 0.3)
    number, unit = re.search(r"rate of (\S+) (.)S/s", done.stderr).groups()
    assert float(number) * {"k": 1e3, "M": 1e6}[unit] == pytest.approx(entry["rate"], 120e-6)
    assert entry["cells"][0]["id"] in ids(cells)


def test_a_burst_that_fits_two_rates_gets_neither():
    entry = recordings.entry("lab_pci178")
    done = run("search", recordings.FOLDER / entry["file"], "--rate", "auto", "--standard", "nr")
    assert_refused(done, "7.68", "15.36", "--rate")
