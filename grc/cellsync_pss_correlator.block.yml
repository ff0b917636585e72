# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/pss_correlator.h by the build target cellsync_grc.
id: cellsync_pss_correlator
label: LTE PSS Correlator (P-SCH)
category: '[Cell Sync]/LTE'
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
  default: 4e-6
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
- ${ 0 <= max_offset_hz <= 300e3 }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.pss_correlator(
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability},
        scheme=${scheme})
  callbacks:
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_scheme(${scheme})
cpp_templates:
  includes:
  - '#include <gr_cellsync/pss_correlator.h>'
  declarations: cellsync::pss_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::pss_correlator::make(
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)},
        ${cpp(scheme)});
  callbacks:
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("scheme", ${scheme})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds the PSS of LTE, or the P-SCH of an OFDM scheme, over every root, carrier offset and clock drift. Tags: `pss`.

  Metric: the correlation with the best peak's root at its offset, at each sample and one dwell late. Noise passes 1 once in a million samples.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max offset (Hz): How far from 0 a carrier may lie. From 0 to 300e3.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of one timing, offset, drift and root. From 1e-30 to 0.5.

  Scheme: Empty for LTE, or an OFDM scheme's name, file or JSON.
file_format: 1
