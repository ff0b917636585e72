# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_lte_pbch_decoder
label: LTE PBCH Decoder
category: '[Cell Sync]/LTE'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-6
    hide: part
-   id: repeat_s
    label: Decode again after (s)
    dtype: real
    default: '2'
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
        cellsync.lte_pbch_decoder(
            false_alarm_probability=${false_alarm_probability},
            repeat_s=${repeat_s})

documentation: |-
    Follows LTE Pilot Verifier. Decodes the MIB, which gives bandwidth, antenna ports
    and frame number, and tags each cell as mib.

    Metric: the soft bits of one frame of the last cell decoded (480, or 432 with the
    extended prefix).

file_format: 1
