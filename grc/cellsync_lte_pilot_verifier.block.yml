# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/lte_pilot_verifier.h by the build target cellsync_grc.
id: cellsync_lte_pilot_verifier
label: LTE Pilot Verifier (CRS)
category: '[Cell Sync]/LTE'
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
    cellsync.lte_pilot_verifier(
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/lte_pilot_verifier.h>'
  declarations: cellsync::lte_pilot_verifier::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::lte_pilot_verifier::make(
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Confirms LTE cells by their reference signals, and measures their frequency, drift, RSRP and RSRQ. It follows ssch_pair_detector. Tags: `crs`.

  Metric: the strongest cell's delay profile, from -6 to 6 samples in halves (25).

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per candidate. From 1e-30 to 0.5.
file_format: 1
