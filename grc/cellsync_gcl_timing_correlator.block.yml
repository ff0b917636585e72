# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/gcl_timing_correlator.h by the build target cellsync_grc.
id: cellsync_gcl_timing_correlator
label: GCL Timing Correlator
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
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.2'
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.gcl_timing_correlator(
        scheme=${scheme},
        max_offset_hz=${max_offset_hz},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_scheme(${scheme})
  - set_max_offset_hz(${max_offset_hz})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/gcl_timing_correlator.h>'
  declarations: cellsync::gcl_timing_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::gcl_timing_correlator::make(
        ${cpp(scheme)},
        ${cpp(max_offset_hz)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("scheme", ${scheme})
  - set("max_offset_hz", ${max_offset_hz})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  The first stage for an OFDM scheme without a P-SCH. Finds timing and frequency from the equal halves of the S-SCH, or from the cyclic prefix. Tags: `timing`.

  Metric: how well what begins at each sample repeats, one dwell late. Noise passes 1 once in a million samples; a single prefix does not reach that.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Scheme: A preset's name (`cellsync schemes` lists them), a JSON file, or the JSON itself.

  Max offset (Hz): How far from 0 a carrier may lie.

  False-alarm probability: Per dwell. From 1e-30 to 0.5.
file_format: 1
