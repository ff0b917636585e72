# SPDX-License-Identifier: GPL-3.0-or-later
"""What the picture shows, measured from a recording's samples."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from ..arrays import generate
from ..cell import Cell
from ..cellsync_python import _standards
from ..recording import Recording

Samples = npt.NDArray[np.complex64]
Values = npt.NDArray[np.float64]

SPECTRUM_BINS = 1024
LEVEL_POINTS = 1000
MOST_SAMPLES_PER_POINT = 32 * SPECTRUM_BINS  # a long recording is sampled, not read whole

FRAMES_S = {standard.name: standard.frame_s for standard in _standards()}
CORRELATED_S = 0.04
COHERENT_S = 0.002  # short enough for fading and a little frequency error
DELAYS_US = np.linspace(-5, 15, 801)
SINC_REACH = 64  # samples

# These tell when and on which channel a cell was seen, or what it broadcast.
NOT_OF_THE_SIGNAL = ("first_seen_s", "last_seen_s", "frequency_hz", "band", "channel", "file",
                     "mcc", "mnc", "plmns", "area_code", "cell_identity", "aliased", "id_conflict",
                     "utc", "latitude", "longitude", "change")


@dataclass
class Overview:
    times_s: list[float]
    mean_dbfs: list[float]
    peak_dbfs: list[float]
    spectra: dict[float | None, Values]
    """For each centre frequency, dBFS in each bin from the lowest."""


@dataclass
class Correlation:
    carrier_hz: float
    width_hz: float
    lags_ms: Values
    peak_db: Values
    profile_db: Values
    """At DELAYS_US. Both are in decibels over the median of the frame."""


def decibels(power: npt.ArrayLike) -> Values:
    return np.asarray(10 * np.log10(np.maximum(power, 1e-30)))


def finite(samples: Samples) -> npt.NDArray[np.complex128]:
    return np.where(np.isfinite(samples), samples, 0).astype(np.complex128)


def spectrum_of(samples: npt.NDArray[np.complex128]) -> Values:
    """Power in each bin; their sum is the signal's."""
    rows = max(1, len(samples) // SPECTRUM_BINS)
    window = np.hanning(min(len(samples), SPECTRUM_BINS) + 2)[1:-1]
    bins = np.fft.fft(samples[:rows * len(window)].reshape(rows, -1) * window, SPECTRUM_BINS)
    power = np.mean(np.abs(bins) ** 2, axis=0) / np.sum(window ** 2) / SPECTRUM_BINS
    return np.fft.fftshift(power)


def overview(recording: Recording, first: int, end: int) -> Overview:
    """Of the samples from `first` to `end`."""
    found = Overview([], [], [], {})
    spectra: dict[float | None, list[Values]] = {}
    step = max(SPECTRUM_BINS, (end - first) // LEVEL_POINTS)
    recording.skip(first)
    for position in range(first, max(first + 1, end - step + 1), step):
        center_hz = recording.center_hz
        samples = finite(recording.read(min(step, end - position, MOST_SAMPLES_PER_POINT)))
        recording.skip(step - len(samples))
        if len(samples) == 0:
            break
        power = np.abs(samples) ** 2
        found.times_s.append((position + step / 2) / recording.sample_rate)
        found.mean_dbfs.append(float(decibels(power.mean())))
        found.peak_dbfs.append(float(decibels(power.max())))
        spectra.setdefault(center_hz, []).append(spectrum_of(samples))
    found.spectra = {center: decibels(np.mean(all, axis=0)) for center, all in spectra.items()}
    return found


def own_signal(cell: Cell, scheme: str, rate: float, first: int, count: int) -> Samples:
    """What the cell is known to send, from sample `first` of the recording on."""
    sent = {key: value for key, value in cell.items() if key not in NOT_OF_THE_SIGNAL}
    sent.update(frame_start=cell.frame_start - first, power_dbfs=0, load=0)
    if "scheme" in sent:
        sent["scheme"] = scheme or sent["scheme"]
    return generate({"cells": [sent]}, rate, count / rate)


def occupied_width_hz(signal: Samples, rate: float, offset_hz: float) -> float:
    """Twice the distance from the carrier that holds 99 % of the power."""
    distances_hz = np.abs(np.fft.fftshift(np.fft.fftfreq(SPECTRUM_BINS, 1 / rate)) - offset_hz)
    order = np.argsort(distances_hz)
    total = np.cumsum(spectrum_of(finite(signal))[order])
    return 2 * float(distances_hz[order][np.searchsorted(total, 0.99 * total[-1])])


def correlate(cell: Cell, open_recording: Callable[[], Recording], scheme: str) -> Correlation:
    """Correlates the recording with the cell's own signal, near its `frame_start`."""
    recording = open_recording()
    rate = recording.sample_rate
    seen = round(cell.first_seen_s * rate + 1e-6 * rate)  # past the rounding of that time
    recording.skip(seen)
    center_hz = recording.center_hz or 0
    latest = round((cell.last_seen_s - CORRELATED_S) * rate)
    first = max(seen, min(round(cell.frame_start), latest))
    recording.skip(first - seen)
    samples = finite(recording.read(round(CORRELATED_S * rate)))
    samples -= samples.mean()

    reach = round(FRAMES_S[cell.standard] / 2 * rate)
    signal = own_signal(cell, scheme, rate, first - reach, len(samples) + 2 * reach)
    piece = min(len(samples), round(COHERENT_S * rate))
    size = 1 << (piece + 2 * reach).bit_length()
    first_near, last_near = np.round(DELAYS_US[[0, -1]] * 1e-6 * rate).astype(int)
    near = np.arange(first_near - SINC_REACH, last_near + SINC_REACH + 1)
    turn = np.exp(-2j * np.pi * cell.offset_hz / rate * near)  # to interpolate at baseband
    between = np.sinc(DELAYS_US[:, None] * 1e-6 * rate - near) * turn

    power = np.zeros(2 * reach + 1)
    profile = np.zeros(len(DELAYS_US))
    for start in range(0, len(samples) - piece + 1, piece):
        known = np.fft.fft(signal[start:start + piece + 2 * reach], size)
        heard = np.fft.fft(samples[start:start + piece], size)
        by_delay = np.conj(np.fft.ifft(known * np.conj(heard))[2 * reach::-1])
        power += np.abs(by_delay) ** 2
        profile += np.abs(between @ by_delay[reach + near]) ** 2

    floor = max(float(np.median(power)), 1e-6 * float(power.max()), 1e-300)
    return Correlation(center_hz + cell.offset_hz,
                       occupied_width_hz(signal, rate, cell.offset_hz),
                       np.arange(-reach, reach + 1) / rate * 1e3,
                       decibels(power / floor), decibels(profile / floor))
