# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_sib1_decoder.h by the build target cellsync_grc.
id: cellsync_nbiot_sib1_decoder
label: NB-IoT SIB1 Decoder
category: '[Cell Sync]/NB-IoT'
flags:
- python
- cpp
parameters:
- id: combine_s
  label: Combine for (s)
  dtype: real
  default: '5.12'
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
- ${ 0 <= combine_s <= 1e7 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nbiot_sib1_decoder(
        combine_s=${combine_s})
  callbacks:
  - set_combine_s(${combine_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nbiot_sib1_decoder.h>'
  declarations: cellsync::nbiot_sib1_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_sib1_decoder::make(
        ${cpp(combine_s)});
  callbacks:
  - set("combine_s", ${combine_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each NB-IoT cell's operators, tracking area, identity and band from SIB1-NB. It follows nbiot_npbch_decoder. Tags: `sib1`.

  Metric: the soft bits of the last subframe of SIB1-NB that was read.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Combine for (s): How long repeats are added up before starting again, as the message may have changed. From 0 to 1e7.
file_format: 1
