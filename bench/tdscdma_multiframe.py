# SPDX-License-Identifier: GPL-3.0-or-later
"""TD-SCDMA: how often multiframe synchronisation errs, by the trellis and by earlier detectors.

The cell and its subframe timing are known; its sequences and the first subframe are random.
"""

import argparse
import csv
import subprocess
from collections.abc import Mapping
from functools import cache

from common.report import Curve, crossing, plot_curves, print_table

STEADY_SNRS_DB = (-16, -14, -12, -11, -10, -8, -6, -4, 0)
FADING_SNRS_DB = (-14, -12, -10, -8, -6, -4, -2, 0, 2, 4)
RULES = {"trellis": "", "trellis on the strongest path": ", strongest"}


@cache
def error_rates(trials: int, subframes: int, offset_hz: float, late_chips: float,
                fading: str) -> dict[str, dict[float, float]]:
    """By detector and SNR."""
    snrs_db = STEADY_SNRS_DB if fading == "none" else FADING_SNRS_DB
    words = ["bench_tdscdma_multiframe", trials, subframes, offset_hz, late_chips, fading, *snrs_db]
    output = subprocess.check_output(list(map(str, words)), text=True)
    rates: dict[str, dict[float, float]] = {}
    for detector, snr_db, rate in csv.reader(output.splitlines()):
        rates.setdefault(detector, {})[float(snr_db)] = float(rate)
    return rates


def report(name: str, title: str, curves: Mapping[str, Curve]) -> None:
    snrs_db = sorted(next(iter(curves.values())))
    rows = []
    for label, curve in curves.items():
        needed_db = crossing({snr: 1 - rate for snr, rate in curve.items()}, 0.99)
        rows.append([label, *(f"{100 * curve[snr]:.1f}" for snr in snrs_db),
                     f"{needed_db:.1f}".replace("nan", "-")])
    print_table(f"{title}: errors in %, by SNR in dB",
                ["", *(f"{snr:g}" for snr in snrs_db), "1 % at"], rows)
    plot_curves(f"tdscdma_multiframe_{name}", title, "SNR in DwPTS (dB)", "error rate",
                {label: {snr: rate for snr, rate in curve.items() if rate > 0}
                 for label, curve in curves.items() if any(curve.values())}, logarithmic=True)


def both_rules(conditions: Mapping[str, Mapping[str, Curve]]) -> dict[str, Curve]:
    return {label + suffix: rates[rule]
            for rule, suffix in RULES.items() for label, rates in conditions.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000, help="for each point")
    trials = parser.parse_args().trials

    def rates(subframes: int = 8, offset_hz: float = 0, late_chips: float = 0,
              fading: str = "none") -> Mapping[str, Curve]:
        return error_rates(trials, subframes, offset_hz, late_chips, fading)

    report("subframes", "Number of subframes",
           both_rules({f"{count} subframes": rates(count) for count in (6, 8, 12, 16)}))
    report("offset", "Frequency offset",
           both_rules({f"{khz} kHz": rates(offset_hz=1000 * khz) for khz in (0, 1, 4)}))
    report("sampling", "Sampling offset",
           both_rules({f"{late} chip": rates(late_chips=late) for late in (0, 0.25, 0.5)}))
    report("detectors", "Detectors", rates())
    report("detectors_1khz", "Detectors, 1 kHz off", rates(offset_hz=1000))
    for case in (1, 3):
        report(f"case{case}", f"Fading Case {case}", rates(fading=f"case{case}"))


if __name__ == "__main__":
    main()
