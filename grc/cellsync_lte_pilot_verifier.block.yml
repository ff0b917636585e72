# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_lte_pilot_verifier
label: LTE Pilot Verifier
category: '[Cell Sync]/LTE'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-7
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex
    optional: true
-   label: metric
    domain: stream
    dtype: float
    optional: true
-   domain: message
    id: cells
    optional: true

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.lte_pilot_verifier(
            false_alarm_probability=${false_alarm_probability})

documentation: |-
    Follows S-SCH Pair Detector. Confirms each cell by its reference signals, measures
    its frequency, drift, RSRP and RSRQ, and tags it as crs.

    Metric: the strongest cell's delay profile, from -6 to 6 samples in halves (25).

file_format: 1
