# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/lte_resource_grid.h by the build target cellsync_grc.
id: cellsync_lte_resource_grid
label: LTE Resource Grid (OFDM demodulator)
category: '[Cell Sync]/LTE'
flags:
- python
- cpp
parameters:
- id: n_rb
  label: Resource blocks
  dtype: int
  default: '6'
inputs:
- domain: stream
  dtype: complex
outputs:
- domain: stream
  dtype: complex
  vlen: ${ 12*n_rb }
asserts:
- ${ 1 <= n_rb <= 110 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.lte_resource_grid(
        n_rb=${n_rb})
  callbacks: []
cpp_templates:
  includes:
  - '#include <gr_cellsync/lte_resource_grid.h>'
  declarations: cellsync::lte_resource_grid::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::lte_resource_grid::make(
        ${cpp(n_rb)});
  callbacks: []
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Turns the LTE frames of a frame_aligner into one vector of subcarriers per symbol.

  The lowest subcarrier comes first, and the empty one at the centre is left out. A frame gives 140 vectors, or 120 with the extended prefix, and its tag `frame` lies on the first. Each value is the symbol sent times the channel, at the level of `rsrp_dbfs`. The aligner's output rate must be a multiple of 1.92 MS/s that holds the subcarriers.

  Resource blocks: How many to put out, from the middle of the carrier. It sets the length of the vectors, and so cannot change. From 1 to 110.
file_format: 1
