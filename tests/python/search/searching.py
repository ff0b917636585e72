# SPDX-License-Identifier: GPL-3.0-or-later
"""A search through the command, for tests that read what it says on stderr."""

import json

import numpy as np
from gnuradio import cellsync

from support import run


def search_samples(samples, rate, standard, *words):
    """The cells by id and level, and the notes."""
    np.asarray(samples, np.complex64).tofile("a.cf32")
    done = run("search", "a.cf32", "--rate", rate, "--standard", standard, "--threads", 1,
               "--json", *words)
    assert done.returncode in (0, 1), done.stderr
    cells = [json.loads(line) for line in done.stdout.splitlines()]
    return sorted(cells, key=lambda cell: cell["id"]), done.stderr


def search_scene(scene, rate, duration_s, center_hz=None, *words):
    samples = cellsync.generate({"noise_dbfs": -35, **scene}, rate, duration_s, center_hz)
    center = ("--center", center_hz) if center_hz else ()
    return search_samples(samples, rate, scene["cells"][0]["standard"], *center, *words)
