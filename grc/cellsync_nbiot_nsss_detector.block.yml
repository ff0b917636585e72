# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_nsss_detector.h by the build target cellsync_grc.
id: cellsync_nbiot_nsss_detector
label: NB-IoT NSSS Detector
category: '[Cell Sync]/NB-IoT'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.01'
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nbiot_nsss_detector(
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nbiot_nsss_detector.h>'
  declarations: cellsync::nbiot_nsss_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_nsss_detector::make(
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Names the NB-IoT cells behind each NPSS, and their frame within 80 ms. It follows nbiot_npss_correlator. Tags: `nsss`.

  Metric: the score of each of the 504 identities at the strongest NPSS.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per NPSS and dwell. From 1e-30 to 0.5.
file_format: 1
