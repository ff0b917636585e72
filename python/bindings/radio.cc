// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/search_controller.h>

namespace gr::cellsync::bindings {

void bind_radio(py::module_& module)
{
    block_class<search_controller, gr::sync_block, gr::block, gr::basic_block>(
        module,
        "search_controller",
        R"(Scans with a radio: it searches the radio's samples, and tunes it by messages.

Connect the port `command` to the radio, which is "soapy" or "uhd". It sweeps `from_hz` to
`to_hz` if they are given, and else `bands`. With `plmn` it ends at that operator's first
cell. Then it will `stay` on the best cell, or else end the flowgraph.)")
        .def(py::init(&search_controller::make),
             "sample_rate"_a = 2.4e6,
             "bands"_a = "lte:20",
             "from_hz"_a = py::none(),
             "to_hz"_a = py::none(),
             "standard"_a = "",
             "plmn"_a = "",
             "radio"_a = "soapy",
             "settle_s"_a = 0.1,
             "queue_s"_a = 1.2,
             "ppm"_a = 0.0,
             "max_ppm"_a = 360.0,
             "stay"_a = true,
             "threads"_a = 1)
        .def("cells", &cells_of<search_controller>, "The cells so far, strongest first.")
        .def("state",
             &search_controller::state,
             py::call_guard<py::gil_scoped_release>(),
             "sweeping, listening or excluding; then found, complete or no service.");
}

} // namespace gr::cellsync::bindings
