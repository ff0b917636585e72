# SPDX-License-Identifier: GPL-3.0-or-later
"""--revisit, --ppm and pipes, as the command and Python offer them."""

import json
import subprocess

import pytest
from gnuradio import cellsync

from common.dongle import Dongle
from support import assert_refused, ids, run

RATE = 2.4e6
CELLS = [{"standard": "lte", "id": 301, "frequency_hz": 806e6, "n_rb": 6},
         {"standard": "lte", "id": 7, "frequency_hz": 805.2e6, "n_rb": 6, "power_dbfs": -26}]
FLAGS = ["--rate", RATE, "--center", "806M", "--standard", "lte", "--json", "--threads", 1]


@pytest.fixture(scope="module")
def samples():
    return cellsync.generate({"noise_dbfs": -35, "clock_ppm": 40, "cells": CELLS}, RATE, 1.6, 806e6)


def test_a_revisit_time_follows_the_cells_to_the_end_and_says_what_it_left_out(samples):
    samples.tofile("in.cf32")
    done = run("search", "in.cf32", *FLAGS, "--revisit", 10, "--ppm", 40)
    cells = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(cell["id"], cell["channel"]) for cell in cells] == [(301, 6300), (7, 6292)]
    assert all(cell["last_seen_s"] > 1.25 for cell in cells)
    assert "searched 5.0 % of the input" in done.stderr
    assert ids(cellsync.search(samples, RATE, 806e6, standard="lte", revisit_s=10,
                               clock_ppm=40)) == [7, 301]


def test_a_fast_pipe_gives_what_the_file_does(samples):
    samples.tofile("in.cf32")
    piped = run("search", "-", "--format", "cf32", *FLAGS, input=samples.tobytes())
    assert piped.stdout.decode() == run("search", "in.cf32", *FLAGS).stdout != ""
    assert b"% of the input" not in piped.stderr


@pytest.mark.parametrize("flag, value", [("--revisit", "-1"), ("--ppm", "5000")])
def test_a_value_out_of_range_is_named(flag, value):
    assert_refused(run("search", "in.cf32", f"{flag}={value}"), flag)


def test_a_dongle_loses_no_sample_in_a_pipe():
    dongle = Dongle()
    dongle.send(806e6, {"standard": "lte", "id": 301})
    with subprocess.Popen(["rtl_sdr", "-f", "806e6", "-s", "2.4e6", "-n", "9600000", "-"],
                          env=dongle.environment(ppm=40), stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as radio:
        done = run("search", "-", "--format", "cu8", "--rate", RATE, "--center", "806M", "--json",
                   "--threads", 1, stdin=radio.stdout)
    cell = json.loads(done.stdout)
    assert (cell["id"], cell["channel"], dongle.counts()["dropped"]) == (301, 6300, 0)
