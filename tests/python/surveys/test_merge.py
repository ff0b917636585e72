# SPDX-License-Identifier: GPL-3.0-or-later
"""cellsync merge, on logs as they are written and as spreadsheets save them again."""

import json
import re
from pathlib import Path

import pytest
from gnuradio import cellsync

from file_kinds import NARROW
from support import ROOT, assert_refused, assert_same_cells, run, search_command
from survey_files import row, write_faded, write_log

FULL = row(frequency_hz=1815.3e6, band=3, channel=1303, mcc="001", mnc="02", area_code=4096,
           cell_identity=12345678, plmns=[{"mcc": "001", "mnc": "02"}], phich_resource="1/6",
           iq_swapped=True, file='a, "b".cu8', utc="2024-05-13T13:00:00.000Z", latitude=52.125,
           longitude=-13.5)


def merged(*words, **options):
    done = run("merge", "--json", *words, **options)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def csv_of(*rows):
    return run("merge", "--csv", write_log("source", *rows)).stdout


def test_parts_a_series_and_updates_all_give_what_one_run_does():
    write_faded(gains_db=(-6, 0, -12))
    whole, = search_command("a", *NARROW)
    for part, form in enumerate(("--json", "--csv", "--geojson")):
        Path(f"part{part}").write_text(
            run("search", "a", "--start", part * 0.08, "--duration", 0.08, form, *NARROW).stdout)
    for name, words in (("series", ["--series", 0.08, "--csv"]), ("updates", ["--follow"])):
        Path(name).write_text(run("search", "a", *words, *NARROW).stdout)
    for logs in (["part2", "part0", "part1"], ["series"], ["updates"]):
        assert merged(*logs) == [{key: pytest.approx(value, abs=1 if key == "offset_hz" else 0.2)
                                  if isinstance(value, float) else value
                                  for key, value in whole.items()}], logs


def test_levels_weigh_by_time_and_the_strongest_row_gives_the_place():
    write_log("log", row(power_dbfs=-10, latitude=1, longitude=2, file="a"),
              row(power_dbfs=-20, first_seen_s=1, last_seen_s=10, latitude=3, longitude=4,
                  file="b", mcc="262", mnc="01"))
    cell, = cellsync.merge("log")
    assert cell.power_dbfs == pytest.approx(-17.212, abs=1e-3)
    assert (cell.latitude, cell.file, cell.mcc, cell.last_seen_s) == (1, "a", "262", 10)


def test_beams_are_averaged_each_by_itself():
    write_log("log", row(beams=[2, 0], beam_rsrp_dbfs=[-40, -43]),
              row(beams=[0, 5], beam_rsrp_dbfs=[-30, -50], first_seen_s=1, last_seen_s=2))
    Path("log.csv").write_text(run("merge", "log", "--csv").stdout)
    assert [(cell["beams"], cell["beam_rsrp_dbfs"]) for cell in merged("log.csv")] == [
        ([0, 2, 5], [-32.798, -40, -50])]


@pytest.mark.parametrize("other, count", [
    (dict(offset_hz=9e5), 1), (dict(frequency_hz=None, channel=None), 1), (dict(id=3), 2),
    (dict(frequency_hz=816e6, channel=6400), 2), (dict(cell_identity=2), 2),
    (dict(id_conflict=True, frame_start=5000), 2)])
def test_which_rows_are_one_cell(other, count):
    assert len(cellsync.merge(write_log("log", row(cell_identity=1), row(**other)))) == count


def test_released_logs_and_joined_csv():
    released = ROOT / "tests/released/cells.jsonl"
    rows = list(map(json.loads, released.read_text().splitlines()))
    assert_same_cells(merged(released), rows)
    header, *lines = csv_of(*rows).splitlines()
    old = [",".join(line.split(",")[:34]) for line in (header, lines[0])]
    joined = "\n".join([*old, lines[1], "cellsync: a note", header, *lines[2:], ""])
    assert_same_cells(merged("-", input=joined.encode()), rows)


def with_semicolons(text):
    name = '"a, ""b"".cu8"'
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text.replace(name, "@").replace(",", ";")).replace(
        "@", name)


@pytest.mark.parametrize("saved", [
    lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    lambda text: text.replace("\n", "\r").encode("utf-16"),
    lambda text: "Survey of May\n,,,\n" + text + ",,,\n\n",
    lambda text: "sep=;\n" + with_semicolons(text).replace("12345678", "12.345.678"),
    lambda text: text.replace("standard,id", "Standard , ID").replace("power_dbfs", "Power (dBFS)"),
    lambda text: text.replace(",001,02,", ",1,2,").replace("true", "TRUE").replace("lte", "LTE"),
    lambda text: text.replace(",001,02,", ",1.0,2.0,").replace(",4096,", ",4096.0,"),
    lambda text: text.replace(",001,02,", ",\"=\"\"001\"\"\",'02,").replace(",,", ",NA,", 1),
    lambda text: text.replace("1815300000.0", "1.82E+09").replace("12345678", '"12,345,678"'),
    lambda text: text.replace("1/6", "06-Jan").replace("-20.125", "\N{MINUS SIGN}20.125"),
    lambda text: text.replace("1/6", "1/6/2024").replace(FULL["utc"], "5/13/2024 1:00 PM"),
    lambda text: text.replace(FULL["utc"], "13.05.2024 13:00:00"),
    lambda text: json.dumps([FULL], indent=2),
    lambda text: json.dumps(json.loads(cellsync.geojson([FULL])), indent=1, sort_keys=True),
], ids=range(14))
def test_a_log_that_was_saved_again(saved):
    text = saved(csv_of(FULL))
    Path("log").write_bytes(text if isinstance(text, bytes) else text.encode())
    assert cellsync.read_log("log") == [FULL]


@pytest.mark.parametrize("mcc, mnc, restored", [(262, 1, "01"), (310, 26, "026"), (404, 45, "45")])
def test_the_country_tells_how_many_zeros_a_network_lost(mcc, mnc, restored):
    assert cellsync.read_log(write_log("log", row(mcc=mcc, mnc=mnc)))[0].mnc == restored


@pytest.mark.parametrize("damaged, cause", [
    (lambda text: text + "lte,x\n", "line 3: id must be a number, not 'x'"),
    (lambda text: text + "lte,5\n", "line 3: it has no group"),
    (lambda text: text + 'lte,"5\n', "line 3: a quotation"),
    (lambda text: text.replace("-20.125", "-20125"), "line 2: power_dbfs"),
    (lambda text: text.replace("12345678", "1.23E+07"), "line 2: cell_identity"),
    (lambda text: text.replace(FULL["utc"], "01/05/2024 12:00"), "line 2: utc: day and month"),
    (lambda text: text.replace("lte", "tetra"), "line 2: "),
    (lambda text: "standard  id\nlte      301\n", "line 1: it is neither"),
    (lambda text: f"{json.dumps(FULL)}\n\n{json.dumps(FULL)[:50]}\n{json.dumps(FULL)}\n", "line 3"),
    (lambda text: f"{json.dumps(FULL)}\n{{'id': 1}}\n", "line 2: not valid JSON"),
    (lambda text: '{"a": "' + "x" * (2 << 20), "limit of 1 MiB")])
def test_a_bad_log_names_its_line(damaged, cause):
    Path("log").write_text(damaged(csv_of(FULL)))
    assert_refused(run("merge", "log"), "'log'", cause)


def test_a_crash_loses_only_the_last_row_and_an_empty_log_is_none():
    Path("empty").touch()
    for text in (csv_of(FULL, row(id=1, power_dbfs=-30)), Path("source").read_text()):
        Path("log").write_text(text[:-45])
        done = run("merge", "log", "empty", "--json")
        assert json.loads(done.stdout) == FULL and "the last row is cut short" in done.stderr
    assert run("merge", "empty").returncode == 1
