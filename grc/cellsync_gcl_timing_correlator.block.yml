# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_gcl_timing_correlator
label: GCL Timing Correlator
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
-   id: false_alarm_probability
    label: False-alarm probability
    dtype: real
    default: '0.2'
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
        cellsync.gcl_timing_correlator(
            scheme=${scheme},
            max_offset_hz=${max_offset_hz},
            false_alarm_probability=${false_alarm_probability})

documentation: |-
    The first stage for a scheme without a P-SCH, at 1.92 MS/s. Finds timing and frequency
    from the equal halves of the S-SCH, or from the cyclic prefix, and tags them as timing.

    Scheme: a preset's name (`cellsync schemes` lists them), a JSON file, or the JSON.

    Metric: the score at each sample of a block (4800 with four blocks), or of a slot (960)
    when the prefix gives the timing. Over 1 passes.

file_format: 1
