# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the picture of one recording."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..cell import Cell
from .measure import DELAYS_US, SPECTRUM_BINS, Correlation, Overview

INK = "0.25"
PEAK_POINTS = 1500


def name_of(cell: Cell) -> str:
    return f"{cell.get('scheme', cell.standard)} {cell.id}"


def caption_of(cell: Cell) -> str:
    where = (f"{cell.frequency_hz / 1e6:g} MHz" if "frequency_hz" in cell
             else f"{cell.offset_hz / 1e3:+.2f} kHz")
    operator = f", {cell.mcc}-{cell.mnc}" if "mcc" in cell else ""
    return f"{name_of(cell)} at {where}, {cell.power_dbfs:.1f} dBFS, {cell.status}{operator}"


def mark_spans(axes: Axes, spans: list[tuple[float, float]], names: list[str]) -> None:
    """A named bar for each cell, in a strip above the curves."""
    low, high = axes.get_ylim()
    left, right = axes.get_xlim()
    row = 0.13 * (high - low)
    for index, ((begin, end), name) in enumerate(zip(spans, names)):
        begin, end, level = max(begin, left), min(end, right), high + row * (len(spans) - index)
        axes.plot([begin, end], [level - row / 2] * 2, color=f"C{index}", linewidth=3,
                  solid_capstyle="butt")
        axes.text((begin + end) / 2, level - row / 2, name, color=f"C{index}", size=8,
                  ha="center", va="center", bbox={"color": "white", "pad": 1})
    axes.set(xlim=(left, right), ylim=(low, high + row * (len(spans) + 0.2)),
             yticks=[tick for tick in axes.get_yticks() if low <= tick <= high])


def draw_spectrum(axes: Axes, seen: Overview, rate: float) -> None:
    offsets_hz = np.fft.fftshift(np.fft.fftfreq(SPECTRUM_BINS, 1 / rate))
    for center_hz, levels in seen.spectra.items():
        axes.plot(((center_hz or 0) + offsets_hz) / 1e6, levels, color=INK, linewidth=0.8)
    axes.margins(x=0)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.set(title="Spectrum", ylabel=f"dBFS in {rate / SPECTRUM_BINS / 1e3:.3g} kHz",
             xlabel="MHz from the centre" if None in seen.spectra else "MHz")


def draw_level(axes: Axes, seen: Overview) -> None:
    floor = max(seen.peak_dbfs, default=0) - 100  # a gap would squeeze the rest flat
    for levels, colour, label in ((seen.peak_dbfs, "0.7", "peak"), (seen.mean_dbfs, INK, "mean")):
        axes.plot(seen.times_s, np.maximum(levels, floor), color=colour, linewidth=0.8,
                  label=label)
    axes.margins(x=0)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncol=2, frameon=False, borderpad=0)
    axes.set(title="Level", xlabel="seconds", ylabel="dBFS")


def draw_cell(peak: Axes, profile: Axes, cell: Cell, found: Correlation, colour: str) -> None:
    starts = np.arange(0, len(found.peak_db), max(1, len(found.peak_db) // PEAK_POINTS))
    peak.plot(found.lags_ms[starts], np.maximum.reduceat(found.peak_db, starts), color=colour,
              linewidth=0.8)
    peak.set_title(caption_of(cell), loc="left", size=10, color=colour, parse_math=False)
    peak.set(ylabel="dB over median", xlim=found.lags_ms[[0, -1]])
    profile.plot(DELAYS_US, found.profile_db, color=colour, linewidth=1.2)
    profile.set(xlim=DELAYS_US[[0, -1]])
    for axes in (peak, profile):
        axes.set_ylim(-5, max(found.peak_db.max(), found.profile_db.max()) + 3)


def draw(figure: Figure, title: str, rate: float, seen: Overview,
         cells: list[tuple[Cell, Correlation]]) -> None:
    heights = [2.2 + 0.15 * len(cells)] + [1.2] * len(cells)
    figure.set_size_inches(12, sum(heights) + 0.4 * len(heights) + 0.8)
    figure.set_constrained_layout(True)
    figure.suptitle(title, parse_math=False)
    rows = figure.subplots(len(heights), 2, squeeze=False, gridspec_kw={"height_ratios": heights})

    spectrum, level = rows[0]
    draw_spectrum(spectrum, seen, rate)
    draw_level(level, seen)
    names = [name_of(cell) for cell, _ in cells]
    mark_spans(spectrum, [((each.carrier_hz - each.width_hz / 2) / 1e6,
                           (each.carrier_hz + each.width_hz / 2) / 1e6) for _, each in cells],
               names)
    mark_spans(level, [(cell.first_seen_s, cell.last_seen_s) for cell, _ in cells], names)

    for index, (cell, found) in enumerate(cells):
        draw_cell(rows[index + 1][0], rows[index + 1][1], cell, found, f"C{index}")
    if cells:
        rows[-1][0].set_xlabel("Correlation with the cell's own signal: ms from frame_start")
        rows[-1][1].set_xlabel("Delay profile: \N{MICRO SIGN}s from frame_start")
    for axes in rows.flat:
        axes.grid(alpha=0.25)
