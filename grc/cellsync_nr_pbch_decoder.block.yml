# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nr_pbch_decoder.h by the build target cellsync_grc.
id: cellsync_nr_pbch_decoder
label: NR PBCH Decoder
category: '[Cell Sync]/NR'
flags:
- python
- cpp
parameters:
- id: scs_khz
  label: Spacing (kHz)
  dtype: int
  default: '15'
  options:
  - '15'
  - '30'
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-9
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
- ${ scs_khz in (15, 30) }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nr_pbch_decoder(
        scs_khz=${scs_khz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_scs_khz(${scs_khz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nr_pbch_decoder.h>'
  declarations: cellsync::nr_pbch_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nr_pbch_decoder::make(
        ${cpp(scs_khz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("scs_khz", ${scs_khz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Reads each NR cell's MIB, and finds and measures its beams. It follows nr_sss_detector. Tags: `mib`.

  Metric: the SNR of each of the best cell's eight beams, as a ratio of powers.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or `nr:30`. One of 15, 30.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of a beam, at each place where a cell could send one. From 1e-30 to 0.5.
file_format: 1
