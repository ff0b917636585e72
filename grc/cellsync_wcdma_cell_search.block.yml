# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_cell_search
label: W-CDMA Cell Search
category: '[Cell Sync]/W-CDMA'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: center_hz
    label: Centre frequency (Hz)
    dtype: raw
    default: None
-   id: max_offset_hz
    label: Max offset (Hz)
    dtype: raw
    default: 150e3
-   id: max_clock_ppm
    label: Max clock error (ppm)
    dtype: real
    default: '120'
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
-   domain: message
    id: cells
    optional: true

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.wcdma_cell_search(
            sample_rate=${sample_rate},
            center_hz=${center_hz},
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            neighbours=${neighbours})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    The whole W-CDMA search, at any sample rate from 2.4 MS/s. Each sighting sends its
    cell, as a dictionary, from the port cells.

    Centre frequency: what the input is tuned to, or None. With it, cells get a band and
    a UARFCN. An rx_freq tag replaces it.

    Max offset: how far from the centre a carrier may lie, or None for anywhere. The
    work grows with it.

file_format: 1
