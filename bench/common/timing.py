# SPDX-License-Identifier: GPL-3.0-or-later
"""CPU time and memory of whole processes."""

import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.fft


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    wall_s: float
    peak_mb: float
    cells: int  # the lines of JSON that it wrote


def cost_of(*words: object, repeats: int = 3) -> Cost:
    """The least of several runs. Exit status 1 only means that no cell was found."""
    costs = []
    for _ in range(repeats):
        started = time.perf_counter()
        # Through GNU time, or the peak would be that of this Python process.
        child = subprocess.Popen(["/usr/bin/time", "-q", "-f", "%M", *map(str, words)],
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode > 1:
            raise RuntimeError(f"{words} failed: {output}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - started,
                          int(output.split()[-1]) / 1024,
                          sum(line.startswith("{") for line in output.splitlines())))
    return Cost(min(cost.cpu_s for cost in costs), min(cost.wall_s for cost in costs),
                min(cost.peak_mb for cost in costs), costs[0].cells)


def yardstick_s() -> float:
    """600 FFTs of a 16 by 2048 array, by which times on other processors can be scaled."""
    block = np.ones((16, 2048), np.complex64)
    times = []
    for _ in range(3):
        started = time.process_time()
        for _ in range(600):
            scipy.fft.fft(block)
        times.append(time.process_time() - started)
    return min(times)


def processor() -> str:
    facts = Path("/proc/cpuinfo").read_text()
    name = re.search(r"model name\s*: (.*)", facts)
    vectors = "AVX-512" if "avx512dq" in facts else "AVX2" if "avx2" in facts else "no AVX2"
    return (f"{name[1] if name else 'an unnamed processor'} with {vectors}, "
            f"yardstick {yardstick_s() * 1e3:.0f} ms")
