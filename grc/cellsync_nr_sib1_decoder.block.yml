# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nr_sib1_decoder.h by the build target cellsync_grc.
id: cellsync_nr_sib1_decoder
label: NR SIB1 Decoder
category: '[Cell Sync]/NR'
flags:
- python
- cpp
parameters:
- id: scs_khz
  label: Spacing (kHz)
  dtype: int
  default: '15'
  options:
  - '15'
  - '30'
- id: retry_s
  label: Longest pause (s)
  dtype: real
  default: '2'
  hide: part
inputs:
- domain: stream
  dtype: complex
outputs:
- label: out
  domain: stream
  dtype: complex
  optional: true
- label: metric
  domain: stream
  dtype: float
  optional: true
- domain: message
  id: cells
  optional: true
asserts:
- ${ scs_khz in (15, 30) }
- ${ 0 <= retry_s <= 1e7 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nr_sib1_decoder(
        scs_khz=${scs_khz},
        retry_s=${retry_s})
  callbacks:
  - set_scs_khz(${scs_khz})
  - set_retry_s(${retry_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nr_sib1_decoder.h>'
  declarations: cellsync::nr_sib1_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nr_sib1_decoder::make(
        ${cpp(scs_khz)},
        ${cpp(retry_s)});
  callbacks:
  - set("scs_khz", ${scs_khz})
  - set("retry_s", ${retry_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each NR cell's operators, tracking area and identity from SIB1. It follows nr_pbch_decoder. Tags: `sib1`.

  It gets the full width of CORESET#0 from the front_end that opens the chain, whose input must cover most of it.

  Metric: the soft bits of the last transmission of SIB1 that was found.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or `nr:30`. One of 15, 30.

  Longest pause (s): A cell that keeps failing is tried ever more rarely, but at least this often. From 0 to 1e7.
file_format: 1
