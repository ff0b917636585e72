# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/front_end.h by the build target cellsync_grc.
id: cellsync_front_end
label: Cell Front End
category: '[Cell Sync]'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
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
- id: center_hz
  label: Centre frequency (Hz)
  dtype: raw
  default: None
- id: shift_hz
  label: Shift (Hz)
  dtype: real
  default: '0'
  hide: part
- id: scheme
  label: Scheme
  dtype: string
  default: ''
  hide: ${ 'none' if scheme else 'part' }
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
asserts:
- ${ 1e3 <= sample_rate <= 250e6 }
- ${ center_hz is None or 0 <= center_hz <= 100e9 }
- ${ 0 <= settle_s <= 60 }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.front_end(
        sample_rate=${sample_rate},
        standard=${standard},
        center_hz=${center_hz},
        shift_hz=${shift_hz},
        scheme=${scheme},
        settle_s=${settle_s})
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_standard(${standard})
  - set_center_hz(${center_hz})
  - set_shift_hz(${shift_hz})
  - set_scheme(${scheme})
  - set_settle_s(${settle_s})
cpp_templates:
  includes:
  - '#include <gr_cellsync/front_end.h>'
  declarations: cellsync::front_end::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::front_end::make(
        ${cpp(sample_rate)},
        ${cpp(standard)},
        ${cpp(center_hz)},
        ${cpp(shift_hz)},
        ${cpp(scheme)},
        ${cpp(settle_s)});
  callbacks:
  - set("sample_rate", ${sample_rate})
  - set("standard", ${standard})
  - set("center_hz", ${center_hz})
  - set("shift_hz", ${shift_hz})
  - set("scheme", ${scheme})
  - set("settle_s", ${settle_s})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Opens a chain of stages: removes DC, blanks impulses, shifts, and resamples to the rate of a standard's stages.

  Its tag `front_end` lets them report in the input's own samples and hertz, and makes them begin anew after a retune or a gap. It obeys `rx_freq`, `rx_rate` and `rx_time`, and passes all tags on; the first two then describe its output. The port `command` is that of a whole searcher.

  Sample rate: Of the input. From 1e3 to 250e6.

  Standard: That of the stages which follow.

  Centre frequency (Hz): What the input is tuned to, or None. With it, cells get a band and a channel. From 0 to 100e9.

  Shift (Hz): The frequency of the input that becomes 0.

  Scheme: That of the stages, when they take one: it sets their rate.

  Settling time (s): How late the radio's samples may be. That much is not searched after a retune, nor is what the flowgraph holds. From 0 to 60.
file_format: 1
