# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/wcdma_bch_decoder.h by the build target cellsync_grc.
id: cellsync_wcdma_bch_decoder
label: W-CDMA BCH Decoder
category: '[Cell Sync]/W-CDMA'
flags:
- python
- cpp
parameters:
- id: fingers
  label: Rake fingers
  dtype: int
  default: '8'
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
- ${ 1 <= fingers <= 24 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.wcdma_bch_decoder(
        fingers=${fingers})
  callbacks:
  - set_fingers(${fingers})
cpp_templates:
  includes:
  - '#include <gr_cellsync/wcdma_bch_decoder.h>'
  declarations: cellsync::wcdma_bch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::wcdma_bch_decoder::make(
        ${cpp(fingers)});
  callbacks:
  - set("fingers", ${fingers})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Decodes the BCH of each confirmed W-CDMA cell, with or without STTD: frame number, operator, area code and cell identity. It follows wcdma_scrambling_correlator. Tags: `bch`.

  Metric: the 540 soft bits of a block of the strongest cell.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Rake fingers: They lie half a chip apart, so a path takes about three. From 1 to 24.
file_format: 1
