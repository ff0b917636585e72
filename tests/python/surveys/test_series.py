# SPDX-License-Identifier: GPL-3.0-or-later
"""--series, --known, --geojson, and their pictures."""

import json
import resource
import select
import subprocess
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync
from gnuradio.cellsync.plot import survey

import recordings
from file_kinds import CENTER, FACTS, NARROW, RATE, encoded, metadata, scene_samples, write_sigmf
from support import assert_refused, assert_same_cells, run, search_command
from survey_files import START, gpx, row, write_faded, write_log

SERIES = ("--series", "0.08", *NARROW)
TRACK = gpx(("2024-05-01T23:59:59Z", 52, 13), ("2024-05-02T00:00:01Z", 52.002, 13.004))


def moment(utc):
    return datetime.strptime(utc, "%Y-%m-%dT%H:%M:%S.%f%z")


def test_each_interval_has_its_own_level_time_and_place():
    write_faded()
    Path("a.gpx").write_text(TRACK)
    rows = search_command("a", "--gps", "a.gpx", *SERIES)
    assert [(each["first_seen_s"], each["last_seen_s"], each["utc"], each["latitude"],
             each["longitude"]) for each in rows] == [
        (0, 0.08, "2024-05-01T23:59:59.940Z", 52.00094, 13.00188),
        (0.08, 0.16, "2024-05-02T00:00:00.020Z", 52.00102, 13.00204),
        (0.16, 0.24, "2024-05-02T00:00:00.100Z", 52.0011, 13.0022)]
    assert [each["power_dbfs"] for each in rows] == pytest.approx([-20, -26, -32], abs=0.3)
    assert np.diff([each["rsrp_dbfs"] for each in rows]) == pytest.approx([-6, -6], abs=0.3)

    recording = cellsync.Recording("a")
    assert recording.utc == moment(START)
    assert_same_cells(cellsync.search(
        utc=recording.utc, samples=recording.read(), sample_rate=RATE, center_hz=CENTER,
        standard="lte", max_offset_hz=20e3, series_s=0.08, gps=Path("a.gpx")), rows)
    assert_same_cells(search_command("-", "--format", "ci16", *FACTS, "--utc", START, "--gps",
                                     "a.gpx", *SERIES, input=Path("a.sigmf-data").read_bytes()),
                      rows)


def test_without_a_series_a_cell_is_placed_where_it_was_strongest():
    write_faded(gains_db=(-6, 0, -12), geolocation={"type": "Point", "coordinates": [13, 52, 30]})
    cell, = search_command("a", *NARROW)
    assert (cell["utc"], cell["latitude"], cell["longitude"]) == (
        "2024-05-02T00:00:00.020Z", 52, 13)
    cell, = search_command("a", "--utc", "2020-01-01 02:00:00+02:00", "--gps=-33.5,-70.25", *NARROW)
    assert (cell["utc"], cell["latitude"], cell["longitude"]) == (
        "2020-01-01T00:00:00.120Z", -33.5, -70.25)


def test_snapshots_far_apart_share_no_row():
    captures = [{"core:sample_start": index * len(scene_samples()),
                 "core:datetime": f"2024-05-01T12:0{index}:00Z",
                 "core:geolocation": {"type": "Point", "coordinates": [13, 50 + index]}}
                for index in range(2)]
    write_sigmf(meta=metadata(captures=captures), data=2 * encoded("ci16"))
    assert [(each["utc"], each["latitude"]) for each in
            search_command("a", "--series", "10", *NARROW)] == [
        ("2024-05-01T12:00:00.030Z", 50), ("2024-05-01T12:01:00.030Z", 51)]


def test_a_real_cell_faded_by_20_db_is_followed():
    name = next(each["file"] for each in recordings.manifest() if "f2360_s1.92" in each["file"])
    samples = cellsync.Recording(recordings.FOLDER / name).read()
    gains_db = np.linspace(0, -20, len(samples))

    def levels(signal):
        rows = cellsync.search(signal, RATE, standard="lte", max_offset_hz=50e3, series_s=0.08)
        return np.array([((each.first_seen_s + each.last_seen_s) / 2, each.power_dbfs)
                         for each in rows if each.id == 30]).T

    times_s, faded = levels(samples * 10 ** (gains_db / 20))
    assert len(faded) == 8
    wanted = levels(samples)[1] + gains_db[(times_s * RATE).astype(int)]
    assert faded == pytest.approx(wanted, abs=1)


def test_rows_come_while_the_pipe_is_open():
    words = ["cellsync", "search", "-", "--format", "cu8", "--json", "--utc", "now",
             *map(str, FACTS), *SERIES]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as running:
        before = datetime.now().timestamp()
        running.stdin.write(16 * encoded("cu8", scene_samples(seconds=0.24)))
        running.stdin.flush()
        assert select.select([running.stdout], [], [], 60)[0]
        first = json.loads(running.stdout.readline())
        running.kill()
    assert before - 1 < moment(first["utc"]).timestamp() < before + 60


def test_a_table_has_one_heading():
    write_faded()
    lines = run("search", "a", *SERIES).stdout.splitlines()
    assert [line.split()[0] for line in lines] == ["from", "0.00", "0.08", "0.16"]


@pytest.mark.parametrize("form", ["--json", "--csv", "--geojson"])
def test_a_full_disk_is_told_and_leaves_whole_rows(form):
    write_faded()
    limit = len(run("search", "a", form, *SERIES).stdout) - 50
    with open("log", "w") as out:
        done = subprocess.run(
            ["cellsync", "search", "a", form, *SERIES], stdout=out, stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert done.returncode == 3 and b"cannot write" in done.stderr
    assert [each.first_seen_s for each in cellsync.read_log("log")] == [0, 0.08]
    assert form != "--geojson" or len(json.loads(Path("log").read_text())["features"]) == 2


def test_gdal_opens_the_geojson():
    write_faded()
    Path("a.gpx").write_text(TRACK)
    words = ["cellsync", "search", "a", "--gps", "a.gpx", "--geojson", *SERIES]
    with open("a.geojson", "w") as out:
        subprocess.run(words, stdout=out, check=True)
    text = Path("a.geojson").read_text()
    assert text == run(*words[1:]).stdout == cellsync.geojson(cellsync.read_log("a.geojson"))
    shown = subprocess.run(["ogrinfo", "-al", "a.geojson"], capture_output=True, text=True)
    assert shown.stderr == ""
    for line in ("Feature Count: 3", "POINT (13.00188 52.00094)", "id (Integer) = 301",
                 "utc (DateTime) = 2024/05/01 23:59:59.940+00", "power_dbfs (Real)"):
        assert line in shown.stdout
    nothing = run("search", "a", "--neighbours", "5", "--geojson", *NARROW)
    assert json.loads(nothing.stdout) == {"type": "FeatureCollection", "features": []}


@pytest.mark.parametrize("known, change, told", [
    ([row()], None, []),
    ([row(mcc="001", mnc="01", area_code=7, cell_identity=9)], None, []),
    ([], "new", []),
    ([row(mcc="262", mnc="01")], "changed", ["changed"]),
    ([row(area_code=8)], "changed", ["changed"]),
    ([row(cell_identity=10)], "changed", ["changed"]),
    ([row(cell_identity=10), row(cell_identity=9)], None, ["not heard"]),
    ([row(id=5), row(id=5)], "new", ["not heard"]),
    ([row(frequency_hz=816e6, channel=6400), row(standard="wcdma")], "new", []),
    ([{"standard": "LTE", "id": 301}, {"standard": "lte", "id": 7, "channel": 6300}], None,
     ["not heard"]),
])
def test_known_cells(known, change, told):
    scene = {"cells": [{"standard": "lte", "id": 301, "area_code": 7, "cell_identity": 9}]}
    searcher = cellsync.Searcher(RATE, CENTER, standard="lte", max_offset_hz=20e3,
                                 known=write_log("known", *known))
    searcher.push(cellsync.generate({**scene, "noise_dbfs": -35}, RATE, 0.06))
    searcher.flush()
    assert [(each.cell_identity, each.get("change")) for each in searcher.cells()] == [(9, change)]
    assert [line.split(":")[0] for line in searcher.notes()] == told


def test_the_command_names_what_was_not_heard():
    write_faded()
    done = run("search", "a", "--known", write_log("known", row(id=5)), "--csv", *SERIES)
    assert done.stderr == "cellsync: not heard: LTE 5 at 806 MHz\n"
    assert done.stdout.count(",new") == 3


@pytest.mark.parametrize("words, cause", [
    (["--series", "0"], "--series"), (["--series", "1", "--follow"], "not both"),
    (["--utc", "01/05/2024"], "2024-05-01T"), (["--gps", "gpsd:x"], "port"),
    (["--gps", "91,0"], "latitude"), (["--gps", "absent.gpx"], "absent.gpx"),
    (["--known", "absent"], "absent")])
def test_bad_flags_are_named(words, cause):
    write_sigmf()
    assert_refused(run("search", "a", *words), cause)


def test_the_picture_knows_the_best_cell_of_each_interval():
    rows = [cellsync.Cell(row(id=cell, first_seen_s=time, last_seen_s=time + 1, power_dbfs=level))
            for cell, levels in ((1, [-20, -25, -30]), (2, [-35, -28, -22]))
            for time, level in enumerate(levels)]
    assert [(trace.label(), [point.is_best for point in trace.points])
            for trace in survey.traces_of(rows)] == [
        ("lte 1, 806 MHz", [True, True, False]), ("lte 2, 806 MHz", [False, False, True])]


def test_a_log_is_drawn_from_a_pipe():
    write_log("log", *(row(first_seen_s=time, last_seen_s=time + 1, latitude=52 + time / 1e3,
                           longitude=13) for time in range(3)))
    with open("log") as log:
        subprocess.run(["cellsync-plot", "-", "-o", "a.svg"], stdin=log, check=True)
    for text in ("1 cell", "lte 301, 806 MHz", "Best cell"):
        assert text in Path("a.svg").read_text()
