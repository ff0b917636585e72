# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/ofdm_pilot_verifier.h by the build target cellsync_grc.
id: cellsync_ofdm_pilot_verifier
label: OFDM Pilot Verifier
category: '[Cell Sync]/OFDM Schemes'
flags:
- python
- cpp
parameters:
- id: scheme
  label: Scheme
  dtype: string
  default: pair-interleaved
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-8
  hide: part
- id: neighbours
  label: Only these ids
  dtype: int_vector
  default: '[]'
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
- ${ all(0 <= each for each in neighbours) }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.ofdm_pilot_verifier(
        scheme=${scheme},
        false_alarm_probability=${false_alarm_probability},
        neighbours=${neighbours})
  callbacks:
  - set_scheme(${scheme})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_neighbours(${neighbours})
cpp_templates:
  includes:
  - '#include <gr_cellsync/ofdm_pilot_verifier.h>'
  declarations: cellsync::ofdm_pilot_verifier::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::ofdm_pilot_verifier::make(
        ${cpp(scheme)},
        ${cpp(false_alarm_probability)},
        ${cpp(neighbours)});
  callbacks:
  - set("scheme", ${scheme})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("neighbours", ${neighbours})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Confirms the cells of an OFDM scheme by their pilots, or picks them within their group, and reads the broadcast word. It follows ssch_pair_detector or gcl_code_detector. Tags: `pilots`.

  Metric: the first cell's delay profile, from -8 to 8 samples in halves (33).

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Scheme: A preset's name (`cellsync schemes` lists them), a JSON file, or the JSON itself.

  False-alarm probability: Per candidate. From 1e-30 to 0.5.

  Only these ids: The cells to look for; empty for all.
file_format: 1
