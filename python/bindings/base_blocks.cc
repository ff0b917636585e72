// SPDX-License-Identifier: GPL-3.0-or-later
#include "parameters.h"

#include <gr_cellsync/front_end.h>
#include <gr_cellsync/search_block.h>
#include <gr_cellsync/source_block.h>
#include <gr_cellsync/stage_block.h>

namespace gr::cellsync::bindings {

void add_setter_of_several(const py::object& kind)
{
    const auto set = [](gr::basic_block& block, const py::kwargs& values) {
        arguments changes;
        for (const auto& [key, value] : values) {
            const auto name = key.cast<std::string>();
            try {
                changes[name].value = value.cast<decltype(argument::value)>();
            } catch (const py::cast_error&) {
                throw py::type_error(name + " must be a number, a text, a list or None");
            }
        }
        const py::gil_scoped_release unlocked;
        dynamic_cast<adjustable&>(block).set(changes);
    };
    add_method(kind, "set", set, "Changes several parameters at once, by keyword.");
}

void bind_base_blocks(py::module_& module)
{
    block_class<stage_block, gr::sync_block, gr::block, gr::basic_block>(
        module, "stage_block", "One stage of a search.")
        .def("cells",
             &cells_of<stage_block>,
             "The confirmed cells so far, strongest first.")
        .def("metric_delay",
             &stage_block::metric_delay,
             "The samples by which a correlator's metric lags its input.")
        .def("to_basic_block",
             &stage_block::with_optional_outputs,
             "What connect() wires: the stage, with each of its outputs optional.");

    block_class<search_block, gr::sync_block, gr::block, gr::basic_block>(
        module, "search_block", "A whole searcher: a sink for samples at any rate.")
        .def("cells", &cells_of<search_block>, "The cells so far, strongest first.")
        .def("diagnosis",
             &search_block::diagnosis,
             py::call_guard<py::gil_scoped_release>(),
             "Lines on the input, what was searched, and what came closest to being a "
             "cell.")
        .def("share_searched",
             &search_block::share_searched,
             "The share of the input in which it has looked for new cells, from 0 to 1.")
        .def("set_center_hz",
             &search_block::set_center_hz,
             py::call_guard<py::gil_scoped_release>(),
             "center_hz"_a,
             "For a radio that is retuned without a tag.");

    const block_class<source_block, gr::sync_block, gr::block, gr::basic_block> source(
        module, "source_block", "A transmitter: an endless source, unthrottled.");

    module.def("_chain_standards", &chain_standards);
}

} // namespace gr::cellsync::bindings
