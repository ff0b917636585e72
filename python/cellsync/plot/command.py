# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the flags, has `cellsync search` find the cells, and writes the pictures."""

import argparse
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from .. import cellsync_python
from ..cell import Cell, table
from ..recording import Recording
from . import measure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

HELP = """Usage: cellsync-plot FILE... [OPTIONS]

Draws the cells in recordings: the spectrum, the level over time, and each cell's
correlation peak and delay profile. It takes the inputs of 'cellsync search', and writes
NAME.png for each. Of a log, or with --series, it draws each cell's level over time, and the
route coloured by the best cell and by its level.

  cellsync-plot capture.cu8 --rate 2.4M --center 806M -o cells.png
  cellsync-plot drive.jsonl

Options:
  -o [ --output ] FILE  a .png, .svg or .pdf file; with several inputs they are numbered
  --show                open a window instead
  --most N              draw this many cells, the strongest; by default 8
  --force               replace a picture that exists
"""
NOT_FOR_PLOTS = ("--json", "--csv", "--geojson", "--follow", "--annotate", "--force", "--with-file",
                 "--help")
STATUS_NOTHING_FOUND, STATUS_BAD_INPUT, STATUS_IO_FAILURE, STATUS_INTERRUPTED = 1, 2, 3, 130


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def tell(line: str) -> None:
    print(f"cellsync-plot: {printable(line)}", file=sys.stderr)


def search_flags(command: Path) -> list[tuple[str, str, str]]:
    """The name, the value's name and the help of those that a plot takes too."""
    text = subprocess.run([command, "search", "--help"], stdout=subprocess.PIPE, text=True).stdout
    rows = re.findall(r"(?m)^(  (?:-\w \[ )?(--[\w-]+)(?: \])?( [A-Z]+)?.*\n(?:   .*\n)*)", text)
    return [(name, value, row) for row, name, value in rows if name not in NOT_FOR_PLOTS]


def parse(words: list[str], flags: list[tuple[str, str, str]]) -> argparse.Namespace:
    """Adds `forwarded`: the words for `cellsync search`."""
    parser = Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("FILE", nargs="+")
    parser.add_argument("-o", "--output", type=Path)
    parser.add_argument("--show", action="store_true")
    parser.add_argument("--most", type=int, default=8)
    parser.add_argument("--force", action="store_true")
    for name, value, row in flags:
        parser.add_argument(name, *re.findall(r"^  (-\w) ", row), dest=name,
                            action="store" if value else "store_true")
    given = parser.parse_intermixed_args(words)
    if not 0 <= given.most <= 40:
        raise ValueError(f"--most must be from 0 to 40, not {given.most}")
    given.forwarded = {name: vars(given)[name] for name, _, _ in flags if vars(given)[name]}
    return given


def open_recording(path: str, flags: dict[str, str]) -> Recording:
    return Recording(path, number(flags, "--rate"), number(flags, "--center"),
                     flags.get("--format", ""))


def number(flags: dict[str, str], name: str) -> float | None:
    if name not in flags:
        return None
    value: float | None = cellsync_python._parse_quantity(os.fsencode(flags[name]))
    if value is None or not 0 <= value < 1e12:
        raise ValueError(f"{name} must be a number such as 0.5 or 1.92M, not '{flags[name]}'")
    return value


def span_of(flags: dict[str, str], recording: Recording) -> tuple[int, int]:
    """The first sample to draw, and the one after the last."""
    first = round((number(flags, "--start") or 0) * recording.sample_rate)
    end = first + round((number(flags, "--duration") or 1e7) * recording.sample_rate)
    return first, min(end, recording.size or end)


def spool(path: str, flags: dict[str, str], copy: Path) -> dict[str, str]:
    """Copies the samples until they end or Ctrl-C. Returns the flags for the copy."""
    recording = open_recording(path, flags)
    when = {} if recording.utc is None else {"--utc": str(recording.utc)}
    _, remaining = span_of(flags, recording)
    with copy.open("wb") as out:
        try:
            while len(samples := recording.read(min(remaining, 1 << 16))):
                remaining -= out.write(samples.tobytes()) // samples.itemsize
        except KeyboardInterrupt:
            pass
    center = {} if recording.center_hz is None else {"--center": str(recording.center_hz)}
    return {**when, **flags, "--format": "cf32", "--rate": str(recording.sample_rate), **center}


def search(command: Path, path: str, flags: dict[str, str]) -> tuple[int, list[Cell]]:
    words = [f"{name}={value}" if isinstance(value, str) else name for name, value in flags.items()]
    done = subprocess.run([str(command), "search", "--json", *words, "--", path],
                          stdout=subprocess.PIPE)
    return done.returncode, [Cell(json.loads(line)) for line in done.stdout.splitlines()]


def picture_path(given: argparse.Namespace, name: str, index: int, count: int) -> Path:
    stem = re.sub(r"\.(?!\d)[\w-]+(?=$|#)", "", "stdin" if name == "-" else Path(name).name)
    path: Path = given.output or Path(stem + ".png")
    if given.output and count > 1:
        path = path.with_name(f"{path.stem}-{index + 1}{path.suffix}")
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ValueError(f"'{path}' must end in .png, .svg or .pdf")
    if not os.access(path.parent, os.W_OK):
        raise ValueError(f"cannot write in the folder '{path.parent}'")
    if os.path.lexists(path) and not given.force:
        raise ValueError(f"'{path}' exists: choose another name, or give --force")
    return path


def is_log(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        start = file.read(4096).replace(b"\0", b"")  # which also serves UTF-16
    return (Path(path).suffix.lower() in (".jsonl", ".geojson")
            or not re.search(rb"[\1-\10]|core:|ustar", start)
            and re.search(rb"(?is)\bstandard\b.*\bid\b|\bid\b.*\bstandard\b", start) is not None)


def readable_again(name: str, flags: dict[str, str], copy: Path) -> tuple[str, dict[str, str]]:
    """The input's name and flags; those of a copy if it is a pipe, or of unknown length."""
    if name == "-" or Path(name).is_fifo():
        if not flags.keys() & {"--format", "--duration"}:  # it may be a log
            with open(0 if name == "-" else name, "rb") as pipe, copy.open("wb") as out:
                try:
                    shutil.copyfileobj(pipe, out)
                except KeyboardInterrupt:
                    pass
            return readable_again(str(copy), flags, copy.with_suffix(".unpacked"))
    elif is_log(name) or "--series" in flags or open_recording(name, flags).size is not None:
        return name, flags
    return str(copy), spool(name, flags, copy)


def show(target: Path | None, force: bool, draw: Callable[["Figure"], None]) -> None:
    """In a file, or else in a window."""
    from matplotlib import figure, pyplot  # half a second, which bad input need not wait
    picture = figure.Figure() if target else pyplot.figure()
    draw(picture)
    if target:
        image = io.BytesIO()
        picture.savefig(image, format=target.suffix[1:].lower(), dpi=110)
        with target.open("wb" if force else "xb") as out:
            out.write(image.getvalue())
        tell(f"wrote '{target}'")


def title_of(name: str, cells: int, most: int) -> str:
    count = "no cells" if not cells else "1 cell" if cells == 1 else f"{cells} cells"
    return f"{printable(name)}: {count}" + (f", the strongest {most} drawn" if most < cells else "")


def plot_survey(name: str, rows: list[Cell], target: Path | None,
                given: argparse.Namespace) -> int:
    from . import survey
    traces = survey.traces_of(rows)
    title = title_of(name, len(traces), given.most)
    show(target, given.force, lambda picture: survey.draw(picture, title, traces, given.most))
    return 0 if rows else STATUS_NOTHING_FOUND


def plot(command: Path, name: str, target: Path | None, given: argparse.Namespace,
         scratch: Path) -> int:
    """Draws one recording or log. Returns the search's status."""
    path, flags = readable_again(name, given.forwarded, scratch / "pipe")
    if is_log(path):
        if flags:
            raise ValueError(f"'{name}' is a log, which takes no {', '.join(flags)}")
        rows, notes = cellsync_python._read_log(os.fsencode(path))
        for line in notes:
            tell(line)
        return plot_survey(name, rows, target, given)
    status, cells = search(command, path, flags)
    if status not in (0, STATUS_NOTHING_FOUND):
        return status if status > 0 else STATUS_IO_FAILURE
    if "--series" in flags:
        return plot_survey(name, cells, target, given)
    print(table(cells), end="", flush=True)

    from .draw import draw
    recording = open_recording(path, flags)
    seen = measure.overview(recording, *span_of(flags, recording))
    drawn = [(cell, measure.correlate(cell, lambda: open_recording(path, flags),
                                      flags.get("--scheme", ""))) for cell in cells[:given.most]]
    title = title_of(name, len(cells), given.most)
    show(target, given.force,
         lambda picture: draw(picture, title, recording.sample_rate, seen, drawn))
    return status


def run(words: list[str], command: Path) -> int:
    flags = search_flags(command)
    if "--help" in words or "-h" in words:
        print(HELP + "".join(row for _, _, row in flags), end="")
        return 0
    given = parse(words, flags)
    if given.show and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise ValueError("--show needs a display")
    channel = given.forwarded.pop("--channel", None)
    paths = [os.fsencode(name + (f"#{channel}" if channel else "")) for name in given.FILE]
    names = [os.fsdecode(name) for name in cellsync_python._list_recordings(paths)]
    statuses = []
    for index, name in enumerate(names):
        try:
            target = None if given.show else picture_path(given, name, index, len(names))
            with tempfile.TemporaryDirectory() as scratch:
                statuses.append(plot(command, name, target, given, Path(scratch)))
        except ValueError as error:  # the other files still count
            tell(str(error))
            statuses.append(STATUS_BAD_INPUT)
    if given.show:
        from matplotlib import pyplot
        pyplot.show()
    return max(statuses) if max(statuses) > STATUS_NOTHING_FOUND else min(statuses)


def main(words: list[str], command: Path) -> int:
    """`command` is the program cellsync. The exit status is as its own."""
    warnings.filterwarnings("ignore", "Glyph .* missing")  # of a file's name
    try:
        return run(words, command)
    except ValueError as error:
        tell(str(error))
        return STATUS_BAD_INPUT
    except (OSError, RuntimeError, ImportError) as error:
        tell(str(error))
        return STATUS_IO_FAILURE
    except KeyboardInterrupt:
        return STATUS_INTERRUPTED
