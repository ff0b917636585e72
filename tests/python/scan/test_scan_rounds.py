# SPDX-License-Identifier: GPL-3.0-or-later
"""Long scans: --series, which goes round, and --band all."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest

from radios import channels, lte, radio_arguments, radio_time_s, scan


def test_series_goes_round_and_visits_known_carriers_oftener():
    radio = radio_arguments(lte(1, 800.5), lte(2, 806, first_seen_s=1.5))
    rows, _ = scan(radio, "--from 800M --to 809M --standard lte --series 1 --duration 4 "
                   "--record kept --gps 48.1,11.5")
    seconds = {id: [int(row["first_seen_s"]) for row in rows if row["id"] == id] for id in (1, 2)}
    assert seconds[1] == [0, 1, 2, 3] and seconds[2][-1] == 3 and seconds[2][0] > 0
    assert set(channels(rows)) == {(1, 6245), (2, 6300)}
    assert [row["power_dbfs"] for row in rows] == pytest.approx([-20] * len(rows), abs=1)

    metas = [json.loads(path.read_text()) for path in sorted(Path("kept").glob("*.sigmf-meta"))]
    visits = Counter(round(meta["captures"][0]["core:frequency"] / 1e6) for meta in metas)
    assert visits[800] > 2 * visits[803] > 2
    for meta in metas:
        stated = {**meta["global"], **meta["captures"][0]}
        assert stated["core:geolocation"]["coordinates"] == [11.5, 48.1]
        assert stated["core:datetime"].endswith("Z")


def test_all_bands_are_those_that_the_radio_reaches():
    radio = radio_arguments(lte(1, 806), quirks="min_hz=804M,max_hz=840M")
    cells, said = scan(radio, "--band all --standard lte")
    assert channels(cells) == [(1, 6300)] and "skipped" not in said
    assert radio_time_s(said) < 2  # not beyond 821 MHz


def test_long_sweep_tells_a_log_how_far_it_is():
    _, said = scan(radio_arguments(quirks="max_hz=1G"),
                   "--band all --standard lte --duration 0.5", 1)
    assert re.search(r"sweeping bands between \d+ and 960 MHz, in \d+ tunings", said)
    assert re.search(r"\d0 %, about \d+ s left: sweeping at", said)
