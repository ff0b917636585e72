# SPDX-License-Identifier: GPL-3.0-or-later
"""The controller and the table in flowgraphs, with gr-soapy on the simulated radio."""

import json

import pmt
import pytest
from gnuradio import blocks, cellsync, gr
from PyQt5 import QtCore, QtWidgets

from radios import RATE, channels, lte, radio_arguments, soapy_radio, wait_until
from support import ids, noise, tag


def messages(debug):
    return [pmt.to_python(debug.get_message(index)) for index in range(debug.num_messages())]


def soapy_scan(arguments, **options):
    """The controller after its scan, and the statuses that it sent."""
    radio = soapy_radio(arguments)
    controller = cellsync.search_controller(from_hz=800e6, to_hz=803.5e6, standard="lte",
                                            queue_s=0, stay=False, **options)
    statuses = blocks.message_debug()
    graph = gr.top_block()
    graph.connect(radio, controller)
    graph.msg_connect(controller, "command", radio, "cmd")
    graph.msg_connect(controller, "status", statuses, "store")
    graph.run()
    return controller, messages(statuses)


@pytest.mark.parametrize("quirks, told_rate", [("", RATE), ("overflow_every_s=0.2", 1.92e6)])
def test_controller_scans_with_gr_soapy(quirks, told_rate):
    controller, statuses = soapy_scan(radio_arguments(lte(1, 800.5), lte(2, 803), quirks=quirks),
                                      sample_rate=told_rate)
    assert channels(controller.cells()) == [(1, 6245), (2, 6270)]
    assert controller.state() == "complete"
    assert [each["state"] for each in statuses[-5:]] == [
        "listening", "sweeping", "sweeping", "listening", "complete"]
    assert statuses[-1]["clock_ppm"] == pytest.approx(83, abs=1)


def test_searcher_takes_rate_and_centre_from_gr_soapy():
    search = cellsync.lte_cell_search(sample_rate=1.92e6)
    graph = gr.top_block()
    graph.connect(soapy_radio(radio_arguments(lte(1, 800.5), quirks="overflow_every_s=0.1")),
                  blocks.head(gr.sizeof_gr_complex, int(0.3 * RATE)), search)
    graph.run()
    assert channels(search.cells()) == [(1, 6245)]
    assert search.cells()[0].last_seen_s > 0.32  # with the time that was lost


def test_repeated_tag_of_a_radio_without_a_clock_is_a_gap():
    sent = cellsync.generate(json.dumps({"cells": [lte(1, 806)]}), 1.92e6, 0.05, center_hz=806e6)
    search = cellsync.lte_cell_search()
    updates = blocks.message_debug()
    graph = gr.top_block()
    tags = [tag(offset, "rx_freq", pmt.from_double(806e6)) for offset in (0, 40000)]
    graph.connect(blocks.vector_source_c([*sent[:40000], *sent[47777:]], tags=tags), search)
    graph.msg_connect(search, "cells", updates, "store")
    graph.run()
    assert messages(updates)[0]["last_seen_s"] == pytest.approx(40000 / 1.92e6)


@pytest.mark.parametrize("radio, extra", [("soapy", {}), ("uhd", {"tag": True})])
def test_command_suits_the_radio_and_only_uhd_is_believed_to_be_stuck(radio, extra):
    # gr-uhd answers with a tag of where it has got to; from gr-soapy that would be stale.
    stuck = [tag(100, "rx_freq", pmt.from_double(2200e6))]
    controller = cellsync.search_controller(from_hz=2650e6, to_hz=2650e6, standard="lte",
                                            radio=radio, settle_s=0.001, stay=False)
    commands = blocks.message_debug()
    graph = gr.top_block()
    graph.connect(blocks.vector_source_c(noise(3000).tolist(), tags=stuck), controller)
    graph.msg_connect(controller, "command", commands, "store")
    graph.run()
    assert messages(commands) == [{"freq": 2650.05e6, **extra}]
    assert controller.state() == {"soapy": "sweeping", "uhd": "no service"}[radio]


def test_controller_keeps_its_cells_when_the_flowgraph_is_reconfigured():
    radio = soapy_radio(radio_arguments(lte(1, 800.5), lte(2, 803)))
    controller = cellsync.search_controller(from_hz=800e6, to_hz=803.5e6, standard="lte", queue_s=0)
    graph = gr.top_block()
    graph.connect(radio, controller)
    graph.msg_connect(controller, "command", radio, "cmd")
    graph.start()
    wait_until(controller.cells)
    graph.lock()
    graph.unlock()
    assert 1 in ids(controller.cells())
    wait_until(lambda: controller.state() == "complete")
    graph.stop()
    graph.wait()
    assert channels(controller.cells()) == [(1, 6245), (2, 6270)]


@pytest.mark.parametrize("options, said", [
    ({"radio": "osmosdr"}, "soapy, uhd"), ({"bands": "lte:0"}, "band"), ({"plmn": "x"}, "'x'"),
    ({"settle_s": -1}, "settle_s"), ({"from_hz": 8e8}, "both")])
def test_controller_refuses(options, said):
    with pytest.raises(ValueError, match=said):
        cellsync.search_controller(**options)


def test_table_keeps_one_row_for_a_cell_and_sorts():
    application = QtWidgets.QApplication.instance() or QtWidgets.QApplication([])
    table = cellsync.cell_table()
    widget = table.widget()
    for fields in (lte(7, 806, power_dbfs=-30.0), lte(100, 806, power_dbfs=-20.0, mnc="02"),
                   lte(7, 816, power_dbfs=-25.0), lte(7, 806, power_dbfs=-9.96), "no cell"):
        table._take_cell(pmt.to_pmt(fields))
    application.processEvents()

    def shown():
        grid = widget.table
        return [[grid.item(row, column).text() for column in range(grid.columnCount())
                 if not grid.isColumnHidden(column)] for row in range(grid.rowCount())]

    widget.refresh()
    assert shown() == [["lte", "7", "806.0", "-10.0", ""], ["lte", "100", "806.0", "-20.0", "02"],
                       ["lte", "7", "816.0", "-25.0", ""]]
    widget.table.horizontalHeader().setSortIndicator(1, QtCore.Qt.AscendingOrder)
    assert [row[1] for row in shown()] == ["7", "7", "100"]
