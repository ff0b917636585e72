# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/wcdma_source.h by the build target cellsync_grc.
id: cellsync_wcdma_source
label: W-CDMA Source
category: '[Cell Sync]/W-CDMA'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: cell_id
  label: Scrambling code
  dtype: int
  default: '0'
- id: sttd
  label: STTD
  dtype: bool
  default: 'False'
  options:
  - 'False'
  - 'True'
  option_labels:
  - 'No'
  - 'Yes'
- id: tstd
  label: TSTD
  dtype: bool
  default: 'False'
  options:
  - 'False'
  - 'True'
  option_labels:
  - 'No'
  - 'Yes'
  hide: part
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
- id: sch_db
  label: SCH level (dB)
  dtype: real
  default: '-12'
  hide: part
- id: pccpch_db
  label: P-CCPCH level (dB)
  dtype: real
  default: '-12'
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
- ${ 0 <= cell_id <= 511 }
- ${ 0 <= sfn <= 4095 }
- ${ 0 <= load <= 1 }
- ${ -200 <= sch_db <= -1 }
- ${ -200 <= pccpch_db <= -1 }
- ${ 0 <= area_code <= 65535 }
- ${ 0 <= cell_identity <= 268435455 }
- ${ -300 <= power_dbfs <= 300 }
- ${ -1e12 <= frame_start <= 1e12 }
- ${ 0 <= seed }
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
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_id(${cell_id})
  - set_sttd(${sttd})
  - set_tstd(${tstd})
  - set_sfn(${sfn})
  - set_load(${load})
  - set_sch_db(${sch_db})
  - set_pccpch_db(${pccpch_db})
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
  - '#include <gr_cellsync/wcdma_source.h>'
  declarations: cellsync::wcdma_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::wcdma_source::make(
        ${cpp(sample_rate)},
        ${cpp(cell_id)},
        ${cpp(sttd)},
        ${cpp(tstd)},
        ${cpp(sfn)},
        ${cpp(load)},
        ${cpp(sch_db)},
        ${cpp(pccpch_db)},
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
  - set("sttd", ${sttd})
  - set("tstd", ${tstd})
  - set("sfn", ${sfn})
  - set("load", ${load})
  - set("sch_db", ${sch_db})
  - set("pccpch_db", ${pccpch_db})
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
  One W-CDMA cell, without noise: SCH, CPICH, a real BCH and traffic. Its power is that at full load, and the CPICH lies 10 dB under it.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Sample rate: Of the output. From 1e3 to 250e6.

  Scrambling code: The number of the primary code. From 0 to 511.

  STTD: Transmit diversity on the P-CCPCH.

  TSTD: The SCH goes out on the two antennas in turn.

  First frame number: Of the frame that begins at `frame_start`. From 0 to 4095.

  Load: The share of the spare resources that carry traffic. From 0 to 1.

  SCH level (dB): Relative to the cell's power. From -200 to -1.

  P-CCPCH level (dB): Relative to the cell's power. From -200 to -1.

  MCC: The operator's country code, as three digits.

  MNC: The operator's network code, as two or three digits.

  Area code: The location or tracking area. From 0 to 65535.

  Cell identity: The number that the cell broadcasts. From 0 to 268435455.

  Power (dBFS): As a search reports it. From -300 to 300.

  Offset (Hz): Where the carrier lies in the output.

  Frame start (sample): Where a frame begins. From -1e12 to 1e12.

  Seed: Of all that is random.
file_format: 1
