# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_multiframe_tracker
label: TD-SCDMA Multiframe Tracker
category: '[Cell Sync]/TD-SCDMA'

parameters:
-   id: subframes
    label: Subframes
    dtype: int
    default: '8'
-   id: error_probability
    label: Error probability
    dtype: real
    default: '0.02'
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
        cellsync.tdscdma_multiframe_tracker(
            subframes=${subframes},
            error_probability=${error_probability})

documentation: |-
    Follows TD-SCDMA Phase Extractor. Finds the multiframe timing and the sequence, S1
    or S2, whatever the frequency offset. Its tag multiframe has the state of the last
    subframe: 1 to 4 in S1, 5 to 8 in S2.

    Subframes: how many each decision rests on, from 6 to 19.

    Metric: the first cell's state after each subframe.

file_format: 1
