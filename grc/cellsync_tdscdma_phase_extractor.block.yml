# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/tdscdma_phase_extractor.h by the build target cellsync_grc.
id: cellsync_tdscdma_phase_extractor
label: TD-SCDMA Phase Extractor
category: '[Cell Sync]/TD-SCDMA'
flags:
- python
- cpp
parameters:
- id: paths
  label: Paths
  dtype: string
  default: combined
  options:
  - combined
  - strongest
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
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.tdscdma_phase_extractor(
        paths=${paths})
  callbacks:
  - set_paths(${paths})
cpp_templates:
  includes:
  - '#include <gr_cellsync/tdscdma_phase_extractor.h>'
  declarations: cellsync::tdscdma_phase_extractor::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::tdscdma_phase_extractor::make(
        ${cpp(paths)});
  callbacks:
  - set("paths", ${paths})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Measures the phase of SYNC-DL against the midamble. It follows tdscdma_midamble_detector. Tags: `phase`, whose `values` hold for each subframe the SYNC-DL channel times the conjugate of the midamble channel.

  Metric: the first cell's phases, in degrees.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  Paths: Chosen over all the subframes and summed, or each subframe's strongest. One of combined, strongest.
file_format: 1
