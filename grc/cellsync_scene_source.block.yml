# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/scene_source.h by the build target cellsync_grc.
id: cellsync_scene_source
label: Cell Scene Source
category: '[Cell Sync]'
flags:
- python
- cpp
parameters:
- id: scene
  label: Scene
  dtype: string
  default: '''{"noise_dbfs": -30, "cells": [{"standard": "lte", "id": 301}]}'''
- id: sample_rate
  label: Sample rate
  dtype: real
  default: samp_rate
- id: center_hz
  label: Centre frequency (Hz)
  dtype: raw
  default: None
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
outputs:
- domain: stream
  dtype: complex
asserts:
- ${ 1e3 <= sample_rate <= 250e6 }
- ${ center_hz is None or 0 <= center_hz <= 100e9 }
- ${ 0 <= seed }
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.scene_source(
        scene=${scene},
        sample_rate=${sample_rate},
        center_hz=${center_hz},
        seed=${seed})
  callbacks:
  - set_scene(${scene})
  - set_sample_rate(${sample_rate})
  - set_center_hz(${center_hz})
  - set_seed(${seed})
cpp_templates:
  includes:
  - '#include <gr_cellsync/scene_source.h>'
  declarations: cellsync::scene_source::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::scene_source::make(
        ${cpp(scene)},
        ${cpp(sample_rate)},
        ${cpp(center_hz)},
        ${cpp(seed)});
  callbacks:
  - set("scene", ${scene})
  - set("sample_rate", ${sample_rate})
  - set("center_hz", ${center_hz})
  - set("seed", ${seed})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Plays a scene: cells of any standard, with noise, fading and a bad crystal.

  When it is retuned, it tags `rx_freq` and `rx_rate` as a radio does.

  A transmitter is an endless source at any sample rate, and is not throttled. What lies outside the sampled band is filtered away. Its frames keep their timing when a parameter changes.

  Scene: A JSON file, or the JSON itself. A cell is written with the names that the searchers report.

  Sample rate: Of the output. From 1e3 to 250e6.

  Centre frequency (Hz): Needed by cells that have a frequency_hz; else None. From 0 to 100e9.

  Seed: Of all that is random.
file_format: 1
