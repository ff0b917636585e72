# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs each fuzz target: run.py BUILD_DIR [SECONDS [TARGET...]].

With no time it is a short round from a fixed seed. With one, what it learns stays in
BUILD_DIR/corpus. An input that fails is left in BUILD_DIR/failures.
"""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from seeds import seeds

SHORT_RUNS = 5000
SLOW = {"scheme": 300, "scene": 1000}  # each of their inputs builds a codebook


def fuzz(build, target, seconds):
    """Its report if it fails."""
    with tempfile.TemporaryDirectory() as folder:
        corpus = build / "corpus" / target if seconds else Path(folder, "corpus")
        corpus.mkdir(parents=True, exist_ok=True)
        for index, seed in enumerate(seeds().get(target, [bytes(range(64))])):
            (corpus / f"seed{index}").write_bytes(seed)
        limit = ([f"-max_total_time={seconds}"] if seconds
                 else ["-seed=1", f"-runs={SLOW.get(target, SHORT_RUNS)}"])
        done = subprocess.run(
            [build / "bin/cellsync_fuzz", corpus, *limit, "-max_len=4096", "-timeout=60",
             "-malloc_limit_mb=1024", f"-artifact_prefix={build}/failures/{target}-"],
            env={**os.environ, "CELLSYNC_FUZZ_TARGET": target}, cwd=folder,
            capture_output=True, text=True, errors="replace")
    lines = done.stderr.splitlines()
    print(f"{target}: {'FAILED' if done.returncode else lines[-1]}", flush=True)
    return "\n".join(line for line in lines if not line.startswith("#")) if done.returncode else ""


def main(build, seconds=None, *targets):
    build = Path(build).resolve()
    (build / "failures").mkdir(exist_ok=True)
    targets = targets or subprocess.run([build / "bin/cellsync_fuzz", "-runs=1"], check=True,
                                        capture_output=True, text=True).stdout.split()
    assert targets
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(lambda target: fuzz(build, target, seconds), targets))
    sys.exit("\n".join(filter(None, reports)) or 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
