# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_bch_decoder
label: W-CDMA BCH Decoder
category: '[Cell Sync]/W-CDMA'

parameters:
-   id: fingers
    label: Rake fingers
    dtype: int
    default: '8'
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
        cellsync.wcdma_bch_decoder(
            fingers=${fingers})

documentation: |-
    Decodes the BCH of each cpich tag, with or without STTD, and tags the cell as bch
    with its frame number, operator, area code and cell identity. It follows W-CDMA
    Scrambling Correlator.

    Rake fingers: they lie half a chip apart, so a path takes about three.

    Metric: the 540 soft bits of a block of the strongest cell.

file_format: 1
