# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_npbch_decoder.h by the build target cellsync_grc.
id: cellsync_nbiot_npbch_decoder
label: NB-IoT NPBCH Decoder (MIB-NB)
category: '[Cell Sync]/NB-IoT'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-7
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
    cellsync.nbiot_npbch_decoder(
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nbiot_npbch_decoder.h>'
  declarations: cellsync::nbiot_npbch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_npbch_decoder::make(
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Confirms each NB-IoT cell by its pilots, and decodes its MIB-NB from up to 64 frames: operation mode, antenna ports and frame number. It follows nbiot_nsss_detector. Tags: `npbch`.

  Metric: the 200 soft bits of one frame.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per cell and dwell. From 1e-30 to 0.5.
file_format: 1
