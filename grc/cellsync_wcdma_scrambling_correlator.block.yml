# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/wcdma_scrambling_correlator.h by the build target cellsync_grc.
id: cellsync_wcdma_scrambling_correlator
label: W-CDMA Scrambling Correlator (CPICH)
category: '[Cell Sync]/W-CDMA'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: 1e-8
  hide: part
- id: frames
  label: Frames tried
  dtype: int
  default: '5'
  hide: part
- id: votes
  label: Votes needed
  dtype: int
  default: '4'
  hide: part
- id: rejected
  label: Rejected ids
  dtype: int_vector
  default: '[]'
  hide: part
- id: neighbours
  label: Listed ids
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
- ${ 1 <= frames <= 10 }
- ${ 1 <= votes <= 10 }
- ${ all(0 <= each <= 511 for each in rejected) }
- ${ all(0 <= each <= 511 for each in neighbours) }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.wcdma_scrambling_correlator(
        false_alarm_probability=${false_alarm_probability},
        frames=${frames},
        votes=${votes},
        rejected=${rejected},
        neighbours=${neighbours})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
  - set_frames(${frames})
  - set_votes(${votes})
  - set_rejected(${rejected})
  - set_neighbours(${neighbours})
cpp_templates:
  includes:
  - '#include <gr_cellsync/wcdma_scrambling_correlator.h>'
  declarations: cellsync::wcdma_scrambling_correlator::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::wcdma_scrambling_correlator::make(
        ${cpp(false_alarm_probability)},
        ${cpp(frames)},
        ${cpp(votes)},
        ${cpp(rejected)},
        ${cpp(neighbours)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("frames", ${frames})
  - set("votes", ${votes})
  - set("rejected", ${rejected})
  - set("neighbours", ${neighbours})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Step 3 of the W-CDMA search: tries a group's eight codes on the CPICH, confirms and measures the cell, subtracts it, and looks for weaker ones. It follows wcdma_ssc_decoder. Tags: `cpich`.

  Metric: the power of the eight codes, and then of the eight with I and Q swapped. Over 1 is a firm decision.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: Per candidate. From 1e-30 to 0.5.

  Frames tried: For a firm decision. From 1 to 10.

  Votes needed: Without a firm decision, so many of those frames may name the code. From 1 to 10.

  Rejected ids: These are subtracted, and not reported. From 0 to 511.

  Listed ids: These are looked for at every timing of a carrier, which reaches deeper than their SCH. From 0 to 511.
file_format: 1
