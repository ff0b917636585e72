# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF as people have it, and --annotate."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync

from file_kinds import (CENTER, FACTS, NARROW, RATE, assert_reads, encoded, metadata,
                        scene_samples, wav, write_sigmf)
from support import assert_refused, ids, run, search_command

DATATYPES = ["ci8", "cu8"] + [f"c{kind}_{order}" for order in ("le", "be")
                              for kind in ("i16", "u16", "i32", "u32", "f32", "f64")]


def archive(path, *names, style=tarfile.PAX_FORMAT, folder="set"):
    with tarfile.open(path, "w", format=style) as out:
        for name in names:
            for suffix in (".sigmf-data", ".sigmf-meta"):
                out.add(name + suffix, f"{folder}/{name}{suffix}")
                out.add(name + ".sigmf-meta", f"{folder}/._{name}{suffix}")


def write_two_captures():
    first, second = scene_samples(301), scene_samples(77)
    captures = [{"core:sample_start": 0, "core:frequency": CENTER, "core:header_bytes": 7},
                {"core:sample_start": len(first), "core:frequency": 816e6, "core:header_bytes": 3}]
    write_sigmf(meta=metadata(captures=captures, trailing_bytes=4001),
                data=b"header!" + encoded("ci16", first) + b"hdr" + encoded("ci16", second)
                + bytes(4001))


@pytest.mark.parametrize("datatype", DATATYPES)
def test_every_complex_datatype(datatype):
    write_sigmf(meta=metadata(datatype))
    assert np.abs(cellsync.Recording("a").read() - scene_samples()).max() < (
        0.006 if "8" in datatype else 3e-5)
    assert run("search", "a", *NARROW).stderr == ""
    assert_reads("a")


@pytest.mark.parametrize("names", [["a"], ["a.sigmf-meta"], ["a.sigmf-data"],
                                   ["a.sigmf-data", "a.sigmf-meta"]], ids=" ".join)
def test_either_name_or_both(names):
    write_sigmf()
    assert_reads(*names)


def test_names_in_upper_case_and_data_without_metadata():
    write_sigmf()
    Path("a.sigmf-meta").rename("B.SIGMF-META")
    assert_reads("a.sigmf-data", "--format", "ci16", *FACTS)
    Path("a.sigmf-data").rename("B.SIGMF-DATA")
    assert_reads("B.SIGMF-DATA")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_metadata_from_windows_with_unknown_keys(encoding):
    meta = metadata(description="Zürich")
    meta["global"]["antenna:gain"] = {"odd": [None]}
    write_sigmf()
    text = json.dumps({**meta, "more": 1}, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    Path("a.sigmf-meta").write_bytes(text.encode(encoding))
    assert_reads("a")


@pytest.mark.parametrize("style", [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_archives_of_one_recording_and_of_several(style):
    folder = "long" * 24
    write_sigmf("one")
    write_sigmf("two", data=encoded("ci16", scene_samples(77)))
    archive("single.sigmf", "one", style=style, folder=folder)
    assert_reads("single.sigmf")
    archive("both.sigmf", "one", "two", style=style, folder=folder)
    cells = search_command("both.sigmf", *NARROW)
    assert [(cell["file"], cell["id"]) for cell in cells] == [
        (f"both.sigmf/{folder}/one", 301), (f"both.sigmf/{folder}/two", 77)]
    assert_reads(cells[0]["file"])


def test_captures_have_their_own_frequencies_and_header_bytes():
    write_two_captures()
    size = len(scene_samples())
    found = {cell["id"]: (cell["channel"], round(cell["frame_start"]), cell["last_seen_s"])
             for cell in search_command("a", *NARROW)}
    assert found == {301: (6300, 1000, 0.06), 77: (6400, size + 1000, 0.12)}
    assert [(cell["id"], cell["channel"]) for cell in
            search_command("a", "--start", "0.06", "--center", "796M", *NARROW)] == [(77, 6300)]

    recording = cellsync.Recording("a")
    assert recording.size == 2 * size
    assert [(recording.center_hz, len(recording.read())) for _ in range(3)] == [
        (806e6, size), (816e6, size), (816e6, 0)]


@pytest.mark.parametrize("lost, pieces", [(0, 1), (500, 116)])
def test_short_captures_are_one_stream_unless_samples_were_lost(lost, pieces):
    starts = range(0, len(scene_samples()), 1000)
    captures = [{"core:sample_start": 50 + start, "core:frequency": CENTER, "core:header_bytes": 5,
                 "core:global_index": start // 1000 * (1000 + lost)} for start in starts]
    write_sigmf(meta=metadata(captures=captures, offset=50), data=b"".join(
        b"vita!" + encoded("ci16", scene_samples()[start:start + 1000]) for start in starts))
    recording = cellsync.Recording("a")
    read = list(iter(lambda: recording.read().tolist(), []))
    assert len(read) == pieces
    assert np.abs(np.concatenate(read) - scene_samples()).max() < 3e-5


def test_each_channel_is_searched_or_the_one_chosen():
    both = np.stack([scene_samples(77), scene_samples()], axis=1).ravel()
    write_sigmf(meta=metadata(num_channels=2), data=encoded("ci16", both))
    assert [(cell["file"], cell["id"]) for cell in search_command("a", *NARROW)] == [
        ("a#0", 77), ("a#1", 301)]
    assert_reads("a", "--channel", 1, "--annotate", "b")
    assert_reads("b.sigmf-meta#1")


@pytest.mark.parametrize("streams", [[{"name": "x", "hash": "0"}, {"name": "y", "hash": "0"}],
                                     [["x", "0"], ["y.sigmf-meta", "0"]]], ids=["1.2", "1.0"])
def test_a_collection(streams):
    Path("set").mkdir()
    write_sigmf("set/x")
    write_sigmf("set/y", data=encoded("ci16", scene_samples(77)))
    Path("set/a.sigmf-collection").write_text(json.dumps({"collection": {"core:streams": streams}}))
    assert [(cell["file"], cell["id"]) for cell in
            search_command("set/a.sigmf-collection", *NARROW)] == [("set/x", 301), ("set/y", 77)]


def test_what_sdrangel_writes():
    size = len(scene_samples())
    faster = cellsync.generate({"cells": [{"standard": "lte", "id": 77}]}, 2 * RATE, 0.06)
    meta = metadata("ci32_le", dataset="", num_channels=0, captures=[
        {"core:sample_start": start, "core:global_index": 0, "core:frequency": CENTER,
         "core:datetime": "", "sdrangel:sample_rate": rate, "sdrangel:tsms": 1714564800000 + ms}
        for start, rate, ms in ((0, RATE, 0), (size, 2 * RATE, 5000))])
    meta["global"]["sdrangel:rx_bits"] = 24
    write_sigmf(meta=meta, data=encoded("ci32", np.concatenate([scene_samples(), faster]) / 256))
    assert sorted((cell["id"], round(cell["power_dbfs"]), cell["last_seen_s"], cell["utc"][17:])
                  for cell in search_command("a", *NARROW)) == [
        (77, -20, 0.12, "05.030Z"), (301, -20, 0.06, "00.030Z")]


@pytest.mark.parametrize("meta, flags", [
    (metadata(captures={"core:sample_start": 0, "core:frequency": CENTER}), ()),
    (metadata(captures=[{"core:frequency": CENTER, "core:datetime": "Wednesday"}],
              geolocation="here"), ()),
    (metadata(captures=[{"core:frequency": -1}]), ("--center", CENTER)),
    (metadata("complex shorts", sample_rate="fast"), ("--format", "ci16", "--rate", RATE)),
    ({"samples": []}, ("--format", "ci16", *FACTS))])
def test_loose_metadata_and_flags_that_override_it(meta, flags):
    write_sigmf(meta=meta, data=encoded("ci16"))
    assert_reads("a", *flags, "--annotate", "b")
    assert_reads("b")


def test_a_negative_frequency_is_none():
    write_sigmf(meta=metadata(captures=[{"core:frequency": -806e6}]))
    assert "--center" in cellsync.Recording("a").notes[0]
    assert [(cell["id"], cell.get("channel")) for cell in search_command("a", *NARROW)] == [
        (301, None)]


def breaks_found(leads_s, decimals=6, length=RATE // 100):
    """Before which captures, given how far the time of each runs ahead of its samples."""
    def stamp(seconds):
        time = np.datetime64("2024-05-01T23:59:59.950") + np.timedelta64(round(seconds * 1e9), "ns")
        return str(time)[:20 + decimals].rstrip(".") + "Z"
    captures = [{"core:sample_start": index * length,
                 "core:datetime": stamp(index * length / RATE + lead)}
                for index, lead in enumerate(leads_s)]
    write_sigmf(meta=metadata("ci8", captures), data=bytes(2 * length * len(captures)))
    recording = cellsync.Recording("a")
    return list(np.cumsum(list(iter(lambda: len(recording.read()), 0)))[:-1] // length)


@pytest.mark.parametrize("decimals", [9, 6, 3, 0])
@pytest.mark.parametrize("jitter_s", [0, 2e-5, 5e-4, 5e-3])
def test_jitter_and_rounding_of_the_times_are_no_gap(jitter_s, decimals):
    for seed in range(5):
        leads_s = np.random.default_rng(seed).uniform(-jitter_s, jitter_s, 30)
        assert breaks_found(leads_s + 1e-6 * np.arange(30), decimals) == []


@pytest.mark.parametrize("leads_s, decimals, breaks", [
    ([0, 0.005], 6, [1]),
    ([0, 0.0005], 6, []),
    ([0, 0, 0, 1e-4, 1e-4, 1e-4], 6, [3]),
    (np.arange(6) * 3e-4, 6, [1, 2, 3, 4, 5]),
    ([0, 0, 0.05, 0, 0, 0.02, 0.02], 6, [5]),
    ([0, 0.001, -0.001, 0.0005, 0.031, 0.029, 0.03], 3, [4]),
    (np.arange(4) * 0.99, 0, [1, 2, 3]),
    ([0, 0, -3600, -3600], 6, [2]),
    (np.arange(4) * -0.01, 6, []),
], ids=["gap", "doubtful", "small", "snapshots", "one late", "jitter too", "each second",
        "set back", "all alike"])
def test_gaps_that_show_only_in_the_times(leads_s, decimals, breaks):
    assert breaks_found(leads_s, decimals) == breaks


def test_snapshots_keep_their_level_and_get_no_wrong_channel():
    samples = scene_samples(seconds=0.3)
    starts = np.cumsum(np.random.default_rng(1).integers(29000, 70000, 8))
    captures = [{"core:sample_start": 19200 * index, "core:frequency": CENTER,
                 "core:datetime": f"2024-05-01T12:00:{start / RATE:09.6f}Z"}
                for index, start in enumerate(starts)]
    write_sigmf(meta=metadata(captures=captures), data=encoded(
        "ci16", np.concatenate([samples[start:start + 19200] for start in starts])))
    cell, = search_command("a", *NARROW)
    assert (cell["id"], round(cell["power_dbfs"]), cell.get("channel", 6300)) == (301, -20, 6300)


@pytest.mark.parametrize("meta, cause", [
    (metadata("rf32_le"), "is real"),
    (metadata("cf16_le"), "cf16_le"),
    (metadata(num_channels=65), "num_channels"),
    (metadata(sample_rate=0), "sample rate"),
    (metadata(sample_rate=[1]), "core:sample_rate"),
    (metadata(trailing_bytes=1e9), "no samples"),
    (metadata(captures=[{"core:header_bytes": -1}]), "core:header_bytes"),
    (metadata(captures=[{"core:sample_start": 1e300}]), "core:sample_start"),
    (metadata(captures=[{"core:sample_start": 9}, {"core:sample_start": 8}]), "capture 2"),
    (metadata(captures=[{"core:frequency": "high"}]), "core:frequency"),
    ({"captures": []}, "not SigMF"),
])
def test_wrong_metadata_is_named(meta, cause):
    write_sigmf(meta=meta, data=bytes(4000))
    assert_refused(run("search", "a"), "'a'", cause)


def test_annotations_keep_the_metadata_and_go_to_a_new_file():
    write_two_captures()
    meta = json.loads(Path("a.sigmf-meta").read_text())
    meta["annotations"] = [{"core:sample_start": 5, "core:label": "mine"}]
    meta["global"]["my:key"] = "kept"
    Path("a.sigmf-meta").write_text(json.dumps(meta))
    assert_refused(run("search", "a", "--annotate", "a", *NARROW), "exists")

    cells = search_command("a", "--annotate", "b", *NARROW)
    assert json.loads(Path("a.sigmf-meta").read_text()) == meta
    assert search_command("b", "--annotate", "b", "--force", *NARROW) == cells
    new = json.loads(Path("b.sigmf-meta").read_text())
    assert new["captures"] == meta["captures"]
    assert new["global"].items() >= {**meta["global"], "core:dataset": "a.sigmf-data"}.items()
    assert [each["core:label"] for each in new["annotations"]] == ["LTE 301", "mine", "LTE 77"]
    last = new["annotations"][-1]
    assert (last["core:sample_start"], last["core:sample_count"]) == (0.06 * RATE, 0.06 * RATE)
    assert [last["core:freq_lower_edge"], last["core:freq_upper_edge"]] == pytest.approx(
        [816.002e6 - 700e3, 816.002e6 + 700e3], abs=50)
    assert last["cellsync:channel"] == 6400


@pytest.mark.parametrize("name", ["x_806MHz.wav", "x_806M_1920k.cu8", "x.sigmf"])
def test_any_kind_is_annotated_where_it_lies(name):
    write_sigmf()
    archive("x.sigmf", "a")
    Path("x_806MHz.wav").write_bytes(wav(after=b"LIST\4\0\0\0INFO"))
    Path("x_806M_1920k.cu8").write_bytes(encoded("cu8"))
    Path("notes").mkdir()
    assert ids(search_command(name, "--annotate", "notes/b.sigmf-meta", *NARROW)) == [301]
    assert_reads("notes/b")
    dataset = json.loads(Path("notes/b.sigmf-meta").read_text())["global"].get("core:dataset")
    assert dataset == (None if name.endswith("cu8") else "b.samples")
    assert np.array_equal(cellsync.Recording("notes/b").read(), cellsync.Recording(name).read())
