# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_tdscdma_source
label: TD-SCDMA Source
category: '[Cell Sync]/TD-SCDMA'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: cell_id
    label: Cell parameter
    dtype: int
    default: '0'
-   id: sequence
    label: Sequence
    dtype: string
    default: S1
-   id: sfn
    label: First frame number
    dtype: int
    default: '0'
    hide: part
-   id: load
    label: Load
    dtype: real
    default: '0.5'
    hide: part
-   id: uplink_db
    label: Uplink level (dB)
    dtype: real
    default: '0'
    hide: part
-   id: mcc
    label: MCC
    dtype: string
    default: '''001'''
    hide: part
-   id: mnc
    label: MNC
    dtype: string
    default: '''01'''
    hide: part
-   id: area_code
    label: Area code
    dtype: int
    default: '1'
    hide: part
-   id: cell_identity
    label: Cell identity
    dtype: int
    default: '1'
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
        cellsync.tdscdma_source(
            sample_rate=${sample_rate},
            id=${cell_id},
            sequence=${sequence},
            sfn=${sfn},
            load=${load},
            uplink_db=${uplink_db},
            mcc=${mcc},
            mnc=${mnc},
            area_code=${area_code},
            cell_identity=${cell_identity},
            power_dbfs=${power_dbfs},
            offset_hz=${offset_hz},
            frame_start=${frame_start},
            seed=${seed})

documentation: |-
    One TD-SCDMA cell, without noise and without end, at any sample rate. It is not
    throttled.

    Sequence: a run such as S1,S1,S2 that repeats.

    Load: the share of the slots TS1 to TS6 in use, from 0 to 1.

    Power: that of the beacon in TS0, and of SYNC-DL. The uplink level is relative to
    it.

file_format: 1
