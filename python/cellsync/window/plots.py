# SPDX-License-Identifier: GPL-3.0-or-later
"""The two plots of cell_window. A cell has the same colour in both."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np
from PyQt5 import QtCore, QtGui, QtWidgets
from PyQt5.QtCore import QLineF, QPointF, QRectF

from ..cellsync_python import _standards
from .history import COLUMNS, ROW_S, Panorama, Track, View

PAPER, GRID, INK = (QtGui.QColor(name) for name in ("#14171c", "#2e343d", "#c9d1d9"))
CELL_COLOURS = ("#4cc9f0", "#ffb703", "#80ed99", "#ff7b9c", "#c8a2ff", "#f4f1a6", "#ff8c42",
                "#7ae7d6", "#9db4ff", "#e0e0e0")
HEAT = np.array([(13, 8, 45), (70, 15, 110), (165, 45, 110), (240, 110, 60), (252, 240, 170)])
HEAT_TABLE = [QtGui.qRgb(*(int(np.interp(level, np.linspace(0, 254, len(HEAT)), part))
                           for part in HEAT.T)) for level in range(255)] + [PAPER.rgb()]
TITLES = {standard.name: standard.title for standard in _standards()}
LABEL_ROWS = 3
CELLS_IN_A_LABEL = 4


def ticks(low: float, high: float, most: float) -> Iterator[float]:
    """Round numbers from low to high."""
    rough = (high - low) / max(most, 1e-3)
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(each * decade for each in (1, 2, 5, 10) if each * decade >= rough)
    return (index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1))


def colour_of(track: Track) -> QtGui.QColor:
    return QtGui.QColor(CELL_COLOURS[track.number % len(CELL_COLOURS)])


def title_of(track: Track) -> str:
    return str(TITLES.get(track.cell["standard"], track.cell["standard"]))


def level_of(track: Track) -> float:
    return track.points[-1][1]


class Plot(QtWidgets.QWidget):
    def __init__(self, view: View) -> None:
        super().__init__()
        self.view = view
        self.setMinimumSize(280, 220)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), PAPER)
        self.draw(painter, self.fontMetrics().height())
        painter.end()

    def draw(self, painter: QtGui.QPainter, line: int) -> None:
        raise NotImplementedError

    def width_of(self, text: str) -> int:
        return self.fontMetrics().horizontalAdvance(text)

    def write(self, painter: QtGui.QPainter, x: float, y: float, text: str, anchor: float = 0,
              colour: QtGui.QColor = INK) -> None:
        """Centred on y. `anchor` is the share of the text that lies left of x."""
        painter.setPen(colour)
        painter.drawText(QPointF(x - anchor * self.width_of(text),
                                 y + self.fontMetrics().capHeight() / 2), text)


class Waterfall(Plot):
    """The cells' labels, the latest spectrum, and below it the spectrum's past."""

    def draw(self, painter: QtGui.QPainter, line: int) -> None:
        view = self.view
        area = QRectF(self.rect()).adjusted(4 * line, (LABEL_ROWS + 0.7) * line, -line, -1.8 * line)
        if view.panorama is None or np.isnan(view.rows[0]).all():
            self.write(painter, area.center().x(), area.center().y(), "waiting for the radio", 0.5)
            return
        trace = QRectF(area.left(), area.top(), area.width(), 0.3 * area.height())
        fall = area.adjusted(0, trace.height() + 4, 0, 0)
        floor, peak = np.nanpercentile(view.rows[0], (2, 99.8))
        low, high = float(floor) - 3, float(max(peak, floor + 12)) + 3
        self.draw_past(painter, fall, low, high)
        self.draw_frequencies(painter, view.panorama, area, line)
        self.draw_latest(painter, view.panorama, trace, low, high, line)
        self.draw_labels(painter, view.panorama, trace, line)

    def draw_past(self, painter: QtGui.QPainter, area: QRectF, low: float, high: float) -> None:
        rows = np.array(self.view.rows[:round(self.view.span_s / ROW_S)])
        heat = np.nan_to_num(np.clip((rows - low) / (high - low), 0, 1) * 254, nan=255)
        pixels = heat.astype(np.uint8).tobytes()
        image = QtGui.QImage(pixels, COLUMNS, len(rows), COLUMNS,
                             QtGui.QImage.Format.Format_Indexed8)
        image.setColorTable(HEAT_TABLE)
        per_s = area.height() / self.view.span_s
        painter.drawImage(QRectF(area.left(), area.top(), area.width(),
                                 min(area.height(), len(rows) * ROW_S * per_s)), image)
        for age_s in list(ticks(0, self.view.span_s, area.height() / 40))[1:]:
            self.write(painter, area.left() - 6, area.top() + age_s * per_s, f"-{age_s:g} s", 1)

    def draw_frequencies(self, painter: QtGui.QPainter, panorama: Panorama, area: QRectF,
                         line: int) -> None:
        self.write(painter, 6, area.bottom() + line, "MHz")
        free_x = area.left() - line
        for low_hz, high_hz in panorama.ranges:
            x = area.left() + area.width() * (panorama.share_of(low_hz) or 0)
            per_mhz = 1e6 * area.width() / panorama.width_hz
            if x > area.left():
                painter.setPen(QtGui.QPen(PAPER, 3))
                painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
            for mhz in ticks(low_hz / 1e6, high_hz / 1e6,
                             max(1.5, (high_hz - low_hz) / 1e6 * per_mhz / (3.5 * line))):
                tick_x, text = x + (mhz - low_hz / 1e6) * per_mhz, f"{mhz:g}"
                if tick_x - self.width_of(text) / 2 > free_x:
                    free_x = tick_x + self.width_of(text) / 2 + 6
                    self.write(painter, tick_x, area.bottom() + line, text, 0.5)
                    painter.drawLine(QLineF(tick_x, area.bottom(), tick_x, area.bottom() + 4))

    def draw_latest(self, painter: QtGui.QPainter, panorama: Panorama, area: QRectF, low: float,
                    high: float, line: int) -> None:
        def y_of(level: float) -> float:
            return area.bottom() - area.height() * min(1, max(0, (level - low) / (high - low)))

        center_hz, rate = self.view.tuning or (0, 0)
        if (share := panorama.share_of(center_hz)) is not None:
            width = max(3, area.width() * rate / panorama.width_hz)
            painter.fillRect(area & QRectF(area.left() + area.width() * share - width / 2,
                                           area.top(), width, area.height()), GRID)
        self.write(painter, 6, area.top() - 1.7 * line, "dBFS")
        self.write(painter, 6, area.top() - 0.8 * line, "/MHz")
        for level in ticks(low, high, area.height() / (1.3 * line)):
            self.write(painter, area.left() - 6, y_of(level), f"{level:g}", 1)
            painter.setPen(GRID)
            painter.drawLine(QLineF(area.left(), y_of(level), area.right(), y_of(level)))
        painter.setPen(INK)
        for is_unheard, run in groupby(enumerate(self.view.rows[0].tolist()),
                                       lambda point: math.isnan(point[1])):
            if not is_unheard:
                painter.drawPolyline(QtGui.QPolygonF(
                    [QPointF(area.left() + area.width() * (column + 0.5) / COLUMNS, y_of(level))
                     for column, level in run]))

    def draw_labels(self, painter: QtGui.QPainter, panorama: Panorama, area: QRectF,
                    line: int) -> None:
        """One for each carrier, strongest first, in the lowest row that has room."""
        carriers: dict[tuple[str, float], list[Track]] = {}
        for track in sorted(self.view.tracks, key=level_of, reverse=True):
            place_hz = round(track.cell.get("frequency_hz", 0), -5)
            carriers.setdefault((title_of(track), place_hz), []).append(track)
        taken: list[QRectF] = []
        for (title, place_hz), tracks in carriers.items():
            if (share := panorama.share_of(place_hz)) is None:
                continue
            x = area.left() + area.width() * share
            words = [(title, INK), *((str(each.cell["id"]), colour_of(each))
                                     for each in tracks[:CELLS_IN_A_LABEL])]
            if len(tracks) > CELLS_IN_A_LABEL:
                words.append((f"+{len(tracks) - CELLS_IN_A_LABEL}", INK))
            width = sum(self.width_of(word) + 6 for word, _ in words)
            left = min(max(x - width / 2, area.left()), self.width() - width)
            boxes = (QRectF(left, area.top() - (row + 1.4) * line, width, line - 1)
                     for row in range(LABEL_ROWS))
            box = next((each for each in boxes if not any(map(each.intersects, taken))), None)
            painter.setPen(QtGui.QPen(colour_of(tracks[0]), 1, QtCore.Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(x, area.top() - 0.4 * line, x, area.bottom()))
            if box is not None:
                taken.append(box)
                for word, colour in words:
                    self.write(painter, left + 3, box.center().y(), word, colour=colour)
                    left += self.width_of(word) + 6


class Levels(Plot):
    """The level of each of the strongest cells, sighting by sighting."""

    def draw(self, painter: QtGui.QPainter, line: int) -> None:
        view = self.view
        tracks = sorted(view.tracks, key=level_of, reverse=True)[:self.height() // line - 5]
        names = [f"{title_of(each)} {each.cell['id']}" for each in tracks]
        area = QRectF(self.rect()).adjusted(
            2.6 * line, 2 * line, -max(map(self.width_of, names), default=0) - line, -1.8 * line)
        self.write(painter, 6, line, "Level, dBFS")
        if not tracks:
            self.write(painter, area.center().x(), area.center().y(), "no cell yet", 0.5)
            return
        levels = [level for each in tracks for _, level in each.points]
        low, high = 5 * math.floor(min(levels) / 5 - 0.3), 5 * math.ceil(max(levels) / 5 + 0.3)

        def at(time_s: float, level: float) -> QPointF:
            return QPointF(area.right() - area.width() * (view.now_s - time_s) / view.span_s,
                           area.bottom() - area.height() * (level - low) / (high - low))

        for level in ticks(low, high, area.height() / (2 * line)):
            y = at(0, level).y()
            self.write(painter, area.left() - 6, y, f"{level:g}", 1)
            painter.setPen(GRID)
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
        for age_s in ticks(0, view.span_s, area.width() / (4 * line)):
            self.write(painter, at(view.now_s - age_s, 0).x(), area.bottom() + line,
                       f"-{age_s:g} s" if age_s else "now", 0.5)

        painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
        name_y = 0.0
        for index, (track, name) in enumerate(zip(tracks, names)):
            points = QtGui.QPolygonF([at(*point) for point in track.points
                                      if point[0] >= view.now_s - view.span_s])
            painter.setPen(QtGui.QPen(colour_of(track), 1))
            painter.drawPolyline(points)
            painter.setPen(QtGui.QPen(colour_of(track), 3))
            painter.drawPoints(points)
            lowest_y = area.bottom() - (len(tracks) - 1 - index) * line
            name_y = min(max(name_y + line, at(0, level_of(track)).y()), lowest_y)
            self.write(painter, area.right() + 8, name_y, name, colour=colour_of(track))
