# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/nbiot_cell_search.h by the build target cellsync_grc.
id: cellsync_nbiot_cell_search
label: NB-IoT Cell Search
category: '[Cell Sync]/NB-IoT'
flags:
- python
- cpp
parameters:
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: center_hz
  label: Centre frequency (Hz)
  dtype: raw
  default: None
- id: max_offset_hz
  label: Max offset (Hz)
  dtype: raw
  default: 150e3
- id: max_clock_ppm
  label: Max clock error (ppm)
  dtype: real
  default: '120'
  hide: part
- id: neighbours
  label: Only these ids
  dtype: int_vector
  default: '[]'
  hide: part
- id: revisit_s
  label: Revisit (s)
  dtype: raw
  default: None
  hide: part
- id: ppm
  label: Crystal error (ppm)
  dtype: raw
  default: None
  hide: part
- id: settle_s
  label: Settling time (s)
  dtype: real
  default: '0.5'
  hide: part
- id: series_s
  label: Series (s)
  dtype: raw
  default: None
  hide: part
- id: utc
  label: Start time
  dtype: string
  default: ''
  hide: ${ 'none' if utc else 'part' }
- id: gps
  label: Position
  dtype: string
  default: ''
  hide: ${ 'none' if gps else 'part' }
- id: known
  label: Known cells
  dtype: string
  default: ''
  hide: ${ 'none' if known else 'part' }
inputs:
- domain: stream
  dtype: complex
- domain: message
  id: command
  optional: true
outputs:
- domain: message
  id: cells
  optional: true
- domain: message
  id: series
  optional: true
asserts:
- ${ 1e3 <= sample_rate <= 250e6 }
- ${ center_hz is None or 0 <= center_hz <= 100e9 }
- ${ max_offset_hz is None or 0 <= max_offset_hz }
- ${ 0 <= max_clock_ppm <= 1000 }
- ${ all(0 <= each for each in neighbours) }
- ${ revisit_s is None or 0 <= revisit_s }
- ${ ppm is None or -1000 <= ppm <= 1000 }
- ${ 0 <= settle_s <= 60 }
- ${ series_s is None or 0 <= series_s }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.nbiot_cell_search(
        sample_rate=${sample_rate},
        center_hz=${center_hz},
        max_offset_hz=${max_offset_hz},
        max_clock_ppm=${max_clock_ppm},
        neighbours=${neighbours},
        revisit_s=${revisit_s},
        ppm=${ppm},
        settle_s=${settle_s},
        series_s=${series_s},
        utc=${utc},
        gps=${gps},
        known=${known})
  callbacks:
  - set_sample_rate(${sample_rate})
  - set_center_hz(${center_hz})
  - set_max_offset_hz(${max_offset_hz})
  - set_max_clock_ppm(${max_clock_ppm})
  - set_neighbours(${neighbours})
  - set_revisit_s(${revisit_s})
  - set_ppm(${ppm})
  - set_settle_s(${settle_s})
  - set_series_s(${series_s})
  - set_utc(${utc})
  - set_gps(${gps})
  - set_known(${known})
cpp_templates:
  includes:
  - '#include <gr_cellsync/nbiot_cell_search.h>'
  declarations: cellsync::nbiot_cell_search::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::nbiot_cell_search::make(
        ${cpp(sample_rate)},
        ${cpp(center_hz)},
        ${cpp(max_offset_hz)},
        ${cpp(max_clock_ppm)},
        ${cpp(neighbours)},
        ${cpp(revisit_s)},
        ${cpp(ppm)},
        ${cpp(settle_s)},
        ${cpp(series_s)},
        ${cpp(utc)},
        ${cpp(gps)},
        ${cpp(known)});
  callbacks:
  - set("sample_rate", ${sample_rate})
  - set("center_hz", ${center_hz})
  - set("max_offset_hz", ${max_offset_hz})
  - set("max_clock_ppm", ${max_clock_ppm})
  - set("neighbours", ${neighbours})
  - set("revisit_s", ${revisit_s})
  - set("ppm", ${ppm})
  - set("settle_s", ${settle_s})
  - set("series_s", ${series_s})
  - set("utc", ${utc})
  - set("gps", ${gps})
  - set("known", ${known})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  The whole NB-IoT search in one block, in every operation mode.

  A whole searcher is a sink for samples at any rate. Each sighting sends its cell, as it then stands, from the port `cells`. It obeys the tags `rx_freq`, `rx_rate` and `rx_time`. The port `command` takes a dictionary or a pair of parameters, or a radio's own command with `freq` or `rate`.

  Sample rate: Of the input. From 1e3 to 250e6.

  Centre frequency (Hz): What the input is tuned to, or None. With it, cells get a band and a channel. From 0 to 100e9.

  Max offset (Hz): How far from the centre a carrier may lie, or None for anywhere. The work grows with it.

  Max clock error (ppm): The largest error of the sample clock to follow. From 0 to 1000.

  Only these ids: The cells to report; empty for all.

  Revisit (s): Looks for new cells everywhere once in this time, and where the spectrum changes; else it only follows those that it knows. With None, a recording is searched in full, and a radio as often as the processor allows.

  Crystal error (ppm): If it is known to 2 ppm, which saves work; else None. From -1000 to 1000.

  Settling time (s): How late the radio's samples may be. That much is not searched after a retune, nor is what the flowgraph holds. From 0 to 60.

  Series (s): Sends a row for each cell in each such interval from the port `series`; None for no series.

  Start time: When a recording begins, in ISO 8601. A radio's is known.

  Position: A GPX or NMEA file, gpsd, gpsd:PORT, or LATITUDE,LONGITUDE.

  Known cells: An earlier log. A cell that is new or changed then says so.
file_format: 1
