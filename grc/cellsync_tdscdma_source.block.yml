# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_source.h by the build target cellsync_grc.
id: cellsync_tdscdma_source
label: TD-SCDMA Source
category: '[Cell Sync]/TD-SCDMA'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: cell_id
  label: Cell parameter
  dtype: int
  default: '0'
- id: sequence
  label: Sequence
  dtype: string
  default: S1
- id: sfn
  label: First frame number
  dtype: int
  default: '0'
  hide: part
- id: load
  label: Load
  dtype: real
  default: '0.5'
  hide: part
- id: uplink_db
  label: Uplink level (dB)
  dtype: real
  default: '0'
  hide: part
- id: mcc
  label: MCC
  dtype: string
  default: '''001'''
  hide: part
- id: mnc
  label: MNC
  dtype: string
  default: '''01'''
  hide: part
- id: area_code
  label: Area code
  dtype: int
  default: '1'
  hide: part
- id: cell_identity
  label: Cell identity
  dtype: int
  default: '1'
  hide: part
- id: power_dbfs
  label: Power (dBFS)
  dtype: real
  default: '-20'
- id: offset_hz
  label: Offset (Hz)
  dtype: real
  default: '0'
- id: frame_start
  label: Frame start (sample)
  dtype: real
  default: '0'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
outputs:
- domain: stream
  dtype: complex
asserts:
- ${ 1e3 <= sample_rate <= 250e6 }
- ${ 0 <= cell_id <= 127 }
- ${ 0 <= sfn }
- ${ 0 <= load <= 1 }
- ${ -100 <= uplink_db <= 100 }
- ${ 0 <= area_code <= 65535 }
- ${ 0 <= cell_identity <= 268435455 }
- ${ -300 <= power_dbfs <= 300 }
- ${ -1e12 <= frame_start <= 1e12 }
- ${ 0 <= seed }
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
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_id(${cell_id})
  - set_sequence(${sequence})
  - set_sfn(${sfn})
  - set_load(${load})
  - set_uplink_db(${uplink_db})
  - set_mcc(${mcc})
  - set_mnc(${mnc})
  - set_area_code(${area_code})
  - set_cell_identity(${cell_identity})
  - set_power_dbfs(${power_dbfs})
  - set_offset_hz(${offset_hz})
  - set_frame_start(${frame_start})
  - set_seed(${seed})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_source.h>'
  declarations: cellsync::tdscdma_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_source::make(
        ${cpp(sample_rate)},
        ${cpp(cell_id)},
        ${cpp(sequence)},
        ${cpp(sfn)},
        ${cpp(load)},
        ${cpp(uplink_db)},
        ${cpp(mcc)},
        ${cpp(mnc)},
        ${cpp(area_code)},
        ${cpp(cell_identity)},
        ${cpp(power_dbfs)},
        ${cpp(offset_hz)},
        ${cpp(frame_start)},
        ${cpp(seed)});
  callbacks:
  - set("sample_rate", ${sample_rate})
  - set("id", ${cell_id})
  - set("sequence", ${sequence})
  - set("sfn", ${sfn})
  - set("load", ${load})
  - set("uplink_db", ${uplink_db})
  - set("mcc", ${mcc})
  - set("mnc", ${mnc})
  - set("area_code", ${area_code})
  - set("cell_identity", ${cell_identity})
  - set("power_dbfs", ${power_dbfs})
  - set("offset_hz", ${offset_hz})
  - set("frame_start", ${frame_start})
  - set("seed", ${seed})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  One TD-SCDMA cell, without noise. Its power is that of the beacon in TS0, and of SYNC-DL.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Sample rate: Of the output. From 1e3 to 250e6.

  Cell parameter: It sets the SYNC-DL, midamble and scrambling codes. From 0 to 127.

  Sequence: A run such as S1,S1,S2 that repeats.

  First frame number: Of the frame that begins at `frame_start`.

  Load: The share of the slots TS1 to TS6 in use. From 0 to 1.

  Uplink level (dB): Relative to the cell's power. From -100 to 100.

  MCC: The operator's country code, as three digits.

  MNC: The operator's network code, as two or three digits.

  Area code: The location or tracking area. From 0 to 65535.

  Cell identity: The number that the cell broadcasts. From 0 to 268435455.

  Power (dBFS): As a search reports it. From -300 to 300.

  Offset (Hz): Where the carrier lies in the output.

  Frame start (sample): Where a frame begins. From -1e12 to 1e12.

  Seed: Of all that is random.
file_format: 1
