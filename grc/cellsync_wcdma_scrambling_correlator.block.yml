# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_scrambling_correlator
label: W-CDMA Scrambling Correlator
category: '[Cell Sync]/W-CDMA'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-8
    hide: part
-   id: frames
    label: Frames tried
    dtype: int
    default: '5'
    hide: part
-   id: votes
    label: Votes needed
    dtype: int
    default: '4'
    hide: part
-   id: rejected
    label: Rejected ids
    dtype: int_vector
    default: '[]'
    hide: part
-   id: neighbours
    label: Listed ids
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
        cellsync.wcdma_scrambling_correlator(
            false_alarm_probability=${false_alarm_probability},
            frames=${frames},
            votes=${votes},
            rejected=${rejected},
            neighbours=${neighbours})

documentation: |-
    Step 3: tries the eight codes of each ssc tag on the CPICH, confirms and measures
    the cell, and tags it as cpich. It then subtracts the cell and looks for weaker
    ones. It follows W-CDMA SSC Decoder.

    Rejected ids are subtracted and not reported. Listed ids are looked for at every
    timing of a carrier, which reaches deeper than their SCH.

    Metric: the power of the eight codes, and then of the eight with I and Q swapped.
    Over 1 is a firm decision.

file_format: 1
