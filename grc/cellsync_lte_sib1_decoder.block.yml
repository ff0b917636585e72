# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/lte_sib1_decoder.h by the build target cellsync_grc.
id: cellsync_lte_sib1_decoder
label: LTE SIB1 Decoder
category: '[Cell Sync]/LTE'
flags:
- python
- cpp
parameters:
- id: retry_s
  label: Longest pause (s)
  dtype: real
  default: '5'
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
- ${ 0 <= retry_s <= 1e6 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.lte_sib1_decoder(
        retry_s=${retry_s})
  callbacks:
  - set_retry_s(${retry_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/lte_sib1_decoder.h>'
  declarations: cellsync::lte_sib1_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::lte_sib1_decoder::make(
        ${cpp(retry_s)});
  callbacks:
  - set("retry_s", ${retry_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each LTE cell's operators, tracking area, identity and band from SIB1. It follows lte_pbch_decoder. Tags: `sib1`.

  It gets the cell's full width from the front_end that opens the chain, whose input must cover the cell: 192 kS/s for each resource block.

  Metric: the soft bits of the last transmission of SIB1 that was found.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Longest pause (s): A cell that keeps failing is tried ever more rarely, but at least this often. From 0 to 1e6.
file_format: 1
