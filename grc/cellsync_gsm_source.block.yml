# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gsm_source.h by the build target cellsync_grc.
id: cellsync_gsm_source
label: GSM Source
category: '[Cell Sync]/GSM'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: cell_id
  label: BSIC
  dtype: int
  default: '0'
- id: frame_number
  label: First frame number
  dtype: int
  default: '0'
  hide: part
- id: load
  label: Load
  dtype: real
  default: '0.5'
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
- ${ 0 <= cell_id <= 63 }
- ${ 0 <= frame_number <= 2715647 }
- ${ 0 <= load <= 1 }
- ${ 0 <= area_code <= 65535 }
- ${ 0 <= cell_identity <= 65535 }
- ${ -300 <= power_dbfs <= 300 }
- ${ -1e12 <= frame_start <= 1e12 }
- ${ 0 <= seed }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gsm_source(
        sample_rate=${sample_rate},
        id=${cell_id},
        frame_number=${frame_number},
        load=${load},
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
  - set_frame_number(${frame_number})
  - set_load(${load})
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
  - '#include <gr_cellsync/gsm_source.h>'
  declarations: cellsync::gsm_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gsm_source::make(
        ${cpp(sample_rate)},
        ${cpp(cell_id)},
        ${cpp(frame_number)},
        ${cpp(load)},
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
  - set("frame_number", ${frame_number})
  - set("load", ${load})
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
  The beacon carrier of one GSM cell, without noise.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Sample rate: Of the output. From 1e3 to 250e6.

  BSIC: Eight times the network colour code, plus the base station's. From 0 to 63.

  First frame number: Of the frame that begins at `frame_start`. From 0 to 2715647.

  Load: The share of the spare bursts that are random, not dummies. From 0 to 1.

  MCC: The operator's country code, as three digits.

  MNC: The operator's network code, as two or three digits.

  Area code: The location or tracking area. From 0 to 65535.

  Cell identity: The number that the cell broadcasts. From 0 to 65535.

  Power (dBFS): As a search reports it. From -300 to 300.

  Offset (Hz): Where the carrier lies in the output.

  Frame start (sample): Where a frame begins. From -1e12 to 1e12.

  Seed: Of all that is random.
file_format: 1
