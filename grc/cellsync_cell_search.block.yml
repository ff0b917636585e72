# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_cell_search
label: Cell Search
category: '[Cell Sync]'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: center_hz
    label: Centre frequency (Hz)
    dtype: raw
    default: None
-   id: standard
    label: Standards
    dtype: string
    default: ''
-   id: max_offset_hz
    label: Max offset (Hz)
    dtype: raw
    default: None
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
-   id: threads
    label: Threads
    dtype: int
    default: '1'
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
        cellsync.cell_search(
            sample_rate=${sample_rate},
            center_hz=${center_hz},
            standard=${standard},
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            neighbours=${neighbours},
            threads=${threads})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    Finds the cells of several standards on every carrier of the input, at any sample
    rate. Each sighting sends its cell, as a dictionary, from the port cells.

    Centre frequency: what the input is tuned to, or None. An rx_freq tag replaces it.

    Standards: lte, wcdma or tdscdma, separated by commas; empty for all.

    Max offset: how far from the centre a carrier may lie, or None for anywhere. The
    work grows with it.

file_format: 1
