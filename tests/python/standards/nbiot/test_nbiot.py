# SPDX-License-Identifier: GPL-3.0-or-later
"""NB-IoT: scenes, other people's recordings, blocks and scans."""

import numpy as np
import pytest
from gnuradio import cellsync

import nbiot_depth
import recordings
from radios import lte, radio_arguments, scan
from support import assert_same_cells, ids, noise, run_chain, run_stages, tags_of, take

RATE = 1.92e6
OPERATOR = nbiot_depth.OPERATOR


def nbiot(id, **fields):
    return {"standard": "nbiot", "id": id, **fields}


def generate(*cells, rate=RATE, duration_s=0.16, center_hz=None, **scene):
    return cellsync.generate({"noise_dbfs": -25, "cells": cells, **scene}, rate, duration_s,
                             center_hz=center_hz)


def search(samples, rate=RATE, **options):
    return cellsync.search(samples, rate, **{"standard": "nbiot", **options})


def assert_holds(cell, **fields):
    assert {key: cell.get(key) for key in fields} == fields


@pytest.mark.parametrize("name", ["f801_s1.92", "f821_s1.92", "f806_s19.2", "nbiot_amari"])
def test_recording(name):
    recording = recordings.entry(name)
    cells = recordings.search_recording(recording, "--standard", "nbiot")
    (truth,) = [each for each in recording["cells"] if each["standard"] == "nbiot"]
    recordings.assert_right({**truth, **truth.get("sib1", {})}, cells, recording["rate"])
    assert recordings.ghosts(recording, cells) == []
    (cell,) = recordings.matches(truth, cells)
    assert cell["raster_offset_hz"] == truth.get("raster_offset_hz", 0)
    if recording["center"]:
        assert cell["frequency_hz"] == {300: 801.1925e6, 57: 820.7025e6}[truth["id"]]
        assert cell["clock_ppm"] == pytest.approx(recording["clock_ppm_measured"], abs=1)


@pytest.mark.parametrize("name", ["f801_s1.92", "f806_s19.2"])
def test_two_radios_decode_the_same_neighbour(name):
    cells = recordings.search_recording(recordings.entry(name), "--standard", "nbiot")
    strong, weak = ([cell for cell in cells if cell["id"] == id][0] for id in (300, 115))
    assert_holds(weak, status="decoded", sfn=strong["sfn"], operation_mode="guardband")


@pytest.mark.parametrize("mode, ports, off_hz, ppm, options", [
    ("standalone", 1, 0, 120, {}),
    ("standalone", 2, 0, -120, {"sib1_schedule": 11}),
    ("guardband", 1, 2500, 61, {"sib1_schedule": 3, "sparse_pilots": 1}),
    ("guardband", 2, -7500, -7, {"load": 1}),
    ("inband-same-pci", 1, 7500, 0, {"sparse_pilots": 1}),
    ("inband-same-pci", 2, -2500, 90, {"sib1_schedule": 7}),
    ("inband-different-pci", 1, -7500, -45, {"host_ports": 4}),
    ("inband-different-pci", 2, 2500, 30, {"load": 0})])
def test_every_mode_is_read_and_placed(mode, ports, off_hz, ppm, options):
    sent = nbiot(60 * ports + 4 * ppm % 380 // 4 * 4, operation_mode=mode, ports=ports, sfn=1020,
                 frequency_hz=1842.6e6 + off_hz, **OPERATOR)
    samples = generate({**sent, **options, "frame_start": 4321.5}, rate=2.4e6, duration_s=0.24,
                       center_hz=1842e6, clock_ppm=ppm)
    (cell,) = search(samples, 2.4e6, center_hz=1842e6)
    assert_holds(cell, **sent, status="decoded", band=3, channel=1576, raster_offset_hz=off_hz)
    assert cell.clock_ppm == pytest.approx(ppm, abs=0.05)
    assert cell.frame_start == pytest.approx(4321.5, abs=1)
    assert cell.power_dbfs == pytest.approx(-20, abs=0.5)
    assert cell.snr_db == pytest.approx(5 + 10 * np.log10(2400 / 180), abs=1)


def test_six_operators_take_a_larger_block():
    plmns = [{"mcc": f"20{n}", "mnc": f"{n}01"} for n in range(6)]
    (cell,) = search(generate(nbiot(3, plmns=plmns)))
    assert cell.plmns == plmns


@pytest.mark.parametrize("mode, id", [("inband-same-pci", 301), ("inband-different-pci", 7)])
def test_an_in_band_cell_and_its_host_are_both_found(mode, id):
    # Block 17 of 25, 6 dB over the host, whose traffic is left on it to make it harder.
    host = lte(301, 806, n_rb=25, ports=2, load=0.3, **OPERATOR)
    sent = nbiot(id, operation_mode=mode, ports=2, frequency_hz=806.9075e6, **OPERATOR)
    samples = generate(host, {**sent, "power_dbfs": -21.8}, rate=5.76e6, center_hz=806e6,
                       clock_ppm=40)
    cells = {cell.standard: cell
             for cell in search(samples, 5.76e6, center_hz=806e6, standard="lte,nbiot")}
    assert_holds(cells.pop("nbiot"), **sent)
    assert_holds(cells.pop("lte"), id=301, frequency_hz=806e6, **OPERATOR)
    assert not cells


@pytest.mark.parametrize("rate", [200e3, 250e3, 1.024e6])
def test_a_narrow_input_is_enough(rate):
    (cell,) = search(generate(nbiot(503, offset_hz=3e3, **OPERATOR), rate=rate), rate)
    assert_holds(cell, id=503, **OPERATOR)


@pytest.mark.parametrize("noise_dbfs", [-30, -150])
@pytest.mark.parametrize("offset_hz", [0, 305e3, 330e3, -700e3])
def test_a_strong_carrier_gives_one_cell_wherever_it_lies(offset_hz, noise_dbfs):
    (cell,) = search(generate(nbiot(125, offset_hz=offset_hz, load=0), noise_dbfs=noise_dbfs))
    assert cell.id == 125 and cell.offset_hz == pytest.approx(offset_hz, abs=5)


def test_carriers_side_by_side_and_in_step():
    sent = [nbiot(10 + n, offset_hz=200e3 * n, power_dbfs=-20 - 6 * (n % 2)) for n in range(-2, 3)]
    assert ids(search(generate(*sent))) == ids(sent)


def test_a_gsm_carrier_40_db_stronger_two_channels_away():
    samples = generate(nbiot(9, power_dbfs=-45), {"standard": "gsm", "id": 1, "offset_hz": 400e3,
                                                  "power_dbfs": -5}, noise_dbfs=-50)
    assert [cell.status for cell in search(samples) if cell.id == 9] == ["decoded"]


def test_i_and_q_swapped():
    (cell,) = search(generate(nbiot(77, offset_hz=40e3, iq_swapped=True)))
    assert_holds(cell, id=77, iq_swapped=True, mcc="001")


@pytest.mark.parametrize("trial, level, grades", [
    (nbiot_depth.generated(1.3), -12, 3),
    (nbiot_depth.generated(1.3, ports=1, sparse_pilots=1, operation_mode="inband-same-pci"),
     -12, 2),
    (nbiot_depth.generated(0.24, fading="case3", doppler_hz=90), -4, 2),
    (nbiot_depth.neighbour(True), -20, 2),
    (nbiot_depth.neighbour(False), -8, 2)])
def test_weak_cells(trial, level, grades):
    for seed in range(100, 103):
        *right, wrong = nbiot_depth.run(trial, level, seed)
        assert all(right[:grades]) and not wrong


def test_frames_are_numbered_afresh_after_lost_samples():
    samples = generate(nbiot(5, sfn=100), duration_s=0.4)
    cut = np.concatenate([samples[:153600], samples[153600 + 5 * 19200:]])
    out, _ = run_stages(cut, chain())
    assert [tag["record"]["sfn"] for tag in tags_of(out, "npbch")][:3] == [100, 113, 121]


@pytest.mark.parametrize("lost, at", [(3, 76800), (5, 50000), (400, 90000)])
def test_lost_samples_are_not_taken_for_drift(lost, at):
    samples = generate(nbiot(5), duration_s=0.081, clock_ppm=20, noise_dbfs=-30)
    (cell,) = search(np.delete(samples, slice(at, at + lost)))
    assert cell.get("clock_ppm", 20) == pytest.approx(20, abs=3)


def test_a_cell_that_stops_is_no_longer_reported():
    (cell,) = search(generate(nbiot(5, last_seen_s=0.16), duration_s=0.8), max_offset_hz=20e3)
    assert cell.last_seen_s == pytest.approx(0.16)


def test_the_npss_alone_is_no_cell():
    samples = generate(nbiot(5), noise_dbfs=-60).reshape(-1, 10, 1920)
    samples[:, [0, 1, 2, 3, 4, 6, 7, 8, 9]] = 0
    assert search(samples.ravel() + 0.01 * noise(samples.size, 1)) == []


def test_a_cell_without_its_npbch_is_confirmed_and_has_no_channel():
    samples = generate(nbiot(5, frequency_hz=806e6), center_hz=806e6).reshape(-1, 10, 1920)
    for first, end in (0, 686), (960, 1646):  # all but the symbols with pilots
        samples[:, 0, first:end] = 0
    samples[:, 0] = samples[:, 0] * 0.1 + 0.1 * noise(samples[:, 0].size, 1).reshape(-1, 1920)
    (cell,) = search(samples.ravel(), center_hz=806e6)
    assert_holds(cell, id=5, status="confirmed", sfn=None, channel=None, frequency_hz=None)


@pytest.mark.parametrize("fields, words", [
    ({"id": 504}, "id"), ({"ports": 4}, "ports"), ({"sib1_schedule": 12}, "sib1_schedule"),
    ({"operation_mode": "inband"}, "inband-same-pci"), ({"host_ports": 4}, "different-pci"),
    ({"raster_offset_hz": 2500}, "raster_offset_hz"),
    ({"operation_mode": "guardband", "raster_offset_hz": 0}, "-7500")])
def test_a_cell_that_cannot_be_sent_is_refused(fields, words):
    with pytest.raises(ValueError, match=words):
        generate({**nbiot(1), **fields})


def chain():
    return [cellsync.nbiot_npss_correlator(), cellsync.nbiot_nsss_detector(),
            cellsync.nbiot_npbch_decoder(), cellsync.nbiot_sib1_decoder()]


def test_the_stages_and_the_one_block_give_the_same_cells():
    source = cellsync.nbiot_source(id=444, operation_mode="inband-same-pci", ports=2, sfn=9,
                                   offset_hz=-61e3, frame_start=700, **OPERATOR)
    samples = take(source, 0.16 * RATE) + 0.05 * noise(int(0.16 * RATE), 1)
    stages, whole = chain(), cellsync.nbiot_cell_search()
    run_chain(samples, cellsync.front_end(standard="nbiot"), *stages)
    out, metrics = run_stages(samples, chain())
    run_chain(samples, whole)
    assert_same_cells(stages[-1].cells(), whole.cells())
    assert_holds(whole.cells()[0], id=444, sfn=9, ports=2, **OPERATOR)
    assert [(tag["code"], tag["state"]) for tag in tags_of(out, "nsss")] == [(444, 1)] * 2

    correlation = np.array(metrics[0].data()[stages[0].metric_delay():][:19200])
    assert np.argmax(correlation) == 700 + 10012
    assert np.argmax(metrics[1].data()[504 * 400:][:504]) == 444


def test_a_band_is_scanned_to_the_operator():
    radio = radio_arguments(
        nbiot(300, frequency_hz=801.1925e6, operation_mode="guardband", sib1_schedule=0, sfn=20,
              **OPERATOR),
        nbiot(57, frequency_hz=820.7025e6, operation_mode="guardband", power_dbfs=-30))
    cells, _ = scan(radio, "--band nbiot:20")
    assert [(cell["id"], cell["channel"], cell["mcc"]) for cell in cells] == [
        (300, 6252, "262"), (57, 6447, "001")]
    assert cells[0]["clock_ppm"] == pytest.approx(83, abs=0.1)


def test_a_narrow_radio_is_told_where_to_get_the_operator_of_an_lte_cell():
    _, said = scan(radio_arguments(lte(1, 806, n_rb=50)), "--from 806M --to 806M --standard lte")
    assert "NB-IoT may give the operator" in said and "nbiot:20" in said
