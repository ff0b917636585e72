# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_npss_correlator.h by the build target cellsync_grc.
id: cellsync_nbiot_npss_correlator
label: NB-IoT NPSS Correlator
category: '[Cell Sync]/NB-IoT'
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
- ${ 0 <= max_offset_hz <= 700e3 }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nbiot_npss_correlator(
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nbiot_npss_correlator.h>'
  declarations: cellsync::nbiot_npss_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_npss_correlator::make(
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds the NPSS of NB-IoT over every carrier offset and clock drift, and follows it. Tags: `npss`.

  Metric: the correlation with the NPSS at the strongest one's offset, at each sample and one dwell late. Noise passes 1 once in a million samples.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Max offset (Hz): How far from 0 a carrier may lie. From 0 to 700e3.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of one place where symbols seem to repeat. From 1e-30 to 0.5.
file_format: 1
