# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_bch_decoder.h by the build target cellsync_grc.
id: cellsync_tdscdma_bch_decoder
label: TD-SCDMA BCH Decoder
category: '[Cell Sync]/TD-SCDMA'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-10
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.tdscdma_bch_decoder(
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_bch_decoder.h>'
  declarations: cellsync::tdscdma_bch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_bch_decoder::make(
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Decodes each TD-SCDMA cell's BCH in the multiframes that S1 announces, through to its frame number and operator. It follows tdscdma_multiframe_tracker. Tags: `bch`.

  Metric: the soft bits of the last block decoded (704).

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per block. From 1e-30 to 0.5.
file_format: 1
