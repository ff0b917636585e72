# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/ofdm_source.h by the build target cellsync_grc.
id: cellsync_ofdm_source
label: OFDM Source
category: '[Cell Sync]/OFDM Schemes'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: scheme
  label: Scheme
  dtype: string
  default: pair-interleaved
- id: cell_id
  label: Cell id
  dtype: int
  default: '0'
- id: cp
  label: Cyclic prefix
  dtype: string
  default: ''
  hide: ${ 'none' if cp else 'part' }
- id: ports
  label: Antennas
  dtype: raw
  default: None
  hide: part
- id: sfn
  label: First frame number
  dtype: int
  default: '0'
  hide: part
- id: cell_identity
  label: Cell identity
  dtype: int
  default: '0'
  hide: part
- id: load
  label: Load
  dtype: real
  default: '0.5'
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
- ${ 0 <= cell_id }
- ${ 0 <= sfn }
- ${ 0 <= cell_identity }
- ${ 0 <= load <= 1 }
- ${ -300 <= power_dbfs <= 300 }
- ${ -1e12 <= frame_start <= 1e12 }
- ${ 0 <= seed }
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
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_scheme(${scheme})
  - set_id(${cell_id})
  - set_cp(${cp})
  - set_ports(${ports})
  - set_sfn(${sfn})
  - set_cell_identity(${cell_identity})
  - set_load(${load})
  - set_power_dbfs(${power_dbfs})
  - set_offset_hz(${offset_hz})
  - set_frame_start(${frame_start})
  - set_seed(${seed})
cpp_templates:
  includes:
  - '#include <gr_cellsync/ofdm_source.h>'
  declarations: cellsync::ofdm_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::ofdm_source::make(
        ${cpp(sample_rate)},
        ${cpp(scheme)},
        ${cpp(cell_id)},
        ${cpp(cp)},
        ${cpp(ports)},
        ${cpp(sfn)},
        ${cpp(cell_identity)},
        ${cpp(load)},
        ${cpp(power_dbfs)},
        ${cpp(offset_hz)},
        ${cpp(frame_start)},
        ${cpp(seed)});
  callbacks:
  - set("sample_rate", ${sample_rate})
  - set("scheme", ${scheme})
  - set("id", ${cell_id})
  - set("cp", ${cp})
  - set("ports", ${ports})
  - set("sfn", ${sfn})
  - set("cell_identity", ${cell_identity})
  - set("load", ${load})
  - set("power_dbfs", ${power_dbfs})
  - set("offset_hz", ${offset_hz})
  - set("frame_start", ${frame_start})
  - set("seed", ${seed})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  One cell of an OFDM scheme, without noise. Its power is that of the central 72 subcarriers when they are full. Frame number and cell identity are sent by a scheme with a broadcast word.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Sample rate: Of the output. From 1e3 to 250e6.

  Scheme: A preset's name (`cellsync schemes` lists them), a JSON file, or the JSON itself.

  Cell id: The identity that the synchronisation signals carry.

  Cyclic prefix: Normal or extended; empty for the first that the scheme lists.

  Antennas: None for the first number that the scheme lists.

  First frame number: Of the frame that begins at `frame_start`.

  Cell identity: The number that the cell broadcasts.

  Load: The share of the spare resources that carry traffic. From 0 to 1.

  Power (dBFS): As a search reports it. From -300 to 300.

  Offset (Hz): Where the carrier lies in the output.

  Frame start (sample): Where a frame begins. From -1e12 to 1e12.

  Seed: Of all that is random.
file_format: 1
