# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_ofdm_pilot_verifier
label: OFDM Pilot Verifier
category: '[Cell Sync]/OFDM Schemes'

parameters:
-   id: scheme
    label: Scheme
    dtype: string
    default: pair-interleaved
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-8
    hide: part
-   id: neighbours
    label: Only these ids
    dtype: int_vector
    default: '[]'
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
        cellsync.ofdm_pilot_verifier(
            scheme=${scheme},
            false_alarm_probability=${false_alarm_probability},
            neighbours=${neighbours})

documentation: |-
    Follows S-SCH Pair Detector or GCL Code Detector. Confirms each cell by its pilots, or
    picks it within its group, reads the broadcast word, and tags the cell as pilots.

    Scheme: that of the blocks before.

    Metric: the first cell's delay profile, from -8 to 8 samples in halves (33).

file_format: 1
