# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_source.h by the build target cellsync_grc.
id: cellsync_nbiot_source
label: NB-IoT Source
category: '[Cell Sync]/NB-IoT'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: cell_id
  label: Cell id
  dtype: int
  default: '0'
- id: operation_mode
  label: Operation mode
  dtype: string
  default: standalone
  options:
  - standalone
  - guardband
  - inband-same-pci
  - inband-different-pci
- id: ports
  label: Antenna ports
  dtype: int
  default: '1'
  options:
  - '1'
  - '2'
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
- ${ 0 <= cell_id <= 503 }
- ${ ports in (1, 2) }
- ${ 0 <= sfn <= 1023 }
- ${ 0 <= load <= 1 }
- ${ 0 <= area_code <= 65535 }
- ${ 0 <= cell_identity <= 268435455 }
- ${ -300 <= power_dbfs <= 300 }
- ${ -1e12 <= frame_start <= 1e12 }
- ${ 0 <= seed }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nbiot_source(
        sample_rate=${sample_rate},
        id=${cell_id},
        operation_mode=${operation_mode},
        ports=${ports},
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
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_id(${cell_id})
  - set_operation_mode(${operation_mode})
  - set_ports(${ports})
  - set_sfn(${sfn})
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
  - '#include <gr_cellsync/nbiot_source.h>'
  declarations: cellsync::nbiot_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_source::make(
        ${cpp(sample_rate)},
        ${cpp(cell_id)},
        ${cpp(operation_mode)},
        ${cpp(ports)},
        ${cpp(sfn)},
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
  - set("operation_mode", ${operation_mode})
  - set("ports", ${ports})
  - set("sfn", ${sfn})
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
  One NB-IoT cell, without noise. Its power is that of a subframe that is full.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Sample rate: Of the output. From 1e3 to 250e6.

  Cell id: The narrowband physical cell identity. From 0 to 503.

  Operation mode: Where it lies with regard to an LTE carrier. One of standalone, guardband, inband-same-pci, inband-different-pci.

  Antenna ports: Those with reference signals. One of 1, 2.

  First frame number: Of the frame that begins at `frame_start`. From 0 to 1023.

  Load: The share of the spare resources that carry traffic. From 0 to 1.

  MCC: The operator's country code, as three digits.

  MNC: The operator's network code, as two or three digits.

  Area code: The location or tracking area. From 0 to 65535.

  Cell identity: The number that the cell broadcasts. From 0 to 268435455.

  Power (dBFS): As a search reports it. From -300 to 300.

  Offset (Hz): Where the carrier lies in the output.

  Frame start (sample): Where a frame begins. From -1e12 to 1e12.

  Seed: Of all that is random.
file_format: 1
