# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/wcdma_ssc_decoder.h by the build target cellsync_grc.
id: cellsync_wcdma_ssc_decoder
label: W-CDMA SSC Decoder (S-SCH)
category: '[Cell Sync]/W-CDMA'
flags:
- python
- cpp
parameters:
- id: false_alarm_probability
  label: False-alarm probability
  dtype: real
  default: '0.001'
  hide: part
- id: tentative_probability
  label: Tentative probability
  dtype: real
  default: '0.05'
  hide: part
- id: votes
  label: Votes needed
  dtype: int
  default: '3'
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
- ${ 1e-30 <= false_alarm_probability <= 0.5 }
- ${ 1e-30 <= tentative_probability <= 0.5 }
- ${ 1 <= votes <= 10 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.wcdma_ssc_decoder(
        false_alarm_probability=${false_alarm_probability},
        tentative_probability=${tentative_probability},
        votes=${votes})
  callbacks:
  - set_false_alarm_probability(${false_alarm_probability})
  - set_tentative_probability(${tentative_probability})
  - set_votes(${votes})
cpp_templates:
  includes:
  - '#include <gr_cellsync/wcdma_ssc_decoder.h>'
  declarations: cellsync::wcdma_ssc_decoder::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::wcdma_ssc_decoder::make(
        ${cpp(false_alarm_probability)},
        ${cpp(tentative_probability)},
        ${cpp(votes)});
  callbacks:
  - set("false_alarm_probability", ${false_alarm_probability})
  - set("tentative_probability", ${tentative_probability})
  - set("votes", ${votes})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Step 2 of the W-CDMA search: code group and frame timing, from the secondary synchronisation codes. It follows wcdma_hgc_correlator. Tags: `ssc`.

  Metric: 64 groups by 15 shifts. Over 1 is a firm decision.

  A stage passes its input on, and tags the last sample of each dwell with what it found there. The next stage tests that on samples which it has kept. A front_end opens the chain. Each output is optional.

  False-alarm probability: That of a firm decision where there is no cell. From 1e-30 to 0.5.

  Tentative probability: That of a tentative one. From 1e-30 to 0.5.

  Votes needed: Without a firm decision, so many frames that agree make a tentative one. From 1 to 10.
file_format: 1
