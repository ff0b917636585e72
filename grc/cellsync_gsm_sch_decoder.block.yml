# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gsm_sch_decoder.h by the build target cellsync_grc.
id: cellsync_gsm_sch_decoder
label: GSM SCH Decoder
category: '[Cell Sync]/GSM'
flags:
- python
- cpp
parameters:
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-8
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
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gsm_sch_decoder(
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/gsm_sch_decoder.h>'
  declarations: cellsync::gsm_sch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gsm_sch_decoder::make(
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each GSM cell's BSIC and frame number, and measures its frequency, level and drift. It follows gsm_fcch_detector. Tags: `sch`.

  Metric: the soft bits of the last burst that was decoded.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That one clear burst is read as another word. A weaker cell needs two bursts that agree. From 1e-30 to 0.5.
file_format: 1
