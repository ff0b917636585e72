# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nr_pss_correlator.h by the build target cellsync_grc.
id: cellsync_nr_pss_correlator
label: NR PSS Correlator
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
  default: 5e-6
  hide: part
- id: weak_search_s
  label: Weak cells every (s)
  dtype: real
  default: '0.4'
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
- ${ scs_khz in (15, 30) }
- ${ 0 <= max_offset_hz <= 1.5e6 }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ 0 <= weak_search_s <= 1e7 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nr_pss_correlator(
        scs_khz=${scs_khz},
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        false_alarm_probability=${false_alarm_probability},
        weak_search_s=${weak_search_s})
  callbacks:
  - set_scs_khz(${scs_khz})
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_false_alarm_probability(${false_alarm_probability})
  - set_weak_search_s(${weak_search_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nr_pss_correlator.h>'
  declarations: cellsync::nr_pss_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nr_pss_correlator::make(
        ${cpp(scs_khz)},
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(false_alarm_probability)},
        ${cpp(weak_search_s)});
  callbacks:
  - set("scs_khz", ${scs_khz})
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("weak_search_s", ${weak_search_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds the PSS of NR, for one subcarrier spacing: at every offset if it reaches the noise, and weaker ones about the centre and the raster. Tags: `pss`.

  Metric: the correlation with the best peak's root at its offset, at each sample and one dwell late. Noise passes 1 once in a million samples.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or `nr:30`. One of 15, 30.

  Max offset (Hz): How far from 0 a block may lie: at most 50 subcarriers. From 0 to 1.5e6.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  False-alarm probability: That of one timing, offset and root. From 1e-30 to 0.5.

  Weak cells every (s): From one search for cells under the noise to the next; 0 for every dwell. From 0 to 1e7.
file_format: 1
