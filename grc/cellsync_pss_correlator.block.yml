# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_pss_correlator
label: PSS Correlator
category: '[Cell Sync]/LTE'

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
    default: 4e-6
    hide: part
-   id: scheme
    label: Scheme
    dtype: string
    default: ''
    hide: ${ 'none' if scheme else 'part' }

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
        cellsync.pss_correlator(
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            false_alarm_probability=${false_alarm_probability},
            scheme=${scheme})

documentation: |-
    Finds the PSS of LTE over every root, carrier offset and clock drift, and tags its
    peaks as pss. It takes 1.92 MS/s, as from Cell Front End.

    Scheme: empty for LTE, or an OFDM scheme's name or file, to find its P-SCH.

    Metric: the best score at each sample of a half frame (9600). Over 1 is a peak.

file_format: 1
