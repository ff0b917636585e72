# SPDX-License-Identifier: GPL-3.0-or-later
"""A plain TD-SCDMA downlink, as a second opinion. Of the product it uses only the code tables."""

import re
from pathlib import Path

import numpy as np

CHIP_RATE = 1.28e6
PHASES = {"S1": (135, 45, 225, 135), "S2": (315, 225, 315, 45)}
COLUMNS = (0, 20, 10, 5, 15, 25, 3, 13, 23, 8, 18, 28, 1, 11, 21, 6, 16, 26, 4, 14, 24, 19, 9, 29,
           12, 2, 7, 22, 27, 17)
WORDS = re.findall(r"0x([0-9A-F]+)",
                   (Path(__file__).parents[4] / "lib/standards/tdscdma/code_tables.cc")
                   .read_text())


def chips_of(digits, turn=1j):
    bits = np.array([int(bit) for bit in f"{int(digits, 16):0{4 * len(digits)}b}"])
    return (2 * bits - 1) * turn ** np.arange(1, len(bits) + 1)


def midamble(cell, k=1):
    basic = chips_of(WORDS[32 + 2 * cell] + WORDS[33 + 2 * cell])
    return basic[(np.arange(144) + (8 - k) * 16) % 128]


def encode_bch(block):
    """246 bits to the bits of four subframes, two codes each."""
    rest = [*block, *[0] * 16]
    for n in range(246):
        if rest[n]:
            for power in (16, 12, 5, 0):
                rest[n + 16 - power] ^= 1
    bits = [*block, *rest[:-17:-1], *[0] * 8]
    coded = np.stack([np.convolve(bits, [int(tap) for tap in f"{generator:b}"])[:270] % 2
                      for generator in (0o557, 0o663, 0o711)], axis=1).ravel()
    scrambler = [0] * 16 + [1]
    while len(scrambler) < 16 + 352:
        scrambler.append(scrambler[-11] ^ scrambler[-13] ^ scrambler[-14] ^ scrambler[-16])

    subframes = []
    for frame, error in enumerate((1, 319)):
        kept = []
        for bit in coded[frame::2]:
            error -= 106
            if error <= 0:
                error += 810
            else:
                kept.append(bit)
        scrambled = np.array(kept) ^ scrambler[16:]
        interleaved = np.concatenate([scrambled[column::30] for column in COLUMNS])
        subframes += [(half[0::2], half[1::2][::-1]) for half in interleaved.reshape(2, 176)]
    return subframes


def burst(cell, code_bits, multipliers, turn):
    symbols = np.array([1j, 1, -1, -1j])
    data = sum(np.kron(symbols[2 * bits[0::2] + bits[1::2]],
                       multiplier * code * chips_of(WORDS[288 + cell], turn))
               for bits, multiplier, code
               in zip(code_bits, multipliers, (np.ones(16), np.repeat([1, -1], 8)))) / np.sqrt(2)
    return np.concatenate([data[:352], midamble(cell), data[352:]])


def downlink(cell, sequences, sfn=None, *, turn=1j, multipliers=(-1, -1j), beacon=1, uplink=0,
             seed=0):
    """The chips of one multiframe for each of the sequences. Without `sfn`, P-CCPCH carries
    random bits; with it, blocks that hold only their number. `turn` is that of SYNC-DL and
    the scrambling code; `beacon` and `uplink` are amplitudes relative to SYNC-DL."""
    random = np.random.default_rng(seed)
    chips = np.zeros((len(sequences), 4, 6400), complex)
    for index, sequence in enumerate(sequences):
        bits = random.integers(2, size=(4, 2, 88))
        if sfn is not None and sequences[index - 1] == "S1":
            bits = encode_bch([int(bit) for bit in f"{sfn // 2 + index:011b}"] + [0] * 235)
        for place, subframe in enumerate(chips[index]):
            subframe[:848] = beacon * burst(cell, bits[place], multipliers, turn)
            subframe[896:960] = (chips_of(WORDS[cell // 4], turn)
                                 * np.exp(1j * np.radians(PHASES[sequence][place])))
            for slot in range(3 if uplink else 0):
                subframe[1216 + 864 * slot:][:848] = uplink * burst(
                    cell, random.integers(2, size=(2, 88)), multipliers, turn)
    return chips.ravel()


def on_air(chips, rate, delay=0.0, offset_hz=0.0):
    """The chips, as one period of a signal, through the pulse and `delay` samples late."""
    count = round(len(chips) * rate / CHIP_RATE)
    bins = np.fft.fftfreq(count, 1 / count).round().astype(int)
    slope = np.clip((np.abs(bins) / len(chips) - 0.39) / 0.22, 0, 1)
    spectrum = (np.fft.fft(chips)[bins % len(chips)] * np.cos(np.pi / 2 * slope)
                * np.exp(-2j * np.pi * bins * delay / count))
    carrier = np.exp(2j * np.pi * offset_hz / rate * np.arange(count))
    return (np.fft.ifft(spectrum) * count / len(chips) * carrier).astype(np.complex64)
