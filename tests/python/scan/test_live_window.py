# SPDX-License-Identifier: GPL-3.0-or-later
"""cell_window, behind a controller that goes round."""

import math

import pytest
from gnuradio import cellsync, gr

from radios import RATE, channels, lte, radio_arguments, soapy_radio, wait_until


def test_controller_that_goes_round_keeps_the_window_current():
    radio = soapy_radio(radio_arguments(lte(1, 800.5, last_seen_s=1.5), lte(2, 803)))
    controller = cellsync.search_controller(from_hz=800e6, to_hz=803.5e6, standard="lte",
                                            settle_s=0.04, queue_s=0, repeat=True)
    window = cellsync.cell_window()
    graph = gr.top_block()
    graph.connect(radio, controller)
    graph.msg_connect(controller, "command", radio, "cmd")
    for port in ("cells", "status", "sightings", "spectrum"):
        graph.msg_connect(controller, port, window, port)
    graph.start()
    wait_until(lambda: window.view().now_s > 2.5)
    graph.stop()
    graph.wait()

    assert controller.state() == "complete" and window.status()["round"] > 1
    assert channels(window.cells()) == [(1, 6245), (2, 6270)]
    view = window.view()
    gone, staying = ([*track.points] for track in view.tracks)
    assert gone[-1][0] < 1.6 < 2 < staying[-1][0]
    assert [level for _, level in staying] == pytest.approx([-20] * len(staying), abs=1.5)

    def density(row, mhz):
        column = int(view.panorama.share_of(mhz * 1e6) * len(row))
        return row[column - 10:column + 10].mean()

    noise_dbfs_per_mhz = -28 - 10 * math.log10(RATE / 1e6)
    assert density(view.rows[0], 800.3) == pytest.approx(noise_dbfs_per_mhz, abs=1)
    assert density(view.rows[-2], 800.3) > noise_dbfs_per_mhz + 8 < density(view.rows[0], 803.2)
