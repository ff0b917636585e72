# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gsm_fcch_detector.h by the build target cellsync_grc.
id: cellsync_gsm_fcch_detector
label: GSM FCCH Detector
category: '[Cell Sync]/GSM'
flags:
- python
- cpp
parameters:
- id: max_offset_hz
  label: Max offset (Hz)
  dtype: real
  default: 150e3
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-5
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
asserts:
- ${ 0 <= max_offset_hz <= 385e3 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gsm_fcch_detector(
        max_offset_hz=${max_offset_hz},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_max_offset_hz(${max_offset_hz})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/gsm_fcch_detector.h>'
  declarations: cellsync::gsm_fcch_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gsm_fcch_detector::make(
        ${cpp(max_offset_hz)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("max_offset_hz", ${max_offset_hz})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds the frequency correction bursts of every GSM channel within the maximum offset, and an SCH whose FCCH is missing. Tags: `fcch`.

  Metric: the correlation with a burst of the best finding's tone, at each sample and one dwell late.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max offset (Hz): How far from 0 a carrier may lie. From 0 to 385e3.

  False-alarm probability: That of one time and frequency, of which a channel has 270,000 a second. From 1e-30 to 0.5.
file_format: 1
