# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_midamble_detector.h by the build target cellsync_grc.
id: cellsync_tdscdma_midamble_detector
label: TD-SCDMA Midamble Detector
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
    cellsync.tdscdma_midamble_detector(
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_midamble_detector.h>'
  declarations: cellsync::tdscdma_midamble_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_midamble_detector::make(
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Confirms TD-SCDMA cells by TS0's midamble, measures their frequency, drift and level, and finds the weaker cells of the same network under them. It follows tdscdma_dwpts_correlator. Tags: `midamble`.

  Metric: the first cell's delay profile, from -40 to 40 samples (81).

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per candidate. From 1e-30 to 0.5.
file_format: 1
