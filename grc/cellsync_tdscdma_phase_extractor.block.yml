# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_phase_extractor
label: TD-SCDMA Phase Extractor
category: '[Cell Sync]/TD-SCDMA'

parameters:
-   id: paths
    label: Paths
    dtype: enum
    default: combined
    options: [combined, strongest]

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
        cellsync.tdscdma_phase_extractor(
            paths='${paths}')

documentation: |-
    Follows TD-SCDMA Midamble Detector. Its tag phase has one complex value per
    subframe: the SYNC-DL channel times the conjugate of the midamble channel.

    Paths: combined chooses them over all the subframes and sums them; strongest takes
    each subframe's strongest path.

    Metric: the first cell's phases, in degrees.

file_format: 1
