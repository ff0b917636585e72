# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_cell_window
label: Cell Window
category: '[Cell Sync]'
flags: [python, need_qt_gui]

parameters:
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    default: ''
    hide: part

inputs:
-   domain: message
    id: cells
-   domain: message
    id: status
    optional: true
-   domain: message
    id: sightings
    optional: true
-   domain: message
    id: spectrum
    optional: true

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.cell_window()
        ${ gui_hint() % ('self.%s.widget()' % id) }

documentation: |-
    A live window for a scan, in a QT GUI flowgraph: a waterfall of its bands that labels
    the cells, their table, and each one's level over time.

    Connect each port to the Search Controller's port of the same name. With Go round set
    there, the whole picture stays current.

file_format: 1
