# SPDX-License-Identifier: GPL-3.0-or-later
# Written from gr_cellsync/cell_log.h by the build target cellsync_grc.
id: cellsync_cell_log
label: Cell Log
category: '[Cell Sync]'
flags:
- python
- cpp
parameters:
- id: path
  label: File
  dtype: file_save
  default: '''-'''
- id: format
  label: Format
  dtype: string
  default: ''
  options:
  - ''
  - table
  - json
  - csv
  - geojson
  option_labels:
  - By extension
  - Table
  - JSON Lines
  - CSV
  - GeoJSON
- id: follow
  label: Every update
  dtype: bool
  default: 'False'
  options:
  - 'False'
  - 'True'
  option_labels:
  - 'No'
  - 'Yes'
inputs:
- domain: message
  id: cells
templates:
  imports: from gnuradio import cellsync
  make: |-
    cellsync.cell_log(
        path=${path},
        format=${format},
        follow=${follow})
  callbacks:
  - set_path(${path})
  - set_format(${format})
  - set_follow(${follow})
cpp_templates:
  includes:
  - '#include <gr_cellsync/cell_log.h>'
  declarations: cellsync::cell_log::sptr ${id};
  make: |-
    <% from gnuradio.cellsync._editor import cpp %>\
    this->${id} = cellsync::cell_log::make(
        ${cpp(path)},
        ${cpp(format)},
        ${cpp(follow)});
  callbacks:
  - set("path", ${path})
  - set("format", ${format})
  - set("follow", ${follow})
  packages:
  - gr-cellsync
  link:
  - gnuradio::gnuradio-cellsync
documentation: |-
  Appends the cells from its port `cells` to a file, or to the console.

  Each is written once, with its final values, when the flowgraph stops. Any number of blocks may send to it.

  File: Or "-" for the console.

  Format: If empty, .csv and .geojson give those, the console a table, and any other file JSON Lines. One of table, json, csv, geojson.

  Every update: Write each sighting as it comes, as suits a series, and a flowgraph that may be killed.
file_format: 1
