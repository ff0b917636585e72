# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_dwpts_correlator
label: TD-SCDMA DwPTS Correlator
category: '[Cell Sync]/TD-SCDMA'

parameters:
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
    default: 1e-7
    hide: part
-   id: effort
    label: Effort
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

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.tdscdma_dwpts_correlator(
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            false_alarm_probability=${false_alarm_probability},
            effort=${effort})

documentation: |-
    Finds the subframe timing and the SYNC-DL code over every carrier offset and clock
    drift, and tags its peaks as dwpts. It takes 2.56 MS/s, as from Cell Front End.

    Effort: the work per dwell, in searches of every timing at one offset. Offsets lie
    15 kHz apart; when there are more than this, the likeliest timings are searched.

    Metric: the best score at each sample of a subframe (12800). Over 1 is a peak.

file_format: 1
