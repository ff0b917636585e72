# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/frame_aligner.h by the build target cellsync_grc.
id: cellsync_frame_aligner
label: Cell Frame Aligner
category: '[Cell Sync]'
flags:
- python
- cpp
parameters:
- id: standard
  label: Standard
  dtype: string
  default: lte
  options:
  - lte
  - wcdma
  - tdscdma
  - nr:15
  - nr:30
  - nbiot
  - gsm
  - ofdm
  option_labels:
  - LTE
  - W-CDMA
  - TD-SCDMA
  - NR, 15
  - NR, 30
  - NB-IoT
  - GSM
  - OFDM
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: cell_id
  label: Cell id
  dtype: raw
  default: None
- id: center_hz
  label: Centre frequency (Hz)
  dtype: raw
  default: None
  hide: part
- id: output_rate
  label: Output rate
  dtype: raw
  default: None
- id: max_offset_hz
  label: Max offset (Hz)
  dtype: raw
  default: 150e3
  hide: part
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: scheme
  label: Scheme
  dtype: string
  default: ''
  hide: ${ 'none' if scheme else 'part' }
- id: revisit_s
  label: Revisit (s)
  dtype: raw
  default: None
  hide: part
- id: settle_s
  label: Settling time (s)
  dtype: real
  default: '0.5'
  hide: part
inputs:
- domain: stream
  dtype: complex
- domain: message
  id: command
  optional: true
outputs:
- domain: stream
  dtype: complex
- domain: message
  id: cells
  optional: true
asserts:
- ${ 1e3 <= sample_rate <= 250e6 }
- ${ cell_id is None or 0 <= cell_id }
- ${ center_hz is None or 0 <= center_hz <= 100e9 }
- ${ output_rate is None or 1e3 <= output_rate <= 250e6 }
- ${ max_offset_hz is None or 0 <= max_offset_hz }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ revisit_s is None or 0 <= revisit_s }
- ${ 0 <= settle_s <= 60 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.frame_aligner(
        standard=${standard},
        sample_rate=${sample_rate},
        id=${cell_id},
        center_hz=${center_hz},
        output_rate=${output_rate},
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        scheme=${scheme},
        revisit_s=${revisit_s},
        settle_s=${settle_s})
  callbacks:
  - set_standard(${standard})
  - set_sample_rate(${sample_rate})
  - set_id(${cell_id})
  - set_center_hz(${center_hz})
  - set_output_rate(${output_rate})
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_scheme(${scheme})
  - set_revisit_s(${revisit_s})
  - set_settle_s(${settle_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/frame_aligner.h>'
  declarations: cellsync::frame_aligner::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::frame_aligner::make(
        ${cpp(standard)},
        ${cpp(sample_rate)},
        ${cpp(cell_id)},
        ${cpp(center_hz)},
        ${cpp(output_rate)},
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(scheme)},
        ${cpp(revisit_s)},
        ${cpp(settle_s)});
  callbacks:
  - set("standard", ${standard})
  - set("sample_rate", ${sample_rate})
  - set("id", ${cell_id})
  - set("center_hz", ${center_hz})
  - set("output_rate", ${output_rate})
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("scheme", ${scheme})
  - set("revisit_s", ${revisit_s})
  - set("settle_s", ${settle_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Follows one cell, and puts out its frames free of frequency and clock error.

  Only whole frames come out, each with a tag `frame` on its first sample, and nothing while there is no cell. Level and phase are the input's. A frame leaves once the dwell that holds it has been searched; a cell that fades is held for a second. The block takes any sample rate, and obeys tags and commands as a whole searcher does. The port `cells` sends each sighting of its cell.

  Standard: That of the cell.

  Sample rate: Of the input. From 1e3 to 250e6.

  Cell id: The cell to follow; None for the strongest.

  Centre frequency (Hz): What the input is tuned to, or None. With it, the cell gets a band and a channel. From 0 to 100e9.

  Output rate: None for the standard's own. Another must give a frame a whole number of samples. From 1e3 to 250e6.

  Max offset (Hz): How far from the centre the carrier may lie, or None for anywhere. The work grows with it.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  Scheme: For a standard that takes one: a preset's name, a JSON file, or the JSON itself.

  Revisit (s): Saves work as in a whole searcher, and measures the cell less often; None measures it in every dwell.

  Settling time (s): How late the radio's samples may be. That much is dropped after a retune, as is what the flowgraph holds. From 0 to 60.
file_format: 1
