# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes one scene as the files that other programs would, without the product's writers."""

import functools
import json
import struct
from pathlib import Path

import numpy as np
from gnuradio import cellsync

from support import search_command

RATE, CENTER = 1920000, 806000000
NARROW = ("--standard", "lte", "--max-offset", "20k")
FACTS = ("--rate", RATE, "--center", CENTER)


@functools.cache
def scene_samples(cell_id=301, seconds=0.06):
    scene = {"noise_dbfs": -30, "cells": [
        {"standard": "lte", "id": cell_id, "offset_hz": 2000, "clock_ppm": -2.5,
         "band": 20, "frame_start": 1000, "sfn": 40}]}
    return cellsync.generate(scene, RATE, seconds)


def encoded(datatype, samples=None):
    """As a SigMF datatype says, or as ci24."""
    parts = (scene_samples() if samples is None else samples).view(np.float32).astype(float)
    if datatype == "ci24":
        return np.round(parts * 2 ** 23).astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes()
    kind, bits = datatype[1], int(datatype[2:].split("_")[0])
    if kind != "f":
        half = 2 ** (bits - 1)
        parts = np.round(parts * half + (half - 0.5 if kind == "u" else 0))
    return parts.astype(f"{'>' if datatype.endswith('be') else '<'}{kind}{bits // 8}").tobytes()


def metadata(datatype="ci16_le", captures=None, **more):
    return {"global": {"core:datatype": datatype, "core:sample_rate": RATE,
                       "core:version": "1.0.0", **{f"core:{key}": more[key] for key in more}},
            "captures": captures or [{"core:sample_start": 0, "core:frequency": CENTER}],
            "annotations": []}


def write_sigmf(name="a", meta=None, data=None):
    meta = meta or metadata()
    Path(f"{name}.sigmf-meta").write_text(json.dumps(meta, indent=1))
    Path(f"{name}.sigmf-data").write_bytes(
        encoded(meta["global"]["core:datatype"]) if data is None else data)


def chunk(name, body, size=None):
    return name + struct.pack("<I", len(body) if size is None else size) + body


def wav(datatype="ci16", extra=b"", rf64=False, length=None, channels=2, after=b"", data=None):
    """`length` is what the header claims, in bytes of samples."""
    data = data or encoded(datatype)
    width = int(datatype[2:]) // 8
    length = len(data) if length is None else length
    body = chunk(b"fmt ", struct.pack("<HHIIHH", 3 if datatype[1] == "f" else 1, channels, RATE,
                                      RATE * channels * width, channels * width, 8 * width))
    body += extra + chunk(b"data", b"", 2 ** 32 - 1 if rf64 else length)
    total = length and 4 + len(body) + length + len(after)
    if rf64:
        body = chunk(b"ds64", struct.pack("<QQQI", total and total + 36, length,
                                          length // (2 * width), 0)) + body
        return chunk(b"RF64", b"WAVE" + body + data + after, 2 ** 32 - 1)
    return chunk(b"RIFF", b"WAVE" + body + data + after, min(total, 2 ** 32 - 1))


def auxi(center_hz=CENTER):
    moment = struct.pack("<8H", 2024, 5, 3, 1, 12, 0, 0, 0)
    return chunk(b"auxi", (2 * moment + struct.pack("<II", center_hz, RATE)).ljust(164, b"\0"))


def cell_scanner_header():
    marks = (73492.215, -0.7923597, -189978508, 93.126712, -53243.129, 0.0008123898, -6.0098321,
             237.09983)
    values = (CENTER - 50000, CENTER, RATE, RATE, 0, 0, 0, 0)
    return b"".join(struct.pack("<dQ", *pair) for pair in zip(marks, values))


def assert_same_samples(path, *facts):
    assert np.abs(cellsync.Recording(path, *facts).read() - scene_samples()).max() < 0.006


def assert_clean(cells):
    """The cell of scene_samples(), with its channel, its level and its very sample."""
    assert [(cell["id"], cell["status"], cell.get("channel"), round(cell["power_dbfs"]),
             round(cell["frame_start"]), cell.get("sfn"), cell.get("iq_swapped", False))
            for cell in cells] == [(301, "decoded", 6300, -20, 1000, 40, False)]


def assert_reads(*words, **options):
    assert_clean(search_command(*words, *NARROW, **options))
