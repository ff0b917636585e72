# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nr_sss_detector.h by the build target cellsync_grc.
id: cellsync_nr_sss_detector
label: NR SSS Detector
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
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.02'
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nr_sss_detector(
        scs_khz=${scs_khz},
        false_alarm_probability=${false_alarm_probability})
  callbacks:
  - set_scs_khz(${scs_khz})
  - set_false_alarm_probability(${false_alarm_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nr_sss_detector.h>'
  declarations: cellsync::nr_sss_detector::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nr_sss_detector::make(
        ${cpp(scs_khz)},
        ${cpp(false_alarm_probability)});
  callbacks:
  - set("scs_khz", ${scs_khz})
  - set("false_alarm_probability", ${false_alarm_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Gives each PSS of NR its PCI, and finds the weaker cells that send their blocks at the same time. It follows nr_pss_correlator. Tags: `sss`.

  Metric: the score of each of the 336 groups, for the best PSS.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Spacing (kHz): Of the SSB, as the front_end has it: `nr:15` or `nr:30`. One of 15, 30.

  False-alarm probability: That a PSS which is noise gets a PCI. From 1e-30 to 0.5.
file_format: 1
