# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_bch_decoder
label: TD-SCDMA BCH Decoder
category: '[Cell Sync]/TD-SCDMA'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-10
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
        cellsync.tdscdma_bch_decoder(
            false_alarm_probability=${false_alarm_probability})

documentation: |-
    Follows TD-SCDMA Multiframe Tracker. Decodes the BCH in the multiframes that S1
    announces, and tags each cell as bch, with its frame number and operator.

    Metric: the soft bits of the last block decoded (704).

file_format: 1
