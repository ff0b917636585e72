# SPDX-License-Identifier: GPL-3.0-or-later
"""Compressed files and archives, as they are."""

import bz2
import gzip
import io
import lzma
import subprocess
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
from gnuradio import cellsync

from file_kinds import (FACTS, NARROW, RATE, assert_reads, assert_same_samples, auxi, encoded,
                        scene_samples, wav, write_sigmf)
from support import assert_refused, run, search_command

NAME = "g1_806M_1920k.cu8"


def zstd(data):
    """One frame of uncompressed blocks: RFC 8878."""
    blocks = [data[first:first + 65536] for first in range(0, len(data), 65536)]
    return b"\x28\xb5\x2f\xfd\0\x38" + b"".join(
        (len(block) << 3 | (block is blocks[-1])).to_bytes(3, "little") + block for block in blocks)


def pack(path, members):
    if path.endswith(".zip"):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as out:
            for name, data in members.items():
                out.writestr(name, data)
        return
    with tarfile.open(path, "w" if path.endswith(".tar") else "w:bz2" if path.endswith(".coco")
                      else "w:gz") as out:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            out.addfile(entry, io.BytesIO(data))


@pytest.mark.parametrize("suffix, compress", [
    (".gz", gzip.compress), (".xz", lzma.compress), (".bz2", bz2.compress), (".zst", zstd)])
def test_compressed_files_and_pipes(suffix, compress):
    Path(NAME + suffix).write_bytes(compress(encoded("cu8")))
    assert_reads(NAME + suffix)
    assert_reads("-", input=compress(wav(extra=auxi())))


def test_silence_at_the_start_is_no_empty_archive():
    Path("a.cf32.gz").write_bytes(gzip.compress(bytes(80000) + encoded("cf32")))
    assert len(cellsync.Recording("a.cf32.gz", RATE).read()) == 10000 + len(scene_samples())


def test_sigmf_with_compressed_parts():
    write_sigmf()
    data = Path("a.sigmf-data")
    Path("a.sigmf-data.xz").write_bytes(lzma.compress(data.read_bytes()))
    data.unlink()
    for names in (["a"], ["a.sigmf-meta", "a.sigmf-data.xz"]):
        assert_reads(*names)
    assert_refused(run("search", "a", "--annotate", "b"), "compressed")
    subprocess.run(["cellsync-plot", "a", "--most", "0", *NARROW], check=True)


@pytest.mark.parametrize("path", ["a.zip", "a.tar", "a.tgz", "a.sigmf.gz"])
def test_an_archive_is_a_folder(path):
    write_sigmf()
    pack(path, {"./set/" + each.name: each.read_bytes() for each in Path().glob("a.sigmf-*")})
    assert_reads(path)
    pack(path, {"README": b"x" * 2000, "plot.png": bytes(2000), "Zürich/" + NAME: encoded("cu8"),
                "b.wav.gz": gzip.compress(wav(data=encoded("ci16", scene_samples(77))))})
    cells = search_command(path, *NARROW)
    assert [(cell["file"], cell["id"]) for cell in cells] == [
        (f"{path}/Zürich/{NAME}", 301), (f"{path}/b.wav.gz", 77)]
    assert_reads(cells[0]["file"], "--start", "0")
    with pytest.raises(ValueError, match="several recordings"):
        cellsync.Recording(path)


def test_the_archives_of_urh_and_numpy_and_one_within_another():
    pack("a-806MHz-1_92MSps.coco", {"tmp/x8k2": encoded("cf32")})
    assert_reads("a-806MHz-1_92MSps.coco")
    np.savez_compressed("a.npz", samples=scene_samples(), gain=30)
    assert_same_samples("a.npz", RATE)
    scipy.io.savemat("a.mat", {"x": scene_samples(), "fs": float(RATE)})
    pack("inner.tgz", {"a.mat": Path("a.mat").read_bytes()})
    pack("a.zip", {"inner.tgz": Path("inner.tgz").read_bytes()})
    assert_same_samples("a.zip")


def test_a_file_that_is_cut_short_keeps_its_cells():
    Path("a.cu8.gz").write_bytes(gzip.compress(encoded("cu8", scene_samples(seconds=0.2)))[:-9999])
    done = run("search", "a.cu8.gz", *FACTS, *NARROW)
    assert done.returncode == 3 and " 301 " in done.stdout and "cut short" in done.stderr


@pytest.mark.parametrize("name, write, cause", [
    ("a.cu8.gz", lambda: Path("a.cu8.gz").write_bytes(400 * gzip.compress(bytes(1 << 22))),
     "100 times"),
    ("a.zip", lambda: pack("a.zip", {"a.cu8": bytes(40 << 20)}), "100 times"),
    ("a.zip", lambda: pack("a.zip", dict.fromkeys(map(str, range(10001)), b"")), "10000 entries"),
    ("a.zip", lambda: pack("a.zip", {"README.md": b"x"}), "no recording"),
    ("a.zip", lambda: Path("a.zip").write_bytes(b"PK\3\4" + bytes(9)), "cannot unpack"),
    ("a.cu8.xz", lambda: Path("a.cu8.xz").write_bytes(lzma.compress(b"x")[:8] + bytes(99)),
     "cannot unpack")])
def test_limits_and_damage_are_named(name, write, cause):
    write()
    assert_refused(run("search", name, *FACTS), name, cause)


def test_one_bad_member_does_not_lose_the_others():
    pack("a.zip", {"a.npy": b"\x93NUMPY" + bytes(2000), NAME: encoded("cu8")})
    done = run("search", "a.zip", "--json", *NARROW)
    assert done.returncode == 2 and "a.zip/a.npy" in done.stderr
    assert '"id":301' in done.stdout


def test_the_command_links_none_of_the_libraries_that_it_loads_late():
    linked = subprocess.run("ldd $(command -v cellsync)", shell=True, capture_output=True,
                            text=True).stdout
    assert "libc.so" in linked
    assert not [name for name in ("libarchive", "libmatio", "libgps") if name in linked]
