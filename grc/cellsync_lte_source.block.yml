# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_lte_source
label: LTE Source
category: '[Cell Sync]/LTE'

parameters:
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: cell_id
    label: PCI
    dtype: int
    default: '0'
-   id: duplex
    label: Duplex
    dtype: enum
    default: FDD
    options: [FDD, TDD]
-   id: cp
    label: Cyclic prefix
    dtype: enum
    default: normal
    options: [normal, extended]
    hide: part
-   id: ports
    label: Antenna ports
    dtype: int
    default: '1'
    options: ['1', '2', '4']
-   id: n_rb
    label: Resource blocks
    dtype: int
    default: '6'
    options: ['6', '15', '25', '50', '75', '100']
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
        cellsync.lte_source(
            sample_rate=${sample_rate},
            id=${cell_id},
            duplex='${duplex}',
            cp='${cp}',
            ports=${ports},
            n_rb=${n_rb},
            sfn=${sfn},
            load=${load},
            mcc=${mcc},
            mnc=${mnc},
            area_code=${area_code},
            cell_identity=${cell_identity},
            power_dbfs=${power_dbfs},
            offset_hz=${offset_hz},
            frame_start=${frame_start},
            seed=${seed})

documentation: |-
    One LTE cell, without noise and without end, at any sample rate. It is not
    throttled. What lies outside the sampled band is filtered away.

    Load: the share of resource blocks that carry traffic, from 0 to 1.

    Power: that of the central six resource blocks when they are full.

file_format: 1
