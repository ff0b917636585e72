# SPDX-License-Identifier: GPL-3.0-or-later
"""Points the tests at the build tree, and keeps them away from the user's settings."""

import os
import sys
import tempfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.setdefault("CELLSYNC_BUILD_DIR", str(ROOT / "build")))
HOME = tempfile.TemporaryDirectory()

sys.path.insert(0, str(BUILD / "python"))
sys.path.append(str(ROOT / "bench"))  # the tests share its helpers, and run its cases briefly
sys.path.append(str(ROOT / "cmake"))
os.environ.update(
    HOME=HOME.name,
    PATH=f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}",
    PYTHONPATH=str(BUILD / "python"),
    GRC_BLOCKS_PATH=str(ROOT / "grc"),
    GR_CONF_LOG_LOG_FILE="stderr",
    SOAPY_SDR_ROOT=HOME.name,  # so that no installed driver is loaded
    SOAPY_SDR_PLUGIN_PATH=str(BUILD / "soapy"),
    QT_QPA_PLATFORM="offscreen",
    HYPOTHESIS_STORAGE_DIRECTORY=HOME.name,
)
pytest.register_assert_rewrite("support", "recordings", "file_kinds")


@pytest.fixture(autouse=True)
def in_empty_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_unconfigure():
    HOME.cleanup()
