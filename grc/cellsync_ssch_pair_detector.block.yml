# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_ssch_pair_detector
label: S-SCH Pair Detector
category: '[Cell Sync]/LTE'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: '0.02'
    hide: part
-   id: scheme
    label: Scheme
    dtype: string
    default: ''
    hide: ${ 'none' if scheme else 'part' }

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

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.ssch_pair_detector(
            false_alarm_probability=${false_alarm_probability},
            scheme=${scheme})

documentation: |-
    Follows PSS Correlator. Reads the cell's group and frame timing from the pair of
    short codes in the SSS, and tags them as sss.

    Scheme: empty for LTE, or the OFDM scheme of the block before.

    Metric: the score of each group in both orders (336 for LTE). Over 1 passes.

file_format: 1
