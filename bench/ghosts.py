# SPDX-License-Identifier: GPL-3.0-or-later
"""Counts the cells reported where there are none, and the wrong channels and clocks in random
scenes. Every such count should be 0."""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np
from gnuradio import cellsync

from common import random_scenes, recordings
from common.recordings import Samples
from common.report import print_table

RATES = {name: air.narrow_rate for name, air in random_scenes.real_standards().items()}
PIECE_S = 0.16


def noise(rate: float, seconds: float) -> Iterator[Samples]:
    for seed in range(round(seconds / PIECE_S)):
        yield recordings.noise(rate * PIECE_S, seed)


def tones(rate: float, seed: int) -> Samples:
    """One to eight, up to 60 dB over the noise; half of the time on LTE's subcarriers."""
    rng = np.random.default_rng(seed)
    time_s = np.arange(round(rate * PIECE_S)) / rate
    samples = recordings.noise(len(time_s), seed)
    for _ in range(rng.integers(1, 9)):
        hz = rng.uniform(-600e3, 600e3) if seed % 2 else 15e3 * rng.integers(-40, 40)
        samples += 10 ** rng.uniform(0, 3) * np.exp(2j * np.pi * hz * time_s)
    return samples


def bursts(rate: float, seed: int) -> Samples:
    """Every 5 ms, of any length, up to 40 dB over the noise: the same burst, or new noise."""
    rng = np.random.default_rng(seed)
    period, count = round(rate * 0.005), round(PIECE_S / 0.005)
    gate = np.roll(np.arange(period) < period * 10 ** rng.uniform(-2, 0), rng.integers(period))
    content = np.resize(recordings.noise(period * (count if seed % 2 else 1), seed + 1000),
                        period * count)
    samples = recordings.noise(period * count, seed)
    samples += 10 ** rng.uniform(0, 2) * np.tile(gate, count) * content
    return samples


def cells_in(pieces: Iterable[Samples], rate: float, standard: str, max_offset_hz: float) -> int:
    searcher = cellsync.Searcher(rate, standard=standard, max_offset_hz=max_offset_hz)
    for piece in pieces:
        searcher.push(piece)
    searcher.flush()
    for cell in searcher.cells():
        print("ghost:", dict(cell))
    return len(searcher.cells())


def takes_rate(standard: str, rate: float) -> bool:
    try:
        cellsync.Searcher(rate, standard=standard, max_offset_hz=0)
    except ValueError:
        return False
    return True


def backwards(standard: str) -> int:
    return sum(cells_in([recordings.samples_of(entry)[::-1]], entry["rate"], standard, 150e3)
               for entry in recordings.entries() if takes_rate(standard, entry["rate"]))


def count_ghosts(standards: list[str], seconds: float, trials: int) -> None:
    rows = []
    for standard in standards:
        rate = RATES[standard]
        rows.append([
            standard, cells_in(noise(rate, seconds), rate, standard, 20e3),
            *(sum(cells_in([kind(rate, seed)], rate, standard, 150e3) for seed in range(trials))
              for kind in (tones, bursts)),
            backwards(standard) if recordings.entries() else "no recordings"])
    print_table("Cells reported where there are none",
                ["Standard", f"{seconds:g} s of noise", f"{trials} tone sets",
                 f"{trials} burst trains", "Recordings backwards"], rows)


def count_wrong_channels(standards: list[str], seeds: range) -> None:
    """The standards take turns."""
    counts: dict[str, Counter[str]] = {standard: Counter() for standard in standards}
    for seed in seeds:
        standard = standards[seed % len(standards)]
        counts[standard] += random_scenes.outcome(random_scenes.random_trial(standard, seed))
    columns = ["sent", "right channel", "right alias", "no channel", "no trace",
               "wrong channel", "wrong clock", "wrong cell"]
    print_table(f"Cells of {len(seeds)} scenes with aliases, gaps and bad crystals",
                ["Standard", *map(str.capitalize, columns)],
                [[name, *(each[key] for key in columns)] for name, each in counts.items()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=600, help="of noise")
    parser.add_argument("--trials", type=int, default=100, help="of tones and of bursts")
    parser.add_argument("--scenes", type=int, default=1000, help="random ones, in all")
    parser.add_argument("--first-seed", type=int, default=0, help="of the scenes")
    parser.add_argument("--only-scenes", action="store_true")
    parser.add_argument("--standard", default=",".join(RATES))
    arguments = parser.parse_args()

    standards = arguments.standard.split(",")
    count_wrong_channels(standards,
                         range(arguments.first_seed, arguments.first_seed + arguments.scenes))
    if not arguments.only_scenes:
        count_ghosts(standards, arguments.seconds, arguments.trials)


if __name__ == "__main__":
    main()
