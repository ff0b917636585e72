# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_scene_source
label: Cell Scene Source
category: '[Cell Sync]'

parameters:
-   id: scene
    label: Scene
    dtype: string
    default: '''{"noise_dbfs": -30, "cells": [{"standard": "lte", "id": 301}]}'''
-   id: sample_rate
    label: Sample rate
    dtype: real
    default: samp_rate
-   id: center_hz
    label: Centre frequency (Hz)
    dtype: raw
    default: None
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part

outputs:
-   domain: stream
    dtype: complex

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.scene_source(
            scene=${scene},
            sample_rate=${sample_rate},
            center_hz=${center_hz},
            seed=${seed})

documentation: |-
    Plays a scene without end: cells of any standard, with noise, fading and a bad
    crystal. It is not throttled.

    Scene: a JSON file, or the JSON itself. A cell is written with the names that the
    searchers report.

    Centre frequency: needed by cells that have a frequency_hz.

file_format: 1
