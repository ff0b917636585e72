# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_cell_log
label: Cell Log
category: '[Cell Sync]'

parameters:
-   id: path
    label: File
    dtype: file_save
    default: '''-'''
-   id: format
    label: Format
    dtype: enum
    default: ''''''
    options: ['''''', '''table''', '''json''', '''csv''']
    option_labels: [By extension, Table, JSON Lines, CSV]
-   id: follow
    label: Every update
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']

inputs:
-   domain: message
    id: cells

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.cell_log(
            path=${path},
            format=${format},
            follow=${follow})

documentation: |-
    Appends cells to a file, or to the console for '-'. Each cell is written once, with
    its final values, when the flowgraph stops.

    Format: by extension, .csv gives CSV, the console a table, and any other file JSON
    Lines.

    Every update: write each sighting as it comes. Choose this for a flowgraph that may
    be killed.

file_format: 1
