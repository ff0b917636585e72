// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/search_block.h>
#include <gr_cellsync/source_block.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync::bindings {

void bind_base_blocks(py::module_& module)
{
    block_class<stage_block, gr::sync_block, gr::block, gr::basic_block>(
        module,
        "stage_block",
        R"(One stage of a search.

It passes its input to output 0 and tags the last sample of each dwell with its findings.
Output 1 repeats its metric, for a plot. Confirmed cells leave on the port `cells`.)")
        .def("cells",
             &cells_of<stage_block>,
             "The confirmed cells so far, strongest first.");

    block_class<search_block, gr::sync_block, gr::block, gr::basic_block>(
        module,
        "search_block",
        R"(A whole searcher: a sink for samples at any rate.

Each sighting sends its cell from the port `cells`. The tags rx_freq, rx_rate and rx_time
are obeyed.)")
        .def("cells", &cells_of<search_block>, "The cells so far, strongest first.")
        .def("diagnosis",
             &search_block::diagnosis,
             "Lines on the input, what was searched, and what came closest to being a "
             "cell.")
        .def("set_center_hz",
             &search_block::set_center_hz,
             "center_hz"_a,
             "For a radio that is retuned without a tag.");

    const block_class<source_block, gr::sync_block, gr::block, gr::basic_block> source(
        module, "source_block", "A transmitter: an endless source, unthrottled.");
}

} // namespace gr::cellsync::bindings
