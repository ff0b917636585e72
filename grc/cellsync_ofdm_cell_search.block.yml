# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_ofdm_cell_search
label: OFDM Cell Search
category: '[Cell Sync]/OFDM Schemes'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: scheme
    label: Scheme
    dtype: string
    default: pair-interleaved
-   id: center_hz
    label: Centre frequency (Hz)
    dtype: raw
    default: None
    hide: part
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
-   id: frame_start
    label: Known frame start
    dtype: raw
    default: None
    hide: part
-   id: antennas
    label: Known antennas
    dtype: raw
    default: None
    hide: part
-   id: first_layer_group
    label: Known first-layer group
    dtype: raw
    default: None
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
        cellsync.ofdm_cell_search(
            sample_rate=${sample_rate},
            scheme=${scheme},
            center_hz=${center_hz},
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            neighbours=${neighbours},
            frame_start=${frame_start},
            antennas=${antennas},
            first_layer_group=${first_layer_group})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    The whole search for an OFDM scheme, at any sample rate. Each sighting sends its cell,
    as a dictionary, from the port cells.

    Scheme: a preset's name (`cellsync schemes` lists them), a JSON file, or the JSON.

    Max offset: how far from the centre a carrier may lie, or None for anywhere. The
    work grows with it.

    Known frame start (in samples), antennas, first-layer group: None, or the value that
    the wanted cells have.

file_format: 1
