# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_multiframe_tracker.h by the build target cellsync_grc.
id: cellsync_tdscdma_multiframe_tracker
label: TD-SCDMA Multiframe Tracker
category: '[Cell Sync]/TD-SCDMA'
flags:
- python
- cpp
parameters:
- id: subframes
  label: Subframes
  dtype: int
  default: '8'
- id: error_probability
  label: Error probability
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
- domain: message
  id: cells
  optional: true
asserts:
- ${ 6 <= subframes <= 19 }
- ${ 1e-30 <= error_probability <= 0.5 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.tdscdma_multiframe_tracker(
        subframes=${subframes},
        error_probability=${error_probability})
  callbacks:
  - set_subframes(${subframes})
  - set_error_probability(${error_probability})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_multiframe_tracker.h>'
  declarations: cellsync::tdscdma_multiframe_tracker::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_multiframe_tracker::make(
        ${cpp(subframes)},
        ${cpp(error_probability)});
  callbacks:
  - set("subframes", ${subframes})
  - set("error_probability", ${error_probability})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Finds each TD-SCDMA cell's multiframe timing and sequence, whatever the frequency offset. It follows tdscdma_phase_extractor. Tags: `multiframe`, with the `state` of the last subframe: 1 to 4 in S1, 5 to 8 in S2. To feed the same trellis with values of your own, use tdscdma_trellis.

  Metric: the first cell's state after each subframe.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Subframes: How many each decision rests on. From 6 to 19.

  Error probability: That a decision which is reported is wrong. From 1e-30 to 0.5.
file_format: 1
