# SPDX-License-Identifier: GPL-3.0-or-later
"""Bad input gets one line, failures are told, and nothing is lost."""

import csv
import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

from file_kinds import (FACTS, NARROW, assert_reads, encoded, metadata, wav, write_sigmf)
from support import assert_refused, run, search_command

SCENE = ('{"cells": [{"standard": "lte", "id": 1}]}', "--rate", "1.92M", "--duration", "0.05")
HEAD = json.dumps(metadata())[:-1].encode()


def limited(which, amount):
    return {"preexec_fn": lambda: resource.setrlimit(which, (amount, amount))}


LITTLE_MEMORY = limited(resource.RLIMIT_DATA, 100 << 20)


@pytest.mark.parametrize("name, make, cause", [
    ("a.cu8", lambda: b"", "empty"),
    ("a.cf32", lambda: b"1234567", "no samples"),
    ("a.cu8.gz", lambda: b"\x1f\x8b\x08", "unpack"),
    ("a.wav", lambda: wav(channels=1), "2 channels"),
    ("a.wav", lambda: wav()[:30], "not a valid WAV"),
    ("a.wav", lambda: b"text", "--format"),
    ("a.sigmf", lambda: encoded("cu8"), "not a tar archive"),
    ("a.sigmf-meta", lambda: HEAD + b"}", "a.sigmf-data"),
    ("a.sigmf-meta", lambda: encoded("cu8"), "not valid JSON"),
    ("a.sigmf-meta", lambda: b" " * (17 << 20), "16 MiB"),
    ("a.sigmf-meta", lambda: b"[" * (1 << 20), "32 levels"),
    ("a.sigmf-meta", lambda: b'{"annotations":' + b"[" * (1 << 20), "32 levels"),
    ("a.sigmf-meta", lambda: b"[" + b"{}," * (5 << 20), "250000 values"),
    ("a.sigmf-meta", lambda: json.dumps(dict.fromkeys(range(2000))).encode(), "1000 keys"),
])
def test_a_bad_file_is_refused_in_little_memory(name, make, cause):
    Path(name).write_bytes(make())
    assert_refused(run("search", name, "--rate", "2M", **LITTLE_MEMORY), cause)


def test_many_annotations_need_little_memory():
    meta = metadata()
    meta["annotations"] = [{"core:sample_start": index} for index in range(300000)]
    write_sigmf(meta=meta)
    assert_reads("a", "--threads", "1", **LITTLE_MEMORY)


@pytest.mark.parametrize("words, cause", [
    (["--rate", "1e30"], "--rate"), (["--rate", "nan"], "--rate"), (["--rate", "2,4M"], "2,4M"),
    (["--center", "1e308G"], "--center"), (["--max-offset", "inf"], "--max-offset"),
    (["--start", "1"], "past its end"), (["--duration", "0"], "--duration"),
    (["--annotate", "absent/b"], "absent"), (["a", "--annotate", "b"], "one recording"),
    (["a", "--standard", "tetra"], "tetra"),
])
def test_a_flag_out_of_its_limits_is_named(words, cause):
    write_sigmf()
    assert_refused(run("search", "a", *words), cause)


@pytest.mark.parametrize("make, cause", [
    (lambda: b" " * (2 << 20), "1 MiB"),
    (lambda: json.dumps({"cells": [{"standard": "lte", "id": 1}] * 257}).encode(), "256"),
    (lambda: b'{"niose_dbfs": -20}', "did you mean 'noise_dbfs'"),
    (lambda: b'{"colour": 1}', "the keys are clock_ppm"),
    (lambda: b'{\n"noise_dbfs": -20\n"cells": []}', "line 3"),
])
def test_a_bad_scene_file_is_named(make, cause):
    Path("scene.json").write_bytes(make())
    assert_refused(run("generate", "scene.json", *SCENE[1:], "-o", "a"), "scene.json", cause)


def test_a_scene_as_typed_on_windows_gives_the_same_samples():
    typed = '// "mine",]\r\n{"cells": [{"standard": "LTE", "id": "1", /* , */ },],}\r\n'
    Path("scene.json").write_bytes(typed.encode("utf-16"))
    assert run("generate", "scene.json", *SCENE[1:], "-o", "-", text=False).stdout \
        == run("generate", *SCENE, "-o", "-", text=False).stdout != b""


def test_one_bad_file_does_not_lose_the_others():
    write_sigmf("first")
    write_sigmf("last")
    Path("bad.sigmf-meta").write_text("{")
    done = run("search", "first", "bad", "absent.cu8", "last", *NARROW)
    assert done.returncode == 2
    assert [line.split()[0] for line in done.stdout.splitlines()] == ["file", "first", "last"]
    assert [line.split("'")[1] for line in done.stderr.splitlines()] == ["bad", "absent.cu8"]


@pytest.mark.parametrize("name, in_csv", [
    ("=1+1", "./=1+1"), (" @SUM(A1)", "./ @SUM(A1)"), ("-x", "./-x"), ("0012", "./0012"),
    ("2024-05-01", "./2024-05-01"), ('a,"b";c', 'a,"b";c'), ("Zürich 北京", "Zürich 北京"),
    ("a\n\x1b[2J\x9b\u202e", r"a\x0a\x1b[2J\xc2\x9b\xe2\x80\xae"), ("caf\udce9", r"caf\xe9")])
def test_file_names_stay_text(name, in_csv):
    Path(name).write_bytes(encoded("cu8"))
    words = ("--format", "cu8", "--with-file", "--verbose", *FACTS, *NARROW, "--", name)
    assert search_command(*words)[0]["file"] == name.replace("\udce9", "\ufffd")
    outputs = [run("search", *form, *words) for form in (["--csv"], ["--json"], [])]
    assert [row["file"] for row in csv.DictReader(outputs[0].stdout.splitlines())] == [in_csv]
    for done in outputs:
        assert (done.stdout + done.stderr).replace("\n", "").isprintable()


def assert_failed(done, cause):
    assert (done.returncode, len(done.stderr.splitlines())) == (3, 1)
    assert cause in done.stderr


@pytest.mark.parametrize("words", [("search", "a", *NARROW), ("generate", *SCENE, "-o", "-")])
def test_a_full_disk_and_a_closed_pipe_are_told(words):
    write_sigmf()
    unread, pipe = os.pipe()
    os.close(unread)
    with open("/dev/full", "w") as full, open(pipe, "w") as closed:
        for out, cause in ((full, "No space left"), (closed, "Broken pipe")):
            assert_failed(subprocess.run(["cellsync", *words], stdout=out, text=True,
                                         stderr=subprocess.PIPE), cause)


def test_a_failed_write_loses_neither_the_old_file_nor_the_cells():
    assert_failed(run("generate", *SCENE, "-o", "b", **limited(resource.RLIMIT_FSIZE, 9000)),
                  "b.sigmf-data")
    write_sigmf()
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = run("search", "a", "--annotate", "a", "--force", *NARROW,
               **limited(resource.RLIMIT_FSIZE, 100))
    assert_failed(done, "a.sigmf-meta")
    assert " 301 " in done.stdout
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("home", [{}, {"HOME": "/dev/null/home"}], ids=["unset", "unwritable"])
def test_home_is_not_needed(home):
    write_sigmf()
    environment = {"PATH": os.environ["PATH"], **home}
    assert_reads("a", env=environment)
    if home:  # without HOME, Matplotlib would write to the user's real one
        subprocess.run(["cellsync-plot", "a", *NARROW], env=environment, check=True)
        assert Path("a.png").exists()
