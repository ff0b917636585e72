# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gsm_bcch_decoder.h by the build target cellsync_grc.
id: cellsync_gsm_bcch_decoder
label: GSM BCCH Decoder
category: '[Cell Sync]/GSM'
flags:
- python
- cpp
parameters:
- id: combine_repeats
  label: Combine repeats
  dtype: bool
  default: 'True'
  options:
  - 'False'
  - 'True'
  option_labels:
  - 'No'
  - 'Yes'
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
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gsm_bcch_decoder(
        combine_repeats=${combine_repeats})
  callbacks:
  - set_combine_repeats(${combine_repeats})
cpp_templates:
  includes:
  - '#include <gr_cellsync/gsm_bcch_decoder.h>'
  declarations: cellsync::gsm_bcch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gsm_bcch_decoder::make(
        ${cpp(combine_repeats)});
  callbacks:
  - set("combine_repeats", ${combine_repeats})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each GSM cell's operator, location area and identity from System Information 3 and 4, and decodes no other channel. It follows gsm_sch_decoder. Tags: `bcch`.

  Metric: the soft bits of the last block that was decoded.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Combine repeats: Add up the repeats of a message that is too weak alone.
file_format: 1
