# SPDX-License-Identifier: GPL-3.0-or-later
id: cellsync_cell_table
label: Cell Table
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

templates:
    imports: from gnuradio import cellsync
    make: |-
        cellsync.cell_table()
        ${ gui_hint() % ('self.%s.widget()' % id) }

documentation: |-
    A live table of the cells that arrive on its port cells, for a QT GUI flowgraph. A
    click on a title sorts by that column.

    The port status takes that of a Search Controller, and shows it below the table.

file_format: 1
