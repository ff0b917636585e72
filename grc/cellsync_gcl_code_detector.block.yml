# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gcl_code_detector.h by the build target cellsync_grc.
id: cellsync_gcl_code_detector
label: GCL Code Detector
category: '[Cell Sync]/OFDM Schemes'
flags:
- python
- cpp
parameters:
- id: scheme
  label: Scheme
  dtype: string
  default: gcl-common
- id: max_offset_hz
  label: Max offset (Hz)
  dtype: real
  default: 150e3
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.02'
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
asserts:
- ${ 0 <= max_offset_hz }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ all(0 <= each for each in neighbours) }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gcl_code_detector(
        scheme=${scheme},
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability},
        neighbours=${neighbours})
  callbacks:
  - set_scheme(${scheme})
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_neighbours(${neighbours})
cpp_templates:
  includes:
  - '#include <gr_cellsync/gcl_code_detector.h>'
  declarations: cellsync::gcl_code_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gcl_code_detector::make(
        ${cpp(scheme)},
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)},
        ${cpp(neighbours)});
  callbacks:
  - set("scheme", ${scheme})
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("neighbours", ${neighbours})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads group and frame position from the two codes of an OFDM scheme, by inverse FFT. It follows gcl_timing_correlator or pss_correlator. Tags: `codes`.

  Metric: the score of each group at each frame position. Over 1 passes.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Scheme: A preset's name (`cellsync schemes` lists them), a JSON file, or the JSON itself.

  Max offset (Hz): How far from 0 a carrier may lie.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: Per dwell. From 1e-30 to 0.5.

  Only these ids: The cells to look for; empty for all.
file_format: 1
