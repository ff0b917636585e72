// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/cell_log.h>
#include <gr_cellsync/cell_search.h>
#include <gr_cellsync/front_end.h>
#include <gr_cellsync/scene_source.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync::bindings {

namespace {

void bind_bases(py::module_& module)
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

} // namespace

void bind_common(py::module_& module)
{
    bind_bases(module);

    block_class<front_end, gr::block, gr::basic_block>(module,
                                                       "front_end",
                                                       R"(Opens a chain of stages.

It removes DC, blanks impulses, moves `shift_hz` to 0 and resamples to the rate of the
standard's stages. They then report in the input's own samples and hertz.)")
        .def(py::init(&front_end::make),
             "sample_rate"_a = 1.92e6,
             "standard"_a = "lte",
             "center_hz"_a = py::none(),
             "shift_hz"_a = 0.0)
        .def("output_rate", &front_end::output_rate, "In samples per second.");

    block_class<cell_log, gr::block, gr::basic_block>(
        module,
        "cell_log",
        R"(Appends the cells from its port `cells` to a file, or to standard output for "-".

Each is written once, when the flowgraph stops; with `follow`, every update is. `format` is
"table", "json" or "csv", or empty to go by the file's extension.)")
        .def(py::init(&cell_log::make),
             "path"_a = "-",
             "format"_a = "",
             "follow"_a = false);

    block_class<cell_search, search_block>(
        module,
        "cell_search",
        R"(Finds the cells of several standards, on every carrier of the input.

`standard` lists names, separated by commas; empty means every real standard.
`max_offset_hz` limits how far from the centre a carrier may lie.)")
        .def(py::init(&cell_search::make),
             "sample_rate"_a = 1.92e6,
             "center_hz"_a = py::none(),
             "standard"_a = "",
             "max_offset_hz"_a = py::none(),
             "max_clock_ppm"_a = 120.0,
             "neighbours"_a = std::vector<int>(),
             "threads"_a = 1);

    block_class<scene_source, source_block>(
        module,
        "scene_source",
        R"(Plays a scene: cells of any standard, with noise, fading and a bad crystal.

`scene` is a JSON file or the JSON itself.)")
        .def(py::init(&scene_source::make),
             "scene"_a = scene_source::default_scene,
             "sample_rate"_a = 1.92e6,
             "center_hz"_a = py::none(),
             "seed"_a = 0);
}

} // namespace gr::cellsync::bindings
