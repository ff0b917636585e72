# SPDX-License-Identifier: GPL-3.0-or-later
"""CPU time and memory of whole processes."""

import os
import subprocess
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    wall_s: float
    peak_mb: float


def cost_of(*words: object, repeats: int = 3) -> Cost:
    """The least of several runs. Exit status 1 only means that no cell was found."""
    costs = []
    for _ in range(repeats):
        started = time.perf_counter()
        # Through GNU time, or the peak would be that of this Python process.
        child = subprocess.Popen(["/usr/bin/time", "-q", "-f", "%M", *map(str, words)],
                                 stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        assert child.stderr
        messages = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode > 1:
            raise RuntimeError(f"{words} failed: {messages}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - started,
                          int(messages.split()[-1]) / 1024))
    return Cost(min(cost.cpu_s for cost in costs), min(cost.wall_s for cost in costs),
                min(cost.peak_mb for cost in costs))
