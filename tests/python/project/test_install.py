# SPDX-License-Identifier: GPL-3.0-or-later
"""An installed tree works away from the checkout, from any prefix."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from gnuradio import gr

from file_kinds import NARROW, write_sigmf
from support import run


def output_of(*words, status=0, **variables):
    """With nothing of the build tree in the environment."""
    environment = {"PATH": os.defpath, "HOME": os.environ["HOME"], **variables}
    done = subprocess.run(words, env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output_of(shutil.which("cmake"), "--install", os.environ["CELLSYNC_BUILD_DIR"],
              "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


@pytest.fixture(scope="module")
def python_path(prefix):
    return str(next(prefix.glob("lib*/**/gnuradio/cellsync")).parents[1])


def test_the_commands(prefix):
    write_sigmf()
    assert " 301 " in output_of(prefix / "bin/cellsync", "search", "a", *NARROW)
    assert "wrote 'a.png'" in output_of(prefix / "bin/cellsync-plot", "a", *NARROW)


def test_a_flowgraph_from_grc(prefix, python_path):
    variables = {"PYTHONPATH": python_path,
                 "GRC_BLOCKS_PATH": str(prefix / "share/gnuradio/grc/blocks")}
    output_of("grcc", "-o", ".", prefix / "share/gr-cellsync/examples/lte_search.grc", **variables)
    assert "decoded" in output_of(sys.executable, "lte_search.py", **variables)
    loaded = output_of(sys.executable, "-c", "from gnuradio import cellsync\n"
                       "print(open('/proc/self/maps').read())", **variables)
    assert all(str(prefix) in line for line in loaded.splitlines() if "cellsync" in line)


def test_another_cmake_project(prefix):
    cmake = shutil.which("cmake")
    cache = Path(os.environ["CELLSYNC_BUILD_DIR"], "CMakeCache.txt").read_text()
    compiler = re.search(r"(?m)^CMAKE_CXX_COMPILER:\w+=(.*)", cache)[1]
    output_of(cmake, "-S", prefix / "share/gr-cellsync/examples/cpp", "-B", "build", "-G", "Ninja",
              f"-DCMAKE_PREFIX_PATH={prefix};{gr.prefix()}", CXX=shutil.which(compiler))
    output_of(cmake, "--build", "build")
    write_sigmf()
    assert output_of("build/find_cells", "a").startswith("lte 301 -")


def test_the_man_pages_hold_every_flag(prefix):
    def page(name):
        text = output_of("sh", "-c", 'zcat "$0" | groff -man -ww -Tascii -P-cbou',
                         prefix / f"share/man/man1/{name}.1.gz")
        assert "warning" not in text
        return set(re.findall(r"--[\w-]+", text))
    for command in re.findall(r"(?m)^  ([a-z]+)  ", run("--help").stdout):
        assert set(re.findall(r"--[\w-]+", run(command, "--help").stdout)) <= page("cellsync")
    assert {"--output", "--rate"} <= page("cellsync-plot")


@pytest.mark.parametrize("line, expected", [
    ("cellsync se", ["search"]),
    ("cellsync search a --max-o", ["--max-offset"]),
    ("cellsync generate --ou", ["--output"]),
    ("cellsync search --format = cf6", ["cf64", "cf64_be"]),
    ("cellsync search --standard x,lt", ["x,lte"]),
    ("cellsync search cap", []),
    ("cellsync-plot --sho", ["--show"]),
])
def test_completion(prefix, line, expected):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cellsync; '
              'echo "${COMPREPLY[@]}"')
    assert output_of("bash", "-c", script, prefix / "share/bash-completion/completions/cellsync",
                     *line.split(), PATH=f"{prefix}/bin:{os.defpath}").split() == expected


def test_the_type_stubs_catch_mistakes(python_path):
    Path("user.py").write_text("""from gnuradio import cellsync
block = cellsync.lte_cell_search(sample_rate=2.4e6, center_hz=None)
cells: list[cellsync.Cell] = block.cells() + cellsync.search(cellsync.Recording("a").read(), 2e6)
cellsync.lte_cell_search(rate=1)
cellsync.cell_log(path=5)
""")
    output = output_of(sys.executable, "-m", "mypy", "--strict", "--cache-dir", os.devnull,
                       "user.py", status=1, PYTHONPATH=python_path)
    assert re.findall(r"(?m)^(\S+): error", output) == ["user.py:4", "user.py:5"]
