# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's recordings, which are not part of the project."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

FOLDER = Path(os.environ.get("CELLSYNC_RECORDINGS",
                             Path(__file__).resolve().parents[3] / "shared" / "recordings"))

Entry = dict[str, Any]
Samples = npt.NDArray[np.complex64]


def entries(name: str = "") -> list[Entry]:
    """Those whose file name holds `name`; none when there is no manifest. Where more.json names
    a file again, it adds cells to it."""
    merged: dict[str, Entry] = {}
    for manifest in (FOLDER / "manifest.json", FOLDER / "more.json"):
        for entry in json.loads(manifest.read_text()) if manifest.exists() else []:
            known = merged.get(entry["file"], {})
            merged[entry["file"]] = {**entry, **{key: known.get(key, []) + entry.get(key, [])
                                                 for key in ("cells", "possible_ids")}}
    return [entry for file, entry in merged.items() if name in file]


def samples_of(entry: Entry) -> Samples:
    stored, middle, scale = {"cu8": ("u1", 127.5, 128), "ci8": ("i1", 0, 128),
                             "ci16": ("<i2", 0, 32768), "cf32": ("<f4", 0, 1)}[entry["format"]]
    parts = np.fromfile(FOLDER / entry["file"], stored).astype(np.float32)
    samples: Samples = ((parts[:len(parts) // 2 * 2] - middle) / scale).view(np.complex64)
    return samples


def noise(count: float, seed: int = 0) -> Samples:
    """Complex, of power 1."""
    parts = np.random.default_rng(seed).standard_normal(2 * int(count), np.float32)
    samples: Samples = parts.view(np.complex64) / np.float32(np.sqrt(2))
    return samples
