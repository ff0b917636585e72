# SPDX-License-Identifier: GPL-3.0-or-later
"""Damaged samples give the same cells as clean ones, for every standard of the build."""

import functools
import json
import re
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync

from support import noise, run, search_command

STANDARDS = re.findall(r"\w+", re.search(r"--standard LIST\s+\{(.*?)\}",
                                         run("search", "--help").stdout, re.S)[1])
OFFSET_HZ = 4000


@functools.cache
def clean(standard):
    """The flags, the rate, the samples and the cell that they give."""
    sent = {"standard": standard, "id": 57, "offset_hz": OFFSET_HZ, "frame_start": 1234}
    if standard == "ofdm":
        sent["scheme"] = json.loads(run("schemes", "--json").stdout.splitlines()[0])["name"]
    flags = ("--standard", standard, "--max-offset", "10k",
             *(("--scheme", sent["scheme"]) if "scheme" in sent else ()))
    rate = next(rate for rate in (2.4e6, 7.68e6) if "too low" not in run(
        "search", "-", "--format", "cu8", "--rate", rate, *flags, input="..", text=True).stderr)
    scene = {"clock_ppm": 20, "noise_dbfs": -22, "dc_dbfs": -20, "cells": [sent]}
    duration_s = 0.3 if standard == "gsm" else 0.16  # so narrow a signal shows its drift slowly
    samples = cellsync.generate(scene, rate, duration_s)
    (cell,) = search(flags, rate, samples.tobytes())
    assert cell["id"] == 57
    return flags, rate, samples, cell


def search(flags, rate, data):
    Path("a.cf32").write_bytes(data)
    return search_command("a.cf32", "--rate", rate, "--threads", "1", *flags)


def assert_same(standard, data, gain_db=0, level_error_db=0.5, **changed):
    flags, rate, _, cell = clean(standard)
    (found,) = search(flags, rate, bytes(data))
    expected = {"iq_swapped": False, **cell, **changed}
    for key in ("id", "status", "ports", "n_rb", "mcc", "iq_swapped"):
        assert {"iq_swapped": False, **found}.get(key) == expected.get(key), key
    assert found["offset_hz"] == pytest.approx(expected["offset_hz"], abs=100)
    assert found["power_dbfs"] == pytest.approx(cell["power_dbfs"] + gain_db, abs=level_error_db)
    return found


@pytest.fixture(params=STANDARDS)
def standard(request):
    return request.param


@pytest.fixture
def samples(standard):
    return clean(standard)[2].copy()


def places(samples, count):
    return np.append(np.random.default_rng(1).integers(len(samples), size=count), [0, -1])


def test_a_last_sample_cut_short(standard, samples):
    assert assert_same(standard, samples.tobytes() + b"\x7f" * 5) == clean(standard)[3]


def test_nan_and_infinity(standard, samples):
    spoilt = places(samples, 300)
    samples[spoilt] = np.resize([np.nan, np.inf, complex(0, -np.inf), 3e38], len(spoilt))
    samples[50000:50500] = np.nan
    assert_same(standard, samples)


@pytest.mark.parametrize("height", [10, 1e6])
def test_impulses(standard, samples, height):
    samples[places(samples, 200)] = height
    assert_same(standard, samples)


def test_junk_at_the_start_does_not_spoil_what_follows(standard, samples):
    flags, rate, _, _ = clean(standard)
    junk = np.concatenate([1e9 * noise(500), samples])
    (cell,) = search(flags, rate, junk.tobytes())
    assert (cell["id"], cell["clock_ppm"]) == (57, pytest.approx(20, abs=5))


@pytest.mark.parametrize("gain", [1e-9, 1e9])
def test_level_does_not_matter(standard, samples, gain):
    found = assert_same(standard, samples * np.float32(gain), 20 * np.log10(gain), 0.02)
    assert found["frame_start"] == pytest.approx(clean(standard)[3]["frame_start"], abs=0.05)


@pytest.mark.parametrize("filler", [0, -1 - 1j], ids=["zeros", "zero bytes of cu8"])
def test_gaps_that_are_filled(standard, samples, filler):
    gap = len(samples) // 32
    samples[:gap] = samples[9 * gap:10 * gap] = samples[20 * gap:21 * gap] = filler
    assert_same(standard, samples, level_error_db=1.5)


def test_dropped_samples(standard, samples):
    cut = len(samples) * 5 // 8
    assert_same(standard, np.delete(samples, slice(cut, cut + 7777)), level_error_db=3)


def test_i_and_q_swapped(standard, samples):
    swapped = (samples.imag + 1j * samples.real).astype(np.complex64)
    assert_same(standard, swapped, iq_swapped=True, offset_hz=-OFFSET_HZ)


@pytest.mark.parametrize("value", [0, 1, np.nan, 1e-42])
def test_no_signal_gives_no_cell(standard, value):
    flags, rate, _, _ = clean(standard)
    signs = np.sign(noise(rate / 20).real).astype(np.complex64)
    assert search(flags, rate, (signs * np.float32(value)).tobytes()) == []
