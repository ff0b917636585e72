# SPDX-License-Identifier: GPL-3.0-or-later
"""cellsync-plot measures what is there, and writes its pictures with care."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync
from gnuradio.cellsync.plot import measure

from file_kinds import FACTS, NARROW, RATE, encoded, write_sigmf
from support import assert_refused, noise
from test_robustness import STANDARDS, clean


def plot(*words, **options):
    options.setdefault("text", "input" not in options)
    return subprocess.run(["cellsync-plot", *map(str, words)], capture_output=True, timeout=300,
                          **options)


@pytest.mark.parametrize("standard", STANDARDS)
def test_peak_and_echo_lie_where_they_were_put(standard):
    _, rate, samples, cell = clean(standard)
    delay = round(13e-6 * rate)  # a carrier of 200 kHz resolves no less
    (samples + np.float32(0.5) * np.roll(samples, delay)).tofile("echo.cf32")
    found = measure.correlate(cellsync.Cell(cell), lambda: cellsync.Recording("echo.cf32", rate),
                              "")
    assert abs(found.lags_ms[found.peak_db.argmax()]) < 1e-3 and found.peak_db.max() > 15
    late = np.where(measure.DELAYS_US > 9, found.profile_db, -99)
    tolerance_us = 0.6 if standard == "nbiot" else 0.3  # a tenth of the width of its peaks
    assert measure.DELAYS_US[[found.profile_db.argmax(), late.argmax()]] == pytest.approx(
        [0, delay / rate * 1e6], abs=tolerance_us)
    assert found.profile_db.max() - late.max() == pytest.approx(6, abs=1.5)


def test_levels_are_in_dbfs():
    tone = 0.1 * np.exp(2j * np.pi * 0.25 * np.arange(102400))
    np.concatenate([tone, 0.01 * noise(102400)]).astype("c8").tofile("a.cf32")
    seen = measure.overview(cellsync.Recording("a.cf32", RATE), 0, 204800)
    assert [seen.mean_dbfs[0], seen.mean_dbfs[-1]] == pytest.approx([-20, -40], abs=0.4)
    assert seen.spectra[None].argmax() == 768
    assert measure.decibels(np.sum(10 ** (seen.spectra[None] / 10))) == pytest.approx(-23, abs=0.1)


def test_each_input_gets_a_picture_and_a_bad_one_loses_none():
    write_sigmf("$a_$")
    noise(50000).tofile("noise.cf32")
    done = plot("$a_$", "absent.cu8", "noise.cf32", *FACTS, *NARROW, "-o", "p.svg")
    assert done.returncode == 2 and " 301 " in done.stdout
    assert sorted(map(str, Path().glob("p*"))) == ["p-1.svg", "p-3.svg"]
    assert "lte 301 at 806 MHz" in Path("p-1.svg").read_text()
    assert "no cells" in Path("p-3.svg").read_text()


def test_a_pipe_is_drawn_and_no_picture_is_replaced_unasked():
    Path("stdin.png").write_text("mine")
    words = ("-", "--format", "cu8", *FACTS, *NARROW)
    assert_refused(plot(*words), "exists", "--force")
    assert plot(*words, "--force", input=encoded("cu8")).returncode == 0
    assert Path("stdin.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("words, cause", [
    ([], "FILE"), (["a", "--json"], "--json"), (["a", "-o", "a.doc"], ".png"),
    (["a", "--rate", "fast"], "fast")])
def test_bad_usage_names_its_cause(words, cause):
    assert_refused(plot(*words), cause)
