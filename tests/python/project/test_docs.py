# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the commands that README.md and docs/*.md show.

Each page has an empty folder with examples/ and the stand-ins capture.cu8, .ci8, .ci16 and
.cf32 (examples/scenes/street.json at 2.4 MS/s around 806 MHz). Its code blocks run in order:

- In an indented, ```sh or ```console block that calls cellsync, every command must exit with 0,
  or with 1 if it reads a stand-in. `rtl_sdr` plays capture.cu8.
- After "$ COMMAND", the lines up to the next "$" are its output, stderr first; any exit status
  will do. Decimals may be off by 2 % or by 5 in the last digit, and "..." stands for anything.
- A ```python block must run.
- What needs a radio other than driver=cellsync_sim is not run, and nor is a block after a line
  "<!-- not run: WHY -->"; their flags must still be in --help.
"""

import functools
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from support import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run.*-->\n+)?(?:^```(\w*)\n((?s:.*?))^```"
                   r"|(?<=\n\n)((?: {4}.*\n|\n(?= {4}))+))", re.M)
CALL = re.compile(r"(?<![\w./-])(?:build/bin/)?(cellsync-plot|cellsync [a-z]+)\b([^|;]*)")
REAL_RADIO = re.compile(r"cellsync scan|--device|driver=|SoapySDRUtil|osmosdr|\b(uhd|hackrf_)")
CHANGES_THE_SYSTEM = re.compile(r"\./dev |\b(sudo|apt|cmake) ")


def is_runnable(code):
    needs_radio = REAL_RADIO.search(code) and "driver=cellsync_sim" not in code
    return not needs_radio and not CHANGES_THE_SYSTEM.search(code)


def commands_of(block):
    """Pairs of a command, which may go on over lines, and its output if that is shown."""
    prompted = block.startswith("$ ")
    pairs, continued = [], False
    for line in block.splitlines():
        if continued:
            pairs[-1][0] += "\n" + line
        elif prompted and not line.startswith("$ "):
            pairs[-1][1] += line + "\n"
            continue
        elif line.strip():
            pairs.append([line.removeprefix("$ "), ""])
        command = pairs[-1][0]
        here = re.search(r"<< ?'?(\w+)", command)
        continued = (line != here[1] if here else line.endswith(("\\", "|"))
                     or re.sub(r"\s#.*", "", command).count("'") % 2 == 1)
    return pairs


def matches(shown, output):
    def same(word, other):
        decimal = re.fullmatch(r"(\D*?)(-?\d+\.(\d+))(\D*)", word)
        found = decimal and re.fullmatch(
            re.escape(decimal[1]) + r"(-?\d+(?:\.\d+)?)" + re.escape(decimal[4]), other)
        return word == other or bool(found) and float(found[1]) == pytest.approx(
            float(decimal[2]), rel=0.02, abs=5.01 * 10 ** -len(decimal[3]))

    words, others = (re.findall(r"[^\s,]+", text) for text in (shown, output))
    reached = {0}
    for word in words:
        reached = (set(range(min(reached, default=len(others) + 1), len(others) + 1))
                   if word == "..." else
                   {at + 1 for at in reached if at < len(others) and same(word, others[at])})
    return len(others) in reached


@functools.cache
def flags_of(program):
    done = subprocess.run([*program.split(), "--help"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(re.findall(r"--[\w-]+", done.stdout))


def check_command(command, shown, skipped):
    if skipped or not is_runnable(command):
        for program, rest in CALL.findall(command):
            assert set(re.findall(r"(?<= )--[\w-]+", rest)) <= flags_of(program), command
        return
    done = subprocess.run(["bash", "-c", command.replace("build/bin/", "")], text=True,
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=300)
    output = done.stderr + done.stdout
    if shown:
        assert matches(shown, output), f"{command}\nprints\n{output}"
    else:
        assert done.returncode in ((0, 1) if "capture." in command else (0,)), (command, output)


@pytest.fixture(scope="module")
def stand_ins(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stand_ins")
    for name in ("cu8", "ci8", "ci16", "cf32"):
        (folder / f"capture.{name}").write_bytes(run(
            "generate", ROOT / "examples/scenes/street.json", "--rate", "2.4M", "--center", "806M",
            "--duration", "0.16", "--format", name, "-o", "-", text=False).stdout)
    (folder / "rtl_sdr").write_text(f"#!/bin/sh\nexec cat '{folder}/capture.cu8'\n")
    (folder / "rtl_sdr").chmod(0o755)
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_of(page, stand_ins, monkeypatch):
    monkeypatch.setenv("PATH", str(stand_ins), prepend=os.pathsep)
    Path("examples").symlink_to(ROOT / "examples")
    for capture in stand_ins.glob("capture.*"):
        Path(capture.name).write_bytes(capture.read_bytes())
    for skipped, language, fenced, indented in BLOCK.findall(page.read_text()):
        block = textwrap.dedent(fenced or indented).strip("\n")
        if language == "python" and not skipped and is_runnable(block):
            subprocess.run([sys.executable, "-c", block], check=True, timeout=300)
        elif language in ("", "sh", "console") and CALL.search(block):
            for command, shown in commands_of(block):
                check_command(command, shown, skipped)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_dev_commands_of(page):
    usage = subprocess.run([ROOT / "dev", "help"], capture_output=True, text=True).stdout
    for command, name in re.findall(r"\./dev ([a-z-]+)(?: (\w+))?", page.read_text()):
        assert f"\n  {command} " in usage
        if command == "bench" and name not in ("", "all"):
            assert list((ROOT / "bench").glob(f"{name}.*")), name


@pytest.mark.parametrize("command", ["search", "generate"])
def test_every_flag_is_in_the_manual(command):
    manual = set(re.findall(r"--[\w-]+", (ROOT / "docs" / "command.md").read_text()))
    assert flags_of(f"cellsync {command}") <= manual


def test_shown_output_is_compared():
    assert matches("lte 301 -20.1 ... end", "lte  301  -20.3 a b\nend\n")
    for other in ("lte 302 -20.1 end", "lte 301 -23.0 end", "lte 301 -20.1 end more", ""):
        assert not matches("lte 301 -20.1 ... end", other)
