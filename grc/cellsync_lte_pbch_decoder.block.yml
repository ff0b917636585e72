# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/lte_pbch_decoder.h by the build target cellsync_grc.
id: cellsync_lte_pbch_decoder
label: LTE PBCH Decoder (MIB)
category: '[Cell Sync]/LTE'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-6
  hide: part
- id: repeat_s
  label: Decode again after (s)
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ 0 <= repeat_s <= 1e6 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.lte_pbch_decoder(
        false_alarm_probability=${false_alarm_probability},
        repeat_s=${repeat_s})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
  - set_repeat_s(${repeat_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/lte_pbch_decoder.h>'
  declarations: cellsync::lte_pbch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::lte_pbch_decoder::make(
        ${cpp(false_alarm_probability)},
        ${cpp(repeat_s)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("repeat_s", ${repeat_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Decodes the MIB of each confirmed LTE cell: bandwidth, antenna ports and frame number. It follows lte_pilot_verifier. Tags: `mib`.

  Metric: the soft bits of one frame of the last cell decoded (480, or 432 with the extended prefix).

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per cell and dwell. From 1e-30 to 0.5.

  Decode again after (s): How long a cell's MIB is trusted. From 0 to 1e6.
file_format: 1
