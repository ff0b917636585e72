# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/ssch_pair_detector.h by the build target cellsync_grc.
id: cellsync_ssch_pair_detector
label: LTE SSS Detector (S-SCH pairs)
category: '[Cell Sync]/LTE'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.02'
  hide: part
- id: scheme
  label: Scheme
  dtype: string
  default: ''
  hide: ${ 'none' if scheme else 'part' }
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
    cellsync.ssch_pair_detector(
        false_alarm_probability=${false_alarm_probability},
        scheme=${scheme})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
  - set_scheme(${scheme})
cpp_templates:
  includes:
  - '#include <gr_cellsync/ssch_pair_detector.h>'
  declarations: cellsync::ssch_pair_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::ssch_pair_detector::make(
        ${cpp(false_alarm_probability)},
        ${cpp(scheme)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("scheme", ${scheme})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads group and frame timing from the pair of short codes in LTE's SSS, or in the S-SCH of an OFDM scheme. It follows pss_correlator. Tags: `sss`.

  Metric: the score of each group in both orders (336 for LTE). Over 1 passes.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per PSS peak. From 1e-30 to 0.5.

  Scheme: Empty for LTE, or an OFDM scheme's name, file or JSON.
file_format: 1
