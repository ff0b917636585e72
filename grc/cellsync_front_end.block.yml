# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_front_end
label: Cell Front End
category: '[Cell Sync]'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: standard
    label: Standard
    dtype: enum
    default: lte
    options: [lte, wcdma, tdscdma, ofdm]
    option_labels: [LTE, W-CDMA, TD-SCDMA, OFDM scheme]
-   id: center_hz
    label: Centre frequency (Hz)
    dtype: raw
    default: None
-   id: shift_hz
    label: Shift (Hz)
    dtype: real
    default: '0'
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: stream
    dtype: complex

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.front_end(
            sample_rate=${sample_rate},
            standard='${standard}',
            center_hz=${center_hz},
            shift_hz=${shift_hz})

documentation: |-
    Opens a chain of stages. It removes DC, blanks impulses, and resamples to the rate
    of the standard's stages: 1.92 MS/s for LTE and OFDM schemes, 7.68 MS/s for W-CDMA,
    2.56 MS/s for TD-SCDMA.

    Centre frequency: what the input is tuned to, or None. With it, cells get a band and
    a channel.

    Shift: where in the input the carrier lies. Cells are still reported in the input's
    own samples and hertz.

file_format: 1
