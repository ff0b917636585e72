# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV files, raw files and pipes, as people have them."""

import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import termios
import wave
from pathlib import Path

import numpy as np
import pytest
from gnuradio import cellsync

import recordings
from file_kinds import (CENTER, FACTS, NARROW, RATE, assert_reads, assert_same_samples, auxi,
                        cell_scanner_header, chunk, encoded, scene_samples, wav)
from support import assert_refused, run


@pytest.mark.parametrize("rf64", [False, True])
@pytest.mark.parametrize("datatype", ["cu8", "ci16", "ci24", "ci32", "cf32"])
def test_wav_of_every_width_with_the_centre_in_its_auxi_chunk(datatype, rf64):
    Path("a_900MHz.WAV").write_bytes(wav(datatype, auxi(), rf64, after=chunk(b"LIST", b"INFO")))
    assert_same_samples("a_900MHz.WAV")
    assert_reads("a_900MHz.WAV")


def test_wav_from_pythons_own_writer_with_flags_that_override_it():
    with wave.open("a_900MHz.wav", "wb") as out:
        out.setparams((2, 2, 48000, 0, "NONE", ""))
        out.writeframes(encoded("ci16"))
    assert_reads("a_900MHz.wav", *FACTS)


def test_wav_with_the_centre_in_xml():
    xml = f'<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="{CENTER}"/>'
    Path("a.wav").write_bytes(wav(extra=chunk(b"auxi", xml.encode("utf-16-le"))))
    assert_reads("a.wav")


@pytest.mark.parametrize("rf64", [False, True])
@pytest.mark.parametrize("length", [0, 4000, 2 ** 32 - 1])
def test_wav_with_a_wrong_length_is_read_to_its_end(length, rf64):
    Path("a.wav").write_bytes(wav(extra=auxi(), rf64=rf64, length=length))
    assert_same_samples("a.wav")
    assert_reads("-", input=Path("a.wav").read_bytes())


@pytest.mark.parametrize("name, rate, center", [
    ("SDRSharp_20240501_120000Z_806000000Hz_IQ.cu8", None, 806e6),
    ("SDRSharp_20140501_120000Z_806000kHz_IQ.cu8", None, 806e6),
    ("baseband_1815300000Hz_12-00-00_01-05-2024.cu8", None, 1815.3e6),
    ("HDSDR_20240501_120000Z_806000kHz_RF.cu8", None, 806e6),
    ("gqrx_20240501_120000_806000000_1920000_fc.raw", 1.92e6, 806e6),
    ("Copy of gqrx_20240501_120000_2140000000_8000000_fc (2).raw", 8e6, 2140e6),
    ("g001_433.92M_250k.cu8", 250e3, 433.92e6),
    ("G001_1815.3M_2400K.CS16", 2.4e6, 1815.3e6),
    ("roof-2.14GHz-7.68Msps.cf32", 7.68e6, 2.14e9),
    ("f1815.3_s19.2_bw20_0.08s.ci8", 19.2e6, 1815.3e6),
    ("RTL-SDR-20240501_120000-806MHz-2_048MSps-2_048MHz.complex", 2.048e6, 806e6),
    ("HackRF-20240501_120000-433_92MHz-19_2MSps-20MHz.complex16s", 19.2e6, 433.92e6),
    ("USRP-20240501_120000-2_14GHz-500KSps.complex", 500e3, 2.14e9),
    ("roof_2_048Msps.cu8", 2.048e6, None),
    ("take_2_806MHz_8Msps.cu8", 8e6, 806e6),
    ("sigdigger_20240501_120000Z_2560000_806000000_float32_iq.raw", 2.56e6, 806e6),
    ("sigdigger_2560000_806000000_float32_iq.raw", 2.56e6, 806e6),
    ("name-f1.815300e+09-s1.920000e+07-t20240501120000.cfile", 19.2e6, 1815.3e6),
    ("f806_s1.92", 1.92e6, 806e6),
    ("lte_122.88M.cf32", None, None),
    ("lte_20MHz_30.72Msps.cf32", 30.72e6, None),
    ("791MHz-821MHz.cu8", None, None),
    ("433,92M_1,5Msps.cu8", None, None),
    ("806MHz_1920k/a.cu8", None, None),
])
def test_what_a_name_says(name, rate, center):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(bytes(64))
    assert cellsync.Recording(name, 5e6, format="cu8").center_hz == center
    if rate:
        assert cellsync.Recording(name, format="cu8").sample_rate == rate
    else:
        assert_refused(run("search", name), "--rate")


def test_what_is_assumed_is_said_and_flags_override_it():
    name = "gqrx_20240501_120000_806000000_1920000_fc.raw"
    Path(name).write_bytes(encoded("cf32"))
    assert_reads(name)
    assert "assuming cf32, 1.92 MS/s, centre 806 MHz" in run("search", name, *NARROW).stderr
    Path("g1_433.92M_250k.cu8").write_bytes(encoded("ci16"))
    assert_reads("g1_433.92M_250k.cu8", "--format", "ci16", *FACTS)


@pytest.mark.parametrize("extension, datatype", [
    ("cu8", "cu8"), ("CS8", "ci8"), ("ci8", "ci8"), ("Cs16", "ci16"), ("ci16", "ci16"),
    ("SC16", "ci16"), ("cf32", "cf32"), ("FC32", "cf32"), ("cFile", "cf32"),
    ("complex", "cf32"), ("complex16u", "cu8"), ("complex16s", "ci8"), ("complex32u", "cu16"),
    ("complex32s", "ci16"), ("C8", "ci8"), ("sc8q7", "ci8")])
def test_raw_by_extension(extension, datatype):
    Path(f"a.{extension}").write_bytes(encoded(datatype))
    assert_reads(f"a.{extension}", *FACTS)


@pytest.mark.parametrize("datatype", ["cu8", "ci8"])
def test_cell_scanner_header(datatype):
    Path("a.bin").write_bytes(cell_scanner_header() + encoded(datatype))
    assert_reads("a.bin")


@pytest.mark.parametrize("true", ["cu8", "ci8", "ci16", "ci16_be", "cf32"])
def test_bytes_that_contradict_the_format_are_told(true):
    Path("a.bin").write_bytes(encoded(true))
    for stated in ("cu8", "ci8", "ci16", "cf32"):
        notes = cellsync.Recording("a.bin", RATE, format=stated).notes
        assert [note.split()[-1] for note in notes] == ([] if stated == true else [true]), stated
    assert_refused(run("search", "a.bin", *FACTS), f"--format {true},")


@pytest.mark.parametrize("true", ["cf64", "cf32_be", "cu16", "ci32", "cf32"])
def test_advice_on_the_format_works_when_followed(true):
    Path("a.bin").write_bytes(encoded(true))
    assert_refused(run("search", "a.bin", *FACTS), f"--format {true},")
    for stated in ("cf32", "cf64", true):
        notes = cellsync.Recording("a.bin", RATE, format=stated).notes
        assert [note.split()[-1] for note in notes] == ([] if stated == true else [true]), stated


def test_bladerf_has_twelve_bits_in_sixteen():
    Path("a.sc16q11").write_bytes(encoded("ci16", scene_samples() / 16))
    assert_reads("a.sc16q11", *FACTS)


@pytest.mark.parametrize("gain", [0.1, 1, 4, 30])
def test_signed_and_unsigned_bytes_are_told_apart_from_faint_to_clipped(gain):
    parts = np.clip(gain * scene_samples().view(np.float32), -0.995, 0.995)
    for true, other in (("cu8", "ci8"), ("ci8", "cu8")):
        Path("a.bin").write_bytes(encoded(true, parts))
        assert cellsync.Recording("a.bin", RATE, format=true).notes == []
        assert cellsync.Recording("a.bin", RATE, format=other).notes[0].endswith(true)


def test_no_real_recording_is_said_to_contradict_its_format():
    for each in recordings.manifest():
        found = cellsync.Recording(recordings.FOLDER / each["file"], each["rate"],
                                   format=each["format"])
        assert not [note for note in found.notes if "look like" in note], each["file"]


def test_a_pipe_gives_what_its_file_does():
    Path("a.cs16").write_bytes(encoded("ci16", scene_samples(seconds=0.12)))
    words = ("--format", "ci16", "--start", "0.03", "--duration", "0.07", "--json", *FACTS, *NARROW)
    piped = run("search", "-", *words, input=Path("a.cs16").read_bytes())
    assert piped.stdout.decode() == run("search", "a.cs16", *words).stdout != ""


def test_a_pipe_shows_cells_as_it_goes_and_keeps_them_on_ctrl_c():
    words = ["cellsync", "search", "-", "--format", "cu8", *map(str, FACTS), *NARROW]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(words, **pipes) as running:
        running.stdin.write(encoded("cu8", scene_samples(seconds=0.12)) + b"\x80")
        running.stdin.flush()
        assert select.select([running.stderr], [], [], 60)[0]
        assert b"found LTE 301" in running.stderr.readline()
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == 0
        assert running.stdout.read().split(b"\n")[1].split()[:2] == [b"lte", b"301"]


def test_a_long_search_shows_a_bar_on_a_terminal():
    with open("a.cu8", "wb") as out:
        out.truncate(1 << 40)
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen(["cellsync", "search", "a.cu8", "--rate", "2M", *NARROW],
                          stderr=theirs) as running:
        shown = os.read(ours, 1000) if select.select([ours], [], [], 60)[0] else b""
        running.terminate()
    os.close(ours)
    os.close(theirs)
    assert b"0 %" in shown and b"left: [" + 20 * b"." + b"] " in shown and b" a.cu8" in shown
