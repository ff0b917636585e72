# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_dwpts_correlator.h by the build target cellsync_grc.
id: cellsync_tdscdma_dwpts_correlator
label: TD-SCDMA DwPTS Correlator (SYNC-DL)
category: '[Cell Sync]/TD-SCDMA'
flags:
- python
- cpp
parameters:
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
  default: 1e-7
  hide: part
- id: effort
  label: Effort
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
asserts:
- ${ 0 <= max_offset_hz <= 300e3 }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ 0.1 <= effort <= 100 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.tdscdma_dwpts_correlator(
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability},
        effort=${effort})
  callbacks:
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_effort(${effort})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_dwpts_correlator.h>'
  declarations: cellsync::tdscdma_dwpts_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_dwpts_correlator::make(
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)},
        ${cpp(effort)});
  callbacks:
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("effort", ${effort})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds TD-SCDMA's subframe timing and SYNC-DL code, over every carrier offset and clock drift. Tags: `dwpts`.

  Metric: the correlation with the best peak's code at its offset, at each sample and one dwell late. Noise passes 1 once in a million samples.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max offset (Hz): How far from 0 a carrier may lie. From 0 to 300e3.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of one timing, offset, drift and code. From 1e-30 to 0.5.

  Effort: The work per dwell, in searches of every timing at one offset. Offsets lie 15 kHz apart; when there are more than this, the likeliest timings are searched. From 0.1 to 100.
file_format: 1
