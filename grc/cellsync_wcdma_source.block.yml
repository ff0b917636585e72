# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_wcdma_source
label: W-CDMA Source
category: '[Cell Sync]/W-CDMA'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: cell_id
    label: Scrambling code
    dtype: int
    default: '0'
-   id: sttd
    label: STTD
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: tstd
    label: TSTD
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
    hide: part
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
-   id: sch_db
    label: SCH level (dB)
    dtype: real
    default: '-12'
    hide: part
-   id: pccpch_db
    label: P-CCPCH level (dB)
    dtype: real
    default: '-12'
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
        cellsync.wcdma_source(
            sample_rate=${sample_rate},
            id=${cell_id},
            sttd=${sttd},
            tstd=${tstd},
            sfn=${sfn},
            load=${load},
            sch_db=${sch_db},
            pccpch_db=${pccpch_db},
            mcc=${mcc},
            mnc=${mnc},
            area_code=${area_code},
            cell_identity=${cell_identity},
            power_dbfs=${power_dbfs},
            offset_hz=${offset_hz},
            frame_start=${frame_start},
            seed=${seed})

documentation: |-
    One W-CDMA cell, without noise and without end, at any sample rate. It is not
    throttled. What lies outside the sampled band is filtered away.

    Load: the share of the spare power that carries traffic, from 0 to 1.

    Power: that of the cell at full load. The CPICH lies 10 dB under it, and the other
    levels are relative to it.

file_format: 1
