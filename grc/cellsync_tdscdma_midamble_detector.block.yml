# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_midamble_detector
label: TD-SCDMA Midamble Detector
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
        cellsync.tdscdma_midamble_detector(
            false_alarm_probability=${false_alarm_probability})

documentation: |-
    Follows TD-SCDMA DwPTS Correlator. Confirms each cell by the midamble of TS0,
    measures its frequency, drift and level, and tags it as midamble. It also finds the
    weaker cells of the same network under it.

    Metric: the first cell's delay profile, from -40 to 40 samples (81).

file_format: 1
