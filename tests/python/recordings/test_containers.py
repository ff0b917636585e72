# SPDX-License-Identifier: GPL-3.0-or-later
"""The files of GNU Radio, SDRangel, NumPy, MATLAB and spreadsheets, and damaged WAV."""

import struct
import subprocess
import zlib
from datetime import datetime, timezone
from pathlib import Path

import numpy as np
import pmt
import pytest
import scipy.io
from gnuradio import blocks, cellsync, gr

from file_kinds import (CENTER, FACTS, NARROW, RATE, assert_reads, assert_same_samples, auxi,
                        chunk, encoded, scene_samples, wav)
from support import assert_refused, run, search_command, tag

NOON = datetime(2024, 5, 1, 12, tzinfo=timezone.utc)
X = scene_samples()
PAIRS = X.view("f4").reshape(-1, 2)
SHORTS = np.round(PAIRS * 32768).astype("i2")


def record_with_meta_sink(detached, tags=(), shorts=False):
    graph = gr.top_block()
    sink = blocks.file_meta_sink(
        4 if shorts else 8, "a.dat", RATE, 1, blocks.GR_FILE_SHORT if shorts else
        blocks.GR_FILE_FLOAT, True, 50000, pmt.to_pmt({"note": [1, "x", 2j]}), detached)
    graph.connect(blocks.vector_source_s(SHORTS.ravel().tolist(), False, 2, tags) if shorts else
                  blocks.vector_source_c(X.tolist(), False, 1, tags), sink)
    graph.run()
    sink.close()


def rx_time(offset, seconds):
    return tag(offset, "rx_time", pmt.make_tuple(pmt.from_uint64(int(NOON.timestamp())),
                                                 pmt.from_double(seconds)))


@pytest.mark.parametrize("shorts", [False, True])
@pytest.mark.parametrize("detached", [False, True])
def test_gnu_radios_own_meta_sink(detached, shorts):
    record_with_meta_sink(detached, [tag(0, "rx_freq", pmt.from_double(CENTER)), rx_time(0, 0)],
                          shorts)
    assert_same_samples("a.dat")
    assert cellsync.Recording("a.dat").utc == NOON
    assert_reads(*Path().glob("a.dat*"))


def test_a_meta_sink_tells_of_overflows_retunes_and_rates():
    record_with_meta_sink(False, [
        rx_time(0, 0), tag(0, "rx_freq", pmt.from_double(CENTER)), rx_time(19200, 0.5),
        tag(40000, "rx_freq", pmt.from_double(816e6)), tag(70000, "rx_rate", pmt.from_double(4e6))])
    recording = cellsync.Recording("a.dat")
    assert [(recording.center_hz, recording.utc.microsecond // 1000, len(recording.read()))
            for _ in range(4)] == [(806e6, 0, 19200), (806e6, 500, 20800), (816e6, 510, 30000),
                                   (816e6, 526, len(X) - 70000)]


def test_a_meta_sink_that_was_killed_is_read_to_its_end():
    record_with_meta_sink(False)
    data = bytearray(Path("a.dat").read_bytes())
    at = data.rindex(b"\5bytes\x0b") + 7
    data[at:at + 8] = bytes(8)
    Path("a.dat").write_bytes(data)
    assert_same_samples("a.dat")


def sdriq(bits, rate=RATE, crc=0):
    header = struct.pack("<IQQII", rate, CENTER, int(NOON.timestamp()) * 1000, bits, 0)
    values = np.round(PAIRS * 2 ** (bits - 1)).astype("<i2" if bits == 16 else "<i4")
    return header + struct.pack("<I", zlib.crc32(header) ^ crc) + values.tobytes()


@pytest.mark.parametrize("bits", [16, 24])
def test_sdriq_under_any_name_and_with_a_damaged_header(bits):
    Path("a.bin").write_bytes(sdriq(bits))
    assert_reads("a.bin")
    assert cellsync.Recording("a.bin").utc == NOON
    Path("a.sdriq").write_bytes(sdriq(bits, rate=0, crc=1))
    assert_refused(run("search", "a.sdriq"), "--rate")
    assert "CRC" in cellsync.Recording("a.sdriq", RATE).notes[0]
    assert_same_samples("a.sdriq", RATE)


@pytest.mark.parametrize("array", [
    X, X.astype(complex), X.astype(">c16"), X[None], X[:, None], X.reshape(-1, 960), PAIRS,
    PAIRS.ravel(), PAIRS.T, np.ascontiguousarray(PAIRS.T), np.asfortranarray(PAIRS), SHORTS,
    SHORTS.view([("re", "<i2"), ("im", "<i2")])], ids=range(13))
def test_numpy_arrays(array):
    np.save("a.npy", array)
    assert_same_samples("a.npy", RATE)


@pytest.mark.parametrize("variables", [
    {"waveform": X}, {"x": X.astype(complex)[:, None], "note": "text", "sync": X[:127]},
    {"iq": PAIRS}, {"iq": SHORTS.T}, {"I": X.real, "Q": X.imag}, {"s": {"waveform": X, "n": 1}}],
    ids=range(6))
@pytest.mark.parametrize("compressed", [False, True])
def test_matlab_variables(variables, compressed):
    scipy.io.savemat("a.mat", {**variables, "Fs": float(RATE), "info": {"center_freq": 806e6}},
                     do_compression=compressed)
    assert_same_samples("a.mat")
    assert cellsync.Recording("a.mat").center_hz == CENTER


def test_matlab_of_version_4_and_through_a_pipe():
    scipy.io.savemat("a.mat", {"Y": X.astype(complex), "XDelta": 1 / RATE}, format="4")
    assert_reads("a.mat", "--center", CENTER)
    scipy.io.savemat("a.mat", {"Y": X})
    assert_reads("-", *FACTS, input=Path("a.mat").read_bytes())


@pytest.mark.parametrize("version, variables, position", [
    ("4", {"x": X[:400]}, 19),  # the top byte of the length of the name
    ("5", {"s": {"samples": X[:400]}}, 191)])  # and of the length of the fields' names
def test_a_damaged_size_in_a_matlab_file_is_not_believed(version, variables, position):
    scipy.io.savemat("a.mat", variables, format=version)
    damaged = bytearray(Path("a.mat").read_bytes())
    damaged[position] = 0x7f
    Path("a.mat").write_bytes(damaged)
    assert_refused(run("search", "a.mat", *FACTS), "damaged")
    subprocess.run(["time", "-qf%M", "-opeak_kb", "cellsync", "search", "a.mat"],
                   capture_output=True)
    assert int(Path("peak_kb").read_text()) < 200_000


@pytest.mark.parametrize("name, parts, write", [
    ("a.npy", "01", lambda both: np.save("a.npy", both)),
    ("a.npy", "01", lambda both: np.save("a.npy", np.ascontiguousarray(both.T))),
    ("a.mat", ["x.0", "x.1"], lambda both: scipy.io.savemat("a.mat", {"x": both})),
    ("a.mat", "xy", lambda both: scipy.io.savemat("a.mat", dict(zip("xy", both)))),
    ("a.wav", "01", lambda both: Path("a.wav").write_bytes(
        wav(channels=4, data=encoded("ci16", both.T.ravel()))))])
def test_each_channel_is_searched_or_the_one_chosen(name, parts, write):
    write(np.stack([scene_samples(77), X]))
    assert [(cell["file"], cell["id"]) for cell in search_command(name, *FACTS, *NARROW)] == [
        (f"{name}#{parts[0]}", 77), (f"{name}#{parts[1]}", 301)]
    assert_reads(name, "--channel", 1, *FACTS)
    assert_refused(run("search", name, "--channel", 2, *FACTS), f"only {', '.join(parts)}")


def lines(pattern, end="\n", values=X[:2000]):
    return "".join(pattern.format(n=n, i=x.real, q=x.imag, x=complex(x)) + end
                   for n, x in enumerate(values))


@pytest.mark.parametrize("text", [
    lines("{i},{q}"), "\ufeffI,Q\r\n" + lines("{i:e}, {q:+e},", "\r\n"), lines("{i} {q}", "\r"),
    lines("{i};{q}").replace(".", ","), lines("{i}\t{q}").encode("utf-16"),
    ",real,imag\n" + lines("{n},{i},{q}"), "Q (V),I (V),time\n" + lines("{q},{i},{n}"),
    "# by a tool\nXDelta,1e-6\nY\n\n" + lines('"{i}","{q}"') + "\n\n", lines("{i}\n{q}"),
    lines(" {x}"), lines("{i:f}{q:+f}i"), lines("{i:f} + {q:f}i").replace("+ -", "- "),
    lines("{i:f}{q:+f}i", ","), lines("{i}", ",") + "\n" + lines("{q}", ","),
    lines("{i},{q}") + "0.1"], ids=range(15))
def test_text(text):
    Path("a.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    assert cellsync.Recording("a.csv", RATE).read() == pytest.approx(X[:2000], abs=2e-6)


def test_whole_numbers_in_text_get_their_full_scale_from_the_format():
    np.savetxt("a.csv", SHORTS // 16, "%d", ", ")
    assert "--format" in cellsync.Recording("a.csv", RATE).notes[0]
    assert_reads("a.csv", "--format", "sc16q11", *FACTS)


@pytest.mark.parametrize("name, write, cause", [
    ("a.csv", lambda: Path("a.csv").write_text("I,Q\n1,2\n3,x\n5,6\n"), "line 3"),
    ("a.csv", lambda: Path("a.csv").write_text("name,age\nAnn,7\n"), "no line of I and Q"),
    ("a.npy", lambda: np.save("a.npy", np.arange(999)), "complex64"),
    ("a.npy", lambda: np.save("a.npy", np.array([None])), "complex64"),
    ("a.npy", lambda: np.save("a.npy", np.ones((9, 9))), "real"),
    ("a.npy", lambda: Path("a.npy").write_bytes(b"\x93NUMPY\2\0\xff\xff\xff\xff"), "16 KiB"),
    ("a.mat", lambda: scipy.io.savemat("a.mat", {"x": 1}), "no complex vector"),
    ("a.mat", lambda: Path("a.mat").write_bytes(b"MATLAB 7.3".ljust(124) + b"\0\2IM" + bytes(999)),
     "damaged"),
    ("a.mat", lambda: scipy.io.savemat("a.mat", {"x": np.zeros(4 << 20, "c8")},
                                       do_compression=True), "limit")])
def test_what_cannot_be_read_is_named(name, write, cause):
    write()
    assert_refused(run("search", name, *FACTS), name, cause)


def patched(data, at, layout, *values):
    new = struct.pack(layout, *values)
    return data[:at] + new + data[at + len(new):]


@pytest.mark.parametrize("name, data, flags", [
    ("a_1920ksps.wav", patched(wav(extra=auxi()), 24, "<I", 0), ()),
    ("a_1920ksps.wav", patched(wav(extra=auxi()), 24, "<I", 48000), ()),
    ("a.wav", patched(wav(extra=auxi(2 ** 32 - 1)), 24, "<I", 2 ** 32 - 1), FACTS),
    ("a.wav", patched(wav(extra=auxi()), 4, "<I", 0), ()),
    ("a.cu8", wav(extra=b"JUNK\3\0\0\0abc", after=auxi()), ()),
    ("a.wav", wav(channels=1), ("--format", "ci16", *FACTS)),
    ("a.wav", patched(wav(), 20, "<HH", 0, 0), ("--format", "ci16", *FACTS)),
    ("a.wav", patched(wav("ci32", auxi(), data=sdriq(24)[32:]), 34, "<H", 24), ()),
    ("a.wav", patched(wav(extra=auxi(), data=(SHORTS & ~15).tobytes()), 34, "<H", 12), ()),
    ("a_806MHz.wav", b"riff".ljust(40, b"w") + b"fmt ".ljust(16, b"w") + struct.pack("<Q", 40)
     + wav()[20:36] + b"data".ljust(16, b"w") + bytes(8) + encoded("ci16"), ()),
], ids=["no rate", "audio rate", "overflow", "no size", "odd chunks", "mono", "no format",
        "24 in 32", "12 in 16", "wave64"])
def test_wav_headers_that_are_unfinished_or_wrong(name, data, flags):
    Path(name).write_bytes(data)
    assert_reads(name, *flags)


def test_a_wav_header_and_a_name_at_odds():
    Path("a_5800000000Hz.wav").write_bytes(wav(extra=auxi(5800000000 % 2 ** 32)))
    assert cellsync.Recording("a_5800000000Hz.wav").center_hz == 5.8e9
    Path("a_900MHz_2Msps.wav").write_bytes(wav(extra=auxi()))
    recording = cellsync.Recording("a_900MHz_2Msps.wav")
    assert (recording.sample_rate, recording.center_hz, recording.utc) == (RATE, CENTER, NOON)
    assert [note.split("give ")[1] for note in recording.notes[:2]] == [
        "--rate 2000000", "--center 900000000"]
    xml = '<?xml version="1.0"?><Root><Definition CurrentTimeUTC="01-05-2024 12:00:00"/></Root>'
    Path("a.wav").write_bytes(wav(extra=chunk(b"auxi", xml.encode("utf-16-le"))))
    assert cellsync.Recording("a.wav").utc == NOON


def test_portapack_settings_lie_beside_the_samples():
    Path("BBD_0001.C16").write_bytes(encoded("ci16"))
    Path("BBD_0001.TXT").write_text(
        f"sample_rate={RATE}\r\ncenter_frequency={CENTER}\r\nlatitude=52.5\r\nlongitude=13.25\r\n")
    assert_reads("BBD_0001.C16", "BBD_0001.TXT")
    assert cellsync.Recording("BBD_0001.C16").place == (52.5, 13.25)


@pytest.mark.parametrize("name, is_noon", [
    ("SDRSharp_20240501_120000Z_806000000Hz_IQ.cu8", True), ("a 2024-05-01T12_00_00Z.cu8", True),
    ("a_2024-05-01_12-00-00_UTC.cu8", True), ("20240501T140000+0200_x.cu8", True),
    ("2024-05-01T07:00:00.000-05:00.cu8", True), ("a_20240501_120000_806MHz.cu8", False),
    ("RTL-SDR-20240501_120000-1000-x.cu8", False), ("20240501T120000-806MHz.cu8", False),
    ("20241301_120000Z.cu8", False)])
def test_a_name_gives_the_time_only_with_its_zone(name, is_noon):
    Path(name).write_bytes(bytes(64))
    assert cellsync.Recording(name, RATE).utc == (NOON if is_noon else None)
