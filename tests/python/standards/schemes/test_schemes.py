# SPDX-License-Identifier: GPL-3.0-or-later
"""The OFDM schemes, from the command, from arrays and as blocks."""

import json
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync

from support import (ROOT, assert_as_sent, assert_refused, ids, noise, run, run_chain, run_stages,
                     search_command, tags_of, take)

RATE = 1.92e6
PRESETS = {row["name"]: row["cells"]
           for row in map(json.loads, run("schemes", "--json").stdout.splitlines())}
KINDS = ["pair-interleaved", "gcl-common", "gcl-interleaved", "gcl-prefix"]


def ofdm(scheme, **keys):
    return {"standard": "ofdm", "scheme": scheme, **keys}


def generate(*cells, rate=RATE, noise_dbfs=-20):
    return cellsync.generate({"noise_dbfs": noise_dbfs, "cells": cells}, rate, 0.04)


def search(samples, scheme, rate=RATE, max_offset_hz=7e3, **hints):
    return cellsync.search(samples, rate, scheme=scheme, max_offset_hz=max_offset_hz, **hints)


@pytest.mark.parametrize("name", PRESETS)
def test_random_cell_is_found_at_0_db_and_noise_gives_none(name):
    dice = np.random.default_rng(list(name.encode()))
    for offset_hz in (5e3, -5e3):
        sent = ofdm(name, id=int(dice.integers(PRESETS[name])), offset_hz=offset_hz,
                    frame_start=dice.uniform(1, 19199), power_dbfs=-20)
        [cell] = search(generate(sent), name)
        assert_as_sent(cell, sent, offset_hz=5, power_dbfs=0.4)
        assert cell["snr_db"] == pytest.approx(10 * np.log10(128 / 72), abs=0.7)
    assert search(noise(0.2 * RATE), name) == []


@pytest.mark.parametrize("name", KINDS + ["gcl-wide", "gcl-scalable"])
def test_cheap_radio_in_a_fast_car(name):
    sent = ofdm(name, id=201, offset_hz=-93e3, clock_ppm=100, frame_start=7000, fading="case3")
    [cell] = search(generate(sent, rate=2.4e6, noise_dbfs=-25), name, 2.4e6, 150e3)
    assert_as_sent(cell, sent, offset_hz=300, clock_ppm=15, frame_start=2)


@pytest.mark.parametrize("name", KINDS + ["pair-sum", "pair-time", "gcl-wide", "gcl-scalable"])
def test_strong_cell_casts_no_ghost_over_the_whole_band(name):
    samples = generate(ofdm(name, id=100, offset_hz=210e3, load=0), noise_dbfs=-90)
    assert ids(search(samples, name, max_offset_hz=None)) == [100]


@pytest.mark.parametrize("name", ["pair-time", "pair-bands", "scrambled-common"])
def test_clean_cell_is_not_lost_to_a_p_sch_peak_at_the_wrong_offset(name):
    for step in range(12):
        sent = ofdm(name, id=12 + 41 * step, offset_hz=40e3 + 1250 * step, frame_start=5000.5)
        [cell] = search(generate(sent, noise_dbfs=-90), name, max_offset_hz=100e3)
        assert_as_sent(cell, sent)


@pytest.mark.parametrize("name", KINDS + ["scrambled-primary", "pair-sum"])
def test_weaker_neighbours_are_found_with_the_same_timing_and_with_another(name):
    samples = generate(ofdm(name, id=40), ofdm(name, id=101, power_dbfs=-26, frame_start=1),
                       ofdm(name, id=170, power_dbfs=-24, frame_start=3210), noise_dbfs=-35)
    assert [cell["id"] for cell in search(samples, name)] == [40, 170, 101]
    assert ids(search(samples, name, neighbours=[7, 101])) == [101]
    assert ids(search(samples, name, frame_start=3200 + 19200)) == [170]
    assert search(samples, name, frame_start=9600) == []


def test_pilots_tell_the_cells_of_one_group_apart():
    samples = generate(ofdm("gcl-common", id=16), ofdm("gcl-common", id=19, offset_hz=100))
    assert [cell["group"] for cell in search(samples, "gcl-common")] == [2, 2]


def test_other_signals_are_no_cells():
    lte = generate({"standard": "lte", "id": 77}, noise_dbfs=-50)
    for name in KINDS:
        assert search(lte, name) == []
    samples = generate(ofdm("pair-interleaved", id=77), noise_dbfs=-50)
    assert search(samples, {"base": "pair-interleaved", "pilot_seed": 99}) == []
    assert cellsync.search(samples, RATE, standard="lte", max_offset_hz=7e3) == []


@pytest.mark.parametrize("cp", ["normal", "extended"])
def test_two_layers_carry_the_antennas_and_the_broadcast_word_is_read(cp):
    name = "scrambled-two-layer"
    sent = ofdm(name, id=3 * 37, cp=cp, ports=2, sfn=1023, cell_identity=54321, frame_start=500)
    samples = generate(sent)
    for hints in ({}, {"antennas": 2, "first_layer_group": 2}):
        [cell] = search(samples, name, **hints)
        assert_as_sent(cell, {**sent, "status": "decoded", "group": 37})
    assert search(samples, name, antennas=1) == search(samples, name, first_layer_group=3) == []


def test_one_s_sch_gives_the_frame_timing():
    for frame_start in (2000, 11600):
        sent = ofdm("pair-single", id=900, frame_start=frame_start)
        [cell] = search(generate(sent)[:9600], "pair-single")
        assert_as_sent(cell, sent)


@pytest.mark.parametrize("keys", [
    {"family": "gold", "second_family": "golay", "layout": "bands", "phase_bits": 2},
    {"primaries": 7, "pilot_codes": 2, "scrambling": "common", "second_scrambling": "primary"},
    {"table": "two-layer", "groups": 60, "first_layer_groups": 7, "blocks": 4,
     "scrambling": "primary", "prefixes": ["extended", "normal"], "broadcast": True},
    {"timing": "halves", "family": "hadamard", "scrambling": "cell", "groups": 100,
     "prefixes": ["extended", "normal"], "broadcast": True},
    {"timing": "prefix", "family": "pn", "prefixes": "extended", "subcarriers": 144},
], ids=lambda keys: "-".join(keys))
def test_parts_combine_freely(keys):
    Path("mine.json").write_text(json.dumps(keys))
    sent = ofdm("mine.json", id=99, frame_start=15000, offset_hz=-4e3)
    [cell] = search(generate(sent), "mine.json")
    assert_as_sent(cell, {**sent, "scheme": "mine"})


LINKS = [
    {"fft_size": 64, "spacing_hz": 312500, "prefix_samples": 16},
    {"fft_size": 64, "spacing_hz": 31250, "prefix_samples": 16, "timing": "prefix", "groups": 100,
     "family": "gcl", "blocks": 4, "table": "combination"},
    {"base": "scrambled-primary", "fft_size": 256, "spacing_hz": 7812.5, "prefix_samples": 32},
    {"base": "gcl-common", "fft_size": 2048, "spacing_hz": 4000, "prefix_samples": 64},
    {"base": "gcl-interleaved", "fft_size": 96, "spacing_hz": 60000, "prefix_samples": 9},
]


def link_id(keys):
    return f"{keys['fft_size']}x{keys['spacing_hz']}"


def frame_samples_of(keys):
    return 140 * (keys["fft_size"] + keys["prefix_samples"])


@pytest.mark.parametrize("keys", LINKS, ids=link_id)
def test_a_link_of_its_own_numerology_is_found_at_its_own_rate(keys):
    spacing, rate = keys["spacing_hz"], keys["fft_size"] * keys["spacing_hz"]
    frame = frame_samples_of(keys)
    sent = ofdm(json.dumps(keys), id=99, frame_start=0.7 * frame, offset_hz=1.3 * spacing,
                clock_ppm=-60, power_dbfs=-20)
    samples = cellsync.generate({"noise_dbfs": -22, "cells": [sent]}, rate, 9 * frame / rate)
    [cell] = search(samples, keys, rate, 3 * spacing)
    assert_as_sent(cell, {**sent, "scheme": "custom"}, offset_hz=spacing / 500, clock_ppm=10,
                   frame_start=keys["fft_size"] / 128)
    assert search(noise(len(samples)), keys, rate, 3 * spacing) == []


@pytest.mark.parametrize("keys", LINKS, ids=link_id)
def test_a_plain_ofdm_receiver_reads_such_a_link(keys):
    size, prefix = keys["fft_size"], keys["prefix_samples"]
    rate = size * keys["spacing_hz"]
    scene = {"cells": [ofdm(json.dumps(keys), id=5, load=1)]}
    symbols = cellsync.generate(scene, rate, 20 * (size + prefix) / rate).reshape(20, -1)
    used = json.loads(run("schemes", json.dumps(keys)).stdout)["subcarriers"]
    bins = np.abs(np.fft.fft(symbols[7:, prefix // 2:prefix // 2 + size]))
    carried = np.r_[1:used // 2 + 1, size - used // 2:size]
    assert np.ptp(bins[:, carried]) < 0.15 * bins[:, carried].mean()
    assert np.delete(bins, carried, axis=1).max() < 0.08 * bins[:, carried].mean()


@pytest.mark.parametrize("rate", [1.92e6, 2.4e6, 5e6, 7.68e6])
def test_the_scalable_pattern_is_found_whole_and_from_its_middle(rate):
    sent = ofdm("gcl-scalable", id=333, offset_hz=-71e3, frame_start=5000, clock_ppm=80,
                power_dbfs=-20)
    [cell] = search(generate(sent, rate=rate), "gcl-scalable", rate, 150e3)
    assert_as_sent(cell, sent, clock_ppm=15, frame_start=1)


def test_the_whole_pattern_reaches_deeper_than_its_middle():
    def found(rate):
        noise_dbfs = -20 + 10 * np.log10(rate / RATE)
        cells = [ofdm("gcl-scalable", id=37 * n, power_dbfs=-34, frame_start=900 * n)
                 for n in range(8)]
        return sum(ids(search(generate(cell, rate=rate, noise_dbfs=noise_dbfs), "gcl-scalable",
                              rate)) == [cell["id"]] for cell in cells)
    assert found(RATE) <= 3 and found(4 * RATE) >= 7


@pytest.mark.parametrize("keys, reason", [
    ({"prefix_samples": 16}, "needs fft_size"),
    ({"fft_size": 1024, "prefix_samples": 100}, "multiple of 8"),
    ({"fft_size": 64, "subcarriers": 72}, "subcarriers"),
    ({"spacing_hz": 15}, "spacing_hz"),
    ({"subcarriers": 300, "pattern_subcarriers": 300}, "without a P-SCH"),
    ({"base": "gcl-scalable", "family": "hadamard", "groups": 1000}, "in the middle"),
    ({"groups": 500}, "needs 33 codes"),
    ({"family": "hadamard", "length": 31}, "has the lengths"),
    ({"length": 63}, "do not fit"),
    ({"layout": "sum"}, "the same S-SCH"),
    ({"blocks": 4}, "needs 2 blocks"),
    ({"timing": "halves", "scrambling": "primary"}, "needs a P-SCH"),
    ({"timing": "prefix", "phase_bits": 1}, "needs the pair detector"),
    ({"layout": "time", "scrambling": "cell"}, "smear"),
    ({"antennas": []}, "at least one"),
    ({"weights": 0}, "weights"),
    ({"family": "walsh"}, "hadamard"),
    ({"group": 3}, "did you mean"),
    ({"base": "lte"}, "pair-interleaved"),
])
def test_impossible_scheme_is_refused_with_the_reason(keys, reason):
    assert_refused(run("schemes", json.dumps(keys)), reason)


def test_impossible_cells_hints_and_chains_are_refused():
    for make, reason in [
        (lambda: cellsync.ofdm_source(id=1020), "1019"),
        (lambda: cellsync.ofdm_source(cp="extended"), "normal"),
        (lambda: cellsync.ofdm_source(cell_identity=5), "no broadcast word"),
        (lambda: cellsync.ofdm_cell_search(scheme="pair"), "pair-interleaved"),
        (lambda: cellsync.ofdm_cell_search(neighbours=[2000]), "0 to 1019"),
        (lambda: cellsync.ofdm_cell_search(first_layer_group=1), "no first-layer groups"),
        (lambda: cellsync.pss_correlator(scheme="gcl-common"), "no P-SCH"),
        (lambda: cellsync.ssch_pair_detector(scheme="gcl-interleaved"), "two S-SCH"),
        (lambda: cellsync.gcl_timing_correlator("pair-sum"), "pss_correlator"),
        (lambda: cellsync.gcl_code_detector("pair-sum"), "ssch_pair_detector"),
    ]:
        with pytest.raises(ValueError, match=reason):
            make()


def test_printed_preset_is_the_same_scheme():
    for name in PRESETS:
        text = run("schemes", name).stdout
        assert run("schemes", text).stdout == text != ""
    Path("copy.json").write_text(run("schemes", "gcl-cell").stdout)
    generate(ofdm("gcl-cell", id=32)).tofile("a.cf32")
    assert ids(search_command("a.cf32", "--rate", RATE, "--standard", "ofdm",
                              "--scheme", "copy.json")) == [32]


def test_manual_lists_every_preset_and_key():
    manual = (ROOT / "docs" / "ofdm-schemes.md").read_text()
    assert len(PRESETS) >= 12
    for name, cells in PRESETS.items():
        assert f"| `{name}` | {cells} |" in manual
        for key in json.loads(run("schemes", name).stdout):
            assert f"`{key}`" in manual


@pytest.mark.parametrize("name, first, second, tags", [
    ("scrambled-primary", cellsync.pss_correlator, cellsync.ssch_pair_detector, ["pss", "sss"]),
    ("gcl-common", cellsync.gcl_timing_correlator, cellsync.gcl_code_detector,
     ["timing", "codes"]),
    ("gcl-interleaved", cellsync.pss_correlator, cellsync.gcl_code_detector, ["pss", "codes"]),
])
def test_stage_blocks_find_what_the_whole_block_finds(name, first, second, tags):
    source = cellsync.ofdm_source(scheme=name, id=77, offset_hz=3e3, frame_start=1234)
    samples = take(source, 0.05 * RATE) + 0.05 * noise(0.05 * RATE)
    whole = cellsync.ofdm_cell_search(scheme=name, max_offset_hz=7e3)
    run_chain(samples, whole)

    stages = [first(scheme=name, max_offset_hz=7e3), second(scheme=name),
              cellsync.ofdm_pilot_verifier(scheme=name)]
    out, metrics = run_stages(samples, stages)

    for [cell] in (whole.cells(), stages[-1].cells()):
        assert_as_sent(cell, ofdm(name, id=77, offset_hz=3e3, frame_start=1234, power_dbfs=-20))
    assert all(tags_of(out, key) for key in [*tags, "pilots"])
    assert all(max(sink.data()) >= 1 for sink in metrics)
