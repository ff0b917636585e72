# SPDX-License-Identifier: GPL-3.0-or-later
"""`cellsync scan` on the simulated radio."""

import os
import pty
import re
import signal
import subprocess
from pathlib import Path

import pytest

import recordings
from radios import cells_in, channels, lte, radio_arguments, radio_time_s, scan, scan_words
from support import assert_refused, ids, run, search_command

TWO = lte(1, 800.5), lte(2, 803.5)
BOTH = [(1, 6245), (2, 6275)]
RANGE = "--from 800M --to 804M --standard lte"


def test_band_20_with_83_ppm_takes_under_5_s():
    # The crystal moves each carrier two thirds of the way to the next channel.
    cells, said = scan(radio_arguments(
        lte(10, 791.7), lte(11, 796, n_rb=15), lte(301, 806, ports=2),
        lte(302, 806, power_dbfs=-25, frame_start=7000), lte(12, 811.4, power_dbfs=-30),
        lte(10, 820.2)), "--band lte:20")
    assert channels(cells) == [(10, 6157), (10, 6442), (11, 6200), (12, 6354), (301, 6300),
                               (302, 6300)]
    assert [cell["clock_ppm"] for cell in cells] == pytest.approx([83] * 6, abs=1)
    assert float(re.search(r"crystal error (\S+) ppm", said)[1]) == pytest.approx(83, abs=1)
    assert radio_time_s(said) <= 5
    assert said.count("found LTE") == 6


@pytest.mark.parametrize("name, placed, cell_id", [
    ("f806_s1.92", {"clock_ppm": 61.5, "frequency_hz": 816e6}, 300),
    ("f1860_s1.92", {"clock_ppm": 23.7, "frequency_hz": 816e6}, 86)])
def test_real_recording_placed_in_the_band(name, placed, cell_id):
    entry = recordings.entry(name)
    played = {"file": str(recordings.FOLDER / entry["file"]), "rate": entry["rate"],
              "center_hz": entry["center"], **placed}
    cells, _ = scan(radio_arguments(recordings=[played]), "--from 814M --to 818M --standard lte")
    assert (cells[0]["id"], cells[0]["channel"], cells[0]["status"]) == (cell_id, 6400, "decoded")
    assert cells[0]["clock_ppm"] == pytest.approx(83, abs=1)


def test_error_beyond_the_searcher_is_found_by_stepping_or_by_ppm():
    radio = radio_arguments(lte(1, 2650, power_dbfs=-28), clock_ppm=-330)
    place = "--from 2650M --to 2650M --standard lte"
    cells, said = scan(radio, place)
    assert channels(cells) == [(1, 3050)] and "sweeping again" in said
    assert cells[0]["clock_ppm"] == pytest.approx(-330, abs=1)
    assert scan(radio, place + " --max-ppm 120", 1)[0] == []
    cells, said = scan(radio, place + " --ppm -320")
    assert channels(cells) == [(1, 3050)] and "sweeping again" not in said


def test_cell_off_the_raster_is_reported_after_a_look_around_it():
    updates, _ = scan(radio_arguments(lte(1, 800.5), lo_error_hz=35e3, clock_ppm=0),
                      "--from 800M --to 801M --standard lte --follow")
    assert channels(updates) == BOTH[:1]


def test_stale_samples_make_no_ghost():
    cells, _ = scan(radio_arguments(lte(1, 800.5), quirks="queue_s=0.3"), RANGE)
    assert channels(cells) == BOTH[:1]


def test_rate_and_frequency_are_read_back():
    radio = radio_arguments(*TWO, quirks="master_clock_hz=25M,tuning_step_hz=70k")
    cells, _ = scan(radio, RANGE)  # it runs at 2.5 MS/s
    assert channels(cells) == BOTH
    assert [cell["clock_ppm"] for cell in cells] == pytest.approx([83, 83], abs=1)


def test_band_that_was_asked_for_names_the_channel():
    cells, _ = scan(radio_arguments(lte(1, 875, n_rb=50)), "--band lte:19 --duration 0.4")
    assert [(cell["band"], cell["channel"]) for cell in cells] == [(19, 6000)]  # not band 5


def test_cell_outside_every_band_has_a_frequency():
    (cell,), _ = scan(radio_arguments(lte(1, 300)), "--from 299M --to 301M --standard lte")
    assert "channel" not in cell and cell["frequency_hz"] == pytest.approx(300e6, abs=2e3)


def test_centre_shows_levels_over_time_and_records_what_search_reads():
    radio = radio_arguments(lte(1, 806, last_seen_s=0.5), lte(2, 806, first_seen_s=0.7))
    cells, said = scan(radio, "--center 806M --standard lte --max-offset 150k --duration 1.2 "
                       "--record kept")
    levels = re.findall(r"(\d)\.\d s: LTE (\d) [^;\n]*: -(?:19|20)\.\d dBFS$", said, re.M)
    assert levels == [("0", "1"), ("1", "2")]
    assert radio_time_s(said) == 1.2
    (recording,) = Path("kept").glob("*.sigmf-meta")
    assert channels(search_command(recording, "--standard", "lte", "--max-offset", "150k")) \
        == channels(cells) == [(1, 6300), (2, 6300)]


def test_second_scan_keeps_the_recordings_of_the_first():
    counts = []
    for _ in range(2):
        scan(radio_arguments(TWO[0]), "--from 800M --to 801M --standard lte --record kept")
        counts.append(len(list(Path("kept").glob("*.sigmf-meta"))))
    assert counts[1] == 2 * counts[0]
    assert set(channels(search_command(*Path("kept").glob("*.sigmf-meta"), "--standard", "lte"))
               ) == {BOTH[0]}


def test_empty_scan_says_what_it_heard():
    cells, said = scan(radio_arguments(), "--from 800M --to 801M --standard lte", 1)
    assert cells == [] and "no service" in said and "dBFS" in said


@pytest.mark.parametrize("every_s", [0.25, 0.05])
def test_overflows_do_not_end_the_scan(every_s):
    cells, said = scan(radio_arguments(*TWO, quirks=f"overflow_every_s={every_s}"), RANGE)
    assert channels(cells) == BOTH
    assert said.count("overflow:") == 1 and re.search(r"\d+ overflows?,", said)


@pytest.mark.parametrize("quirks, left, skipped", [
    ("gap_from_hz=801M,gap_to_hz=803M", BOTH, "801.2 MHz to 802.9 MHz"),
    ("max_hz=801M", BOTH[:1], "801.2 MHz to 804.1 MHz")])
def test_range_out_of_reach_is_reported_once_and_skipped(quirks, left, skipped):
    cells, said = scan(radio_arguments(*TWO, quirks=quirks), RANGE)
    assert channels(cells) == left
    assert re.findall("skipped (.*): the radio cannot tune", said) == [skipped]


@pytest.mark.parametrize("fault, words", [("stall_after_s", "has stopped"),
                                          ("unplug_after_s", "unplugged")])
def test_radio_that_fails_ends_in_status_3_with_the_cells_so_far(fault, words):
    cells, said = scan(radio_arguments(*TWO, quirks=f"{fault}=0.3"), RANGE, 3)
    assert channels(cells) == BOTH[:1] and words in said.splitlines()[-1]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_interrupt_keeps_the_cells(number):
    words = scan_words(radio_arguments(lte(1, 806)), "--center 806M --max-offset 150k")
    with subprocess.Popen(["cellsync", *words], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as running:
        assert any("found LTE 1" in line for line in running.stderr)
        running.send_signal(number)
        output, said = running.communicate(timeout=60)
    assert (running.returncode, ids(cells_in(output))) == (0, [1]) and "crystal error" in said


def test_progress_shows_on_a_terminal_only():
    radio = radio_arguments(TWO[0], quirks="realtime=1")
    reader, terminal = pty.openpty()
    subprocess.run(["cellsync", *scan_words(radio, RANGE)], stderr=terminal, timeout=300,
                   stdout=subprocess.DEVNULL, check=True)
    assert re.search(r"\d+ %, \d+ s left: sweeping at 80\d\.\d MHz", os.read(reader, 9999).decode())
    assert "\r" not in scan(radio, RANGE)[1]


def test_missing_driver_names_the_packages():
    done = run("scan", "--device", "driver=no_such_driver", "--band", "lte:20")
    assert done.returncode == 3 and "soapysdr0.8-module-" in done.stderr
    assert_refused(run("scan", "--band", "lte:20"), "--device", "soapysdr0.8-module-rtlsdr")


@pytest.mark.parametrize("quirks, words, said", [
    ("", "", "--band"),
    ("", "--band lte:20 --center 806M", "one of"),
    ("", "--band 20", "lte:20"),
    ("", "--band tetra:900", "tetra"),
    ("", "--from 800M", "both from and to"),
    ("", "--from 1.8M --to 1.9M --standard lte", "cannot tune"),
    ("", "--band lte:20 stray", "stray"),
    ("", "--band lte:20 --plmn 26", "--plmn"),
    ("", "--band lte:20 --rate 10M", "highest sample rate is 2.4 MS/s"),
    ("", "--band lte:20 --rate 500k", "too low"),
    ("", "--band lte:20 --gain 90", "gain"),
    ("", "--band lte:20 --antenna TX", "RX"),
    ("", "--band lte:20 --record scene.json", "cannot record"),
    ("stal_after_s=1", "--band lte:20", "stal_after_s"),
    ("queue_s=long", "--band lte:20", "queue_s")])
def test_bad_usage(quirks, words, said):
    assert_refused(run(*scan_words(radio_arguments(quirks=quirks), words)), said)


@pytest.mark.parametrize("played, said", [
    ({}, '"file"'), ({"file": "absent.cu8"}, "absent.cu8"),
    ({"file": "short.cu8", "rate": 2e6}, "frequency_hz"),
    ({"file": "short.cu8", "rate": 2e6, "frequency_hz": 8e8}, "shorter than a frame")])
def test_bad_recording_in_a_scene(played, said):
    Path("short.cu8").write_bytes(bytes(100))
    assert_refused(run(*scan_words(radio_arguments(recordings=[played]), "--band lte:20")),
                   "recording 1", said)
