# SPDX-License-Identifier: GPL-3.0-or-later
"""A narrow search that knows its cells glances at most dwells, and must still see what changes."""

import numpy as np
import pytest
from gnuradio import cellsync

from support import search_command

RATE = 15.36e6
HZ = 2150.45e6  # band n66 has both spacings
KNOWN = {"standard": "nr", "id": 300, "frequency_hz": HZ, "scs_khz": 15, "frame_start": 9000}
SETTLED_S = 0.72  # its glances then go on until 1.12 s


@pytest.fixture(scope="module")
def known():
    return sent(KNOWN, 2.0, noise_dbfs=-25)


def sent(cell, duration_s, **scene):
    return cellsync.generate({"clock_ppm": 20, "cells": [cell], **scene}, RATE, duration_s, HZ)


def joined(samples, more, start_s):
    total = samples.copy()
    total[round(start_s * RATE):][:len(more)] += more
    return total


def cells_in(samples, **options):
    found = cellsync.search(samples, RATE, HZ, standard="nr", threads=1, max_offset_hz=50e3,
                            **options)
    return {cell.id: cell for cell in found}


def test_glances_give_the_record_that_whole_dwells_do(known):
    brief, whole = (dict(cells_in(known, revisit_s=each)[300]) for each in (None, 0))
    assert brief.keys() == whole.keys() and whole["mcc"] == "001"
    for key, tolerance in (("offset_hz", 20), ("beam_rsrp_dbfs", 0.2)):
        assert brief.pop(key) == pytest.approx(whole.pop(key), abs=tolerance)
    assert brief.pop("plmns") == whole.pop("plmns")
    assert brief == pytest.approx(whole, abs=0.2)


def test_a_series_has_no_holes(known):
    known.tofile("a.cf32")
    brief, whole = ([(row["first_seen_s"], row["last_seen_s"]) for row in search_command(
        "a.cf32", "--rate", RATE, "--center", HZ, "--standard", "nr", "--max-offset", "50k",
        "--series", 0.085, *words)] for words in ((), ("--revisit", 0)))
    assert len(whole) >= 23 and brief == whole


@pytest.mark.parametrize("scs_khz", [15, 30])
def test_a_brief_visitor_of_either_spacing_is_found(known, scs_khz):
    visitor = {**KNOWN, "id": 41, "scs_khz": scs_khz, "power_dbfs": -14, "frame_start": 70000}
    cells = cells_in(joined(known, sent(visitor, 0.1), SETTLED_S + 0.01))
    assert sorted(cells) == [41, 300]
    assert (cells[41].first_seen_s, cells[41].ssb_period_ms) == (pytest.approx(SETTLED_S), 20)


@pytest.mark.parametrize("period_ms", [40, 80, 160])
def test_a_newcomer_that_no_glance_meets_is_found_with_its_period(known, period_ms):
    newcomer = {**KNOWN, "id": 41, "ssb_period_ms": period_ms, "load": 0, "power_dbfs": -14}
    cells = cells_in(joined(known, sent(newcomer, 1.25), SETTLED_S + 0.01))
    assert sorted(cells) == [41, 300]
    assert cells[41].ssb_period_ms == period_ms and cells[300].ssb_period_ms == 20


def test_a_spacing_that_the_band_lacks_is_found_in_its_turn():
    hz = 806.45e6
    cells = [{**KNOWN, "frequency_hz": hz},
             {**KNOWN, "frequency_hz": hz, "id": 41, "scs_khz": 30, "first_seen_s": SETTLED_S}]
    samples = cellsync.generate({"noise_dbfs": -30, "cells": cells}, 7.68e6, 1.5, hz)
    found = {cell.id: cell for cell in cellsync.search(samples, 7.68e6, hz, standard="nr",
                                                       max_offset_hz=50e3)}
    assert found[41].first_seen_s < SETTLED_S + 0.56 and found[41].last_seen_s > 1.49


def test_a_weak_neighbour_that_comes_late_is_found_and_followed(known):
    weak = sent({**KNOWN, "id": 304, "power_dbfs": -32, "load": 0, "first_seen_s": SETTLED_S}, 2.0)
    cells = cells_in(known + weak)
    assert sorted(cells) == [300, 304]
    assert cells[304].first_seen_s < SETTLED_S + 0.56 and cells[304].last_seen_s > 1.99


@pytest.mark.parametrize("lost", [3, 500, 123456])
def test_samples_lost_between_glances_change_no_field(known, lost):
    at = round((SETTLED_S + 0.03) * RATE)
    (cell,) = cells_in(np.delete(known[:round(1.1 * RATE)], slice(at, at + lost))).values()
    assert (cell.id, cell.ssb_period_ms, cell.frequency_hz) == (300, 20, HZ)
    assert cell.clock_ppm == pytest.approx(20, abs=0.5) and not cell.get("id_conflict")


def test_a_cell_is_seen_until_the_dwell_in_which_it_stops():
    (cell,) = cells_in(sent({**KNOWN, "last_seen_s": 0.83}, 1.0, noise_dbfs=-25)).values()
    assert cell.last_seen_s == pytest.approx(0.88, abs=0.001)
