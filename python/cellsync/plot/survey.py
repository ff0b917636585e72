# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws the rows of a survey: levels over time, and the route."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..cell import Cell
from .draw import name_of

OTHERS = "0.7"
SAME_CARRIER_HZ = 50e3
HOLE_STEPS = 2.5  # a line is broken where rows lie so many usual steps apart


@dataclass
class Point:
    row: Cell
    time_s: float
    """Of its middle: since 1970 if every row has `utc`, else from the input's start."""
    is_best: bool = True


@dataclass
class Trace:
    """The rows of one cell, in order."""
    points: list[Point]
    has_dates: bool

    def takes(self, row: Cell) -> bool:
        last = self.points[-1].row
        key = "frequency_hz" if "frequency_hz" in row and "frequency_hz" in last else "offset_hz"
        return bool(abs(row[key] - last[key]) < SAME_CARRIER_HZ) and all(
            row.get(name, last.get(name)) == last.get(name, row.get(name))
            for name in ("mcc", "mnc", "cell_identity"))

    def label(self) -> str:
        row = max((each.row for each in self.points), key=len)
        where = (f"{row.frequency_hz / 1e6:.7g} MHz" if "frequency_hz" in row
                 else f"{row.offset_hz / 1e3:+.0f} kHz")
        return ", ".join([name_of(row), where, *([f"{row.mcc}-{row.mnc}"] if "mcc" in row else []),
                          *([row.change] if "change" in row else [])])


def mark_best(points: list[Point]) -> None:
    """A row is the best unless a stronger one lasts through its middle."""
    def reach_s(point: Point) -> float:
        return float(point.row.last_seen_s - point.row.first_seen_s) / 2

    longest_s = max(map(reach_s, points), default=0)
    times_s = np.array([each.time_s for each in points])
    for point in points:
        first, end = np.searchsorted(times_s, [point.time_s - longest_s, point.time_s + longest_s])
        point.is_best = not any(
            other.row.power_dbfs > point.row.power_dbfs
            and abs(other.time_s - point.time_s) < reach_s(other)
            and other.row.get("file") == point.row.get("file") for other in points[first:end])


def traces_of(rows: list[Cell]) -> list[Trace]:
    """The strongest first."""
    has_dates = all("utc" in row for row in rows)
    points = sorted((Point(row, datetime.fromisoformat(row.utc.replace("Z", "+00:00")).timestamp()
                           if has_dates else (row.first_seen_s + row.last_seen_s) / 2)
                     for row in rows), key=lambda point: point.time_s)
    mark_best(points)
    by_name: dict[str, list[Trace]] = {}
    for point in points:
        namesakes = by_name.setdefault(name_of(point.row), [])
        if trace := next((each for each in namesakes if each.takes(point.row)), None):
            trace.points.append(point)
        else:
            namesakes.append(Trace([point], has_dates))
    return sorted((each for traces in by_name.values() for each in traces),
                  key=lambda trace: -float(max(each.row.power_dbfs for each in trace.points)))


def draw_levels(axes: Axes, traces: list[Trace]) -> None:
    for index, trace in enumerate(traces):
        times = np.array([point.time_s for point in trace.points])
        levels = np.array([point.row.power_dbfs for point in trace.points])
        steps = np.diff(times)
        holes = 1 + np.flatnonzero(steps > HOLE_STEPS * np.median(steps if len(steps) else 0))
        times = np.insert(times, holes, times[holes]) / (86400 if trace.has_dates else 1)
        axes.plot(times, np.insert(levels, holes, np.nan), ".-", color=f"C{index}", linewidth=1.2,
                  markersize=5 if len(times) < 200 else 2, label=trace.label().replace("$", r"\$"))
    axes.set(title="Level", ylabel="dBFS", xlabel="seconds")
    if traces and traces[0].has_dates:
        ticks = dates.AutoDateLocator()
        axes.xaxis.set(major_locator=ticks, major_formatter=dates.ConciseDateFormatter(ticks))
        axes.set_xlabel("UTC")
    if traces:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def draw_route(figure: Figure, by_cell: Axes, by_level: Axes,
               best: list[tuple[Point, str]]) -> None:
    latitudes, longitudes, levels = np.array(
        [(each.row.latitude, each.row.longitude, each.row.power_dbfs) for each, _ in best]).T
    longitudes = np.unwrap(longitudes, period=360)
    size = 60 if len(best) < 300 else 12
    by_cell.scatter(longitudes, latitudes, size, [colour for _, colour in best], linewidths=0)
    dots = by_level.scatter(longitudes, latitudes, size, levels, linewidths=0)
    figure.colorbar(dots, ax=by_level, label="dBFS")
    for axes, title in ((by_cell, "Best cell"), (by_level, "Its level")):
        axes.annotate("start", (longitudes[0], latitudes[0]), (6, 6), textcoords="offset points")
        axes.set_aspect(1 / max(np.cos(np.radians(latitudes.mean())), 0.01), adjustable="datalim")
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(nbins=5)
        axes.set(title=title, xlabel="longitude", ylabel="latitude")


def draw(figure: Figure, title: str, traces: list[Trace], most: int) -> None:
    best = sorted(((point, f"C{index}" if index < most else OTHERS)
                   for index, trace in enumerate(traces) for point in trace.points
                   if point.is_best and "latitude" in point.row), key=lambda each: each[0].time_s)
    figure.set_size_inches(12, 8 if best else 4.5)
    figure.set_constrained_layout(True)
    figure.suptitle(title, parse_math=False)
    whole = figure.subfigures(1)  # it keeps clear of the title
    parts = whole.subfigures(2, height_ratios=[3, 4]) if best else [whole]
    panels = [parts[0].subplots(), *(parts[1].subplots(1, 2) if best else [])]
    draw_levels(panels[0], traces[:most])
    if best:
        draw_route(parts[1], panels[1], panels[2], best)
    for axes in panels:
        axes.grid(alpha=0.25)
