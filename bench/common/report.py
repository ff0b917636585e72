# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables and plots."""

from collections.abc import Mapping, Sequence
from pathlib import Path

PLOTS = Path(__file__).resolve().parents[2] / "build" / "bench"

Curve = Mapping[float, float]


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """As Markdown, so that it can go into the manual."""
    texts = [[str(value) for value in row] for row in [header, *rows]]
    widths = [max(map(len, column)) for column in zip(*texts)]
    texts.insert(1, ["-" * width for width in widths])
    print(f"\n{title}\n")
    for row in texts:
        print("| " + " | ".join(map(str.ljust, row, widths)) + " |", flush=True)


def crossing(curve: Curve, level: float) -> float:
    """Where a rising curve last passes the level, by linear interpolation; NaN if nowhere."""
    points = sorted(curve.items())
    for (x0, y0), (x1, y1) in reversed(list(zip(points, points[1:]))):
        if y0 < level <= y1:
            return x0 + (x1 - x0) * (level - y0) / (y1 - y0)
    return float("nan")


def plot_curves(name: str, title: str, x_label: str, y_label: str, curves: Mapping[str, Curve],
                logarithmic: bool = False) -> None:
    """Writes build/bench/NAME.png."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for label, curve in curves.items():
        axes.plot(*zip(*sorted(curve.items())), marker="o", markersize=3, label=label)
    axes.set(title=title, xlabel=x_label, ylabel=y_label,
             yscale="log" if logarithmic else "linear")
    axes.grid(alpha=0.3)
    axes.legend()
    PLOTS.mkdir(parents=True, exist_ok=True)
    figure.savefig(PLOTS / f"{name}.png", dpi=100)
    print(f"\nPlot: {PLOTS / name}.png")
