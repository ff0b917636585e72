# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_ssc_decoder
label: W-CDMA SSC Decoder
category: '[Cell Sync]/W-CDMA'

parameters:
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: 1e-3
    hide: part
-   id: tentative_probability
    label: Tentative probability
    dtype: real
    default: '0.05'
    hide: part
-   id: votes
    label: Votes needed
    dtype: int
    default: '3'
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

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.wcdma_ssc_decoder(
            false_alarm_probability=${false_alarm_probability},
            tentative_probability=${tentative_probability},
            votes=${votes})

documentation: |-
    Step 2: reads the code group and the frame timing from the secondary synchronisation
    codes at each psc tag, and tags them as ssc. It follows W-CDMA Golay Correlator.

    Votes needed: without a firm decision, so many frames that agree make a tentative
    one.

    Metric: 64 groups by 15 shifts. Over 1 is a firm decision.

file_format: 1
