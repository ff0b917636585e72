# SPDX-License-Identifier: GPL-3.0-or-later
"""--gps: GPX and NMEA as loggers and phones write them, and gpsd."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from gnuradio import cellsync

from file_kinds import FACTS, NARROW, RATE, encoded, scene_samples
from support import run
from survey_files import gga, gpx, rmc, sentence

# The middle of the samples is a quarter of the way from the first fix to the second.
FIRST, SECOND, BETWEEN = (-33.5, -70.25), (-33.504, -70.258), (-33.501, -70.252)
BEFORE, AFTER = "2024-05-01T23:59:59Z", "2024-05-02T00:00:03Z"
GPX = gpx((BEFORE, *FIRST), (AFTER, *SECOND))
RMC = [rmc("235959.00", "010524", *FIRST), rmc("000003.00", "020524", *SECOND)]
GGA = [gga("235959", *FIRST), gga("000003", *SECOND)]


def located(track, utc="2024-05-01T23:59:59.99Z"):
    if isinstance(track, list):
        track = "\r\n".join(track) + "\r\n"
    Path("track").write_bytes(track if isinstance(track, bytes) else track.encode())
    searcher = cellsync.Searcher(RATE, standard="lte", max_offset_hz=20e3, gps="track", utc=utc)
    searcher.push(scene_samples(seconds=0.02))
    searcher.flush()
    cell, = searcher.cells()
    place = (cell.latitude, cell.longitude) if "latitude" in cell else None
    return place and pytest.approx(place, abs=1e-6), " ".join(searcher.notes())


@pytest.mark.parametrize("track", [
    GPX, GPX.encode("utf-16"), "\ufeff" + GPX.replace("\n", "\r"), GPX.replace('"', "'"),
    GPX.replace("<t", "<g:t").replace("</t", "</g:t").replace("gpx", "g:gpx"),
    GPX.replace("<trk>", f"<metadata><time>{AFTER}</time></metadata><wpt lat='1' lon='1'><time>"
                "2024-05-02T00:00:00Z</time></wpt><!-- <trkpt lat='x'> --><trk>"),
    GPX.replace("</time>", "</time><extensions><a:time>7</a:time><b/></extensions>"
                "<desc><![CDATA[<time>x</time>]]></desc>"),
    GPX.replace("trkpt", "wpt"), GPX.replace("-33.", "-33,").replace(" lon=", "\n lon = "),
    gpx(("2024-05-02T05:30:03.000+05:30", *SECOND), (" 2024-05-01T19:59:59-0400\n", *FIRST)),
    GPX.replace("<trkseg>", "<trkseg><trkpt lat='5' lon='5'/>"),
    RMC, GGA, [GGA[0], RMC[0], sentence("GPGSV,1,1,00"), GGA[1], RMC[1]],
    [GGA[0], GGA[1], sentence("GPZDA,000003.00,02,05,2024,00,00")],
    [f"NMEA,{line},1714607999000" for line in RMC], [line[:-3] for line in RMC], "".join(RMC),
    [sentence("GPRMC,000012.0,V,,,,,,,060180,,,N"), "\xb5b\x01", *RMC],
    [rmc("235959", "150904", *FIRST, talker="GN"), rmc("000003", "160904", *SECOND)],
], ids=range(20))
def test_tracks_are_interpolated_across_midnight(track):
    assert located(track) == (BETWEEN, "")


@pytest.mark.parametrize("track, line", [
    (GPX[:GPX.index("</trkseg>")] + "<trkpt la", "line 5: it is cut short"),
    ([RMC[0], RMC[1][:30], RMC[1]], "line 2: the sentence is cut short"),
    ([RMC[0], "", RMC[0].replace("3330", "4440"), RMC[1]], "line 3: the checksum")])
def test_damage_is_named_and_passed_over(track, line):
    place, notes = located(track)
    assert place == BETWEEN and line in notes


@pytest.mark.parametrize("track", [
    gpx(("2024-05-01T23:59:00Z", *FIRST), ("2024-05-01T23:59:50Z", *SECOND)),
    gpx(("2024-05-01T23:50:00Z", *FIRST), ("2024-05-02T00:10:00Z", *SECOND)),
    [RMC[0], rmc("235959.5", "010524", *FIRST, status="V"), RMC[1]],
    [gga("235959", *FIRST, quality=0), gga("000003", *SECOND, quality=0)],
    gpx((BEFORE, 0, 0), (AFTER, 0, 0))], ids=["stale", "hole", "lost", "never", "zeros"])
def test_no_fix_gives_no_place_and_the_search_goes_on(track):
    place, notes = located(track)
    assert place is None and "no fix at 2024-05-02T00:00:00Z" in notes


def test_standing_still_the_date_line_and_no_time():
    assert located(gpx(("2024-05-01T23:50:00Z", *FIRST), (AFTER, *FIRST)))[0] == FIRST
    assert located(gpx((BEFORE, 10, 179.9995), (AFTER, 10, -179.9965)))[0] == (10, -179.9995)
    assert "give --utc" in located(GPX, utc=None)[1]


@pytest.mark.parametrize("track, cause", [
    (GPX.replace("-33.504", "south"), "line 4: lat"), (GPX.replace("-70.25\"", "190\""), "line 3"),
    (GPX.replace(AFTER, "noon"), "line 4: the time"), (GPX.replace("time>", "name>"), "line 3"),
    ("<kml></kml>", "not GPX"), ("lat,lon\n1,2\n", "neither GPX nor NMEA"),
    (["", RMC[0][:-1] + "G"], "line 2: the checksum")])
def test_a_bad_track_names_its_line(track, cause):
    with pytest.raises(ValueError, match=f"'track': .*{cause}"):
        located(track)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextlib.contextmanager
def gpsd(lines):
    """A real gpsd on loopback, to which gpsfake plays the lines over and over."""
    port = free_port()
    Path("drive.nmea").write_text("\r\n".join(lines) + "\r\n")
    with subprocess.Popen(["gpsfake", "-q", "-n", "-c", "0.05", "-P", str(port), "drive.nmea"],
                          env={**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin",
                               "TMPDIR": os.getcwd()}, start_new_session=True) as fake:
        try:
            for _ in range(300):
                with contextlib.suppress(ConnectionError), \
                        socket.create_connection(("127.0.0.1", port), 30) as client:
                    client.sendall(b'?WATCH={"enable":true,"json":true}\n')
                    next(line for line in client.makefile() if '"lat"' in line)
                    break
                time.sleep(0.1)
            yield port, lambda: os.killpg(fake.pid, signal.SIGKILL)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(fake.pid, signal.SIGKILL)


def piped(port):
    return run("search", "-", "--format", "cu8", "--json", "--gps", f"gpsd:{port}", *FACTS,
               *NARROW, input=encoded("cu8"))


@pytest.fixture
def libgps():
    """It is optional, and conda-forge has none."""
    if b"built without" in piped(free_port()).stderr and not os.environ.get("CI"):
        pytest.skip("this was built without libgps")


def test_a_real_gpsd_gives_the_place_until_its_fix_is_stale(libgps):
    lines = [line for second in range(60) for line in (
        gga(f"1200{second:02}", *FIRST), rmc(f"1200{second:02}", "010524", *FIRST))]
    with gpsd(lines) as (port, kill):
        cell = json.loads(piped(port).stdout)
        assert (cell["latitude"], cell["longitude"]) == FIRST and "utc" in cell

        searcher = cellsync.Searcher(RATE, standard="lte", max_offset_hz=20e3, series_s=0.08,
                                     gps=f"gpsd:{port}")
        samples = scene_samples(seconds=0.24)
        searcher.push(samples[:len(samples) // 3])
        kill()
    time.sleep(3.1)
    searcher.push(samples[len(samples) // 3:][:100])
    searcher.push(samples[len(samples) // 3:][100:])
    searcher.flush()
    assert [each.get("latitude") for each in searcher.rows()] == [
        pytest.approx(FIRST[0]), None, None]


def test_without_gpsd_the_search_goes_on(libgps):
    done = piped(free_port())
    assert "latitude" not in json.loads(done.stdout) and b"no gpsd answers" in done.stderr
