# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_gcl_code_detector
label: GCL Code Detector
category: '[Cell Sync]/OFDM Schemes'

parameters:
-   id: scheme
    label: Scheme
    dtype: string
    default: gcl-common
-   id: max_offset_hz
    label: Max offset (Hz)
    dtype: real
    default: 150e3
-   id: max_clock_ppm
    label: Max clock error (ppm)
    dtype: real
    default: '120'
    hide: part
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: '0.02'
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
        cellsync.gcl_code_detector(
            scheme=${scheme},
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            false_alarm_probability=${false_alarm_probability},
            neighbours=${neighbours})

documentation: |-
    Follows GCL Timing Correlator, or PSS Correlator. Reads the group and the frame position
    from the two codes of the S-SCH, and tags them as codes.

    Scheme, Max offset: those of the block before.

    Metric: the score of each group at each frame position. Over 1 passes.

file_format: 1
