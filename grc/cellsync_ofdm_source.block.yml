# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_ofdm_source
label: OFDM Source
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
-   id: cell_id
    label: Cell id
    dtype: int
    default: '0'
-   id: cp
    label: Cyclic prefix
    dtype: string
    default: ''
    hide: part
-   id: ports
    label: Antennas
    dtype: raw
    default: None
    hide: part
-   id: sfn
    label: First frame number
    dtype: int
    default: '0'
    hide: part
-   id: cell_identity
    label: Cell identity
    dtype: int
    default: '0'
    hide: part
-   id: load
    label: Load
    dtype: real
    default: '0.5'
    hide: part
-   id: power_dbfs
    label: Power (dBFS)
    dtype: real
    default: '-20'
-   id: offset_hz
    label: Offset (Hz)
    dtype: real
    default: '0'
-   id: frame_start
    label: Frame start (sample)
    dtype: real
    default: '0'
    hide: part
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

outputs:
-   domain: stream
    dtype: complex

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.ofdm_source(
            sample_rate=${sample_rate},
            scheme=${scheme},
            id=${cell_id},
            cp=${cp},
            ports=${ports},
            sfn=${sfn},
            cell_identity=${cell_identity},
            load=${load},
            power_dbfs=${power_dbfs},
            offset_hz=${offset_hz},
            frame_start=${frame_start},
            seed=${seed})

documentation: |-
    One cell of an OFDM scheme, without noise and without end, at any sample rate. It is
    not throttled.

    Scheme: a preset's name (`cellsync schemes` lists them), a JSON file, or the JSON.

    Cyclic prefix (normal or extended), Antennas: empty and None take the first that the
    scheme lists.

    First frame number, Cell identity: for a scheme with a broadcast word.

    Load: the share of subcarriers that carry random traffic, from 0 to 1.

    Power: that of the central 72 subcarriers when they are full.

file_format: 1
