# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_lte_sib1_decoder
label: LTE SIB1 Decoder
category: '[Cell Sync]/LTE'

parameters:
-   id: retry_s
    label: Longest pause (s)
    dtype: real
    default: '5'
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
        cellsync.lte_sib1_decoder(
            retry_s=${retry_s})

documentation: |-
    Follows LTE PBCH Decoder. Reads each cell's operators, tracking area, identity and
    band, and tags it as sib1. The chain must open with a Cell Front End whose input
    covers the cell: 192 kS/s for each resource block.

    Longest pause: a cell that keeps failing is tried ever more rarely, but at least
    this often.

    Metric: the soft bits of the last transmission of SIB1 that was found.

file_format: 1
