# SPDX-License-Identifier: GPL-3.0-or-later
"""LTE's SIB1 on generated signals, with noise, offset and drift."""

import json
from pathlib import Path

import pytest
from gnuradio import blocks, cellsync

from support import assert_as_sent, run, run_chain, tags_of, take

IDENTITY = dict(mcc="262", mnc="03", area_code=65535, cell_identity=2 ** 28 - 1)
PROVIDERS = Path("/usr/share/mobile-broadband-provider-info/serviceproviders.xml")


def lte(**fields):
    return {"standard": "lte", "id": 301, "frame_start": 321.5, "offset_hz": 7e3, **IDENTITY,
            **fields}


def search(cells, rate, duration_s=0.012, center=None, seed=0, **scene):
    scene = {"noise_dbfs": -25, "clock_ppm": 20, "cells": cells, **scene}
    samples = cellsync.generate(scene, rate, duration_s, center, seed=seed)
    return cellsync.search(samples, rate, center, standard="lte",
                           max_offset_hz=abs(cells[0]["offset_hz"]) + 20e3)


def assert_read(sent, rate, duration_s=0.012, **options):
    (cell,) = search([sent], rate, duration_s, **options)
    assert {key: cell.get(key) for key in IDENTITY} == IDENTITY
    return cell


@pytest.mark.parametrize("n_rb", [6, 15, 25, 50, 75, 100])
@pytest.mark.parametrize("duplex", ["FDD", "TDD"])
@pytest.mark.parametrize("ports", [1, 2, 4])
def test_every_bandwidth_duplex_mode_and_port_count_round_trips(n_rb, duplex, ports):
    sent = lte(id=97 * ports + n_rb, n_rb=n_rb, duplex=duplex, ports=ports, sfn=2 * ports)
    cell = assert_read(sent, n_rb * 192e3)
    assert_as_sent(cell, sent, frame_start=n_rb / 6, power_dbfs=2)


@pytest.mark.parametrize("tdd_config", [0, 2, 6])
@pytest.mark.parametrize("cp, n_rb, phich_duration, phich_resource", [
    ("extended", 6, "extended", "2"), ("normal", 15, "normal", "1/6"),
    ("extended", 25, "normal", "2"), ("normal", 25, "extended", "1/2")])
def test_every_control_region(tdd_config, cp, n_rb, phich_duration, phich_resource):
    assert_read(lte(duplex="TDD", ports=4, tdd_config=tdd_config, cp=cp, n_rb=n_rb,
                    phich_duration=phich_duration, phich_resource=phich_resource), 5e6)


@pytest.mark.parametrize("style", [2, 3])
@pytest.mark.parametrize("n_rb, sfn", [(6, 0), (15, 2), (25, 4), (50, 6)])
def test_distributed_and_compact_grants(style, n_rb, sfn):
    assert_read(lte(sib1=style, n_rb=n_rb, sfn=sfn, ports=2), 10e6)


@pytest.mark.parametrize("rate, sent", [
    (11.703e6, lte(n_rb=50)),
    (8e6, lte(n_rb=25, offset_hz=-1.2e6, iq_swapped=True)),
    (1.92e6, lte(n_rb=15, id=15)),
    (7e6, lte(n_rb=50, id=60))], ids=["odd rate", "swapped", "part of 3 MHz", "part of 10 MHz"])
def test_inputs_that_are_odd_or_hold_only_most_of_the_cell(rate, sent):
    assert_read(sent, rate, 0.03)


@pytest.mark.parametrize("ppm", [-110, 110])
def test_a_cheap_crystal_and_fast_fading_at_20_mhz(ppm):
    assert_read(lte(n_rb=100, id=0, ports=2, fading="case3", doppler_hz=300), 19.2e6, 0.04,
                clock_ppm=ppm)


def test_a_shared_cell_names_all_of_its_operators():
    plmns = [{"mcc": mcc, "mnc": mnc} for mcc, mnc in [
        ("262", "03"), ("262", "007"), ("310", "410"), ("310", "00"), ("999", "99"),
        ("000", "000")]]
    assert assert_read(lte(plmns=plmns), 1.92e6).plmns == plmns


@pytest.mark.parametrize("fields, center, expected", [
    ({"frequency_hz": 2140e6}, 2140e6, (1, 300)),
    ({"frequency_hz": 2140e6, "band": 4}, 2140e6, (4, 2250)),
    ({"channel": 66736}, 2140e6, (66, 66736)),
    ({"offset_hz": 0}, 806e6, (20, 6300)),
    ({"offset_hz": 0, "band": 7}, 806e6, (7, None)),  # behind a downconverter
    ({"band": 71}, None, (71, None))])
def test_the_band_is_the_one_that_sib1_states(fields, center, expected):
    cell = assert_read(lte(**fields), 1.92e6, 0.04, center=center, clock_ppm=0)
    assert (cell.band, cell.get("channel")) == expected


def test_a_cell_made_without_a_frequency_takes_its_band_from_the_search():
    samples = cellsync.generate({"cells": [lte()]}, 1.92e6, 0.04)
    (plain,), (placed,) = (cellsync.search(samples, 1.92e6, center, standard="lte", max_offset_hz=0)
                           for center in (None, 806e6))
    assert "band" not in plain and (placed.mnc, placed.band, placed.channel) == ("03", 20, 6300)


def test_an_unread_cell_shares_the_band_of_its_carrier():
    cells = [lte(duplex="TDD", frequency_hz=1890e6, band=39),
             lte(duplex="TDD", frequency_hz=1890e6, id=2, power_dbfs=-26, sib1=0)]
    samples = cellsync.generate({"cells": cells}, 1.92e6, 0.04, 1890e6)
    found = cellsync.search(samples, 1.92e6, 1890e6, standard="lte", max_offset_hz=0)
    assert [(cell.get("mnc"), cell.channel) for cell in found] == [("03", 38350), (None, 38350)]


def test_a_weak_cell_is_read_by_combining_across_dwells():
    sent = [lte(n_rb=15, ports=2, power_dbfs=-20)]
    for seed in range(3):
        short, long = (search(sent, 3.84e6, duration_s, seed=seed, noise_dbfs=-4.5)
                       for duration_s in (0.04, 0.32))
        assert [cell.get("mnc") for cell in short if cell.get("mnc")] == []
        assert [cell.get("mnc") for cell in long] == ["03"]


def test_sectors_that_send_sib1_in_the_same_blocks_are_read_one_under_the_other():
    sent = [lte(id=300 + sector, n_rb=25, ports=2, load=0, cell_identity=sector,
                power_dbfs=-20 - 13 * sector) for sector in range(2)]
    cells = search(sent, 5e6, 0.04, noise_dbfs=-40)
    assert [(cell.id, cell.get("cell_identity")) for cell in cells] == [(300, 0), (301, 1)]


def test_a_cell_without_sib1_keeps_its_mib():
    (cell,) = search([lte(sib1=0)], 1.92e6, 0.08)
    assert (cell.status, cell.n_rb, cell.get("mcc"), cell.get("band")) == ("decoded", 6, None, None)


@pytest.mark.parametrize("fields, cause", [
    ({"mnc": "1"}, "mnc"), ({"area_code": 65536}, "area_code"), ({"band": 0}, "band"),
    ({"cell_identity": 2 ** 28}, "cell_identity"), ({"sib1": 4}, "sib1"),
    ({"plmns": 7 * [{"mcc": "001", "mnc": "01"}]}, "plmns")])
def test_what_sib1_cannot_hold_is_refused(fields, cause):
    with pytest.raises(ValueError, match=cause):
        cellsync.generate({"cells": [lte(**fields)]}, 1.92e6, 0.01)


def test_the_source_block_feeds_a_chain_without_a_front_end():
    stage, out = cellsync.lte_sib1_decoder(), blocks.vector_sink_c()
    run_chain(take(cellsync.lte_source(**IDENTITY), 40000), cellsync.pss_correlator(5e3),
              cellsync.ssch_pair_detector(), cellsync.lte_pilot_verifier(),
              cellsync.lte_pbch_decoder(), stage, out)
    for cell in (stage.cells()[0], tags_of(out, "sib1")[0]["record"]):
        assert {key: cell[key] for key in IDENTITY} == IDENTITY


def search_scene(rate, *cells):
    scene = json.dumps({"noise_dbfs": -30, "cells": cells})
    run("generate", scene, "--rate", rate, "--duration", "0.1", "-o", "scene", "--force")
    return run("search", "scene", "--standard", "lte", "--max-offset", "20k")


def test_a_narrow_input_is_told_once_what_rate_would_do():
    cells = lte(n_rb=25), lte(id=5, n_rb=15, frame_start=9000)
    (note,) = search_scene("1.2M", *cells).stderr.splitlines()
    assert "too narrow" in note and "4.8 MS/s" in note
    done = search_scene("4.8M", *cells)
    assert (done.stderr, done.stdout.count("262-03")) == ("", 2)


@pytest.mark.skipif(not PROVIDERS.exists(), reason="mobile-broadband-provider-info is absent")
def test_the_table_names_operators_and_their_country():
    plmns = [{"mcc": "460", "mnc": "01"}, {"mcc": "460", "mnc": "11"}]
    table = search_scene("1.92M", lte(plmns=plmns)).stdout
    assert "  460-01, 460-11  China Unicom, China Telecom  China  " in table
