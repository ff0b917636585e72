# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_hgc_correlator
label: W-CDMA Golay Correlator
category: '[Cell Sync]/W-CDMA'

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
    default: 1e-2
    hide: part
-   id: frames
    label: Frames summed
    dtype: int
    default: '10'
    hide: part
-   id: max_peaks
    label: Max peaks
    dtype: int
    default: '12'
    hide: part
-   id: mask
    label: Mask (samples)
    dtype: real_vector
    default: '[]'
    hide: part
-   id: mask_chips
    label: Mask reach (chips)
    dtype: int
    default: '8'
    hide: part
-   id: mask_clock_ppm
    label: Mask drift (ppm)
    dtype: real
    default: '0'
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
        cellsync.wcdma_hgc_correlator(
            max_offset_hz=${max_offset_hz},
            max_clock_ppm=${max_clock_ppm},
            false_alarm_probability=${false_alarm_probability},
            frames=${frames},
            max_peaks=${max_peaks},
            mask=${mask},
            mask_chips=${mask_chips},
            mask_clock_ppm=${mask_clock_ppm})

documentation: |-
    Step 1: correlates with the primary synchronisation code over every carrier offset
    and clock drift, and tags firm and tentative peaks as psc. It takes 7.68 MS/s, as
    from Cell Front End.

    Mask: positions of slot or frame starts, in samples from the start of the stream,
    around which nothing is to be found.

    Metric: the 5120 accumulators of a slot. Over 1 is a firm peak.

file_format: 1
